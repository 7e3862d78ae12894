"""Which events are repeated, from which kinds of state, and the part of the network that matters to each."""

import hashlib
from collections.abc import Iterator

import numpy as np

from hydro.design.pumping.surge import stopped_zones
from hydro.model.arrays import Floats
from hydro.model.project import DESIGN, Project
from hydro.model.transients import Event
from hydro.solver.system import CLOSED, Solution, System
from hydro.states.pump_trials import fellows_of
from hydro.states.state import Kind, State
from hydro.supply.districts import districts_of
from hydro.supply.orders import Orders
from hydro.supply.zones import zone_numbers, zones_of

ALIKE = 0.02  # m
_ORDINARY = (Kind.SCENARIO, Kind.FILLING, Kind.RUNNING, Kind.LEVEL, Kind.STEP)


def is_repeated(project: Project, event: Event) -> bool:
    """A trip that replaces Joukowsky's estimate answers for every state, as that did, whichever it names."""
    return event.scenario == DESIGN or bool(stopped_zones(project, event))


def _places_taken(project: Project, event: Event) -> Iterator[tuple[str, list[str]]]:
    """Each standby, with the tripped pumps for which it may stand in."""
    if standbys := [pump for pump in project.pumps.values() if pump.standby and event.trip]:
        districts, orders = districts_of(project), Orders(project)
        for pump in standbys:
            if tripped := [one.id for one in fellows_of(districts, orders, pump) if one.id in event.trip]:
                yield pump.id, tripped


class Repeat:
    """An event that is repeated. `impedance` is a/(g·A), by pipe; 0 where it is not known."""

    def __init__(self, system: System, event: Event, impedance: Floats) -> None:
        project = system.project
        zones = stopped_zones(project, event)
        self.kinds = (*_ORDINARY, Kind.FIRE, Kind.OUTAGE) if zones else _ORDINARY
        self.event = event._replace(trip=(*event.trip, *(pump for pumps in zones.values() for pump in pumps)))
        self._system, self._places_taken = system, dict(_places_taken(project, event))
        self._find_reach()
        # A pump or a valve is weighed as the stiffest pipe.
        stiffest = impedance[self.links[self.links < system.pipes]].max(initial=0.0)
        self._weight = np.append(impedance, np.full(len(system.start) - system.pipes, stiffest))[self.links]

    def _find_reach(self) -> None:
        """The links and nodes that its waves may reach in some state: all up to the free surfaces."""
        system, event, project = self._system, self.event, self._system.project
        zone = zone_numbers(project, zones_of(project, lambda _: True))
        names = [*event.trip, *self._places_taken]
        names += [one.target for one in event.manoeuvres if one.kind != "node"]
        named = [system.link_index[name] for name in names]
        nodes = [system.node_index[one.target] for one in event.manoeuvres if one.kind == "node"]
        nodes += [*system.start[named].tolist(), *system.end[named].tolist()]
        is_reached = np.isin(zone, zone[[node for node in nodes if node < system.junctions]])
        is_near = is_reached[system.start] | is_reached[system.end]
        is_near[named] = True
        self.links = np.flatnonzero(is_near)
        self.nodes = np.union1d(system.start[self.links], system.end[self.links])

    def event_in(self, solution: Solution) -> Event:
        """A standby trips where it runs in the place of a pump that would."""
        shut, index = solution.conditions.shut, self._system.link_index
        standing_in = (
            standby
            for standby, pumps in self._places_taken.items()
            if not shut[index[standby]] and any(shut[index[pump]] for pump in pumps)
        )
        return self.event._replace(trip=tuple(dict.fromkeys([*self.event.trip, *standing_in])))

    def demand_in(self, state: State) -> float:
        wanted = state.solution.conditions
        return float(wanted.demand[self.nodes].sum() + wanted.drawn[self.links].sum())

    def traits(self, state: State) -> Floats:
        """All that tells its start from another, in m: heads, flows as Joukowsky's rise, and what is shut or empty."""
        solution, links = state.solution, self.links
        heads = np.nan_to_num(solution.head[self.nodes], nan=-1e6)
        flows = (np.nan_to_num(flow[links]) * self._weight for flow in (solution.flow, solution.drawn))
        shut = solution.state[links] == CLOSED, solution.conditions.shut[links], np.isin(links, state.emptied)
        return np.concatenate([heads, *flows, *shut])

    def fingerprint(self, state: State) -> bytes:
        """States that share one are alike."""
        cells = np.rint(self.traits(state) / ALIKE).astype(np.int64)
        return hashlib.blake2b(cells.tobytes(), digest_size=16).digest()
