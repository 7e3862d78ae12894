"""Many designs of a small network solved at once, by Newton's method on its loops.

One design alone spends its time in calls to NumPy, and a few hundred take hardly more calls. The margins are taken as
linear in the flows and heads, as pressures are, so what is found here must be confirmed by a trial.
"""

from typing import NamedTuple

import numpy as np

from hydro.design.checks.measures import SLACK
from hydro.design.sizing.least_cost.linear import LEAST_GRADIENT
from hydro.design.sizing.least_cost.loops import Loops
from hydro.design.sizing.least_cost.margins import FAR, Rows
from hydro.design.sizing.least_cost.problem import UNBALANCED, VELOCITY_WEIGHT, Problem, Trial
from hydro.model.arrays import Floats, Indices
from hydro.solver.system import Solution

_NEWTON_STEPS = 40
_MISCLOSURE = 1e-7  # m round any loop
_OWN_LAW_STEPS = 3
_STEPS = np.array([-1, 1])
# Past these a design's own arithmetic outweighs the calls, and a search of one design at a time is the quicker.
_MOST_EFFECTS = 4500  # pipes being sized times margins
_MOST_PIPES = 120


class Solved(NamedTuple):
    """Each by design."""

    picks: Indices
    flows: Floats  # and by case and pipe
    losses: Floats
    gradients: Floats
    margins: Floats

    @property
    def shortfalls(self) -> Floats:
        return np.asarray(-np.where(self.margins < -SLACK / 2, self.margins, 0.0).sum(axis=1))

    def only(self, designs: Indices) -> "Solved":
        return Solved(*(field[designs] for field in self))  # type: ignore[arg-type]


class Steps(NamedTuple):
    """By design and move: each pipe being sized one size down, and then each one size up."""

    options: Indices
    cost: Floats  # infinite where there is no such size, or it would run too fast
    effect: Floats  # and by margin


class _Case:
    def __init__(self, problem: Problem, loops: Loops, rows: Rows, fastest: Floats, trial: Trial, at: Solution) -> None:
        self._problem, self.cycles = problem, loops.cycles
        kept, pipes = np.flatnonzero(rows.margins < FAR), len(problem.every)
        slopes = rows.entries(kept).matrix(len(kept), pipes + len(at.head)).toarray()
        self._on_flows, self._on_losses = slopes[:, :pipes].T, -(slopes[:, pipes:] @ loops.paths).T
        loss = trial.pipework.system.losses(at.flow)[0]
        self._at_rest = rows.margins[kept] - at.flow @ self._on_flows - loss @ self._on_losses
        self._falls = loss @ loops.cycles  # between the stores at a loop's ends
        self._crossings = (loops.cycles[:, :, None] * loops.cycles[:, None, :]).reshape(pipes, -1)
        self._fastest, self._limited = fastest, np.flatnonzero(np.isfinite(fastest).any(axis=1))
        self._area = np.pi / 4 * problem.bore**2

    def _matrices(self, gradient: Floats) -> Floats:
        loops = self.cycles.shape[1]
        return np.asarray(np.maximum(gradient, LEAST_GRADIENT) @ self._crossings).reshape(len(gradient), loops, loops)

    def _speed_margins(self, pipes: Indices, options: Indices, flow: Floats) -> Floats:
        spare = self._fastest[pipes, options] - np.abs(flow) / self._area[pipes, options]
        return np.asarray(np.minimum(VELOCITY_WEIGHT * spare, FAR))

    def solve(self, picks: Indices, start: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        """Flows, losses, gradients and margins, from flows that keep continuity."""
        flow, loss, gradient = start.copy(), np.empty(start.shape), np.empty(start.shape)
        left = np.arange(len(picks))
        for _ in range(_NEWTON_STEPS):
            loss[left], gradient[left] = self._problem.losses(self._problem.every, picks[left])(flow[left])
            error = loss[left] @ self.cycles - self._falls
            is_open = ~(np.abs(error) < _MISCLOSURE).all(axis=1)
            left = left[is_open]
            if not len(left):
                break
            circling = np.linalg.solve(self._matrices(gradient[left]), error[is_open, :, None])
            flow[left] -= circling[:, :, 0] @ self.cycles.T
        speeds = self._speed_margins(self._limited, picks[:, self._limited], flow[:, self._limited])
        margins = np.hstack([self._at_rest + flow @ self._on_flows + loss @ self._on_losses, speeds])
        margins[left], flow[left] = UNBALANCED, start[left]
        return flow, loss, gradient, margins

    def predict(
        self, picks: Indices, options: Indices, flow: Floats, loss: Floats, gradient: Floats
    ) -> tuple[Floats, Floats]:
        """Of `options`, by design, step and pipe: the effect on each margin, and what is left of its own speed's.

        As in `moves.predict`, the changed pipe follows its own law against the rest of the network taken as linear.
        """
        free, limited, cycles = self._problem.free, self._limited, self.cycles
        circling = -cycles[free] @ np.linalg.inv(self._matrices(gradient))  # by design, pipe and loop
        yields = (circling * cycles[free]).sum(axis=2)[:, None]
        through, drop, rate = flow[:, None, free], loss[:, None, free], gradient[:, None, free]
        law, extra = self._problem.losses(free, options), np.zeros(options.shape)
        for _ in range(_OWN_LAW_STEPS):
            lost, slope = law(through + yields * extra)
            extra += (lost - drop - (1 + rate * yields) * extra) / np.maximum(1 + (rate - slope) * yields, 1e-9)
        on_loops = (cycles.T * gradient[:, None]) @ self._on_losses + cycles.T @ self._on_flows
        per_flow = -VELOCITY_WEIGHT * np.sign(flow[:, limited]) / self._area[limited, picks[:, limited]]
        slopes = circling @ np.concatenate([on_loops, cycles[limited].T * per_flow[:, None]], axis=2)
        measured = len(self._at_rest)
        slopes[:, :, :measured] += self._on_losses[free]
        # The largest array of the search, and only a guide: single precision halves the time spent going through it.
        effect = slopes[:, None].astype(np.float32) * extra[..., None].astype(np.float32)
        own = self._speed_margins(free, options, through + yields * extra)
        gain = own - self._speed_margins(free, picks[:, None, free], through)
        _, among_free, among_limited = np.intersect1d(free, limited, assume_unique=True, return_indices=True)
        effect[:, :, among_free, measured + among_limited] = gain[:, :, among_free]
        return effect, np.maximum(own, gain)


class Batch:
    def __init__(self, problem: Problem, cases: list[_Case]) -> None:
        self.problem, self._cases = problem, cases
        self.pipes = np.tile(problem.free, len(_STEPS))  # by move
        self.looped = np.hstack([case.cycles for case in cases]).any(axis=1)  # by pipe

    def solve(self, picks: Indices, starts: Floats) -> Solved:
        self.problem.solves += len(picks) * len(self._cases)
        solved = (case.solve(picks, starts[:, number]) for number, case in enumerate(self._cases))
        flows, losses, gradients, margins = zip(*solved, strict=True)
        return Solved(picks, np.stack(flows, 1), np.stack(losses, 1), np.stack(gradients, 1), np.hstack(margins))

    def steps(self, solved: Solved) -> Steps:
        problem, free, designs = self.problem, self.problem.free, len(solved.picks)
        present = solved.picks[:, None, free]
        options = np.clip(present + _STEPS[:, None], 0, problem.count[free] - 1)
        cost = np.where(options != present, problem.cost[free, options] - problem.cost[free, present], np.inf)
        effects = []
        for number, case in enumerate(self._cases):
            state = solved.flows[:, number], solved.losses[:, number], solved.gradients[:, number]
            effect, spare = case.predict(solved.picks, options, *state)
            effects.append(effect.reshape(designs, len(self.pipes), -1))
            cost[~(spare >= 0)] = np.inf
        effect = np.concatenate(effects, axis=2) if len(effects) > 1 else effects[0]
        return Steps(options.reshape(designs, -1), cost.reshape(designs, -1), effect)


def batch_of(problem: Problem, trial: Trial) -> Batch | None:
    """None unless the network is small and of plain pipes, whose states and draws follow no size."""
    system, margins = problem.system, int((trial.margins < FAR).sum())
    if system.pipes > _MOST_PIPES or not 0 < len(problem.free) * margins <= _MOST_EFFECTS:
        return None
    if problem.tied or system.devices or len(system.outlets.node) or problem.project.operation.pressure_driven:
        return None
    cases, measured = [], problem.rows(trial.pipework, trial.solutions)
    for rows, fastest, solution in zip(measured, problem.fastest, trial.solutions, strict=True):
        conditions, loops = solution.conditions, problem.loops.of(solution)
        is_two_way = ((conditions.forward & conditions.backward) | conditions.shut).all()
        if loops is None or len(rows.own) or conditions.drawn.any() or not (is_two_way and solution.balance.balanced):
            return None
        cases.append(_Case(problem, loops, rows, fastest, trial, solution))
    return Batch(problem, cases)
