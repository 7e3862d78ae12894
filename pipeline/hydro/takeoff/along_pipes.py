"""The cruceros along a pipe: at its bends, its air valves and its drains."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from hydro.design.lines.stations import ground_of
from hydro.model.findings import warning
from hydro.model.geometry import point_along
from hydro.model.network import Pipe, Point, Station
from hydro.takeoff.bearings import bearing_from, slope_at_end, slope_between
from hydro.takeoff.field_figures import slack_of
from hydro.takeoff.field_layout import Leaving, lay_out_in_space
from hydro.takeoff.layout import IN_LINE, difference, lay_out, overlapping
from hydro.takeoff.register import Register, Site

_ONE_PLACE = 3.0  # m, half a length of pipe: a vertex and a station this near are one bend
Accessories = Sequence[tuple[float, str]]  # each item after its station


class _Vertex(NamedTuple):
    number: int
    point: Point
    back: float
    ahead: float
    station: float


def _vertices(register: Register, pipe: Pipe) -> Iterator[_Vertex]:
    """Those at which its route turns. The stations are spread evenly over the route."""
    route, stations = register.project.route(pipe) or [], ground_of(register.project, pipe)
    first, last = stations[0].distance, stations[-1].distance
    reached = list(accumulate(math.dist(a, b) for a, b in pairwise(route)))
    for number, point in enumerate(route[1:-1], 1):
        back, ahead = bearing_from(point, route[number - 1 : number]), bearing_from(point, route[number + 1 :])
        if back is None or ahead is None:
            continue
        if overlapping([back, ahead]):
            register.findings.append(warning("arms-overlap", pipe, pipes=[pipe.id]))
        else:
            yield _Vertex(number, point, back, ahead, first + (last - first) * reached[number - 1] / reached[-1])


def _on_plan(register: Register, pipe: Pipe, station: float) -> tuple[Point | None, float]:
    """The point of a station, and the pipe's bearing there."""
    route, stations = register.project.route(pipe), ground_of(register.project, pipe)
    if not route:
        return None, 180.0
    return point_along(route, (station - stations[0].distance) / (stations[-1].distance - stations[0].distance))


def _at_vertex(pipe: Pipe, vertex: _Vertex) -> Site:
    return Site(f"{pipe.id}@v{vertex.number}", pipe, vertex.point)


def _at_station(pipe: Pipe, station: float, point: Point | None) -> Site:
    return Site(f"{pipe.whole}@{station:g}", pipe, point, station)


def _by_the_book(register: Register, pipe: Pipe, accessories: Accessories) -> None:
    arms, links = [register.pipe_arm(pipe)] * 2, [pipe.id] * 2
    for vertex in _vertices(register, pipe):
        if abs(difference(vertex.ahead, vertex.back + 180)) > IN_LINE:
            register.add(_at_vertex(pipe, vertex), arms, links, lay_out([vertex.back, vertex.ahead], [0, 0]))
    for station, item in accessories:
        site = _at_station(pipe, station, _on_plan(register, pipe, station)[0])
        register.add(site, arms, links, lay_out(None, [0, 0]), accessories=(register.accessory(item, arms[0].size),))


def _slopes(register: Register, pipe: Pipe, distances: list[float], station: float) -> tuple[float, float]:
    """Back and ahead from a station, away from it."""
    if not pipe.profile:
        ahead = slope_at_end(register.project, pipe, pipe.start)
        return -ahead, ahead
    profile: Sequence[Station] = pipe.profile
    before = min(max(bisect_left(distances, station), 1), len(profile) - 1)
    after = min(max(bisect_right(distances, station), 1), len(profile) - 1)
    return slope_between(profile[before], profile[before - 1]), slope_between(profile[after - 1], profile[after])


def _nearest(stations: list[float], station: float) -> float | None:
    """Among rising stations, one that is near enough to be the same place."""
    index = bisect_left(stations, station)
    near = (one for one in stations[max(index - 1, 0) : index + 1] if abs(one - station) <= _ONE_PLACE)
    return min(near, key=lambda one: abs(one - station), default=None)


def _in_the_field(register: Register, pipe: Pipe, accessories: Accessories) -> None:
    arm, slack = register.pipe_arm(pipe), slack_of(register.project, pipe.material)
    distances = [station.distance for station in pipe.profile]
    items: dict[float, list[str]] = {station: [] for station in distances[1:-1]}
    for station, item in accessories:
        items.setdefault(station, []).append(item)
    stations, places = sorted(items), list[tuple[float, Site, float, float]]()
    unbent = set(stations)
    for vertex in _vertices(register, pipe):
        if (same := _nearest(stations, vertex.station)) is not None and same in unbent:
            unbent.remove(same)
            places.append((same, _at_station(pipe, same, vertex.point), vertex.back, vertex.ahead))
        else:
            places.append((vertex.station, _at_vertex(pipe, vertex), vertex.back, vertex.ahead))
    for station in unbent:
        back, ahead = _slopes(register, pipe, distances, station)
        if items[station] or abs(back + ahead) > slack:
            point, bearing = _on_plan(register, pipe, station)
            places.append((station, _at_station(pipe, station, point), bearing + 180, bearing))
    for station, site, *bearings in sorted(places, key=lambda place: place[0]):
        slopes = _slopes(register, pipe, distances, station)
        ways = zip(bearings, slopes, strict=True)
        layout = lay_out_in_space([Leaving(bearing, slope, slack, 0) for bearing, slope in ways])
        asked = () if site.station is None else items[station]
        carried = tuple(register.accessory(item, arm.size) for item in asked)
        register.add(site, [arm, arm], [pipe.id] * 2, layout, accessories=carried)


def add_along(register: Register, pipe: Pipe, accessories: Accessories) -> None:
    if register.in_the_field:
        _in_the_field(register, pipe, accessories)
    else:
        _by_the_book(register, pipe, accessories)
