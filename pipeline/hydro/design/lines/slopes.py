"""What the placing of chambers needs to know of a network, read from its states with none of those chambers in it."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from hydro.design.checks.limits import Limits
from hydro.design.checks.line_criteria import residuals
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.design.lines.placement import Slope
from hydro.model.arrays import Floats
from hydro.model.network import Link, Pipe, Pump, Valve
from hydro.model.project import Project
from hydro.states.rest import rest_of
from hydro.states.state import NO_LINKS, Kind
from hydro.supply.zones import reachable, zones_of


def _breaks_head(link: Link) -> bool:
    return isinstance(link, Pump) or (isinstance(link, Valve) and (link.type == "prv" or link.stands_for is not None))


def _sources(project: Project, zone: dict[str, str], free: set[str]) -> dict[str, float]:
    """By zone, the highest head that enters it other than by a pipe that may take chambers."""
    heads = {name: store.head for name, store in project.stores.items()}
    for link in project.links.values():
        if isinstance(link, Pump):
            entering = [(link.end, math.inf)]
        elif isinstance(link, Valve) and link.type == "prv":
            entering = [(link.end, project.all_nodes[link.end].elevation + link.setting)]
        elif link.id in free or _breaks_head(link):
            entering = []
        else:
            ends = ((link.start, link.end), (link.end, link.start))
            entering = [(node, project.stores[other].head) for node, other in ends if other in project.stores]
        for node, head in entering:
            if node in project.nodes:
                heads[zone[node]] = max(heads.get(zone[node], -math.inf), head)
    return heads


class Hillside:
    """The pipes in `names` cut the network into zones, and hang from one another as trees."""

    def __init__(self, places: Places, readings: list[Reading], names: list[str]) -> None:
        self._places, self._readings, self._project = places, readings, places.project
        self.looped = self._in_loops(names)
        free = [name for name in names if name not in self.looped and not self._is_a_street(name)] if readings else []
        self._free = set(free)
        self._zone = zones_of(self._project, lambda link: link.id not in self._free and not _breaks_head(link))
        self.backward: set[str] = set()
        self._below: dict[str, list[str]] = {}
        firsts = self._hang(free)
        rest = rest_of(places.system).state.solution
        self._static = places.points.heads(places.system, rest, NO_LINKS)
        self._node_static, self._limits = rest.head, Limits(places, Kind.REST, self._project.scenarios[0])
        self._margins, self._ceilings = self._zone_margins(), self._zone_ceilings()
        self.slopes: dict[str, Slope] = {}
        for name in reversed(self._below):
            self.slopes[name] = self._slope(self._project.pipes[name])
        tops = {name: float(self._node_static[places.system.node_index[self._ends(name)[0]]]) for name in firsts}
        self.tops = {name: level for name, level in tops.items() if not math.isnan(level)}  # their heads at rest

    def _is_a_street(self, name: str) -> bool:
        """Just below a chamber there is no pressure, so none may stand where people are owed some all along."""
        link = self._places.system.link_index[name]
        served = self._places.stretches.link == link
        return any((reading.limits.served_minimum[served] > 0).any() for reading in self._readings)

    def _with_houses(self, link: int, along: Floats, is_backward: bool, margins: Floats) -> Floats:
        """Add each house's margin to that of the stretch in which it is connected."""
        houses = self._places.houses
        own = np.flatnonzero(houses.link == link)
        shares = 1 - houses.share[own] if is_backward else houses.share[own]
        stretches = np.maximum(np.searchsorted(along, shares * along[-1]) - 1, 0)
        for row, reading in zip(margins, self._readings, strict=True) if len(own) else ():
            np.fmin.at(row, stretches, (reading.house_pressure - reading.limits.house_minimum)[own])
        return margins

    def _in_loops(self, names: list[str]) -> list[str]:
        """Water would go round a chamber there."""
        project, ways = self._project, defaultdict(list)
        zone = zones_of(project, lambda link: link.id not in names and not _breaks_head(link))
        pipes = [project.pipes[name] for name in names]
        inside = [pipe for pipe in pipes if pipe.start in project.nodes and pipe.end in project.nodes]
        for pipe in inside:
            ways[zone[pipe.start]].append((pipe.id, zone[pipe.end]))
            ways[zone[pipe.end]].append((pipe.id, zone[pipe.start]))

        def is_bypassed(pipe: Pipe) -> bool:
            beyond = reachable([zone[pipe.start]], lambda one: (other for way, other in ways[one] if way != pipe.id))
            return zone[pipe.end] in beyond

        return [pipe.id for pipe in inside if is_bypassed(pipe)]

    def _ends(self, name: str) -> tuple[str, str]:
        """Upstream first."""
        pipe = self._project.pipes[name]
        return (pipe.end, pipe.start) if name in self.backward else (pipe.start, pipe.end)

    def _hang(self, free: list[str]) -> list[str]:
        """Finds each pipe's way and those below it, from the highest source down. Returns the first of each tree."""
        project, zone, touching, firsts = self._project, self._zone, defaultdict(list), list[str]()
        for name in free:
            for end in (project.pipes[name].start, project.pipes[name].end):
                touching[zone[end]].append(name)
        sources = _sources(project, zone, self._free)
        for source in sorted(sources, key=lambda one: -sources[one]):
            queue: list[tuple[str, list[str]]] = [(source, firsts)]
            for here, siblings in queue:
                for name in (name for name in touching[here] if name not in self._below):
                    if zone[project.pipes[name].start] != here:
                        self.backward.add(name)
                    siblings.append(name)
                    self._below[name] = []
                    if (lower := self._ends(name)[1]) in project.nodes:
                        queue.append((zone[lower], self._below[name]))
        return firsts

    def _zone_of(self, link: Link) -> str:
        return self._zone[link.start if link.start in self._project.nodes else link.end]

    def _point_margins(self, reading: Reading) -> Floats:
        least = reading.limits.station_minimum
        if least is None:
            return np.full(len(self._static), np.inf)
        return np.fmin(reading.open_point_pressure - least, np.inf)

    def _margins_in(self, reading: Reading) -> Iterator[tuple[str, float]]:
        """Each zone, with how far the head of one of its places could fall."""
        places, limits, zone, head = self._places, reading.limits, self._zone, reading.solution.head
        at_nodes = reading.node_pressure - limits.node_minimum_with(reading.solution.conditions.firm)
        yield from zip((zone[node.id] for node in places.nodes), at_nodes.tolist(), strict=True)
        by_pipe = places.points.by_pipe(self._point_margins(reading), np.fmin)
        if len(places.stretches.link):
            np.fmin.at(by_pipe, places.stretches.link, reading.served.pressure - limits.served_minimum)
        if len(places.houses.link):
            np.fmin.at(by_pipe, places.houses.link, reading.house_pressure - limits.house_minimum)
        for pipe, margin in zip(places.pipes, by_pipe.tolist(), strict=True):
            if pipe.id not in self._free:
                yield self._zone_of(pipe), margin
        for valve in self._project.valves.values():
            link = places.system.link_index[valve.id]
            if valve.stands_for == "chamber" or (valve.stands_for and reading.state.shows_supply):
                yield zone[valve.start], residuals(reading, np.array([link])).item() - limits.residual
            elif valve.type == "prv":
                yield zone[valve.start], float(head[places.system.start[link]] - head[places.system.end[link]])

    def _zone_margins(self) -> dict[str, Floats]:
        margins: dict[str, Floats] = defaultdict(lambda: np.full(len(self._readings), np.inf))
        for state, reading in enumerate(self._readings):
            for zone, margin in self._margins_in(reading):
                if margin < margins[zone][state]:
                    margins[zone][state] = margin
        return margins

    def _general_limit(self) -> float:
        """With little drawn, the working pressure is all but that at rest."""
        project = self._project
        working = (project.criteria.under(one.criteria).max_pressure for one in project.scenarios)
        return min((limit for limit in (self._limits.static_maximum, *working) if limit is not None), default=math.inf)

    def _zone_ceilings(self) -> dict[str, float]:
        places, general, ceilings = self._places, self._general_limit(), defaultdict[str, float](lambda: math.inf)
        static = math.inf if self._limits.static_maximum is None else self._limits.static_maximum
        for node in places.nodes:
            limit = general if node.max_pressure is None else min(static, node.max_pressure)
            ceilings[self._zone[node.id]] = min(ceilings[self._zone[node.id]], node.elevation + limit)
        lowest = places.points.by_pipe(places.points.level, np.fmin) + np.minimum(places.ratings, general)
        for pipe, ceiling in zip(places.pipes, lowest.tolist(), strict=True):
            if pipe.id not in self._free:
                ceilings[self._zone_of(pipe)] = min(ceilings[self._zone_of(pipe)], ceiling)
        return ceilings

    def _slope(self, pipe: Pipe) -> Slope:
        points, link, lower = self._places.points, self._places.system.link_index[pipe.id], self._ends(pipe.id)[1]
        indices, along = points.of_pipe(link), points.share[points.of_pipe(link)] * pipe.length
        if pipe.id in self.backward:
            indices, along = indices[::-1], pipe.length - along[::-1]
        at_end, ceiling = np.full(len(self._readings), np.inf), math.inf
        if lower in self._project.nodes:
            at_end, ceiling = self._margins[self._zone[lower]], self._ceilings[self._zone[lower]]
        for following in self._below[pipe.id]:
            at_end = np.minimum(at_end, self.slopes[following].margin[:, 0])
        own = np.array([self._point_margins(reading)[indices] for reading in self._readings])
        after = self._with_houses(link, along, pipe.id in self.backward, np.column_stack([own[:, 1:], at_end]))
        return Slope(
            along,
            points.station[indices],
            points.level[indices],
            np.array([reading.open_point_pressure[indices] for reading in self._readings]),
            np.minimum.accumulate(after[:, ::-1], axis=1)[:, ::-1],
            min(self._general_limit(), float(self._places.ratings[link])),
            ceiling,
            tuple(self._below[pipe.id]),
        )
