"""Where everything lies: the project's coordinates, or a schematic layout where it has none."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from hydro.analysis import Analysis
from hydro.drawing.shapes import Box, box_of
from hydro.model.arrays import Floats
from hydro.model.network import Link, Pipe, Point
from hydro.solver.system import System

_PIVOTS = 60
_RELAXED_UP_TO = 500  # nodes
_SPACING = 100.0  # the length of a link in a schematic


class Positions(NamedTuple):
    points: dict[str, Point]
    routes: dict[str, list[Point]]
    schematic: bool
    to_scale: bool


def network_box(positions: Positions) -> Box:
    corners = (point for route in positions.routes.values() for point in route[1:-1])
    return box_of([*positions.points.values(), *corners])


def _schematic(system: System) -> Floats:
    """Distances on paper follow the count of links between nodes: classical scaling, then stress majorisation."""
    from scipy.sparse import coo_matrix
    from scipy.sparse.csgraph import dijkstra

    count = len(system.elevation)
    graph = coo_matrix((np.ones(len(system.start)), (system.start, system.end)), shape=(count, count))
    pivots = np.arange(count)
    if count > _RELAXED_UP_TO:
        pivots = np.linspace(0, count - 1, _PIVOTS).astype(int)
    hops = dijkstra(graph, directed=False, indices=pivots, unweighted=True)
    hops[np.isinf(hops)] = hops[np.isfinite(hops)].max() + 1
    squares = hops.T**2
    left, strength, _ = np.linalg.svd(
        squares - squares.mean(axis=0) - squares.mean(axis=1, keepdims=True) + squares.mean(), full_matrices=False
    )
    points = left[:, :2] * np.sqrt(strength[:2])
    if count <= _RELAXED_UP_TO:
        is_one_line = strength[1] <= 1e-6
        if not is_one_line:
            points += np.random.default_rng(0).normal(0, 0.02, points.shape)
        weight = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
        inverse = np.linalg.pinv(np.diag(weight.sum(axis=1)) - weight)
        for _ in range(150):
            pull = weight * hops / np.maximum(np.linalg.norm(points[:, None] - points, axis=2), 1e-9)
            points = inverse @ (np.diag(pull.sum(axis=1)) - pull) @ points
    points *= np.where(points[system.junctions] > 1e-9, -1, 1) * [1, -1]  # the first source at the top left
    usual = np.median(np.linalg.norm(points[system.start] - points[system.end], axis=1))
    if usual == 0:
        usual = 1.0
    return np.asarray((points * _SPACING / usual).round(1))


def _bowed(route: list[Point], offset: float) -> list[Point]:
    (x0, y0), (x1, y1) = route
    return [
        route[0],
        *((x0 + s * (x1 - x0) - offset * (y1 - y0), y0 + s * (y1 - y0) + offset * (x1 - x0)) for s in (0.15, 0.85)),
        route[1],
    ]


def _apart(routes: dict[str, list[Point]], links: Iterable[Link]) -> None:
    """Bows the straight links that join the same two nodes, so that each can be seen."""
    between = defaultdict(list)
    for link in links:
        between[frozenset((link.start, link.end))].append(link)
    for twins in (twins for twins in between.values() if len(twins) > 1):
        for index, link in enumerate(twins):
            side = math.copysign(0.25, 1 if link.start == twins[0].start else -1)
            routes[link.id] = _bowed(routes[link.id], side * ((len(twins) - 1) / 2 - index))


def positions_of(analysis: Analysis) -> Positions:
    project = analysis.project
    if project.has_plan or not project.links:
        points = {name: node.point for name, node in project.all_nodes.items() if node.point}
        routes = {name: project.route(link) or [] for name, link in project.links.items()}
        for parts in project.parts.values():
            if parts[-1].part and parts[-1].part.is_parallel and not parts[-1].vertices:
                routes[parts[-1].id] = _bowed(routes[parts[-1].id], 0.04)
        _apart(routes, (link for link in project.links.values() if not (isinstance(link, Pipe) or link.vertices)))
        return Positions(
            points, routes, False, all(finding.code != "plan-not-to-scale" for finding in project.findings)
        )
    points = {
        name: (x, y)
        for name, (x, y) in zip(project.all_nodes, _schematic(analysis.hydraulics.system).tolist(), strict=True)
    }
    for valve in project.valves.values():  # a chamber is one place, and a throttle is at its store
        if valve.stands_for == "chamber" and valve not in project.chambers:
            points[valve.start] = points[valve.end]
        elif valve.stands_for == "chamber":
            (x0, y0), (x1, y1) = points[valve.start], points[valve.end]
            points[valve.start] = points[valve.end] = (x0 + x1) / 2, (y0 + y1) / 2
        elif valve.stands_for:
            points[valve.start] = points[valve.end]
    for node in project.nodes.values():
        if node.well:  # the foot of a column lies under its well
            points[node.id] = points[node.well]
    routes = {name: [points[link.start], points[link.end]] for name, link in project.links.items()}
    _apart(routes, project.links.values())
    return Positions(points, routes, True, False)
