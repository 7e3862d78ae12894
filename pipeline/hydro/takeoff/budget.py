"""The catálogo de conceptos: the quantities at the user's prices. No price is ever supposed."""

from collections import defaultdict
from typing import NamedTuple

from hydro.catalog.sizes import trade_size
from hydro.model.findings import Finding, note, warning
from hydro.model.language import Word
from hydro.model.project import Project
from hydro.model.settings import Price
from hydro.takeoff.pieces import Item
from hydro.takeoff.quantities import Quantity, cents

NOT_PRICED = ("pipe-length",)  # the same pipe as the metres, counted another way


class Concept(NamedTuple):
    quantity: Quantity
    price: float | None
    amount: float | None
    listed: Price | None


class Estimate(NamedTuple):
    chapters: dict[str, list[Concept]]
    subtotals: dict[str, float]
    pipes: float | None
    subtotal: float
    tax_rate: float
    tax: float
    total: float
    unpriced: int
    complete: bool


def _matching(item: Item, prices: list[Price]) -> list[Price]:
    """A tee of 200 stands for 200 × 200, and a bolt of M20 for one of any length."""
    sizes, makes = tuple(map(trade_size, item.size)), [None, item.material, item.detail]
    if item.item == "bolt" and item.detail:
        makes.append(item.detail.partition(" × ")[0])
    return [
        price
        for price in prices
        if price.size in ((), sizes, tuple(dict.fromkeys(sizes)), item.outside)
        and price.angle in (None, item.angle)
        and price.material in makes
    ]


def _listed(item: Item, prices: list[Price]) -> Price | None:
    """The row that says most about the item."""
    return max(
        _matching(item, prices),
        key=lambda p: (
            bool(p.size) and p.size == item.outside,
            len(p.size),
            p.angle is not None,
            p.material is not None,
            p.material == item.detail,
        ),
        default=None,
    )


def _concept(project: Project, quantity: Quantity, prices: dict[str, list[Price]]) -> Concept:
    item = quantity.item
    listed = _listed(item, prices[item.item])
    if listed is None and item.item == "pipe-waste":
        listed = _listed(item, prices["pipe"])
    price = listed.price if listed else None
    if price is None and item.item in ("pipe", "pipe-waste", "column-pipe") and item.detail:
        price = next((size.cost for size in project.catalogs[item.detail].sizes if (size.nominal,) == item.size), None)
    return Concept(quantity, price, None if price is None else cents(price * quantity.quantity), listed)


def _row_name(price: Price) -> str:
    size = "×".join(f"{size:g}" for size in price.size)
    angle = f"{price.angle:g}°" if price.angle else None
    return " ".join(part for part in (price.item, size, angle, price.material) if part)


def _unused_prices(rows: tuple[Price, ...], prices: dict[str, list[Price]], items: list[Item]) -> list[Finding]:
    findings = []
    if whole_pipes := [row for row in rows if row.item in NOT_PRICED]:
        cause = Word("findings.unused-because-priced-by-the-metre")
        findings.append(warning("unused-key", whole_pipes[0].source, key="budget.prices[].price", cause=cause))
    matched = {row for item in items for row in _matching(item, prices[item.item])}
    if unmatched := [row for row in rows if row not in matched and row.item not in NOT_PRICED]:
        findings.append(note("unused-prices", unmatched[0].source, names=[_row_name(row) for row in unmatched]))
    return findings


def estimate(
    project: Project, quantities: list[Quantity], counted_whole: bool
) -> tuple[Estimate | None, list[Finding]]:
    budget = project.budget
    prices: dict[str, list[Price]] = defaultdict(list)
    for price in budget.prices if budget else ():
        prices[price.item].append(price)
    concepts = [_concept(project, quantity, prices) for quantity in quantities if quantity.item.item not in NOT_PRICED]
    unpriced = [concept for concept in concepts if concept.price is None]
    findings, rate = [], 0.0
    if budget:
        rate = budget.tax
        if unpriced:
            findings.append(warning("unpriced", project.where("budget"), count=len(unpriced)))
        findings += _unused_prices(budget.prices, prices, [concept.quantity.item for concept in concepts])
    if len(unpriced) == len(concepts):
        return None, findings
    return _added_up(concepts, rate, counted_whole), findings


def unpriced_estimate(quantities: list[Quantity], tax_rate: float) -> Estimate:
    """The catálogo with its prices blank, for the engineer to fill in."""
    return _added_up(
        [Concept(row, None, None, None) for row in quantities if row.item.item not in NOT_PRICED], tax_rate, False
    )


def concept_key(concept: Concept, chapter: int, index: int) -> str:
    if concept.listed and concept.listed.key:
        return concept.listed.key
    return f"{chapter}.{index:02d}"


def _added_up(concepts: list[Concept], rate: float, counted_whole: bool) -> Estimate:
    unpriced = sum(concept.price is None for concept in concepts)
    chapters: dict[str, list[Concept]] = defaultdict(list)
    for concept in concepts:
        chapters[concept.quantity.chapter].append(concept)
    subtotals = {name: cents(sum(concept.amount or 0.0 for concept in rows)) for name, rows in chapters.items()}
    laid = [c.amount for c in concepts if c.quantity.item.item == "pipe" and c.amount is not None]
    subtotal = cents(sum(subtotals.values()))
    tax = cents(subtotal * rate)
    pipes = cents(sum(laid)) if laid else None
    complete = counted_whole and not unpriced
    return Estimate(dict(chapters), subtotals, pipes, subtotal, rate, tax, cents(subtotal + tax), unpriced, complete)
