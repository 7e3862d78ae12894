"""A sketch of each kind of crucero, with its pieces."""

from collections.abc import Iterator

from hydro.document.blocks import ADDED, Block, Cards, Legend
from hydro.document.cards import CardWriter
from hydro.document.composer import Composer, paragraph, present

MOST_SKETCHES = 210
_ROOMY_SKETCHES = 24
_NUMBERS_LISTED = 40


def _has_junction(page: Composer, name: str) -> bool:
    joined = (one for one in page.analysis.takeoff.cruceros.all if one.name == name)
    return any(sum(link is not None for link in one.links) > 1 for one in joined)


def _rules(page: Composer) -> Iterator[Block | None]:
    project, fittings = page.project, page.project.fittings
    if fittings.valves == "auto":
        rule = "valves-by-length" if fittings.max_isolated_length else "valves-by-rule"
        yield page.text(rule, "valves", length=fittings.max_isolated_length, count=len(page.hydraulics.valves))
    if joined := [name for name in project.reservoirs if _has_junction(page, name)]:
        yield page.text("joined-at-reservoirs", "at_reservoirs", names=joined)
    if fittings.rules == "field":
        yield page.text("field-rules", ADDED)
        if project.pumps:
            yield page.text("station-piping", ADDED)
    if any(pipe.existing for pipe in project.pipes.values()):
        yield page.text("existing-uncounted", ADDED)
    if not project.has_plan:
        yield paragraph(page.words("findings.no-elbows"), "no_plan")


def write(page: Composer) -> list[Block]:
    groups = page.analysis.takeoff.cruceros.groups
    if not groups:
        return []
    across, zoom = (1, 1.3) if len(groups) <= _ROOMY_SKETCHES else (3, 0.95)
    shown, abridged = groups, None
    if len(shown) > MOST_SKETCHES:
        shown = sorted(shown, key=lambda group: -len(group))[: MOST_SKETCHES // 5]
        abridged = page.text("sketches-abridged", "abridged", shown=len(shown), count=len(groups))
    symbols = [(symbol, page.words.name("items", item)) for item, symbol in page.drawings.symbols.items()]
    writer = CardWriter(page.names, page.drawings)
    return present(
        page.text("cruceros-text"),
        *_rules(page),
        abridged,
        Legend(symbols, name="legend"),
        Cards([writer.card(group, zoom, _NUMBERS_LISTED) for group in shown], across, name="rows"),
    )
