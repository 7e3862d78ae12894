"""The catálogo de conceptos: the quantities at the user's prices. No price is ever supposed."""

from collections import defaultdict
from typing import NamedTuple

from hydro.catalog.sizes import trade_size
from hydro.model.findings import Finding, note, warning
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


def _listed(item: Item, prices: list[Price]) -> Price | None:
    """The row that says most about the item. A tee of 200 stands for 200 × 200."""
    sizes = tuple(map(trade_size, item.size))
    fitting = [
        price
        for price in prices
        if price.size in ((), sizes, tuple(dict.fromkeys(sizes)))
        and price.angle in (None, item.angle)
        and (price.material is None or price.material in (item.material, item.detail))
    ]
    return max(
        fitting,
        key=lambda p: (len(p.size), p.angle is not None, p.material is not None, p.material == item.detail),
        default=None,
    )


def _concept(project: Project, quantity: Quantity, prices: dict[str, list[Price]]) -> Concept:
    item = quantity.item
    is_pipe = item.item in ("pipe", "pipe-waste")
    listed = _listed(item, prices["pipe" if is_pipe else item.item])
    price = listed.price if listed else None
    if price is None and is_pipe and item.detail:
        price = next((size.cost for size in project.catalogs[item.detail].sizes if (size.nominal,) == item.size), None)
    return Concept(quantity, price, None if price is None else cents(price * quantity.quantity), listed)


def estimate(
    project: Project, quantities: list[Quantity], counted_whole: bool
) -> tuple[Estimate | None, list[Finding]]:
    budget = project.budget
    prices: dict[str, list[Price]] = defaultdict(list)
    for price in budget.prices if budget else ():
        prices[price.item].append(price)
    concepts = [_concept(project, quantity, prices) for quantity in quantities if quantity.item.item not in NOT_PRICED]
    unpriced = [concept for concept in concepts if concept.price is None]
    findings = [warning("unpriced", project.where("budget"), count=len(unpriced))] if budget and unpriced else []
    counted = {concept.quantity.item.item for concept in concepts}
    if idle := [rows[0] for item, rows in prices.items() if rows and item not in counted]:
        findings.append(note("unused-prices", idle[0].source, names=[price.item for price in idle]))
    rate = budget.tax if budget else 0.0
    return _added_up(concepts, rate, counted_whole) if len(unpriced) < len(concepts) else None, findings


def unpriced_estimate(quantities: list[Quantity]) -> Estimate:
    """The catálogo with its prices blank, for the engineer to fill in."""
    return _added_up(
        [Concept(row, None, None, None) for row in quantities if row.item.item not in NOT_PRICED], 0.0, False
    )


def concept_key(concept: Concept, chapter: int, index: int) -> str:
    return (concept.listed and concept.listed.key) or f"{chapter}.{index:02d}"


def _added_up(concepts: list[Concept], rate: float, counted_whole: bool) -> Estimate:
    unpriced = sum(concept.price is None for concept in concepts)
    chapters: dict[str, list[Concept]] = defaultdict(list)
    for concept in concepts:
        chapters[concept.quantity.chapter].append(concept)
    subtotals = {name: cents(sum(concept.amount or 0.0 for concept in rows)) for name, rows in chapters.items()}
    laid = [c.amount for c in concepts if c.quantity.item.item == "pipe" and c.amount is not None]
    subtotal = cents(sum(subtotals.values()))
    tax, pipes = cents(subtotal * rate), cents(sum(laid)) if laid else None
    complete = counted_whole and not unpriced
    return Estimate(dict(chapters), subtotals, pipes, subtotal, rate, tax, cents(subtotal + tax), unpriced, complete)
