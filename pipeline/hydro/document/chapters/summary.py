"""One page: what the works are, the verdict with all that qualifies it, and the main figures."""

import math
from collections.abc import Iterator
from typing import Any

from hydro.design.checks.verdict import title_of
from hydro.design.overview import Overview, Peak, overview_of
from hydro.design.transients.judging import label_of
from hydro.design.transients.summary import pipe_waves
from hydro.document.blocks import Block, Facts
from hydro.document.chapters.transients import device_text
from hydro.document.composer import Composer, Strong, bullets, paragraph, present
from hydro.document.remarks import Remark, remarks_of
from hydro.document.trade_names import place_name, state_name
from hydro.model.language import Word

_FEW_REMARKS = 12  # with more, each kind is told once
_SIZES_SHOWN = 14
_PUMPS_SHOWN = 3
_DECLARED_AS_WARNINGS = ("min-velocity", "min-diameter", "low-tank", "isolation", "lost-demand")
_NOT_CHECKED = ("not-checked", "ends-only")


def verdict_text(page: Composer) -> str:
    project = page.project
    if not page.analysis.ok:
        return page.say("verdict-fails")
    if not project.links:
        return page.say("verdict-calculated")
    limits = (limit for scenario in project.scenarios for limit in project.criteria.under(scenario.criteria))
    warned = [check.criterion for check in page.verdict.checks if check.status == "warn"]
    declared = [title_of(name) for name in warned if name in _DECLARED_AS_WARNINGS]
    others = [title_of(name) for name in warned if name not in _DECLARED_AS_WARNINGS]
    if all(limit is None for limit in limits):
        text = page.say("verdict-no-criteria")
        others = declared + others
    elif declared:
        text = page.say("verdict-reserved", criteria=declared)
    else:
        text = page.say("verdict-meets")
    return f"{text} {page.say('verdict-warned', criteria=others)}" if others else text


def peak_text(page: Composer, peak: Peak) -> str:
    place = place_name(peak.element, peak.station)
    return page.say("fact-pressure", value=peak.value, place=place, state=state_name(peak.label))


def simulated_text(page: Composer) -> str:
    """The greatest pressure of any event."""
    transients = page.hydraulics.transients
    peaks = [
        Peak(row.max_pressure, row.pipe, row.max_station, label_of(transients, one))
        for one in transients.every_run
        for row in pipe_waves(page.hydraulics.places, one)
    ]
    return peak_text(page, max(peaks, key=lambda peak: peak.value)) if peaks else ""


def low_tank_text(page: Composer) -> str:
    for check in page.verdict.checks:
        if check.criterion == "low-tank" and check.value is not None and check.subject and check.label:
            return peak_text(page, Peak(check.value, check.subject, check.station, check.label))
    return ""


def cost_text(page: Composer) -> str:
    cost = page.analysis.takeoff.estimate
    if cost is None:
        return ""
    parts = page.words.number(cost.total, ",.2f"), page.project.info.currency
    return " ".join(filter(None, (*parts, None if cost.complete else page.say("cost-incomplete"))))


def _works(page: Composer, overview: Overview) -> str:
    project = page.project
    if not project.links:
        return ""
    counts = {
        "well": len(project.wells),
        "reservoir": len(project.reservoirs) - len(project.wells),
        "tank": len(project.tanks),
        "pump": sum(not pump.standby for pump in project.pumps.values()),
        "standby": sum(pump.standby for pump in project.pumps.values()),
        "valve": len(project.valves_for(None)),
        "chamber": len(project.chambers),
    }
    parts = [page.say("works-pipe", length=overview.length)] if overview.length else []
    if existing := math.fsum(pipe.length for pipe in project.pipes.values() if pipe.existing):
        parts.append(page.say("works-existing", length=existing))
    parts += [page.say(f"works-{kind}{'s' if n > 1 else ''}", count=n) for kind, n in counts.items() if n]
    listed = page.say("works-and", first=", ".join(parts[:-1]), last=parts[-1]) if parts[1:] else parts[0]
    demand = page.analysis.demand
    return page.say("works-for", parts=listed, people=demand.population) if demand else page.say("works", parts=listed)


def _remarks(page: Composer) -> Block | None:
    grave = [one for one in page.analysis.findings if one.severity != "note" or one.code in _NOT_CHECKED]
    remarks = list(remarks_of(page, grave, _FEW_REMARKS))
    if len(remarks) > _FEW_REMARKS or any(left_out for _, left_out in remarks):
        remarks = list(remarks_of(page, grave, 1))

    def line(remark: Remark, left_out: int) -> str:
        text = remark.text
        if remark.code not in _NOT_CHECKED:
            text = page.say(f"remark-{remark.severity}", text=text)
        return f"{text} {page.say('more-alike', count=left_out)}" if left_out else text

    in_order = sorted(remarks, key=lambda pair: pair[0].code in _NOT_CHECKED)
    return bullets((line(*pair) for pair in in_order), "failures")


def _flows(page: Composer, overview: Overview) -> Iterator[tuple[str, str]]:
    if study := page.analysis.demand:
        yield "population", page.say("fact-population", people=study.population)
        flows = {"mean": study.mean * 1e3, "day": study.peak_day * 1e3, "hour": study.peak_hour * 1e3}
        yield "design-flows", page.say("fact-design-flows", **flows)
    if overview.supplied is not None:
        yield "flow", page.say("fact-flow", supplied=overview.supplied * 1e3, demand=overview.demand * 1e3)


def _extremes(page: Composer, overview: Overview) -> Iterator[tuple[str, str]]:
    lowest, in_design = (peak_text(page, one) if one else "" for one in (overview.lowest, overview.lowest_in_design))
    if lowest:
        yield "lowest", lowest
    if in_design not in ("", lowest):
        yield "lowest-in-design", in_design
    if low_tank := low_tank_text(page):
        yield "low-tank", low_tank
    if overview.highest:
        yield "highest", peak_text(page, overview.highest)
    for surge in page.by_hand.surges.rises[:1]:
        yield "surge", peak_text(page, Peak(surge.reached, surge.pipe, surge.station, surge.label))
    if simulated := simulated_text(page):
        yield "hammer", simulated
    for one in list(page.hydraulics.transients.protection.values())[:_PUMPS_SHOWN]:
        yield "protection", device_text(page, one)
    if overview.fastest:
        yield "fastest", page.say("fact-fastest", value=overview.fastest.value, id=overview.fastest.element.id)


def _facts(page: Composer, overview: Overview) -> Iterator[tuple[str, str]]:
    analysis, project = page.analysis, page.project.as_designed
    if project.links:
        columns = sum(pipe.well is not None for pipe in project.pipes.values())
        yield (
            "network",
            page.say("fact-network", nodes=len(project.nodes) - columns, pipes=len(project.pipes) - columns),
        )
    yield from _flows(page, overview)
    yield from _extremes(page, overview)
    if analysis.storage:
        yield "storage", page.say("fact-storage", volume=analysis.storage.whole.total)
    if analysis.disinfection:
        yield "chlorine", page.say("fact-chlorine", product=analysis.disinfection["P_d"])
    if cruceros := analysis.takeoff.cruceros.all:
        yield "cruceros", page.say("fact-cruceros", count=len(cruceros), kinds=len(analysis.takeoff.cruceros.groups))
    if cost := cost_text(page):
        yield "cost", cost
    if annual := analysis.pumping.annual:
        figures = {key: getattr(annual, key) for key in ("total", "capital", "energy")}
        yield "annual", page.say("fact-annual", **figures, currency=f" {project.info.currency or ''}".rstrip())


def _lengths(page: Composer, overview: Overview) -> Block | None:
    pipes, column = [row for row in page.analysis.takeoff.quantities if row.item.item == "pipe"], page.column
    if len(pipes) > _SIZES_SHOWN:
        return page.text("many-sizes", "many_sizes", count=len(pipes))
    rows: list[Any] = [(page.names.item_name(row.item), page.names.item_size(row.item), row.quantity) for row in pipes]
    if len(rows) > 1:
        rows.append(Strong((Word("columns.total"), "", overview.length)))
    columns = [column.text("pipe"), column.number("diameter", "s"), column.number("length", ",.2f", "m")]
    return page.table("lengths", "lengths", columns, rows)


def write(page: Composer) -> list[Block]:
    overview = overview_of(page.hydraulics)
    facts = [(page.say(f"fact-{key}-name"), text) for key, text in _facts(page, overview)]
    for name, one in list(page.hydraulics.throttles.items())[:_PUMPS_SHOWN]:
        throttled = page.say("fact-throttle", flow=one.flow * 1e3, store=one.store, residual=one.residual)
        facts.append((page.say("fact-throttle-name", name=name), throttled))
    for study in page.by_hand.pumps[:_PUMPS_SHOWN]:
        duty = page.say("fact-pump", flow=study.duty.flow * 1e3, head=study.duty.head)
        duty += f" ({study.duty.pump.model})" if study.duty.pump.model else ""
        facts.append((page.say("fact-pump-name", name=study.duty.pump.id), duty))
    return present(
        paragraph(page.project.info.description or "", "description"),
        paragraph(_works(page, overview), "works"),
        paragraph(verdict_text(page), "verdict", "verdict" if page.analysis.ok else "failure"),
        _remarks(page),
        Facts(facts, name="facts") if facts else None,
        page.text("summary-scope", "scope") if overview.lowest else None,
        _lengths(page, overview),
    )
