"""What a gravity line must do: reach its chambers, carry its design flow, and draw no more than its spring gives."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hydro.design.checks.envelope import Envelope
from hydro.design.checks.measures import SLACK, Gap, Measure, Slopes, Spots, at_least, at_most, head_slopes
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.model.arrays import Floats, Indices
from hydro.model.findings import Element
from hydro.model.network import Valve
from hydro.model.project import DESIGN
from hydro.states.state import Kind, State
from hydro.supply.orders import Orders

_TRICKLE = 1e-3  # L/s
_BRIM = 0.01  # m over a chamber's level, which rounding may leave


def _indices(reading: Reading, valves: list[Valve]) -> Indices:
    return np.array([reading.system.link_index[valve.id] for valve in valves], dtype=np.intp)


def _kinds_of_place(reading: Reading, valves: list[Valve]) -> Iterator[tuple[Indices, list[Element], Floats | None]]:
    """The valves at the project's own nodes, and then those at a station of a pipe."""
    owners = reading.project.owners
    places = {valve: reading.project.nodes[valve.start].within for valve in valves}
    along = {valve: place.station for valve, place in places.items() if place and place.station is not None}
    named = [valve for valve in valves if valve not in along]
    if named:
        yield _indices(reading, named), [owners[valve.id] for valve in named], None
    if along:
        yield _indices(reading, list(along)), [owners[valve.id] for valve in along], np.array(list(along.values()))


def residuals(reading: Reading, links: Indices) -> Floats:
    """The head that arrives over the water of a chamber or of the store behind a throttle, or over a higher outfall."""
    system, head = reading.system, reading.solution.head
    inlet, beyond = system.start[links], system.end[links]
    water = np.where(beyond < system.junctions, system.elevation[beyond], head[beyond])
    return np.asarray(head[inlet] - np.fmax(water, reading.places.outfalls[inlet]))


def _at_inlets(reading: Reading, links: Indices, elements: list[Element], stations: Floats | None) -> Spots:
    return Spots(elements, station=stations, slopes=lambda: head_slopes(reading, reading.system.start[links]))


def _binds_throttles(state: State) -> bool:
    return state.shows_supply or (state.label.kind is Kind.SCENARIO and state.scenario.tanks == "full")


def full_tank(reading: Reading) -> Iterator[Measure]:
    """The head that a throttle has left once its tank is full, unless a scenario already asks for that."""
    project = reading.project
    valves = [valve for valve in reading.places.throttles if valve.end in project.tanks]
    if not (valves and reading.state.shows_supply) or any(one.tanks == "full" for one in project.scenarios):
        return
    links = _indices(reading, valves)
    brims = np.array([project.tanks[valve.end].elevation + project.tanks[valve.end].max_level for valve in valves])
    left = reading.solution.head[reading.system.start[links]] - brims
    is_carried = reading.solution.flow[links] > [valve.setting * (1 - SLACK) for valve in valves]
    yield at_least(Spots([project.owners[valve.id] for valve in valves]), np.where(is_carried, left, np.nan), 0.0)


def inlet_pressure(reading: Reading) -> Iterator[Measure]:
    throttles = reading.places.throttles if _binds_throttles(reading.state) else []
    for valves in (reading.places.chambers, throttles):
        for links, elements, stations in _kinds_of_place(reading, valves):
            # A chamber that overflows takes all the head that its pipe does not spend, so none can be left.
            spills = [reading.places.nodes[node].overflow for node in reading.system.start[links].tolist()]
            least = np.where(spills, 0.0, reading.limits.residual)
            yield at_least(_at_inlets(reading, links, elements, stations), residuals(reading, links), least)


def chamber_outlet(reading: Reading) -> Iterator[Measure]:
    """A higher head below a chamber would pour out of it. At rest that only wastes water."""
    system, links_at = reading.system, reading.project.links_at

    def lets_back(valve: Valve) -> bool:
        leaving = (link for link in links_at[valve.end] if getattr(link, "stands_for", None) != "chamber")
        return any(link.start != valve.end or not system.one_way[system.link_index[link.id]] for link in leaving)

    for links, elements, stations in _kinds_of_place(reading, list(filter(lets_back, reading.project.chambers))):
        over = reading.solution.head[system.end[links]] - system.elevation[system.end[links]]
        measure = at_most(Spots(elements, station=stations), np.where(over > _BRIM, over, np.nan), 0.0)
        yield measure._replace(severity="warning") if reading.state.label.kind is Kind.REST else measure


def design_flow(reading: Reading) -> Iterator[Measure]:
    """A scenario may starve the line for a while, and only warns, unless it is one of full tanks."""
    valves, state, asked = reading.places.throttles, reading.state, reading.solution.conditions
    if not valves or not (state.shows_supply or state.label.kind is Kind.SCENARIO):
        return
    links, pipes = _indices(reading, valves), [reading.project.owners[valve.id] for valve in valves]
    is_shut = asked.shut[[reading.system.link_index[pipe.id] for pipe in pipes]]
    if not state.shows_supply:
        is_shut = is_shut | ~asked.forward[links] | (state.label.name == DESIGN)
    spots = Spots(pipes, slopes=lambda: Slopes(links[:, None], np.full((len(links), 1), 1e3)))
    needed = np.array([valve.setting * 1e3 for valve in valves])
    measure = at_least(spots, np.where(is_shut, np.nan, reading.solution.flow[links] * 1e3), needed)
    yield measure if _binds_throttles(state) else measure._replace(severity="warning")


def closed_lines(places: Places, envelope: Envelope) -> Iterator[Gap]:
    project = places.project.as_designed
    closed = [pipe for pipe in project.pipes.values() if pipe.status == "closed" and pipe.design_flow]
    asking = (pipe for pipe in closed if f"network.pipes.{pipe.id}.design_flow" in project.declared)
    yield Gap([pipe for pipe in asking if not Orders(project).can_open(pipe)], "open-line")


def _short(index: int) -> dict[str, Any]:
    return {"code": "yield-short"}


def source_yield(reading: Reading) -> Iterator[Measure]:
    project, system = reading.project, reading.system
    springs = [one for one in project.reservoirs.values() if one.safe_yield is not None]
    if not springs:
        return

    def slopes() -> Slopes:
        shape = len(springs), max(1, *(len(project.links_at[spring.id]) for spring in springs))
        found = Slopes(np.zeros(shape, dtype=np.intp), np.zeros(shape))
        for row, spring in enumerate(springs):
            for term, link in enumerate(project.links_at[spring.id]):
                found.columns[row, term] = system.link_index[link.id]
                found.weights[row, term] = 1e3 if link.start == spring.id else -1e3
        return found

    drawn = -reading.solution.outflow[[system.node_index[spring.id] for spring in springs]] * 1e3
    if reading.state.label.kind is Kind.LEVEL:  # a well's yield is that of its dynamic level
        heads = reading.solution.conditions.head[[system.node_index[spring.id] for spring in springs]]
        drawn[[bool(one.well) and head > one.head for one, head in zip(springs, heads.tolist(), strict=True)]] = np.nan
    yield at_most(Spots(springs, slopes=slopes), drawn, np.array([one.safe_yield for one in springs]) * 1e3, _short)


def source_filled(reading: Reading) -> Iterator[Measure]:
    """A spring cannot take water in, though a fixed head does."""
    springs = [one for one in reading.project.reservoirs.values() if one.safe_yield is not None]
    if springs:
        taken = reading.solution.outflow[[reading.system.node_index[spring.id] for spring in springs]] * 1e3
        yield at_most(Spots(springs), np.where(taken > _TRICKLE, taken, np.nan), 0.0)
