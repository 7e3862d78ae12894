"""The cells of one sheet of an XLSX file."""

import io
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from hydro.model.findings import InputError, Source, closest, error
from hydro.readers import limits

BROKEN_CELL = "#ERROR"
_CELL = re.compile(rb"<(?:\w+:)?c\b[^>]*?\br=[\"']([A-Z]+)(\d+)[\"']")
# The reader gives an error, or a formula never calculated, as an empty cell: a demand would silently be zero.
_BROKEN = re.compile(
    rb'<c r="([A-Z]+)(\d+)"[^>]*?(?:t="e"[^>]*>|(?<!t="str")><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>)'
)


def _column_index(letters: bytes) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + letter - ord("A") + 1
    return index - 1


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = next(targets[value] for key, value in sheet.attrib.items() if key.endswith("}id"))
        parts[sheet.get("name", "")] = target[1:] if target.startswith("/") else f"xl/{target}"
    return parts


def _choose(names: list[str], wanted: str | None, usual: tuple[str, ...], source: Source) -> str:
    by_lower = {name.strip().lower(): name for name in names}
    for candidate in (wanted.strip().lower(),) if wanted else usual:
        if candidate in by_lower:
            return by_lower[candidate]
    if wanted:
        raise InputError(error("unknown-sheet", source, name=wanted, names=names, suggestion=closest(wanted, names)))
    return names[0]


def read_sheet(data: bytes, file: str, wanted: str | None, usual: tuple[str, ...]) -> tuple[str, list[list[Any]]]:
    """The wanted sheet; with none named, one with a usual name, else the first."""
    source = Source(file)
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
            raise limits.past("bytes", limits.UNPACKED_BYTES, source)
        parts = _sheet_parts(archive)
        name = _choose(list(parts), wanted, usual, source)
        xml = archive.read(parts[name])
        # The reader allocates the whole rectangle, so one far cell could take all the memory.
        height = max((int(cell[2]) for cell in _CELL.finditer(xml)), default=0)
        width = max(map(_column_index, {cell[1] for cell in _CELL.finditer(xml)}), default=0) + 1
        if height * width > limits.CELLS:
            raise limits.past("cells", limits.CELLS, source)
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_name(name)
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # a damaged archive fails in many ways, a Rust panic among them
        raise InputError(error("not-a-workbook", source)) from None
    for letters, number in _BROKEN.findall(xml):
        row, column = int(number) - 1, _column_index(letters)
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = BROKEN_CELL
    return name, rows
