"""Pipes in series and in parallel, reduced step by step to one resistance (UAJMS 3.7)."""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from hydro.design.outcomes import Outcome
from hydro.physics.roots import invert
from hydro.physics.working import Working
from hydro.solver.system import System

MOST_PIPES = 60
_Kind = Literal["pipe", "series", "parallel"]


class Branch(NamedTuple):
    """A pipe, or a group of them, that loses resistance·Qⁿ."""

    name: str
    kind: _Kind
    parts: tuple[Branch, ...]
    ends: frozenset[int]
    resistance: float
    length: float  # in parallel, that of the first part
    coefficient: float


class ReductionRow(NamedTuple):
    branch: Branch
    flow: float
    share: float
    loss: float
    equivalent_diameter: float | None


class Reduction(NamedTuple):
    ends: tuple[str, str]
    exponent: float
    exact: bool  # whether the resistances hold at any flow, or only at these
    rows: list[ReductionRow]  # parts before the groups they form
    working: Working


def _merged(name: str, kind: _Kind, parts: list[Branch], ends: frozenset[int], exponent: float) -> Branch:
    """R = ΣRᵢ in series and R = (ΣRᵢ^(−1/n))^(−n) in parallel, for h = R·Qⁿ in m and m³/s (UAJMS 3.7)."""
    if kind == "series":
        resistance, length = sum(part.resistance for part in parts), sum(part.length for part in parts)
    else:
        resistance, length = sum(part.resistance ** (-1 / exponent) for part in parts) ** -exponent, parts[0].length
    return Branch(name, kind, tuple(parts), ends, resistance, length, parts[0].coefficient)


def _reduce(branches: list[Branch], passing: set[int], exponent: float) -> list[Branch]:
    """`passing` are the nodes where no water enters or leaves."""
    while True:
        between: dict[frozenset[int], list[Branch]] = defaultdict(list)
        at: dict[int, list[Branch]] = defaultdict(list)
        for branch in branches:
            between[branch.ends].append(branch)
            for node in sorted(branch.ends):
                at[node].append(branch)
        kind: _Kind = "parallel"
        parts = next((group for group in between.values() if len(group) > 1), None)
        if parts is None:
            kind = "series"
            parts = next((pair for node, pair in at.items() if node in passing and len(pair) == 2), None)
        if parts is None:
            return branches
        ends = parts[0].ends if kind == "parallel" else parts[0].ends ^ parts[1].ends
        flat = [inner for part in parts for inner in (part.parts if part.kind == kind else (part,))]
        place = branches.index(parts[0])
        branches = [branch for branch in branches if branch not in parts]
        branches.insert(place, _merged("", kind, flat, ends, exponent))


def _rows(
    system: System, branch: Branch, flow: float, total: float, exponent: float, rows: list[ReductionRow]
) -> Branch:
    parts = []
    for part in branch.parts:
        share = 1.0
        if branch.kind == "parallel":
            share = (branch.resistance / part.resistance) ** (1 / exponent)
        parts.append(_rows(system, part, flow * share, total, exponent, rows))
    if parts:
        number = 1 + sum(1 for row in rows if row.branch.parts)
        branch = branch._replace(name=f"{'S' if branch.kind == 'series' else 'P'}{number}", parts=tuple(parts))
    loss, law = branch.resistance * flow**exponent, system.losses.law
    diameter = None
    if parts:
        diameter = invert(lambda d: -law.slope(flow, d, branch.coefficient), -loss / branch.length, 1e-3, 50)
    rows.append(ReductionRow(branch, flow, flow / total, loss, diameter))
    return branch


def reduce_network(system: System, design: Outcome) -> list[Reduction]:
    """The groups worth showing: any that has pipes in parallel, or a series that is the whole network."""
    solution, project = design.solution, system.project
    if not design.balanced or system.pipes > MOST_PIPES:
        return []
    exponent = system.losses.law.hand_exponent
    flow = np.abs(solution.flow[: system.pipes])
    loss, used = system.losses(flow)[0], (flow > 1e-7) & (solution.drawn[: system.pipes] == 0)
    branches = [
        Branch(
            pipe.id,
            "pipe",
            (),
            frozenset((int(system.start[i]), int(system.end[i]))),
            loss[i] / flow[i] ** exponent,
            pipe.length,
            pipe.roughness,
        )
        for i, pipe in enumerate(project.pipes.values())
        if used[i]
    ]
    is_branch = np.concatenate([used, np.zeros(len(system.devices), dtype=bool)])
    carries_water = (np.abs(solution.flow) > 1e-7) | (solution.drawn > 0)
    others = np.flatnonzero(carries_water & ~is_branch)
    passing = set(np.flatnonzero(solution.outflow[: system.junctions] == 0).tolist())
    passing -= {*system.start[others].tolist(), *system.end[others].tolist()}
    reduced, names, reductions = _reduce(branches, passing, exponent), list(project.all_nodes), []
    exact = system.losses.law.exponent is not None and (exponent == 2 or not system.losses.minor.any())
    for branch in reduced:
        high, low = sorted(branch.ends, key=lambda node: -solution.head[node])
        working = Working()
        working.given("H", solution.head[high] - solution.head[low], "m", "head-across")
        working.given("R", branch.resistance, "sⁿ/m³ⁿ⁻¹", "resistance")
        working.given("n", exponent, "", "flow-exponent")
        if branch.parts and working["H"] > 0:
            total, rows = working.step("Q", "(H/R)**(1/n)", "m³/s", "flow"), list[ReductionRow]()
            _rows(system, branch, total, total, exponent, rows)
            is_whole_network = len(reduced) == 1 and not project.parts  # a line has its table of reaches
            if is_whole_network or any(row.branch.kind == "parallel" for row in rows):
                reductions.append(Reduction((names[high], names[low]), exponent, exact, rows, working))
    return reductions
