"""The flow for which each pipe is sized.

A gravity main into a tank carries all that its size lets it, so its own flow is no guide. It is sized for the supply,
by solving a copy of the network in which the tank takes just that.
"""

from dataclasses import replace

import numpy as np

from hydro.design.sizing.choices import Choices, with_sizes
from hydro.model.arrays import Floats
from hydro.model.network import Demand, Node, Size, Valve
from hydro.model.project import Project
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system
from hydro.states.scenarios import filling_state, scenario_state
from hydro.states.state import State
from hydro.supply.sectors import Feed, supplied_sectors


def working_state(project: Project) -> State:
    """The design of a sized project, with its tanks taking water."""
    solver = Solver(compile_system(project))
    return filling_state(solver) or scenario_state(solver, project.scenarios[0])


def _flows_of(state: State) -> Floats:
    if not state.balanced:
        return np.zeros(len(state.solution.flow))
    return np.asarray(np.round(np.nan_to_num(state.solution.flow), 9))


def _with_forced_inlets(project: Project, forced: dict[Feed, float]) -> Project:
    """Each inlet leaves its store for a junction that takes, or gives, that flow."""
    nodes, pipes, valves = dict(project.nodes), dict(project.pipes), dict(project.valves)
    for inlet, flow in forced.items():
        link = pipes.get(inlet.link.id) or valves[inlet.link.id]
        assert inlet.store
        store, name, at_end = project.all_nodes[inlet.store], f"{inlet.store}\0{link.id}", inlet.store == link.end
        # With a peak day of its own, the design state leaves it free of any pattern.
        multiplier = project.operation.demand_multiplier
        taken = flow if multiplier == 0 else flow / multiplier
        if not inlet.enters_store:
            taken = -taken
        nodes[name] = Node(name, link.source, store.elevation, demands=(Demand(taken, peak_day=taken),))
        if isinstance(link, Valve):
            valves[link.id] = replace(link, end=name) if at_end else replace(link, start=name)
            if link.stands_for:
                valves[link.id] = replace(valves[link.id], status="open")
        else:
            pipes[link.id] = replace(link, end=name) if at_end else replace(link, start=name)
    operation = replace(project.operation, pressure_driven=None)
    return replace(project, nodes=nodes, pipes=pipes, valves=valves, operation=operation)


def _without_people(project: Project, kept: Project) -> Project:
    nodes = {name: replace(node, demands=()) if name in kept.nodes else node for name, node in project.nodes.items()}
    return replace(project, nodes=nodes)


def _throttle_feed(valve: Valve) -> Feed:
    return Feed(valve, 1, valve.end, True, frozenset(), (), is_pumped=False, share_of_day=1.0, set_flow=valve.setting)


def _without_spill(project: Project) -> Project:
    """A line into a chamber that overflows is sized for what is drawn below it, unless a throttle sets its flow."""
    throttled = {valve.end for valve in project.valves_for("throttle")}
    spilling = [node for node in project.nodes.values() if node.overflow and node.id not in throttled]
    if not spilling:
        return project
    return replace(project, nodes={**project.nodes, **{node.id: replace(node, overflow=False) for node in spilling}})


def _larger(one: Floats, other: Floats) -> Floats:
    return np.where(np.abs(other) > np.abs(one), other, one)


class DesignFlows:
    def __init__(self, project: Project, choices: Choices) -> None:
        self.project, self.choices, self.supplies = project, choices, supplied_sectors(project)
        self._index = {name: index for index, name in enumerate(project.links)}
        inlets = [inlet for supply in self.supplies for inlet in supply.feeds]
        into_stores = (valve for valve in project.valves_for("throttle") if valve.end in project.stores)
        self._throttles = {valve.id: _throttle_feed(valve) for valve in into_stores}
        self._mains = [self._index[name] for inlet in inlets for name in inlet.mains]
        self._pumped = [self._index[name] for inlet in inlets if inlet.is_pumped for name in inlet.mains]

    def _shares(self, solved: Floats) -> dict[Feed, float]:
        """Mains still to be sized share what the others do not bring, and never less than their part of the whole."""
        forced: dict[str, tuple[Feed, float]] = {}
        for supply in self.supplies:
            open_inlets = (one for one in supply.feeds if one.link.id not in self._throttles)
            free = [one for one in open_inlets if one.store and not one.mains.isdisjoint(self.choices)]
            others = sum(max(one.way * solved[self._index[one.link.id]], 0) for one in supply.feeds if one not in free)
            needed = supply.supply_needed
            for inlet in free:
                share = max((needed - others) / len(free), needed / len(supply.feeds))
                _, greatest = forced.get(inlet.link.id, (inlet, 0.0))
                if share > greatest:
                    forced[inlet.link.id] = inlet, share
        return dict(forced.values())

    def _with_supply(self, sized: Project, solved: Floats) -> Floats:
        set_flows = {inlet: self.project.valves[name].setting for name, inlet in self._throttles.items()}
        solved = solved.copy()
        solved[[self._index[name] for name in self._throttles]] = list(set_flows.values())
        shares = self._shares(solved) | set_flows
        if not shares:
            return solved
        copy = _with_forced_inlets(sized, shares)
        forced = _flows_of(working_state(copy))
        if not all(inlet.enters_store for inlet in shares):
            # A tank that floats on the network gets its water at night, when all of the supply runs on to it.
            forced = _larger(forced, _flows_of(working_state(_without_people(copy, sized))))
        # A pump gives what its curve or its duty says, which may be more than the supply.
        forced[self._pumped] = _larger(forced, solved)[self._pumped]
        return forced

    def __call__(self, sizes: dict[str, Size]) -> Floats:
        """By link, at its start, with these sizes. An assumed flow stands, unless it is under the supply."""
        sized = _without_spill(with_sizes(self.project, sizes))
        flows = self._with_supply(sized, _flows_of(working_state(sized)))
        gravity_mains = set(self._mains) - set(self._pumped)
        for index, pipe in enumerate(self.project.pipes.values()):
            if pipe.assumed_flow is not None and not pipe.inlet:
                is_supply = index in gravity_mains and pipe.id in self.choices
                if not (is_supply and abs(flows[index]) > abs(pipe.assumed_flow)):
                    flows[index] = pipe.assumed_flow
        return flows
