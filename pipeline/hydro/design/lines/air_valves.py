"""Air valves by spacing, under the field rules: a long reach takes them even where it has no crest."""

import math
from collections.abc import Collection, Iterator
from typing import NamedTuple

from hydro.catalog.tables import built_in
from hydro.design.lines.stations import ground_of
from hydro.model.network import Link, Pipe, Valve
from hydro.model.project import Project, other_end
from hydro.supply.zones import reachable

_AT_THE_NODE = 0.1  # m
Vent = str | tuple[str, float]  # a node, or a pipe and a station


class _Stretch(NamedTuple):
    """Of one pipe, between two stations in the order that they are walked."""

    pipe: Pipe
    first: float
    last: float

    @property
    def length(self) -> float:
        return abs(self.last - self.first)


def _pumped_pipes(project: Project) -> set[str]:
    """Those that a pump's water reaches before any store or chamber."""

    def onward(node: str) -> Iterator[str]:
        for link in project.links_at[node] if node in project.nodes else ():
            if isinstance(link, Pipe) or (isinstance(link, Valve) and link.stands_for is None):
                yield other_end(link, node)

    nodes = (node for node in reachable((pump.end for pump in project.pumps.values()), onward) if node in project.nodes)
    return {link.id for node in nodes for link in project.links_at[node]}


def _is_laid(link: Link) -> bool:
    return isinstance(link, Pipe) and not (link.existing or link.well)


def _chains(project: Project, vents: Collection[Vent]) -> Iterator[list[tuple[Pipe, bool]]]:
    """New pipes that follow one another, each with whether it is walked from its start. A branch ends a chain."""
    left = {name: pipe for name, pipe in project.pipes.items() if _is_laid(pipe)}

    def beyond(node: str) -> Iterator[tuple[Pipe, bool]]:
        while node in project.nodes and node not in vents and len(project.links_at[node]) == 2:
            following = next((link.id for link in project.links_at[node] if link.id in left), None)
            if following is None:
                return
            pipe = left.pop(following)
            yield pipe, pipe.start == node
            node = other_end(pipe, node)

    for name in list(left):
        if pipe := left.pop(name, None):
            after, before = list(beyond(pipe.end)), list(beyond(pipe.start))
            yield [*((one, not forward) for one, forward in reversed(before)), (pipe, True), *after]


def _unvented(project: Project, vents: Collection[Vent]) -> Iterator[list[_Stretch]]:
    along: dict[str, list[float]] = {}
    for vent in vents:
        if isinstance(vent, tuple):
            along.setdefault(project.pipes[vent[0]].whole, []).append(vent[1])
    for chain in _chains(project, vents):
        reach: list[_Stretch] = []
        for pipe, forward in chain:
            stations = ground_of(project, pipe)
            start, end = stations[0].distance, stations[-1].distance
            ends = [start, *(one for one in along.get(pipe.whole, ()) if start < one < end), end]
            first, *cuts, last = sorted(ends, reverse=not forward)
            for cut in cuts:
                yield [*reach, _Stretch(pipe, first, cut)]
                reach, first = [], cut
            reach.append(_Stretch(pipe, first, last))
        yield reach


def _evenly(reach: list[_Stretch], spacing: float) -> Iterator[tuple[Pipe, float]]:
    length = math.fsum(stretch.length for stretch in reach)
    gaps, number, walked = math.ceil(length / spacing - 1e-9), 1, 0.0
    for pipe, first, last in reach:
        while number < gaps and (left := length * number / gaps - walked) <= abs(last - first) + 1e-9:
            yield pipe, round(first + math.copysign(left, last - first), 1)
            number += 1
        walked += abs(last - first)


def spaced_air_valves(project: Project, vents: Collection[Vent]) -> Iterator[tuple[Pipe, float]]:
    """Each with its station. `vents` are the air valves of the crests."""
    fittings = project.fittings
    if fittings.rules != "field":
        return
    usual, pumped = built_in("field_rules")["air-valve"]["spacing"], _pumped_pipes(project)
    venting = (node for node, one in project.protection.items() if one.type in ("air-valve", "surge-tank"))
    for reach in _unvented(project, {*vents, *fittings.air_valves, *venting}):
        spacing = fittings.air_valve_spacing
        if spacing is None:
            spacing = usual["pumped" if reach[0].pipe.id in pumped else "gravity"]
        yield from _evenly(reach, spacing)


def node_at(project: Project, pipe: Pipe, station: float) -> str | None:
    """The end of the pipe that lies at this station, if one does."""
    stations = ground_of(project, pipe)
    if abs(station - stations[0].distance) <= _AT_THE_NODE:
        return pipe.start
    return pipe.end if abs(station - stations[-1].distance) <= _AT_THE_NODE else None
