"""Sparse matrices as bare lists of entries. SciPy takes longer to stack small ones than HiGHS takes to solve them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from scipy import sparse

from hydro.model.arrays import Floats, Indices


class Entries(NamedTuple):
    rows: Indices
    columns: Indices
    values: Floats

    def moved(self, down: int, right: int = 0) -> Entries:
        return Entries(self.rows + down, self.columns + right, self.values)

    def matrix(self, height: int, width: int) -> sparse.csc_matrix:
        """Entries in one place add up."""
        matrix = sparse.csc_matrix((self.values, (self.rows, self.columns)), shape=(height, width))
        matrix.eliminate_zeros()
        return matrix


NO_ENTRIES = Entries(np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp), np.zeros(0))


def joined(parts: Iterable[Entries]) -> Entries:
    return Entries(*(np.concatenate(field) for field in zip(*parts, strict=True)))
