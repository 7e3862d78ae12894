"""The ways by which water can come from a source to each hydrant, and the best of them."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from hydro.catalog.sizes import least_nominal
from hydro.model.network import Link, Pipe, Pump, Size, Tank
from hydro.model.project import Project, other_end

_ONE_WAY_VALVES = ("prv", "psv", "fcv")
# The cost of a way, from its cost so far and one more pipe. It never falls; infinite where the pipe cannot serve.
Extend = Callable[[float, Pipe], float]


class Way(NamedTuple):
    cost: float
    pipe: Pipe | None = None  # the last
    before: Way | None = None

    @property
    def pipes(self) -> list[Pipe]:
        """From the hydrant back."""
        found, way = [], self
        while way.pipe and way.before:
            found.append(way.pipe)
            way = way.before
        return found


def spare_of(size: Size, least: float) -> float:
    """By how many mm a size passes a least diameter, as its own series names that."""
    return size.nominal - least_nominal(least, size)


def _lets_water_from(link: Link, node: str) -> bool:
    if link.status == "closed":
        return False
    if isinstance(link, Pipe):
        return link.status != "check" or link.start == node
    is_one_way = isinstance(link, Pump) or (link.type in _ONE_WAY_VALVES and link.status == "active")
    return link.start == node or not is_one_way


def _from_source(project: Project, source: str, start: float, extend: Extend) -> Iterator[tuple[str, bool, Way]]:
    """The best way to each junction, with a pump on it and without."""
    queue, seen, count = [(start, 0, source, False, Way(start))], set(), 0
    while queue:
        _, _, node, is_pumped, way = heapq.heappop(queue)
        if (node, is_pumped) in seen:
            continue
        seen.add((node, is_pumped))
        yield node, is_pumped, way
        for link in project.links_at[node]:
            far = other_end(link, node)
            if far not in project.nodes or not _lets_water_from(link, node):
                continue
            onward = Way(extend(way.cost, link), link, way) if isinstance(link, Pipe) else way
            if onward.cost < math.inf:
                count += 1
                heapq.heappush(queue, (onward.cost, count, far, is_pumped or isinstance(link, Pump), onward))


def best_ways(project: Project, hydrants: Iterable[str], start: float, extend: Extend) -> dict[str, Way]:
    """By hydrant that has one. A store whose water stands under a hydrant serves it only through a pump."""
    wanted, best = set(hydrants), dict[str, Way]()
    for store in project.stores.values():
        level = store.elevation + store.max_level if isinstance(store, Tank) else store.head
        for node, is_pumped, way in _from_source(project, store.id, start, extend):
            can_serve = node in wanted and (is_pumped or level > project.nodes[node].elevation)
            if can_serve and (node not in best or way.cost < best[node].cost):
                best[node] = way
    return best
