"""The tables that EPANET and WaterCAD print, put into the shape of an ordinary one."""

import re
from typing import Any

from hydro.catalog.names import folded
from hydro.model.findings import Finding, note
from hydro.readers.tables.cells import ROWS_ABOVE_HEADER, Cells, Rows, text_of
from hydro.readers.tables.layout import is_number
from hydro.readers.tables.records import IS_TRUE

_EPANET_ID = re.compile(r"(?:(Junc|Nudo|Conexión)|Resvr|Tank|Embalse|Depósito) (\S+)")
_EPANET_HEADS = ("node id", "id nudo", "id nodo")
_BASE_DEMANDS = ("base demand", "demanda base")
_ONLY_IN_WATERCAD = ("stop node", "hydraulic grade", "demand collection")
_WATERCAD_HEADS = {"label": "id", "stop node": "to", "minor loss coefficient local": "k"}


def _heads(row: list[Any]) -> list[str]:
    return [folded(text_of(cell)) for cell in row]


def _first(heads: list[str], *starts: str) -> int | None:
    return next((index for index, head in enumerate(heads) if head.startswith(starts)), None)


def _blank_column(rows: Rows, index: int | None) -> None:
    """The column keeps its place, so that findings name the right letters."""
    for _, row in rows:
        if index is not None and index < len(row):
            row[index] = ""


def _from_epanet(cells: Cells, at: int, findings: list[Finding]) -> Rows:
    """Its table of nodes puts each one's kind before its ID, and lists the reservoirs and tanks too."""
    head, body = cells.rows[: at + 1], [(line, row) for line, row in cells.rows[at + 1 :] if any(map(is_number, row))]
    names = [_EPANET_ID.fullmatch(text_of(row[0])) for _, row in body]
    matched = [name for name in names if name]
    stores = [name[2] for name in matched if not name[1]]
    # An engineer's own table may call every node «Nudo 1», and its pipes would do the same.
    if len(matched) < len(names) or not (stores or any(name[1] == "Junc" for name in matched)):
        return cells.rows
    rows = head + [(line, [name[2], *row[1:]]) for (line, row), name in zip(body, matched, strict=True) if name[1]]
    for _, row in head[-2:]:
        heads = _heads(row)
        if _first(heads, *_BASE_DEMANDS) is not None:  # the other demand is a result at one hour
            others = ["" if text.startswith(_BASE_DEMANDS) else text for text in heads]
            _blank_column(rows, _first(others, "demand"))
    if stores:
        findings.append(note("stores-left-out", cells.source, names=stores))
    return rows


def _from_watercad(rows: Rows, at: int) -> Rows:
    """Its elements go by their label, and a pipe has the length that was typed where it has one."""
    header, table = rows[at][1], rows[at:]
    heads = _heads(header)
    _blank_column(table, heads.index("id") if "id" in heads else None)
    scaled, typed, has_typed = (_first(heads, one) for one in ("length scaled", "length user", "has user defined"))
    if scaled is not None and typed is not None:
        for _, row in table[1:]:
            own = text_of(row[typed]) if typed < len(row) else ""
            is_used = has_typed is None or (has_typed < len(row) and folded(text_of(row[has_typed])) in IS_TRUE)
            if is_used and re.search("[1-9]", own):
                row[scaled] = row[typed]
        header[scaled] = re.sub(r"(?i)\(scaled\)", "", header[scaled])
        _blank_column(table, typed)
        _blank_column(table, has_typed)
    for index, head in enumerate(heads):
        header[index] = _WATERCAD_HEADS.get(head, header[index])
    return rows


def as_an_ordinary_table(cells: Cells, findings: list[Finding]) -> Cells:
    """Return the cells unchanged, unless their header is that of a known report."""
    for at, (_, row) in enumerate(cells.rows[:ROWS_ABOVE_HEADER]):
        heads = _heads(row)
        if heads and heads[0] in _EPANET_HEADS:
            return cells._replace(rows=_from_epanet(cells, at, findings))
        if "label" in heads and _first(heads, *_ONLY_IN_WATERCAD) is not None:
            return cells._replace(rows=_from_watercad(cells.rows, at))
    return cells
