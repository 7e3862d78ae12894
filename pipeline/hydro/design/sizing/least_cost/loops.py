"""A network as a forest grown from its stores, and one loop for each link left over.

Water sent round a loop keeps continuity, so the unknowns are as few as the loops, and small dense matrices will do.
"""

from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats, Mask
from hydro.solver.system import ACTIVE, OPEN, Solution, System

_MOST_LINKS = 1500  # the tables are dense, and grow as its square
_REMEMBERED_ENTRIES = 1_000_000


class Loops(NamedTuple):
    """A node's head is that of its store less `paths @ losses`. A loop may also run from one store to another."""

    paths: Floats  # by node and link: 1 along the way from its store, −1 against it
    cycles: Floats  # the same by link and loop


def conducting_links(system: System, solution: Solution) -> Mask:
    return np.asarray((solution.state == OPEN) & ~np.isnan(solution.head[system.start]))


def _grown(system: System, conducting: Mask) -> Loops:
    nodes, links = len(system.elevation), len(system.start)
    ways: list[list[tuple[int, int, int]]] = [[] for _ in range(nodes)]
    for link in np.flatnonzero(conducting).tolist():
        start, end = int(system.start[link]), int(system.end[link])
        ways[start].append((link, end, 1))
        ways[end].append((link, start, -1))
    paths, left_over = np.zeros((nodes, links)), conducting.copy()
    queue = list(range(system.junctions, nodes))
    reached = set(queue)
    for node in queue:
        for link, other, sense in ways[node]:
            if other not in reached:
                reached.add(other)
                queue.append(other)
                paths[other] = paths[node]
                paths[other, link], left_over[link] = sense, False
    chords = np.flatnonzero(left_over)
    cycles = (paths[system.start[chords]] - paths[system.end[chords]]).T.copy()
    cycles[chords, np.arange(len(chords))] = 1.0
    return Loops(paths, cycles)


class LoopFinder:
    """Sizes seldom change which links conduct, so the loops of each such set are kept."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._known: dict[bytes, Loops] = {}

    def of(self, solution: Solution) -> Loops | None:
        """None where loops do not tell all: a valve holds a head or a flow, or an outflow follows the pressure."""
        if len(solution.flow) > _MOST_LINKS or (solution.state == ACTIVE).any() or solution.outlet_conductance.any():
            return None
        return self.through(conducting_links(self._system, solution))

    def through(self, conducting: Mask) -> Loops:
        key = conducting.tobytes()
        if key not in self._known:
            if len(self._known) * len(conducting) ** 2 > _REMEMBERED_ENTRIES:
                self._known.clear()
            self._known[key] = _grown(self._system, conducting)
        return self._known[key]
