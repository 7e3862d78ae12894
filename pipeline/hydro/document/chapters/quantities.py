"""Pieces, pipe, thrust blocks, earthworks and the budget."""

from collections.abc import Iterator
from typing import Any

from hydro.catalog.bolts import bolts_by_dn
from hydro.document.blocks import ADDED, Block
from hydro.document.composer import FIGURE_SPACE, POINT_SPACE, Composer, Heading, Strong, paragraph, present
from hydro.model.language import Word
from hydro.takeoff.budget import Estimate, concept_key
from hydro.takeoff.thrust import ThrustBlock
from hydro.takeoff.trenches import VOLUMES

_NO_DECIMALS = POINT_SPACE + 2 * FIGURE_SPACE


def _quantities(page: Composer) -> Block | None:
    quantities, column, rows = page.analysis.takeoff.quantities, page.column, list[Any]()
    for chapter in dict.fromkeys(row.chapter for row in quantities):
        rows.append(Heading((Word(f"terms.chapter-{chapter}"), "", "", "")))
        for item, quantity, unit, _ in (row for row in quantities if row.chapter == chapter):
            is_count = unit == "each" and quantity.is_integer()
            amount = page.words.number(quantity, ",.0f") + _NO_DECIMALS if is_count else quantity
            rows.append((page.names.item_name(item), page.names.item_size(item), Word(f"terms.unit-{unit}"), amount))
    columns = [*(column.text(key) for key in ("concept", "diameter", "unit")), column.number("quantity", ",.2f")]
    return page.table("quantities", "quantities", columns, rows, page.say("quantities-note"))


def _has_computed_bolts(page: Composer) -> bool:
    bolts = bolts_by_dn(page.project.fittings.flanges, page.project.tables).values()
    counted = {row.item.detail for row in page.analysis.takeoff.quantities if row.item.item == "bolt"}
    return any(one.is_computed and one.name in counted for one in bolts)


def _term(block: ThrustBlock, symbol: str) -> float | None:
    return block.working[symbol] if symbol in block.working.terms else None


def _pushes(page: Composer, block: ThrustBlock) -> str:
    told = (
        page.say("push", outside=push.outside * 1e3, bearing=push.bearing, slope=push.slope) for push in block.pushes
    )
    return "; ".join(told)


def _blocks_table(page: Composer, blocks: list[ThrustBlock]) -> Block | None:
    column, rows, by_resultant = page.column, [], bool(blocks[0].pushes)
    for block in blocks:
        load: tuple[Any, ...] = (_pushes(page, block), block.working["p"])
        if not by_resultant:
            load = page.names.item(block.piece, brief=True), block.working["p"], block.working["D"], _term(block, "d")
        needs = block.working["T"], _term(block, "A_b"), _term(block, "V_g")
        rows.append((block.crucero.number, *load, *needs, block.height, block.width, block.length, block.volume))
    columns = [column.number("crucero", "d"), column.text("pushes" if by_resultant else "piece")]
    columns.append(column.number("p", ",.0f", "kgf/m²"))
    if not by_resultant:
        columns += [column.from_si("D", ".1f", "mm"), column.from_si("smaller", ".1f", "mm")]
    columns += [column.number("thrust", ",.0f", "kgf"), column.number("bearing-area", ".3f", "m²")]
    columns.append(column.number("weight-volume", ".3f", "m³"))
    columns += [column.number(side, ".2f", "m") for side in ("height", "width", "block-length")]
    return page.table("blocks", "table", [*columns, column.number("volume", ".3f", "m³")], rows)


def _blocks(page: Composer) -> Block | None:
    blocks = page.analysis.takeoff.blocks
    if not blocks:
        return None
    largest = max(blocks, key=lambda block: block.working["T"])
    lifted = max(blocks, key=lambda block: _term(block, "V_g") or 0.0)
    weight_counts = (_term(lifted, "V_g") or 0.0) > lifted.volume / 2
    is_lift_apart = weight_counts and not _term(largest, "V_g")
    return page.section(
        "blocks",
        page.text("resultant-text" if largest.pushes else "blocks-text"),
        page.text("blocks-surge", ADDED) if page.project.transients else None,
        page.text("soil-text", ADDED, bearing=largest.working["sigma"]) if "sigma" in largest.working.terms else None,
        page.lead(
            "example-block", "example", piece=page.names.item(largest.piece, True), number=largest.crucero.number
        ),
        page.worked(largest.working),
        page.lead("example-lift", ADDED, number=lifted.crucero.number) if is_lift_apart else None,
        page.worked(lifted.working, ADDED) if is_lift_apart else None,
        _blocks_table(page, blocks),
        name="blocks",
    )


def _trenches(page: Composer) -> Block | None:
    trenches, column = page.analysis.takeoff.trenches, page.column
    if not trenches:
        return None
    symbols = ("L", "D", "b", "h", *VOLUMES.values())
    rows = [(pipe.id, *(working[symbol] for symbol in symbols)) for pipe, working in trenches]
    columns = [column.text("link"), column.number("L", ".2f", "m"), column.from_si("D", ".1f", "mm")]
    columns += [column.number("width", ".2f", "m"), column.number("depth", ".3f", "m")]
    return page.section(
        "trenches",
        page.text("trenches-text"),
        page.lead("example-pipe", "example", name=trenches[0].pipe.id),
        page.worked(trenches[0].working),
        page.table("trenches", "table", [*columns, *(column.number(item, ".2f", "m³") for item in VOLUMES)], rows),
        name="trenches",
    )


def _budget_rows(page: Composer, estimate: Estimate) -> Iterator[Any]:
    for number, (chapter, concepts) in enumerate(estimate.chapters.items(), 1):
        subtotal = estimate.subtotals[chapter] if any(concept.price is not None for concept in concepts) else ""
        yield Heading((str(number), Word(f"terms.chapter-{chapter}"), "", "", "", subtotal))
        for index, concept in enumerate(concepts, 1):
            row, amount = concept.quantity, Word("sheets.no-price") if concept.amount is None else concept.amount
            key, unit = concept_key(concept, number, index), Word(f"terms.unit-{row.unit}")
            name = page.names.item(row.item)
            if concept.listed and concept.listed.description:
                name += f". {concept.listed.description}"
            yield key, name, unit, row.quantity, concept.price, amount
    yield Strong(("", Word("sheets.before-tax"), "", "", "", estimate.subtotal))
    yield "", Word("sheets.tax"), "", "", estimate.tax_rate * 100, estimate.tax
    total = Word("columns.total" if estimate.complete else "sheets.incomplete-total")
    yield Strong(("", total, "", "", "", estimate.total))


def _budget(page: Composer) -> Block | None:
    estimate, currency, column = page.analysis.takeoff.estimate, page.project.info.currency, page.column
    if estimate is None:
        return None
    columns = [column.text(key) for key in ("key", "concept", "unit")]
    columns += [column.number(key, ",.2f") for key in ("quantity", "price", "amount")]
    note = page.say("in-currency", currency=currency) if currency else ""
    return page.section("budget", page.table("budget", "budget", columns, _budget_rows(page, estimate), note))


def write(page: Composer) -> list[Block]:
    takeoff = page.analysis.takeoff
    if not takeoff.quantities:
        return []
    by_the_book = page.project.fittings.rules == "book"
    with_fittings = [pipe.id for pipe in page.project.pipes.values() if pipe.minor_losses and by_the_book]
    return present(
        None if takeoff.complete else paragraph(page.words("sheets.incomplete-quantities"), "incomplete", "failure"),
        _quantities(page),
        page.text("losses-uncounted", "uncounted", pipes=with_fittings) if with_fittings else None,
        page.text("bolts-computed", ADDED) if _has_computed_bolts(page) else None,
        _blocks(page),
        _trenches(page),
        _budget(page),
    )
