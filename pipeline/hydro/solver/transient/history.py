"""Head against time at a few nodes, in a bounded number of samples that keep every peak."""

import math

import numpy as np

from hydro.model.arrays import Floats

_SPANS = 1000
_BATCH = 256  # steps


class History:
    """Of each span of steps it keeps the least and the greatest head, in the order in which they came."""

    def __init__(self, nodes: list[int], heads: Floats, steps: int, step: float) -> None:
        self._nodes, self._step, self._span = np.array(nodes, dtype=np.intp), step, math.ceil(steps / _SPANS)
        self.batch = self._span * max(_BATCH // self._span, 1)
        self._rows, self._filled, self._seen = np.zeros((self.batch, len(nodes))), 0, 0
        self._times, self._heads = [np.zeros(1)], [heads[None, self._nodes]]

    def see(self, heads: Floats) -> None:
        self._rows[self._filled] = heads[self._nodes]
        self._filled += 1

    def condense(self) -> None:
        """After at most a batch of steps."""
        spans = math.ceil(self._filled / self._span)
        self._rows[self._filled :] = self._rows[self._filled - 1]
        rows = self._rows[: spans * self._span].reshape(spans, self._span, len(self._nodes))
        low, high, falls_first = rows.min(axis=1), rows.max(axis=1), rows.argmin(axis=1) < rows.argmax(axis=1)
        pairs = np.stack([np.where(falls_first, low, high), np.where(falls_first, high, low)], axis=1)
        firsts = self._seen + 1 + self._span * np.arange(spans)
        steps = np.minimum(np.stack([firsts, firsts + self._span - 1], axis=1), self._seen + self._filled)
        self._times.append(steps.ravel() * self._step)
        self._heads.append(pairs.reshape(2 * spans, len(self._nodes)))
        self._seen, self._filled = self._seen + self._filled, 0

    def series(self) -> tuple[Floats, Floats]:
        """The times, and a column of heads for each node."""
        return np.concatenate(self._times), np.concatenate(self._heads)
