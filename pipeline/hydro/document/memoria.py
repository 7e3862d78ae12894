"""The memoria de cálculo: its cover, and its chapters in order."""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from hydro.analysis import Analysis
from hydro.document.blocks import Block, Chapter, Cover, Document, Paragraph, Section
from hydro.document.chapters import (
    calculations,
    compliance,
    conclusions,
    cruceros,
    data,
    demand,
    diameters,
    network,
    period,
    plan,
    profiles,
    pumps,
    quantities,
    references,
    summary,
    tables,
    transients,
)
from hydro.document.composer import Composer
from hydro.document.own_text import own_blocks, own_chapters
from hydro.drawing.drawings import Drawings
from hydro.model.execution import Progress, reported, unseen
from hydro.model.language import Words
from hydro.model.version import __version__
from hydro.worksheets.by_hand import ByHand

# A chapter that returns no block is left out.
CHAPTERS: dict[str, Callable[[Composer], list[Block]]] = {
    "summary": summary.write,
    "data": data.write,
    "demand": demand.write,
    "plan": plan.write,
    "diameters": diameters.write,
    "network": network.write,
    "profiles": profiles.write,
    "pumps": pumps.write,
    "transients": transients.write,
    "period": period.write,
    "compliance": compliance.write,
    "cruceros": cruceros.write,
    "quantities": quantities.write,
    "conclusions": conclusions.write,
    "calculations": calculations.write,
    "tables": tables.write,  # after all that may send it a table
    "references": references.write,  # after all that may cite
}
COVER_FACTS = ("location", "client", "author", "license", "date", "revision")


def _cover(page: Composer) -> Cover:
    info = page.project.info
    return Cover(
        [(page.say(key), getattr(info, key) or "") for key in COVER_FACTS],
        [page.say("signature"), *filter(None, [info.author])],
        "" if page.analysis.ok else page.say("verdict-fails"),
        page.project.report.logo,
    )


def _is_headed(block: Block) -> bool:
    return isinstance(block, Section) and bool(block.title)


def _under_own_heading(page: Composer, blocks: Sequence[Block]) -> list[Block]:
    """So that the chapter's opening does not seem to belong to the engineer's last section."""
    opening = list(takewhile(lambda block: not _is_headed(block), blocks))
    return [page.section("results", *opening), *blocks[len(opening) :]] if opening else list(blocks)


def _chapter(page: Composer, name: str, blocks: list[Block]) -> Chapter:
    options = page.project.report
    own: list[Block] = [Paragraph(line) for line in options.paragraphs.get(name, "").split("\n") if line]
    if name in options.text:
        own += own_blocks(options.text[name])
    if any(map(_is_headed, own)):
        blocks = _under_own_heading(page, blocks)
    return Chapter(name, page.say(f"chapter-{name}"), blocks, own, on_new_page=name == "summary")


def _own_after(page: Composer, name: str) -> Iterator[Chapter]:
    for number, chapter in enumerate(page.project.report.chapters, 1):
        if chapter.after == name:
            yield from own_chapters(chapter, number)


def compose(
    analysis: Analysis, by_hand: ByHand, drawings: Drawings, words: Words, progress: Progress = unseen
) -> Document:
    project, page = analysis.project, Composer(analysis, by_hand, drawings, words)
    chapters = list(_own_after(page, "contents"))
    for name, write in reported("memoria", list(CHAPTERS.items()), progress):
        if blocks := write(page):
            page.written += blocks
            chapters.append(_chapter(page, name, blocks))
        chapters += _own_after(page, name)
    footer = page.say("footer", version=__version__, digest=project.digest[:12])
    info = project.info
    return Document(
        page.say("title"), info.name, info.author or "", footer, project.report.paper, _cover(page), chapters
    )
