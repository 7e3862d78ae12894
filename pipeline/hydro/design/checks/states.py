"""A state is one solved condition of the network. Here are its kinds, and the declared scenarios."""

from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import numpy as np

from hydro.design.demand.supply import Supply
from hydro.design.orders import Orders
from hydro.design.zones import zones_of
from hydro.model.arrays import Indices
from hydro.model.language import Word
from hydro.model.network import Pump
from hydro.model.project import DESIGN, Project
from hydro.model.settings import Scenario
from hydro.solver.running_network import RunningNetwork, solve_scenario
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System

NO_LINKS: Indices = np.array([], dtype=np.intp)


class Kind(Enum):
    SCENARIO = "scenario"
    FILLING = "filling"  # the design, where that leaves a tank's inlet shut, with the tank taking water
    REST = "rest"
    LEVEL = "level"  # the design, with some tanks low or full
    FIRE = "fire"
    OUTAGE = "outage"
    STEP = "step"
    TRANSIENT = "transient"  # no steady state, but the extremes of a simulated event


class Label(NamedTuple):
    """What a state is called. States of one `group` are reported together."""

    kind: Kind
    name: str
    group: str
    when: Word | None = None  # a sentence that tells it from the others of its group

    @property
    def scenario(self) -> str:
        """As a finding names it."""
        if self.kind is Kind.REST:
            return "static"
        return self.name if self.kind in (Kind.SCENARIO, Kind.FIRE, Kind.OUTAGE) else DESIGN

    @property
    def word(self) -> Word | str:
        """As a table names it."""
        if self.kind is Kind.SCENARIO:
            return Word("checks.state-design") if self.name == DESIGN else self.name
        if self.kind in (Kind.LEVEL, Kind.TRANSIENT) and self.when:
            return Word(self.when.key.replace("when", "state"), self.when.values)
        if self.kind in (Kind.FIRE, Kind.OUTAGE, Kind.STEP):
            return Word(f"checks.state-{self.group}", {"name": self.name.partition(":")[2]})
        return Word(f"checks.state-{self.group}")


class State(NamedTuple):
    label: Label
    scenario: Scenario
    solution: Solution
    emptied: Indices = NO_LINKS  # links out of service, which hold no water
    hydrant: str | None = None
    unserved_before: float = 0.0  # what no source reached even without the fire or the outage
    shows_supply: bool = False  # the one state in which the tanks' supply is judged
    has_low_tank: bool = False  # one that is supposed lower than it starts
    stands_in: tuple[str, float] | None = None  # a standby pump, and the flow of the one whose place it takes
    time: int = 0  # of a step, in s

    @property
    def balanced(self) -> bool:
        return self.solution.balance.balanced


def link_indices(system: System, names: Iterable[str]) -> Indices:
    return np.array([system.link_index[name] for name in names], dtype=np.intp)


def scenario_state(solver: Solver, scenario: Scenario) -> State:
    label = Label(Kind.SCENARIO, scenario.name, scenario.name)
    return State(label, scenario, solve_scenario(solver, scenario), link_indices(solver.system, scenario.closed))


def _has_what_to_show(project: Project) -> bool:
    """Whether a tank that starts full hides something that only a flow into it would try."""
    has_yield = any(spring.safe_yield for spring in project.reservoirs.values())
    has_line = any(pipe.profile or pipe.inlet for pipe in project.pipes.values())
    has_duty = any(pump.flow or pump.needed for pump in project.pumps.values())
    return has_yield or has_line or has_duty or bool(project.transients)


def _idle_stations(network: RunningNetwork, orders: Orders) -> set[str]:
    """Of each station at which no pump runs at the start, the first that ever may."""
    system, project = network.system, network.system.project
    zone, first, running = zones_of(project, lambda link: not isinstance(link, Pump)), dict[str, str](), set()
    for pump in project.pumps.values():
        if not network.shut[system.link_index[pump.id]]:
            running.add(zone[pump.end])
        elif orders.can_open(pump):
            first.setdefault(zone[pump.end], pump.id)
    return {name for outlet, name in first.items() if outlet not in running}


def filling_state(solver: Solver, supplies: list[Supply]) -> State | None:
    """The design with every tank taking water. None where the design already is that, or nothing would show it."""
    system, project = solver.system, solver.system.project
    full = any(tank.level >= tank.max_level and not tank.overflow for tank in project.tanks.values())
    # The year's energy, the choice of a pump and its trip need the pumps at work.
    needs_pumps = project.sizing.interest is not None or any(pump.candidates for pump in project.pumps.values())
    needs_pumps |= any(event.trip for event in project.transients.values())
    if not (supplies or needs_pumps or (full and _has_what_to_show(project))):
        return None
    network, orders = RunningNetwork(system, project.scenarios[0]), Orders(project)
    network.levels_are_supposed = True
    conditions = network.conditions()
    mains = {name for supply in supplies for inlet in supply.inlets for name in inlet.mains}
    mains |= _idle_stations(network, orders) if needs_pumps else set()
    idle = (link for link, shut in zip(network.links, network.shut.tolist(), strict=True) if shut and link.id in mains)
    openings = [action for action in map(orders.opening, idle) if action]
    if not full and not openings:
        return None
    for action in openings:
        network.obey(action)
    solution = network.settle(solver, conditions._replace(shut=network.shut.copy(), setting=network.setting.copy()))
    label = Label(Kind.FILLING, "filling", "filling", Word("checks.when-filling"))
    return State(label, project.scenarios[0], solution, shows_supply=True)


def steady_states(solver: Solver, supplies: list[Supply]) -> list[State]:
    """The design first, then the other scenarios, and the filling state where there is one."""
    states = [scenario_state(solver, scenario) for scenario in solver.system.project.scenarios]
    filling = filling_state(solver, supplies)
    if filling is None:
        return [states[0]._replace(shows_supply=True), *states[1:]]
    return [*states, filling]
