"""The margins of many designs in one state, and what each change of one pipe would do to them."""

import numpy as np

from hydro.design.sizing.least_cost.batch.circuit import Circuit, Flowing
from hydro.design.sizing.least_cost.margins import FAR, Rows
from hydro.design.sizing.least_cost.problem import UNBALANCED, VELOCITY_WEIGHT, Problem
from hydro.model.arrays import Floats, Indices
from hydro.solver.system import Solution

_OWN_LAW_STEPS = 3


class Case:
    """Its margins are the judge's `rows`, which were measured in the solution `at`, and then the velocities'."""

    def __init__(self, problem: Problem, rows: Rows, fastest: Floats, at: Solution) -> None:
        self._problem, self._drawn = problem, at.drawn
        self.circuit = circuit = Circuit(problem, at)
        kept, links = np.flatnonzero(rows.margins < FAR), len(at.flow)
        slopes = rows.entries(kept).matrix(len(kept), links + len(at.head)).toarray()
        self._on_flows = np.pad(slopes[:, :links].T, ((0, len(circuit.flows) - links), (0, 0)))
        self._on_losses = -(slopes[:, links:] @ circuit.paths).T
        self._at_rest = rows.margins[kept] - circuit.flows @ self._on_flows - circuit.drops @ self._on_losses
        self._own, self._own_pipe, self._own_change = np.searchsorted(kept, rows.own), rows.own_pipe, rows.own_change
        self._fastest, self._limited = fastest, np.flatnonzero(np.isfinite(fastest).any(axis=1))

    def _speed_margins(self, pipes: Indices, options: Indices, flow: Floats) -> Floats:
        return self._problem.speed_margins(self._fastest, pipes, options, flow, self._drawn[pipes])

    def solve(self, picks: Indices, start: Floats) -> tuple[Flowing, Floats]:
        flowing, is_unbalanced = self.circuit.solve(picks, start)
        speeds = self._speed_margins(self._limited, picks[:, self._limited], flowing.flows[:, self._limited])
        margins = np.hstack([self._at_rest + flowing.flows @ self._on_flows + flowing.losses @ self._on_losses, speeds])
        if len(self._own):
            margins[:, self._own] += self._own_change[np.arange(len(self._own)), picks[:, self._own_pipe]]
        margins[is_unbalanced] = UNBALANCED
        return flowing, margins

    def _slopes(self, picks: Indices, flowing: Flowing, responses: Floats) -> Floats:
        """By design, pipe being sized and margin: its change for a metre more of that pipe's loss."""
        cycles, limited, loops = self.circuit.cycles, self._limited, self.circuit.cycles.shape[1]
        on_loops = (cycles.T * flowing.gradients[:, None]) @ self._on_losses + cycles.T @ self._on_flows
        way = np.sign(flowing.flows[:, limited] - self._drawn[limited] / 2)
        per_flow = -VELOCITY_WEIGHT * way / self._problem.area[limited, picks[:, limited]]
        slopes = responses[:, :, :loops] @ np.concatenate([on_loops, cycles[limited].T * per_flow[:, None]], axis=2)
        measured = slopes[:, :, : len(self._at_rest)]
        measured += self._on_losses[self._problem.free]
        if len(throttled := self.circuit.controls.links):
            measured += responses[:, :, loops:] @ self._on_losses[throttled]
        return np.asarray(slopes)

    def _add_own_effects(self, effect: Floats, picks: Indices, options: Indices) -> None:
        """What a size does to the places on its own pipe, beside moving the heads."""
        rows = np.flatnonzero(self._problem.count[self._own_pipe] > 1)
        pipes = self._own_pipe[rows]
        among_free = np.searchsorted(self._problem.free, pipes)
        change = self._own_change[rows, options[:, :, among_free]] - self._own_change[rows, picks[:, None, pipes]]
        effect[:, :, among_free, self._own[rows]] += change

    def predict(self, picks: Indices, options: Indices, flowing: Flowing) -> tuple[Floats, Floats]:
        """Of `options`, by design, step and pipe: the effect on each margin, and what is left of its own speed's.

        As in `moves.predict`, the changed pipe follows its own law against the rest of the network taken as linear.
        """
        free, circuit = self._problem.free, self.circuit
        responses = circuit.responses(flowing, free)
        yields = (responses[:, :, : circuit.cycles.shape[1]] * circuit.cycles[free]).sum(axis=2)[:, None]
        unthrottled = flowing.losses.copy()
        unthrottled[:, circuit.controls.links] -= flowing.throttles
        through, drop, rate = (part[:, None, free] for part in (flowing.flows, unthrottled, flowing.gradients))
        law, extra = circuit.pipe_law(free, options), np.zeros(options.shape)
        for _ in range(_OWN_LAW_STEPS):
            lost, slope = law(through + yields * extra)
            extra += (lost - drop - (1 + rate * yields) * extra) / np.maximum(1 + (rate - slope) * yields, 1e-9)
        # The largest array of the search, and only a guide: single precision halves the time spent going through it.
        slopes = self._slopes(picks, flowing, responses)
        effect: Floats = np.multiply(slopes[:, None].astype(np.float32), extra[..., None].astype(np.float32))
        if len(self._own):
            self._add_own_effects(effect, picks, options)
        own = self._speed_margins(free, options, through + yields * extra)
        gain = own - self._speed_margins(free, picks[:, None, free], through)
        _, among_free, among_limited = np.intersect1d(free, self._limited, assume_unique=True, return_indices=True)
        effect[:, :, among_free, len(self._at_rest) + among_limited] = gain[:, :, among_free]
        return effect, np.maximum(own, gain)
