"""Pressure along a pipe: at the stations of its profile, and at the dead point of service en route."""

import math
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from hydro.design.criteria import SLACK
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, error
from hydro.model.network import Pipe, Station
from hydro.model.project import Project, other_end
from hydro.solver.system import CLOSED, Solution, System


class DeadPoint(NamedTuple):
    distance: float
    head: float
    pressure: float


class ProfilePoint(NamedTuple):
    pipe: str
    station: float  # in the pipe's own profile
    distance: float  # along the whole line
    axis: float
    ground: float | None
    head: float
    pressure: float
    static_pressure: float
    node: str | None
    accessory: str | None = None  # air-valve, drain, or priming at a crest under vacuum


class Line(NamedTuple):
    """Pipes with profiles that follow one another."""

    pipes: list[str]
    points: list[ProfilePoint]
    static_head: float


def stations_of(project: Project, pipe: Pipe) -> tuple[Station, ...]:
    ends = project.all_nodes[pipe.start].elevation, project.all_nodes[pipe.end].elevation
    return pipe.profile or (Station(0.0, ends[0]), Station(pipe.length, ends[1]))


def shares_of_length(stations: tuple[Station, ...]) -> Floats:
    along = np.array([0.0, *accumulate(math.dist(a[:2], b[:2]) for a, b in pairwise(stations))])
    return np.asarray(along / along[-1])


def heads_along(system: System, solution: Solution, link: int, shares: Floats) -> Floats:
    """Local losses are spread along the pipe, since their places are not known."""
    first, last = solution.head[system.start[link]], solution.head[system.end[link]]
    if solution.conditions.shut[link] or (solution.state[link] == CLOSED and not solution.drawn[link]):
        return np.full(len(shares), np.nan)
    if not solution.drawn[link]:
        return np.asarray(first + (last - first) * shares)
    flow, drawn, left = solution.flow[link], solution.drawn[link], 1 - shares[:, None]
    losses = system.losses.column(np.full(len(shares), link))
    return np.asarray(last + (left * losses.averaged(flow - drawn * (1 - left), 0 * left + flow - drawn))[:, 0])


def dead_points(system: System, solution: Solution) -> dict[str, DeadPoint]:
    pipes, found = list(system.project.pipes.values()), {}
    for link in np.flatnonzero((solution.flow > 1e-9) & (solution.flow < solution.drawn - 1e-9)).tolist():
        pipe, share = pipes[link], float(solution.flow[link] / solution.drawn[link])
        stations = stations_of(system.project, pipe)
        level = np.interp(share, shares_of_length(stations), [station.axis for station in stations])
        head = float(heads_along(system, solution, link, np.array([share]))[0])
        found[pipe.id] = DeadPoint(share * pipe.length, head, head - float(level))
    return found


def along_findings(
    system: System, solution: Solution, dead: dict[str, DeadPoint], min_pressure: float
) -> Iterator[Finding]:
    project = system.project
    for link, pipe in enumerate(project.pipes.values()):
        if pipe.id in dead:  # people are served there, so the nodes' criterion holds
            point, limit = dead[pipe.id], min_pressure if pipe.min_pressure is None else pipe.min_pressure
            if point.pressure < limit - SLACK:
                yield error("dead-point-pressure", pipe, distance=point.distance, value=point.pressure, limit=limit)
        if not pipe.profile and pipe.min_pressure is None:
            continue
        stations = stations_of(project, pipe)
        pressure = heads_along(system, solution, link, shares_of_length(stations)) - [
            station.axis for station in stations
        ]
        if not pipe.profile:
            pressure[[end not in project.nodes for end in (pipe.start, pipe.end)]] = np.nan
        if np.isnan(pressure).all():
            continue
        lowest = int(np.nanargmin(pressure))
        value, station = float(pressure[lowest]), stations[lowest].distance
        if value < 0 and value < -(vapour := system.water.suction_limit(project.info.altitude)):
            yield error("siphon-impossible", pipe, station=station, value=value, limit=-vapour)
        elif value < (pipe.min_pressure or 0.0) - SLACK:
            yield error("profile-pressure", pipe, station=station, value=value, limit=pipe.min_pressure or 0.0)


def _chains(project: Project) -> Iterator[list[tuple[Pipe, bool]]]:
    """Runs of pipes joined end to end, each with whether the run takes it from its start."""
    everything = project.sizing.method == "available-head"
    left = {pipe.id: pipe for pipe in project.pipes.values() if pipe.profile or everything}

    def beyond(pipe: Pipe, node: str) -> Iterator[tuple[Pipe, bool]]:
        while node in project.nodes and len(links := project.links_at[node]) == 2:
            following = next(link for link in links if link.id != pipe.id)
            if following.id not in left:
                return
            pipe = left.pop(following.id)
            yield pipe, pipe.start == node
            node = other_end(pipe, node)

    while left:
        pipe = left.pop(next(iter(left)))
        after, before = list(beyond(pipe, pipe.end)), list(beyond(pipe, pipe.start))
        yield [*((earlier, not forward) for earlier, forward in reversed(before)), (pipe, True), *after]


def _with_accessories(points: list[ProfilePoint]) -> list[ProfilePoint]:
    turns = [index for index, point in enumerate(points) if index == 0 or point.axis != points[index - 1].axis]
    marked = list(points)
    for before, index, after in zip(turns, turns[1:], turns[2:], strict=False):
        point, levels = points[index], (points[before].axis, points[after].axis)
        if point.axis > max(levels):  # an air valve under vacuum would let air in and break the siphon
            marked[index] = point._replace(accessory="priming" if point.pressure < 0 else "air-valve")
        elif point.axis < min(levels):
            marked[index] = point._replace(accessory="drain")
    return marked


def lines_of(system: System, design: Solution, static: Solution | None) -> list[Line]:
    """The static line is that of a valve shut at the lower end: level with the highest head on the line."""
    project, lines = system.project, []
    for chain in _chains(project):
        ends = [system.node_index[end] for pipe, _ in chain for end in (pipe.start, pipe.end)]
        known = np.concatenate([solution.head[ends] for solution in (design, static) if solution])
        static_head = math.nan if np.isnan(known).all() else float(np.nanmax(known))
        points: list[ProfilePoint] = []
        for pipe, forward in chain:
            stations = stations_of(project, pipe)
            heads = heads_along(system, design, system.link_index[pipe.id], shares_of_length(stations)).tolist()
            nodes = [pipe.start, *[None] * (len(stations) - 2), pipe.end]
            rows = list(zip(stations, heads, nodes, strict=True))[:: 1 if forward else -1]
            origin = points[-1].distance if points else 0.0
            for (at, axis, ground), head, node in rows[bool(points and points[-1].axis == rows[0][0].axis) :]:
                distance = origin + abs(at - rows[0][0].distance)
                points.append(
                    ProfilePoint(pipe.id, at, distance, axis, ground, head, head - axis, static_head - axis, node)
                )
        lines.append(Line([pipe.id for pipe, _ in chain], _with_accessories(points), static_head))
    return lines
