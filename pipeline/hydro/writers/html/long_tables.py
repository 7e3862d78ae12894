"""A long table for the PDF, with every few rows drawn as one picture of real text.

WeasyPrint lays out a table cell by cell, which takes many times as long as the rest of a build. Here it lays out only
the head, which repeats on every page, and chooses between which pictures a page ends.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from hydro.document.blocks import Row, Table
from hydro.document.columns import Column
from hydro.drawing.shapes import INK
from hydro.drawing.typeface import text_width
from hydro.writers.direct import fonts
from hydro.writers.direct.page import BASELINE, LEADING, PIXELS_A_POINT, TEXT_WIDTHS
from hydro.writers.direct.paths import colour
from hydro.writers.direct.pictures import Picture, Pictures, can_write

_PAGE_WIDTH = min(TEXT_WIDTHS.values())

_ANNEX_SIZES = (8.0, 7.5, 7.0, 6.5)  # pt; the first that fits
_GAP, _WIDEST_GAP = 0.9, 8.0  # em, between the annex's columns

# A chapter's table looks as `.data` does in memoria.css, and the classes are those of parts.html.
_SIZE, _WIDE_SIZE = 9.0, 8.3  # pt
_SIDE, _INSET, _ABOVE = 3.5, 8.0, 1.3  # pt, of padding
_TINT = "#eef3f7"
_NARROW = 0.7
_FEWEST_ROWS = 4  # a shorter table gains little
_SHORT = 8  # rows that stay on one page


class Head(NamedTuple):
    column: Column
    share: float  # per cent of the width
    left: float  # pt, of padding
    right: float


class LongTable(NamedTuple):
    caption: str
    heads: list[Head]
    size: float
    width: str  # in CSS
    groups: list[str]  # the address of each picture
    note: str
    annexed: bool


class _Setting(NamedTuple):
    """In pt."""

    size: float
    widths: list[float]  # with the padding
    paddings: list[tuple[float, float]]
    row_padding: float
    group_padding: float
    tinted: bool  # behind a strong row


def _is_bold(row: Row) -> bool:
    return row.style != "plain"


def _is_writable(table: Table) -> bool:
    return all(can_write("".join(row.cells), _is_bold(row)) for row in table.rows)


def _least_width(table: Table, index: int) -> float:
    """In em. A head may break between its words, and a cell may not."""
    head = max(text_width(word, 1, bold=True) for word in table.columns[index].head.split(" "))
    cells = {(row.cells[index], _is_bold(row)) for row in table.rows}
    return max(head, *(text_width(cell, 1, bold) for cell, bold in cells))


def _groups(rows: Sequence[Row], count: int) -> Iterator[Sequence[Row]]:
    """No page ends with a heading, or starts with the last row or two alone."""
    start = 0
    while start < len(rows):
        end = start + count
        while end < len(rows) and rows[end - 1].style == "heading":
            end += 1
        if len(rows) - end < 3:
            end = len(rows)
        yield rows[start:end]
        start = end


def _picture(rows: Sequence[Row], columns: Sequence[Column], setting: _Setting) -> Picture:
    size, edges = setting.size, [0.0, *accumulate(setting.widths)]
    step = LEADING * size + 2 * setting.row_padding
    tints, text = [f"{colour(_TINT)} rg"], [f"{colour(INK)} rg BT"]
    letters = {False: "", True: ""}
    for number, row in enumerate(rows):
        top, bold = -setting.group_padding - number * step, _is_bold(row)
        baseline = f"{top - setting.row_padding - BASELINE * size:.2f}"
        if bold and setting.tinted:
            tints.append(f"0 {top - step:.2f} {edges[-1]:.2f} {step:.2f} re f")
        text.append(fonts.chosen(bold, size))
        letters[bold] += "".join(row.cells)
        for index, cell in enumerate(row.cells):
            if not cell:
                continue
            left, right = setting.paddings[index]
            x = edges[index] + left
            if columns[index].spec != "<":
                x = edges[index + 1] - right - text_width(cell, size, bold)
            text.append(f"1 0 0 1 {x:.2f} {baseline} Tm {fonts.shown(cell)}")
    box = (0.0, -len(rows) * step - 2 * setting.group_padding, edges[-1], 0.0)
    return Picture(box, PIXELS_A_POINT, "\n".join([*tints, *text, "ET"]), letters[False], letters[True])


def _drawn(table: Table, setting: _Setting, rows_a_group: int, pictures: Pictures) -> LongTable:
    whole = sum(setting.widths)
    heads = [
        Head(column, round(100 * width / whole, 4), round(left, 2), round(right, 2))
        for column, width, (left, right) in zip(table.columns, setting.widths, setting.paddings, strict=True)
    ]
    groups = [pictures.add(_picture(rows, table.columns, setting)) for rows in _groups(table.rows, rows_a_group)]
    return LongTable(table.caption, heads, setting.size, f"{whole:.2f}pt", groups, table.note, table.compact)


def annex_table(table: Table, pictures: Pictures) -> LongTable | None:
    """None where a cell must wrap, or has a letter from another typeface."""
    if not _is_writable(table):
        return None
    widths = [_least_width(table, index) for index in range(len(table.columns))]
    gaps = max(len(widths) - 1, 1)
    size = next((size for size in _ANNEX_SIZES if (sum(widths) + _GAP * gaps) * size <= _PAGE_WIDTH), None)
    if size is None:
        return None
    half_gap = min(_WIDEST_GAP * size, (_PAGE_WIDTH - sum(widths) * size) / gaps) / 2
    last = len(widths) - 1
    paddings = [(half_gap * (index > 0), half_gap * (index < last)) for index in range(len(widths))]
    padded = [width * size + sum(padding) for width, padding in zip(widths, paddings, strict=True)]
    return _drawn(table, _Setting(size, padded, paddings, 0.0, 1.0, tinted=False), 5, pictures)


def _shared_out(least: list[float], most: list[float], room: float) -> list[float]:
    """As CSS does: heads stop wrapping first, and then every column grows in proportion."""
    if sum(most) <= room:
        return [width * room / sum(most) for width in most]
    share = (room - sum(least)) / (sum(most) - sum(least))
    return [low + share * (high - low) for low, high in zip(least, most, strict=True)]


def chapter_table(table: Table, pictures: Pictures, paper: str) -> LongTable | None:
    """None where it is short, a cell must wrap, or one has a letter from another typeface."""
    if len(table.rows) < _FEWEST_ROWS or not _is_writable(table):
        return None
    columns = table.columns
    size = _WIDE_SIZE if len(columns) > 8 else _SIZE
    page_width = TEXT_WIDTHS[paper]
    room = page_width * _NARROW if len(columns) < 4 and columns[-1].spec != "<" else page_width
    paddings, least, most = [], [], []
    for index, column in enumerate(columns):
        left = _INSET if index > 0 and column.spec == "<" else _SIDE
        paddings.append((left, _SIDE))
        least.append(_least_width(table, index) * size + left + _SIDE)
        most.append(max(least[-1], text_width(column.title.replace("_", ""), size, bold=True) + left + _SIDE))
    if sum(least) > room:
        return None
    setting = _Setting(size, _shared_out(least, most, room), paddings, _ABOVE, 0.0, tinted=True)
    return _drawn(table, setting, _SHORT if len(table.rows) <= _SHORT else 3, pictures)
