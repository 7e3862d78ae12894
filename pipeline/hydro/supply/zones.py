"""Parts of a network that hang together."""

from collections.abc import Callable, Collection, Hashable, Iterable

import numpy as np

from hydro.model.arrays import Indices
from hydro.model.network import Link
from hydro.model.project import Project


def zones_of(project: Project, joins: Callable[[Link], bool], apart: Collection[str] = ()) -> dict[str, str]:
    """By node, the first node of its zone. Reservoirs, tanks and the nodes in `apart` are each a zone alone."""
    zone = {name: name for name in (*project.stores, *apart)}
    links_at = project.links_at
    for first in project.nodes:
        if first in zone:
            continue
        zone[first] = first
        queue = [first]
        for node in queue:
            for link in links_at[node]:
                other = link.end if link.start == node else link.start
                if other not in zone and joins(link):
                    zone[other] = first
                    queue.append(other)
    return zone


def zone_numbers(project: Project, zone: dict[str, str]) -> Indices:
    """The same zones, as a number for each node in the solver's order."""
    return np.unique([zone[name] for name in project.all_nodes], return_inverse=True)[1]


def reachable[Vertex: Hashable](starts: Iterable[Vertex], onward: Callable[[Vertex], Iterable[Vertex]]) -> list[Vertex]:
    """The starts and all that they lead to, nearest first."""
    queue = list(dict.fromkeys(starts))
    seen = set(queue)
    for vertex in queue:
        for following in onward(vertex):
            if following not in seen:
                seen.add(following)
                queue.append(following)
    return queue
