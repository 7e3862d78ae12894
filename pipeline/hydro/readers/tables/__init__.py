"""Tables, as spreadsheets save them and people lay them out, to the same tree as YAML."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from hydro.catalog.names import folded
from hydro.model.findings import Finding, InputError, Source, error, has_errors
from hydro.model.language import Word
from hydro.readers.files import Folder
from hydro.readers.tables import shapes
from hydro.readers.tables.cells import ROWS_ABOVE_HEADER, Rows, read_cells, text_of
from hydro.readers.tables.columns import Columns, Wishes
from hydro.readers.tables.headers import split_unit
from hydro.readers.tables.layout import header_row, lay_out
from hydro.readers.tables.records import Records
from hydro.readers.tables.reports import as_an_ordinary_table
from hydro.readers.tree import Items, KeyGroup

_REQUIRED = {
    "nodes": ("id", "elevation"),
    "pipes": ("from", "to"),
    "profile": ("station", "axis"),
    "ground": ("station", "ground"),
    "prices": ("item", "price"),
    "candidates": ("model", "flow", "head", "efficiency"),
}
_ROWS_TO_TELL = ROWS_ABOVE_HEADER + 20


class Table(NamedTuple):
    """A table that a project names."""

    kind: str
    name: str  # `file` or `file#sheet`
    named_at: Source
    wishes: Wishes
    optional: Collection[str] = ()


def _lacking(table: Table, keys: set[str]) -> list[str]:
    if table.kind == "pipes" and not keys & {"from", "to"} and keys & {"ends", "id"}:
        return []
    return [key for key in _REQUIRED[table.kind] if key not in keys and key not in table.optional]


def _row_with_names(rows: Rows, wishes: Wishes) -> int | None:
    wanted = {folded(name) for names in wishes.named.values() for name in names}
    for at, (_, row) in enumerate(rows[:ROWS_ABOVE_HEADER]):
        if any({folded(text_of(cell)), folded(split_unit(text_of(cell))[0])} & wanted for cell in row):
            return at
    return None


def _columns(table: Table, rows: Rows, source: Source, with_body: bool = True) -> Columns:
    at = header_row(rows, table.kind)
    at = _row_with_names(rows, table.wishes) if at is None else at
    return Columns(table.kind, lay_out(rows, table.kind, source, at, with_body), source, table.wishes)


def _holds(table: Table, rows: Rows) -> bool:
    try:
        keys = _columns(table, rows[:_ROWS_TO_TELL], table.named_at, with_body=False).keys
    except InputError as problem:
        return problem.findings[0].code == "repeated-column"
    return not _lacking(table, keys) and (table.kind != "pipes" or keys != {"id"} | (keys & {"to", "description"}))


def _shaped(
    table: Table, columns: Columns, records: list[KeyGroup], nodes: Collection[str], found: list[Finding]
) -> Any:
    if table.kind == "pipes":
        records = shapes.with_ends_and_ids(records, columns.keys, nodes, found)
    if table.kind in ("nodes", "pipes"):
        return shapes.by_id(records, table.named_at, found)
    if table.kind == "prices":
        index = next(index for index, header in columns.headers.items() if header.column.key == "price")
        about = (
            text for text in columns.layout.remarks if re.search(r"(?i)(?:preci|price|cost).* (?:por|per|en|in) ", text)
        )
        return shapes.as_prices(records, "; ".join([columns.title(index), *about]), found)
    if table.kind == "candidates":
        return shapes.as_candidates(records, table.named_at, found)
    return shapes.as_profile(records, "axis" if table.kind == "profile" else "ground")


def read_table(
    table: Table, folder: Folder, decimal: str | None, nodes: Collection[str], findings: list[Finding]
) -> KeyGroup | Items:
    """`nodes` are the IDs known so far."""
    cells = read_cells(table.name, table.kind, table.named_at, folder, lambda rows: _holds(table, rows), findings)
    if not table.wishes.named and table.kind in ("nodes", "pipes"):  # the project's own names rule
        cells = as_an_ordinary_table(cells, findings)
    columns = _columns(table, cells.rows, cells.source)
    told = list(columns.findings())
    if lacking := _lacking(table, columns.keys):
        advice = Word("findings.name-the-column", {"table": table.kind, "key": lacking[0]})
        findings += [finding for finding in told if not has_errors([finding])]
        raise InputError(
            error("missing-column", cells.source._replace(line=columns.layout.line), keys=lacking, advice=advice)
        )
    findings += told
    shaped: KeyGroup | Items = _shaped(
        table, columns, list(Records(columns, findings, decimal, cells.delimiter)), nodes, findings
    )
    return shaped
