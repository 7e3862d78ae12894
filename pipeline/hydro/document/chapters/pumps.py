"""Each pump's duty, heads, motor and suction, and the surge that governs."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from hydro.document import pumping_tables
from hydro.document.blocks import ADDED, Block, Section
from hydro.document.composer import Composer, Strong, paragraph, present
from hydro.document.trade_names import place_name, state_name
from hydro.drawing.charts import pump_chart
from hydro.model.findings import Source
from hydro.model.language import Word
from hydro.model.network import Pump
from hydro.physics.working import Step
from hydro.worksheets.pump_studies import PumpStudy
from hydro.worksheets.surges import Surge

_PUMPS_WORKED = 4
_SURGES_LISTED = 20


def _twins(studies: list[PumpStudy]) -> list[list[PumpStudy]]:
    """Like pumps side by side have one working."""
    groups: dict[Pump, list[PumpStudy]] = defaultdict(list)
    for study in studies:
        groups[replace(study.duty.pump, id="", source=Source(""), vertices=(), speed=study.duty.speed)].append(study)
    return list(groups.values())


def _duties(page: Composer) -> Iterator[Block | None]:
    column, hydraulics, rows = page.column, page.hydraulics, []
    for name, duty in hydraulics.design.duties.items():
        motor = hydraulics.motors[name].hp if name in hydraulics.motors else None
        status, suction = (
            "terms.running" if duty.running else "terms.standby" if duty.pump.standby else "terms.stopped",
            (duty.npsh_available, duty.npsh_required),
        )
        rows.append((name, Word(status), duty.flow, duty.head, duty.efficiency, duty.shaft_power, motor, *suction))
    point = [column.from_si("Q", ".2f", "L/s"), column.number("H", ".2f", "m")]
    efficiency, power = column.from_si("efficiency", ".1f", "%"), column.from_si("shaft-power", ".2f", "kW")
    npsh = [column.number("npsh-available", ".2f", "m"), column.number("npsh-required", ".2f", "m")]
    columns = [column.text("pump"), column.text("status"), *point, efficiency, power]
    yield page.table("duties", "duties", [*columns, column.number("motor", "g", "HP"), *npsh], rows)
    elsewhere = [
        (
            scenario,
            name,
            duty.flow,
            duty.head,
            duty.efficiency,
            duty.shaft_power,
            duty.npsh_available,
            duty.npsh_required,
        )
        for scenario, outcome in list(hydraulics.outcomes.items())[1:]
        for name, duty in outcome.duties.items()
        if duty.running
    ]
    columns = [column.text("scenario"), column.text("pump"), *point, efficiency, power, *npsh]
    yield page.table("other-duties", "elsewhere", columns, elsewhere)


def _curve_points(page: Composer, pump: Pump, names: list[str]) -> Block | None:
    given = (pump.curve, pump.efficiency, pump.npsh_required)
    curves = [dict(curve) if isinstance(curve, tuple) else {} for curve in given]
    rows = [(flow, *(curve.get(flow) for curve in curves)) for flow in sorted(set().union(*curves))]
    column = page.column
    columns = [column.from_si("Q", ".2f", "L/s"), column.number("H", ".2f", "m")]
    columns += [column.from_si("efficiency", ".1f", "%"), column.number("npsh-required", ".2f", "m")]
    return page.table("pump-points", ADDED, columns, rows, page.say("pump-points-note"), name=names)


def _motor(page: Composer, study: PumpStudy) -> Block | None:
    motor, (low, high) = study.motor, study.usual_efficiency
    if motor is None:
        text = page.say("no-efficiency")
    elif motor.hp and motor.kw:
        sizes = {"hp": float(motor.hp), "kw": float(motor.kw)}
        powers = {"power": motor.shaft_power / 1e3, "needed": motor.needed / 1e3}
        text = page.say("motor", margin=motor.margin * 100, **powers, **sizes)
    else:
        text = page.say("motor-off-list")
    return paragraph(f"{text} {page.say('usual-efficiency', low=low * 100, high=high * 100)}", "motor")


def _npsh(page: Composer, study: PumpStudy) -> Block:
    duty = study.duty
    if duty.npsh_required is None:
        return page.text("npsh-unknown", "npsh")
    least = float(page.hydraulics.envelope.npsh.value[list(page.project.pumps).index(duty.pump.id)])
    needed = duty.npsh_required + (duty.npsh_margin or 0.0)
    verdict = page.status(duty.pump.id, "npsh")
    return page.text("npsh", "npsh", available=duty.npsh_available, needed=needed, least=least, verdict=verdict)


def _main(page: Composer, study: PumpStudy, with_symbols: bool) -> Block | None:
    column = page.column
    rows = [(main.pipe.id, main.pipe.sized.inner, main.velocity, main.unwin, main.bonnet) for main in study.mains]
    columns = [column.text("link"), column.from_si("bore-symbol", ".1f", "mm")]
    columns += [column.number(key, ".2f", "m/s") for key in ("V", "unwin", "bonnet")]
    table = page.table("mains", "mains", columns, rows, page.say("mains-note"), name=study.duty.pump.id)
    if table is None:
        return None
    return page.section("main", page.lead("economy-text"), page.worked(study.economy, "economy", with_symbols), table)


def _pump(page: Composer, twins: list[PumpStudy], with_symbols: bool) -> Block:
    study, names = twins[0], [one.duty.pump.id for one in twins]
    ends = {"source": study.source, "destination": study.destination}
    when_full = None
    if study.rise_when_full > 0.005:
        when_full = page.text("pump-when-full", "when_full", rise=study.rise_when_full)
    blocks = present(
        page.text("pump-text", "text", flow=study.duty.flow * 1e3, speed=study.duty.speed * 100, **ends),
        _curve_points(page, study.duty.pump, names),
        page.section(
            "heads", page.worked(study.heads, "heads", with_symbols), pumping_tables.head_terms(page, study), when_full
        ),
        page.section("power", page.worked(study.power, "power", with_symbols), _motor(page, study)),
        page.section("suction", page.worked(study.suction, "suction", with_symbols), _npsh(page, study)),
        _main(page, study, with_symbols),
    )
    return Section(page.say("pumps-alike" if len(twins) > 1 else "fact-pump-name", name=names), blocks, name="pumps[]")


def _how_it_stops(page: Composer, surge: Surge) -> str:
    given = page.project.surge
    if given.closing_time is None:
        text = page.say("stop-sudden")
    else:
        text = page.say("stop-slow" if "t_c" in surge.working.terms else "stop-quick", time=given.closing_time)
    return f"{text} {page.say('relief-text', share=given.relief_share * 100)}" if given.relief_share else text


def _worked_surge(page: Composer, surge: Surge, kind: str, shown: Sequence[Step] = ()) -> Iterator[Block | None]:
    """Without the steps that were `shown` with the same result."""
    text = page.say(f"{kind}-text", place=place_name(surge.pipe, surge.station), state=state_name(surge.label))
    if surge.origin is not surge.pipe:
        text += " " + page.say("surge-from", name=surge.origin.id)
    if kind == "surge":
        text = f"{_how_it_stops(page, surge)} {text}"
    statuses = page.verdict.statuses.items()
    unchecked = [name for (of, name), status in statuses if (of, status) == ("downsurge", "not-checked")]
    if kind == "downsurge" and unchecked:
        text = f"{page.say('downsurge-partial', names=unchecked)} {text}"
    yield paragraph(text, f"{kind}_text", "lead")
    if worked := page.worked(surge.working, kind, with_symbols=not shown):
        results = [step.result for step in shown]
        yield replace(worked, steps=[step for step in worked.steps if step.result not in results])


def _surge_table(page: Composer, surges: list[Surge], kind: str) -> Block | None:
    column, rows = page.column, list[Any]()
    for surge in surges[:_SURGES_LISTED]:
        terms = surge.working.terms  # a wave speed that is given has no wall or modulus
        figures = [terms[one].value if one in terms else None for one in ("D", "e", "E", "a", "V", "Delta_H", "p")]
        status, limit = page.status(surge.pipe.id, kind), surge.limit if math.isfinite(surge.limit) else None
        row = surge.pipe.id, surge.station, *figures, surge.reached, limit, status
        rows.append(row if status == page.passes(True) else Strong(row))
    columns = [column.text("link"), column.number("station", ".1f", "m"), column.from_si("bore-symbol", ".1f", "mm")]
    columns += [
        column.from_si("wall", ".2f", "mm"),
        column.number("modulus", "g", "GPa"),
        column.number("celerity", ".1f", "m/s"),
    ]
    columns += [column.number("V", ".3f", "m/s"), column.number("surge", ".2f", "m"), column.number("p", ".2f", "m")]
    columns += [
        column.number(f"{kind}-pressure", ".2f", "m"),
        column.number("limit", ".2f", "m"),
        column.text("remark"),
    ]
    note = page.say(f"{kind}-note")
    if len(surges) > _SURGES_LISTED:
        note += " " + page.say("ranked-note", shown=_SURGES_LISTED, count=len(surges))
    return page.table(kind, f"{kind}s", columns, rows, note)


def _against_class(page: Composer, surges: list[Surge]) -> Block | None:
    """As the sheets set it out, in kg/cm²."""
    rows = []
    for surge in surges[:_SURGES_LISTED]:
        pressure, rise = surge.working["p"], surge.working["Delta_H"]
        relieved = rise * surge.working["r"] or None
        heads = pressure, rise, relieved, surge.reached, surge.limit if math.isfinite(surge.limit) else None
        formula = "Michaud" if "t_c" in surge.working.terms else "Joukowsky"
        rows.append((surge.pipe.id, surge.working["T"], formula, *(head and head / 10 for head in heads)))
    keys = ("p", "surge", "relieved", "surge-pressure", "rating")
    columns = [page.column.text("link"), page.column.number("critical-time", ".2f", "s"), page.column.text("method")]
    columns += [page.column.number(key, ".2f", "kg/cm²") for key in keys]
    closing = page.project.surge.closing_time
    return page.table("surge-sheet", "", columns, rows, page.say("surge-sheet-note", time=closing) if closing else "")


def _surge(page: Composer) -> Block | None:
    rises, falls = page.by_hand.surges
    if not rises and any(event.trip for event in page.project.transients.values()):
        return None  # its own chapter has it
    if not rises:
        is_unknown = any(check.criterion == "surge" for check in page.verdict.checks)
        return page.section("surge", page.text("surge-unknown", "surge_text"), name="surge") if is_unknown else None
    blocks = [*_worked_surge(page, rises[0], "surge"), _surge_table(page, rises, "surge"), _against_class(page, rises)]
    if falls:
        blocks += [
            *_worked_surge(page, falls[0], "downsurge", rises[0].working.steps),
            _surge_table(page, falls, "downsurge"),
        ]
    return page.section("surge", *blocks, name="surge")


def write(page: Composer) -> list[Block]:
    if not page.hydraulics.design.duties:
        return []
    groups, curves = _twins(page.by_hand.pumps), page.by_hand.curves
    blocks = present(*_duties(page), *pumping_tables.other_points(page))
    blocks += present(
        *(page.figure("pump", "charts[]", pump_chart(one, page.words), pumps=one.pumps) for one in curves)
    )
    if len(groups) > _PUMPS_WORKED:
        blocks.append(page.text("pumps-abridged", "abridged", count=_PUMPS_WORKED, charts=len(curves)))
    blocks += present(pumping_tables.wells(page))
    blocks += [pumping_tables.choice(page, made) for made in page.analysis.pumping.choices]
    blocks += [_pump(page, twins, with_symbols=index == 0) for index, twins in enumerate(groups[:_PUMPS_WORKED])]
    return blocks + present(pumping_tables.economy(page), _surge(page))
