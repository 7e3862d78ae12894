"""Diameters by a linear programme on the present flows, which may shift a little.

With pipes split between sizes it guides the search on a looped network. With whole sizes on a branched one, where the
flows cannot shift, it is the exact problem.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from hydro.design.sizing.least_cost.entries import NO_ENTRIES, Entries, joined
from hydro.design.sizing.least_cost.linear import jacobian
from hydro.design.sizing.least_cost.loops import conducting_links
from hydro.design.sizing.least_cost.margins import FAR, Pipework, Rows
from hydro.design.sizing.least_cost.problem import VELOCITY_WEIGHT, Problem
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.execution import quiet_output
from hydro.solver.devices import ValveLaw
from hydro.solver.system import CLOSED, OPEN, Solution, System

_LITRES = 1e3  # flows enter in L/s, which keeps the coefficients near one
_GREATEST_LOSS = 1e5
_BRANCH_NODES = 5000


class Selection(NamedTuple):
    shares: Floats  # by pipe and option
    cost: float  # with the price of any shortfall
    bound: float


class Programme(NamedTuple):
    """Its columns are the shares, each case's changes of flow and head, and the shortfalls."""

    objective: Floats
    matrix: sparse.csc_matrix
    low: Floats  # by row
    high: Floats
    least: Floats  # by column
    most: Floats
    offered: Mask  # by pipe and option, those that have a share
    unit: float  # the cost that counts as 1

    def selection(self, values: Floats, cost: float, bound: float) -> Selection:
        shares = np.zeros(self.offered.shape)
        shares[self.offered] = np.maximum(values[: self.offered.sum()], 0)
        return Selection(shares / shares.sum(axis=1, keepdims=True), cost * self.unit, bound * self.unit)


class _CaseRows(NamedTuple):
    """One case's rows, on the shares and on its own changes: an equation for each change, and then the floors."""

    on_shares: Entries
    on_changes: Entries
    low: Floats
    high: Floats
    least: Floats
    most: Floats


class _Floors(NamedTuple):
    """Rows that must reach a floor."""

    on_shares: Entries
    on_changes: Entries
    floor: Floats


def _own_sizes(measured: Rows, allowed: Mask, kept: Indices) -> Entries:
    """By kept row and share: what each size does to the places on its own pipe."""
    if not len(measured.own):
        return NO_ENTRIES
    share = np.cumsum(allowed).reshape(allowed.shape) - 1
    own, options = np.nonzero(allowed[measured.own_pipe])
    rows = np.searchsorted(kept, measured.own[own])
    return Entries(rows, share[measured.own_pipe[own], options], measured.own_change[own, options])


def _measured_floors(
    system: System, measured: Rows, solution: Solution, allowed: Mask, trust: float, margin: float
) -> _Floors:
    kept = np.flatnonzero(measured.margins < FAR)
    rows, columns, slopes = measured.entries(kept)
    # No size moves a store's level or a flow that is held, so a margin asked of one could never be met.
    is_junction = np.arange(len(solution.head)) < system.junctions
    is_free = np.concatenate([(solution.state == OPEN) & (trust > 0), is_junction])
    can_move = np.bincount(rows, np.abs(slopes) * is_free[columns], len(kept)) > 0
    slopes = slopes * np.where(columns < len(solution.flow), 1 / _LITRES, 1.0)
    floor = margin * can_move - measured.margins[kept]
    return _Floors(_own_sizes(measured, allowed, kept), Entries(rows, columns, slopes), floor)


def _speed_floors(problem: Problem, fastest: Floats, solution: Solution, allowed: Mask, margin: float) -> _Floors:
    """The flow that each pipe can carry at its greatest velocity must reach its own."""
    is_limited = np.isfinite(fastest[:, 0])
    limited, (pipes, options) = np.flatnonzero(is_limited), np.nonzero(allowed)
    flow, drawn = solution.flow[limited], solution.drawn[limited]
    greatest = np.where(flow >= drawn / 2, flow, flow - drawn)
    weight = VELOCITY_WEIGHT / np.maximum(np.abs(greatest), 1e-3)
    shares = np.flatnonzero(is_limited[pipes])
    rows, at = np.searchsorted(limited, pipes[shares]), (pipes[shares], options[shares])
    capacity = fastest[at] * np.pi / 4 * problem.bore[at] ** 2
    on_changes = Entries(np.arange(len(limited)), limited, -np.sign(greatest) * weight / _LITRES)
    return _Floors(Entries(rows, shares, weight[rows] * capacity), on_changes, weight * np.abs(greatest) + margin)


def _change_bounds(system: System, flow: Floats, trust: float) -> tuple[Floats, Floats]:
    """The least and greatest change of each flow and head. A one-way link may not turn round."""
    links = len(flow)
    reach = trust * (np.abs(flow) + np.mean(np.abs(flow))) * _LITRES + 1e-7
    most = np.full(links + len(system.elevation), np.inf)
    most[: system.pipes] = reach[: system.pipes]
    least = -most
    least[:links] = np.where(system.one_way, np.maximum(least[:links], -np.maximum(flow, 0) * _LITRES), least[:links])
    return least, most


def _block(
    problem: Problem, measured: Rows, fastest: Floats, solution: Solution, allowed: Mask, trust: float, margin: float
) -> _CaseRows:
    pipes, options = np.nonzero(allowed)
    system, links = problem.system, len(problem.system.start)
    flow, head = solution.flow, np.where(np.isnan(solution.head), 0.0, solution.head)
    rows, columns, values = jacobian(system, solution)
    values = values * np.where(rows < links, 1.0, _LITRES) * np.where(columns < links, 1 / _LITRES, 1.0)
    conducting = conducting_links(system, solution)
    loss = np.clip(problem.loss_with(pipes, options, flow[pipes], solution)[0], -_GREATEST_LOSS, _GREATEST_LOSS)
    drop = head[system.start] - head[system.end]
    low = np.zeros(links + len(head))
    low[: system.pipes] = (drop * conducting)[: system.pipes]
    high = low.copy()
    least, most = _change_bounds(system, flow, trust)
    floors = [_measured_floors(system, measured, solution, allowed, trust, margin)]
    for link, law in system.devices.items():
        setting = solution.conditions.setting[link]
        if isinstance(law, ValveLaw) and law.type == "prv" and solution.state[link] != CLOSED and not np.isnan(setting):
            # Its outlet is at the lower of its setting and what reaches it, whichever of the two holds now.
            start, end = system.start[link], system.end[link]
            low[link], high[link] = -np.inf, np.inf
            most[links + end] = system.elevation[end] + setting - head[end]
            across = Entries(np.zeros(2, dtype=np.intp), links + np.array([start, end]), np.array([1.0, -1.0]))
            floors.append(_Floors(NO_ENTRIES, across, np.array([law(flow[link], np.nan)[0] - drop[link]])))
    floors.append(_speed_floors(problem, fastest, solution, allowed, margin))
    on_shares = [Entries(pipes, np.arange(len(pipes)), loss * conducting[pipes])]
    on_changes = [Entries(rows, columns, values)]
    for part in floors:
        on_shares.append(part.on_shares.moved(len(low)))
        on_changes.append(part.on_changes.moved(len(low)))
        low = np.concatenate([low, part.floor])
    high = np.concatenate([high, np.full(len(low) - len(high), np.inf)])
    return _CaseRows(joined(on_shares), joined(on_changes), low, high, least, most)


def programme_of(
    problem: Problem,
    pipework: Pipework,
    solutions: list[Solution],
    allowed: Mask,
    trust: float,
    margin: float,
    offered: Mask,
    may_fall_short: bool = True,
) -> Programme:
    """An option that is `offered` and not `allowed` has an empty column, so that one basis fits a series of these."""
    pipes, options = np.nonzero(allowed)
    cases = zip(problem.rows(pipework, solutions), problem.fastest, solutions, strict=True)
    blocks = [_block(problem, *case, allowed, trust, margin) for case in cases]
    on_shares, on_others, floors = [], [], []
    height, width = 0, int(offered.sum())
    for block in blocks:
        on_shares.append(block.on_shares.moved(height))
        on_others.append(block.on_changes.moved(height, width))
        floors.append(height + np.arange(len(block.least), len(block.low)))
        height, width = height + len(block.low), width + len(block.least)
    elastic = np.concatenate(floors) if may_fall_short else NO_ENTRIES.rows
    extra, ones = len(elastic), np.ones(len(problem.every))
    on_others.append(Entries(elastic, width + np.arange(extra), np.ones(extra)))
    tied = problem.tied.rows(solutions[0], pipes, options) if problem.tied else NO_ENTRIES
    ties = int(tied.rows.max(initial=-1)) + 1
    on_shares += [Entries(height + pipes, np.arange(len(pipes)), np.ones(len(pipes))), tied.moved(height + len(ones))]
    rows, shares, values = joined(on_shares)
    is_allowed = allowed[offered]
    entries = joined([Entries(rows, np.flatnonzero(is_allowed)[shares], values), *on_others])
    unit = max(float(problem.cost[:, 0].sum()), float(problem.cost.sum()) / 1e3, 1e-9) / 1e4
    penalties = np.full(extra, 0.2 * problem.cost.max(axis=1).sum())
    return Programme(
        objective=np.concatenate([problem.cost[offered], np.zeros(width - len(is_allowed)), penalties]) / unit,
        matrix=entries.matrix(height + len(ones) + ties, width + extra),
        low=np.concatenate([*(block.low for block in blocks), ones, np.full(ties, -np.inf)]),
        high=np.concatenate([*(block.high for block in blocks), ones, np.zeros(ties)]),
        least=np.concatenate([np.zeros(len(is_allowed)), *(block.least for block in blocks), np.zeros(extra)]),
        most=np.concatenate([is_allowed, *(block.most for block in blocks), np.full(extra, np.inf)]),
        offered=offered,
        unit=unit,
    )


def plan(
    problem: Problem,
    pipework: Pipework,
    solutions: list[Solution],
    allowed: Mask,
    trust: float,
    steps: Floats | None = None,
    margin: float = 0.0,
    gap: float = 1e-9,
) -> Selection | None:
    """`trust` is the share by which a flow may change.

    With `steps`, by pipe and option, a share is a whole number of its step where that is not 0, and every limit must
    be met. Without, any share will do, and a limit may be missed at a high price.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    programme = programme_of(problem, pipework, solutions, allowed, trust, margin, allowed, steps is None)
    step = np.zeros(len(programme.objective))
    if steps is not None:
        step[: allowed.sum()] = steps[allowed]
    is_counted = step > 0
    scale, whole = np.where(is_counted, step, 1.0), is_counted.any()
    with quiet_output():
        result = milp(
            programme.objective * scale,
            integrality=is_counted,
            bounds=Bounds(programme.least, programme.most / scale),
            constraints=LinearConstraint(programme.matrix @ sparse.diags(scale), programme.low, programme.high),
            options={"mip_rel_gap": gap, "node_limit": _BRANCH_NODES} if whole else {},
        )
    if result.x is None:
        return None
    values = np.where(is_counted, result.x.round(), result.x) * scale
    return programme.selection(values, result.fun, result.mip_dual_bound if whole else result.fun)


def all_options(problem: Problem) -> Mask:
    return np.asarray(np.arange(problem.bore.shape[1]) < problem.count[:, None])
