"""From lines to a network: ends are snapped together, and a line is cut where another ends on it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from hydro.model.arrays import Floats, Indices
from hydro.model.findings import Finding, Source, note, warning

_NEAR_MISS = 2.0  # m, or ten times the snap if that is more
_TOLD = 30  # places of each kind


class Edge(NamedTuple):
    line: int  # that it was cut from
    start: int
    end: int
    corners: Floats  # between its ends


class Net(NamedTuple):
    points: Floats
    edges: list[Edge]

    def route(self, edge: Edge) -> Floats:
        return np.concatenate([self.points[[edge.start]], edge.corners, self.points[[edge.end]]])


def _groups(count: int, pairs: Any) -> Indices:
    pairs = np.asarray(pairs, dtype=np.intp).reshape(-1, 2)
    graph = coo_matrix((np.ones(len(pairs)), (pairs[:, 0], pairs[:, 1])), shape=(count, count))
    return np.asarray(connected_components(graph, directed=False)[1])


def _snapped(ends: Floats, snap: float) -> tuple[Floats, Indices]:
    """The nodes, each at the first end that it takes in, and each end's node. No end moves further than the snap."""
    distinct, first, which = np.unique(ends, axis=0, return_index=True, return_inverse=True)
    tree, node, points = KDTree(distinct), np.full(len(distinct), -1), list[Floats]()
    is_alone = tree.query(distinct, k=2, distance_upper_bound=snap + 1e-9)[0][:, 1] == np.inf
    for at in np.argsort(first).tolist():
        if node[at] < 0:
            near = np.array([at] if is_alone[at] else tree.query_ball_point(distinct[at], snap + 1e-9))
            node[near[node[near] < 0]] = len(points)
            points.append(distinct[at])
    return np.array(points), node[which.ravel()]


def _cut(line: int, corners: Floats, stops: list[tuple[float, int]], snap: float) -> Iterator[Edge]:
    along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
    for (first, start), (last, end) in pairwise(stops):
        yield Edge(line, start, end, corners[(along > first + snap) & (along < last - snap)])


def _opened(edge: Edge, points: list[Floats]) -> list[Edge]:
    """A ring gets a node at its middle corner, since no pipe may end where it starts."""
    if edge.start != edge.end:
        return [edge]
    if len(edge.corners) < 2:
        return []
    middle, node = len(edge.corners) // 2, len(points)
    points.append(edge.corners[middle])
    return [
        edge._replace(end=node, corners=edge.corners[:middle]),
        edge._replace(start=node, corners=edge.corners[middle + 1 :]),
    ]


def _without_repeats(corners: Floats) -> Floats:
    kept = corners[np.concatenate([[True], np.diff(corners, axis=0).any(axis=1)])]
    return kept if len(kept) > 1 else corners


def _lines(routes: Sequence[Floats]) -> Any:
    owner = np.repeat(np.arange(len(routes)), [len(route) for route in routes])
    return shapely.linestrings(np.concatenate(routes), indices=owner)


def connect(routes: Sequence[Floats], snap: float) -> Net:
    routes = list(map(_without_repeats, routes))
    lines = _lines(routes)
    points, node = _snapped(np.array([route[at] for route in routes for at in (0, -1)]), snap)
    spots, ends, lengths = shapely.points(points), node.reshape(-1, 2).tolist(), shapely.length(lines).tolist()
    touching, touched = shapely.STRtree(lines).query(spots, predicate="dwithin", distance=snap + 1e-9)
    is_end = (node[2 * touched] == touching) | (node[2 * touched + 1] == touching)
    touching, touched, cuts = touching[~is_end], touched[~is_end], defaultdict(list)
    stations = shapely.line_locate_point(lines[touched], spots[touching])
    for line, station, at in zip(touched.tolist(), stations.tolist(), touching.tolist(), strict=True):
        cuts[line].append((station, at))
    edges, listed = [], list(points)
    for line, (route, (start, end)) in enumerate(zip(routes, ends, strict=True)):
        pieces: Any = [Edge(line, start, end, route[1:-1])]
        if line in cuts:
            pieces = _cut(line, route, [(0.0, start), *sorted(cuts[line]), (lengths[line], end)], snap)
        edges += [part for edge in pieces for part in _opened(edge, listed)]
    return Net(np.array(listed), edges)


def _told(code: str, places: Floats, source: Source, values: Sequence[dict[str, Any]]) -> Iterator[Finding]:
    for (x, y), more in zip(places[:_TOLD].tolist(), values, strict=False):
        yield warning(code, source, x=x, y=y, **more)
    if len(places) > _TOLD:
        yield note("more-like-it", source, count=len(places) - _TOLD, kind=code)


def without_duplicates(net: Net, sizes: Sequence[Any], snap: float, source: Source, findings: list[Finding]) -> Net:
    """A line drawn twice would carry twice the water. Two of different `sizes`, by line, are mains side by side."""
    between, kept = defaultdict[frozenset[int], list[Edge]](list), []
    places: dict[str, list[Floats]] = {"duplicate-line": [], "parallel-lines": []}
    for edge in net.edges:
        neighbours = between[frozenset((edge.start, edge.end))]
        own = shapely.linestrings(net.route(edge)) if neighbours else None
        twins = [
            sizes[other.line]
            for other in neighbours[:50]
            if shapely.hausdorff_distance(own, shapely.linestrings(net.route(other))) <= snap
        ]
        is_repeated = bool(twins) and sizes[edge.line] in (None, *twins)
        if twins:
            middle = shapely.get_coordinates(shapely.line_interpolate_point(own, 0.5, normalized=True))[0]
            places["duplicate-line" if is_repeated else "parallel-lines"].append(middle)
        if not is_repeated:
            neighbours.append(edge)
            kept.append(edge)
    for code, points in places.items():
        findings += _told(code, np.array(points).reshape(-1, 2), source, [{}] * _TOLD)
    return net._replace(edges=kept)


def faults(net: Net, names: Sequence[str], snap: float, source: Source) -> Iterator[Finding]:
    """`names` are the pipes'. Nothing here is changed: only the engineer knows what was meant."""
    lines, spots = _lines([net.route(edge) for edge in net.edges]), shapely.points(net.points)
    tree, ends = shapely.STRtree(lines), np.array([(edge.start, edge.end) for edge in net.edges])
    loose = np.flatnonzero(np.bincount(ends.ravel(), minlength=len(spots)) == 1)
    own = np.zeros(len(spots), dtype=np.intp)
    own[ends.ravel()] = np.repeat(np.arange(len(ends)), 2)
    which, near = tree.query(spots[loose], predicate="dwithin", distance=max(_NEAR_MISS, 10 * snap))
    node = loose[which]
    # A short stub is near the pipes that it hangs from, and misses nothing.
    is_stub = (ends[own[node]][:, :, None] == ends[near][:, None, :]).any(axis=(1, 2))
    node, near = node[~is_stub], near[~is_stub]
    gaps = shapely.distance(spots[node], lines[near])
    nearest = np.lexsort((gaps, node))
    nearest = nearest[np.unique(node[nearest], return_index=True)[1]]
    misses = [{"name": names[own[node[at]]], "other": names[near[at]], "gap": gaps.item(at)} for at in nearest[:_TOLD]]
    yield from _told("near-miss", net.points[node[nearest]], source, misses)
    first, second = tree.query(lines, predicate="crosses")
    first, second = first[first < second], second[first < second]
    meeting = shapely.get_coordinates(shapely.centroid(shapely.intersection(lines[first], lines[second])))
    pairs = [{"name": names[one], "other": names[other]} for one, other in zip(first[:_TOLD], second, strict=False)]
    yield from _told("lines-cross", meeting, source, pairs)
    part = _groups(len(spots), ends)[ends[:, 0]]
    _, firsts, sizes = np.unique(part, return_index=True, return_counts=True)
    smaller = np.argsort(-sizes, kind="stable")[1:]
    parts = [{"name": names[int(firsts[at])], "count": int(sizes[at])} for at in smaller[:_TOLD]]
    yield from _told("separate-part", net.points[ends[firsts[smaller], 0]], source, parts)
