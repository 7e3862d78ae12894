"""The symmetric matrix of the gradient method, whose pattern and ordering never change."""

import numpy as np
import qdldl
from scipy.sparse import csc_matrix

from hydro.model.arrays import Floats, Indices, Mask


class HeadMatrix:
    """Every node has a row. A known head gets the row of the identity, so closing a link changes no pattern."""

    def __init__(self, start: Indices, end: Indices, nodes: int) -> None:
        self._start, self._end, self._nodes = start, end, nodes
        every = np.arange(nodes)
        keys = np.concatenate([np.maximum(start, end) * nodes + np.minimum(start, end), every * nodes + every])
        entries, slots = np.unique(keys, return_inverse=True)
        self._link_slots, self._diagonal_slots = slots[: len(start)], slots[len(start) :]
        pointers = np.concatenate([[0], self._diagonal_slots + 1])
        self._upper = csc_matrix((np.ones(len(entries)), entries % nodes, pointers), shape=(nodes, nodes))
        self._factors: qdldl.Solver | None = None

    def factor(self, conductance: Floats, to_outside: Floats | float, free: Mask, coupled: Mask) -> None:
        """`coupled` marks the links with both ends free."""
        diagonal = np.bincount(self._start, conductance, self._nodes) + np.bincount(self._end, conductance, self._nodes)
        values = -np.bincount(self._link_slots, conductance * coupled, self._upper.nnz).astype(float)
        # The last digits keep a pivot from cancelling to zero beside a link that is far stiffer than the rest.
        values[self._diagonal_slots] = np.where(free, (diagonal + to_outside) * (1 + 2e-15), 1.0)
        self._upper.data = values
        if self._factors is None:
            self._factors = qdldl.Solver(self._upper, upper=True)
        else:
            self._factors.update(self._upper, upper=True)

    def solve(self, right: Floats) -> Floats:
        assert self._factors is not None
        solved: Floats = self._factors.solve(right)
        return solved
