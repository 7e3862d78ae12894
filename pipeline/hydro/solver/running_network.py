"""A network being run: its tanks' levels and the orders its links are under, moved by patterns and simple controls."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.network import Pump, Valve
from hydro.model.operation import Action, Control
from hydro.model.settings import Scenario
from hydro.model.units import DAY
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, System
from hydro.solver.tanks import volume_at

_SWITCH_SLACK = 0.0005 * 0.3048  # EPANET's, so that pressure switches act at the same moment
_SWITCH_ROUNDS = 12


@lru_cache(maxsize=2)
def _demands_by_pattern(system: System, over_time: bool) -> dict[str | None, Floats]:
    """The census is at its peak hour, except over time under a pattern, which multiplies its peak day."""
    default = system.project.operation.default_pattern
    demands: dict[str | None, Floats] = {}
    for index, node in enumerate(system.project.nodes.values()):
        for demand in node.demands:
            flow, pattern = demand.flow, demand.pattern or default
            if demand.peak_day is not None:
                if over_time and pattern is not None:
                    flow = demand.peak_day
                else:
                    pattern = None
            if pattern not in demands:
                demands[pattern] = np.zeros(len(system.elevation))
            demands[pattern][index] += flow
    return demands


@lru_cache(maxsize=2)
def _first_orders(system: System) -> tuple[Mask, Floats]:
    """Return, by link, whether it starts shut, and its first speed or setting."""
    links = list(system.project.links.values())
    shut = np.array([link.status == "closed" for link in links], dtype=bool)
    setting = np.full(len(links), np.nan)
    for index, link in enumerate(links[system.pipes :], system.pipes):
        if isinstance(link, Pump):
            setting[index] = 0.0 if link.status == "closed" else link.speed
            shut[index] |= link.speed == 0
        elif isinstance(link, Valve) and link.status == "active":
            setting[index] = link.setting
    return shut, setting


@lru_cache(maxsize=2)
def _tank_links(system: System) -> list[tuple[Indices, Indices]]:
    """Return, by tank, the links that end at it and those that start at it."""
    tanks = range(system.first_tank, len(system.elevation))
    return [(np.flatnonzero(system.end == node), np.flatnonzero(system.start == node)) for node in tanks]


def switching_mark(control: Control) -> float:
    """The level or the pressure at which a control on a node acts."""
    mark = control.below if control.above is None else control.above
    assert mark is not None
    return mark


class RunningNetwork:
    def __init__(self, system: System, scenario: Scenario, over_time: bool = False) -> None:
        self.system, self.scenario = system, scenario
        project = system.project
        self.operation = project.operation
        self.links = list(project.links.values())
        self.tanks = list(project.tanks.values())
        self.level = [{"low": t.min_level, "full": t.max_level}.get(scenario.tanks, t.level) for t in self.tanks]
        self.levels_are_supposed = scenario.tanks != "initial"  # and not reached, so a full or empty tank still works
        self.shut_tanks: tuple[str, ...] = ()  # these take no water even so
        shut, setting = _first_orders(system)
        self.shut = shut.copy()
        self.setting = setting.copy()
        self.out_of_service = np.zeros(len(self.links), dtype=bool)
        self.out_of_service[[system.link_index[name] for name in scenario.closed]] = True
        self.controls = [control for control in self.operation.controls if control.enabled]
        self.switches = [control for control in self.controls if control.node in project.nodes]
        self._base = _demands_by_pattern(system, over_time)
        self._tank_links = _tank_links(system)

    def start_day(self) -> None:
        """Give back its first order to each link that a time since the start commands, so that the day can repeat."""
        timed = [control.action for control in self.controls if control.time is not None]
        for rule in self.operation.rules:
            if any(premise.variable == "time" for premise in rule.premises):
                timed += [*rule.actions, *rule.otherwise]
        links = [self.system.link_index[action.link] for action in timed]
        shut, setting = _first_orders(self.system)
        self.shut[links] = shut[links]
        self.setting[links] = setting[links]

    def orders(self, action: Action) -> tuple[int, bool, float]:
        """The link, whether the action shuts it, and the setting it leaves."""
        index = self.system.link_index[action.link]
        link, setting = self.links[index], action.setting
        if isinstance(link, Valve):
            if action.status == "active":
                return index, False, link.setting
            return index, action.status == "closed", math.nan if setting is None else setting
        if setting is None:
            setting = 0.0 if action.status == "closed" else 1.0
        return index, setting == 0, setting if isinstance(link, Pump) else math.nan

    def would_change(self, action: Action) -> bool:
        index, shut, setting = self.orders(action)
        same = setting == self.setting[index] or (math.isnan(setting) and math.isnan(self.setting[index]))
        return bool(shut != self.shut[index] or not same)

    def obey(self, action: Action) -> None:
        index, shut, setting = self.orders(action)
        self.shut[index], self.setting[index] = shut, setting

    def tank_of(self, node: str | None) -> int | None:
        index = self.system.node_index[node] - self.system.first_tank if node else -1
        return index if index >= 0 else None

    def _is_due(self, control: Control, time: int, last: Solution | None) -> bool:
        if control.node is None:
            clock_time = (time + self.operation.times.start_clock) % DAY
            return control.time == time or (control.clock_time is not None and control.clock_time % DAY == clock_time)
        index = self.tank_of(control.node)
        if index is None:
            return False
        # Time steps are whole seconds, so a level within a second's flow of its mark has reached it.
        slack = abs(last.outflow[self.system.first_tank + index]) if last else 0.0
        mark = volume_at(self.tanks[index], switching_mark(control))
        over = volume_at(self.tanks[index], self.level[index]) - mark
        if control.above is not None:
            return bool(over >= -slack - 1e-9)
        return bool(over <= slack + 1e-9)

    def conditions(self, time: int = 0, last: Solution | None = None) -> Conditions:
        """Applies the patterns and the controls that are due, and returns what that imposes."""
        system, operation, project = self.system, self.operation, self.system.project
        for pump in project.pumps.values():
            if pump.pattern:
                self.obey(Action(pump.id, setting=max(operation.factor(pump.pattern, time), 0.0)))
        for control in self.controls:
            if self._is_due(control, time, last):
                self.obey(control.action)
        scale = operation.demand_multiplier * self.scenario.demand_factor
        demand = np.zeros(len(system.elevation))
        for pattern, base in self._base.items():
            demand += base * (scale * operation.factor(pattern, time))
        firm = np.zeros(len(demand))
        for name, extra in self.scenario.extra_demand.items():
            firm[system.node_index[name]] = extra
        head = system.elevation.copy()
        head[system.junctions : system.first_tank] = [
            reservoir.head * operation.factor(reservoir.pattern, time) for reservoir in project.reservoirs.values()
        ]
        head[system.first_tank :] += self.level
        drawn = system.drawn * max(scale * operation.factor(operation.default_pattern, time), 0.0)
        forward, backward, arriving = self._ways()
        shut, stops_at_end = self.shut | self.out_of_service, arriving[drawn[arriving] > 0]
        return Conditions(demand + firm, drawn, head, shut, self.setting.copy(), forward, backward, stops_at_end, firm)

    def _ways(self) -> tuple[Mask, Mask, Indices]:
        """Which links may run forward and backward, and those that end at a tank that is full or empty."""
        forward, backward = np.ones(len(self.links), dtype=bool), ~self.system.one_way
        limited: list[int] = []
        for tank, level, (arriving, leaving) in zip(self.tanks, self.level, self._tank_links, strict=True):
            is_full = level >= tank.max_level and not tank.overflow and not self.levels_are_supposed
            is_full |= tank.id in self.shut_tanks
            is_empty = level <= tank.min_level and not self.levels_are_supposed
            if is_full:
                forward[arriving] = backward[leaving] = False
            if is_empty:
                forward[leaving] = backward[arriving] = False
            if is_full or is_empty:
                limited += arriving.tolist()
        return forward, backward, np.array(limited, dtype=np.intp)

    def _tripped(self, solution: Solution) -> list[Action]:
        actions = {}
        for control in self.switches:
            node = self.system.node_index[control.node or ""]
            pressure = solution.shut_in_head[node] - self.system.elevation[node]
            if control.above is not None:
                is_tripped = pressure >= control.above - _SWITCH_SLACK
            else:
                is_tripped = pressure <= switching_mark(control) + _SWITCH_SLACK
            if is_tripped:
                actions[control.action.link] = control.action
        return [action for action in actions.values() if self.would_change(action)]

    def settle(self, solver: Solver, conditions: Conditions, start: Solution | None = None) -> Solution:
        """Solves, and solves again while controls on a junction's pressure change anything."""
        held_shut = conditions.shut & ~self.shut | self.out_of_service
        solution = solver.solve(conditions, start)
        for _ in range(_SWITCH_ROUNDS):
            tripped = self._tripped(solution) if solution.balance.balanced else []
            if not tripped:
                return solution
            for action in tripped:
                self.obey(action)
            conditions = conditions._replace(shut=self.shut | held_shut, setting=self.setting.copy())
            solution = solver.solve(conditions, solution)
        blamed = tuple(self.system.link_index[action.link] for action in tripped)
        return replace(solution, balance=solution.balance._replace(balanced=False, blamed=blamed))


def solve_scenario(solver: Solver, scenario: Scenario, start: Solution | None = None) -> Solution:
    network = RunningNetwork(solver.system, scenario)
    return network.settle(solver, network.conditions(), start)
