"""The surge in the pipes that carry a pump's water, when the pumps stop: Joukowsky's, or Michaud's if slowly."""

from collections.abc import Iterator

import numpy as np

from hydro.catalog.materials import elastic_modulus
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.network import Pipe, Valve
from hydro.model.project import Project
from hydro.model.settings import Surge
from hydro.model.transients import Event
from hydro.physics.water import Water
from hydro.physics.working import Working
from hydro.solver.system import Solution, System
from hydro.supply.zones import reachable, zones_of

_STILL = 1e-9  # m³/s
_LEAST_SHARE = 0.25  # of a main's flow: a pipe with less is a branch of the distribution


def show_celerity(water: Water, given: Surge, bore: float, wall: float, modulus: float) -> Working:
    """a = √(K / (ρ·(1 + K·D/(E·e)))) in m/s, from SI units. The sheets write C·g for √(K/ρ).

    For a thin elastic wall. Usual practice, not confirmed against a standard.
    """
    working = Working()
    working.given("K", given.water_modulus, "GPa", "water-modulus")
    working.given("E", modulus / 1e9, "GPa", "pipe-modulus")
    working.given("rho", water.density, "kg/m³", "density")
    working.given("D", bore, "m", "bore")
    working.given("e", wall, "m", "wall")
    working.given("g", water.gravity, "m/s²", "gravity")
    if given.coefficient:
        working.given("C", given.coefficient, "s", "surge-coefficient")
        working.step("a", "C*g/sqrt(1 + K*D/(E*e))", "m/s", "celerity")
    else:
        working.step("a", "sqrt(10**9*K/(rho*(1 + K*D/(E*e))))", "m/s", "celerity")
    return working


def celerity_of(system: System, pipe: Pipe) -> Working | None:
    """None where the wall or the modulus is not known."""
    if pipe.wave_speed:
        working = Working()
        working.given("a", pipe.wave_speed, "m/s", "celerity")
        working.given("D", pipe.sized.inner, "m", "bore")
        working.given("g", system.water.gravity, "m/s²", "gravity")
        return working
    project, wall = system.project, pipe.sized.wall if pipe.wall is None else pipe.wall
    modulus = elastic_modulus(pipe.material, project.tables)
    return show_celerity(system.water, project.surge, pipe.sized.inner, wall, modulus) if wall and modulus else None


def celerities(system: System) -> Floats:
    """The wave's speed by pipe; NaN where it is not known."""
    by_kind, speeds = {}, []
    for pipe in system.project.pipes.values():
        kind = pipe.sized, pipe.wall, pipe.material, pipe.wave_speed
        if kind not in by_kind:
            working = celerity_of(system, pipe)
            by_kind[kind] = working["a"] if working else np.nan
        speeds.append(by_kind[kind])
    return np.array(speeds, dtype=float)


def wave_zones(project: Project) -> dict[str, str]:
    return zones_of(project, lambda link: isinstance(link, Pipe) or (isinstance(link, Valve) and not link.stands_for))


def stopped_zones(project: Project, event: Event) -> dict[str, list[str]]:
    """The zones in which it trips every pump but the standbys, each with all its pumps.

    None where it also opens something: it starts from a state of its own, and cannot answer for the others.
    """
    if any(one.opens for one in event.manoeuvres):
        return {}
    zone, pumps_of = wave_zones(project), dict[str, list[str]]()
    for pump in project.pumps.values():
        for end in (end for end in (pump.start, pump.end) if end in project.nodes):
            pumps_of.setdefault(zone[end], []).append(pump.id)
    return {
        name: pumps
        for name, pumps in pumps_of.items()
        if set(pumps) & set(event.trip) and all(one in event.trip or project.pumps[one].standby for one in pumps)
    }


def simulated_stops(project: Project) -> Mask:
    """By pipe: whether an event stops all the pumps whose waves reach it."""
    zone = wave_zones(project)
    covered = {name for event in project.transients.values() for name in stopped_zones(project, event)}
    return np.array([zone[one.start] in covered or zone[one.end] in covered for one in project.pipes.values()], bool)


class Mains:
    """Finds, in any solution, the pipes by which the running pumps' water comes and leaves."""

    def __init__(self, system: System, simulates: bool = False) -> None:
        """With `simulates`, the pipes whose stop is a declared event get no estimate."""
        self.system, project = system, system.project
        self._simulated = simulated_stops(project) if simulates and project.transients else None
        self.celerity = celerities(system) if project.pumps else np.full(system.pipes, np.nan)
        self.has_celerity = not np.isnan(self.celerity).all()
        self._pumps = range(system.pipes, system.pipes + len(project.pumps))
        self._ways = self._ways_from_junctions() if project.pumps else []
        pipes = project.pipes.values() if project.pumps else ()
        self.length = np.array([pipe.length for pipe in pipes], dtype=float)
        # A column lies behind its well's check valve: it is a line by itself, and no relief valve reaches it.
        self.is_column = np.array([pipe.well is not None for pipe in pipes], dtype=bool)
        self.unrelieved = np.where(self.is_column, 1.0, 1 - project.surge.relief_share)

    def _ways_from_junctions(self) -> list[list[tuple[int, int, int]]]:
        """By junction, its pipes and valves: each with its other node, and 1 where it starts here or else −1."""
        system = self.system
        ways: list[list[tuple[int, int, int]]] = [[] for _ in range(system.junctions)]
        # No wave passes a chamber's free surface.
        stops = {*self._pumps, *(system.link_index[valve.id] for valve in system.project.valves_for("chamber"))}
        for link, (start, end) in enumerate(zip(system.start.tolist(), system.end.tolist(), strict=True)):
            for node, other, way in ((start, end, 1), (end, start, -1)):
                if node < system.junctions and link not in stops:
                    ways[node].append((link, other, way))
        return ways

    def _leaving(self, solution: Solution, node: int) -> Iterator[tuple[int, int, float]]:
        if node >= self.system.junctions:
            return
        for link, other, way in self._ways[node]:
            flow = solution.flow.item(link)
            yield link, other, flow if way > 0 else solution.drawn.item(link) - flow

    def _traced(self, solution: Solution, first: int, way: int) -> list[int]:
        """The pipes that carry a good share of a node's water, up to a store or a pump; `way` −1 goes upstream."""
        ways = list(self._leaving(solution, first))
        heads = (other for link, other, _ in ways if link < self.system.pipes and self.is_column[link])
        main_from = next((head for head in heads if head < self.system.junctions and len(ways) == 1), first)
        most = max((way * flow for _, _, flow in self._leaving(solution, main_from)), default=0.0)
        least, nodes, seen, links = max(_LEAST_SHARE * most, _STILL), [first], {first}, []
        for node in nodes:
            for link, other, flow in self._leaving(solution, node):
                if way * flow > least:
                    links.append(link)
                    if other not in seen:
                        seen.add(other)
                        nodes.append(other)
        return [link for link in dict.fromkeys(links) if link < self.system.pipes]

    def from_node(self, solution: Solution, outlet: int) -> list[int]:
        """The main that leaves a pump's outlet."""
        return self._traced(solution, outlet, 1)

    def _marked(self, solution: Solution, ends: Indices, way: int) -> Mask:
        marked = np.zeros(self.system.pipes, dtype=bool)
        for node in {int(ends[link]) for link in self._pumps if solution.flow[link] > _STILL}:
            marked[self._traced(solution, node, way)] = True
        return marked

    def pumped(self, solution: Solution) -> Mask:
        """By pipe."""
        return self._marked(solution, self.system.end, 1)

    def feeding(self, solution: Solution) -> Mask:
        """By pipe: the suction lines, whose water a stop also halts."""
        return self._marked(solution, self.system.start, -1)

    def lines(self, halted: Mask) -> list[list[int]]:
        """The halted pipes, in groups that are joined at junctions: each is what one wave travels."""
        system, lines = self.system, [[link] for link in np.flatnonzero(halted & self.is_column).tolist()]
        halted = halted & ~self.is_column
        left = set(np.flatnonzero(halted).tolist())

        def joined(link: int) -> Iterator[int]:
            for node in (system.start.item(link), system.end.item(link)):
                ways = self._ways[node] if node < system.junctions else ()
                yield from (other for other, _, _ in ways if other >= system.pipes or halted[other])

        while left:
            lines.append([link for link in reachable([min(left)], joined) if link < system.pipes])
            left -= set(lines[-1])
        return lines

    def critical_time(self, line: list[int]) -> float:
        """2·Σ(L/a) in s; NaN where some pipe's wave speed is not known."""
        return float(2 * (self.length[line] / self.celerity[line]).sum())

    def surges(self, halted: Mask, velocity: Floats) -> Floats:
        """By pipe, a·V/g, or 2·Σ(L·V)/(g·t) where the stop outlasts the critical time; NaN where it is not halted."""
        gravity, closing = self.system.water.gravity, self.system.project.surge.closing_time
        surges = np.where(halted, self.celerity * velocity / gravity, np.nan)
        if closing:
            for line in self.lines(halted):
                if closing > self.critical_time(line):
                    surges[line] = 2 * (self.length[line] * velocity[line]).sum() / (gravity * closing)
        if self._simulated is not None:
            surges[self._simulated] = np.nan
        return surges
