"""What a solution says about itself: whether it balances, reaches everyone, and stays where its formulas hold."""

from collections.abc import Iterator

import numpy as np

from hydro.design.criteria import pressures, velocities
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, error, note, warning
from hydro.model.language import Word
from hydro.model.network import Valve
from hydro.physics.friction_factor import LAMINAR_LIMIT, TURBULENT_LIMIT
from hydro.solver.devices import DutyPump
from hydro.solver.system import OPEN, Solution, System

_MOVING = 1e-3  # m/s; a pipe at rest loses nothing by any law
_SHORTFALL = 1e-6


def imbalance(system: System, solution: Solution) -> Finding:
    links = list(system.project.links.values())
    blamed = [links[index] for index in solution.balance.blamed]
    first = blamed[0] if blamed else None
    is_regulator = isinstance(first, Valve) and first.type in ("prv", "psv", "fcv")
    advice = Word("findings.cannot-hold", {"id": first.id}) if first and is_regulator else None
    return error(
        "unbalanced", first or system.project.where("network"), links=[link.id for link in blamed], advice=advice
    )


def supply_findings(system: System, solution: Solution) -> Iterator[Finding]:
    project, wanted = system.project, solution.conditions
    nodes, links = list(project.nodes.values()), list(project.links.values())
    for index in solution.stranded:
        yield error("duty-impossible" if isinstance(system.devices[index], DutyPump) else "pump-dead-end", links[index])
    cut = np.flatnonzero(np.isnan(solution.head)).tolist()
    for index in cut:
        if wanted.demand[index]:
            yield error("cut-off", nodes[index], demand=wanted.demand[index] * 1e3)
    if idle := [nodes[index] for index in cut if not wanted.demand[index]]:
        yield warning("isolated", idle[0], nodes=[node.id for node in idle])
    for index in np.flatnonzero(wanted.drawn > solution.drawn).tolist():
        yield error("cut-off", links[index], demand=wanted.drawn[index] * 1e3)
    if project.operation.pressure_driven:
        lacking = np.where(np.isnan(solution.head), 0, wanted.demand - solution.served)
        if short := [nodes[index] for index in np.flatnonzero(lacking > _SHORTFALL).tolist()]:
            yield warning("demand-unmet", short[0], flow=float(lacking.sum()) * 1e3, nodes=[node.id for node in short])
    pressure = pressures(system, solution)
    if project.operation.emitter_backflow:
        yield from (
            warning("emitter-backflow", nodes[i]) for i in np.flatnonzero(pressure < 0).tolist() if nodes[i].emitter
        )
    if (pressure < 0).any():
        limit = system.water.suction_limit(project.info.altitude)
        suctions = {pump.start for pump in project.pumps.values()}
        if boiling := [
            i for i in np.argsort(pressure).tolist() if pressure[i] < -limit and nodes[i].id not in suctions
        ]:
            yield error("vapour-limit", nodes[boiling[0]], value=float(pressure[boiling[0]]), limit=-limit)
    for index, link in enumerate(links[system.pipes :], system.pipes):
        regulates = isinstance(link, Valve) and link.type == "fcv" and not np.isnan(wanted.setting[index])
        if regulates and solution.state[index] == OPEN and solution.flow[index] < wanted.setting[index] - _SHORTFALL:
            yield note("valve-wide-open", link, flow=solution.flow[index] * 1e3, setting=wanted.setting[index] * 1e3)


def reynolds_numbers(system: System, solution: Solution) -> Floats:
    return velocities(system, solution) * system.losses.bore / system.water.viscosity


def range_findings(system: System, solution: Solution) -> Iterator[Finding]:
    """One warning for each limit of the friction law that some pipe is beyond."""
    losses, pipes = system.losses, list(system.project.pipes.values())
    law, velocity, reynolds = losses.law, velocities(system, solution), reynolds_numbers(system, solution)
    judged = velocity > _MOVING
    if law.name == "darcy-weisbach" and law.exponent is None and system.project.headloss.friction != "rough":
        if between := np.flatnonzero((reynolds > LAMINAR_LIMIT) & (reynolds < TURBULENT_LIMIT)).tolist():
            yield note("transitional-flow", pipes[between[0]], pipes=[pipes[index].id for index in between])
        judged &= reynolds >= TURBULENT_LIMIT
    measures = {
        "diameter": losses.bore,
        "velocity": velocity,
        "reynolds": reynolds,
        "relative-roughness": losses.coefficient / 1e3 / losses.bore,
        "temperature": np.full(len(pipes), system.water.temperature),
    }
    for measure, (low, high) in law.limits.items():
        values = measures[measure]
        if outside := np.flatnonzero(judged & ((values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9)))).tolist():
            names = [pipes[index].id for index in outside]
            yield warning(
                "outside-range",
                pipes[outside[0]],
                law=Word(f"terms.{law.name}"),
                range=range_word(measure, low, high),
                pipes=names,
            )


def range_word(measure: str, low: float, high: float) -> Word:
    form = "range-from" if high == np.inf else "range-to" if low == 0 and measure != "temperature" else "range-between"
    return Word(f"terms.{form}", {"measure": Word(f"terms.measure-{measure}"), "low": float(low), "high": float(high)})
