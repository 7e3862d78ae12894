"""The cases that a design must meet. Of the many in a sweep or a period, only those found to govern are carried."""

import numpy as np

from hydro.design import criteria
from hydro.design.isolation import place_valves
from hydro.design.sizing.least_cost.problem import Case
from hydro.design.sweeps import Sweeper, cases_of, scenario_of
from hydro.model.operation import clock
from hydro.model.project import Project
from hydro.model.settings import Scenario
from hydro.solver.period import run_period
from hydro.solver.plant import solve_scenario
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system

_ADDED_AT_ONCE = 2


def _case(solver: Solver, scenario: Scenario, pressure_only: bool = False) -> Case:
    required = solver.system.project.criteria.under(scenario.criteria)
    return Case(scenario.name, solve_scenario(solver, scenario).conditions, required, pressure_only)


def declared_cases(sized: Project) -> list[Case]:
    solver = Solver(compile_system(sized))
    return [_case(solver, scenario) for scenario in sized.scenarios]


def broken_cases(sized: Project, carried: list[Case]) -> list[Case]:
    """The worst fires, outages and moments of the period that this design fails, among those not yet carried."""
    system, names = compile_system(sized), {case.name for case in carried}
    sweeper, found = Sweeper(system, with_available_flow=False), list[Case]()
    failures = []
    for result in map(sweeper, cases_of(sized, place_valves(sized)[0])):
        scenario = scenario_of(sized, result.case)
        name = scenario.name if result.case.kind != "segment" else f"segment:{'+'.join(result.case.closed)}"
        if result.pressure is not None and result.pressure < result.limit - criteria.SLACK and name not in names:
            failures.append((result.pressure - result.limit, result.node, scenario._replace(name=name)))
    worst_by_node = {node: scenario for _, node, scenario in sorted(failures, key=lambda failure: -failure[0])}
    for _, _, scenario in sorted(failures, key=lambda failure: failure[0]):
        if len(found) < _ADDED_AT_ONCE and any(scenario is worst for worst in worst_by_node.values()):
            found.append(_case(sweeper.solver, scenario, pressure_only=True))
    if sized.operation.times.duration:
        limits, worst, moment_case = criteria.limits_of(system, sized.criteria), -criteria.SLACK, None
        for moment in run_period(sweeper.solver, sized.scenarios[0]):
            pressure, velocity = (
                criteria.pressures(system, moment.solution),
                criteria.velocities(system, moment.solution),
            )
            margins = [pressure - limits.min_pressure, limits.max_pressure - pressure, limits.max_velocity - velocity]
            if moment.solution.balance.balanced and (margin := np.nanmin(np.concatenate(margins))) < worst:
                worst, moment_case = margin, Case(clock(moment.time), moment.solution.conditions, sized.criteria)
        found += [moment_case] if moment_case else []
    return found
