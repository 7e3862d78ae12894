"""Text on the sheets: its sizes, and its breaking into lines."""

import re
from collections.abc import Iterable, Iterator

from hydro.drawing.shapes import INK, Drawing, Path, Shape, Text, moved, placed
from hydro.drawing.typeface import text_width

LETTER = 3.05  # the least size whose capitals are 2 mm high
HEADING = 4.2
LEADING = 1.2  # of the size


def _broken(word: str, width: float, size: float, bold: bool) -> Iterator[str]:
    piece, used = "", 0.0
    for character in word:
        advance = text_width(character, size, bold)
        if piece and used + advance > width:
            yield piece
            piece, used = "", 0.0
        piece, used = piece + character, used + advance
    yield piece


def wrapped(text: str, width: float, size: float = LETTER, bold: bool = False, most: int | None = None) -> list[str]:
    """A word wider than the line is broken. Past `most` lines, the text ends in an ellipsis."""
    lines: list[str] = []
    for word in re.findall(r"[\S\u00a0]+", text):
        if lines and text_width(f"{lines[-1]} {word}", size, bold) <= width:
            lines[-1] += f" {word}"
        else:
            lines += _broken(word, width, size, bold)
    if most is None or len(lines) <= most:
        return lines
    return [*lines[: most - 1], next(_broken(" ".join(lines[most - 1 : most + 1]), width - size, size, bold)) + "…"]


def shortened(text: str, width: float, size: float = LETTER, bold: bool = False) -> str:
    return "".join(wrapped(text, width, size, bold, 1))


def paragraph(
    layer: str,
    text: str,
    width: float,
    size: float = LETTER,
    bold: bool = False,
    colour: str = INK,
    most: int | None = None,
) -> Drawing:
    """It hangs from the origin."""
    lines = wrapped(text, width, size, bold, most)
    shapes: list[Shape] = [
        Text(layer, (0, -size * (0.92 + LEADING * row)), line, size, colour=colour, bold=bold)
        for row, line in enumerate(lines)
    ]
    return Drawing((0, -size * LEADING * len(lines), width, 0), shapes)


def heading(layer: str, text: str, width: float) -> Drawing:
    written = paragraph(layer, text, width, HEADING, bold=True, most=2)
    rule = -written.height - 0.5
    return Drawing((0, rule - 0.5, width, 0), [*written.shapes, Path(layer, [(0, rule), (width, rule)], 0.35)])


def stacked(parts: Iterable[Drawing], gap: float = 2.0, centred: bool = False) -> Drawing:
    """One under another, hanging from the origin."""
    parts = list(parts)
    width, top = max((part.width for part in parts), default=0.0), 0.0
    shapes: list[Shape] = []
    for part in parts:
        shapes += part.hung_from(((width - part.width) / 2 if centred else 0.0, top))
        top -= part.height + gap
    return Drawing((0, min(top + gap, 0.0), width, 0), shapes)


def abreast(parts: Iterable[Drawing], gap: float = 6.0) -> Drawing:
    """One beside another, hanging from the origin."""
    shapes: list[Shape] = []
    left = height = 0.0
    for part in parts:
        shapes += part.hung_from((left, 0))
        left, height = left + part.width + gap, max(height, part.height)
    return Drawing((0, -height, max(left - gap, 0.0), 0), shapes)


def _as_heading(text: Text, keeps_start: bool) -> Text:
    """Smaller, about its own middle or its own start."""
    spare = 0.0 if keeps_start or text.anchor != "start" else text_width(text.text, text.size - HEADING, text.bold)
    return text._replace(size=HEADING, at=placed([(spare / 2, 0.26 * (text.size - HEADING))], text.at, text.angle)[0])


def enlarged(drawing: Drawing, zoom: float, has_leaders: bool = False) -> Drawing:
    """By at least so much, and by more if its text needs it. Text grows no larger than a heading."""
    sizes = [shape.size for shape in drawing.shapes if isinstance(shape, Text)]
    zoom = max(zoom, LETTER / min(sizes, default=LETTER))
    shapes: list[Shape] = []
    for shape in (moved(shape, (0, 0), zoom) for shape in drawing.shapes):
        if isinstance(shape, Text) and shape.size > HEADING:
            shape = _as_heading(shape, has_leaders)
        elif isinstance(shape, Path):
            shape = shape._replace(width=shape.width * zoom**0.5, pattern=tuple(zoom * part for part in shape.pattern))
        shapes.append(shape)
    left, bottom, right, top = (edge * zoom for edge in drawing.box)
    return Drawing((left, bottom, right, top), shapes)
