"""The states of a sweep: a fire at each hydrant, and each part out of service, one at a time."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from hydro.model.language import Word
from hydro.model.project import Project
from hydro.model.settings import Criteria, Scenario
from hydro.solver.newton import PROVED
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, System
from hydro.states.service import low_ways, service_ways
from hydro.states.state import Kind, Label, State, link_indices
from hydro.states.ways import Setup, Way, set_up
from hydro.supply.isolation import Valves, segments_of


class SweepCase(NamedTuple):
    kind: Literal["fire", "pipe", "segment"]
    id: str
    pipes: tuple[str, ...] = ()  # out of service
    bounds: tuple[tuple[str, str], ...] = ()  # the links round a segment, each with the node at which it is shut
    named: tuple[str, ...] = ()  # the pipes out of service, as the project knows them

    @property
    def label(self) -> Label:
        name = f"{self.kind}:{self.id}"
        if self.kind == "fire":
            return Label(Kind.FIRE, name, self.kind, Word("checks.when-fire", {"id": self.id}))
        return Label(Kind.OUTAGE, name, self.kind, Word("checks.when-outage", {"pipes": self.named}))


def hydrants_of(project: Project) -> tuple[str, ...]:
    if project.fire is None:
        return ()
    served = tuple(node.id for node in project.nodes.values() if node.demand > 0)
    above_ground = tuple(node.id for node in project.as_designed.nodes.values() if not node.well)
    return project.fire.hydrants or project.fittings.hydrants or served or above_ground


def cases_of(project: Project, valves: Valves) -> list[SweepCase]:
    cases = [SweepCase("fire", node) for node in hydrants_of(project)]
    if project.outages and project.outages.pipes:
        for pipe in project.as_designed.pipes.values():
            if pipe.status != "closed":
                cases.append(
                    SweepCase(
                        "pipe", pipe.id, tuple(part.id for part in project.parts.get(pipe.id, [pipe])), named=(pipe.id,)
                    )
                )
    if project.outages and project.outages.segments:
        for number, segment in enumerate(segments_of(project, valves), 1):
            cases.append(
                SweepCase("segment", f"S{number}", segment.pipes, segment.bounds, tuple(project.own_ids(segment.pipes)))
            )
    return cases


def _scenario(project: Project, is_fire: bool) -> Scenario:
    section = project.fire if is_fire else project.outages
    assert section
    return Scenario("fire" if is_fire else "outage", section.demand_factor, criteria=Criteria(section.min_pressure))


class Departure:
    """One way of running, from which all the fires or all the outages depart."""

    def __init__(self, solver: Solver, way: Way, setup: Setup, kind: Kind) -> None:
        self.system = solver.system
        self.kind = kind
        self._solver = solver
        self._way = way
        self._network, self._conditions = setup
        self._shut = self._network.shut.copy()
        self._setting = self._network.setting.copy()
        self._stopped = self._network.out_of_service.copy()
        self._solution = setup.solve(solver)
        self._unserved = self._solution.unserved

    def label(self, case: SweepCase) -> Label:
        plain = case.label
        if not self._way.parts:
            return plain
        when = Word("checks.when-with", {"parts": [plain.word, *self._way.parts.values()]})
        return Label(self.kind, " ".join([plain.name, *self._way.parts]), plain.group, when, varies=plain.name)

    def _settle(self, conditions: Conditions, closed: list[str], start: Solution) -> Solution:
        network = self._network
        network.out_of_service = self._stopped.copy()
        network.out_of_service[link_indices(self.system, closed)] = True
        network.shut = self._shut.copy()
        network.setting = self._setting.copy()
        return network.settle(self._solver, conditions._replace(shut=conditions.shut | network.out_of_service), start)

    def _state(self, case: SweepCase, solution: Solution) -> State:
        is_low = self.kind is Kind.LOW_FIRE
        return State(
            self.label(case), self._way.scenario, solution, unserved_before=self._unserved, has_low_tank=is_low
        )

    def fire(self, case: SweepCase, flow: float, start: Solution | None = None) -> State:
        """The hydrant's flow is drawn whole, however the other demands yield to the pressure."""
        solution = self._solution
        if flow:
            firm = np.zeros(len(self.system.elevation))
            firm[self.system.node_index[case.id]] = flow
            conditions = self._conditions._replace(demand=self._conditions.demand + firm, firm=firm)
            solution = self._settle(conditions, [], start or solution)
        return self._state(case, solution)._replace(hydrant=case.id)

    def outage(self, case: SweepCase) -> State:
        conditions = self._conditions
        closed = list(case.pipes)
        shut_at: dict[str, list[str]] = {}
        for name, node in case.bounds:
            shut_at.setdefault(name, []).append(node)
        for name, nodes in shut_at.items():
            pipe = self.system.project.pipes.get(name)
            if pipe and len(nodes) == 1 and (pipe.distributed_demand or pipe.profile):
                conditions = _shut_at_one_end(conditions, self.system.link_index[name], nodes[0] == pipe.end)
            else:
                closed.append(name)
        solution = self._settle(conditions, closed, self._solution)
        return self._state(case, solution)._replace(emptied=link_indices(self.system, case.pipes))

    def state(self, case: SweepCase) -> State:
        fire = self.system.project.fire
        if fire and case.kind == "fire":
            return self.fire(case, fire.flow)
        return self.outage(case)


class Sweeper:
    """A fire or an outage may come in any way of service. A fire is also tried with the tanks low."""

    def __init__(self, system: System) -> None:
        self.system = system
        self._solver = Solver(system, PROVED)

    @cached_property
    def _of_fires(self) -> list[Departure]:
        scenario = _scenario(self.system.project, is_fire=True)
        found = [Departure(self._solver, *way, Kind.FIRE) for way in service_ways(self.system, scenario)]
        for way in low_ways(self.system, scenario):
            found.append(Departure(self._solver, way, set_up(self.system, way), Kind.LOW_FIRE))
        return found

    @cached_property
    def _of_outages(self) -> list[Departure]:
        scenario = _scenario(self.system.project, is_fire=False)
        return [Departure(self._solver, *way, Kind.OUTAGE) for way in service_ways(self.system, scenario)]

    def departures(self, case: SweepCase) -> list[Departure]:
        return self._of_fires if case.kind == "fire" else self._of_outages

    def states(self, case: SweepCase) -> Iterator[State]:
        return (departure.state(case) for departure in self.departures(case))


def _shut_at_one_end(conditions: Conditions, link: int, at_end: bool) -> Conditions:
    """A segment's neighbour stays full, and serves its own people from its far end."""
    forward, backward = conditions.forward.copy(), conditions.backward.copy()
    forward[link] = backward[link] = False
    stops_at_end = conditions.stops_at_end[conditions.stops_at_end != link]
    if at_end and conditions.drawn[link]:
        stops_at_end = np.append(stops_at_end, link)
    return conditions._replace(forward=forward, backward=backward, stops_at_end=stops_at_end)
