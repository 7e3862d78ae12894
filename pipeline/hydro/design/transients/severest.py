"""How severe a state is likely to be for an event. It only orders the repeats: a milder state may prove worse."""

import math
from collections.abc import Iterator

import numpy as np

from hydro.design.pumping.surge import celerities, wave_zones
from hydro.design.transients.repeats import Repeat, is_repeated
from hydro.design.transients.starts import STILL, link_of
from hydro.model.transients import Event
from hydro.solver.system import Solution, System
from hydro.supply.zones import zone_numbers

Severities = dict[tuple[str, ...], float]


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
        self._system = system
        giving = np.nan_to_num(system.water.gravity * system.losses.area / celerities(system))
        ends = np.concatenate([system.start[: system.pipes], system.end[: system.pipes]])
        self._giving = np.bincount(ends, np.tile(giving, 2), len(system.elevation))  # m³/s for each metre
        self._giving[self._giving == 0] = giving.max(initial=0.0) or 1.0
        self._impedance = np.divide(1, giving, out=np.zeros(len(giving)), where=giving > 0)
        project = system.project
        self._zone = zone_numbers(project, wave_zones(project))
        self._zones_of_pipes = self._zone[ends].reshape(2, -1)
        events = (event for event in project.transients.values() if is_repeated(project, event))
        self.repeats = [Repeat(system, event, self._impedance) for event in events]

    def severities(self, repeat: Repeat, solution: Solution) -> Severities:
        """In m, by what each measures; the last is of the set that is running. Empty where the event does nothing."""
        event = repeat.event_in(solution)
        opened = {one.target for one in event.manoeuvres if one.opens and one.kind != "node"}
        moved = (one for one in _stopped(self._system, solution, event) if one[2] > STILL or one[0] in opened)
        moving = [one for one in moved if not math.isnan(solution.head[one[1]])]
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
