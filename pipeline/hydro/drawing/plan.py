"""The labelled plan in one piece: on the memoria's pages where it fits them, and otherwise as large as CAD needs."""

import math
from typing import NamedTuple

from hydro.drawing.label_space import LabelSpace
from hydro.drawing.plan_content import PlanContent
from hydro.drawing.plan_view import Look, View, draw_lines, draw_symbols, in_turn, letter, places_for
from hydro.drawing.positions import network_box
from hydro.drawing.scales import scales_from
from hydro.drawing.shapes import Box, Path, Shape, Text, rectangle
from hydro.model.network import Point

PAGE = (160.0, 196.0)
MOST_PAGES = 2
_MARGIN = 14.0
_SHORTEST_USUAL_PIPE, _ROOMY_PIPE, _LONGEST_USUAL_PIPE = 14.0, 32.0, 70.0  # mm
_FEW_LINKS = 20
_LEADER_SHARE = 0.35
_MOST_PLACED = 3000  # labels; with more, or on more paper, each takes its first place
_MOST_PAPER = 4e6  # mm²
_SURROUNDINGS = 70.0  # mm


class Plan(NamedTuple):
    """Paper millimetres are the project's metres, less `origin`, over `metres_per_mm`."""

    origin: Point
    metres_per_mm: float
    shapes: list[Shape]
    pages: list[Box]


def _network(content: PlanContent, view: View) -> list[Shape]:
    return [*draw_lines(content, view, Look()), *draw_symbols(content, view, Look())]


def _paged_view(content: PlanContent, scale: float) -> tuple[View, list[Box]] | None:
    """Centred on its pages, if they are few enough."""
    left, bottom, right, top = network_box(content.positions)
    sizes = (right - left) / scale, (top - bottom) / scale
    columns, rows = (math.ceil((size + 2 * _MARGIN) / side - 1e-9) for size, side in zip(sizes, PAGE, strict=True))
    if columns * rows > MOST_PAGES:
        return None
    width, height = PAGE
    origin = left - (columns * width - sizes[0]) / 2 * scale, bottom - (rows * height - sizes[1]) / 2 * scale
    pages = [
        (column * width, row * height, (column + 1) * width, (row + 1) * height)
        for row in reversed(range(rows))
        for column in range(columns)
    ]
    return View(origin, scale, (0, 0, columns * width, rows * height)), pages


def _on_pages(content: PlanContent, view: View, pages: list[Box], leaders: float) -> Plan | None:
    """None at a label with no room, or when more than so many need a leader."""
    network, space = _network(content, view), LabelSpace(view.box)
    space.ink(network)
    space.ink((rectangle("frame", page) for page in pages), solid=True)
    labels: list[Shape] = []
    for label in in_turn(content.labels, view):
        found = space.place(places_for(label, content, view, Look(), space))
        labels += found
        if label.kind != "crucero" and any(isinstance(shape, Path) for shape in found):
            leaders -= 1
        if not found or leaders < 0:
            return None
    labels.sort(key=lambda shape: isinstance(shape, Text))
    return Plan(view.origin, view.scale, [*network, *labels], pages)


def paged_plan(content: PlanContent) -> Plan | None:
    """At the smallest scale where its labels fit. Among very short pipes they would outweigh what they name."""
    left, bottom, right, top = network_box(content.positions)
    usual = content.usual_span
    fits = max((right - left) / (PAGE[0] - 2 * _MARGIN), (top - bottom) / (PAGE[1] - 2 * _MARGIN))
    options = []
    for scale in scales_from(max(fits, usual / _LONGEST_USUAL_PIPE)):
        if (option := _paged_view(content, scale)) is None:
            break
        if usual / scale >= _SHORTEST_USUAL_PIPE or len(content.strokes) <= _FEW_LINKS:
            options.append(option)
    few_leaders = max(_LEADER_SHARE * len(content.labels), 8)
    for option in options:
        if plan := _on_pages(content, *option, math.inf if option is options[-1] else few_leaders):
            return plan
    return None


def whole_plan(content: PlanContent) -> Plan:
    """A label with no room still takes its first place, since in CAD it can be moved."""
    left, bottom, right, top = network_box(content.positions)
    scale = next(scales_from(content.usual_span / _ROOMY_PIPE))
    width, height = (right - left) / scale + _SURROUNDINGS, (top - bottom) / scale + _SURROUNDINGS
    view = View((left, bottom), scale, (-_SURROUNDINGS, -_SURROUNDINGS, width, height))
    shapes, unplaced = _network(content, view), content.labels
    if len(unplaced) <= _MOST_PLACED and width * height <= _MOST_PAPER:
        space = LabelSpace(view.box)
        space.ink(shapes)
        lettering, unplaced = letter(content.labels, content, view, Look(), space)
        shapes += lettering
    for label in unplaced:
        shapes += next(places_for(label, content, view, Look()))
    return Plan(view.origin, scale, shapes, [])
