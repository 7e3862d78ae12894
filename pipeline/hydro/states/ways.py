"""A way of running the network: one setting of all that can vary."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

import numpy as np

from hydro.model.language import Word
from hydro.model.network import Tank
from hydro.model.operation import Action
from hydro.model.settings import Scenario
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution, System
from hydro.states.state import NameParts, State, link_indices
from hydro.supply.districts import Part, districts_of

End = Literal["low", "full"]
ENDS: tuple[End, ...] = ("low", "full")


@dataclass(frozen=True)
class Way:
    """Whatever it leaves unsaid is as the scenario has it at the start."""

    scenario: Scenario
    parts: NameParts = field(default_factory=dict)
    time: int = 0  # at which the patterns are read, in s
    step: State | None = None  # of the period, whose demands and orders it takes
    levels: Mapping[str, float] = field(default_factory=dict)  # by tank
    levels_are_supposed: bool = True  # so a full tank still takes water, and an empty one still gives it
    shut_tanks: tuple[str, ...] = ()  # these take no water all the same
    orders: tuple[Action, ...] = ()  # given earlier, so that a control that is now due overrules them
    starts: tuple[Action, ...] = ()  # given to links that would otherwise be shut
    stopped: tuple[str, ...] = ()  # links that are held shut
    closes_idle_mains: bool = False
    static_wells: tuple[str, ...] = ()  # not yet drawn down
    quiet_zones: tuple[Part, ...] = ()  # in which nothing is drawn

    def named(self, parts: NameParts) -> Way:
        return replace(self, parts=self.parts | parts)

    def at_levels(self, levels: Mapping[str, float]) -> Way:
        return replace(self, levels={**self.levels, **levels}, levels_are_supposed=True)


class Setup(NamedTuple):
    """A way, ready to be solved."""

    network: RunningNetwork
    conditions: Conditions

    def solve(self, solver: Solver, start: Solution | None = None) -> Solution:
        return self.network.settle(solver, self.conditions, start)

    def is_shut(self, link: str) -> bool:
        return bool(self.conditions.shut[self.network.system.link_index[link]])

    def fingerprint(self) -> bytes:
        """Ways that share one are the same to the solver."""
        asked = self.conditions
        imposed = (asked.demand, asked.drawn, asked.head, asked.shut, asked.setting, asked.forward, asked.backward)
        return hashlib.blake2b(b"".join(values.tobytes() for values in imposed), digest_size=16).digest()


def tanks_part(key: str, tanks: Iterable[Tank]) -> NameParts:
    """Name some tanks that are `low`, `full` or `shut`."""
    names = [tank.id for tank in tanks]
    if not names:
        return {}
    return {f"{key}:{'+'.join(names)}": Word(f"checks.state-{key}", {"low" if key == "low" else "full": names})}


def _idle_mains(system: System, network: RunningNetwork) -> list[str]:
    """Return the links of each main that serves nobody and whose pumps are all stopped.

    Left open, it would show the tank's head under its crests, where the water only stands.
    """
    districts = districts_of(system.project)
    shut = network.shut | network.out_of_service
    idle = []
    for zone, pumps in list(districts.pumps_into.items()):
        is_stopped = pumps and all(shut[system.link_index[pump.id]] for pump in pumps)
        lifts_on = not all(shut[system.link_index[pump.id]] for pump in districts.pumps_from[zone])
        if is_stopped and not lifts_on and zone not in districts.stores and not districts.has_users(zone):
            idle += districts.links_in[zone]
    return idle


def _without_draw(system: System, conditions: Conditions, zones: tuple[Part, ...]) -> Conditions:
    districts = districts_of(system.project)
    is_quiet = np.array([districts.zone[name] in zones for name in system.node_index])
    drawn = conditions.drawn.copy()
    drawn[link_indices(system, (name for zone in zones for name in districts.links_in[zone]))] = 0.0
    demand = np.where(is_quiet, np.minimum(conditions.demand, 0.0), conditions.demand)
    return conditions._replace(demand=demand, drawn=drawn)


def set_up(system: System, way: Way) -> Setup:
    network = RunningNetwork(system, way.scenario, over_time=way.step is not None)
    if way.step:
        network.shut = way.step.solution.conditions.shut.copy()
        network.setting = way.step.solution.conditions.setting.copy()
    network.levels_are_supposed |= way.levels_are_supposed
    network.shut_tanks = way.shut_tanks
    for tank, level in way.levels.items():
        network.level[system.node_index[tank] - system.first_tank] = level
    for action in way.orders:
        network.obey(action)
    conditions = network.conditions(way.time)
    for action in way.starts:
        if network.shut[system.link_index[action.link]]:
            network.obey(action)
    network.out_of_service[link_indices(system, way.stopped)] = True
    if way.closes_idle_mains:
        network.out_of_service[link_indices(system, _idle_mains(system, network))] = True
    for name in way.static_wells:
        conditions.head[system.node_index[name]] = system.project.wells[name].static_level
    if way.quiet_zones:
        conditions = _without_draw(system, conditions, way.quiet_zones)
    shut = network.shut | network.out_of_service
    return Setup(network, conditions._replace(shut=shut, setting=network.setting.copy()))


def as_written(scenario: Scenario) -> Way:
    """Return the scenario itself, in which a tank that starts full takes no water."""
    return Way(scenario, levels_are_supposed=False)


def level_in(scenario: Scenario, tank: Tank) -> float:
    """Return the level at which a scenario has a tank."""
    return {"low": tank.min_level, "full": tank.max_level}.get(scenario.tanks, tank.level)
