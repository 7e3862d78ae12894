"""A solved scenario by element, in the units of the documents: L/s, m, mm, m/s. None is a value that does not exist."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hydro.catalog.local_losses import is_short, pipe_loss
from hydro.design.checks.reading import velocities
from hydro.design.checks.soundness import reynolds_numbers
from hydro.design.outcomes import Outcome
from hydro.model.arrays import Floats
from hydro.model.network import Pipe
from hydro.solver.pipe_losses import velocity_head_factor
from hydro.solver.system import CLOSED, OPEN, STATE_NAMES, Solution, System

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


class LossRow(NamedTuple):
    """How a pipe's loss divides. The losses are signed as its flow is."""

    k: float
    virtual_length: float
    friction: float
    local: float
    factor: float  # Darcy's f that gives the same friction
    all_as_k: float  # ΣK with the fittings that count by their length too
    is_short: bool


def listed(values: Floats, digits: int = 9) -> list[Value]:
    return [value if math.isfinite(value) else None for value in (np.round(values, digits) + 0.0).tolist()]


def _if_balanced(outcome: Outcome, values: Floats) -> list[Value]:
    return listed(values) if outcome.balanced else [None] * len(values)


def node_columns(system: System, solution: Solution) -> tuple[Floats, Floats, Floats]:
    """Those of a NodeRow."""
    columns = (solution.head, solution.head - system.elevation, solution.outflow * 1e3)
    columns[1][[system.node_index[name] for name in system.project.wells]] = np.nan  # its water lies under its ground
    return columns


def node_rows(system: System, outcome: Outcome) -> dict[str, NodeRow]:
    columns = node_columns(system, outcome.solution)
    return dict(
        zip(
            system.node_index,
            map(NodeRow, *(_if_balanced(outcome, column) for column in columns), strict=True),
            strict=True,
        )
    )


def loss_rows(system: System, outcome: Outcome) -> dict[str, LossRow]:
    losses, solution, pipes = system.losses, outcome.solution, slice(system.pipes)
    flow = solution.flow[pipes]
    squared = flow * np.abs(flow)
    serving = np.flatnonzero(solution.drawn[pipes])
    last = flow[serving] - solution.drawn[serving]
    squared[serving] = (np.abs(flow[serving]) ** 3 - np.abs(last) ** 3) / (3 * solution.drawn[serving])
    carries_water = (flow != 0) | (solution.drawn[pipes] > 0)
    total = np.nan_to_num(solution.head[system.start] - solution.head[system.end])[pipes] * carries_water
    local = losses.minor * squared
    kinetic = squared / (2 * system.water.gravity * losses.area**2)
    factor = np.divide(
        (total - local) * losses.bore,
        losses.length * kinetic,
        out=np.full(len(flow), np.nan),
        where=np.abs(flow) > 1e-7,
    )
    k = losses.minor * losses.bore**4 / velocity_head_factor(system.project)
    rows, with_share = {}, 1 + system.project.headloss.local_share
    friction = (total - local) / with_share
    for pipe, bore, *values in zip(
        system.project.pipes.values(),
        *(c.tolist() for c in (losses.bore, k, losses.length / with_share, friction, total - friction, factor)),
        strict=True,
    ):
        as_k = pipe.k
        if pipe.minor_losses:
            as_k = pipe_loss(pipe, bore, "k", system.project.tables).k
        rows[pipe.id] = LossRow._make((*values, as_k, is_short(pipe.length, bore, as_k)))
    return rows


def link_columns(system: System, solution: Solution) -> tuple[tuple[Floats, ...], list[str]]:
    """Those of a LinkRow: its figures, and its status."""
    project = system.project
    sections = [math.nan] * len(project.pumps) + [
        math.pi / 4 * valve.size.inner**2 for valve in project.valves.values()
    ]
    velocity = np.concatenate([velocities(system, solution), np.abs(solution.flow[system.pipes :]) / sections])
    reynolds = np.concatenate([reynolds_numbers(system, solution).round(), np.full(len(sections), np.nan)])
    drop = solution.head[system.start] - solution.head[system.end]
    columns = (solution.flow * 1e3, (solution.flow - solution.drawn) * 1e3, velocity, drop, reynolds)
    statuses = [STATE_NAMES[state] for state in solution.state.tolist()]
    for name in project.pumps:  # to the solver a duty is a flow held, but a pump either runs or does not
        statuses[system.link_index[name]] = STATE_NAMES[min(solution.state[system.link_index[name]], OPEN)]
    for valve in project.valves.values():
        link = system.link_index[valve.id]
        only_adds_loss = valve.type in ("pbv", "tcv", "pcv")
        has_setting = not math.isnan(solution.conditions.setting[link])
        if only_adds_loss and has_setting and solution.state[link] != CLOSED:
            statuses[link] = "active"
        if valve.type in ("prv", "psv") and has_setting and math.isnan(solution.head[system.start[link]]):
            statuses[link] = "closed"  # no water reaches it
    return columns, statuses


def link_rows(system: System, outcome: Outcome) -> dict[str, LinkRow]:
    columns, statuses = link_columns(system, outcome.solution)
    return dict(
        zip(
            system.link_index,
            map(LinkRow, *(_if_balanced(outcome, column) for column in columns), statuses, strict=True),
            strict=True,
        )
    )


def own_node_rows(system: System, outcome: Outcome) -> dict[str, NodeRow]:
    """Of the nodes that the project names."""
    return {name: row for name, row in node_rows(system, outcome).items() if name not in system.project.owners}


def added(values: Iterable[Value]) -> Value:
    known = list(values)
    return None if None in known else round(math.fsum(value or 0.0 for value in known), 9) + 0.0


def _whole_row(parts: list[Pipe], rows: dict[str, LinkRow]) -> LinkRow:
    """The flow includes that of a pipe beside it. The velocity is the greatest, and the loss that of the pipe alone."""
    along = [rows[part.id] for part in parts if not (part.part and part.part.is_parallel)]
    beside = [rows[part.id].flow for part in parts[len(along) :]]
    fastest = max((rows[part.id] for part in parts), key=lambda row: row.velocity or 0.0)
    flows = added([along[0].flow, *beside]), added([along[-1].flow_end, *beside])
    return LinkRow(*flows, fastest.velocity, added(row.headloss for row in along), fastest.reynolds, along[0].status)


def own_link_rows(system: System, outcome: Outcome) -> dict[str, LinkRow]:
    """Of the links that the project names, each pipe whole."""
    project, rows = system.project, link_rows(system, outcome)
    own = {name: rows[name] for name in project.as_designed.links}
    return own | {name: _whole_row(parts, rows) for name, parts in project.parts.items()}
