"""`planos.pdf`: each sheet on a page of its own size, in vectors and real text."""

import io
import math
from functools import cache
from itertools import groupby
from typing import Any

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from hydro.document.sheets import SheetSet
from hydro.drawing.shapes import SHARE_BEFORE, Text
from hydro.drawing.typeface import font_file, has_glyphs, text_width
from hydro.model.execution import Progress, reported, unseen
from hydro.model.version import __version__
from hydro.writers.direct.paths import painted

_POINTS = 72 / 25.4  # to the millimetre
_colour = cache(HexColor)


@cache
def _font(style: str) -> str:
    name = f"hydro-{style}"
    pdfmetrics.registerFont(TTFont(name, io.BytesIO(font_file(style).read_bytes())))
    return name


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
        (x, y), shift = shape.at, text_width(shape.text, shape.size, shape.bold) * SHARE_BEFORE[shape.anchor]
        if shape.angle:
            cos, sin = math.cos(math.radians(shape.angle)), math.sin(math.radians(shape.angle))
            pen.setTextTransform(cos, sin, -sin, cos, x - shift * cos, y - shift * sin)
        else:
            pen.setTextOrigin(x - shift, y)
        if shape.colour != colour:
            colour = shape.colour
            pen.setFillColor(_colour(colour))
        runs = _runs(" ".join(shape.text.split()), shape.bold)
        for number, (style, run) in enumerate(runs, 1):
            if (style, shape.size) != font:
                font = style, shape.size
                pen.setFont(_font(style), shape.size)
            if number < len(runs):
                pen.textOut(run)
            else:
                pen.textLine(run)  # which does not measure it
    canvas.drawText(pen)


def sheets_pdf_bytes(sheets: SheetSet, progress: Progress = unseen) -> bytes:
    out, size = io.BytesIO(), (sheets.paper.width * _POINTS, sheets.paper.height * _POINTS)
    canvas = Canvas(out, size, invariant=True, pageCompression=True, initialFontName=_font("regular"))
    canvas.setTitle(sheets.project)
    canvas.setAuthor(sheets.author)
    canvas.setSubject("")
    canvas.setCreator(f"hydro {__version__}")
    canvas.setViewerPreference("PrintScaling", "None")
    for number, sheet in enumerate(reported("sheets", sheets.sheets, progress), 1):
        canvas.bookmarkPage(str(number))
        canvas.addOutlineEntry(f"{number}. {sheet.title}", str(number))
        canvas.addLiteral(f"{_POINTS:.8f} 0 0 {_POINTS:.8f} 0 0 cm 1 j")
        drawn = [shape for shape in sheet.shapes if not isinstance(shape, Text)]
        canvas.addLiteral(painted(drawn))
        _write(canvas, [shape for shape in sheet.shapes if isinstance(shape, Text)])
        canvas.showPage()
    before, rl_config.useA85 = rl_config.useA85, False  # ReportLab encodes it slowly, and it makes the file larger
    try:
        canvas.save()
    finally:
        rl_config.useA85 = before
    return out.getvalue()
