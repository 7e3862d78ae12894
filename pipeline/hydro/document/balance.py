"""The water balance by sector, in tables that a reviewer can add up."""

from typing import Any

from hydro.design.demand.balance import SectorBalance
from hydro.document.blocks import ADDED, Block
from hydro.document.composer import Composer, Strong
from hydro.model.language import Word
from hydro.supply.draws import Draw


def _name(page: Composer, row: SectorBalance) -> str:
    return page.words.names([store.id for store in row.sector.tanks or [row.sector.store]])


def _draw_cells(draw: Draw) -> tuple[float | None, ...]:
    kinds = (draw.by_people, draw.by_uses or None, draw.own or None)
    return draw.people, *kinds, draw.mean, draw.peak_day, draw.peak_hour


def _draws(page: Composer, balance: list[SectorBalance]) -> Block | None:
    column = page.column
    rows: list[Any] = [(_name(page, row), *_draw_cells(row.sector.draw)) for row in balance]
    total = sum((row.sector.draw for row in balance), Draw())
    if len(rows) > 1:
        rows.append(Strong((Word("columns.total"), *_draw_cells(total))))
    flows = ("by-people", "by-uses", "own-demands", "mean-day", "peak-day", "peak-hour")
    columns = [column.text("sector"), column.number("population", ",.1f")]
    columns += [column.from_si(key, ".3f", "L/s") for key in flows]
    return page.table("sector-draws", "", columns, rows, page.say("sector-draws-note") if total.own else "")


def _supplies(page: Composer, balance: list[SectorBalance]) -> Block | None:
    column = page.column
    rows: list[Any] = []
    for row in balance:
        sector = row.sector
        if not (sector.feeds or sector.tanks):
            continue
        links = page.words.names(page.shown(page.project.own_ids(feed.link.id for feed in sector.feeds)))
        status = page.status(sector.name, "supply") if row.supply is not None else Word("checks.status-not-checked")
        daily = sector.draw.peak_day, sector.passes_on or None
        rows.append(
            (_name(page, row), *daily, 24 * sector.share_of_day, sector.supply_needed, row.supply, links, status)
        )
    columns = [
        column.text("sector"),
        column.from_si("peak-day", ".3f", "L/s"),
        column.from_si("passed-on", ".3f", "L/s"),
        column.number("supply-hours", "g", "h"),
        column.from_si("supply-needed", ".3f", "L/s"),
        column.from_si("enters", ".3f", "L/s"),
        column.text("enters-by"),
        column.text("remark"),
    ]
    return page.table("sector-supplies", "", columns, rows, page.say("sector-supplies-note"))


def _volumes(page: Composer) -> Block | None:
    column = page.column
    rows: list[Any] = []
    for one in page.analysis.storage.sectors if page.analysis.storage else ():
        needed = one.needed
        name = page.words.names([tank.id for tank in one.tanks])
        if one.is_part:
            name = page.say("only-served-by", name=name)
        parts = [part or None for part in (needed.regulation, needed.reserve, needed.fire, needed.gathered)]
        coefficient = needed.coefficient if needed.regulation else None
        status = page.status(one.tanks[0].id, "storage")
        if status.key.endswith("fail") and one.held >= needed.total and not needed.fire:
            status = page.passes(True)  # it is another row of this tank that fails
        rows.append((name, coefficient, *parts, needed.total, one.held, status))
    volumes = ("regulation", "reserve", "fire-reserve", "gathered", "volume-needed", "volume-held")
    columns = [column.text("sector"), column.number("regulation-coefficient", ".3f", "m³/(L/s)")]
    columns += [column.number(key, ",.2f", "m³") for key in volumes]
    return page.table("sector-volumes", "", [*columns, column.text("remark")], rows, page.say("sector-volumes-note"))


def balance_section(page: Composer) -> Block | None:
    balance = page.analysis.balance
    if not balance:
        return None
    blocks = [page.text("balance-text"), _draws(page, balance), _supplies(page, balance), _volumes(page)]
    sump = next((row for row in balance if row.needed and row.needed.gathered), None)
    if sump and sump.needed:
        blocks += [page.lead("sump-text", name=_name(page, sump)), page.worked(sump.needed.working, "")]
    return page.section("sector-balance", *blocks, name=ADDED)
