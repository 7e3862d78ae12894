"""Lines: pipes with profiles that follow one another, with their grade and static lines."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Literal, NamedTuple

from hydro.design.checks.places import Places
from hydro.design.lines.air_valves import Vent, node_at, spaced_air_valves
from hydro.design.lines.stations import stations_of
from hydro.design.lines.turns import Spot, Turn, spot_of, turns_at
from hydro.model.arrays import Floats
from hydro.model.network import Link, Pipe, Valve
from hydro.model.project import Project, other_end
from hydro.solver.system import Solution
from hydro.states.state import NO_LINKS

Accessory = Literal["air-valve", "drain", "priming"]
_SAME_STATION = 0.1  # m


class ProfilePoint(NamedTuple):
    pipe: str
    station: float  # in the pipe's own profile
    distance: float  # the chainage, which runs on from the first pipe's first station
    axis: float
    ground: float | None
    head: float
    pressure: float
    static_pressure: float
    spot: Spot
    accessory: Accessory | None = None

    @property
    def node(self) -> str | None:
        return self.spot if isinstance(self.spot, str) else None


class Line(NamedTuple):
    pipes: list[str]
    points: list[ProfilePoint]


class _Leg(NamedTuple):
    pipe: Pipe
    forward: bool  # whether the line takes it from its start


def _chains(project: Project) -> Iterator[list[_Leg]]:
    """A line runs on through its chambers. A pipe laid beside another shares that one's profile."""
    everything, designed = project.sizing.method == "available-head", project.as_designed.pipes

    def is_beside(link: Link) -> bool:
        return isinstance(link, Pipe) and link.part is not None and link.part.is_parallel

    shown = (pipe for pipe in project.pipes.values() if pipe.profile or everything or designed[pipe.whole].chambers)
    left = {pipe.id: pipe for pipe in shown if not is_beside(pipe)}

    def beyond(link: Link, node: str) -> Iterator[_Leg]:
        while node in project.nodes:
            others = [other for other in project.links_at[node] if other.id != link.id and not is_beside(other)]
            if len(others) != 1:
                return
            link = others[0]
            if link.id in left:
                yield _Leg(left.pop(link.id), link.start == node)
            elif not (isinstance(link, Valve) and link.stands_for == "chamber"):
                return
            node = other_end(link, node)

    while left:
        pipe = left.pop(next(iter(left)))
        after, before = list(beyond(pipe, pipe.end)), list(beyond(pipe, pipe.start))
        yield [*(_Leg(leg.pipe, not leg.forward) for leg in reversed(before)), _Leg(pipe, True), *after]


def _points(places: Places, chain: list[_Leg], heads: Floats, static: Floats) -> list[ProfilePoint]:
    points: list[ProfilePoint] = []
    for pipe, forward in chain:
        stations, indices = stations_of(places.project, pipe), places.points.of_pipe(places.system.link_index[pipe.id])
        numbers = list(range(len(stations)))
        if not forward:
            numbers.reverse()
        first, origin = stations[numbers[0]], points[-1].distance if points else stations[0].distance
        here = spot_of(pipe, numbers[0], len(stations))
        if points and (points[-1].spot, points[-1].axis) == (here, first.axis):  # the pipe before has given this point
            del numbers[0]
        for number in numbers:
            station, axis, ground = stations[number]
            head, at_rest = float(heads[indices[number]]), float(static[indices[number]])
            distance, spot = origin + abs(station - first.distance), spot_of(pipe, number, len(stations))
            points.append(ProfilePoint(pipe.id, station, distance, axis, ground, head, head - axis, at_rest, spot))
    return points


def _accessory(turn: Turn | None, pressure: float) -> Accessory | None:
    if turn == "crest":  # an air valve under vacuum would let air in and break the siphon
        return "priming" if pressure < 0 else "air-valve"
    return "drain" if turn == "hollow" else None


def vents_of(lines: list[Line]) -> set[Vent]:
    points = (point for line in lines for point in line.points if point.accessory in ("air-valve", "priming"))
    return {point.node or (point.pipe, point.station) for point in points}


def _between(before: ProfilePoint, after: ProfilePoint, share: float, station: float) -> ProfilePoint:
    def mixed(first: float, last: float) -> float:
        return first + share * (last - first)

    ground = None if before.ground is None or after.ground is None else mixed(before.ground, after.ground)
    return after._replace(
        station=station,
        distance=mixed(before.distance, after.distance),
        axis=mixed(before.axis, after.axis),
        ground=ground,
        head=mixed(before.head, after.head),
        pressure=mixed(before.pressure, after.pressure),
        static_pressure=mixed(before.static_pressure, after.static_pressure),
        spot=(after.pipe, -1),
    )


def _add_air_valve(project: Project, points: list[ProfilePoint], leg: _Leg, station: float) -> None:
    """None goes under vacuum, where it would let air in."""
    known = next(point for point in points if point.pipe == leg.pipe.id)
    distance = known.distance + (station - known.station) * (1 if leg.forward else -1)
    index = min(max(bisect_left([point.distance for point in points], distance), 1), len(points) - 1)
    before, after = points[index - 1], points[index]
    point = _between(before, after, (distance - before.distance) / (after.distance - before.distance), station)
    if point.pressure < 0:
        return
    for at in (index - 1, index):
        if abs(points[at].distance - distance) <= _SAME_STATION and points[at].accessory is None:
            points[at] = points[at]._replace(accessory="air-valve")
            return
    spot = node_at(project, leg.pipe, station) or point.spot
    points.insert(index, point._replace(pipe=leg.pipe.id, spot=spot, accessory="air-valve"))


def lines_of(places: Places, design: Solution, static: Floats) -> list[Line]:
    """`static` is the pressure of every point at rest."""
    chains = list(_chains(places.project))
    if not chains:
        return []
    heads = places.points.heads(places.system, design, NO_LINKS)
    heads[design.conditions.shut[places.points.link]] = float("nan")
    lines = [Line([leg.pipe.id for leg in chain], _points(places, chain, heads, static)) for chain in chains]
    turns = turns_at(places.project, [point.spot for line in lines for point in line.points])
    for line in lines:  # a node on several lines is marked on the first
        line.points[:] = [p._replace(accessory=_accessory(turns.pop(p.spot, None), p.pressure)) for p in line.points]
    legs = {leg.pipe.id: (line, leg) for line, chain in zip(lines, chains, strict=True) for leg in chain}
    for pipe, station in list(spaced_air_valves(places.project, vents_of(lines))):
        if pipe.id in legs:
            line, leg = legs[pipe.id]
            _add_air_valve(places.project, line.points, leg, station)
    return lines
