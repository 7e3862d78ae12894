"""Solves and judges the steady scenarios, and the network at rest."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.design import criteria, soundness
from hydro.design.criteria import SLACK, Check, Limits, Verdict
from hydro.design.duties import Duty, duty_findings, duty_of
from hydro.design.profiles import DeadPoint, Line, along_findings, dead_points, stations_of
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, error, in_scenario, warning
from hydro.model.language import Word
from hydro.model.project import DESIGN, Project
from hydro.model.settings import Scenario
from hydro.solver.plant import solve_scenario
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System

STATIC = "static"


class Outcome(NamedTuple):
    """A scenario, solved. Where it does not balance, its numbers mean nothing and nothing is judged."""

    scenario: Scenario
    solution: Solution
    limits: Limits
    duties: dict[str, Duty]
    dead_points: dict[str, DeadPoint]
    checks: list[Check]
    findings: list[Finding]

    @property
    def balanced(self) -> bool:
        return self.solution.balance.balanced


def run_scenario(solver: Solver, scenario: Scenario, advice: Word | None) -> Outcome:
    system, project = solver.system, solver.system.project
    solution = solve_scenario(solver, scenario)
    required = project.criteria.under(scenario.criteria)
    limits = criteria.limits_of(system, required)
    if not solution.balance.balanced:
        return Outcome(
            scenario, solution, limits, {}, {}, [], in_scenario(scenario.name, [soundness.imbalance(system, solution)])
        )
    duties = {pump.id: duty_of(system, solution, pump) for pump in project.pumps.values()}
    dead = dead_points(system, solution)
    verdict = criteria.judge(system, solution, limits, advice)
    findings = [
        *soundness.supply_findings(system, solution),
        *verdict.findings,
        *along_findings(system, solution, dead, required.min_pressure or 0.0),
        *(finding for duty in duties.values() for finding in duty_findings(system, solution, duty)),
        *soundness.range_findings(system, solution),
    ]
    return Outcome(scenario, solution, limits, duties, dead, verdict.checks, in_scenario(scenario.name, findings))


def static_limit(project: Project) -> float | None:
    limits = [project.criteria.under(scenario.criteria).max_static_pressure for scenario in project.scenarios]
    return min((limit for limit in limits if limit), default=None)


def solve_at_rest(solver: Solver) -> Solution | None:
    """No demand and full tanks; None where nothing in the project asks for it."""
    system, project = solver.system, solver.system.project
    rated = any(pipe.profile or pipe.rating or pipe.sized.rating for pipe in project.pipes.values())
    if not (rated or static_limit(project) or project.construction):
        return None
    solver.system = replace(system, outlets=system.outlets.only(np.array([], dtype=np.intp)))
    solution = solve_scenario(solver, Scenario(STATIC, demand_factor=0.0, tanks="full"))
    solver.system = system
    return solution


def greatest_heads(solutions: list[Solution]) -> Floats:
    """By node, over the solutions that balance; NaN where none reaches it."""
    heads = [solution.head if solution.balance.balanced else solution.head * np.nan for solution in solutions]
    return np.asarray(np.fmax.reduce(heads))


class Rating(NamedTuple):
    pipe: str
    rating: float
    pressure: float


def pipe_ratings(system: System, heads: Floats, lines: list[Line]) -> list[Rating]:
    """Each pipe with a class, and the greatest pressure anywhere along it."""
    project, ratings = system.project, []
    at_rest = {name: line.static_head for line in lines for name in line.pipes}
    for link, pipe in enumerate(project.pipes.values()):
        if rating := pipe.rating or pipe.sized.rating:
            ends = heads[system.start[link]], heads[system.end[link]]
            stations = stations_of(project, pipe)
            pressure = np.fmax(ends[0] - stations[0].axis, ends[1] - stations[-1].axis)
            if pipe.id in at_rest:
                pressure = np.fmax(np.fmax(*ends), at_rest[pipe.id]) - min(station.axis for station in stations)
            ratings += [] if np.isnan(pressure) else [Rating(pipe.id, rating, float(pressure))]
    return ratings


def judge_at_rest(system: System, static: Solution | None, ratings: list[Rating]) -> Verdict:
    project, limit = system.project, static_limit(system.project)
    verdict = Verdict([], [])
    if static and limit and not static.balance.balanced:
        verdict.findings.append(soundness.imbalance(system, static))
    elif static and limit:
        pressure = criteria.pressures(system, static)
        applies = np.isfinite(criteria.limits_of(system, project.criteria).min_pressure)
        verdict = criteria.judge_limit(system, "max_static_pressure", pressure, np.where(applies, limit, np.inf))
        if static.stranded:
            pumps = [list(project.links.values())[link] for link in static.stranded]
            verdict.findings.append(warning("static-unknown", pumps[0], pumps=[pump.id for pump in pumps]))
    over = [rating for rating in ratings if rating.pressure > rating.rating + SLACK]
    verdict.findings.extend(error("pipe-class", project.pipes[r.pipe], value=r.pressure, limit=r.rating) for r in over)
    if ratings:
        worst = min(ratings, key=lambda rating: rating.rating - rating.pressure)
        verdict.checks.append(Check("pipe_class", worst.rating, worst.pressure, worst.pipe, len(over)))
    return Verdict(verdict.checks, in_scenario(STATIC, verdict.findings))


def size_findings(project: Project) -> list[Finding]:
    least = (project.criteria.min_diameter or 0.0) * 1e3
    small = [pipe for pipe in project.pipes.values() if pipe.sized.nominal < least - SLACK] if least else []
    return in_scenario(DESIGN, (warning("min-diameter", pipe, value=pipe.sized.nominal, limit=least) for pipe in small))
