"""The states that only an event needs: each scenario with each set of tank levels and each way of running the pumps.

The steady checks vary one thing at a time. A surge adds them up, so here they are crossed. The period's
hours of greatest and least demand count as two more scenarios.
"""

import math
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from hydro.model.language import Word
from hydro.model.operation import clock
from hydro.model.project import DESIGN
from hydro.model.settings import Scenario
from hydro.solver.steady import Solver
from hydro.solver.system import Solution
from hydro.states.pump_ranges import running, with_trial, working_levels
from hydro.states.pump_trials import PumpTrial, pump_trials
from hydro.states.state import Label, State, label_with, link_indices
from hydro.states.tank_cycles import Stage, stages_of
from hydro.states.ways import ENDS, End, Setup, Way, set_up, tanks_part
from hydro.supply.districts import districts_of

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

    def __init__(self, solver: Solver, nodes: set[int], links: set[int], hours: list[State], extra: int) -> None:
        """`nodes` and `links` are those that the waves reach. `extra` states may be solved beyond the usual limit."""
        self._solver, system, project = solver, solver.system, solver.system.project
        self._tanks = [tank for tank in project.tanks.values() if system.node_index[tank.id] in nodes]
        self._bases: list[tuple[Scenario, State | None]] = [(scenario, None) for scenario in project.scenarios]
        self._bases += [(hour.scenario, hour) for hour in hours]
        self._staged = _sets_with_stages([stages_of(project, tank) for tank in self._tanks])
        self._districts = districts_of(project)
        trials = pump_trials(project, in_each_place=True)
        self._trials = [trial for trial in trials if system.link_index[trial.pump.id] in links]
        self._most = _MOST_SOLVED // (len(system.start) + _LINKS_A_STATE) + extra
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
            parts |= trial.name_parts()
            if trial.lead is not trial.pump and not trial.is_alone:
                parts[f"for:{trial.lead.id}"] = Word("checks.state-in-place", {"name": trial.lead.id})
        for end in ENDS:
            tanks = [tank for tank, own in zip(self._tanks, one.ends, strict=False) if own == end]
            parts |= tanks_part("shut" if end == "full" and one.shuts_inlets else end, tanks)
        for stage in one.stages:
            parts |= stage.name_parts()
        return label_with(parts)

    def _set_up(self, one: _Combination) -> Setup | None:
        """Return None where the pump that it would try stays idle."""
        system = self._solver.system
        trial = one.trial
        levels = {}
        for tank, end in zip(self._tanks, one.ends, strict=False):
            ends: dict[End, float] = {"low": tank.min_level + _NOT_EMPTY * one.shuts_inlets, "full": tank.max_level}
            if trial:
                ends = working_levels(system.project, [trial.lead.id], tank)
            levels[tank.id] = end.level if isinstance(end, Stage) else ends[end]
        way = Way(
            one.scenario._replace(tanks="initial") if one.shuts_inlets else one.scenario,
            time=one.hour.time if one.hour else 0,
            step=one.hour,
            levels=levels,
            levels_are_supposed=not one.shuts_inlets,
            orders=tuple(action for stage in one.stages for action in stage.orders),
        )
        if trial is None:
            return set_up(system, way)
        if one.stages and set_up(system, way).is_shut(trial.lead.id):
            return None
        setup = set_up(system, with_trial(system.project, way, trial, self._tanks))
        return None if setup.is_shut(trial.pump.id) else setup

    def _pumps_into_shut(self, one: _Combination, setup: Setup) -> bool:
        """Whether a running pump fills a tank that is shut. That is no ordinary state: it would be stopped."""
        districts = self._districts
        at_work = (trial.pump for trial in self._trials if not setup.is_shut(trial.pump.id))
        filled = districts.tanks_at(districts.pumped_to([districts.zone[pump.end] for pump in at_work]))
        return any(end == "full" and tank in filled for tank, end in zip(self._tanks, one.ends, strict=True))

    def states(self, design: Solution | None) -> Iterator[State]:
        """`design` is only where the solver starts."""
        system, seen = self._solver.system, set()
        for one in islice(self._all(), self._most):
            setup = self._set_up(one)
            if setup is None or (one.shuts_inlets and self._trials and self._pumps_into_shut(one, setup)):
                continue
            key = one.scenario.name, setup.fingerprint()
            if key not in seen:
                seen.add(key)
                solution = setup.solve(self._solver, design)
                yield State(self._label(one), one.scenario, solution, link_indices(system, one.scenario.closed))
