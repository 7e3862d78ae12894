"""Population, design flows, their allocation, storage, the water balance and chlorine."""

import math
from typing import Any

from hydro.design.demand.census import DemandStudy
from hydro.design.demand.storage import StorageStudy
from hydro.document.balance import balance_section
from hydro.document.blocks import ADDED, Block, Section
from hydro.document.composer import Composer, Strong, present
from hydro.drawing.charts import mass_chart, population_chart
from hydro.model.language import Word
from hydro.model.operation import clock
from hydro.model.settings import Census
from hydro.model.units import DAY, HOUR
from hydro.supply.draws import whole_draw


def _population(page: Composer, census: Census, study: DemandStudy) -> Block | None:
    houses = None
    if census.occupants:
        count = math.fsum(node.houses for node in page.project.nodes.values())
        figures = {"houses": count, "occupants": float(census.occupants), "people": count * census.occupants}
        houses = page.text("population-of-houses", ADDED, **figures)
    if not study.projections:
        return page.section("population", houses) if houses else None
    column, rows, workings = page.column, list[Any](), list[Block]()
    for method, working in study.projections.items():
        name = page.words(f"terms.{method}")
        rate = working["r"] if working and "r" in working.terms else None
        found = (rate, working["P"] if working else None)
        rows.append(Strong((name, *found, Word("terms.adopted"))) if method == census.method else (name, *found, ""))
        if working:
            blocks = present(
                page.lead("by-method", "method", name=name),
                page.worked(working, with_symbols=not workings or rate is None),
            )
            workings.append(Section("", blocks, name="projections[]"))
    is_held = any(finding.code == "population-held" for finding in study.findings)
    people = column.number("population", ",.0f")
    columns = [column.text("method"), column.from_si("rate", ".3f", "%"), people, column.text("remark")]
    return page.section(
        "population",
        houses,
        page.text("population-text"),
        page.table("census", "census", [column.number("year", "d"), people], sorted(census.census.items())),
        *workings,
        page.table("projections", "methods", columns, rows, year=census.design_year),
        page.text("population-held", ADDED, people=study.population) if is_held else None,
        page.figure("population", "chart", population_chart(census.census, study, page.words)),
    )


def _uses(page: Composer, census: Census, study: DemandStudy) -> Block | None:
    column = page.column
    rows: list[Any] = []
    for name, use in census.uses.items():
        peak_hour = use.flow / (1 - census.losses) * study.peak_hour / study.mean
        rows.append((name, use.node, use.number, use.allowance * DAY * 1e3, use.flow * DAY * 1e3, peak_hour))
    if len(rows) > 1:
        totals = (math.fsum(row[index] for row in rows) for index in (4, 5))
        rows.append(Strong((Word("columns.total"), "", None, None, *totals)))
    columns = [column.text("use"), column.text("node"), column.number("units", "g")]
    columns += [column.number("allowance", "g", "L/d"), column.number("consumption", ",.0f", "L/d")]
    return page.table("uses", ADDED, [*columns, column.from_si("peak-hour", ".3f", "L/s")], rows)


def _allocation(page: Composer, census: Census, study: DemandStudy) -> Block:
    if study.allocation is None:
        return page.section("allocation", page.text("allocation-line", ADDED, names=list(study.shares)))
    column = page.column
    weight = column.number(f"weight-{census.allocation}", ",.1f", study.allocation.terms["W"].unit)
    rows: list[Any] = [(name, share.weight, share.flow) for name, share in study.shares.items()]
    total = math.fsum(share.flow for share in study.shares.values())
    rows.append(Strong((Word("columns.total"), study.allocation["W"], total)))
    return page.section(
        "allocation",
        page.text("allocation-mains", ADDED, names=study.mains) if study.mains else None,
        page.lead(f"allocation-{census.allocation}", "allocation_text", node=next(iter(study.shares))),
        page.worked(study.allocation, "allocation"),
        page.table("shares", "shares", [column.text("node"), weight, column.from_si("demand", ".3f", "L/s")], rows),
    )


def _capacity(page: Composer, study: StorageStudy) -> Block | None:
    """Hold the volume against the tank that serves everyone. Several sectors are judged in the balance."""
    if len(study.sectors) > 1:
        return page.text("storage-by-sector", "capacity")
    for one in study.sectors:
        names = page.words.names([tank.id for tank in one.tanks])
        volumes = {"capacity": one.held, "needed": one.needed.total}
        verdict = page.status(one.tanks[0].id, "storage")
        return page.text("tank-capacity", "capacity", name=names, verdict=verdict, **volumes)
    return None


def _storage(page: Composer) -> Block | None:
    study, settings, column = page.analysis.storage, page.project.storage, page.column
    if study is None or settings is None:
        return None
    spells = [page.say("spell", start=clock(round(start)), end=clock(round(end))) for start, end in settings.pumping]
    rows = [
        (f"{clock(round(r.start * HOUR))}–{clock(round(r.end * HOUR))}", r.supply, r.demand, r.difference, r.running)
        for r in study.intervals
    ]
    shares = [column.number(key, ".1f", "%") for key in ("supply", "hourly-demand", "difference", "running")]
    own = whole_draw(page.project).own
    return page.section(
        "storage",
        page.text("storage-text", "text", spells=spells, source=page.sources.of(study.law, "storage.hourly_law")),
        page.table("mass-curve", "curve", [column.text("hour"), *shares], rows),
        page.figure("mass-curve", "chart", mass_chart(study, page.words)),
        page.text("storage-own-demands", ADDED, flow=own * 1e3) if own else None,
        page.worked(study.whole.working),
        page.text("tank-built", ADDED, volume=float(study.built)) if study.built else None,
        _capacity(page, study),
        name="storage",
    )


def _disinfection(page: Composer) -> Block | None:
    working = page.analysis.disinfection
    if working is None:
        return None
    return page.section("disinfection", page.lead("disinfection-text"), page.worked(working, ""), name=ADDED)


def write(page: Composer) -> list[Block]:
    study, census = page.analysis.demand, page.project.demand
    if study is None or census is None:
        return present(_disinfection(page))
    return present(
        _population(page, census, study),
        page.section("design-flows", _uses(page, census, study), page.worked(study.flows, "flows")),
        _allocation(page, census, study),
        _storage(page),
        balance_section(page),
        _disinfection(page),
    )
