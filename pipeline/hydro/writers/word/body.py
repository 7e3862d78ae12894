"""The chapters, block by block."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise

from hydro.document import blocks
from hydro.drawing.shapes import Drawing
from hydro.model.language import Words
from hydro.writers.word.cards import cards_table, legend_table
from hydro.writers.word.contents import Contents
from hydro.writers.word.equations import EquationWriter
from hydro.writers.word.grid import TABLE_END, TABLE_START, cell, grid, row
from hydro.writers.word.markup import KEEP_WITH_NEXT, field, paragraph, run
from hydro.writers.word.numbering import Numbering, item_indent
from hydro.writers.word.paper import Paper
from hydro.writers.word.pictures import Pictures, Size
from hydro.writers.word.tables import data_tables, facts_table

_ROLES = {"body": "BodyText", "lead": "Lead", "verdict": "Verdict", "failure": "Failure"}
_EMPHASES = {(False, False): "", (True, False): "Strong", (False, True): "Emphasis", (True, True): "StrongEmphasis"}
_AROUND_A_FIGURE = 30  # mm, for its caption and a heading
_SHORT_LIST = 5  # items that stay on one page


def _spans(block: blocks.Paragraph) -> str:
    return "".join(run(span.text, _EMPHASES[span.bold, span.italic]) for span in block.spans)


def _stays_with_next(place: int, count: int) -> bool:
    """No page starts or ends with one item of a list. Places count from 1."""
    return place < count and (count <= _SHORT_LIST or place in (1, count - 1))


def _is_key(block: blocks.Block | None) -> bool:
    """One of our drawings with no caption is the key to the figure that follows it."""
    return isinstance(block, blocks.Figure) and isinstance(block.picture, Drawing) and not block.caption


class Body:
    """Numbers what it writes, and so must be given the chapters in their order."""

    def __init__(self, words: Words, paper: Paper, pictures: Pictures) -> None:
        self.contents, self.numbering = Contents(), Numbering()
        self._words, self._pictures = words, pictures
        self._room = Size(paper.text_width, paper.text_height - _AROUND_A_FIGURE)
        self._equations = EquationWriter(words, paper.text_width)
        self._captions: Counter[str] = Counter()

    def xml(self, chapters: Iterable[blocks.Chapter]) -> str:
        pieces: list[str] = []
        for chapter in chapters:
            page_break = "<w:pageBreakBefore/>" if chapter.on_new_page else ""
            pieces.append(self.contents.heading(1, chapter.title, page_break))
            pieces += self._blocks((*chapter.own_text, *chapter.blocks), level=2)
        # Word joins tables that touch, and wants a paragraph at the end.
        gap = paragraph("TableGap")
        text = "".join(pieces).replace(TABLE_END + TABLE_START, TABLE_END + gap + TABLE_START)
        return text + gap if text.endswith(TABLE_END) else text

    def _blocks(self, listed: Iterable[blocks.Block], level: int) -> Iterator[str]:
        """`level` is that of the next heading."""
        for previous, block in pairwise((None, *listed)):
            match block:
                case blocks.Section():
                    yield from self._section(block, level)
                case blocks.Paragraph():
                    yield paragraph(_ROLES[block.role], _spans(block))
                case blocks.Listing():
                    yield from self._listing(block, level, depth=0)
                case blocks.Facts():
                    yield facts_table(block.rows, self._room.width)
                case blocks.Table():
                    yield from self._table(block)
                case blocks.Figure():
                    yield self._figure(block, _is_key(previous))
                case blocks.Equations():
                    yield self._equations.steps(block.steps, block.symbols)
                case blocks.Formulas():
                    yield self._equations.formulas(block)
                case blocks.Legend():
                    yield legend_table(block, self._pictures, self._room)
                case blocks.Cards():
                    yield cards_table(block, self._pictures, self._room)
                case _:
                    raise TypeError(f"Word has no form for {type(block).__name__}")

    def _section(self, section: blocks.Section, level: int) -> Iterator[str]:
        if section.title:
            yield self.contents.heading(2, section.title) if level == 2 else paragraph("Heading3", run(section.title))
            level += 1
        yield from self._blocks(section.blocks, level)

    def _listing(self, listing: blocks.Listing, level: int, depth: int) -> Iterator[str]:
        style = "ListBullet" if listing.start is None else "ListNumber"
        marker = self.numbering.new_list(listing.start, depth)
        for place, item in enumerate(listing.items, 1):
            if item and isinstance(item[0], blocks.Paragraph):
                opening, later = _spans(item[0]), item[1:]
            else:
                opening, later = "", item
            keep = KEEP_WITH_NEXT if _stays_with_next(place, len(listing.items)) else ""
            yield paragraph(style, opening, keep + marker)
            for block in later:
                if isinstance(block, blocks.Paragraph):
                    yield paragraph("ListContinue", _spans(block), item_indent(depth))
                elif isinstance(block, blocks.Listing):
                    yield from self._listing(block, level, depth + 1)
                else:
                    yield from self._blocks([block], level)

    def _caption(self, kind: str, text: str) -> str:
        """The sequence has the label's name, so a caption that the engineer inserts joins it."""
        label = self._words(f"memoria.{kind}")
        self._captions[kind] += 1
        number = field(rf"SEQ {label} \* ARABIC", str(self._captions[kind]), "CaptionLabel")
        return run(f"{label} ", "CaptionLabel") + number + run(". ", "CaptionLabel") + run(text)

    def _table(self, table: blocks.Table) -> Iterator[str]:
        if not table.rows or not table.columns:
            name = run(f"{table.caption}. ", "Strong") if table.caption else ""
            yield paragraph("BodyText", name + run(table.note))
            return
        if table.caption:
            yield paragraph("Caption", self._caption("table", table.caption))
        yield from data_tables(table, self._room.width)
        if table.note:
            yield paragraph("Note", run(table.note))

    def _figure(self, figure: blocks.Figure, follows_key: bool) -> str:
        picture = self._pictures.run(figure.picture, figure.caption or self._words("memoria.figure"), self._room)
        if not figure.caption:
            return paragraph("Picture", picture, KEEP_WITH_NEXT if _is_key(figure) else "")
        caption = paragraph("FigureCaption", self._caption("figure", figure.caption))
        if not follows_key:
            return paragraph("Picture", picture, KEEP_WITH_NEXT) + caption
        # LibreOffice may leave the heading behind when all that stays with it is paragraphs.
        whole = cell(self._room.width, paragraph("Picture", picture) + caption)
        return grid("FigureTable", [self._room.width], [row([whole])])
