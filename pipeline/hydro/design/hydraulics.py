"""A sized network, solved and judged in every case that its project declares."""

from typing import NamedTuple

from hydro.design import scenarios
from hydro.design.criteria import Check
from hydro.design.isolation import Valves, place_valves
from hydro.design.period import Period, simulate_period
from hydro.design.profiles import Line, lines_of
from hydro.design.scenarios import Outcome, Rating
from hydro.design.sizing.choices import Sizes
from hydro.design.stations import PumpStudy, study_pumps, surge_findings
from hydro.design.sweeps import Sweeps, run_sweeps
from hydro.model.arrays import Floats
from hydro.model.execution import Execution
from hydro.model.findings import Finding
from hydro.model.language import Word
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System, compile_system


class Scope(NamedTuple):
    """What is run beside the steady scenarios."""

    sweeps: bool = True
    period: bool | None = None  # None: where the project has a duration


class Hydraulics(NamedTuple):
    system: System
    outcomes: dict[str, Outcome]  # the first is `design`
    static: Solution | None
    static_checks: list[Check]
    ratings: list[Rating]
    greatest_heads: Floats
    lines: list[Line]
    pumps: list[PumpStudy]
    valves: Valves
    sweeps: Sweeps
    period: Period | None
    findings: list[Finding]

    @property
    def design(self) -> Outcome:
        return next(iter(self.outcomes.values()))


def solve_and_check(sizes: Sizes, scope: Scope, execution: Execution) -> Hydraulics:
    project = sizes.project
    solver = Solver(system := compile_system(project))
    by_rule = sizes.sized and project.sizing.method in ("dupuit", "bresse", "velocity")
    advice = Word("findings.try-least-cost") if by_rule else None
    outcomes = {scenario.name: scenarios.run_scenario(solver, scenario, advice) for scenario in project.scenarios}
    design = next(iter(outcomes.values()))
    static = scenarios.solve_at_rest(solver)
    heads = scenarios.greatest_heads([outcome.solution for outcome in outcomes.values()] + ([static] if static else []))
    lines = (
        lines_of(system, design.solution, static if static and static.balance.balanced else None)
        if design.balanced
        else []
    )
    ratings = scenarios.pipe_ratings(system, heads, lines)
    at_rest = scenarios.judge_at_rest(system, static, ratings)
    pumps = study_pumps(system, list(outcomes.values()))
    valves, about_valves = place_valves(project)
    sweeps = run_sweeps(project, valves, execution) if scope.sweeps and design.balanced else Sweeps([], [], [])
    over_time = project.operation.times.duration > 0 if scope.period is None else scope.period
    period = simulate_period(solver, design, execution) if over_time else None
    findings = [finding for outcome in outcomes.values() for finding in outcome.findings]
    findings += [*at_rest.findings, *surge_findings(pumps), *scenarios.size_findings(project), *about_valves]
    findings += [*sweeps.findings, *(period.findings if period else ())]
    return Hydraulics(
        system, outcomes, static, at_rest.checks, ratings, heads, lines, pumps, valves, sweeps, period, findings
    )
