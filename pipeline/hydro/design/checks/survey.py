"""Solves a sized network in every state that its project calls for, and shows each one to the judge."""

from collections.abc import Iterator
from typing import NamedTuple

from hydro.design.checks.judge import Judge, Record
from hydro.design.checks.period import Period, simulate_period
from hydro.design.checks.places import Places
from hydro.design.checks.sweep_results import Sweeps, run_sweeps
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system
from hydro.states.peak_day import peak_day_state
from hydro.states.pump_ranges import level_states
from hydro.states.rest import rest_of
from hydro.states.run_on import run_on_state
from hydro.states.scenarios import steady_states
from hydro.states.service import service_states
from hydro.states.state import State
from hydro.supply.isolation import Valves, place_valves


class Scope(NamedTuple):
    """What is run beside the steady scenarios."""

    sweeps: bool = True
    period: bool | None = None  # None: where the project has a duration
    available_flows: bool = True
    keeps_moments: bool = False  # the whole solution of each reported time
    simulates: bool = False  # the declared events will follow, and replace the estimates of the surge that they cover

    def runs_period(self, project: Project) -> bool:
        return project.operation.times.duration > 0 if self.period is None else self.period

    def is_whole(self, project: Project) -> bool:
        """Whether it has just the states of `hydro check`, and so the same envelope."""
        has_sweeps = bool(project.fire or project.outages)
        return (self.sweeps or not has_sweeps) and self.runs_period(project) == Scope().runs_period(project)


class Survey(NamedTuple):
    places: Places
    record: Record
    steady: list[State]  # the design first
    days: list[State]  # those of the peak day and of the period run on
    valves: Valves
    sweeps: Sweeps
    period: Period | None
    scope: Scope


def other_states(solver: Solver, steady: list[State]) -> Iterator[State]:
    """Yield the ways of running the scenarios, and the ends of the pumps' and the tanks' ranges."""
    yield from service_states(solver, steady)
    yield from level_states(solver, steady[0].solution)


def survey(project: Project, scope: Scope, execution: Execution) -> Survey:
    system = compile_system(project)
    valves = place_valves(project)
    solver = Solver(system)
    judge = Judge(Places(system), scope.simulates)
    steady = steady_states(solver)
    rest = rest_of(system)
    declared = len(project.scenarios)
    judge.record.envelope.without_shutoff = rest.unknown
    for state in (*steady[:declared], rest.state, *steady[declared:]):
        judge.see(state)
    sweeps = Sweeps([], [], [])
    of_days = []
    if steady[0].balanced:
        of_days.append(peak_day_state(solver))
        for state in other_states(solver, steady):
            judge.see(state)
        if scope.sweeps:
            sweeps = run_sweeps(project, valves, judge.record, execution, scope.available_flows, scope.simulates)
    period = None
    if scope.runs_period(project):
        period = simulate_period(solver, judge.see, execution, scope.keeps_moments)
        if project.operation.times.duration in period.steps[-1:] and period.steps[-1]:
            of_days.append(run_on_state(solver, period.levels[-1]))
    days = [state for state in of_days if state]
    for state in days:
        judge.see(state)
    return Survey(judge.places, judge.record, steady, days, valves, sweeps, period, scope)
