"""The states that a design must meet. Of all those that the judge sees, only the ones found to govern are carried."""

from collections.abc import Iterable
from typing import NamedTuple

from hydro.design.checks.period import step_state
from hydro.design.checks.survey import Scope, Survey, survey
from hydro.design.checks.tally import Mark
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.solver.period import run_period
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System, compile_system
from hydro.states.peak_day import filling_at
from hydro.states.pump_ranges import level_states
from hydro.states.rest import rest_of
from hydro.states.scenarios import steady_states
from hydro.states.service import service_states
from hydro.states.state import Kind, Label, State
from hydro.states.sweeps import Sweeper, cases_of
from hydro.supply.sectors import supplied_sectors

_ADDED_AT_ONCE = 2
_TRACE = 1e-9  # m³/s
# These nearly always govern. Any other criterion is carried once some design is found to break it.
_USUAL = frozenset({"min-pressure", "max-pressure", "max-velocity", "profile-pressure", "supply"})
_USUAL |= {"max-gradient", "design-flow", "inlet-pressure"}


class SizingCase(NamedTuple):
    """A state, to be solved again under its conditions with other sizes, and the criteria to measure in it."""

    state: State
    criteria: frozenset[str]


def declared_cases(sized: Project) -> list[SizingCase]:
    """Return the scenarios and, where the sizes set its flow, the supply with the tanks low, which asks least of it."""
    solver = Solver(compile_system(sized))
    states = steady_states(solver)
    if any(feed.set_flow is None for sector in supplied_sectors(sized) for feed in sector.feeds):
        states.append(filling_at(solver, "low"))
    return [SizingCase(state, _USUAL) for state in states]


def judged(sized: Project) -> Survey:
    return survey(sized, Scope(available_flows=False), Execution())


def failures_of(surveyed: Survey) -> list[Mark]:
    """The worst first."""
    marks = (mark for mark in surveyed.record.tally.broken.values() if mark.broken == "error")
    return sorted(marks, key=lambda mark: mark.margin)


def state_called(surveyed: Survey, label: Label) -> State | None:
    """Solve again the state of a survey that has this label.

    Return None for the rest where nothing flows, since no loss then moves any head.
    """
    system = surveyed.places.system
    if label.kind is Kind.REST:
        rest = rest_of(system)
        return rest.state._replace(solution=rest.spill) if rest.spill else None
    states: Iterable[State]
    if label.kind in (Kind.FIRE, Kind.OUTAGE):
        cases = cases_of(system.project, surveyed.valves)
        states = Sweeper(system).states(next(case for case in cases if case.label.name == label.scenario))
    elif label.kind is Kind.STEP:
        states = (step_state(system, moment) for moment in run_period(Solver(system), system.project.scenarios[0]))
    elif label.kind is Kind.LEVEL:
        states = level_states(Solver(system), surveyed.steady[0].solution)
    elif label.kind is Kind.RUNNING:
        states = service_states(Solver(system), surveyed.steady)
    else:
        states = (*surveyed.steady, *surveyed.days)
    return next((state for state in states if state.label == label), None)


def _is_same(one: State, other: State) -> bool:
    """The levels of a step, and the valves round a segment, follow the sizes: a name is not enough."""
    first, second = one.solution.conditions, other.solution.conditions
    alike = (first.head == second.head).all() and (first.shut == second.shut).all()
    tell_alike = one.day_corrections == other.day_corrections and one.drains == other.drains
    return one.label == other.label and tell_alike and bool(alike and (first.forward == second.forward).all())


def with_broken_cases(failures: list[Mark], surveyed: Survey, carried: list[SizingCase]) -> list[SizingCase] | None:
    """The cases, with the worst that this design fails and they would not show. None where there is nothing to add."""
    cases, added, tried = list(carried), 0, set()
    for mark in failures:
        if mark.criterion == "lost-demand" and not surveyed.places.project.operation.pressure_driven:
            continue  # no size brings water to whoever is cut off
        if (mark.label.name, mark.criterion) in tried:
            continue
        tried.add((mark.label.name, mark.criterion))
        state = state_called(surveyed, mark.label)
        if state is None:
            continue
        known = next((index for index, case in enumerate(cases) if _is_same(case.state, state)), None)
        if known is None:
            cases.append(SizingCase(state, frozenset({mark.criterion})))
            added += 1
        elif mark.criterion not in cases[known].criteria:
            cases[known] = SizingCase(cases[known].state, cases[known].criteria | {mark.criterion})
            added += 1
        if added == _ADDED_AT_ONCE:
            break
    return cases if added else None


def starves(solution: Solution, unserved: float) -> bool:
    """Whether it fails to balance, or cuts off more than this, as where small pipes shut a sustaining valve."""
    return not solution.balance.balanced or solution.unserved > unserved + _TRACE


def _starved_states(surveyed: Survey) -> list[Label]:
    """Those with an error that has no margin to measure: they do not balance, or leave someone with no water."""
    faults = (pair for pair in surveyed.record.tally.symptoms.values() if pair[1].code in ("unbalanced", "cut-off"))
    lost = (mark.label for mark in failures_of(surveyed) if mark.criterion == "lost-demand")
    return [*(label for label, _ in faults), *lost]


def with_starved_case(surveyed: Survey, widest: System, carried: list[SizingCase]) -> list[SizingCase] | None:
    """The cases, with the first state that this design starves and the widest pipes do not."""
    for label in _starved_states(surveyed):
        state = state_called(surveyed, label)
        if state is None or any(_is_same(case.state, state) for case in carried):
            continue
        solution = Solver(widest).solve(state.solution.conditions)
        if solution.balance.balanced and starves(state.solution, solution.unserved):
            return [*carried, SizingCase(state._replace(solution=solution), frozenset({"min-pressure"}))]
    return None
