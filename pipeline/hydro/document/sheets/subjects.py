"""What the sheets are made of, and what every subject is drawn with."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from hydro.analysis import Analysis
from hydro.document.cards import CardWriter
from hydro.document.trade_names import TradeNames
from hydro.drawing.drawings import Drawings
from hydro.drawing.shapes import Drawing, Shape
from hydro.drawing.tiling import Tiles
from hydro.drawing.title_block import PAPERS, Paper
from hydro.model.language import Words

MOST_SHEETS = 20  # of one subject
_PACKING = 0.7  # the share of a sheet that small drawings can be counted on to fill


class Panel(NamedTuple):
    """A drawing that is never cut between sheets."""

    drawing: Drawing
    scale: str = ""  # as the title block gives it; nothing for what has none
    starts_sheet: bool = False


class Subject(NamedTuple):
    name: str  # plan, profiles, cruceros or details
    panels: list[Panel]
    legend: Sequence[tuple[Drawing, str]] = ()
    notes: Sequence[str] = ()
    facts: Sequence[tuple[str, str]] = ()  # the table of project data
    tiles: Tiles | None = None  # of a plan on several sheets
    larger: Sequence[list[Panel]] = ()  # the panels at larger sizes; the first that takes no more sheets is used


class Sheet(NamedTuple):
    title: str
    shapes: list[Shape]


class SheetSet(NamedTuple):
    paper: Paper
    project: str
    author: str
    sheets: list[Sheet]


class Desk:
    def __init__(self, analysis: Analysis, drawings: Drawings, words: Words) -> None:
        self.analysis, self.project, self.drawings, self.words = analysis, analysis.project, drawings, words
        self.names = TradeNames(analysis, words)
        self.cards = CardWriter(self.names, drawings)
        self.paper = PAPERS[self.project.report.sheet]
        self.width, self.height = self.paper.field_size
        self.fails = not analysis.ok

    def say(self, key: str, **values: Any) -> str:
        return self.words(f"plot.{key}", **values)

    def ratio(self, scale: float) -> str:
        return self.say("ratio", ratio=scale * 1e3)

    def within_limit(self, groups: Iterable[list[Panel]]) -> list[list[Panel]]:
        """The first of these that the sheets of one subject can hold. The rest are never drawn."""
        kept, room = list[list[Panel]](), MOST_SHEETS * _PACKING * self.width * self.height
        for group in groups:
            room -= sum(panel.drawing.width * panel.drawing.height for panel in group)
            if kept and room < 0:
                break
            kept.append(group)
        return kept
