"""A drawing as PNG. Letters are filled from the typeface's outlines, so no font or setting of the machine counts."""

import io
from functools import cache
from typing import Any

import numpy as np
from fontTools.pens.basePen import BasePen
from fontTools.ttLib import TTFont
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D

from hydro.drawing.png import png_bytes
from hydro.drawing.shapes import SHARE_BEFORE, Disc, Drawing, Path, Text
from hydro.drawing.typeface import font_file, text_width
from hydro.model.network import Point

DPI = 300
_MM_AN_INCH = 25.4
_DISC_LINE = 0.2  # mm


class _Pen(BasePen):  # type: ignore[misc]
    """Collects a glyph in matplotlib's terms. The method names are fontTools'."""

    def __init__(self, glyphs: Any) -> None:
        super().__init__(glyphs)
        self.points: list[Point] = []
        self.codes: list[Any] = []

    def _add(self, code: Any, *points: Point) -> None:
        self.points += points
        self.codes += [code] * len(points)

    def _moveTo(self, point: Point) -> None:
        self._add(Outline.MOVETO, point)

    def _lineTo(self, point: Point) -> None:
        self._add(Outline.LINETO, point)

    def _curveToOne(self, *points: Point) -> None:
        self._add(Outline.CURVE4, *points)


@cache
def _font(style: str) -> Any:
    return TTFont(io.BytesIO(font_file(style).read_bytes()))


@cache
def _glyph(character: str, bold: bool) -> Outline | None:
    """At a size of 1. A letter that the face lacks is sought in the others, and is at last an empty box."""
    fonts = [_font(style) for style in ("bold" if bold else "regular", "regular", "mono")]
    font = next((font for font in fonts if ord(character) in font.getBestCmap()), fonts[-1])
    glyphs = font.getGlyphSet()
    pen = _Pen(glyphs)
    glyphs[font.getBestCmap().get(ord(character), ".notdef")].draw(pen)
    if character.isspace() or not pen.points:
        return None
    return Outline(np.array(pen.points) / font["head"].unitsPerEm, pen.codes)


class _Canvas:
    def __init__(self, drawing: Drawing, scale: float) -> None:
        left, bottom, right, top = drawing.box
        self.dots = scale * DPI / _MM_AN_INCH  # to the drawing's millimetre
        size = max(1, round((right - left) * self.dots)), max(1, round((top - bottom) * self.dots))
        self.to_dots = Affine2D().translate(-left, -bottom).scale(self.dots)
        # At 72 dots to the inch, a line's width in points is its width in dots.
        self.renderer: Any = RendererAgg(*size, 72)  # type: ignore[no-untyped-call]
        self.pixels = np.asarray(self.renderer.buffer_rgba())  # type: ignore[no-untyped-call]
        self.pixels[:] = 255
        self._pens: dict[tuple[str, float, tuple[float, ...]], GraphicsContextBase] = {}

    def _pen(self, colour: str, width: float, dashes: tuple[float, ...] = ()) -> GraphicsContextBase:
        if (colour, width, dashes) not in self._pens:
            self._pens[colour, width, dashes] = pen = GraphicsContextBase()
            pen.set_foreground(colour)
            pen.set_linewidth(width * self.dots)
            pen.set_snap(False)
            if dashes:
                pen.set_dashes(0, [length * self.dots for length in dashes])
        return self._pens[colour, width, dashes]

    def path(self, shape: Path) -> None:
        if len(shape.points) < 2:
            return
        pen = self._pen(shape.colour, shape.width, shape.pattern if shape.dashed else ())
        if shape.fill:
            outline, fill = Outline([*shape.points, shape.points[0]], closed=True), to_rgba(shape.fill)
        else:
            outline, fill = Outline(shape.points), None
        outline.should_simplify = False
        self.renderer.draw_path(pen, outline, self.to_dots, fill)

    def disc(self, shape: Disc) -> None:
        place = Affine2D().scale(shape.radius).translate(*shape.centre) + self.to_dots
        self.renderer.draw_path(self._pen(shape.colour, _DISC_LINE), Outline.unit_circle(), place, to_rgba(shape.fill))

    def text(self, shape: Text) -> None:
        pen, fill = self._pen(shape.colour, 0), to_rgba(shape.colour)
        place = (Affine2D().scale(shape.size).rotate_deg(shape.angle).translate(*shape.at) + self.to_dots).get_matrix()
        along = -text_width(shape.text, 1, shape.bold) * SHARE_BEFORE[shape.anchor]
        for character in shape.text:
            if (glyph := _glyph(character, shape.bold)) is not None:
                self.renderer.draw_path(pen, glyph, Affine2D(place @ [[1, 0, along], [0, 1, 0], [0, 0, 1]]), fill)
            along += text_width(character, 1, shape.bold)


def to_png(drawing: Drawing, scale: float = 1.0) -> bytes:
    """At 300 dots to the inch when printed at `scale` times its own size."""
    canvas = _Canvas(drawing, scale)
    for shape in drawing.shapes:
        if isinstance(shape, Path):
            canvas.path(shape)
        elif isinstance(shape, Disc):
            canvas.disc(shape)
        else:
            canvas.text(shape)
    return png_bytes(canvas.pixels, DPI)
