"""Blocks as the templates take them: text and plain tuples, so that a project's own template reaches nothing else."""

import base64
from collections.abc import Sequence
from itertools import count
from typing import Any, NamedTuple

from markupsafe import Markup

from hydro.document import blocks
from hydro.document.columns import Column
from hydro.document.formulas import formula_latex, step_parts, step_text, unit_text
from hydro.drawing.charts import Chart
from hydro.drawing.shapes import Drawing
from hydro.drawing.svg import to_svg
from hydro.model.language import Words
from hydro.model.settings import Image
from hydro.physics.working import Step
from hydro.writers.direct.formulas import formula_picture
from hydro.writers.direct.pictures import Pictures, drawing_picture
from hydro.writers.html.card_text import card_text
from hydro.writers.html.formulas import typeset
from hydro.writers.html.long_tables import annex_table, chapter_table

_ONE_LINE = 540  # px


class Part(NamedTuple):
    kind: str  # which `blocks.html` shows by a macro
    value: Any


class TablePart(NamedTuple):
    caption: str
    columns: list[Column]
    rows: list[tuple[bool, list[str]]]  # whether it is strong, and its cells
    note: str
    headings: frozenset[int]  # the rows that name those below them
    compact: bool


class FigurePart(NamedTuple):
    caption: str
    source: str


class Equation(NamedTuple):
    lines: list[str]
    unit: str
    text: str


class Worked(NamedTuple):
    equations: list[Equation]
    symbols: list[blocks.Symbol]


class CardPart(NamedTuple):
    title: str
    sketch: str
    width: float
    pieces: str
    arms: str
    lists: str = ""  # the address of a picture of those two


def image_source(picture: blocks.Picture) -> str:
    if isinstance(picture, Image):
        data, media_type = picture
    else:
        data, media_type = picture.file() if isinstance(picture, Chart) else to_svg(picture).encode(), "image/svg+xml"
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _span(span: blocks.Span) -> Markup:
    text = Markup("<br>").join(span.text.split("\n"))
    if span.italic:
        text = Markup("<i>{}</i>").format(text)
    return Markup("<b>{}</b>").format(text) if span.bold else text


def _text(paragraph: blocks.Paragraph) -> str:
    return paragraph.text if isinstance(paragraph.text, str) else Markup().join(map(_span, paragraph.text))


def table_part(table: blocks.Table) -> TablePart:
    rows = [(row.style != "plain", list(row.cells)) for row in table.rows]
    headings = frozenset(index for index, row in enumerate(table.rows) if row.style == "heading")
    return TablePart(table.caption, list(table.columns), rows, table.note, headings, table.compact)


class Parts:
    """Each block is made into its part once, however many ways the templates are given it."""

    def __init__(self, words: Words, pictures: Pictures | None, paper: str, built_in: bool) -> None:
        """`pictures` collects what is drawn straight into a PDF. `built_in` says that no template is the project's."""
        self.words, self._pictures, self._built_in = words, pictures, built_in
        self._paper = paper
        self._made: dict[int, Part] = {}
        self._section_numbers = count(1)

    def content(self, content: Sequence[blocks.Block]) -> list[Part]:
        return list(map(self.of, content))

    def of(self, block: blocks.Block) -> Part:
        if id(block) not in self._made:
            self._made[id(block)] = self._make(block)
        return self._made[id(block)]

    def _source(self, picture: blocks.Picture) -> str:
        if self._pictures is not None and isinstance(picture, Drawing) and (drawn := drawing_picture(picture)):
            return self._pictures.add(drawn)
        return image_source(picture)

    def _formula(self, latex: str) -> str:
        formula = typeset(latex)
        if self._pictures is not None and (drawn := formula_picture(formula)):
            return self._pictures.add(drawn)
        return image_source(Image(formula.svg().encode(), "image/svg+xml"))

    def _table(self, table: blocks.Table) -> Part:
        if self._pictures is not None and self._built_in:  # a project's templates and styles must reach the cells
            if table.compact:
                drawn = annex_table(table, self._pictures)
            else:
                drawn = chapter_table(table, self._pictures, self._paper)
            if drawn:
                return Part("long-table", drawn)
        return Part("table", table_part(table))

    def _card(self, card: blocks.Card, across: int) -> CardPart:
        part = CardPart(card.title, self._source(card.sketch), card.width, "\n".join(card.pieces), "\n".join(card.arms))
        if self._pictures is not None and self._built_in and (lists := card_text(card, across, self._paper)):
            return part._replace(lists=self._pictures.add(lists))
        return part

    def _cards(self, block: blocks.Cards) -> list[list[CardPart]]:
        cards = [self._card(card, block.across) for card in block.cards]
        return [cards[start : start + block.across] for start in range(0, len(cards), block.across)]

    def _equation(self, step: Step) -> Equation:
        symbol, formula, numbers, result = step_parts(step, self.words, latex=True)
        unit = unit_text(step.result.unit, self.words)
        ending = f"{numbers} = {result}"
        if unit:
            ending += rf"\;\text{{{unit.replace('%', '％')}}}"
        lines = [f"{symbol} = {formula} = {ending}"]
        if typeset(lines[0]).getsize()[0] > _ONE_LINE:
            lines = [f"{symbol} = {side}" for side in (formula, ending)]
        return Equation(list(map(self._formula, lines)), unit, " ".join(step_text(step, self.words).split()))

    def _listing(self, listing: blocks.Listing) -> Part:
        lines = [item[0] for item in listing.items if len(item) == 1 and isinstance(item[0], blocks.Paragraph)]
        if listing.start is None and len(lines) == len(listing.items):
            return Part("bullets", list(map(_text, lines)))
        return Part("listing", {"start": listing.start, "entries": list(map(self.content, listing.items))})

    def _make(self, block: blocks.Block) -> Part:
        match block:
            case blocks.Paragraph():
                return Part(block.role, _text(block))
            case blocks.Listing():
                return self._listing(block)
            case blocks.Facts():
                return Part("facts", list(block.rows))
            case blocks.Table():
                return self._table(block)
            case blocks.Figure(caption=""):
                return Part("picture" if isinstance(block.picture, Image) else "key", self._source(block.picture))
            case blocks.Figure():
                return Part("figure", FigurePart(block.caption, self._source(block.picture)))
            case blocks.Equations():
                return Part("working", Worked(list(map(self._equation, block.steps)), list(block.symbols)))
            case blocks.Formulas():
                formulas = (formula_latex(*formula, self.words) for formula in block.formulas)
                return Part("formulas", self._formula(r" \qquad ".join(formulas)))
            case blocks.Legend():
                return Part("legend", [(self._source(symbol), name) for symbol, name in block.entries])
            case blocks.Cards():
                return Part("cards", {"across": block.across, "rows": self._cards(block)})
            case blocks.Section():
                anchor = f"section-{next(self._section_numbers)}"
                return Part("section", {"title": block.title, "anchor": anchor, "content": self.content(block.blocks)})
        raise TypeError(f"no part for {type(block).__name__}")
