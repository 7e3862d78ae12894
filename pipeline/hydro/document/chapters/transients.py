"""Water hammer: the method, the protection, and each event's grid, extremes and charts."""

from collections.abc import Iterator
from typing import Any

from hydro.design.pumping.surge import celerity_of
from hydro.design.transients.repeats import is_repeated
from hydro.design.transients.simulation import Simulation
from hydro.design.transients.summary import PipeWaves, greatest_adjustment, pipe_waves, pressure_range, severest_runs
from hydro.document.blocks import Block, Section
from hydro.document.composer import Composer, Strong, bullets, present
from hydro.drawing.transient_charts import envelope_chart, history_chart
from hydro.model.language import Word
from hydro.model.transients import Manoeuvre, Protection
from hydro.solver.transient.wiring import LEAST_K
from hydro.worksheets.water_hammer import EventSheet

_PIPES_LISTED = 40
_REPEATS_LISTED = 12


def _assumptions(page: Composer) -> Iterator[str]:
    project, sheets = page.project, page.by_hand.events
    yield page.say("hammer-friction")
    yield page.say("hammer-boundaries")
    if project.pumps:
        yield page.say("hammer-pumps")
    if project.valves or any(sheet.simulation.start.changes.manoeuvres for sheet in sheets):
        yield page.say("hammer-valves", least=LEAST_K)
    yield page.say("hammer-cavities", limit=page.hydraulics.places.vapour_limit)
    for kind in dict.fromkeys(one.type for one in project.protection.values()):
        yield page.say(f"hammer-{kind}")


def _wave_speeds(page: Composer) -> Iterator[Block | None]:
    """One row for each kind of pipe."""
    kinds: dict[tuple[float | None, ...], list[str]] = {}
    example, column = None, page.column
    for pipe in {row.pipe.id: row.pipe for sheet in page.by_hand.events for row in sheet.pipes}.values():
        working = celerity_of(page.system, pipe)
        assert working
        figures = tuple(working[one] if one in working.terms else None for one in ("D", "e", "E", "a"))
        kinds.setdefault(figures, []).append(pipe.id)
        if example is None and working.steps:
            example = pipe, working
    if example:
        yield page.lead("example-pipe", "example", name=example[0].id)
        yield page.worked(example[1])
    rows = [(page.words.names(page.shown(names)), *figures) for figures, names in kinds.items()]
    columns = [column.text("link"), column.from_si("bore-symbol", ".1f", "mm"), column.from_si("wall", ".2f", "mm")]
    columns += [column.number("modulus", "g", "GPa"), column.number("celerity", ".1f", "m/s")]
    are_given = any(figures[1] is None for figures in kinds)
    yield page.table("wave-speeds", "wave_speeds", columns, rows, page.say("wave-speeds-note") if are_given else "")


def device_text(page: Composer, one: Protection) -> str:
    figures = {"volume": one.volume, "air": one.air_volume, "setting": one.setting, "node": one.node}
    diameter = one.diameter or 0.0
    return page.say(f"device-{one.type}", metres=diameter, millimetres=diameter * 1e3, **figures)


def _how_it_was_sized(page: Composer, one: Protection) -> str:
    if page.project.lock and one.node in page.project.lock.protection:
        return "device-locked"
    if page.hydraulics.transients.findings:
        return "device-unsafe"
    return "vessel-least" if one.type == "air-vessel" else "device-least"


def _device_details(page: Composer, one: Protection) -> Iterator[str]:
    yield device_text(page, one) + "."
    if one.type == "air-vessel":
        level = page.project.nodes[one.node].elevation if one.level is None else one.level
        yield page.say("device-air", exponent=one.exponent, level=level)
    if one.type == "surge-tank":
        bottom = page.project.nodes[one.node].elevation if one.bottom is None else one.bottom
        yield page.say("device-open" if one.top is None else "device-levels", bottom=bottom, top=one.top)
    if one.k_in or one.k_out:
        yield page.say("device-losses", inward=one.k_in, outward=one.k_out)
    if one.connection:
        yield page.say("device-connection", bore=one.connection * 1e3)
    if one.outlet_diameter:
        yield page.say("device-outlet", bore=one.outlet_diameter * 1e3)
    if one.is_auto:
        yield page.say(_how_it_was_sized(page, one))


def _manoeuvre_text(page: Composer, one: Manoeuvre) -> str:
    subject = page.say(f"moved-{one.kind}", name=one.target)
    if one.table:
        rows = "; ".join(page.say("table-row", time=time, opening=opening) for time, opening in one.table)
        text = page.say("moves-by-table", subject=subject, rows=rows)
    else:
        text = page.say(
            "opens-by-law" if one.opens else "closes-by-law", subject=subject, time=one.time, m=one.exponent
        )
    if one.start:
        text += " " + page.say("moves-from", start=one.start)
    return f"{text} {page.say('time-found')}" if one.is_auto else text


def _what_happens(page: Composer, sheet: EventSheet) -> Iterator[str]:
    one = sheet.simulation
    for name in one.event.trip:
        pump, run_down = page.project.pumps[name], one.start.changes.run_downs[page.system.link_index[name]]
        figures = {"name": name, "inertia": pump.inertia, "rpm": pump.rpm, "time": run_down}
        yield page.say("trips-slowly" if run_down else "trips-at-once", **figures)
    yield from (_manoeuvre_text(page, manoeuvre) for manoeuvre in one.event.manoeuvres)


def _extremes(page: Composer, sheet: EventSheet) -> Block | None:
    """Those nearest to their class first, where there are too many to list."""
    column, rows = page.column, list[Any]()
    bare, ratings = {row.pipe.id: row for row in sheet.bare_pipes}, page.hydraulics.places.ratings

    def rating_of(row: PipeWaves) -> float:
        return ratings.item(page.system.link_index[row.pipe.id])

    shown, note = sheet.pipes, ""
    if len(shown) > _PIPES_LISTED:
        shown = sorted(shown, key=lambda row: (rating_of(row) - row.max_pressure, -row.max_pressure))[:_PIPES_LISTED]
        note = page.say("ranked-note", shown=_PIPES_LISTED, count=len(sheet.pipes))
    for row in shown:
        other, rating = bare.get(row.pipe.id), rating_of(row)
        remark = _remark(page, sheet.simulation, row.max_pressure <= rating if rating < float("inf") else None)
        said = page.say("and-separates", remark=remark) if row.boils else remark
        unprotected = (other.max_pressure, other.min_pressure) if other else (None, None)
        cells: tuple[Any, ...] = (row.pipe.id, row.reaches, 100 * row.adjustment, *unprotected)
        cells += (row.max_pressure, row.min_pressure, rating if rating < float("inf") else None, said)
        rows.append(cells if said == page.passes(True) else Strong(cells))
    columns = [column.text("link"), column.number("grid-reaches", "d"), column.number("adjustment", ".1f", "%")]
    columns += [
        column.number(key, ".2f", "m") for key in ("bare-max", "bare-min", "greatest-pressure", "least-pressure")
    ]
    columns += [column.number("rating", ".1f", "m"), column.text("remark")]
    return page.table("hammer", "extremes", columns, rows, note, name=sheet.simulation.event.name)


def _worked(page: Composer, sheet: EventSheet) -> Block | None:
    column, protection, rows = page.column, page.hydraulics.transients.protection, []
    for node, one in sheet.simulation.protection.items():
        figures = one.min_air_volume, one.max_air_volume, one.min_level, one.max_level, one.discharged, one.max_flow
        remark = _remark(page, sheet.simulation, one.exhausted_at is None)
        rows.append((node, Word(f"items.{protection[node].type}"), *figures, remark))
    columns = [column.text("node"), column.text("protection")]
    columns += [column.number(key, ".4f", "m³") for key in ("min-air", "max-air")]
    columns += [column.number(key, ".2f", "m") for key in ("min-level", "max-level")]
    columns += [column.number("discharged", ".3f", "m³"), column.from_si("greatest-flow", ".2f", "L/s")]
    return page.table(
        "protection", "protection", [*columns, column.text("remark")], rows, name=sheet.simulation.event.name
    )


def _remark(page: Composer, one: Simulation, keeps_class: bool | None) -> Word | str:
    """None is a class that is not known."""
    if keeps_class is None or (keeps_class and not one.is_whole):
        return Word("checks.status-not-checked")
    return page.passes(keeps_class)


def _coverage(page: Composer, one: Simulation) -> Block | None:
    transients, name = page.hydraulics.transients, one.event.name
    tried, untried = len(transients.repeats_of(name)), transients.left_of(name)
    if not is_repeated(page.project, one.event):
        return page.text("repeats-none", "coverage")
    if not (tried or untried):
        return None
    return page.text("repeats-some" if untried else "repeats-all", "coverage", tried=tried, untried=untried)


def _repeats(page: Composer, name: str) -> Block | None:
    column, places, rows = page.column, page.hydraulics.places, list[Any]()
    runs = page.hydraulics.transients.repeats_of(name)
    for one in severest_runs(places, runs, _REPEATS_LISTED):
        waves, worked = pipe_waves(places, one), one.protection.values()
        is_rated = all(places.ratings[page.system.link_index[row.pipe.id]] < float("inf") for row in waves)
        holds = one.keeps_class and all(device.exhausted_at is None for device in worked)
        remark = _remark(page, one, holds if is_rated or not holds else None)
        said = page.say("and-separates", remark=remark) if one.boiling_links else remark
        air = max((device.max_air_volume for device in worked if device.max_air_volume is not None), default=None)
        cells = one.start.label.word, *pressure_range(places, one), air, said
        rows.append(cells if said == page.passes(True) else Strong(cells))
    columns = [
        column.text("repeated-from"),
        *(column.number(f"{one}-pressure", ".2f", "m") for one in ("greatest", "least")),
    ]
    columns += [column.number("max-air", ".4f", "m³"), column.text("remark")]
    notes = [page.say("repeats-listed")] if len(rows) < len(runs) else []
    return page.table("repeats", "repeats", columns, rows, *notes, name=name)


def _event(page: Composer, sheet: EventSheet) -> Block:
    one, name, words = sheet.simulation, sheet.simulation.event.name, page.words
    grid = {"duration": one.duration, "step": one.grid.step, "points": len(one.grid.head)}
    short = [row.pipe.id for row in sheet.pipes if row.is_short]
    ends = [page.labels.get(end, end) for end in sheet.route.ends]
    history = history_chart(one, sheet.bare, page.labels, words) if one.watched else None
    blocks = present(
        bullets(_what_happens(page, sheet), "moves"),
        page.text(
            "event-text",
            state=one.start.label.word,
            adjustment=100 * greatest_adjustment(sheet.pipes),
            **grid,
        ),
        page.text("short-pipes", pipes=short) if short else None,
        _extremes(page, sheet),
        _worked(page, sheet),
        _coverage(page, one),
        _repeats(page, name),
        page.figure("envelope", "envelope", envelope_chart(sheet, ends, words), name=name, pipes=sheet.route.pipes),
        page.figure("history", "history", history, name=name),
    )
    return Section(page.say("event-title", name=name), blocks, name="events[]")


def write(page: Composer) -> list[Block]:
    if not page.by_hand.events:
        return []
    devices = (" ".join(_device_details(page, one)) for one in page.hydraulics.transients.protection.values())
    protection = bullets(devices, "devices")
    return present(
        page.text("hammer-text", "text"),
        bullets(_assumptions(page), "assumptions"),
        page.section("wave-speeds", *_wave_speeds(page)),
        page.section("protection", protection) if protection else None,
        *(_event(page, sheet) for sheet in page.by_hand.events),
    )
