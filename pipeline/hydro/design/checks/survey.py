"""Solves a sized network in every state that its project calls for, and shows each one to the judge."""

from typing import NamedTuple

from hydro.design.checks.judge import Judge, Record
from hydro.design.checks.period import Period, simulate_period
from hydro.design.checks.places import Places
from hydro.design.checks.rest import rest_of
from hydro.design.checks.states import State, steady_states
from hydro.design.checks.sweep_results import Sweeps, run_sweeps
from hydro.design.checks.tank_levels import level_states
from hydro.design.demand.supply import supplies_of
from hydro.design.isolation import Valves, place_valves
from hydro.model.execution import Execution
from hydro.model.project import Project
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system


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
    valves: Valves
    sweeps: Sweeps
    period: Period | None
    scope: Scope


def survey(project: Project, scope: Scope, execution: Execution) -> Survey:
    system, supplies, valves = compile_system(project), supplies_of(project), place_valves(project)
    solver, judge = Solver(system), Judge(Places(system, supplies), scope.simulates)
    steady, rest = steady_states(solver, supplies), rest_of(system)
    design, declared = steady[0], len(project.scenarios)
    judge.record.envelope.without_shutoff = rest.unknown
    for state in (*steady[:declared], rest.state, *steady[declared:]):
        judge.see(state)
    sweeps = Sweeps([], [], [])
    if design.balanced:
        for state in level_states(solver, design.solution):
            judge.see(state)
        if scope.sweeps:
            sweeps = run_sweeps(project, valves, judge.record, execution, scope.available_flows, scope.simulates)
    period = None
    if scope.runs_period(project):
        period = simulate_period(solver, judge.see, execution, scope.keeps_moments)
    return Survey(judge.places, judge.record, steady, valves, sweeps, period, scope)
