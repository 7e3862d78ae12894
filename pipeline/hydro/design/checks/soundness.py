"""What a solution says about itself: whether it balances, reaches everyone, and stays where its formulas hold."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from hydro.design.checks.reading import Reading, velocities
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, error, note, warning
from hydro.model.language import Word
from hydro.model.network import Pump, Valve
from hydro.model.project import other_end
from hydro.physics.friction import SMALL_BORE
from hydro.physics.friction_factor import LAMINAR_LIMIT, TURBULENT_LIMIT
from hydro.solver.devices import DutyPump
from hydro.solver.system import OPEN, Solution, System
from hydro.states.state import Kind, State
from hydro.supply.zones import reachable

_BRIM = 1e-6  # m
_MOVING = 1e-3  # m/s; a pipe at rest loses nothing by any law
_SHORTFALL = 1e-6  # m³/s


def imbalance(system: System, state: State) -> Finding:
    links = list(system.project.links.values())
    blamed = [links[index] for index in state.solution.balance.blamed]
    first = blamed[0] if blamed else system.project.where("network")
    advice = None
    if isinstance(first, Valve) and first.type in ("prv", "psv", "fcv"):
        advice = Word("findings.cannot-hold", {"id": first.id})
    if state.label.kind in (Kind.LEVEL, Kind.LOW_FIRE):  # a state that we supposed, and the project did not ask for
        return warning("levels-unbalanced", first, links=[link.id for link in blamed])
    return error("unbalanced", first, links=[link.id for link in blamed], advice=advice)


def _cut_off(reading: Reading) -> Iterator[Finding]:
    solution, wanted, nodes = reading.solution, reading.solution.conditions, reading.places.nodes
    cut = np.flatnonzero(np.isnan(solution.head)).tolist()
    for index in cut:
        if wanted.demand[index]:
            yield error("cut-off", nodes[index], demand=wanted.demand[index] * 1e3)
    idle = [nodes[index] for index in cut if not wanted.demand[index] and not nodes[index].within]
    if idle and reading.state.label.kind is Kind.SCENARIO:
        yield warning("isolated", idle[0], nodes=[node.id for node in idle])
    for index in np.flatnonzero(wanted.drawn > solution.drawn).tolist():
        yield error("cut-off", reading.places.pipes[index], demand=wanted.drawn[index] * 1e3)


def _unmet_demand(reading: Reading) -> Iterator[Finding]:
    solution = reading.solution
    if reading.project.operation.pressure_driven:
        lacking = np.where(np.isnan(solution.head), 0, solution.conditions.demand - solution.served)
        if short := [reading.places.nodes[index] for index in np.flatnonzero(lacking > _SHORTFALL).tolist()]:
            yield warning("demand-unmet", short[0], flow=float(lacking.sum()) * 1e3, nodes=[node.id for node in short])


def _backflow(reading: Reading) -> Iterator[Finding]:
    if reading.project.operation.emitter_backflow:
        for index in np.flatnonzero(reading.node_pressure < 0).tolist():
            if reading.places.nodes[index].emitter:
                yield warning("emitter-backflow", reading.places.nodes[index])


def _fills_a_full_tank(reading: Reading, pump: Pump) -> bool:
    project, conditions, index = reading.project, reading.solution.conditions, reading.system.link_index

    def onward(node: str) -> Iterator[str]:
        for link in project.links_at[node] if node in project.nodes else ():
            if not (isinstance(link, Pump) or conditions.shut[index[link.id]]):
                yield other_end(link, node)

    tanks = (project.tanks[node] for node in reachable([pump.end], onward) if node in project.tanks)
    return any(conditions.head[reading.system.node_index[t.id]] >= t.elevation + t.max_level - _BRIM for t in tanks)


def _idle_pumps(reading: Reading) -> Iterator[Finding]:
    system, solution = reading.system, reading.solution
    for link, duty in enumerate(reading.duties, system.pipes):
        if link not in solution.stranded:
            if duty.running and duty.pump.curve and duty.flow < _SHORTFALL:
                yield warning("pump-at-shutoff", duty.pump)
        elif len(reading.state.emptied):
            yield note("pump-shut-in", duty.pump)
        elif isinstance(system.devices[link], DutyPump):
            if not _fills_a_full_tank(reading, duty.pump):  # where it is simply stopped
                yield error("duty-impossible", duty.pump)
        else:
            yield error("pump-dead-end", duty.pump)


def _open_valves(reading: Reading) -> Iterator[Finding]:
    solution = reading.solution
    for valve in reading.project.valves_for(None):
        link = reading.system.link_index[valve.id]
        flow, setting = solution.flow[link], solution.conditions.setting[link]
        if valve.type == "fcv" and solution.state[link] == OPEN and flow < setting - _SHORTFALL:
            yield note("valve-wide-open", valve, flow=flow * 1e3, setting=setting * 1e3)


def _empty_tanks(reading: Reading) -> Iterator[Finding]:
    heads = reading.solution.head[reading.system.first_tank :].tolist()
    for tank, head in zip(reading.project.tanks.values(), heads, strict=True):
        if head <= tank.elevation + tank.min_level < tank.head:
            yield warning("tank-empty", tank)


def reynolds_numbers(system: System, solution: Solution) -> Floats:
    """Re = V·D/ν by pipe, in SI units (UNAM §3.6)."""
    return velocities(system, solution) * system.losses.bore / system.water.viscosity


def _outside_the_law(reading: Reading) -> Iterator[Finding]:
    """One warning for each limit of the friction law that some pipe is beyond."""
    system, pipes = reading.system, reading.places.pipes
    losses, law, reynolds = system.losses, system.losses.law, reynolds_numbers(system, reading.solution)
    judged = reading.velocity > _MOVING
    if law.small:
        judged &= losses.bore > SMALL_BORE
    if law.name == "darcy-weisbach" and law.exponent is None and system.project.headloss.friction != "rough":
        if between := np.flatnonzero((reynolds > LAMINAR_LIMIT) & (reynolds < TURBULENT_LIMIT)).tolist():
            yield note("transitional-flow", pipes[between[0]], pipes=[pipes[index].id for index in between])
        judged &= reynolds >= TURBULENT_LIMIT
    measures = {
        "diameter": losses.bore,
        "velocity": reading.velocity,
        "reynolds": reynolds,
        "relative-roughness": losses.coefficient / 1e3 / losses.bore,
        "temperature": np.full(len(pipes), system.water.temperature),
    }
    for measure, (low, high) in law.limits.items():
        values = measures[measure]
        if outside := np.flatnonzero(judged & ((values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9)))).tolist():
            yield warning(
                "outside-range",
                pipes[outside[0]],
                law=Word(f"terms.{law.name}"),
                range=range_word(measure, low, high),
                pipes=[pipes[index].id for index in outside],
            )


def range_word(measure: str, low: float, high: float) -> Word:
    if high == np.inf:
        form = "range-from"
    elif low == 0 and measure != "temperature":
        form = "range-to"
    else:
        form = "range-between"
    return Word(f"terms.{form}", {"measure": Word(f"terms.measure-{measure}"), "low": float(low), "high": float(high)})


class Symptom(NamedTuple):
    """Something that is there or is not, and has no limit to be measured against."""

    find: Callable[[Reading], Iterator[Finding]]
    kinds: frozenset[Kind]


_ORDINARY = frozenset({Kind.SCENARIO, Kind.FILLING, Kind.RUNNING, Kind.STEP})
SYMPTOMS = (
    Symptom(_idle_pumps, _ORDINARY | {Kind.LEVEL, Kind.FIRE, Kind.OUTAGE}),
    Symptom(_cut_off, _ORDINARY),  # in a fire or an outage that is lost demand
    Symptom(_unmet_demand, _ORDINARY | {Kind.FIRE}),
    Symptom(_backflow, _ORDINARY | {Kind.FIRE, Kind.OUTAGE}),
    Symptom(_open_valves, _ORDINARY - {Kind.RUNNING}),
    Symptom(_empty_tanks, frozenset({Kind.STEP})),
    Symptom(_outside_the_law, frozenset({Kind.SCENARIO})),
)
