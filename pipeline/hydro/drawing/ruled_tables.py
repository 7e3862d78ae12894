"""Tables drawn on a sheet."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from hydro.drawing.lettering import LEADING, LETTER, heading, stacked, wrapped
from hydro.drawing.shapes import GREY, Drawing, Path, Shape, Text, rectangle

_LAYER = "parts"
_PADDING = 1.2
_LINE = LETTER * LEADING
_MOST_LINES = 12


class Field(NamedTuple):
    head: str
    share: float  # of the table's width
    is_number: bool = False


def _row(cells: Sequence[str], fields: Sequence[Field], width: float, bold: bool = False) -> Drawing:
    """A row of one cell names those below it."""
    if len(cells) == 1:
        fields, bold = [Field("", 1)], True
    total = sum(field.share for field in fields)
    edges = [0.0, *accumulate(field.share * width / total for field in fields)]
    shapes: list[Shape] = []
    tallest = 1
    for cell, field, left, right in zip(cells, fields, edges, edges[1:], strict=False):
        lines = wrapped(cell, right - left - 2 * _PADDING, LETTER, bold, _MOST_LINES)
        tallest = max(tallest, len(lines))
        for number, line in enumerate(lines, 1):
            at = (right - _PADDING if field.is_number else left + _PADDING), 0.2 - number * _LINE
            shapes.append(Text(_LAYER, at, line, LETTER, "end" if field.is_number else "start", bold=bold))
    bottom = -tallest * _LINE - _PADDING
    shapes += [Path(_LAYER, [(x, 0), (x, bottom)], 0.13, GREY) for x in edges[1:-1]]
    shapes.append(Path(_LAYER, [(0, bottom), (width, bottom)], 0.13, GREY))
    return Drawing((0, bottom, width, 0), shapes)


def ruled(fields: Sequence[Field], rows: Iterable[Sequence[str]], width: float, height: float) -> list[Drawing]:
    """In as many parts as keep within the height, each with the heads."""
    heads = [field.head for field in fields]
    top = [_row(heads, fields, width, bold=True)] if any(heads) else []
    parts, used = [list(top)], sum(row.height for row in top)
    for cells in rows:
        row = _row(cells, fields, width)
        kept_with_next = 3 * _LINE if len(cells) == 1 else 0.0
        if used + row.height + kept_with_next > height:
            parts.append(list(top))
            used = sum(row.height for row in top)
        parts[-1].append(row)
        used += row.height
    tables = [stacked(part, 0.0) for part in parts]
    return [Drawing(table.box, [*table.shapes, rectangle(_LAYER, table.box, 0.3)]) for table in tables]


def titled_tables(
    title: str, fields: Sequence[Field], rows: Iterable[Sequence[str]], width: float, height: float
) -> list[Drawing]:
    above = heading(_LAYER, title, width)
    return [stacked([above, part]) for part in ruled(fields, rows, width, height - above.height - 2)]
