"""The states that only an event needs: each scenario with each set of tank levels and each way of running the pumps.

The steady checks vary one thing at a time. A surge adds them up, so here they are crossed. The period's
hours of greatest and least demand count as two more scenarios.
"""

import math
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from hydro.design.checks.pump_trials import PumpTrial, pump_trials
from hydro.design.checks.states import Label, State, link_indices
from hydro.design.checks.tank_cycles import Stage, stages_of
from hydro.design.checks.tank_levels import ENDS, End, is_switched_by, label_with, running, set_up, working_levels
from hydro.design.demand.districts import Districts
from hydro.design.transients.repeats import Repeat
from hydro.model.language import Word
from hydro.model.operation import clock
from hydro.model.project import DESIGN
from hydro.model.settings import Scenario
from hydro.solver.running_network import RunningNetwork
from hydro.solver.steady import Solver
from hydro.solver.system import Conditions, Solution

_MOST_CROSSED = 4  # tanks
_MOST_STAGED = 64  # sets of levels
_MOST_SOLVED = 10**6  # states times links, each state counting as so many links more:
_LINKS_A_STATE = 1000
_NOT_EMPTY = 1e-3  # m


_Levels = tuple[End | Stage, ...]  # by tank


class _Combination(NamedTuple):
    scenario: Scenario
    hour: State | None  # the step whose demands and orders it takes
    ends: _Levels  # none leaves them as they start
    trial: PumpTrial | None = None  # None leaves the pumps to their controls
    shuts_inlets: bool = False  # of the full tanks

    @property
    def stages(self) -> list[Stage]:
        return [level for level in self.ends if isinstance(level, Stage)]


def _sets_of_ends(count: int) -> list[tuple[End, ...]]:
    """Every set, or of many tanks all alike and each against the rest."""
    if count <= _MOST_CROSSED:
        return list(product(ENDS, repeat=count)) if count else []
    pairs = (ENDS, ENDS[::-1])
    return [tuple(pair[tank == odd] for tank in range(count)) for odd in range(-1, count) for pair in pairs]


def _sets_with_stages(stages: list[list[Stage]]) -> list[_Levels]:
    """Every set, or of too many each stage with the other tanks all low or all full, and all the first stages."""
    choices: list[_Levels] = [(*ENDS, *own) for own in stages]
    if math.prod(map(len, choices)) <= _MOST_STAGED:
        sets: list[_Levels] = list(product(*choices))
    else:
        sets = [tuple(own[0] if own else end for own in stages) for end in ENDS]
        for (tank, own), end in product(enumerate(stages), ENDS):
            sets += [tuple(stage if other == tank else end for other in range(len(stages))) for stage in own]
    return [one for one in dict.fromkeys(sets) if any(isinstance(level, Stage) for level in one)]


class Combinations:
    """Of the tanks and pumps that an event's waves may reach."""

    def __init__(self, solver: Solver, repeat: Repeat, hours: list[State]) -> None:
        self._solver, system, project = solver, solver.system, solver.system.project
        nodes, links = set(repeat.nodes.tolist()), set(repeat.links.tolist())
        self._tanks = [tank for tank in project.tanks.values() if system.node_index[tank.id] in nodes]
        self._bases: list[tuple[Scenario, State | None]] = [(scenario, None) for scenario in project.scenarios]
        self._bases += [(hour.scenario, hour) for hour in hours]
        self._staged = _sets_with_stages([stages_of(project, tank) for tank in self._tanks])
        self._districts = Districts(project)
        trials = pump_trials(project, self._districts, in_each_place=True)
        self._trials = [trial for trial in trials if system.link_index[trial.pump.id] in links]
        self._most = _MOST_SOLVED // (len(system.start) + _LINKS_A_STATE) + (repeat.event.max_repeats or 0)
        self.unsolved = max(sum(1 for _ in self._all()) - self._most, 0)

    def _all(self) -> Iterator[_Combination]:
        count = len(self._tanks)
        for scenario, hour in self._bases:
            stated = [(end,) * count for end in ENDS if end == scenario.tanks]
            for ends in stated or [(), *_sets_of_ends(count)]:
                if ends:
                    yield _Combination(scenario, hour, ends)
                if "full" in ends:
                    yield _Combination(scenario, hour, ends, shuts_inlets=True)
                trials = (trial for trial in self._trials if ends or not trial.is_ordinary)
                yield from (_Combination(scenario, hour, ends, trial) for trial in trials)
            unusual = [trial for trial in self._trials if not trial.is_ordinary]
            for levels, trial in product([] if stated else self._staged, [None, *unusual]):
                yield _Combination(scenario, hour, levels, trial)

    def _label(self, one: _Combination) -> Label:
        parts, trial = {}, one.trial
        if one.hour:
            parts[one.hour.label.name] = Word("checks.state-hour", {"name": clock(one.hour.time)})
        elif one.scenario.name != DESIGN:
            parts[one.scenario.name] = Word("checks.state-scenario", {"name": one.scenario.name})
        if trial and trial.is_ordinary:
            parts |= running([trial.pump.id])
        elif trial:
            parts |= trial.told()
            if trial.lead is not trial.pump and not trial.is_alone:
                parts[f"for:{trial.lead.id}"] = Word("checks.state-in-place", {"name": trial.lead.id})
        for end in ENDS:
            if tanks := [tank.id for tank, own in zip(self._tanks, one.ends, strict=False) if own == end]:
                is_shut = end == "full" and one.shuts_inlets
                word = Word("checks.state-shut" if is_shut else f"checks.state-{end}", {end: tanks})
                parts[f"{'shut' if is_shut else end}:{'+'.join(tanks)}"] = word
        for stage in one.stages:
            parts |= stage.told()
        return label_with(parts)

    def _conditions(self, network: RunningNetwork, one: _Combination) -> Conditions | None:
        """None where its stages leave idle the pump that it would try."""
        project, trial, time = network.system.project, one.trial, one.hour.time if one.hour else 0
        if one.hour:
            orders = one.hour.solution.conditions
            network.shut, network.setting = orders.shut.copy(), orders.setting.copy()
        network.levels_are_supposed = not one.shuts_inlets
        for tank, end in zip(self._tanks, one.ends, strict=False):
            levels: dict[End, float] = {"low": tank.min_level + _NOT_EMPTY * one.shuts_inlets, "full": tank.max_level}
            if trial:
                levels = working_levels(project, trial.lead, tank)
            level = end.level if isinstance(end, Stage) else levels[end]
            network.level[network.system.node_index[tank.id] - network.system.first_tank] = level
        for action in (action for stage in one.stages for action in stage.orders):
            network.obey(action)
        if trial is None:
            return network.conditions(time)
        if one.stages and network.conditions(time).shut[network.system.link_index[trial.lead.id]]:
            return None
        return set_up(network, trial, is_switched_by(project, trial.lead, self._tanks), time)

    def _pumps_into_shut(self, one: _Combination, conditions: Conditions) -> bool:
        """Whether a running pump fills a tank that is shut. That is no ordinary state: it would be stopped."""
        system, districts = self._solver.system, self._districts
        at_work = (trial.pump for trial in self._trials if not conditions.shut[system.link_index[trial.pump.id]])
        filled = districts.tanks_at(districts.pumped_to([districts.zone[pump.end] for pump in at_work]))
        return any(end == "full" and tank in filled for tank, end in zip(self._tanks, one.ends, strict=True))

    def states(self, design: Solution | None) -> Iterator[State]:
        """`design` is only where the solver starts."""
        system, seen = self._solver.system, set()
        for one in islice(self._all(), self._most):
            network = RunningNetwork(system, one.scenario, over_time=one.hour is not None)
            conditions = self._conditions(network, one)
            if conditions is None or (one.trial and conditions.shut[system.link_index[one.trial.pump.id]]):
                continue
            if one.shuts_inlets and self._trials and self._pumps_into_shut(one, conditions):
                continue
            imposed = (conditions.head, conditions.shut, conditions.setting, conditions.forward, conditions.backward)
            key = one.scenario.name, one.hour and one.hour.time, *(values.tobytes() for values in imposed)
            if key not in seen:
                seen.add(key)
                solution = network.settle(self._solver, conditions, design)
                yield State(self._label(one), one.scenario, solution, link_indices(system, one.scenario.closed))
