"""Local search on whole sizes. One solve predicts the effect of every change of one pipe, and those are combined."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from hydro.design.sizing.least_cost.margins import Rows
from hydro.design.sizing.least_cost.problem import UNBALANCED, VELOCITY_WEIGHT, Problem, Trial
from hydro.design.sizing.least_cost.response import response_of
from hydro.model.arrays import Floats, Indices, Mask

_WATCHED = 90  # the tightest margins; the next solve catches any other
_PAIRS_CHECKED = 400
_MODELS = 40


class Moves(NamedTuple):
    pipes: Indices
    options: Indices
    cost: Floats
    effect: Floats  # by move and watched margin
    margins: Floats
    changes: list[tuple[Indices, Indices]] | None = None  # by move, all its pipes and options, where ties drag others


def _with_ties(problem: Problem, trial: Trial, moves: Moves) -> Moves:
    """Each move takes along the pipes that are tied to it, and their effects add up."""
    if problem.tied is None:
        return moves
    sets = problem.tied.together(trial.pick, trial.solutions[0], moves.pipes, moves.options)
    leading, members = [one[0] for one in sets], [move for one in sets for move in one]
    starts = np.cumsum([0, *map(len, sets)])
    added = sparse.csr_matrix((np.ones(len(members)), members, starts), shape=(len(sets), len(moves.cost)))
    changes = [(moves.pipes[one], moves.options[one]) for one in sets]
    cost, effect = added @ moves.cost, added @ moves.effect
    return Moves(moves.pipes[leading], moves.options[leading], cost, effect, moves.margins, changes)


def _add_own_effect(effect: Floats, rows: Rows, watched: Indices, pipes: Indices, options: Indices) -> None:
    """By move and watched row: what a size does to the places on its own pipe, beside moving the heads."""
    if len(rows.own):
        _, at, own = np.intersect1d(watched, rows.own, return_indices=True)
        is_own_pipe = pipes[:, None] == rows.own_pipe[own]
        effect[:, at] += np.where(is_own_pipe, rows.own_change[own][:, options].T, 0.0)


def predict(problem: Problem, trial: Trial, movable: Mask, steps: tuple[int, ...]) -> Moves | None:
    """Each changed pipe follows its own law exactly, against the rest of the network taken as linear."""
    system, free = problem.system, problem.free
    column = np.repeat(np.arange(len(free)), len(steps))
    options = trial.pick[free[column]] + np.tile(steps, len(free))
    kept = (options >= 0) & (options < problem.count[free[column]]) & movable[free[column]]
    column, options = column[kept], options[kept]
    pipes = free[column]
    watched = np.sort(np.argsort(trial.margins, kind="stable")[:_WATCHED])
    watched = watched[trial.margins[watched] < 1e8]
    effects, offset, kept = [np.zeros((len(pipes), 0))], 0, np.ones(len(pipes), dtype=bool)
    cases = zip(problem.rows(trial.pipework, trial.solutions), problem.fastest, trial.solutions, strict=True)
    for rows, fastest, solution in cases:
        count = len(rows.margins)
        mine = watched[(watched >= offset) & (watched < offset + count + system.pipes)] - offset
        offset += count + system.pipes
        response = response_of(problem, solution)
        if response is None:
            return None
        yields, flow, gradient = response.own[column], solution.flow[pipes], solution.gradient[pipes]
        drop = problem.loss_with(pipes, trial.pick[pipes], flow, solution)[0]
        law, extra = problem.law_with(pipes, options, solution), np.zeros(len(pipes))
        for _ in range(4):
            loss, slope = law(flow + yields * extra)
            extra += (loss - drop - (1 + gradient * yields) * extra) / np.maximum(1 + (gradient - slope) * yields, 1e-9)
        measured, fast = mine[mine < count], mine[mine >= count] - count
        if len(measured):
            unknowns, weights = rows.slopes.columns[measured].T, rows.slopes.weights[measured].T
            slopes = np.add.reduce([response.of(at) * by[:, None] for at, by in zip(unknowns, weights, strict=True)])
            effects.append(slopes.T[column] * extra[:, None])
            _add_own_effect(effects[-1], rows, measured, pipes, options)
        own = problem.speed_margins(fastest, pipes, options, flow + yields * extra, solution.drawn[pipes])
        before = problem.speed_margins(fastest, pipes, trial.pick[pipes], flow, solution.drawn[pipes])
        if len(fast):
            per_flow = -VELOCITY_WEIGHT * np.sign(solution.flow[fast]) / problem.area[fast, trial.pick[fast]]
            speeds = response.of(fast).T[column] * extra[:, None] * per_flow
            effects.append(np.where(pipes[:, None] == fast, (own - before)[:, None], speeds))
        kept &= (own >= 0) | (own > before)
    cost = problem.cost[pipes, options] - problem.cost[pipes, trial.pick[pipes]]
    alone = Moves(pipes[kept], options[kept], cost[kept], np.hstack(effects)[kept], trial.margins[watched])
    return _with_ties(problem, trial, alone)


def _repair(moves: Moves, margins: Floats, usable: Mask) -> list[int]:
    gain = np.minimum(margins + moves.effect, 0).sum(axis=1) - np.minimum(margins, 0).sum()
    useful = usable & (gain > 1e-9)
    worth = np.where(useful, gain / np.maximum(moves.cost, 1e-9), -np.inf)
    return [int(worth.argmax())] if useful.any() else []


def _save(moves: Moves, margins: Floats, usable: Mask) -> list[int]:
    """The cheaper pipe that uses least of the margins for what it saves; else a pair of changes that saves."""
    cheaper = np.flatnonzero(usable & (moves.cost < 0))
    if not len(cheaper):
        return []
    if not len(margins):
        return [int(cheaper[moves.cost[cheaper].argmin()])]
    after = margins + moves.effect[cheaper]
    worst = after.argmin(axis=1)
    left = after[np.arange(len(cheaper)), worst]
    if (left >= 0).any():
        holding = cheaper[left >= 0]
        used = np.maximum(-(moves.effect[holding] / (margins + 1e-3)).min(axis=1), 0)
        return [int(holding[(moves.cost[holding] / (used + 0.02)).argmin()])]
    # The second of a pair must at least mend the margin that the first breaks most, and cost less than that saves.
    is_pair = (moves.effect.T[worst] >= -left[:, None]) & (moves.cost < -1e-9 - moves.cost[cheaper, None]) & usable
    first, second = np.divmod(np.flatnonzero(is_pair), len(usable))
    are_two = moves.pipes[cheaper[first]] != moves.pipes[second]
    first, second = first[are_two], second[are_two]
    best = np.argsort(moves.cost[cheaper[first]] + moves.cost[second], kind="stable")[:_PAIRS_CHECKED]
    first, second = first[best], second[best]
    holds = np.flatnonzero(((after[first] + moves.effect[second]) >= 0).all(axis=1))
    return [int(cheaper[first[holds[0]]]), int(second[holds[0]])] if len(holds) else []


def _stepped(moves: Moves, pick: Indices, most: int) -> Indices:
    pick, margins, usable = pick.copy(), moves.margins + 5e-7, np.ones(len(moves.cost), dtype=bool)
    for _ in range(most):
        choose = _repair if (margins < 0).any() else _save
        chosen = choose(moves, margins, usable)
        if not chosen:
            break
        for move in chosen:
            pick[moves.pipes[move]] = moves.options[move]
            margins = margins + moves.effect[move]
            usable &= moves.pipes != moves.pipes[move]
            if moves.changes:
                pipes, options = moves.changes[move]
                pick[pipes], moved = options, set(pipes.tolist())
                usable &= [moved.isdisjoint(others.tolist()) for others, _ in moves.changes]
    return pick


def improve(problem: Problem, trial: Trial, held: Indices | None = None) -> Trial:
    """Repairs and then cheapens a design, to the best that the solver confirms. `held` pipes are the last to move."""
    best, seen = trial, {trial.pick.tobytes()}
    movable = np.ones(len(trial.pick), dtype=bool)
    if held is not None:
        movable[held] = False
    most = 1 + len(problem.free) // 12
    for _ in range(_MODELS):
        moves = None
        if trial.margins.min() > UNBALANCED:
            moves = predict(problem, trial, movable, (-1, 1))
        pick = _stepped(moves, trial.pick, most) if moves else trial.pick
        if pick.tobytes() in seen:
            if movable.all():
                break
            movable[:] = True
            continue
        seen.add(pick.tobytes())
        trial = problem.trial(pick, trial)
        best = min(best, trial, key=lambda one: one.rank)
    return best
