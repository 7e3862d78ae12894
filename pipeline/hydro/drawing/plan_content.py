"""What a plan shows, in the project's coordinates and at no scale yet."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from hydro.analysis import Analysis
from hydro.design.lines.labels import made_up_labels
from hydro.design.tabulation import link_rows, node_rows
from hydro.drawing.labels import Caption
from hydro.drawing.positions import Positions
from hydro.drawing.shapes import GREY, Box, box_of, holds_each
from hydro.drawing.symbols import ACCESSORIES, PLAN_SYMBOLS
from hydro.model.geometry import point_along
from hydro.model.language import Words
from hydro.model.network import Link, Node, Pipe, Point, Pump, Reservoir
from hydro.takeoff.cruceros import Crucero

_LEAST_FLOW = 1e-3  # L/s; less has no direction worth an arrow


class Stroke(NamedTuple):
    link: Link
    route: list[Point]
    span: float  # from end to end
    flow_sense: int  # 1 from its start, -1 toward it, 0 for none
    is_closed: bool
    valve_ends: tuple[str, ...]  # the nodes at which it has an isolation valve


class Mark(NamedTuple):
    symbol: str
    at: Point
    stem: float | None = None  # the bearing at which it stands off, where something else is on its point


class Label(NamedTuple):
    """A link's has two lines: its name and its data."""

    kind: Literal["node", "link", "crucero"]
    id: str
    at: Point
    lines: list[Caption]
    room: float = 0.0  # a link's span, or that of a node's shortest link


def node_symbol(node: object) -> str:
    if isinstance(node, Node):
        return "chamber" if node.is_chamber else "node"
    if isinstance(node, Reservoir):
        return "well" if node.well else "reservoir"
    return "tank"


def device_symbol(link: Link) -> str:
    return "pump" if isinstance(link, Pump) else "control-valve"


def accessories_of(crucero: Crucero) -> list[str]:
    items = {item.item for item in crucero.assembly.counts}
    return [name for name in ACCESSORIES if name in items]


class PlanContent:
    def __init__(self, analysis: Analysis, positions: Positions, words: Words) -> None:
        self._analysis, self._words = analysis, words
        self.project, self.positions = analysis.project, positions
        self._names = made_up_labels(self.project, words)
        # A chamber's outlet, a throttle and a column's foot lie on another node, whose label speaks for them.
        self.shown_at = {node.id: node.well for node in self.project.nodes.values() if node.well}
        for valve in self.project.valves.values():
            if valve.stands_for == "chamber":
                first_inlet = self.shown_at.setdefault(valve.end, valve.start)
                if first_inlet != valve.start:
                    self.shown_at[valve.start] = first_inlet
            elif valve.stands_for:
                self.shown_at[valve.start] = valve.end
        self.cruceros_at: dict[str, list[Crucero]] = defaultdict(list)
        self.cruceros_along: dict[str, list[Crucero]] = defaultdict(list)
        for crucero in analysis.takeoff.cruceros.all:
            name = crucero.element.id
            if isinstance(crucero.element, Pipe):
                self.cruceros_along[name].append(crucero)
            else:
                self.cruceros_at[self.shown_at.get(name, name)].append(crucero)
        self.strokes = {stroke.link.id: stroke for stroke in self._strokes()}
        self.marks = list(self._marks())
        self.link_labels = {label.id: label for label in self._link_labels()}
        self.labels = [*self.link_labels.values(), *self._node_labels(), *self._crucero_labels()]
        self._listed = list(self.strokes.values())
        self._boxes = np.array([box_of(stroke.route) for stroke in self._listed]).reshape(-1, 4).T.copy()
        self._mark_points = np.array([mark.at for mark in self.marks]).reshape(-1, 2).T.copy()

    def title(self, name: str) -> str:
        title = self._names.get(name, name)
        return title if len(title) <= 24 else f"{title[:11]}…{title[-11:]}"

    def strokes_near(self, box: Box) -> list[Stroke]:
        lefts, bottoms, rights, tops = self._boxes
        is_near = (lefts <= box[2]) & (bottoms <= box[3]) & (rights >= box[0]) & (tops >= box[1])
        return [self._listed[index] for index in np.flatnonzero(is_near).tolist()]

    def marks_within(self, box: Box) -> list[Mark]:
        return [self.marks[index] for index in np.flatnonzero(holds_each(box, *self._mark_points)).tolist()]

    @property
    def usual_span(self) -> float:
        spans = sorted(stroke.span for stroke in self._listed if stroke.span > 0)
        return spans[len(spans) // 2] if spans else 1.0

    @property
    def symbols(self) -> list[str]:
        """Those that the plan uses, in the legend's order."""
        used = {"flow", *(mark.symbol for mark in self.marks)}
        used |= {device_symbol(stroke.link) for stroke in self._listed if not isinstance(stroke.link, Pipe)}
        if self._analysis.hydraulics.valves:
            used.add("isolation-valve")
        return [name for name in PLAN_SYMBOLS if name in used]

    def _is_drawn(self, link: Link) -> bool:
        if isinstance(link, Pipe):
            return True
        return self.project.column_of(link) is None if isinstance(link, Pump) else not link.stands_for

    def _strokes(self) -> Iterator[Stroke]:
        hydraulics = self._analysis.hydraulics
        rows = link_rows(hydraulics.system, hydraulics.design)
        for link in filter(self._is_drawn, self.project.links.values()):
            route, row = self.positions.routes[link.id], rows[link.id]
            flow = (row.flow or 0.0) + (row.flow_end or 0.0)
            sense = int(math.copysign(1, flow)) if abs(flow) > _LEAST_FLOW else 0
            valve_ends = tuple(node for node in (link.start, link.end) if (node, link.id) in hydraulics.valves)
            yield Stroke(link, route, math.dist(route[0], route[-1]), sense, row.status == "closed", valve_ends)

    def _place_of(self, crucero: Crucero) -> Point:
        """Of one along a pipe."""
        pipe, share = crucero.element, 0.5
        assert isinstance(pipe, Pipe)
        if crucero.point and not self.positions.schematic:
            return crucero.point
        if crucero.station is not None and pipe.profile:
            first, last = pipe.profile[0].distance, pipe.profile[-1].distance
            share = (crucero.station - first) / (last - first)
        return point_along(self.positions.routes[pipe.id], share)[0]

    def _marks(self) -> Iterator[Mark]:
        for crucero in (crucero for along in self.cruceros_along.values() for crucero in along):
            for index, name in enumerate(accessories_of(crucero)):
                yield Mark(name, self._place_of(crucero), 90.0 * index if index else None)
        for name, node in self.project.all_nodes.items():
            if name in self.shown_at:
                continue
            at = self.positions.points[name]
            for crucero in self.cruceros_at.get(name, ()):
                for index, accessory in enumerate(accessories_of(crucero)):
                    yield Mark(accessory, at, crucero.rotation + 45 + 90 * index)
            yield Mark(node_symbol(node), at)

    def _link_data(self, stroke: Stroke) -> str:
        link, words = stroke.link, self._words
        if not isinstance(link, Pipe):
            return words("terms.pump") if isinstance(link, Pump) else link.type.upper()
        parts = [f"{words.number(round(link.length, 1), '.10g')} m", f"Ø{words.number(link.sized.nominal)}"]
        if link.existing:
            parts.append(words("terms.existing"))
        if link.status == "closed":
            parts.append(words("terms.closed"))
        return ", ".join(parts)

    def _link_labels(self) -> Iterator[Label]:
        for name, stroke in self.strokes.items():
            lines = [Caption(self.title(name)), Caption(self._link_data(stroke))]
            yield Label("link", name, point_along(stroke.route, 0.5)[0], lines, stroke.span)

    def numbers_at(self, node: str) -> str:
        """Its cruceros, to follow its name."""
        numbers = ", ".join(str(crucero.number) for crucero in self.cruceros_at.get(node, ()))
        return f" [{numbers}]" if numbers else ""

    def _node_labels(self) -> Iterator[Label]:
        hydraulics = self._analysis.hydraulics
        for name, row in node_rows(hydraulics.system, hydraulics.design).items():
            if name in self.shown_at:
                continue
            levels = (row.head, self.project.all_nodes[name].elevation, row.pressure)
            head, ground, pressure = ("—" if level is None else self._words.number(level, ".2f") for level in levels)
            title = self.title(name) + self.numbers_at(name)
            lines = [Caption(title, True), Caption(head), Caption(ground, colour=GREY), Caption(pressure, True)]
            spans = (self.strokes[link.id].span for link in self.project.links_at[name] if link.id in self.strokes)
            yield Label("node", name, self.positions.points[name], lines, min(spans, default=0.0))

    def _crucero_labels(self) -> Iterator[Label]:
        for crucero in (crucero for along in self.cruceros_along.values() for crucero in along):
            yield Label("crucero", crucero.name, self._place_of(crucero), [Caption(f"[{crucero.number}]", True)])
