"""A table's rows as blocks of text by key, each number with its unit."""

import re
from collections.abc import Iterator
from typing import Any

from hydro.catalog.names import folded
from hydro.model import units
from hydro.model.findings import Finding, Source, error, warning
from hydro.readers import limits
from hydro.readers.tables.cells import BROKEN_CELL, text_of
from hydro.readers.tables.columns import Columns
from hydro.readers.tables.headers import Header
from hydro.readers.tables.layout import is_blank
from hydro.readers.tree import KeyGroup

_ALREADY_REFUSED = "100"  # any valid value, which spares a second finding
IS_TRUE = ("1", "1 0", "true", "verdadero", "yes", "y", "si", "s", "x")
_STATES: dict[str, dict[str, Any]] = {
    "open opened abierto abierta": {"status": "open"},
    "closed cerrado cerrada": {"status": "closed"},
    "check cv retencion": {"status": "check"},
    "existente existing": {"existing": True},
    "nuevo nueva proyectado proyectada propuesto propuesta new proposed projected active activo activa": {},
}
_STATE_BY_WORD = {word: keys for words, keys in _STATES.items() for word in words.split()}
_CHAINAGE = re.compile(r"(?:(?:km?|pk|pr|est)\.?)?\s*(\d+)\s*\+\s*(\d{3}(?:[.,]\d+)?)", re.IGNORECASE)
_BEFORE_A_SIZE = re.compile(r"^(?:[Øø⌀∅Φφϕ]|dn|d\s*=)\s*[=:.-]?\s*(?=\d)|\s*[Øø⌀∅Φφϕ]$", re.IGNORECASE)
_SIGN = r"(?:[A-Z]{0,3}\$|S/\.?|B/\.?|Bs\.?|Gs\.?|[QL]\.?|[€₡₲£]|USD|MXN|COP|PEN|BOB|CLP|ARS|EUR|soles|pesos)"
_CURRENCY = re.compile(rf"^{_SIGN}\s*(?=[\d.,-])|(?<=\d)\s*{_SIGN}$", re.IGNORECASE)


def state_keys(text: str) -> dict[str, Any] | None:
    """Return the keys of a pipe that a word under `Estado` stands for, or None if it is not known."""
    return _STATE_BY_WORD.get(folded(text))


def _bare(cell: str, header: Header) -> str:
    """Without the signs that only say what kind of thing the number is."""
    text = units.plain(cell)
    if header.column.key == "price":
        return _CURRENCY.sub("", text)
    return _BEFORE_A_SIZE.sub("", text) if header.column.kind == "diameter" else text.lstrip("$ ")


class Records:
    def __init__(self, columns: Columns, findings: list[Finding], decimal: str | None, delimiter: str | None) -> None:
        self.columns, self.findings, self.rows = columns, findings, columns.layout.rows
        self.decimal, self.point_is_decimal = decimal or self._decimal_mark(), delimiter == ","

    def _decimal_mark(self) -> str | None:
        """The mark that the table's unambiguous numbers agree on."""
        marks: set[str] = set()
        numeric = {index: header for index, header in self.columns.headers.items() if header.column.kind}
        for _, row in self.rows:
            for index, header in numeric.items():
                cell = row[index] if index < len(row) else None
                parts = (
                    isinstance(cell, str) and ("." in cell or "," in cell) and units.split_number(_bare(cell, header))
                )
                if parts and len(found := units.readings(parts[0])) == 1:
                    marks.update(found)
        return marks.pop() if len(marks) == 1 else None

    def _written_as_floats(self, index: int, header: Header) -> bool:
        """Whether a column of IDs went through a program that writes 1 as 1.0; beside a 1.1, a 1.0 is as typed."""
        if header.column.key not in ("id", "from", "to"):
            return False
        cells = (text_of(row[index]) for _, row in self.rows if index < len(row))
        return all(found[1] == "0" for cell in cells if (found := re.fullmatch(r"\d+[.,](\d+)", cell)))

    def _quantity(self, cell: Any, header: Header, place: Source) -> str:
        unit = "" if header.column.kind == "number" else header.unit
        if not isinstance(cell, str):
            return f"{cell!r} {unit}".strip()
        text = _bare(cell, header)
        if header.column.key == "station" and (chainage := _CHAINAGE.fullmatch(text)):
            return f"{int(chainage[1]) * 1000 + float(chainage[2].replace(',', '.'))} m"
        parts = units.split_number(text)
        if parts is None:
            return f"{text} {unit}".strip() if text[:1].isdigit() else text
        digits, own_unit = parts
        if own_unit and not (own_unit[0].isalpha() or own_unit[0] in "\"'%°"):  # a fraction such as 1 1/2
            return f"{text} {unit}".strip() if text[-1].isdigit() else text
        # Money seldom has three decimals, so even between commas `$ 45.000` may be forty-five thousand.
        is_money = header.column.key == "price" and (text != units.plain(cell) or bool(header.unit))
        usual = "." if self.point_is_decimal and "," not in digits and not is_money else None
        try:
            number = units.read_number(digits, self.decimal or usual)
        except units.QuantityError as problem:
            self.findings.append(error(problem.code, place, key=header.column.key, text=text, **problem.values))
            return _ALREADY_REFUSED
        return f"{number!r} {own_unit or unit}".strip()

    def _text(self, cell: Any, header: Header, place: Source, is_whole_id: bool) -> str:
        key, text = header.column.key, text_of(cell)
        if not isinstance(cell, str | float | int) or text == BROKEN_CELL:
            self.findings.append(error("bad-cell", place, text=text))
            return _ALREADY_REFUSED if header.column.kind else text
        if header.column.kind:
            return self._quantity(cell, header, place)
        if is_whole_id:
            return re.sub(r"^(\d+)[.,]0$", r"\1", text)
        if key == "size":
            text = _BEFORE_A_SIZE.sub("", text)
            if header.unit and text[-1:].isdigit():
                return "x".join(f"{part} {header.unit}" for part in re.split("[x×X]", text))
        return text

    @staticmethod
    def _standing_for(cell: Any, header: Header) -> dict[str, Any] | None:
        """Return the keys that a cell gives, where they are not simply its column's."""
        if header.column.key == "check_valve":
            return {"status": "check"} if folded(text_of(cell)) in IS_TRUE else {}
        return state_keys(text_of(cell)) if header.column.key == "status" else None

    def _stray(self, index: int, text: str, place: Source) -> None:
        if not self.columns.title(index) and index not in self.columns.ignored:
            is_past_the_end = index >= len(self.columns.layout.titles) and place.sheet is None
            self.findings.append((error if is_past_the_end else warning)("cell-without-header", place, text=text))

    def __iter__(self) -> Iterator[KeyGroup]:
        headers = self.columns.headers
        whole_ids = {index for index, header in headers.items() if self._written_as_floats(index, header)}
        for line, row in self.rows:
            record = KeyGroup(self.columns.source._replace(line=line))
            for index, cell in enumerate(row):
                if is_blank(cell):
                    continue
                place = self.columns.at(line, index)
                header = headers.get(index)
                if header and (keys := self._standing_for(cell, header)) is not None:
                    for key, value in keys.items():
                        if record.get(key, "open") == "open":  # a closed pipe stays so, with a check valve or not
                            record.put(key, str(value).lower(), place)
                elif header:
                    record.put(header.column.key, self._text(cell, header, place, index in whole_ids), place)
                else:
                    self._stray(index, text_of(cell), place)
            if len(self.findings) > limits.PROBLEMS:
                raise limits.past("problems", limits.PROBLEMS, record.source)
            if record:
                yield record
