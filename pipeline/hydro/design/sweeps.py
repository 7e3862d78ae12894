"""Fire at every hydrant and every part out of service, one at a time."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design import criteria
from hydro.design.criteria import SLACK
from hydro.design.isolation import Valves, segments_of
from hydro.model.arrays import Floats
from hydro.model.execution import Execution
from hydro.model.findings import Finding, error, in_scenario, warning
from hydro.model.project import Project
from hydro.model.settings import Criteria, Scenario
from hydro.solver.newton import PROVED
from hydro.solver.plant import Plant
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, System, compile_system

_HEAVY = 150_000  # cases times links, past which other cores repay their start
_LOST = 1e-9
_MOST_FIRE_FLOW = 64  # times the required one


class Case(NamedTuple):
    kind: str  # fire, pipe or segment
    id: str
    closed: tuple[str, ...] = ()
    pipes: tuple[str, ...] = ()


class CaseResult(NamedTuple):
    case: Case
    balanced: bool
    ok: bool
    pressure: float | None = None  # at the node with least margin
    limit: float = 0.0
    node: str | None = None
    lost_demand: float = 0.0
    available_flow: float | None = None


class Sweeps(NamedTuple):
    fire: list[CaseResult]  # worst first
    outages: list[CaseResult]
    findings: list[Finding]


def hydrants_of(project: Project) -> tuple[str, ...]:
    if project.fire is None:
        return ()
    served = tuple(node.id for node in project.nodes.values() if node.demand > 0)
    return project.fire.hydrants or project.fittings.hydrants or served or tuple(project.nodes)


def cases_of(project: Project, valves: Valves) -> list[Case]:
    cases = [Case("fire", node) for node in hydrants_of(project)]
    if project.outages and project.outages.pipes:
        cases += [
            Case("pipe", pipe.id, (pipe.id,), (pipe.id,)) for pipe in project.pipes.values() if pipe.status != "closed"
        ]
    if project.outages and project.outages.segments:
        cases += [Case("segment", f"S{n}", s.shut, s.pipes) for n, s in enumerate(segments_of(project, valves), 1)]
    return cases


def scenario_of(project: Project, case: Case) -> Scenario:
    name = f"{case.kind}:{case.id}"
    if case.kind == "fire":
        assert project.fire
        fire = project.fire
        return Scenario(name, fire.demand_factor, {case.id: fire.flow}, criteria=Criteria(fire.min_pressure))
    assert project.outages
    return Scenario(
        name, project.outages.demand_factor, closed=case.closed, criteria=Criteria(project.outages.min_pressure)
    )


class _Base:
    """The state that all the cases of a kind depart from."""

    def __init__(self, solver: Solver, scenario: Scenario) -> None:
        system = solver.system
        self.plant = Plant(system, scenario._replace(extra_demand={}, closed=()))
        self.conditions = self.plant.conditions()
        self.orders = self.plant.shut.copy(), self.plant.setting.copy()
        self.solution = self.plant.settle(solver, self.conditions)
        self.least = criteria.limits_of(system, system.project.criteria.under(scenario.criteria)).min_pressure


class Sweeper:
    def __init__(self, system: System, with_available_flow: bool = True) -> None:
        self.system, self.solver = system, Solver(system, PROVED)
        self.with_available_flow = with_available_flow
        self._names = list(system.project.nodes)
        self._bases: dict[bool, _Base] = {}

    def _solve(self, base: _Base, case: Case, fire_flow: float, start: Solution) -> Solution:
        conditions, plant = base.conditions, base.plant
        if case.kind == "fire":
            conditions = conditions._replace(demand=conditions.demand.copy())
            conditions.demand[self.system.node_index[case.id]] += fire_flow
        plant.out_of_service[:] = False
        plant.out_of_service[[self.system.link_index[name] for name in case.closed]] = True
        plant.shut, plant.setting = base.orders[0].copy(), base.orders[1].copy()
        return plant.settle(self.solver, conditions._replace(shut=conditions.shut | plant.out_of_service), start)

    def _margins(self, base: _Base, solution: Solution) -> Floats:
        margins = criteria.pressures(self.system, solution) - base.least
        return np.append(np.where(np.isnan(margins), np.inf, margins), np.inf)

    def _available(self, base: _Base, case: Case, flow: float, solution: Solution) -> float | None:
        """The fire flow that leaves no margin, by false position on Q², in which losses are nearly linear."""
        low, low_margin = 0.0, self._margins(base, base.solution).min()
        if low_margin <= 0 or np.isnan(solution.head[self.system.node_index[case.id]]):
            return 0.0
        high, high_margin, most = math.inf, 0.0, _MOST_FIRE_FLOW * flow
        for _ in range(40):
            margins = self._margins(base, solution)
            margin = margins.min() if solution.balance.balanced else -low_margin
            if solution.balance.balanced and (abs(margin) < 1e-4 or high - low < 1e-7):
                return flow
            if margin > 0:
                low, low_margin, high_margin = flow, margin, high_margin / 2
            else:
                high, high_margin, low_margin = flow, margin, low_margin / (2 if high < math.inf else 1)
            if low >= most:
                return None
            if high - low < 1e-7:
                return low
            share = low_margin / (low_margin - high_margin)
            flow = 2 * low if high == math.inf else math.sqrt(low**2 + share * (high**2 - low**2))
            solution = self._solve(base, case, flow, solution)
        return low

    def __call__(self, case: Case) -> CaseResult:
        project, is_fire = self.system.project, case.kind == "fire"
        if is_fire not in self._bases:
            self._bases[is_fire] = _Base(self.solver, scenario_of(project, case))
        base, flow = self._bases[is_fire], project.fire.flow if project.fire and is_fire else 0.0
        solution = self._solve(base, case, flow, base.solution)
        if not solution.balance.balanced:
            return CaseResult(case, False, False)
        margins = self._margins(base, solution)
        worst, lost = int(margins.argmin()), max(solution.unserved - base.solution.unserved, 0.0)
        if project.operation.pressure_driven:
            lost = float(np.maximum(solution.conditions.demand - solution.served, 0).sum())
        allowed = 0.0 if is_fire else project.outages and project.outages.max_lost_demand
        ok = bool(margins[worst] >= -SLACK and (allowed is None or lost <= float(allowed) + _LOST))
        available = self._available(base, case, flow, solution) if is_fire and self.with_available_flow else None
        if not np.isfinite(margins[worst]):
            return CaseResult(case, True, ok, lost_demand=lost, available_flow=available)
        limit = float(base.least[worst])
        return CaseResult(case, True, ok, float(margins[worst]) + limit, limit, self._names[worst], lost, available)


def _sweeper(project: Project) -> Sweeper:
    return Sweeper(compile_system(project))


def _findings(project: Project, result: CaseResult) -> list[Finding]:
    case, found = result.case, []
    element = project.nodes[case.id] if case.kind == "fire" else project.pipes[case.pipes[0]]
    values = {"pipes": case.pipes, "node": result.node, "value": result.pressure, "limit": result.limit}
    if not result.balanced:
        found.append(error("case-unbalanced", element))
    elif case.kind == "fire" and not result.ok:
        assert project.fire
        available, flow = (result.available_flow or 0.0) * 1e3, project.fire.flow * 1e3
        code = "fire-flow" if result.lost_demand <= _LOST else "fire-unserved"
        found.append(error(code, element, flow=flow, available=available, **values))
    elif case.kind != "fire":
        assert project.outages
        if result.pressure is not None and result.pressure < result.limit - SLACK:
            found.append(error("outage-pressure", element, **values))
        allowed = project.outages.max_lost_demand
        if result.lost_demand > (allowed or 0.0) + _LOST:
            report = warning if allowed is None else error
            found.append(report("outage-demand", element, flow=result.lost_demand * 1e3, **values))
    return in_scenario(f"{case.kind}:{case.id}", found)


def _margin(result: CaseResult) -> float:
    return math.inf if result.pressure is None else round(result.pressure - result.limit, 6)


def run_sweeps(project: Project, valves: Valves, execution: Execution) -> Sweeps:
    cases = cases_of(project, valves)
    work = sum(6 if case.kind == "fire" else 1 for case in cases) * (len(project.links) + 300)
    results = execution.map("sweeps", _sweeper, (project,), cases, work > _HEAVY) if cases else []
    results.sort(key=lambda result: (result.balanced, result.ok, -round(result.lost_demand, 9), _margin(result)))
    findings = [finding for result in results for finding in _findings(project, result)]
    fire = sorted(
        (r for r in results if r.case.kind == "fire"),
        key=lambda r: (r.balanced, r.ok, r.available_flow is None, round(r.available_flow or 0, 5)),
    )
    return Sweeps(fire, [result for result in results if result.case.kind != "fire"], findings)
