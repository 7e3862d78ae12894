"""A part of the plan at one scale: its lines, its symbols, and the places that its labels may take."""

import math
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from hydro.drawing.clipping import clipped
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.labels import REACHES, SIZE, Caption, around, beside
from hydro.drawing.pipe_styles import PipeStyles
from hydro.drawing.plan_content import Label, PlanContent, Stroke, device_symbol, node_symbol
from hydro.drawing.shapes import ACCENT, GREY, Box, Path, Shape, Text, box_of, grown, holds, placed
from hydro.drawing.symbols import symbol
from hydro.model.geometry import point_along
from hydro.model.network import Pipe, Point

_KNOT, _SHORT, _ROOMY = 5.0, 10.0, 18.0  # a link's span, in mm
_WORTH_REPEATING = 35.0  # mm of a link whose label belongs to another view
_STEM = 3.4
_NUMBER_REACHES = (1.2, 2.5, *REACHES[1:])
_STORES_NAMED = 60


class View(NamedTuple):
    """Paper millimetres are the project's metres, less `origin`, over `scale`, and then turned."""

    origin: Point
    scale: float
    box: Box
    turn: float = 0.0

    def on_paper(self, point: Point) -> Point:
        at = (point[0] - self.origin[0]) / self.scale, (point[1] - self.origin[1]) / self.scale
        return placed([at], (0, 0), self.turn)[0] if self.turn else at

    @property
    def ground(self) -> Box:
        """What it takes in, in the project's coordinates."""
        left, bottom, right, top = (edge * self.scale for edge in self.box)
        return box_of(placed([(left, bottom), (right, bottom), (right, top), (left, top)], self.origin, -self.turn))


class Look(NamedTuple):
    size: float = SIZE  # of its text, with which its symbols grow
    styles: PipeStyles | None = None  # without them all new pipes look alike, and a closed one is dashed
    weight: float = 1.0  # of those styles

    @property
    def zoom(self) -> float:
        return self.size / SIZE


def _length(route: list[Point]) -> float:
    return sum(math.dist(first, second) for first, second in pairwise(route))


def _pieces(stroke: Stroke, view: View) -> list[list[Point]]:
    return clipped(list(map(view.on_paper, stroke.route)), view.box)


def draw_lines(content: PlanContent, view: View, look: Look) -> Iterator[Shape]:
    for stroke in content.strokes_near(view.ground):
        link = stroke.link
        for piece in _pieces(stroke, view):
            if not isinstance(link, Pipe):
                yield Path("equipment", piece, 0.35, ACCENT, dashed=stroke.is_closed)
            elif look.styles:
                yield look.styles.of(link).path("pipes", piece, look.weight)
            else:
                yield Path("pipes", piece, 0.35, GREY if link.existing else ACCENT, dashed=stroke.is_closed)


def _on_stroke(stroke: Stroke, view: View, look: Look) -> Iterator[tuple[str, Point, float]]:
    route, span = list(map(view.on_paper, stroke.route)), stroke.span / view.scale
    centre, bearing = point_along(route, 0.5)
    if not isinstance(stroke.link, Pipe):
        yield device_symbol(stroke.link), centre, bearing
    elif stroke.flow_sense and span > 4 * look.zoom:
        yield "flow", centre, bearing + 180 if stroke.flow_sense < 0 else bearing
    for node in stroke.valve_ends:
        share = min(0.3, 2.8 * look.zoom / max(span, 1e-9))
        yield "isolation-valve", *point_along(route if node == stroke.link.start else route[::-1], share)


def draw_symbols(content: PlanContent, view: View, look: Look) -> Iterator[Shape]:
    ground = view.ground
    for stroke in content.strokes_near(ground):
        for name, at, bearing in _on_stroke(stroke, view, look):
            if holds(view.box, at):
                yield from symbol(name, at, bearing, 1.25 * look.zoom if look.styles else look.zoom)
    for mark in content.marks_within(ground):
        at = view.on_paper(mark.at)
        if mark.stem is not None:
            foot, tip, at = placed([(0, 0), ((_STEM - 1) * look.zoom, 0), (_STEM * look.zoom, 0)], at, mark.stem)
            if not holds(grown(view.box, -look.zoom), at):  # it would stand over the edge
                at = foot
            else:
                yield Path("equipment", [foot, tip])
        yield from symbol(mark.symbol, at, 0.0, look.zoom)


def _turn_of(label: Label, scale: float) -> tuple[int, float]:
    """A knot's leaders go out first, before it is walled in by labels; the shorter pipes take what is left."""
    room = label.room / scale
    if label.kind == "crucero":
        return 5, 0.0
    if label.kind == "node":
        return 1 if room < _KNOT else 3, room
    if room < _KNOT:
        return 0, 0.0
    return 2 if room >= _ROOMY else 4, 0.0


def in_turn(labels: Iterable[Label], view: View) -> list[Label]:
    return sorted(labels, key=lambda label: _turn_of(label, view.scale))


def places_for(
    label: Label, content: PlanContent, view: View, look: Look, space: LabelSpace | None = None
) -> Iterator[list[Shape]]:
    if label.kind != "link":
        reaches = [reach * look.zoom for reach in (REACHES if label.kind == "node" else _NUMBER_REACHES)]
        return around(view.on_paper(label.at), label.lines, "node-data", reaches, look.size, space)
    route = max(_pieces(content.strokes[label.id], view), key=_length, default=[view.on_paper(label.at)])
    name, data = (line.text for line in label.lines)
    return beside(route, name, data, "pipe-labels", ACCENT, label.room / view.scale < _SHORT, look.size, space)


class Lettered(NamedTuple):
    shapes: list[Shape]
    unplaced: list[Label]


def letter(labels: list[Label], content: PlanContent, view: View, look: Look, space: LabelSpace) -> Lettered:
    lettered = Lettered([], [])
    for label in in_turn(labels, view):
        found = space.place(places_for(label, content, view, look, space))
        lettered.shapes.extend(found)
        if not found:
            lettered.unplaced.append(label)
    lettered.shapes.sort(key=lambda shape: isinstance(shape, Text))
    return lettered


def passing_through(content: PlanContent, view: View) -> list[Label]:
    """The labels of links that cross the view, with their middle in another."""
    ground = view.ground
    labels = []
    for stroke in content.strokes_near(ground):
        label = content.link_labels[stroke.link.id]
        if not holds(ground, label.at) and any(_length(piece) > _WORTH_REPEATING for piece in _pieces(stroke, view)):
            labels.append(label)
    return labels


def draw_overview(content: PlanContent, view: View, look: Look) -> list[Shape]:
    shapes, space = list(draw_lines(content, view, look)), LabelSpace(view.box)
    stores = {name: view.on_paper(content.positions.points[name]) for name in content.project.stores}
    for name, at in stores.items():
        shapes += symbol(node_symbol(content.project.stores[name]), at, 0.0, look.zoom)
    space.ink(shapes)
    for name, at in list(stores.items())[:_STORES_NAMED]:
        shapes += space.place(around(at, [Caption(content.title(name), True)], "node-data", size=look.size))
    return shapes
