"""What a memoria shows of each event: the same with no protection, and the route of its chart."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hydro.design.hydraulics import Hydraulics
from hydro.design.transients.simulation import Simulation, Simulator, sources_of
from hydro.design.transients.summary import PipeWaves, pipe_waves
from hydro.model.arrays import Floats, Indices
from hydro.model.execution import Execution
from hydro.solver.transient.wiring import NO_PIPE, Wiring


class Route(NamedTuple):
    """Through the place of the event, along the most water."""

    pipes: list[str]
    ends: tuple[str, str]
    points: Indices  # of the grid
    chainage: Floats


class EventSheet(NamedTuple):
    simulation: Simulation
    pipes: list[PipeWaves]
    route: Route
    bare: Simulation | None  # on the same grid; None where it has no protection
    bare_pipes: list[PipeWaves]


class _Way(NamedTuple):
    flow: float  # away from its node
    far: int
    conduit: int | None  # None through a pump or a valve
    is_forward: bool


def _ways(wiring: Wiring) -> dict[int, list[_Way]]:
    joining: list[tuple[int, int, float, int | None]] = [(*link[:3], None) for link in wiring.links]
    joining += [(one.start, one.end, one.flow, n) for n, one in enumerate(wiring.conduits) if one.link != NO_PIPE]
    ways: dict[int, list[_Way]] = {}
    for start, end, flow, conduit in joining:
        ways.setdefault(start, []).append(_Way(flow, end, conduit, True))
        ways.setdefault(end, []).append(_Way(-flow, start, conduit, False))
    return ways


def _walk(wiring: Wiring, ways: dict[int, list[_Way]], node: int, sense: int, seen: set[int]) -> Iterator[_Way]:
    """Downstream, or with a `sense` of −1 upstream, as far as a store or the end of the water's way."""
    while node not in wiring.fixed:
        onward = [way for way in ways.get(node, ()) if way.far not in seen and sense * way.flow >= -1e-9]
        if not onward:
            return
        yield (way := max(onward, key=lambda way: sense * way.flow))
        seen.add(node := way.far)


def _route(hydraulics: Hydraulics, simulation: Simulation) -> Route:
    grid, wiring, places = simulation.grid, simulation.grid.wiring, hydraulics.places
    ways, source = _ways(wiring), sources_of(wiring, simulation.start)[0]
    seen = {source}
    above, below = (list(_walk(wiring, ways, source, sense, seen)) for sense in (-1, 1))
    legs = [(way.conduit, not way.is_forward) for way in above[::-1]] + [(way.conduit, way.is_forward) for way in below]
    piped = [(conduit, is_forward) for conduit, is_forward in legs if conduit is not None] or [(0, True)]
    points, chainage, pipes = [], [np.zeros(1)], []
    for conduit, is_forward in piped:
        own = np.arange(grid.first[conduit], grid.last[conduit] + 1)[:: 1 if is_forward else -1]
        points.append(own)
        chainage.append(chainage[-1][-1] + np.abs(grid.station[own] - grid.station[own[0]]))
        pipes.append(places.wholes[wiring.conduits[conduit].link].id)
    (first, starts_forward), (last, ends_forward) = piped[0], piped[-1]
    ends = (grid.start if starts_forward else grid.end)[first], (grid.end if ends_forward else grid.start)[last]
    start, end = (list(places.project.all_nodes)[wiring.origin[node]] for node in ends)
    return Route(list(dict.fromkeys(pipes)), (start, end), np.concatenate(points), np.concatenate(chainage[1:]))


def event_sheets(hydraulics: Hydraulics) -> list[EventSheet]:
    places, sheets = hydraulics.places, []
    for one in hydraulics.transients.simulations.values():
        bare = None
        if one.protection:
            simulator = Simulator(places, hydraulics.design.solution, Execution().progress)
            bare = simulator.run(one.event, one.start, {})
        bare_pipes = pipe_waves(places, bare) if bare else []
        sheets.append(EventSheet(one, pipe_waves(places, one), _route(hydraulics, one), bare, bare_pipes))
    return sheets
