"""What every chapter is written with."""

import math
from collections.abc import Iterable, Sequence
from itertools import compress
from typing import Any, Literal

from hydro.analysis import Analysis
from hydro.design.lines.labels import made_up_labels
from hydro.document.blocks import Block, Equations, Figure, Listing, Paragraph, Picture, Row, Section, Symbol, Table
from hydro.document.columns import MISSING, Column, Columns, text_rows, without_exponents
from hydro.document.formulas import symbol_parts, unit_text
from hydro.document.sources import Sources
from hydro.document.trade_names import TradeNames
from hydro.drawing.drawings import Drawings
from hydro.model.language import Word, Words
from hydro.physics.working import Working
from hydro.worksheets.by_hand import ByHand

TYPESET_ROWS = 400  # a longer table goes to the annex
ANNEXED_ROWS = 6000
_SUPPORTING = ("shares", "sizes", "by-scenario", "ranges", "blocks", "trenches", "fittings", "local-losses", "profile")
_SUPPORTING_ROWS = 60  # these go there sooner, to keep the argument readable
_GRAVEST_FIRST = ("fail", "warn", "not-checked", "pass")
FIGURE_SPACE, POINT_SPACE = "\u2007", "\u2008"  # as wide as a digit, and as a decimal mark


class Strong(tuple[Any, ...]):
    """A row to be stressed: a total, or a failure."""


class Heading(Strong):
    """A row that names those below it."""


def present(*blocks: Block | None) -> list[Block]:
    return [block for block in blocks if block is not None]


def paragraph(text: str, name: str = "", role: Literal["body", "lead", "verdict", "failure"] = "body") -> Block | None:
    return Paragraph(text, role, name=name) if text else None


def bullets(lines: Iterable[str], name: str = "") -> Block | None:
    items = [[Paragraph(line)] for line in lines]
    return Listing(items, name=name) if items else None


def residual_bounds(flow: float, head: float) -> dict[str, float]:
    """In L/s and m, rounded up to a millionth: below that is the arithmetic's own noise, which differs by machine."""
    return {"flow": math.floor(flow * 1e9 + 1) / 1e6, "head": math.floor(head * 1e6 + 1) / 1e6}


def _row(values: Sequence[Any], cells: list[str]) -> Row:
    if isinstance(values, Heading):
        return Row(cells, "heading")
    return Row(cells, "strong" if isinstance(values, Strong) else "plain")


def _align_decimals(columns: Sequence[Column], cells: list[list[str]], words: Words) -> None:
    """Numbers with as many digits as they need still line up on the decimal mark."""
    mark = "," if words.decimal_comma else "."
    for index in (i for i, column in enumerate(columns) if column.spec in ("", "g")):
        for row in cells:
            row[index] = without_exponents(row[index], words)
        numbers = [row for row in cells if row[index].replace(mark, "").lstrip("-").isdigit()]
        most = max((len(row[index].partition(mark)[2]) for row in numbers), default=0)
        for row in numbers if most else ():
            _, point, decimals = row[index].partition(mark)
            row[index] += ("" if point else POINT_SPACE) + FIGURE_SPACE * (most - len(decimals))


class Composer:
    def __init__(self, analysis: Analysis, by_hand: ByHand, drawings: Drawings, words: Words) -> None:
        self.analysis, self.by_hand, self.drawings, self.words = analysis, by_hand, drawings, words
        self.project, self.hydraulics, self.system = analysis.project, analysis.hydraulics, analysis.hydraulics.system
        self.verdict = analysis.verdict
        self.column, self.names, self.sources = Columns(words), TradeNames(analysis, words), Sources(analysis, words)
        self.labels = made_up_labels(self.project, words)
        self.annexed: list[Table] = []
        self.written: list[Block] = []  # the chapters before the one being written

    def say(self, key: str, **values: Any) -> str:
        return self.words(f"memoria.{key}", **{name: self.labelled(value) for name, value in values.items()})

    def shown(self, names: Iterable[str]) -> list[str]:
        return [self.labels.get(name, name) for name in names]

    def labelled(self, value: Any) -> Any:
        """With a label in place of each ID that was made up."""
        if isinstance(value, list):
            return list(map(self.labelled, value))
        if isinstance(value, Word) and value.values and "id" in value.values:
            return value._replace(values={**value.values, "id": self.labelled(value.values["id"])})
        return self.labels.get(value, value) if isinstance(value, str) else value

    def text(self, key: str, slot: str = "", /, **values: Any) -> Block:
        return Paragraph(self.say(key, **values), name=slot)

    def lead(self, key: str, slot: str = "", /, **values: Any) -> Block:
        return Paragraph(self.say(key, **values), "lead", name=slot)

    def section(self, key: str, *blocks: Block | None, name: str = "") -> Block:
        return Section(self.say(key), present(*blocks), name=name)

    def passes(self, ok: bool) -> Word:
        return Word("checks.status-pass" if ok else "checks.status-fail")

    def status(self, element: str, *criteria: str) -> Word:
        """The gravest outcome of these criteria at an element."""
        outcomes = [self.verdict.status_of(criterion, self.project.own_ids([element])[0]) for criterion in criteria]
        return Word(f"checks.status-{min(outcomes, key=_GRAVEST_FIRST.index)}")

    def table(
        self,
        key: str,
        slot: str,
        columns: Sequence[Column],
        rows: Iterable[Sequence[Any]],
        /,
        note: str = "",
        **values: Any,
    ) -> Table | None:
        """A column with nothing in it is left out."""
        caption, listed = self.say(f"table-{key}", **values), list(rows)
        if not listed:
            return None
        if len(listed) > ANNEXED_ROWS:
            return Table(caption, columns, [], self.say("in-files", count=len(listed)), name=slot)
        shown = [list(map(self.labelled, row)) for row in listed] if self.labels else listed
        cells = text_rows(columns, shown, self.words)
        used = [any(row[index] not in ("", MISSING) for row in cells) for index in range(len(columns))]
        columns, cells = list(compress(columns, used)), [list(compress(row, used)) for row in cells]
        _align_decimals(columns, cells, self.words)
        body = list(map(_row, listed, cells, strict=True))
        if len(body) <= (_SUPPORTING_ROWS if key in _SUPPORTING else TYPESET_ROWS):
            return Table(caption, columns, body, note, name=slot)
        self.annexed.append(Table(caption, columns, body, note, compact=True, name="tables[]"))
        return Table(caption, columns, [], self.say("in-annex", count=len(body)), name=slot)

    def figure(self, key: str, slot: str, picture: Picture | None, /, **values: Any) -> Figure | None:
        return None if picture is None else Figure(self.say(f"figure-{key}", **values), picture, name=slot)

    def worked(self, working: Working | None, slot: str = "working", with_symbols: bool = True) -> Equations | None:
        if working is None or not working.steps:
            return None
        symbols = [
            Symbol(*symbol_parts(term.symbol), self.words(f"symbols.{term.meaning}"), unit_text(term.unit, self.words))
            for term in working.used
        ]
        return Equations(working.steps, symbols if with_symbols else (), name=slot)
