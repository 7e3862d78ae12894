"""Runs the events from their own states, and from the others as far as a bound on the work allows."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from hydro.design.checks.survey import Survey
from hydro.design.transients.repeats import Repeat
from hydro.design.transients.severest import Gauge
from hydro.design.transients.simulation import Simulation, Simulator
from hydro.design.transients.sizing import Trial
from hydro.design.transients.starts import OpensOnEmptyError, Start, start_of, state_of
from hydro.model.execution import Execution
from hydro.model.language import Word
from hydro.model.transients import Event
from hydro.solver.steady import Solver
from hydro.solver.system import System
from hydro.states.crossed import Combinations
from hydro.states.pump_ranges import running
from hydro.states.state import Label, State, label_with

MOST_REPEATED = 5 * 10**8  # points times steps, in the repeats of one event
_POINTS_A_STEP = 2000  # what a step costs on the smallest grid
_LEAST_STEPS = 1000  # what it costs to lay a grid, keep it and judge it


@dataclass(frozen=True, eq=False)
class Case:
    event: str
    state: State
    trip: tuple[str, ...]
    extends: bool


class _Plan(NamedTuple):
    """The repeats of one event, in order."""

    event: Event
    cases: list[Case]
    likeliest: int  # how many of the first are run whatever they cost
    left_out: int
    unbalanced: list[Label]

    def allows(self, done: int, work: int) -> bool:
        if self.event.max_repeats is not None:
            return done < self.event.max_repeats
        return done < self.likeliest or work < MOST_REPEATED


@dataclass
class Repeated:
    runs: list[Simulation] = field(default_factory=list)
    untried: dict[str, int] = field(default_factory=dict)
    unbalanced: dict[str, list[Label]] = field(default_factory=dict)
    failed: dict[Case, Simulation] = field(default_factory=dict)


def _work_of(run: Simulation) -> int:
    return (len(run.grid.head) + _POINTS_A_STEP) * max(round(run.duration / run.grid.step), _LEAST_STEPS)


def _told_apart(system: System, states: list[State]) -> list[State]:
    """A steady check and a combination may name the same levels, and differ in their pumps."""
    counts, told = Counter(state.label.name for state in states), []
    for state in states:
        label, shut = state.label, state.solution.conditions.shut
        pumps = [name for name in system.project.pumps if not shut[system.link_index[name]]]
        if counts[label.name] > 1 and pumps and isinstance(label.word, Word):
            label = label_with({label.name: label.word} | running(pumps))
        told.append(state._replace(label=label))
    return told


def _plan(surveyed: Survey, gauge: Gauge, repeat: Repeat, own: State) -> _Plan:
    candidates, design = surveyed.record.envelope.candidates, surveyed.steady[0]
    reach = set(repeat.nodes.tolist()), set(repeat.links.tolist())
    hours = candidates.hours(repeat, design)
    combinations = Combinations(Solver(surveyed.places.system), *reach, hours, repeat.event.max_repeats or 0)
    unbalanced = []
    for state in combinations.states(design.solution if design.balanced else None):
        if state.balanced:
            candidates.see(gauge, repeat, state)
        else:
            unbalanced.append(state.label)
    likeliest, others, dropped = candidates.ranked(gauge, repeat, own)
    states = _told_apart(surveyed.places.system, [*likeliest, *others])
    cases = [Case(repeat.event.name, one, repeat.event_in(one.solution).trip, True) for one in states]
    return _Plan(repeat.event, cases, len(likeliest), dropped + combinations.unsolved, unbalanced)


class Runner:
    def __init__(self, surveyed: Survey, execution: Execution, extends: bool) -> None:
        """`extends` is of the events from their own states. A repeat always runs until its worst is past."""
        self._places, project, gauge = surveyed.places, surveyed.places.project, Gauge(surveyed.places.system)
        design = next(state.solution for state in surveyed.steady if state.shows_supply)
        self._simulator = Simulator(self._places, design, execution.progress)
        starts = {name: state_of(event, surveyed.steady) for name, event in project.transients.items()}
        self.own = [Case(name, starts[name], event.trip, extends) for name, event in project.transients.items()]
        self._plans = [_plan(surveyed, gauge, repeat, starts[repeat.event.name]) for repeat in gauge.repeats]

    def _start(self, case: Case, trial: Trial) -> tuple[Event, Start | None]:
        event = trial.events[case.event]._replace(trip=case.trip)
        return event, start_of(self._places, case.state, event)

    def run(self, cases: list[Case], trial: Trial) -> list[Simulation]:
        runs = []
        for case in cases:
            event, start = self._start(case, trial)
            if start and (run := self._simulator.run(event, start, trial.protection, case.extends)):
                runs.append(run)
        return runs

    def _follow(self, plan: _Plan, trial: Trial, fails: Callable[[Case, Simulation], bool], into: Repeated) -> None:
        name, done, work, unbalanced = plan.event.name, 0, 0, list(plan.unbalanced)
        left = len(plan.cases) + plan.left_out
        for number, case in enumerate(plan.cases):
            if not plan.allows(done, work) or (number == plan.likeliest and into.failed):
                break
            left -= 1
            try:
                event, start = self._start(case, trial)
            except OpensOnEmptyError:  # in this state it would be a filling, and not this event
                continue
            if start is None:
                unbalanced.append(case.state.label)
            elif run := self._simulator.run(event, start, trial.protection, case.extends):
                done, work = done + 1, work + _work_of(run)
                into.runs.append(run)
                if fails(case, run):
                    into.failed[case] = run
        if left:
            into.untried[name] = left
        if unbalanced:
            into.unbalanced[name] = unbalanced

    def repeat(self, trial: Trial, fails: Callable[[Case, Simulation], bool]) -> Repeated:
        """Where one of the likeliest `fails`, the sizes will change, so the others wait."""
        repeated = Repeated()
        for plan in self._plans:
            self._follow(plan, trial, fails, repeated)
        return repeated
