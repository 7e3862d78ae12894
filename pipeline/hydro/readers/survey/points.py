"""A table of surveyed points: its number, north, east, level and description, with or without a header."""

import re
from collections import Counter
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from hydro.model import units
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, InputError, Source, error, note
from hydro.model.letters import letters
from hydro.readers import limits
from hydro.readers.files import Folder
from hydro.readers.survey.frames import look_like_utm
from hydro.readers.tables import cells as sheets
from hydro.readers.tables.cells import ROWS_ABOVE_HEADER, Cells, Rows, fields_named, text_of
from hydro.readers.tables.columns import Columns, Wishes, on_the_globe
from hydro.readers.tables.layout import Title, is_blank, is_number, lay_out

SUFFIXES = (*sheets.TEXT_SUFFIXES, *sheets.WORKBOOK_SUFFIXES, ".xyz", ".pts", ".pnt", ".dat")
_ROWS_SAMPLED = ROWS_ABOVE_HEADER + 60


def _delimiter(text: str) -> str:
    """The first mark that gives most lines two numbers or more."""
    lines = [line for line in text[:20_000].split("\n")[:-1][:_ROWS_SAMPLED] or [text[:2000]] if line.strip()]

    def parted(mark: str) -> int:
        return sum(sum(is_number(cell.strip('" ')) for cell in line.split(mark)) > 1 for line in lines)

    scores = {mark: parted(mark) for mark in ";\t|, "}
    if scores[" "] >= scores[","] and not any(", " in line or re.search(r"\.\d+,", line) for line in lines):
        scores[","] = 0  # those commas are decimal ones
    return max(scores, key=scores.__getitem__)


def _cells(name: str, path: Path, named_at: Source, folder: Folder, findings: list[Finding]) -> Cells:
    if path.suffix.lower() in sheets.WORKBOOK_SUFFIXES:

        def suits(rows: Rows) -> bool:
            return any(sum(map(is_number, row)) > 1 for _, row in rows[:_ROWS_SAMPLED])

        return sheets.read_cells(name, "points", named_at, folder, suits, findings)
    text, source = folder.text(path, named_at), Source(path.as_posix())
    delimiter = _delimiter(text)
    if text.count("\n") > limits.POINTS:
        raise limits.past("points", limits.POINTS, source)
    sheets.refuse_if_huge(text if delimiter != " " else "", delimiter, limits.POINTS, source)
    if delimiter == " ":
        return Cells(source, [(line, row.split(None, 8)) for line, row in enumerate(text.split("\n"), 1)], delimiter)
    return Cells(source, list(sheets.csv_rows(text, delimiter, source.file)), delimiter)


def _numbers(cells: Cells, rows: Rows, index: int, unit: str, decimal: str | None) -> Floats:
    column = [row[index] if index < len(row) else "" for _, row in rows]
    try:
        factor = units.unit_factor(unit, "length") if unit else 1.0
    except units.QuantityError as problem:
        place = cells.source._replace(line=rows[0][0], column=letters(index))
        raise InputError(error(problem.code, place, key="x, y, z", text=unit, **problem.values)) from None
    try:
        values = np.array(
            [cell.replace(decimal, ".") if decimal and isinstance(cell, str) else cell for cell in column], dtype=float
        )
        if np.isfinite(values).all():
            return np.asarray(values * factor)
    except ValueError, TypeError:
        pass  # read one by one below, which allows marks of thousands and finds the cell at fault
    values = np.zeros(len(column))
    for at, cell in enumerate(column):
        try:
            parts = units.split_number(text_of(cell))
            if parts is None or parts[1]:
                raise units.QuantityError("not-a-number")
            values[at] = units.read_number(parts[0], decimal if isinstance(cell, str) else ".")
        except units.QuantityError as problem:
            place = cells.source._replace(line=rows[at][0], column=letters(index))
            raise InputError(error(problem.code, place, key="x, y, z", text=text_of(cell), **problem.values)) from None
    return values * factor


def _decimal_mark(rows: Rows, indices: list[int]) -> str:
    """Surveys print three decimals, so a lone mark is never one of thousands."""
    texts = (text_of(row[at]) for _, row in rows[:_ROWS_SAMPLED] for at in indices if at < len(row))
    marks = Counter(
        found[1] for text in texts if (found := re.search(r"([.,])\d*$", text)) and text.count(found[1]) == 1
    )
    return max(".,", key=marks.__getitem__)


def _unheaded(rows: Rows, count: int, source: Source) -> list[int]:
    """The columns of the two coordinates and the level. One of whole numbers before them numbers the points."""
    sample = [row for _, row in rows[:_ROWS_SAMPLED]]
    width = max(map(len, sample))
    numeric = [
        at for at in range(width) if sum(at < len(row) and is_number(row[at]) for row in sample) > len(sample) / 2
    ]
    first = [re.sub(r"[.,]0$", "", text_of(row[numeric[0]])) for row in sample if numeric and numeric[0] < len(row)]
    is_a_count = all(text.isdecimal() for text in first) and len(set(first)) > 0.9 * len(first)
    if len(numeric) > count and is_a_count and (len(numeric) > 3 or max(map(int, first)) < 1e5):
        numeric = numeric[1:]
    if len(numeric) < count:
        raise InputError(error("no-points", source))
    return numeric[:count]


def _east_first(points: Floats, near: Floats, source: Source, findings: list[Finding]) -> Floats:
    """Whichever order lies over the network."""
    swapped = points[:, [1, 0, *range(2, points.shape[1])]]

    def distance(some: Floats) -> float:
        low, high = some[:, :2].min(axis=0), some[:, :2].max(axis=0)
        return float(np.hypot(*(near - near.clip(low, high)).T).mean()) if len(near) else 0.0

    as_given, turned = distance(points), distance(swapped)
    if min(as_given, turned) < max(as_given, turned) / 10:
        is_swapped = turned < as_given
    elif look_like_utm(points) != look_like_utm(swapped):
        is_swapped = look_like_utm(swapped)
    else:
        raise InputError(error("order-unclear", source))
    findings.append(note("north-first" if is_swapped else "east-first", source))
    return swapped if is_swapped else points


def _fields_in(row: list[Any]) -> int:
    return len(fields_named(row, "points")) + len(on_the_globe([Title(text_of(cell)) for cell in row]))


def read_points(
    name: str, folder: Folder, wishes: Wishes, near: Floats, with_levels: bool, findings: list[Finding]
) -> Floats:
    """Rows of east, north and level; without levels, the houses at each if it says. `near` lie on the network."""
    path = folder.locate(sheets.file_and_part(name)[0], wishes.place)
    cells, keys = _cells(name, path, wishes.place, folder, findings), ["x", "y", "z"][: 2 + with_levels]
    starts = (at for at, (_, row) in enumerate(cells.rows) if sum(map(is_number, row)) > 1)
    first = next(islice(starts, 1), None)
    if first is None:
        raise InputError(error("no-points", cells.source))
    rows = [(line, row) for line, row in cells.rows[first:] if len(row) > 1 and sum(map(bool, map(str, row))) > 1]
    while rows and not any(is_number(cell) for cell in rows[-1][1] if not is_blank(cell)):
        rows.pop()  # footnotes
    top = cells.rows[max(first - 3, 0) : first + 5]
    named = [_fields_in(row) for _, row in top[: min(first, 3)]]
    if wishes.named or max(named, default=0) > 1:
        at = named.index(max(named)) if named else None
        head = top if named else [(0, [""] * len(rows[0][1])), *top]
        columns = Columns("points", lay_out(head, "points", cells.source, at or 0, False), cells.source, wishes)
        found: dict[str, Any] = {header.column.key: (at, header.unit) for at, header in columns.headers.items()}
        if lacking := [key for key in keys if key not in found]:
            raise InputError(error("missing-column", cells.source._replace(line=columns.layout.line), keys=lacking))
        keys += ["houses"] if "houses" in found and not with_levels else []
        decimal = _decimal_mark(rows, [found[key][0] for key in keys])
        return np.column_stack([_numbers(cells, rows, found[key][0], found[key][1], decimal) for key in keys])
    indices = _unheaded(rows, len(keys), cells.source)
    decimal = _decimal_mark(rows, indices)
    points = np.column_stack([_numbers(cells, rows, index, "", decimal) for index in indices])
    return _east_first(points, near, cells.source, findings)
