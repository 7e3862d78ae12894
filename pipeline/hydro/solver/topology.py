"""Which nodes have a source, and which heads the equations determine, for one set of link states."""

import sys
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_matrix

from hydro.model.arrays import Floats, Indices, Mask
from hydro.solver.devices import ValveLaw
from hydro.solver.outlets import Outlets
from hydro.solver.system import ACTIVE, CLOSED, OPEN, States, System

_SMALL = 200  # nodes: below this a plain search beats the cost of calling SciPy's
_WORTH_IMPORTING = 60_000  # nodes searched: and until this, the cost of importing it
_REMEMBERED = 32
_DETOUR = 40  # nodes
_SEARCHES_BEFORE_DETOURS = 20  # by when the lists that a detour needs have repaid their making
_STARVED = 1e12  # m per m³/s: how far an unmet demand drags its pocket's head down


class Topology(NamedTuple):
    supplied: Mask
    conducting: Mask  # links whose flow follows the heads at their ends
    free: Mask  # nodes whose head is unknown
    coupled: Mask
    holders: Indices  # active valves that hold a pressure
    held: Indices  # the node that each holds
    impossible: list[int]  # active links that leave some head undetermined


class Graph:
    def __init__(self, system: System) -> None:
        self._start, self._end = start, end = system.start, system.end
        self._nodes = nodes = len(system.elevation)
        self._fixed = np.arange(nodes) >= system.junctions
        self._held_node = {
            link: int(end[link] if law.type == "prv" else start[link])
            for link, law in system.devices.items()
            if isinstance(law, ValveLaw) and law.type in ("prv", "psv")
        }
        self._shared = [link for shares in system.shared_inlets for link in shares]
        # One more node, joined to all, lets a single search start from every source.
        tails = np.concatenate([start, end, np.full(nodes, nodes)])
        self._order = np.argsort(tails, kind="stable")
        self._heads = np.concatenate([end, start, np.arange(nodes)])[self._order].astype(np.int32)
        pointers = np.concatenate([[0], np.cumsum(np.bincount(tails, minlength=nodes + 1))])
        self._adjacency = csr_matrix((np.ones(len(tails)), self._heads, pointers), shape=(nodes + 1, nodes + 1))
        self._remembered: dict[bytes, Topology] = {}
        self._searched = 0
        self._whole: Mask | None = None  # the links open in a state that supplies every node

    def reached(self, sources: Mask, forward: Mask, backward: Mask) -> Mask:
        usable = np.concatenate([forward, backward, sources])[self._order]
        heads = np.where(usable, self._heads, np.int32(self._nodes))
        self._searched += self._nodes
        if self._nodes < _SMALL or (self._searched < _WORTH_IMPORTING and "scipy.sparse.csgraph" not in sys.modules):
            neighbours, pointers = heads.tolist(), self._adjacency.indptr.tolist()
            found, queue = [False] * self._nodes + [True], [self._nodes]
            for node in queue:
                for other in neighbours[pointers[node] : pointers[node + 1]]:
                    if not found[other]:
                        found[other] = True
                        queue.append(other)
            return np.array(found[:-1], dtype=bool)
        from scipy.sparse.csgraph import breadth_first_order

        self._adjacency.indices = heads
        marked = np.zeros(self._nodes + 1, dtype=bool)
        marked[breadth_first_order(self._adjacency, self._nodes, return_predecessors=False)] = True
        return marked[:-1]

    def topology(self, state: States, outlet_nodes: Indices) -> Topology:
        key = state.tobytes() + outlet_nodes.tobytes()
        if key not in self._remembered:
            if len(self._remembered) >= _REMEMBERED:
                self._remembered.clear()
            self._remembered[key] = self._analyse(state, outlet_nodes)
        return self._remembered[key]

    @cached_property
    def _ways(self) -> list[list[tuple[int, int]]]:
        ways: list[list[tuple[int, int]]] = [[] for _ in range(self._nodes)]
        for link, (start, end) in enumerate(zip(self._start.tolist(), self._end.tolist(), strict=True)):
            ways[start].append((link, end))
            ways[end].append((link, start))
        return ways

    def _has_detour(self, link: int, passable: Mask) -> bool:
        """Whether a short way still joins the ends of a closed link."""
        queue, goal = [int(self._start[link])], int(self._end[link])
        seen = set(queue)
        for node in islice(queue, _DETOUR):
            for way, other in self._ways[node]:
                if other not in seen and passable[way]:
                    if other == goal:
                        return True
                    seen.add(other)
                    queue.append(other)
        return False

    def _supplied(self, passable: Mask) -> Mask:
        """A sweep closes one link after another, and a look round the block is then quicker than a whole search."""
        if self._whole is not None and self._searched > _SEARCHES_BEFORE_DETOURS * self._nodes:
            closed = (self._whole & ~passable).nonzero()[0].tolist()
            if len(closed) == 1 and self._has_detour(closed[0], passable):
                return np.ones(self._nodes, dtype=bool)
        supplied = self.reached(self._fixed, passable, passable)
        if self._whole is None and supplied.all():
            self._whole = passable
        return supplied

    def _analyse(self, state: States, outlet_nodes: Indices) -> Topology:
        start, end = self._start, self._end
        passable = state != CLOSED
        supplied = self._supplied(passable)
        conducting = (state == OPEN) & supplied[start]
        active = np.flatnonzero(state == ACTIVE).tolist()
        holders = np.array([link for link in active if link in self._held_node], dtype=np.intp)
        held = np.array([self._held_node[link] for link in holders.tolist()], dtype=np.intp)
        free = supplied & ~self._fixed
        free[held] = False
        impossible = []
        if active:
            # A surplus at any node must find its way out; at a held node the only way is through its valve.
            sinks = self._fixed.copy()
            sinks[outlet_nodes] |= free[outlet_nodes]
            forward, backward = conducting & free[end], conducting & free[start]
            forward[holders], backward[holders] = held == end[holders], held == start[holders]
            determined = self.reached(sinks, forward, backward)
            impossible = [link for link in active if not (determined[start[link]] and determined[end[link]])]
            clashing = self._fixed[held] | (np.bincount(held, minlength=self._nodes)[held] > 1)
            if self._shared:  # the inlets of one chamber hold its level together
                clashing &= ~np.isin(holders, self._shared)
            impossible = holders[clashing].tolist() or impossible
        return Topology(supplied, conducting, free, free[start] & free[end], holders, held, impossible)

    def shut_in_heads(self, head: Floats, supplied: Mask, state: States, demand: Floats, outlets: Outlets) -> Floats:
        """Heads for deciding whether a closed link should open: cut-off pockets take them through what closes them.

        A still pocket lies between its neighbours; one with demand is far below them, and one with inflow far above.
        One with emitters or leaks drains to the lowest of them.
        """
        cut = np.flatnonzero(~supplied)
        links = np.flatnonzero(~(supplied[self._start] & supplied[self._end]))
        pocket = self._pockets(cut, links[state[links] != CLOSED])
        count = int(pocket.max()) + 1
        closed = links[state[links] == CLOSED]
        ends = np.concatenate([self._start[closed], self._end[closed]])
        others = np.concatenate([self._end[closed], self._start[closed]])
        across = (pocket[ends] >= 0) & (pocket[ends] != pocket[others])
        near, others = pocket[ends[across]], others[across]
        sides = np.bincount(near, minlength=count)
        pull = -_STARVED * np.bincount(pocket[cut], demand[cut], count)
        drained = np.full(count, np.inf)
        dry = ~supplied[outlets.node]
        np.minimum.at(drained, pocket[outlets.node[dry]], outlets.base[dry])
        drained[pull > 0] = np.inf
        result = np.where(supplied, head, head[supplied].mean() if supplied.any() else 0.0)
        levels = None
        for _ in range(1 if supplied[others].all() else 200):
            between = (np.bincount(near, result[others], count) + pull) / np.maximum(sides, 1)
            before, levels = levels, np.minimum(between, drained)
            if before is not None and np.array_equal(before, levels):
                break
            result[cut] = levels[pocket[cut]]
        return np.where(self._ever_supplied, result, np.nan)

    @cached_property
    def _ever_supplied(self) -> Mask:
        """With every link open."""
        everywhere = np.ones(len(self._start), dtype=bool)
        return self.reached(self._fixed, everywhere, everywhere)

    def _pockets(self, cut: Indices, joining: Indices) -> Indices:
        parent = {node: node for node in cut.tolist()}

        def root(node: int) -> int:
            while parent[node] != node:
                parent[node] = parent[parent[node]]
                node = parent[node]
            return node

        for first, second in zip(self._start[joining].tolist(), self._end[joining].tolist(), strict=True):
            parent[root(first)] = root(second)
        pocket = np.full(self._nodes, -1, dtype=np.intp)
        pocket[cut] = np.unique([root(node) for node in cut.tolist()], return_inverse=True)[1]
        return pocket
