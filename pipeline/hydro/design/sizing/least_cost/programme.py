"""Diameters by a linear programme on the present flows, which may shift a little.

With pipes split between sizes it guides the search on a looped network. With whole sizes on a branched one, where the
flows cannot shift, it is the exact problem.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds as Ranges
from scipy.optimize import LinearConstraint, milp

from hydro.design.sizing.least_cost.linear import jacobian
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


class _CaseRows(NamedTuple):
    """One case's rows: on the shares, on its own changes of flow and head, and which rows may fall short."""

    on_shares: Any
    on_changes: Any
    low: Floats
    high: Floats
    elastic: Mask
    least: Floats
    most: Floats


class _Floors(NamedTuple):
    """Rows that must reach a floor."""

    on_shares: Any
    on_changes: Any
    floor: Floats


def _own_sizes(measured: Rows, pipes: Indices, options: Indices, kept: Indices) -> Any:
    """By kept row and share: what each size does to the places on its own pipe."""
    shape = len(measured.margins), len(pipes)
    if not len(measured.own):
        return sparse.csr_matrix((len(kept), shape[1]))
    by_pipe = sparse.csr_matrix((np.ones(len(pipes)), (pipes, np.arange(len(pipes)))))
    pairs = by_pipe[measured.own_pipe].tocoo()
    change = measured.own_change[pairs.row, options[pairs.col]]
    return sparse.csr_matrix((change, (measured.own[pairs.row], pairs.col)), shape=shape)[kept]


def _speed_floors(
    problem: Problem, fastest: Floats, solution: Solution, allowed: tuple[Indices, Indices], margin: float
) -> _Floors | None:
    """The flow that each pipe can carry at its greatest velocity must reach its own. None where none is limited."""
    limited = np.flatnonzero(np.isfinite(fastest[:, 0]))
    if not len(limited):
        return None
    pipes, options = allowed
    size = len(solution.flow) + len(solution.head)
    flow, drawn = solution.flow[limited], solution.drawn[limited]
    greatest = np.where(flow >= drawn / 2, flow, flow - drawn)
    capacity = fastest * np.pi / 4 * problem.bore**2
    weight = VELOCITY_WEIGHT / np.maximum(np.abs(greatest), 1e-3)
    by_pipe = sparse.csr_matrix((capacity[pipes, options], (pipes, np.arange(len(pipes)))), shape=(size, len(pipes)))
    per_litre = -np.sign(greatest) * weight / _LITRES
    on_changes = sparse.csr_matrix((per_litre, (np.arange(len(limited)), limited)), shape=(len(limited), size))
    return _Floors(sparse.diags(weight) @ by_pipe[limited], on_changes, weight * np.abs(greatest) + margin)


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
    problem: Problem,
    measured: Rows,
    fastest: Floats,
    solution: Solution,
    allowed: tuple[Indices, Indices],
    trust: float,
    margin: float,
) -> _CaseRows:
    pipes, options = allowed
    system, links, columns = problem.system, len(problem.system.start), np.arange(len(pipes))
    flow, head = solution.flow, np.nan_to_num(solution.head)
    size = links + len(head)
    scale = np.concatenate([np.full(links, 1 / _LITRES), np.ones(len(head))])
    weights = np.concatenate([np.ones(links), np.full(len(head), _LITRES)])
    equations = sparse.diags(weights) @ jacobian(system, solution) @ sparse.diags(scale)
    conducting = (solution.state == OPEN) & ~np.isnan(solution.head[system.start])
    loss = np.clip(problem.loss_with(pipes, options, flow[pipes], solution)[0], -_GREATEST_LOSS, _GREATEST_LOSS)
    on_shares = [sparse.csr_matrix((loss * conducting[pipes], (pipes, columns)), shape=(size, len(pipes)))]
    drop = head[system.start] - head[system.end]
    low = np.zeros(size)
    low[: system.pipes] = (drop * conducting)[: system.pipes]
    high = low.copy()
    least, most = _change_bounds(system, flow, trust)
    kept = np.flatnonzero(measured.margins < FAR)
    rows = [measured.matrix(size)[kept] @ sparse.diags(scale)]
    # No size moves a store's level or a flow that is held, so a margin asked of one could never be met.
    is_free = np.concatenate([(solution.state == OPEN) & (trust > 0), np.arange(len(head)) < system.junctions])
    can_move = abs(rows[0]) @ is_free > 0
    floors = [margin * can_move - measured.margins[kept]]
    on_shares.append(_own_sizes(measured, pipes, options, kept))
    for link, law in system.devices.items():
        setting = solution.conditions.setting[link]
        if isinstance(law, ValveLaw) and law.type == "prv" and solution.state[link] != CLOSED and not np.isnan(setting):
            # Its outlet is at the lower of its setting and what reaches it, whichever of the two holds now.
            start, end = system.start[link], system.end[link]
            low[link], high[link] = -np.inf, np.inf
            most[links + end] = system.elevation[end] + setting - head[end]
            rows.append(sparse.csr_matrix(([1.0, -1.0], ([0, 0], [links + start, links + end])), shape=(1, size)))
            floors.append(np.array([law(flow[link], np.nan)[0] - drop[link]]))
    on_shares.append(sparse.csr_matrix((len(rows) - 1, len(pipes))))
    if speeds := _speed_floors(problem, fastest, solution, allowed, margin):
        on_shares.append(speeds.on_shares)
        rows.append(speeds.on_changes)
        floors.append(speeds.floor)
    floor = np.concatenate(floors)
    elastic = np.arange(size + len(floor)) >= size
    upper = np.concatenate([high, np.full(len(floor), np.inf)])
    return _CaseRows(
        sparse.vstack(on_shares),
        sparse.vstack([equations, *rows]),
        np.concatenate([low, floor]),
        upper,
        elastic,
        least,
        most,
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
    pipes, options = np.nonzero(allowed)
    step = np.zeros(len(pipes)) if steps is None else steps[pipes, options]
    whole = bool(step.any())
    cases = zip(problem.rows(pipework, solutions), problem.fastest, solutions, strict=True)
    blocks = [_block(problem, *case, (pipes, options), trust, margin) for case in cases]
    one_each = sparse.csr_matrix(
        (np.ones(len(pipes)), (pipes, np.arange(len(pipes)))), shape=(len(problem.every), len(pipes))
    )
    elastic = np.concatenate([block.elastic for block in blocks])
    shortfalls = sparse.identity(len(elastic), format="csc")[:, np.flatnonzero(elastic & (steps is None))]
    on_changes = sparse.block_diag([block.on_changes for block in blocks])
    tied = problem.tied.rows(solutions[0], pipes, options) if problem.tied else one_each[:0]
    on_shares = sparse.vstack([block.on_shares for block in blocks])
    matrix = sparse.bmat(
        [[on_shares, on_changes, shortfalls], [sparse.vstack([one_each, tied]), None, None]], format="csc"
    )
    ones, extra = np.ones(len(problem.every)), shortfalls.shape[1]
    unit = max(float(problem.cost[:, 0].sum()), float(problem.cost.sum()) / 1e3, 1e-9) / 1e4
    objective = np.concatenate(
        [
            problem.cost[pipes, options] / unit,
            np.zeros(on_changes.shape[1]),
            np.full(extra, 0.2 * problem.cost.max(axis=1).sum() / unit),
        ]
    )
    scale, is_counted = np.ones(len(objective)), np.zeros(len(objective), dtype=bool)
    scale[: len(pipes)], is_counted[: len(pipes)] = np.where(step > 0, step, 1.0), step > 0
    with quiet_output():
        result = milp(
            objective * scale,
            integrality=is_counted,
            bounds=Ranges(
                np.concatenate([np.zeros(len(pipes)), *(block.least for block in blocks), np.zeros(extra)]),
                np.concatenate([1 / scale[: len(pipes)], *(block.most for block in blocks), np.full(extra, np.inf)]),
            ),
            constraints=LinearConstraint(
                matrix @ sparse.diags(scale),
                np.concatenate([*(b.low for b in blocks), ones, np.full(tied.shape[0], -np.inf)]),
                np.concatenate([*(b.high for b in blocks), ones, np.zeros(tied.shape[0])]),
            ),
            options={"mip_rel_gap": gap, "node_limit": _BRANCH_NODES} if whole else {},
        )
    if result.x is None:
        return None
    shares = np.zeros(allowed.shape)
    shares[pipes, options] = np.maximum((np.where(is_counted, result.x.round(), result.x) * scale)[: len(pipes)], 0)
    return Selection(
        shares / shares.sum(axis=1, keepdims=True),
        result.fun * unit,
        (result.mip_dual_bound if whole else result.fun) * unit,
    )


def all_options(problem: Problem) -> Mask:
    return np.asarray(np.arange(problem.bore.shape[1]) < problem.count[:, None])


def relax(
    problem: Problem, pick: Indices, trusts: tuple[float, ...], held: Indices | None = None, margin: float = 0.0
) -> Selection | None:
    """Plans and solves in turn, letting the flows shift less each time, down to a split-pipe optimum."""
    pipework = problem.pipework(pick)
    solutions, found = problem.solve(pipework, None), None
    allowed = every = all_options(problem)
    for step, trust in enumerate(trusts):
        if held is not None and step < len(trusts) / 2:  # long enough for the flows to find another way
            allowed = allowed.copy()
            allowed[held] = np.arange(every.shape[1]) == pick[held, None]
        if not all(solution.balance.balanced for solution in solutions):
            return None
        following = plan(problem, pipework, solutions, allowed, trust, margin=margin)
        following = following or plan(problem, pipework, solutions, every, 10 * trust, margin=margin)
        if following is None:
            break
        found, pipework = following, problem.blended(following.shares)
        solutions = problem.solve(pipework, solutions)
        below = (problem.bore < pipework.system.losses.bore[:, None] - 1e-9).sum(axis=1, keepdims=True)
        allowed = every & (np.abs(np.arange(every.shape[1]) - below + 0.25) < 2)
    return found
