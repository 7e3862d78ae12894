"""The steady state from which an event starts, and what the event does to it."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.design.checks.places import Places
from hydro.design.pumping.duties import duty_of
from hydro.model.findings import InputError, error
from hydro.model.network import Pump
from hydro.model.project import DESIGN, Project
from hydro.model.transients import Event, Manoeuvre
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import CLOSED, Solution, System, compile_system
from hydro.solver.transient.outflows import Tap, tap_of
from hydro.solver.transient.wiring import Changes, resistance_of
from hydro.states.scenarios import scenario_state
from hydro.states.state import Kind, Label, State

STILL = 1e-7  # m³/s


class OpensOnEmptyError(InputError):
    """The filling of a pipe is not modelled."""


class Start(NamedTuple):
    label: Label
    solution: Solution
    changes: Changes
    taps: dict[int, Tap]
    idle: list[str]  # what the event names, and is already stopped or shut


def link_of(system: System, solution: Solution, manoeuvre: Manoeuvre) -> int | None:
    """A chamber or a throttled line has its own valve; another pipe's is on its last part. None for an outlet."""
    project, name = system.project, manoeuvre.target
    if manoeuvre.kind == "valve":
        return system.link_index[name]
    if manoeuvre.kind == "node":
        inlets = (valve for valve in project.valves_for("chamber") if valve.start == name)
        return next((system.link_index[valve.id] for valve in inlets), None)
    for valve in project.valves_for("throttle"):
        if project.owners[valve.id].id == name:
            return system.link_index[valve.id]
    parts = [
        part for part in project.parts.get(name, [project.pipes[name]]) if not (part.part and part.part.is_parallel)
    ]
    return system.link_index[parts[-1 if solution.flow[system.link_index[name]] >= 0 else 0].id]


def _run_down(system: System, solution: Solution, pump: Pump) -> float:
    """τ = I·ω²/P, in s: the time in which it would stop if its torque stayed as it is."""
    duty = duty_of(system, solution, pump)
    if not (pump.inertia and duty.running and duty.water_power):
        return 0.0
    if not (pump.rpm and duty.shaft_power):
        raise InputError(error("missing-key", pump, key="efficiency" if pump.rpm else "rpm", name=pump.id))
    return pump.inertia * (duty.speed * pump.rpm * math.pi / 30) ** 2 / duty.shaft_power


def _with_them_shut(project: Project, state: State, links: list[int], outlets: list[str]) -> Solution:
    """The same state, before anything opens."""
    nodes, names, scenario = dict(project.nodes), list(project.links), state.scenario
    for name in outlets:
        nodes[name] = replace(nodes[name], demands=(), emitter=0.0, orifice=None)
    extra = {name: flow for name, flow in scenario.extra_demand.items() if name not in outlets}
    scenario = scenario._replace(closed=(*scenario.closed, *(names[link] for link in links)), extra_demand=extra)
    solver = Solver(compile_system(replace(project, nodes=nodes)))
    if state.label.kind in (Kind.SCENARIO, Kind.FILLING):
        return scenario_state(solver, scenario).solution
    # Its levels, its hour and its pumps are in no scenario, only in what it was solved for.
    network, before = RunningNetwork(solver.system, scenario), state.solution.conditions
    network.shut, network.setting = before.shut.copy(), before.setting.copy()
    draws = np.ones(len(before.demand))
    draws[[solver.system.node_index[name] for name in outlets]] = 0.0
    firm = None if before.firm is None else before.firm * draws
    shut = before.shut | network.out_of_service
    return network.settle(solver, before._replace(demand=before.demand * draws, firm=firm, shut=shut))


def state_of(event: Event, steady: list[State]) -> State:
    """Where the design leaves a tank's inlet shut or its pumps idle, it is taken with the tanks filling."""
    state = next(state for state in steady if state.label.name == event.scenario)
    filling = next(state for state in steady if state.shows_supply)
    return filling if event.scenario == DESIGN and filling.balanced else state


def start_of(places: Places, state: State, event: Event) -> Start | None:
    """None where that state does not balance."""
    system, project = places.system, places.project
    solution, by_link, taps, idle = state.solution, dict[int, Manoeuvre](), dict[int, Tap](), list[str]()
    if not state.balanced:
        return None
    for manoeuvre in event.manoeuvres:
        if (link := link_of(system, solution, manoeuvre)) is None:
            node = system.node_index[manoeuvre.target]
            taps[node] = tap_of(system, solution, node, manoeuvre)
            is_idle = abs(solution.outflow[node]) < STILL
        else:
            by_link[link] = manoeuvre
            is_idle = not manoeuvre.opens and abs(solution.flow[link]) < STILL
        stays = {opening for _, opening in manoeuvre.table} == {0.0 if manoeuvre.opens else 1.0}
        idle += [manoeuvre.target] * int(is_idle or stays)
    opened = [link for link, manoeuvre in by_link.items() if manoeuvre.opens]
    resistances = {link: resistance_of(system, solution, link) for link in opened if link >= system.pipes}
    outlets = [tap.manoeuvre.target for tap in taps.values() if tap.manoeuvre.opens]
    if opened or outlets:
        solution = _with_them_shut(project, state, opened, outlets)
        if not solution.balance.balanced:
            return None
    for link in opened:
        if math.isnan(solution.head[system.start[link]] + solution.head[system.end[link]]):
            raise OpensOnEmptyError(error("opens-on-empty", by_link[link].source, name=by_link[link].target))
    run_downs = {system.link_index[name]: _run_down(system, solution, project.pumps[name]) for name in event.trip}
    if all(solution.state[link] == CLOSED or solution.flow[link] < STILL for link in run_downs):
        idle += event.trip
    changes = Changes(run_downs, by_link, resistances, set(state.emptied.tolist()) - {*opened})
    return Start(state.label, solution, changes, taps, idle)
