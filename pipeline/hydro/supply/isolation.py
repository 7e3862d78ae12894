"""Isolation valves, and the segments that they shut."""

from collections import defaultdict
from collections.abc import Hashable
from typing import NamedTuple

from hydro.model.network import Pipe
from hydro.model.project import Project, other_end

Valves = frozenset[tuple[str, str]]  # node, pipe


class Segment(NamedTuple):
    pipes: tuple[str, ...]
    bounds: tuple[tuple[str, str], ...]  # the other links that meet it, each with the node at which it is shut
    length: float


class _Groups:
    def __init__(self) -> None:
        self._parent: dict[Hashable, Hashable] = {}

    def root(self, member: Hashable) -> Hashable:
        while (parent := self._parent.get(member, member)) != member:
            self._parent[member] = self._parent.get(parent, parent)
            member = parent
        return member

    def join(self, first: Hashable, second: Hashable) -> None:
        self._parent[self.root(first)] = self.root(second)


def _outward(project: Project) -> dict[str, int]:
    """Nodes ranked by their distance in links from a source; ties go by ID, so the file's order does not matter."""
    queue = sorted([*project.reservoirs, *project.tanks])
    rank = {name: index for index, name in enumerate(queue)}
    for node in queue:
        for other in sorted(other_end(link, node) for link in project.links_at[node]):
            if other not in rank:
                rank[other] = len(rank)
                queue.append(other)
    return rank | {name: len(rank) + i for i, name in enumerate(sorted(project.all_nodes.keys() - rank.keys()))}


def place_valves(project: Project) -> Valves:
    """Return the valves that are listed, or else place them. None is placed on a pipe that already exists."""
    given, limit = project.fittings.valves, project.fittings.max_isolated_length
    if not isinstance(given, str):
        return frozenset((node, pipe) for node, pipes in given.items() for pipe in pipes)
    rank = _outward(project)

    def pipes_at(node: str) -> list[Pipe]:
        pipes = (link for link in project.links_at[node] if isinstance(link, Pipe) and not link.well)
        return sorted(pipes, key=lambda one: (not one.existing, -one.sized.inner, rank[other_end(one, node)], one.id))

    if limit is None:  # n − 1: the largest pipe is left without, and of like ones, that nearest the source
        forks = ((node, pipes) for node in project.nodes if len(pipes := pipes_at(node)) > 2)
        return frozenset((node, pipe.id) for node, pipes in forks for pipe in pipes[1:] if not pipe.existing)
    groups, valves = _Groups(), set()
    length: dict[Hashable, float] = {("pipe", pipe.id): pipe.length for pipe in project.pipes.values()}
    for node in (name for name in rank if name in project.nodes):
        for pipe in pipes_at(node):
            here, there = groups.root(node), groups.root(("pipe", pipe.id))
            total = length.get(here, 0.0) + length[there]
            takes_valve = not (pipe.existing or project.nodes[node].within)
            if here != there and total > limit and length.get(here) and takes_valve:
                valves.add((node, pipe.id))
            elif here != there:
                groups.join(here, there)
                length[there] = total
    return frozenset(valves)


def segments_of(project: Project, valves: Valves) -> list[Segment]:
    """A reservoir, tank, pump or control valve can always be shut, so it bounds a segment."""
    groups = _Groups()
    for pipe in project.pipes.values():
        for node in (pipe.start, pipe.end):
            if node in project.nodes and (node, pipe.id) not in valves:
                groups.join(node, ("pipe", pipe.id))
    members: dict[Hashable, list[Pipe]] = defaultdict(list)
    for pipe in project.pipes.values():
        members[groups.root(("pipe", pipe.id))].append(pipe)
    meeting: dict[Hashable, list[tuple[str, str]]] = defaultdict(list)
    for node in project.nodes:
        meeting[groups.root(node)] += [(link.id, node) for link in project.links_at[node]]
    segments = []
    for root, pipes in members.items():
        names = dict.fromkeys(pipe.id for pipe in pipes)
        bounds = tuple((link, node) for link, node in meeting[root] if link not in names)
        segments.append(Segment(tuple(names), bounds, sum(pipe.length for pipe in pipes)))
    return segments
