"""The cells of a CSV file or of a workbook's sheet, row by row."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from hydro.model.findings import Finding, InputError, Source, error
from hydro.readers import limits
from hydro.readers.files import Folder
from hydro.readers.tables.headers import read_header

TEXT_SUFFIXES, WORKBOOK_SUFFIXES = (".csv", ".tsv", ".txt"), (".xlsx", ".xlsm", ".xls", ".ods")
ROWS_ABOVE_HEADER = 40
BROKEN_CELL = "#ERROR"
_WIDEST_HEADER = 200
_SPACES = "  "
Rows = list[tuple[int, list[Any]]]  # each with its line


class Cells(NamedTuple):
    source: Source
    rows: Rows
    delimiter: str | None = None


def text_of(cell: Any) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return unicodedata.normalize("NFC", str(cell)).replace("\u00a0", " ").replace("\u200b", "").strip()


def fields_named(row: list[Any], table: str) -> set[str]:
    headers = (read_header(text_of(cell), table) for cell in row[:_WIDEST_HEADER] if isinstance(cell, str))
    return {header.column.key for header in headers if header}


def file_and_part(name: str) -> tuple[str, str]:
    """`file#sheet`. Only a `#` right after a suffix divides them, so a folder or a file may have one in its name."""
    found = re.fullmatch(r"(.*?\.[A-Za-z]{3,7})\s*#([^/\\]*)", name, re.DOTALL)
    return (found[1].strip(), found[2]) if found else (name.strip(), "")


def csv_rows(text: str, delimiter: str, file: str) -> Iterator[tuple[int, list[Any]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t", strict=True)
    line = 1
    try:
        for row in reader:
            yield line, row
            line = reader.line_num + 1
    except csv.Error as problem:
        raise InputError(error("csv-syntax", Source(file, line), cause=str(problem))) from None


def refuse_if_huge(text: str, delimiter: str, rows: int, source: Source) -> None:
    lines = text.count("\n")
    if lines > rows:
        raise limits.past("elements", rows, source)
    if text.count(delimiter) + lines > limits.CELLS:
        raise limits.past("cells", limits.CELLS, source)


def _delimiter(text: str, table: str) -> str:
    lines = text[:100_000].split("\n")[:ROWS_ABOVE_HEADER]

    def named(mark: str) -> int:
        return max(len(fields_named([cell.strip('" ') for cell in line.split(mark)], table)) for line in lines)

    best = max(";\t,|", key=named)
    return _SPACES if named(best) < 2 <= named(_SPACES) else best


def _printed_rows(text: str, file: str) -> Rows:
    """Split a table whose columns are lined up with spaces. An empty cell would shift the others, so it is refused."""
    rows: Rows = [(line, re.split(" {2,}", row.strip())) for line, row in enumerate(text.split("\n"), 1)]
    width = max(len(row) for _, row in rows)
    for line, row in rows:
        if 1 < len(row) < width:
            raise InputError(error("cell-missing", Source(file, line), count=len(row), width=width))
    return [(line, row) for line, row in rows if row[0].strip("-")]


def read_cells(
    name: str, table: str, named_at: Source, folder: Folder, suits: Callable[[Rows], bool], findings: list[Finding]
) -> Cells:
    """`suits` tells a sheet that holds the table, for a workbook in which none is named."""
    file_name, sheet = file_and_part(name)
    path = folder.locate(file_name, named_at)
    source = Source(path.as_posix())
    if path.suffix.lower() in WORKBOOK_SUFFIXES:
        from hydro.readers.tables.workbooks import read_sheet

        return read_sheet(folder.data(path, named_at), source, sheet, table, suits, findings)
    if path.suffix.lower() not in TEXT_SUFFIXES:
        raise InputError(error("not-a-table", named_at, path=name))
    text = folder.text(path, named_at)
    delimiter = _delimiter(text, table)
    refuse_if_huge(text, delimiter, limits.ELEMENTS, source)
    if delimiter == _SPACES:
        return Cells(source, _printed_rows(text, source.file))
    return Cells(source, list(csv_rows(text, delimiter, source.file)), delimiter)
