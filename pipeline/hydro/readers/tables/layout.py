"""Where a table lies on its sheet: the rows of its header, the rows of its data, and the remarks around them."""

import math
import re
from itertools import takewhile
from typing import Any, NamedTuple

from hydro.model import units
from hydro.model.findings import InputError, Source, error
from hydro.readers.tables.cells import ROWS_ABOVE_HEADER, Rows, fields_named, text_of
from hydro.readers.tables.fields import COLUMNS, Field
from hydro.readers.tables.headers import WHOLE_NAME, as_unit, has_any, read_header, words_of

_MORE_HEADER_ROWS = 2  # above the main one, and below it
_TOTALS = "total totales suma sumas sum sumatoria subtotal promedio average σ"
_MEANS = "promedio average"
_LIKE_A_TOTAL = re.compile("total|sum|promedio|average|Σ", re.IGNORECASE)
_DASHES = re.compile(r"[-‐‑‒–—―−_]+")
_TOLD_APART = ("nodes", "pipes", "profile", "prices")


class Title(NamedTuple):
    """The header of one column."""

    own: str  # of the main row
    above: str = ""
    below: str = ""
    group: str = ""  # a heading to its left that may reach over it

    @property
    def whole(self) -> str:
        return " ".join(dict.fromkeys(filter(None, (self.above, self.own, self.below))))


class Layout(NamedTuple):
    line: int
    titles: list[Title]
    rows: Rows
    remarks: list[str]


def is_number(cell: Any) -> bool:
    if isinstance(cell, str):
        parts = units.split_number(cell)
        return parts is not None and not parts[1]
    return isinstance(cell, float | int)


def is_blank(cell: Any) -> bool:
    return not (text := text_of(cell)) or _DASHES.fullmatch(text) is not None


def _filled(row: list[Any]) -> dict[int, str]:
    return {index: text_of(cell) for index, cell in enumerate(row) if not is_blank(cell)}


def _is_of_a_header(row: list[Any], table: str, least: int = 1) -> bool:
    """Most of its cells are units or fields. A lone letter may be a node's ID, and counts only as `m`."""
    texts = [text for text in _filled(row).values() if len(text) > 1 or text in ("m", "%", '"')]
    if not texts or any(map(is_number, row)):
        return False
    known = sum(bool(as_unit(text) or (not re.search(r"\d", text) and read_header(text, table))) for text in texts)
    return known >= least and known > len(texts) / 2


def _whole_names(row: list[Any], table: str) -> dict[int, Field]:
    headers = {index: read_header(text, table) for index, text in _filled(row).items()}
    return {index: header.column for index, header in headers.items() if header and header.rank == WHOLE_NAME}


def _names_an_element(row: list[Any], main: list[Any], table: str) -> bool:
    """Its text stands only where text is due. IDs may look like units or headers: `PA`, `Tramo uno`, `Inicio`."""
    cells, heads, fields = _filled(row), _filled(main), _whole_names(main, table)
    naming = [index for index, field in fields.items() if field.key in ("id", "from", "to")]
    if not naming or any(at not in cells or cells[at] == heads[at] or cells[at][0] in "([" for at in naming):
        return False
    words = (at for at, text in cells.items() if not re.search(r"\d", text) or as_unit(text))
    return all(fields[at].kind is None if at in fields else at in heads and not as_unit(cells[at]) for at in words)


def _starts_another_table(row: list[Any], main: list[Any], table: str) -> bool:
    kinds = [one for one in _TOLD_APART if _is_of_a_header(row, one, least=2) and len(fields_named(row, one)) > 1]
    return any(len(_whole_names(row, one)) > 2 or not _names_an_element(row, main, table) for one in kinds)


def _continues_header(row: list[Any], main: list[Any], table: str) -> bool:
    """It may also name columns that hydro does not know, so long as it holds no datum."""
    if _names_an_element(row, main, table):
        return False
    if _is_of_a_header(row, table):
        return True
    cells = _filled(row)
    if not cells or any(re.search(r"\d", text) and not as_unit(text) for text in cells.values()):
        return False
    repeats = any(text == text_of(main[at]) and len(text) > 1 for at, text in cells.items() if at < len(main))
    return repeats or any(text[0] in "([" or (len(text) > 1 and as_unit(text)) for text in cells.values())


def _joined(rows: list[list[Any]], index: int, own: str) -> str:
    texts = (text_of(row[index]) for row in rows if index < len(row) and not is_blank(row[index]))
    return " ".join(text for text in dict.fromkeys(texts) if text != own)


def _titles(above: list[list[Any]], main: list[Any], below: list[list[Any]]) -> list[Title]:
    titles, group = list[Title](), ""
    for index in range(max(map(len, (*above, main, *below)))):
        own = text_of(main[index]) if index < len(main) else ""
        over, under = _joined(above, index, own), _joined(below, index, own)
        if over or (own and not above):
            group = over or own
        titles.append(Title(own, over, under, group if not over and (own != group) and (own or under) else ""))
    return titles


def _heads_columns(row: list[Any], main: list[Any]) -> bool:
    """A title has one cell, which stands over the table's first column or says more than a header does."""
    cells = _filled(row)
    if len(cells) != 1:
        return bool(cells) and not any(text.endswith(":") for text in cells.values()) and not any(map(is_number, row))
    ((index, text),) = cells.items()
    return bool(as_unit(text)) or (index > min(_filled(main)) and len(text.split()) < 4)


def _sums_up(row: list[Any], before: Rows, index: int) -> bool:
    """Tell whether a cell is the sum of the numbers above it."""
    column = [above[index] for _, above in before if index < len(above) and is_number(above[index])]
    own, *above = (max(units.readings(text_of(cell)).values(), default=0.0) for cell in (row[index], *column))
    return len(above) > 1 and math.isclose(own, math.fsum(above), rel_tol=1e-3)


def _is_an_element(row: list[Any], before: Rows, main: list[Any], table: str) -> bool:
    """Tell whether a row has what makes a pipe or a node, whatever its ID may sound like."""
    cells = _filled(row)
    headers = {index: read_header(text, table) for index, text in _filled(main).items()}
    at = {header.column.key: index for index, header in headers.items() if header and index in cells}
    if "from" in at and "to" in at:
        return not all(has_any(words_of(cells[at[end]]), _TOTALS) for end in ("from", "to"))
    if "elevation" in at and "id" in at and is_number(row[at["elevation"]]):
        is_a_mean = has_any(words_of(cells[at["id"]]), _MEANS)
        return not is_a_mean and not _sums_up(row, before, at["elevation"])
    return False


def _is_total(row: list[Any], before: Rows, is_last: bool) -> bool:
    cells = _filled(row)
    labels = [text for index, text in cells.items() if not is_number(row[index])]
    if labels:
        words = words_of(labels[0])
        is_fuller = bool(before) and len(cells) >= len(_filled(before[-1][1]))
        return (has_any(words[:1], _TOTALS) and is_last) or (has_any(words, _TOTALS) and not is_fuller)
    if not (is_last and before and min(cells) > min(_filled(before[-1][1]))):
        return False
    return all(_sums_up(row, before, index) for index in cells)


def _is_remark(row: list[Any]) -> bool:
    """A heading or a footnote, and not an element that lacks its figures."""
    texts = list(_filled(row).values())
    if any(map(is_number, row)):
        return False
    return texts[0].endswith(":") or (len(texts) == 1 and re.search(r"[\s:*]", texts[0]) is not None)


def _body(rows: Rows, main: list[Any], table: str, source: Source) -> tuple[Rows, list[str]]:
    filled, body, remarks = [(line, row) for line, row in rows if not all(map(is_blank, row))], Rows(), []
    last = next((line for line, row in reversed(filled) if not _is_remark(row)), 0)
    for line, row in filled:
        has_numbers = any(map(is_number, row))
        if not has_numbers and _starts_another_table(row, main, table):
            raise InputError(error("two-tables", source._replace(line=line)))
        if not has_numbers and _is_remark(row):
            remarks.append(" ".join(_filled(row).values()))
            continue
        reads_as_total = _may_be_total(row, line == last) and _is_total(row, body, line == last)
        if not reads_as_total or _is_an_element(row, body, main, table):
            body.append((line, row))
    return body, remarks


def _may_be_total(row: list[Any], is_last: bool) -> bool:
    """A quick test, since every row takes it."""
    return is_last or any(isinstance(cell, str) and _LIKE_A_TOTAL.search(cell) for cell in row[:4])


def header_row(rows: Rows, table: str) -> int | None:
    """The first of those that name most fields, unless an earlier one already heads a table."""
    top = [row for _, row in rows[:ROWS_ABOVE_HEADER]]
    scores = [len(fields_named(row, table)) for row in top]
    if max(scores, default=0) < 2:
        return None
    best = scores.index(max(scores))
    if any(map(is_number, top[best])):  # a band of captions, if a row of words alone follows before the data
        before_data = takewhile(lambda at: not any(map(is_number, top[at])), range(best + 1, len(top)))
        best = max((at for at in before_data if scores[at] > 1), key=scores.__getitem__, default=best)
    for at, row in enumerate(top[: max(best - 1, 0)]):
        is_followed_by_data = sum(map(is_number, top[at + 1])) > 0 and len(_filled(top[at + 1])) >= scores[at]
        if scores[at] > 1 and _is_of_a_header(row, table, least=2) and is_followed_by_data:
            return at
    return best


def lay_out(rows: Rows, table: str, source: Source, at: int | None = None, with_body: bool = True) -> Layout:
    """`at` is the header's row, where the project's own names for the columns have shown it."""
    at = header_row(rows, table) if at is None else at
    if at is None:
        raise InputError(error("no-header", source._replace(line=1), keys=[one.key for one in COLUMNS[table][:5]]))
    (line, main), first, after = rows[at], at, at + 1
    while first > max(at - _MORE_HEADER_ROWS, 0) and _heads_columns(rows[first - 1][1], main):
        first -= 1
    while after < min(at + 1 + _MORE_HEADER_ROWS, len(rows)) and _continues_header(rows[after][1], main, table):
        after += 1
    titles = _titles([row for _, row in rows[first:at]], main, [row for _, row in rows[at + 1 : after]])
    body, remarks = _body(rows[after:], main, table, source) if with_body else (rows[after:], [])
    return Layout(line, titles, body, [" ".join(_filled(row).values()) for _, row in rows[:first]] + remarks)
