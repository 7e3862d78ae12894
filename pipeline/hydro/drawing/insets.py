"""Pumping stations and crowded corners of the plan, drawn again at a larger scale."""

from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np

from hydro.drawing.label_space import LabelSpace
from hydro.drawing.plan_content import Label, PlanContent, Stroke
from hydro.drawing.plan_view import Lettered, Look, View, draw_lines, draw_symbols, letter, passing_through
from hydro.drawing.scales import sheet_scale
from hydro.drawing.shapes import Box, box_of, grown, holds_each, middle, touches
from hydro.model.network import Pipe
from hydro.model.project import other_end
from hydro.supply.zones import reachable

_KNOTTED_NODES = 4
# In mm of the plan.
_BLOT, _SHORT_PIPE, _SHORT_DEVICE = 2.5, 8.0, 18.0
_WINDOW_MARGIN = 4.0
_CROWD = 14.0  # round a label that found no room
_WIDEST_WINDOW = 60.0
# In mm of the inset.
_SURROUNDINGS = 20.0
_PLAIN_LINK = 30.0
_LEAST_SIDE, _SIDE_A_LABEL = 60.0, 22.0
_USUAL_SIDE = 150.0
_LEAST_ZOOM, _MOST_ZOOM = 3.0, 100.0


class Inset(NamedTuple):
    window: Box  # in the project's coordinates
    labels: list[Label]


def _is_short(stroke: Stroke, scale: float) -> bool:
    left, bottom, right, top = box_of(stroke.route)
    return max(right - left, top - bottom) / scale < (_SHORT_PIPE if isinstance(stroke.link, Pipe) else _SHORT_DEVICE)


def _side(box: Box) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def knots(content: PlanContent, scale: float) -> list[Box]:
    """Round each run of short links that has a pump, a valve, many nodes, or two that would touch."""
    short = {name: stroke for name, stroke in content.strokes.items() if _is_short(stroke, scale)}

    def neighbours(node: str) -> Iterable[str]:
        return (other_end(link, node) for link in content.project.links_at[node] if link.id in short)

    windows, seen = [], set[str]()
    for link, route, span, *_ in short.values():
        if span == 0 or link.start in seen:  # no scale parts two nodes that share a point
            continue
        nodes = reachable([link.start], neighbours)
        places = {content.positions.points[node] for node in nodes}
        if isinstance(link, Pipe) and span / scale >= _BLOT and len(places) < _KNOTTED_NODES:
            continue
        window = box_of(places, _WINDOW_MARGIN * scale)
        if _side(window) > _WIDEST_WINDOW * scale:
            window = box_of(route, _WINDOW_MARGIN * scale)
        else:
            seen.update(nodes)
        windows.append(window)
    return windows


def crowds(unplaced: list[Label], scale: float) -> list[Box]:
    return [box_of([label.at], _CROWD * scale) for label in unplaced]


def share_out(windows: list[Box], labels: list[Label], scale: float) -> tuple[list[Inset], list[Label]]:
    """Joins the windows that touch, and gives each the labels within it. Also returns the labels that are left."""
    joined: list[Box] = []
    for window in windows:
        for other in [other for other in joined if touches(other, window)]:
            both = box_of((window[:2], window[2:], other[:2], other[2:]))
            if _side(both) <= _WIDEST_WINDOW * scale:
                joined.remove(other)
                window = both
        joined.append(window)
    insets, is_left = [], np.ones(len(labels), dtype=bool)
    xs, ys = np.array([label.at for label in labels]).reshape(-1, 2).T
    for window in sorted(joined, key=lambda box: (-box[3], box[0])):
        within = np.flatnonzero(is_left & holds_each(window, xs, ys)).tolist()
        if within:
            insets.append(Inset(window, [labels[index] for index in within]))
            is_left[within] = False
    return insets, list(compress(labels, is_left.tolist()))


def _views_of(inset: Inset, scale: float, largest: float) -> list[View]:
    """One just large enough for its shortest link, and one as large as the paper allows."""
    spread = box_of(label.at for label in inset.labels)
    shortest = min((label.room for label in inset.labels if label.room), default=scale * _PLAIN_LINK)
    wanted = min(shortest / _PLAIN_LINK, scale / _LEAST_ZOOM)
    modest = min(largest, _LEAST_SIDE + _SIDE_A_LABEL * len(inset.labels) ** 0.5, _USUAL_SIDE)
    views = []
    for side, margin, least in ((modest, _SURROUNDINGS, wanted), (largest, 2 * _SURROUNDINGS, wanted / 4)):
        own = sheet_scale(max(least, _side(spread) / (side - 2 * margin), scale / _MOST_ZOOM))
        half_width = max((spread[2] - spread[0]) / own / 2 + margin, 42.0)
        half_height = max((spread[3] - spread[1]) / own / 2 + margin, 32.0)
        views.append(View(middle(spread), own, (-half_width, -half_height, half_width, half_height)))
    return views


def draw_inset(inset: Inset, content: PlanContent, scale: float, look: Look, largest: float) -> tuple[View, Lettered]:
    """`scale` is the plan's, and `largest` the side that the inset may have, in mm."""
    for view in _views_of(inset, scale, largest):
        network = [*draw_lines(content, view, look), *draw_symbols(content, view, look)]
        space = LabelSpace(grown(view.box, -0.5))
        space.ink(network)
        own = letter(inset.labels, content, view, look, space)
        if not own.unplaced:
            break
    passing = letter(passing_through(content, view), content, view, look, space)
    return view, Lettered([*network, *own.shapes, *passing.shapes], own.unplaced)
