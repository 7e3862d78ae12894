"""What the people served are owed: pressure within its limits, and water in a fire or an outage."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hydro.design.checks.envelope import Envelope
from hydro.design.checks.limits import Limits
from hydro.design.checks.measures import (
    Gap,
    Measure,
    Spots,
    at_houses,
    at_least,
    at_most,
    at_nodes,
    at_points,
    at_served_points,
)
from hydro.design.checks.pipe_criteria import profile_pressure
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.model.findings import Element
from hydro.states.state import Kind


def min_pressure(reading: Reading) -> Iterator[Measure]:
    solution, limits, stretches = reading.solution, reading.limits, reading.places.stretches
    least = limits.node_minimum_with(solution.conditions.firm)

    def at_node(index: int) -> dict[str, Any]:
        return {"code": "negative-pressure"} if least[index] == 0 else {}

    def en_route(index: int) -> dict[str, Any]:
        link = stretches.link[index]
        has_dead_point = 1e-9 < solution.flow[link] < solution.drawn[link] - 1e-9
        return {"code": "dead-point-pressure"} if has_dead_point else {}

    yield at_least(at_nodes(reading), reading.node_pressure, least, at_node)
    if len(stretches.link):
        yield at_least(at_served_points(reading), reading.served.pressure, limits.served_minimum, en_route)
    if len(reading.places.houses.link):
        yield at_least(at_houses(reading), reading.house_pressure, limits.house_minimum)


def drawn_down(reading: Reading) -> Iterator[Measure]:
    """The least pressures again, with a tank at its least level, unless a scenario already asks for that."""
    is_binding = any(one.tanks == "low" for one in reading.project.scenarios)
    if not reading.state.has_low_tank or (is_binding and reading.state.label.kind is Kind.LEVEL):
        return
    for measure in (*min_pressure(reading), *profile_pressure(reading)):
        yield measure._replace(details=None)


def on_standby(reading: Reading) -> Iterator[Measure]:
    """The least pressures again, with a standby pump in another's place."""
    if reading.state.stands_in:
        for measure in (*min_pressure(reading), *profile_pressure(reading)):
            yield measure._replace(details=None)


def max_pressure(reading: Reading) -> Iterator[Measure]:
    limits = reading.limits
    if limits.node_maximum is not None:
        yield at_most(at_nodes(reading), reading.node_pressure, limits.node_maximum)
    if limits.point_maximum is not None:
        yield at_most(at_points(reading), reading.point_pressure, limits.point_maximum)
    if limits.criteria.max_pressure is not None and len(reading.places.houses.link):
        yield at_most(at_houses(reading), reading.house_pressure, limits.criteria.max_pressure)


def _says_so_itself(index: int) -> dict[str, Any]:
    return {"when": None}


def static(reading: Reading) -> Iterator[Measure]:
    limit = reading.limits.static_maximum
    if limit is not None:
        by_node = np.where(reading.places.in_wells, np.inf, limit)
        yield at_most(at_nodes(reading), reading.node_pressure, by_node, _says_so_itself)
        by_point = np.where(reading.places.points.is_junction, np.inf, limit)
        yield at_most(at_points(reading), reading.point_pressure, by_point, _says_so_itself)
        if len(reading.places.houses.link):
            yield at_most(at_houses(reading), reading.house_pressure, limit, _says_so_itself)


def unknown_static(places: Places, envelope: Envelope) -> Iterator[Gap]:
    if Limits(places, Kind.REST, places.project.scenarios[0]).static_maximum is not None:
        yield Gap(envelope.without_shutoff, "add-curve")


def lost_demand(reading: Reading) -> Iterator[Measure]:
    """A fire may cut nobody off. An outage may, up to `max_lost_demand`; without that it only warns."""
    state, solution, project = reading.state, reading.solution, reading.project
    lost = max(solution.unserved - state.unserved_before, 0.0)
    allowed: float | None = 0.0
    subject: Element
    if state.hydrant is not None:
        subject = project.nodes[state.hydrant]
    else:
        assert project.outages
        subject, allowed = reading.places.pipes[state.emptied[0]], project.outages.max_lost_demand
        if project.operation.pressure_driven:
            wanted = solution.conditions
            lost = float(np.maximum(wanted.demand - solution.served, 0).sum() + (wanted.drawn - solution.drawn).sum())
    measure = at_most(Spots([subject]), np.array([lost * 1e3]), (allowed or 0.0) * 1e3)
    yield measure._replace(severity="warning") if allowed is None else measure
