"""`planos.pdf`: each sheet on a page of its own size, in vectors and real text."""

import io
import math
from functools import cache
from itertools import groupby
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from hydro.document.sheets import SheetSet
from hydro.drawing.shapes import Disc, Path, Text
from hydro.drawing.typeface import font_file, has_glyphs, text_width
from hydro.model.version import __version__

_POINTS = 72 / 25.4  # to the millimetre
_DISC_LINE = 0.2
_ARC = 0.5523  # of the radius: where a quarter circle's control points lie
_ANCHORS = {"start": 0.0, "middle": 0.5, "end": 1.0}


@cache
def _font(style: str) -> str:
    name = f"hydro-{style}"
    pdfmetrics.registerFont(TTFont(name, io.BytesIO(font_file(style).read_bytes())))
    return name


@cache
def _colour(code: str) -> str:
    return " ".join(f"{part / 255:.3f}" for part in bytes.fromhex(code[1:]))


def _style(shape: Path | Disc) -> str:
    """In PDF's own operators, which are many times quicker to write than ReportLab's calls."""
    fill = f"{_colour(shape.fill)} rg " if shape.fill else ""
    if isinstance(shape, Disc):
        return f"{fill}{_colour(shape.colour)} RG {_DISC_LINE} w [] 0 d"
    dashes = " ".join(f"{length:.2f}" for length in shape.pattern) if shape.dashed else ""
    return f"{fill}{_colour(shape.colour)} RG {shape.width:.2f} w [{dashes}] 0 d"


def _outline(shape: Path | Disc) -> str:
    if isinstance(shape, Path):
        first, *rest = (f"{x:.2f} {y:.2f}" for x, y in shape.points)
        return " ".join([first, "m", *(f"{point} l" for point in rest), "b" if shape.fill else "S"])
    (x, y), radius = shape.centre, shape.radius
    arcs = []
    for cos, sin in ((1, 0), (0, 1), (-1, 0), (0, -1)):
        quarter = ((1, _ARC), (_ARC, 1), (0, 1))
        points = ((x + radius * (u * cos - v * sin), y + radius * (u * sin + v * cos)) for u, v in quarter)
        arcs.append(" ".join(f"{px:.2f} {py:.2f}" for px, py in points) + " c")
    return f"{x + radius:.2f} {y:.2f} m {' '.join(arcs)} b"


def _runs(text: str, bold: bool) -> list[tuple[str, str]]:
    """By font. A letter that the face lacks is sought in the others, and is at last an empty box."""
    own = "bold" if bold else "regular"
    if has_glyphs(text, bold):
        return [(own, text)]

    def style(character: str) -> str:
        if has_glyphs(character, bold):
            return own
        return "regular" if has_glyphs(character) else "mono"

    return [(name, "".join(run)) for name, run in groupby(text, style)]


def _write(canvas: Any, texts: list[Text]) -> None:
    pen, font, colour = canvas.beginText(), None, None
    for shape in texts:
        cos, sin = math.cos(math.radians(shape.angle)), math.sin(math.radians(shape.angle))
        shift = text_width(shape.text, shape.size, shape.bold) * _ANCHORS[shape.anchor]
        pen.setTextTransform(cos, sin, -sin, cos, shape.at[0] - shift * cos, shape.at[1] - shift * sin)
        if shape.colour != colour:
            pen.setFillColor(colour := shape.colour)
        for style, run in _runs(" ".join(shape.text.split()), shape.bold):
            if (style, shape.size) != font:
                font = style, shape.size
                pen.setFont(_font(style), shape.size)
            pen.textOut(run)
    canvas.drawText(pen)


def sheets_pdf_bytes(sheets: SheetSet) -> bytes:
    out, size = io.BytesIO(), (sheets.paper.width * _POINTS, sheets.paper.height * _POINTS)
    canvas = Canvas(out, size, invariant=True, pageCompression=True, initialFontName=_font("regular"))
    canvas.setTitle(sheets.project)
    canvas.setAuthor(sheets.author)
    canvas.setSubject("")
    canvas.setCreator(f"hydro {__version__}")
    canvas.setViewerPreference("PrintScaling", "None")
    for number, sheet in enumerate(sheets.sheets, 1):
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(f"{number}. {sheet.title}", str(number))
        canvas.addLiteral(f"{_POINTS:.8f} 0 0 {_POINTS:.8f} 0 0 cm 1 j")
        drawn = [shape for shape in sheet.shapes if not isinstance(shape, Text)]
        for style, alike in groupby(drawn, _style):
            canvas.addLiteral("\n".join([style, *map(_outline, alike)]))
        _write(canvas, [shape for shape in sheet.shapes if isinstance(shape, Text)])
        canvas.showPage()
    canvas.save()
    return out.getvalue()
