"""The sheets of an XLSX file."""

import io
import re
import zipfile
from functools import partial
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from hydro.model.findings import Source
from hydro.readers import limits
from hydro.readers.archives import refuse_entities, unpacked
from hydro.readers.tables.cells import BROKEN_CELL
from hydro.readers.tables.headers import as_unit, fits
from hydro.readers.tables.sheets import Grid, Merged, Sheet

# A cell that has only a format closes at once.
_FILLED = re.compile(rb"<(?:\w+:)?c\b[^>]*?\br=[\"']([A-Z]+)(\d+)[\"'][^>]*(?<!/)>(?!\s*</)")
# The reader gives an error, or a formula never calculated, as an empty cell: a demand would silently be zero.
_BROKEN = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]*?(?:t="e"[^>]*>|(?<!t="str")><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)
_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*><f[^>]*?(?:/>|>[^<]*</f>)<v>([^<]*)</v>')
_ASKS_TO_CALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_STYLED = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]*? s="(\d+)"')
_MERGED = re.compile(rb"<(?:\w+:)?mergeCell\b[^>]*?ref=[\"']([A-Z]+)(\d+):[A-Z]+(\d+)")
_HIDDEN_ROW = re.compile(rb'<row r="(\d+)"[^>]*?\bhidden="(?:1|true)"')


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1


def _units_shown(archive: zipfile.ZipFile, source: Source) -> dict[bytes, str]:
    """By style, the unit that a number format prints beside the number, where hydro would take it for another."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    refuse_entities(xml := unpacked(archive, "xl/styles.xml"), source)
    styles, by_format = ElementTree.fromstring(xml), {}
    for one in styles.iterfind("{*}numFmts/{*}numFmt"):
        literals = re.findall(r'\\(.)|"([^"]*)"', one.get("formatCode", "").partition(";")[0])
        unit = as_unit("".join(escaped + quoted for escaped, quoted in literals))
        if unit and (fits(unit, "flow") or (fits(unit, "length") and unit not in ("m", "mts", "mm"))):
            by_format[one.get("numFmtId")] = unit
    formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(number).encode(): by_format[name] for number, name in enumerate(formats) if name in by_format}


def _dummy_zeros(xml: bytes, archive: zipfile.ZipFile) -> list[tuple[bytes, bytes]]:
    """Return the cells of each column whose formulas a script stored as 0, and left for Excel to calculate."""
    if not _ASKS_TO_CALCULATE.search(unpacked(archive, "xl/workbook.xml")):
        return []
    formulas = _FORMULA.findall(xml)
    calculated = {letters for letters, _, value in formulas if value not in (b"0", b"0.0", b"")}
    return [(letters, number) for letters, number, _ in formulas if letters not in calculated]


def _grid(data: bytes, archive: zipfile.ZipFile, name: str, part: str, source: Source) -> Grid:
    xml = unpacked(archive, part)
    # The reader allocates the whole rectangle, so one far cell could take all the memory.
    height = max((int(cell[2]) for cell in _FILLED.finditer(xml)), default=0)
    width = max(map(_column_index, {cell[1] for cell in _FILLED.finditer(xml)}), default=0) + 1
    if height * width > limits.CELLS:
        raise limits.past("cells", limits.CELLS, source)
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name, load_merged_cells=True)
    rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    shown = _units_shown(archive, source)
    for letters, number, style in _STYLED.findall(xml) if shown else ():
        cells, column = rows[int(number) - 1] if int(number) <= len(rows) else [], _column_index(letters)
        if style in shown and column < len(cells) and isinstance(cells[column], float):
            cells[column] = f"{cells[column]:.14e} {shown[style]}"  # which no decimal mark reads another way
    for letters, number in (*_BROKEN.findall(xml), *_dummy_zeros(xml, archive)):
        row, column = int(number) - 1, _column_index(letters)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = BROKEN_CELL
    merged = [Merged(_column_index(at), int(first) - 1, int(last) - 1) for at, first, last in _MERGED.findall(xml)]
    return Grid(rows, merged, [int(number) - 1 for number in _HIDDEN_ROW.findall(xml)])


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile, source: Source) -> list[Sheet]:
    def tree(part: str) -> ElementTree.Element:
        refuse_entities(xml := unpacked(archive, part), source)
        return ElementTree.fromstring(xml)

    targets = {relation.get("Id"): relation.get("Target", "") for relation in tree("xl/_rels/workbook.xml.rels")}
    sheets = []
    for sheet in tree("xl/workbook.xml").iterfind("{*}sheets/{*}sheet"):
        target = next(targets[value] for key, value in sheet.attrib.items() if key.endswith("}id"))
        name, part = sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"
        if "chartsheet" not in part:
            is_visible = sheet.get("state", "visible") == "visible"
            sheets.append(Sheet(name, is_visible, partial(_grid, data, archive, name, part, source)))
    return sheets
