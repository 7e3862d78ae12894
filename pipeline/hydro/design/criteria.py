"""The project's limits as arrays, and the judgement of pressures and velocities against them."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hydro.catalog.local_losses import hydraulic_curve
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, error, warning
from hydro.model.language import Word
from hydro.model.network import Node
from hydro.model.operation import clock
from hydro.model.project import Project
from hydro.model.settings import Criteria
from hydro.solver.system import Solution, System

SLACK = 1e-6


class Limits(NamedTuple):
    """By junction and by pipe; infinite where there is none."""

    min_pressure: Floats
    max_pressure: Floats
    min_velocity: Floats
    max_velocity: Floats


class Check(NamedTuple):
    """One criterion at the element that comes closest to breaking it, or breaks it most."""

    criterion: str
    limit: float
    worst: float
    element: str
    failures: int


class Verdict(NamedTuple):
    checks: list[Check]
    findings: list[Finding]


def unwin_velocity(bore: Any) -> Any:
    """The greatest usual velocity in m/s for a bore in m (Curso §98)."""
    return 0.6 + 1.45 * bore


def bonnet_velocity(bore: Any) -> Any:
    diameters, velocities = zip(*hydraulic_curve("bonnet"), strict=True)
    return np.interp(bore, diameters, velocities)


def velocity_limit(criteria: Criteria, bore: Floats) -> Floats:
    limit = np.full(bore.shape, criteria.max_velocity or np.inf)
    if criteria.velocity_limit:
        limit = np.minimum(limit, (unwin_velocity if criteria.velocity_limit == "unwin" else bonnet_velocity)(bore))
    return limit


def _own_minimum(project: Project, node: Node) -> float | None:
    """A node that only joins pipes with their own least pressure, such as a siphon's crest, takes theirs."""
    if node.min_pressure is not None or node.demands:
        return node.min_pressure
    along = [getattr(link, "min_pressure", None) for link in project.links_at[node.id]]
    return None if None in along or not along else max(limit for limit in along if limit is not None)


def limits_of(system: System, criteria: Criteria) -> Limits:
    project = system.project
    low = np.full(system.junctions, criteria.min_pressure or 0.0)
    high = np.full(system.junctions, criteria.max_pressure or np.inf)
    suctions = [system.node_index[pump.start] for pump in project.pumps.values() if pump.start in project.nodes]
    low[suctions], high[suctions] = -np.inf, np.inf
    inherits = any(pipe.min_pressure is not None for pipe in project.pipes.values())
    for index, node in enumerate(project.nodes.values()):
        if (own := _own_minimum(project, node) if inherits else node.min_pressure) is not None:
            low[index] = own
        if node.max_pressure is not None:
            high[index] = node.max_pressure
    slowest = np.full(system.pipes, criteria.min_velocity or -np.inf)
    return Limits(low, high, slowest, velocity_limit(criteria, system.losses.bore))


def pressures(system: System, solution: Solution) -> Floats:
    return (solution.head - system.elevation)[: system.junctions]


def velocities(system: System, solution: Solution) -> Floats:
    """Of the pipes; with service en route, at the faster end."""
    flow, drawn = solution.flow[: system.pipes], solution.drawn[: system.pipes]
    return np.maximum(np.abs(flow), np.abs(flow - drawn)) / system.losses.area


def judge_limit(
    system: System,
    criterion: str,
    values: Floats,
    limits: Floats,
    advice: Callable[[int], Word | None] = lambda _: None,
) -> Verdict:
    """NaN is a value that does not exist, and breaks nothing."""
    project = system.project
    elements: list[Any] = list((project.pipes if "velocity" in criterion else project.nodes).values())
    margin = np.nan_to_num((values - limits) * (1 if criterion.startswith("min") else -1), nan=np.inf, posinf=np.inf)
    if not np.isfinite(margin).any():
        return Verdict([], [])
    report = warning if criterion == "min_velocity" else error
    findings = []
    for index in np.flatnonzero(margin < -SLACK).tolist():
        value, limit = float(values[index]), float(limits[index])
        code = "negative-pressure" if criterion == "min_pressure" and limit == 0 else criterion.replace("_", "-")
        findings.append(report(code, elements[index], value=value, limit=limit, advice=advice(index)))
    worst = int(np.argmin(margin))
    return Verdict(
        [Check(criterion, float(limits[worst]), float(values[worst]), elements[worst].id, len(findings))], findings
    )


def at_time(seconds: int) -> Word:
    return Word("findings.at-time", {"time": clock(seconds)})


def combined(*verdicts: Verdict) -> Verdict:
    return Verdict([c for v in verdicts for c in v.checks], [f for v in verdicts for f in v.findings])


def judge(system: System, solution: Solution, limits: Limits, advice: Word | None) -> Verdict:
    pressure, velocity = pressures(system, solution), velocities(system, solution)
    in_service = (solution.state[: system.pipes] > 0) & ~np.isnan(solution.head[system.start[: system.pipes]])
    return combined(
        judge_limit(system, "min_pressure", pressure, limits.min_pressure, lambda _: advice),
        judge_limit(system, "max_pressure", pressure, limits.max_pressure),
        judge_limit(system, "min_velocity", np.where(in_service, velocity, np.nan), limits.min_velocity),
        judge_limit(system, "max_velocity", velocity, limits.max_velocity, lambda _: advice),
    )
