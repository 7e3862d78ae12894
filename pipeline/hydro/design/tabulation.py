"""A solved scenario by element, in the units of the documents: L/s, m, mm, m/s. None is a value that does not exist."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design.criteria import velocities
from hydro.design.scenarios import Outcome
from hydro.design.soundness import reynolds_numbers
from hydro.model.arrays import Floats
from hydro.solver.system import OPEN, STATE_NAMES, System

Value = float | None


class NodeRow(NamedTuple):
    head: Value
    pressure: Value
    demand: Value


class LinkRow(NamedTuple):
    flow: Value
    flow_end: Value
    velocity: Value
    headloss: Value
    reynolds: Value
    status: str


def listed(values: Floats, digits: int = 9) -> list[Value]:
    return [value if math.isfinite(value) else None for value in (np.round(values, digits) + 0.0).tolist()]


def node_rows(system: System, outcome: Outcome) -> dict[str, NodeRow]:
    solution, known = outcome.solution, 1.0 if outcome.balanced else math.nan
    columns = (solution.head, solution.head - system.elevation, solution.outflow * 1e3)
    return dict(zip(system.node_index, map(NodeRow, *(listed(column * known) for column in columns)), strict=True))


def link_rows(system: System, outcome: Outcome) -> dict[str, LinkRow]:
    solution, known, project = outcome.solution, 1.0 if outcome.balanced else math.nan, system.project
    sections = [math.nan] * len(project.pumps) + [math.pi / 4 * valve.size.inner**2 for valve in project.valves.values()]
    velocity = np.concatenate([velocities(system, solution), np.abs(solution.flow[system.pipes :]) / sections])
    reynolds = np.concatenate([reynolds_numbers(system, solution).round(), np.full(len(sections), np.nan)])
    drop = solution.head[system.start] - solution.head[system.end]
    columns = (solution.flow * 1e3, (solution.flow - solution.drawn) * 1e3, velocity, drop, reynolds)
    statuses = [STATE_NAMES[state] for state in solution.state.tolist()]
    for name in project.pumps:  # to the solver a duty is a flow held, but a pump either runs or does not
        statuses[system.link_index[name]] = STATE_NAMES[min(solution.state[system.link_index[name]], OPEN)]
    for valve in project.valves.values():
        link = system.link_index[valve.id]
        if valve.type in ("pbv", "tcv", "pcv") and solution.state[link] and not math.isnan(solution.conditions.setting[link]):
            statuses[link] = "active"
    return dict(zip(system.link_index, map(LinkRow, *(listed(column * known) for column in columns), statuses), strict=True))
