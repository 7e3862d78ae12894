"""The sheet of a workbook that holds a table."""

from collections.abc import Callable

from hydro.model.findings import Finding, InputError, Source, closest, error, warning
from hydro.readers import limits
from hydro.readers.archives import open_archive, unpacked
from hydro.readers.tables.cells import Cells, Rows
from hydro.readers.tables.fields import SHEETS
from hydro.readers.tables.sheets import Grid, Sheet

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_SHEETS_TRIED = 30


def _sheets(data: bytes, source: Source) -> list[Sheet]:
    """By what the file is, whatever its suffix says."""
    if data.startswith(_OLD_EXCEL):
        from hydro.readers.tables.xls import xls_sheets

        return xls_sheets(data)
    archive = open_archive(data, source)
    if "content.xml" in archive.namelist():
        from hydro.readers.tables.ods import ods_sheets

        return ods_sheets(unpacked(open_archive(data, source, limits.FILE_BYTES), "content.xml"), source)
    from hydro.readers.tables.xlsx import xlsx_sheets

    return xlsx_sheets(data, archive, source)


def _rows(grid: Grid, source: Source) -> Rows:
    """A merged cell holds its value in every row."""
    rows = grid.rows
    if len(rows) > limits.ELEMENTS:
        raise limits.past("elements", limits.ELEMENTS, source)
    for column, first, last in grid.merged:
        if first < len(rows) and column < len(rows[first]):
            for row in rows[first + 1 : last + 1]:
                row += [""] * (column + 1 - len(row))
                row[column] = rows[first][column]
    return list(enumerate(rows, 1))


def _chosen(
    sheets: list[Sheet], wanted: str, table: str, suits: Callable[[Sheet], bool], source: Source
) -> tuple[Sheet, list[str]]:
    """With the others that could as well be meant. A hidden sheet is read only where it is named."""
    names, shown = [sheet.name for sheet in sheets], [sheet for sheet in sheets if sheet.is_visible]
    for name in (wanted.strip().lower(),) if wanted else SHEETS[table]:
        for sheet in sheets if wanted else shown:
            if sheet.name.strip().lower() == name:
                return sheet, []
    if wanted or not shown:
        raise InputError(error("unknown-sheet", source, name=wanted, names=names, suggestion=closest(wanted, names)))
    suitable = list(filter(suits, shown[:_SHEETS_TRIED])) or shown[:1]
    return suitable[0], [sheet.name for sheet in suitable[1:]]


def read_sheet(
    data: bytes, source: Source, wanted: str, table: str, suits: Callable[[Rows], bool], findings: list[Finding]
) -> Cells:
    try:
        sheets = _sheets(data, source)
        sheet, others = _chosen(sheets, wanted, table, lambda one: suits(_rows(one.read(), source)), source)
        grid = sheet.read()
        rows = _rows(grid, source)
    except InputError, KeyboardInterrupt:
        raise
    except BaseException:  # a damaged archive fails in many ways, a Rust panic among them
        raise InputError(error("not-a-workbook", source)) from None
    source = source._replace(sheet=sheet.name)
    if others:
        findings.append(warning("several-sheets", source, name=sheet.name, names=others))
    hidden = [number + 1 for number in grid.hidden_rows if number < len(rows) and any(grid.rows[number])]
    if hidden:
        findings.append(warning("hidden-rows", source._replace(line=hidden[0]), rows=hidden))
    return Cells(source, rows)
