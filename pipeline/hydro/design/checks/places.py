"""The places of a network, as arrays: its junctions, the points of its pipes, and the stretches served en route."""

from functools import cached_property

import numpy as np

from hydro.design.checks.houses import Houses
from hydro.design.lines.en_route import Stretches, served_heads
from hydro.design.lines.stations import first_station, shares_of_length
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.network import Pipe, Size
from hydro.solver.system import CLOSED, Solution, System
from hydro.supply.sectors import Sector, supplied_sectors


def rating_of(pipe: Pipe, size: Size) -> float:
    """The working pressure of a pipe of this size, in m: its own, or else the size's. Infinite where it has none."""
    if pipe.rating is not None:
        return pipe.rating
    return np.inf if size.rating is None else size.rating


def _made_up_and_open(system: System) -> tuple[Mask, Mask]:
    """By node: those that the project does not name, and those at which a pipe ends in a chamber or a throttle."""
    made_up, is_open = np.zeros((2, len(system.elevation)), dtype=bool)
    if system.project.designed:
        made_up[: system.junctions] = [node.within is not None for node in system.project.nodes.values()]
        ends = (end for valve in system.project.valves.values() if valve.stands_for for end in (valve.start, valve.end))
        is_open[[system.node_index[end] for end in ends]] = True
    return made_up, is_open


def _stages(system: System) -> Indices | None:
    """By pipe, the first of the parts that lie with it between the same chambers. None where no pipe has parts."""
    if not system.project.parts:
        return None
    first: dict[object, int] = {}
    pipes = enumerate(system.project.pipes.values())
    stages = [first.setdefault((pipe.whole, pipe.part.stage if pipe.part else 0), link) for link, pipe in pipes]
    return np.array(stages, dtype=np.intp)


class Points:
    """Every pipe's start, then every pipe's end, then the stations between the ends of each profile."""

    def __init__(self, system: System) -> None:
        pipes, count = list(system.project.pipes.values()), system.pipes
        self.ends = 2 * count
        self.node = np.concatenate([system.start[:count], system.end[:count]])  # of each end
        level = system.elevation[self.node]
        before = np.array([first_station(pipe) for pipe in pipes])
        station = np.concatenate([before, before + [pipe.length for pipe in pipes]])
        inner: list[tuple[float, float, float, float]] = []
        self._inner_from: dict[int, range] = {}
        for link, pipe in enumerate(pipes):
            if pipe.profile:
                for point, end in ((link, pipe.profile[0]), (count + link, pipe.profile[-1])):
                    station[point], level[point] = end.distance, end.axis
                first = self.ends + len(inner)
                shares = shares_of_length(pipe.profile)[1:-1].tolist()
                inner += [(link, s, at.axis, at.distance) for s, at in zip(shares, pipe.profile[1:-1], strict=True)]
                self._inner_from[link] = range(first, self.ends + len(inner))
        inner_link, inner_share, inner_level, inner_station = np.array(inner, dtype=float).reshape(-1, 4).T
        self.link: Indices = np.concatenate([np.arange(count), np.arange(count), inner_link.astype(np.intp)])
        self.share: Floats = np.concatenate([np.zeros(count), np.ones(count), inner_share])
        self.level: Floats = np.concatenate([level, inner_level])
        self.station: Floats = np.concatenate([station, inner_station])
        self.on_profile: Mask = np.isin(self.link, list(self._inner_from))
        between = np.zeros(len(inner), dtype=bool)
        self.at_store: Mask = np.concatenate([self.node >= system.junctions, between])
        self.made_up, is_open = _made_up_and_open(system)
        self.at_surface: Mask = self.at_store | np.concatenate([is_open[self.node], between])  # or at a chamber
        is_own_node = (level == system.elevation[self.node]) & ~self.made_up[self.node]
        self.is_junction: Mask = np.concatenate([is_own_node, between]) & ~self.at_store
        self._stage = _stages(system)
        self.has_level: Mask = self.on_profile | ~self.at_store  # without a profile, its level at a store is a guess
        self._served = np.flatnonzero(system.drawn[self.link])

    def of_pipe(self, link: int) -> list[int]:
        """From its start to its end."""
        return [link, *self._inner_from.get(link, ()), self.ends // 2 + link]

    def heads(self, system: System, solution: Solution, emptied: Indices) -> Floats:
        """Local losses are spread along each pipe, since their places are not known.

        Nor is that of the valve that closes a pipe, so all of a closed pipe stands at the higher of its ends' heads.
        """
        heads, count = solution.head[self.node], system.pipes
        first, last = heads[:count], heads[count:]
        closed = (solution.state[:count] == CLOSED).nonzero()[0]
        first[closed] = last[closed] = np.fmax(first[closed], last[closed])
        if self._stage is not None and len(closed):
            highest = np.full(count, np.nan)
            np.fmax.at(highest, self._stage[closed], first[closed])
            first[closed] = last[closed] = highest[self._stage[closed]]
        for link in emptied.tolist():
            if link < count:
                first[link] = last[link] = np.nan
        if len(self.link) > self.ends:
            links, share = self.link[self.ends :], self.share[self.ends :]
            heads = np.concatenate([heads, first[links] + (last[links] - first[links]) * share])
        if len(self._served):
            served = self._served[solution.drawn[self.link[self._served]] > 0]
            heads[served] = served_heads(system, solution, self.link[served], self.share[served])
        return np.asarray(heads)

    def by_pipe(self, values: Floats, fold: np.ufunc) -> Floats:
        """`np.fmin` or `np.fmax` over each pipe's points."""
        folded = np.full(self.ends // 2, np.nan)
        fold.at(folded, self.link, values)
        return folded


class Places:
    """What stays the same from one state to the next."""

    def __init__(self, system: System) -> None:
        self.system, self.project = system, system.project
        self.nodes, self.pipes = list(self.project.nodes.values()), list(self.project.pipes.values())
        self.wholes = self.pipes  # by pipe, the one that findings name
        if self.project.parts:
            self.wholes = [self.project.as_designed.pipes[pipe.whole] for pipe in self.pipes]
        self.chambers, self.throttles = self.project.valves_for("chamber"), self.project.valves_for("throttle")
        self.pumps = list(self.project.pumps.values())
        self.points, self.stretches = Points(system), Stretches(system)
        catalogued = (size.rating for catalog in self.project.catalogs.values() for size in catalog.sizes)
        self.has_ratings = any(catalogued) or bool(np.isfinite(self.ratings).any())

    @cached_property
    def supplied(self) -> list[Sector]:
        return supplied_sectors(self.project)

    @cached_property
    def houses(self) -> Houses:
        return Houses(self.system)

    @cached_property
    def vapour_limit(self) -> float:
        """The pressure at which the water boils, in m; negative."""
        return -self.system.water.suction_limit(self.project.info.altitude)

    @cached_property
    def ratings(self) -> Floats:
        """By pipe; infinite where it has no class."""
        return np.array([rating_of(pipe, pipe.sized) for pipe in self.pipes], dtype=float)

    @cached_property
    def incrustations(self) -> Floats:
        return np.array([pipe.incrustation for pipe in self.pipes], dtype=float)

    @cached_property
    def outfalls(self) -> Floats:
        """By node, the level at which a profile ends in a throttle; NaN elsewhere."""
        levels = np.full(len(self.system.elevation), np.nan)
        for valve in self.throttles:
            if getattr(self.project.owners[valve.id], "profile", None):
                levels[self.system.node_index[valve.start]] = self.project.nodes[valve.start].elevation
        return levels

    @cached_property
    def in_wells(self) -> Mask:
        """By junction: the feet of the columns, which serve nobody and answer only to their pipe's class."""
        return np.array([node.well is not None for node in self.nodes], dtype=bool)

    @cached_property
    def suctions(self) -> Mask:
        """By junction."""
        inlets = {pump.start for pump in self.pumps}
        return np.array([node.id in inlets for node in self.nodes], dtype=bool)
