"""Sizes that follow from the flow alone: D = K·√Q, by Dupuit, Bresse or a design velocity."""

import math

from hydro.design.sizing.choices import Choices, Sized, Sizes, middle_sizes, round_up, solve_with, with_sizes
from hydro.design.stations import BRESSE
from hydro.model.findings import Finding
from hydro.model.network import Size
from hydro.model.project import Project
from hydro.physics.working import Working

DUPUIT = 1.03  # UNAM 4.13
_ROUNDS = 60


def _working(project: Project, method: str, flow: float) -> Working:
    working = Working()
    working.given("Q", flow, "m³/s", "flow")
    if method == "velocity":
        working.given(
            "V", project.sizing.velocity or project.criteria.max_velocity or math.nan, "m/s", "design-velocity"
        )
        working.step("D", "sqrt(4*Q/(pi*V))", "m", "theoretical-diameter")
    else:
        own = project.sizing.coefficient if method == project.sizing.method else None
        working.given("K", own or (BRESSE if method == "bresse" else DUPUIT), "", "sizing-coefficient")
        working.step("D", "K*sqrt(Q)", "m", "theoretical-diameter")
    return working


def _flows(project: Project, choices: Choices, sizes: dict[str, Size]) -> dict[str, float]:
    """The greatest flow in each pipe to be sized: the assumed one, or else what it carries with these sizes."""
    solved = None
    if any(project.pipes[name].assumed_flow is None for name in choices):
        solution = solve_with(project, sizes)
        solved = (solution.flow * solution.balance.balanced).tolist()
    flows = {}
    for index, pipe in enumerate(project.pipes.values()):
        if pipe.id in choices:
            flow = pipe.assumed_flow if pipe.assumed_flow is not None or solved is None else round(solved[index], 9)
            flow = 0.0 if flow is None or math.isnan(flow) else flow
            flows[pipe.id] = max(abs(flow), abs(flow - pipe.distributed_demand))
    return flows


def size_by_flow(project: Project, choices: Choices, method: str) -> Sizes:
    """Sizes and solves in turn until the sizes stand still; in a cycle, each pipe keeps its largest."""
    coefficient = _working(project, method, 1.0)["D"]
    history = [middle_sizes(choices)]
    findings: list[Finding] = []
    tried: list[dict[str, float]] = []
    while True:
        flows = _flows(project, choices, history[-1])
        tried.append(flows)
        sizes = {
            n: round_up(project, project.pipes[n], choices[n], coefficient * math.sqrt(q), q)[0]
            for n, q in flows.items()
        }
        if sizes in history or len(history) > _ROUNDS:
            break
        history.append(sizes)
    cycle = tried[history.index(sizes) :] if sizes in history else tried[-2:]
    sized = {}
    for name in choices:
        flow = max(flows[name] for flows in cycle)
        sized[name] = Sized(flow, bore := coefficient * math.sqrt(flow))
        sizes[name], found = round_up(project, project.pipes[name], choices[name], bore, flow)
        findings += found
    largest = max(sized, key=lambda name: sized[name].flow or 0.0)
    return Sizes(
        with_sizes(project, sizes), sized, findings, (largest, _working(project, method, sized[largest].flow or 0.0))
    )
