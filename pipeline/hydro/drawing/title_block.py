"""A sheet's paper, its frame and its title block."""

from collections.abc import Sequence
from typing import NamedTuple

from hydro.drawing.lettering import LEADING, LETTER, paragraph, stacked, wrapped
from hydro.drawing.shapes import GREY, Box, Drawing, Path, Shape, rectangle

_BINDING, _MARGIN, _INSIDE = 20.0, 10.0, 2.0
_PADDING = 1.5


class Paper(NamedTuple):
    """In mm. Its drawings take the left, and its legend, notes and title block a column on the right."""

    width: float
    height: float
    column: float

    @property
    def frame(self) -> Box:
        return _BINDING, _MARGIN, self.width - _MARGIN, self.height - _MARGIN

    @property
    def field(self) -> Box:
        left, bottom, right, top = self.frame
        return left + _INSIDE, bottom + _INSIDE, right - self.column - _INSIDE, top - _INSIDE

    @property
    def field_size(self) -> tuple[float, float]:
        left, bottom, right, top = self.field
        return right - left, top - bottom

    @property
    def is_small(self) -> bool:
        return self.width < 500

    def borders(self) -> list[Shape]:
        _, bottom, right, top = self.frame
        divide = [(right - self.column, bottom), (right - self.column, top)]
        return [rectangle("frame", self.frame, 0.7), Path("frame", divide, 0.5)]


PAPERS = {"90x60": Paper(900, 600, 170), "a1": Paper(841, 594, 159), "a3": Paper(420, 297, 100)}


class Entry(NamedTuple):
    name: str
    value: str
    share: float = 1.0  # of the block's width
    size: float = LETTER  # it drops to the least where the value would not fit
    lines: int = 1  # kept for it, whatever the value


def _entry(entry: Entry, width: float) -> Drawing:
    room, size, bold = width - 2 * _PADDING, entry.size, entry.size > LETTER
    height = entry.lines * entry.size * LEADING
    if len(wrapped(entry.value, room, size, bold)) > entry.lines:
        size = LETTER
    value = paragraph("title", entry.value, room, size, bold, most=int(height / (size * LEADING) + 1e-6))
    name = paragraph("title", entry.name, room, colour=GREY, most=1)
    shapes = [*name.hung_from((_PADDING, -0.6)), *value.hung_from((_PADDING, -0.6 - name.height))]
    box = (0.0, -name.height - height - 1.4, width, 0.0)
    return Drawing(box, shapes)


def title_block(rows: Sequence[Sequence[Entry]], width: float) -> Drawing:
    drawn = []
    for row in rows:
        entries = [_entry(entry, entry.share * width) for entry in row]
        bottom, left, shapes = -max(entry.height for entry in entries), 0.0, list[Shape]()
        for entry in entries:
            shapes += [*entry.hung_from((left, 0)), rectangle("title", (left, bottom, left + entry.width, 0))]
            left += entry.width
        drawn.append(Drawing((0, bottom, width, 0), shapes))
    block = stacked(drawn, 0.0)
    return Drawing(block.box, [*block.shapes, rectangle("title", block.box, 0.5)])
