"""Criteria that belong to no one state: they read the envelope, or the project itself."""

import math
from collections.abc import Iterator

import numpy as np

from hydro.design.checks.envelope import Envelope
from hydro.design.checks.limits import Limits
from hydro.design.checks.measures import SLACK, Gap
from hydro.design.checks.places import Places
from hydro.design.checks.survey import Scope
from hydro.design.checks.verdict import Check, Verdict, gap_finding, no_verdict, single_verdict
from hydro.design.demand.storage import StorageStudy
from hydro.design.pumping.motors import Motor, choose_motor
from hydro.model.findings import Finding, error, note, warning
from hydro.model.language import Word
from hydro.model.network import Tank
from hydro.model.project import Project
from hydro.solver.tanks import usable_volume
from hydro.states.state import Kind
from hydro.supply.isolation import Valves, segments_of
from hydro.supply.sectors import supplied_sectors, working_volume


def motors_of(places: Places, envelope: Envelope) -> dict[str, Motor]:
    """Each for the greatest power that its pump draws in any state."""
    powers = zip(places.pumps, envelope.shaft_power.value.tolist(), strict=True)
    return {pump.id: choose_motor(power, places.project.tables) for pump, power in powers if power > 0}


def judge_motors(places: Places, envelope: Envelope, motors: dict[str, Motor]) -> Verdict:
    if not places.pumps:
        return no_verdict()
    usual, lacking = places.project.operation.energy.efficiency, {}
    for pump in places.pumps:
        if not (pump.efficiency or usual):
            lacking[pump] = "add-efficiency"
        elif pump.id not in motors:
            lacking[pump] = "run-pump"
        elif motors[pump.id].kw is None and motors[pump.id].hp is None:
            lacking[pump] = "add-motor"
    if lacking:
        gaps = [Gap([pump for pump in lacking if lacking[pump] == why], why) for why in dict.fromkeys(lacking.values())]
        check = Check("motor", "kW", "not-checked", subject=gaps[0].elements[0])
        return single_verdict(check, (pump.id for pump in lacking), [gap_finding(["motor"], gap) for gap in gaps])
    name = max(motors, key=lambda name: motors[name].needed / motors[name].rated)
    label = envelope.label_of(envelope.shaft_power, list(places.project.pumps).index(name))
    check = Check(
        "motor",
        "kW",
        "pass",
        motors[name].rated / 1e3,
        motors[name].needed / 1e3,
        places.project.pumps[name],
        label=label,
    )
    return single_verdict(check, (), [])


def judge_isolation(project: Project, valves: Valves) -> Verdict:
    """A main that serves no houses may be as long as it needs."""
    limit = project.fittings.max_isolated_length
    if limit is None or not project.pipes:
        return no_verdict()
    lengths = {}
    for segment in segments_of(project, valves):
        pipes = tuple(name for name in segment.pipes if not project.pipes[name].feeder)
        lengths[pipes or segment.pipes] = math.fsum(project.pipes[name].length for name in pipes)
    long = [pipes for pipes, length in lengths.items() if length > limit + SLACK]
    longest = max(lengths, key=lengths.__getitem__)
    check = Check("isolation", "m", "warn" if long else "pass", limit, lengths[longest], project.pipes[longest[0]])
    names = [name for pipes in long for name in pipes]
    found = warning("longer-than-isolation", project.pipes[longest[0]], limit=limit, value=check.value, pipes=names)
    return single_verdict(check, names, [found] if long else [])


def _held_and_needed(project: Project, study: StorageStudy) -> Iterator[tuple[Tank, float, float]]:
    """Yield each sector's first tank with the sector's volumes. A named tank must also hold the fire's by itself."""
    named = project.storage.tank if project.storage else None
    for one in study.sectors:
        yield one.tanks[0], one.held, one.needed.total
        if len(one.tanks) > 1 and named and one.needed.fire:
            yield project.tanks[named], usable_volume(project.tanks[named]), one.needed.fire


def _unjudged_storage(project: Project) -> Verdict:
    """With no `storage` no volume is asked. A tank that the usual hourly law would empty must not pass in silence."""
    small = []
    for sector in supplied_sectors(project):
        if sector.tanks and sum(map(usable_volume, sector.tanks)) < working_volume(project, sector):
            small.append(sector.tanks[0])
    if not small:
        return no_verdict()
    check = Check("storage", "m³", "not-checked", subject=small[0], sense=1)
    return single_verdict(check, (tank.id for tank in small), [gap_finding(["storage"], Gap(small, "add-storage"))])


def judge_storage(project: Project, study: StorageStudy | None) -> Verdict:
    """With no tank, the volume is only a result."""
    if study is None:
        return _unjudged_storage(project)
    if not study.sectors:
        return no_verdict()
    volumes = list(_held_and_needed(project, study))
    short = [(tank, held, needed) for tank, held, needed in volumes if held < needed - SLACK]
    findings = [error("tank-too-small", tank, capacity=held, needed=needed) for tank, held, needed in short]
    tank, held, needed = min(volumes, key=lambda row: row[1] - row[2])
    check = Check("storage", "m³", "fail" if short else "pass", needed, held, tank, sense=1)
    return single_verdict(check, (tank.id for tank, _, _ in short), findings)


def judge_volume_curves(project: Project) -> Verdict:
    """Beyond its curve a tank's volume is not known, and neither is how its level moves."""
    short = []
    for tank in project.tanks.values():
        curve = tank.volume_curve
        if curve and (curve[0][0] > tank.min_level + SLACK or curve[-1][0] < tank.max_level - SLACK):
            short.append(tank)
    if not short:
        return no_verdict()
    findings = [error("bad-curve", tank, rule=Word("findings.curve-short")) for tank in short]
    return single_verdict(Check("volume-curve", "", "fail", subject=short[0]), (t.id for t in short), findings)


def unreachable_crests(places: Places, envelope: Envelope, verdict: Verdict) -> Iterator[Finding]:
    """Stations that lack pressure even with no flow, so that no size could clear them."""
    least, points = Limits(places, Kind.SCENARIO, places.project.scenarios[0]).station_minimum, places.points
    if least is None or places.pumps:
        return
    missing, told = np.nan_to_num(least - envelope.point_static, nan=-np.inf), set()
    for point in np.argsort(-missing, kind="stable")[: int((missing > SLACK).sum())].tolist():
        pipe = places.wholes[points.link[point]]
        if pipe.id not in told and verdict.status_of("profile-pressure", pipe.id) == "fail":
            told.add(pipe.id)
            yield error(
                "crest-too-high", pipe, station=round(points.station.item(point), 1), missing=missing.item(point)
            )


def left_unrun(project: Project, scope: Scope) -> Iterator[Finding]:
    if project.operation.times.duration and not scope.runs_period(project):
        yield note("not-run", project.where("times"), what=Word("checks.the-period"))
    if (project.fire or project.outages) and not scope.sweeps:
        yield note("not-run", project.where("fire" if project.fire else "outages"), what=Word("checks.the-sweeps"))
