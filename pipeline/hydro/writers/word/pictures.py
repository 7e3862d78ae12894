"""Drawings, charts and the engineer's images, as pictures in a line of text."""

import io
import warnings
from typing import NamedTuple

import PIL.Image
from PIL import ExifTags, ImageOps

from hydro.document.blocks import Picture
from hydro.drawing.charts import Chart
from hydro.drawing.raster import DPI, to_png
from hydro.drawing.shapes import GREY, Drawing, Path, fitted, rectangle
from hydro.model.images import whole_images_only
from hydro.model.settings import Image
from hydro.writers.word.markup import escaped
from hydro.writers.word.package import Package

_EMU_A_MM = 36000
_MM_AN_INCH = 25.4
_SCREEN_DPI = 96  # at which the PDF sets an image, too
_UNREADABLE = fitted(
    [
        rectangle("", (0, 0, 30, 20), colour=GREY),
        Path("", [(0, 0), (30, 20)], colour=GREY),
        Path("", [(0, 20), (30, 0)], colour=GREY),
    ]
)


class Size(NamedTuple):
    """In millimetres."""

    width: float
    height: float

    def times(self, scale: float) -> Size:
        return Size(self.width * scale, self.height * scale)

    def scale_into(self, room: Size) -> float:
        return min(room.width / self.width, room.height / self.height)


class _Bitmap(NamedTuple):
    data: bytes
    kind: str  # `png` or `jpeg`
    size: Size


def size_of(drawing: Drawing) -> Size:
    left, bottom, right, top = drawing.box
    return Size(right - left, top - bottom)


def _printed(pixels: tuple[int, int], dpi: int) -> Size:
    return Size(*pixels).times(_MM_AN_INCH / dpi)


def _decoded(image: Image) -> _Bitmap:
    with (
        whole_images_only(),
        warnings.catch_warnings(action="ignore"),
        PIL.Image.open(io.BytesIO(image.data), formats=("PNG", "JPEG")) as read,
    ):
        read.load()
        kind = "png" if read.format == "PNG" else "jpeg"
        if read.getexif().get(ExifTags.Base.Orientation, 1) == 1:
            return _Bitmap(image.data, kind, _printed(read.size, _SCREEN_DPI))
        # A telephone stores its photographs on their side, with a tag that not every word processor obeys.
        upright, out = ImageOps.exif_transpose(read), io.BytesIO()
        upright.save(out, kind, quality=92)
        return _Bitmap(out.getvalue(), kind, _printed(upright.size, _SCREEN_DPI))


def _bitmap(picture: Picture, room: Size, scale: float) -> _Bitmap:
    if isinstance(picture, Drawing):
        scale = min(scale, size_of(picture).scale_into(room))
        return _Bitmap(to_png(picture, scale), "png", size_of(picture).times(scale))
    if isinstance(picture, Chart):
        inches = Size(*map(float, picture.figure.get_size_inches()))
        whole = _Bitmap(picture.file(".png", DPI), "png", inches.times(_MM_AN_INCH))
    else:
        try:
            whole = _decoded(picture)
        except Exception:  # Pillow raises many kinds on a damaged file
            return _bitmap(_UNREADABLE, room, scale)
    return whole._replace(size=whole.size.times(min(scale, whole.size.scale_into(room))))


class Pictures:
    def __init__(self, package: Package) -> None:
        self._package, self._count = package, 0

    def run(self, picture: Picture, description: str, room: Size, scale: float = 1.0) -> str:
        """At `scale` times its own size, or smaller to fit the room. A damaged image is a crossed box."""
        bitmap = _bitmap(picture, room, scale)
        part = self._package.add_image(bitmap.data, bitmap.kind)
        self._count += 1
        width, height = (max(1, round(side * _EMU_A_MM)) for side in bitmap.size)
        extent = f'cx="{width}" cy="{height}"'
        names = f'id="{self._count}" name="image{self._count}" descr="{escaped(description)}"'
        return (
            f'<w:r><w:drawing><wp:inline distT="0" distB="0" distL="0" distR="0"><wp:extent {extent}/>'
            f'<wp:docPr {names}/><wp:cNvGraphicFramePr><a:graphicFrameLocks noChangeAspect="1"/></wp:cNvGraphicFramePr>'
            '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture"><pic:pic>'
            f"<pic:nvPicPr><pic:cNvPr {names}/><pic:cNvPicPr/></pic:nvPicPr>"
            f'<pic:blipFill><a:blip r:embed="{part}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
            f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm>'
            '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr>'
            "</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>"
        )
