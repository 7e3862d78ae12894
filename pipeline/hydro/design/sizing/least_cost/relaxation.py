"""Linear programmes in turn, down to an optimum of pipes split between sizes. Each starts where the last one ended."""

import highspy
import numpy as np

from hydro.design.sizing.least_cost.problem import Problem
from hydro.design.sizing.least_cost.programme import Programme, Selection, all_options, programme_of
from hydro.model.arrays import Indices

_DEVEX = 1  # the default, steepest edge, spends longer on its weights for a given basis than on the steps from it


class Simplex:
    """HiGHS, with the basis of its last optimum. SciPy's interface to it takes none."""

    def __init__(self) -> None:
        self._highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
        self._basis: highspy.HighsBasis | None = None
        self._shape = 0, 0

    def solve(self, programme: Programme) -> Selection | None:
        highs, matrix = self._highs, programme.matrix
        height, width = matrix.shape
        sizes = width, height, matrix.nnz, int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize), 0.0
        limits = programme.least, programme.most, programme.low, programme.high
        entries = matrix.indptr, matrix.indices, matrix.data
        passed = highs.passModel(*sizes, programme.objective, *limits, *entries, np.zeros(width, dtype=np.int32))
        if passed == highspy.HighsStatus.kError:
            return None
        basis = self._basis if self._shape == matrix.shape else None
        if basis is not None:
            highs.setBasis(basis)
        highs.run()
        if basis is not None and highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            highs.clearSolver()  # the old basis may be nearly singular here
            highs.run()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return None
        self._basis, self._shape = highs.getBasis(), matrix.shape
        cost = highs.getObjectiveValue()
        return programme.selection(np.array(highs.getSolution().col_value), cost, cost)


def relax(
    problem: Problem,
    simplex: Simplex,
    pick: Indices,
    trusts: tuple[float, ...],
    held: Indices | None = None,
    margin: float = 0.0,
) -> Selection | None:
    """Plans and solves in turn, letting the flows shift less each time."""
    pipework = problem.pipework(pick)
    solutions, found = problem.solve(pipework, None), None
    allowed = every = all_options(problem)
    for step, trust in enumerate(trusts):
        if held is not None and step < len(trusts) / 2:  # long enough for the flows to find another way
            allowed = allowed.copy()
            allowed[held] = np.arange(every.shape[1]) == pick[held, None]
        if not all(solution.balance.balanced for solution in solutions):
            return None
        following = simplex.solve(programme_of(problem, pipework, solutions, allowed, trust, margin, every))
        if following is None:
            following = simplex.solve(programme_of(problem, pipework, solutions, every, 10 * trust, margin, every))
        if following is None:
            break
        found, pipework = following, problem.blended(following.shares)
        solutions = problem.solve(pipework, solutions)
        below = (problem.bore < pipework.system.losses.bore[:, None] - 1e-9).sum(axis=1, keepdims=True)
        allowed = every & (np.abs(np.arange(every.shape[1]) - below + 0.25) < 2)
    return found
