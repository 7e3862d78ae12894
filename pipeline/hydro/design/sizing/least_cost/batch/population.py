"""Local search from many designs at once: each generation is kicked from the best so far, repaired and cheapened."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design.sizing.least_cost.batch.designs import Batch, Solved, Steps
from hydro.design.sizing.least_cost.problem import UNBALANCED, Trial
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.execution import Execution

_GENERATION = 160
_MOST_GENERATIONS = 20
_KEPT = 64
_NO_MOVE = -1
_MOVES_A_PIPE = 4  # a descent that takes more is lost
_HOPELESS = 1.3  # and so is one that still fails when its repairs have raised its cost by this factor


class Designs(NamedTuple):
    picks: Indices
    unknowns: Floats
    shortfalls: Floats
    costs: Floats


def _repairs(steps: Steps, margins: Floats) -> Indices:
    """By design, the move that mends most for its cost."""
    after = steps.effect + margins[:, None]
    np.minimum(after, 0, out=after)
    after -= np.minimum(margins, 0)[:, None]
    gain = np.einsum("dmk->dm", after)  # quicker than `sum` over so short an axis
    worth = np.where(gain > 1e-9, gain / np.maximum(steps.cost, 1e-9), 0.0)
    return np.asarray(np.where(worth.any(axis=1), worth.argmax(axis=1), _NO_MOVE))


def _savings(steps: Steps, margins: Floats) -> Indices:
    """By design, the smaller pipe that uses least of the margins for what it saves; else the best pair of moves."""
    smaller = steps.cost.shape[1] // 2
    cost, effect = steps.cost[:, :smaller], steps.effect[:, :smaller]
    after = effect + margins[:, None]
    worst = after.argmin(axis=2)
    left = np.take_along_axis(after, worst[..., None], axis=2)[..., 0]
    holds = (left >= 0) & (cost < 0)
    has_one = np.asarray(holds.any(axis=1))
    chosen = np.full((len(cost), 2), _NO_MOVE)
    used = np.maximum(-(effect[has_one] / (margins[has_one, None] + 1e-3)).min(axis=2), 0)
    chosen[has_one, 0] = np.where(holds[has_one], cost[has_one] / (used + 0.02), np.inf).argmin(axis=1)
    # The second of a pair must at least mend the margin that the first breaks most, which few do.
    design, first = np.nonzero((cost < 0) & ~has_one[:, None])
    mends = steps.effect[design, :, worst[design, first]] >= -left[design, first, None]
    total = steps.cost[design] + cost[design, first, None]
    pair, second = np.nonzero(mends & (total < -1e-9))
    design, first, total = design[pair], first[pair], total[pair, second]
    is_sound = (after[design, first] + steps.effect[design, second] >= 0).all(axis=1) & (second % smaller != first)
    order = np.flatnonzero(is_sound)[np.argsort(total[is_sound], kind="stable")]
    best = order[np.unique(design[order], return_index=True)[1]]
    chosen[design[best], 0], chosen[design[best], 1] = first[best], second[best]
    return chosen


class Population:
    """The best distinct designs found, the best first."""

    def __init__(self, batch: Batch, first: Trial, seed: int) -> None:
        self._batch, self._problem, self._chance = batch, batch.problem, np.random.default_rng(seed)
        self.designs = Designs(first.pick[None], batch.start[None], np.array([first.rank[0]]), np.array([first.cost]))
        self._seen: set[bytes] = set()

    @property
    def rank(self) -> tuple[float, float]:
        return float(self.designs.shortfalls[0]), float(self.designs.costs[0])

    def _unseen(self, picks: Indices, held: Mask) -> Mask:
        """A descent that meets the track of another would only follow it."""
        states = (2 * picks + held).astype(np.min_scalar_type(2 * self._problem.count.max()))
        is_new = []
        for state in states.view(f"V{states.itemsize * states.shape[1]}").ravel().tolist():
            is_new.append(state not in self._seen)
            self._seen.add(state)
        return np.array(is_new, dtype=bool)

    def _moved(self, solved: Solved, held: Mask) -> Indices:
        pipes, picks, margins = self._batch.pipes, solved.picks.copy(), solved.margins + 5e-7
        chosen = np.full((len(picks), 2), _NO_MOVE)
        is_short = (margins < 0).any(axis=1)
        order = np.argsort(is_short, kind="stable")  # so that each kind is a slice, which copies nothing
        sound = len(order) - int(is_short.sum())
        steps = self._batch.steps(solved.only(order))
        margins = margins[order].astype(steps.effect.dtype)
        steps.cost[held[order][:, pipes]] = np.inf
        chosen[:sound] = _savings(Steps(*(field[:sound] for field in steps)), margins[:sound])  # type: ignore[arg-type]
        chosen[sound:, 0] = _repairs(Steps(*(field[sound:] for field in steps)), margins[sound:])  # type: ignore[arg-type]
        design, place = np.nonzero(chosen != _NO_MOVE)
        move = chosen[design, place]
        picks[order[design], pipes[move]] = steps.options[design, move]
        return picks[:, self._batch.leaders]

    def _descend(self, picks: Indices, unknowns: Floats, held: Mask) -> Designs:
        """The best design on each one's way down. `held` pipes are the last to move."""
        problem, picks = self._problem, picks[:, self._batch.leaders]
        best = Designs(picks.copy(), unknowns.copy(), np.full(len(picks), np.inf), np.full(len(picks), np.inf))
        least_shortfall, least_cost = self.rank
        dearest = _HOPELESS * np.maximum(problem.cost[problem.every, picks].sum(axis=1), least_cost)
        if least_shortfall:  # with no design that passes, no cost is too high
            dearest[:] = np.inf
        going = np.flatnonzero(self._unseen(picks, held))
        picks, unknowns, held = picks[going], unknowns[going], held[going]
        for _ in range(_MOVES_A_PIPE * len(problem.free)):
            if not len(going):
                break
            solved = self._batch.solve(picks, unknowns)
            unknowns = solved.unknowns
            shortfalls, costs = solved.shortfalls.round(6), problem.cost[problem.every, picks].sum(axis=1)
            is_as_sound = shortfalls == best.shortfalls[going]
            is_better = (shortfalls < best.shortfalls[going]) | (is_as_sound & (costs < best.costs[going]))
            for kept, found in zip(best, (picks, unknowns, shortfalls, costs), strict=True):
                kept[going[is_better]] = found[is_better]
            picks = self._moved(solved, held)
            goes_on = self._unseen(picks, held)
            released = np.flatnonzero(~goes_on & held.any(axis=1))
            picks[released], held[released] = solved.picks[released], False
            goes_on[released] = self._unseen(picks[released], held[released])
            goes_on &= (shortfalls < -UNBALANCED) & ((shortfalls == 0) | (costs < dearest[going]))
            going, picks, unknowns, held = going[goes_on], picks[goes_on], unknowns[goes_on], held[goes_on]
        return best

    def _keep(self, found: Designs) -> None:
        both = Designs(*(np.concatenate(fields) for fields in zip(self.designs, found, strict=True)))
        order = np.lexsort((both.costs, both.shortfalls))
        order = order[np.isfinite(both.costs[order])]
        order = order[np.sort(np.unique(both.picks[order], axis=0, return_index=True)[1])][:_KEPT]
        self.designs = Designs(*(field[order] for field in both))  # type: ignore[arg-type]

    def _some(self, among: Mask, counts: Indices | int) -> Mask:
        """By design, this many of these pipes, or all where there are fewer."""
        among = among & (self._problem.count > 1) & (self._batch.leaders == self._problem.every)
        draw = np.where(among, self._chance.random(among.shape), 2.0)
        return np.asarray(among & (draw.argsort(axis=1).argsort(axis=1) < np.reshape(counts, (-1, 1))))

    def _nudged(self, picks: Indices) -> tuple[Indices, Mask]:
        chance = self._chance
        among = (picks > 0) | (chance.random((len(picks), 1)) < 0.3)
        held = self._some(among, chance.integers(1, 5, len(picks)))
        return picks + held * chance.choice([-2, -1, -1, -1, 1, 1, 2], picks.shape), held

    def _rerouted(self, picks: Indices) -> tuple[Indices, Mask]:
        """Chokes a main and widens a thin pipe, both on loops, so that the water takes another way."""
        chance, looped = self._chance, self._batch.looped
        is_thin = picks <= chance.integers(0, 2, (len(picks), 1))
        choked, widened = (
            self._some(looped & ~is_thin, 1),
            self._some(looped & is_thin, chance.integers(3, size=len(picks))),
        )
        main = (picks * choked).max(axis=1, keepdims=True)
        picks = np.where(widened, chance.integers(main // 2, main + 1, picks.shape), picks)
        return np.where(choked, chance.integers(0, picks // 3 + 1), picks), choked | widened

    def _crossed(self, picks: Indices) -> tuple[Indices, Mask]:
        """Takes about half of the sizes from another of the best designs."""
        others = self.designs.picks[self._chance.integers(len(self.designs.picks), size=len(picks))]
        return np.where(self._chance.random(picks.shape) < 0.5, picks, others), np.zeros(picks.shape, dtype=bool)

    def start(self, count: int) -> None:
        """Descends from sizes drawn at random."""
        picks = self._chance.integers(0, self._problem.count, (count, len(self._problem.count)))
        unknowns = self.designs.unknowns[np.zeros(count, dtype=np.intp)]
        self._keep(self._descend(picks, unknowns, np.zeros(picks.shape, dtype=bool)))

    def breed(self, count: int) -> None:
        """One generation. The better designs are kicked more often."""
        parents = (self._chance.random(count) ** 2 * len(self.designs.picks)).astype(np.intp)
        kicks = [self._nudged, self._nudged, self._rerouted, self._crossed]
        shares = np.array_split(self.designs.picks[parents], len(kicks))
        picks, held = zip(*(kick(share) for kick, share in zip(kicks, shares, strict=True)), strict=True)
        within = np.clip(np.vstack(picks), 0, self._problem.count - 1)
        self._keep(self._descend(within, self.designs.unknowns[parents], np.vstack(held)))


def bred_once(batch: Batch, first: Trial) -> Population:
    population = Population(batch, first, 0)
    population.breed(_GENERATION)
    return population


def evolve(batch: Batch, first: Trial, execution: Execution) -> Population:
    """Stops when some generations in a row bring nothing better: more of them, the more pipes there are to kick."""
    effort, population = batch.problem.project.sizing.effort, Population(batch, first, 0)
    starts, most = math.ceil(effort), math.ceil(effort * _MOST_GENERATIONS)
    patience = math.ceil(effort * (2 + len(batch.problem.free) // 20))
    done, last = 0, starts + patience
    while done < last:
        execution.progress("sizing", done, last)
        before = population.rank
        if done < starts:
            population.start(_GENERATION)
        else:
            population.breed(_GENERATION)
        done += 1
        if population.rank < before:
            last = min(max(last, done + patience), starts + most)
    execution.progress("sizing", last, last)
    return population
