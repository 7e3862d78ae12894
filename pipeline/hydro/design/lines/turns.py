"""Crests, where air gathers, and low points, where the line drains: along pipes, and through their nodes and tees."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import pairwise
from typing import Literal

from hydro.design.lines.stations import stations_of
from hydro.model.network import Pipe, Pump
from hydro.model.project import Project
from hydro.supply.zones import reachable

Spot = str | tuple[str, int]  # a node, or a pipe and the number of a station between its ends
Turn = Literal["crest", "hollow"]


def spot_of(pipe: Pipe, number: int, stations: int) -> Spot:
    if number == 0:
        return pipe.start
    return pipe.end if number == stations - 1 else (pipe.id, number)


def _rises(project: Project) -> Iterator[tuple[Spot, Spot, float]]:
    for pipe in project.pipes.values():
        if pipe.part and pipe.part.is_parallel:
            continue
        stations = stations_of(project, pipe)
        for number, (one, other) in enumerate(pairwise(stations)):
            yield spot_of(pipe, number, len(stations)), spot_of(pipe, number + 1, len(stations)), other.axis - one.axis
    for valve in project.valves.values():
        yield valve.start, valve.end, project.all_nodes[valve.end].elevation - project.all_nodes[valve.start].elevation


def turns_at(project: Project, spots: Collection[Spot]) -> dict[Spot, Turn]:
    """Among these spots. A level stretch counts once, at the first of them; an end of a line is no turn."""
    level: dict[Spot, list[Spot]] = defaultdict(list)
    rises: dict[Spot, list[float]] = defaultdict(list)
    for one, other, rise in _rises(project):
        if rise:
            rises[one].append(rise)
            rises[other].append(-rise)
        else:
            level[one].append(other)
            level[other].append(one)
    open_ends = set(project.stores)
    open_ends |= {end for link in project.links.values() if isinstance(link, Pump) for end in (link.start, link.end)}
    open_ends |= {end for valve in project.valves.values() if valve.stands_for for end in (valve.start, valve.end)}
    turns: dict[Spot, Turn] = {}
    seen: set[Spot] = set()
    for spot in spots:
        if spot in seen:
            continue
        stretch = reachable([spot], level.__getitem__)
        seen.update(stretch)
        ways = [rise for member in stretch for rise in rises[member]]
        if len(ways) < 2 or not open_ends.isdisjoint(stretch):
            continue
        if max(ways) < 0:
            turns[spot] = "crest"
        elif min(ways) > 0:
            turns[spot] = "hollow"
    return turns
