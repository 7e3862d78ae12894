"""The other states from which an event is repeated: those with the most flow, or the highest or lowest head."""

import copy
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hydro.design.checks.states import Kind, State
from hydro.design.pumping.surge import celerities, stopped_zones, wave_zones
from hydro.design.transients.starts import STILL, link_of
from hydro.model.project import DESIGN, Project
from hydro.model.transients import Event
from hydro.solver.system import Solution, System

_OF_THE_DESIGN = (Kind.LEVEL, Kind.STEP)
_FLOWING = (*_OF_THE_DESIGN, Kind.SCENARIO, Kind.FILLING, Kind.FIRE, Kind.OUTAGE)
_MOST_SETS = 8  # of running pumps, for one event
_ALIKE = 0.02  # m


class Repeat(NamedTuple):
    event: Event  # with the standbys that it also stops
    kinds: tuple[Kind, ...]


class _Candidate(NamedTuple):
    severity: float
    state: State


def repeats_of(project: Project) -> Iterator[Repeat]:
    """A trip that replaces Joukowsky's estimate answers for every state, as that did."""
    for event in project.transients.values():
        if any(one.opens for one in event.manoeuvres):
            continue
        if zones := stopped_zones(project, event):
            trip = dict.fromkeys([*event.trip, *(pump for pumps in zones.values() for pump in pumps)])
            yield Repeat(event._replace(trip=tuple(trip)), _FLOWING)
        elif event.scenario == DESIGN:
            yield Repeat(event, _OF_THE_DESIGN)


def _stopped(system: System, solution: Solution, event: Event) -> Iterator[tuple[str, int, float]]:
    """What it stops, each with the node on its side under pressure, and its flow."""
    for name in event.trip:
        link = system.link_index[name]
        yield name, system.end.item(link), solution.flow.item(link)
    for one in event.manoeuvres:
        if (moved := link_of(system, solution, one)) is None:
            node = system.node_index[one.target]
            yield one.target, node, solution.outflow.item(node)
        else:
            flow = solution.flow.item(moved)
            yield one.target, (system.start if flow > 0 else system.end).item(moved), abs(flow)


class Gauge:
    """Tells how severe a state is for an event, by Joukowsky's rise where it acts."""

    def __init__(self, system: System) -> None:
        self._system, self.repeats = system, list(repeats_of(system.project))
        giving = np.nan_to_num(system.water.gravity * system.losses.area / celerities(system))
        ends = np.concatenate([system.start[: system.pipes], system.end[: system.pipes]])
        self._giving = np.bincount(ends, np.tile(giving, 2), len(system.elevation))  # m³/s for each metre
        self._giving[self._giving == 0] = giving.max(initial=0.0) or 1.0
        self._impedance = np.divide(1, giving, out=np.zeros(len(giving)), where=giving > 0)
        zone, project = wave_zones(system.project), system.project
        self._zone = np.unique([zone[name] for name in project.all_nodes], return_inverse=True)[1]
        self._zones_of_pipes = self._zone[ends].reshape(2, -1)

    def severities(self, event: Event, solution: Solution) -> dict[tuple[str, ...], float]:
        """In m, by what each measures. The last is of the set that is running."""
        moving = [one for one in _stopped(self._system, solution, event) if one[2] > STILL]
        if not moving:
            return {}
        head = math.fsum(solution.head.item(node) for _, node, _ in moving) / len(moving)
        rise = math.fsum(flow / self._giving.item(node) for _, node, flow in moving)
        measures = {"rise": rise, "high": head, "low": -head, "peak": head + rise, "trough": rise - head}
        is_near = np.isin(self._zones_of_pipes, self._zone[[node for _, node, _ in moving]]).any(axis=0)
        in_pipes = np.nan_to_num(np.abs(solution.flow[: self._system.pipes]) * self._impedance)[is_near]
        if len(in_pipes):  # demand on the way slows the pipes, at the same flow of the pumps
            measures |= {"fastest": float(in_pipes.max()), "mean": float(in_pipes.mean())}
        running = ("running", *(name for name, _, _ in moving))
        return {(name,): value for name, value in measures.items()} | {running: head + rise}


class Severest:
    """By event and measure, the severest state so far."""

    def __init__(self) -> None:
        self._kept: dict[tuple[str, tuple[str, ...]], _Candidate] = {}

    def _beats(self, key: tuple[str, tuple[str, ...]], severity: float) -> bool:
        return key not in self._kept or severity > self._kept[key].severity + 1e-6

    def see(self, gauge: Gauge, state: State) -> None:
        for event, kinds in gauge.repeats:
            severities = gauge.severities(event, state.solution) if state.label.kind in kinds else {}
            if worse := {key: value for key, value in severities.items() if self._beats((event.name, key), value)}:
                kept = state._replace(solution=copy.deepcopy(state.solution))  # its conditions may be used again
                self._kept |= {(event.name, key): _Candidate(value, kept) for key, value in worse.items()}

    def join(self, other: "Severest") -> None:
        self._kept |= {key: one for key, one in other._kept.items() if self._beats(key, one.severity)}

    def states_for(self, gauge: Gauge, event: Event, own: Solution) -> list[State]:
        """Those that are severer than its own start."""
        kept = {key: one for (name, key), one in self._kept.items() if name == event.name}
        sets = sorted((key for key in kept if key[0] == "running"), key=lambda key: -kept[key].severity)
        reached, states = gauge.severities(event, own), []
        for key in [*(key for key in kept if key[0] != "running"), *sets[:_MOST_SETS]]:
            if kept[key].severity > reached.get(key, -math.inf) + _ALIKE:
                states.append(kept[key].state)
                for measure, value in gauge.severities(event, states[-1].solution).items():
                    reached[measure] = max(reached.get(measure, -math.inf), value)
        return states
