"""A sketch of each kind of crucero, with its pieces."""

from hydro.document.blocks import Block, Cards, Legend
from hydro.document.cards import CardWriter
from hydro.document.composer import Composer, present
from hydro.document.crucero_rules import crucero_rules

MOST_SKETCHES = 210
_ROOMY_SKETCHES = 24
_NUMBERS_LISTED = 40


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
        *crucero_rules(page),
        abridged,
        Legend(symbols, name="legend"),
        Cards([writer.card(group, zoom, _NUMBERS_LISTED) for group in shown], across, name="rows"),
    )
