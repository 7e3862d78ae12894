"""The whole network on one page: by diameter, coloured by pressure, or with its weak points marked."""

import math
from typing import NamedTuple

from hydro.analysis import Analysis
from hydro.design.checks.reading import pressures
from hydro.design.checks.sweep_results import CaseResult
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.labels import Caption, around
from hydro.drawing.pipe_styles import PipeStyles
from hydro.drawing.plan import PAGE
from hydro.drawing.plan_content import PlanContent, node_symbol
from hydro.drawing.plan_pages import BLEED, framed
from hydro.drawing.plan_view import Look, View, draw_overview
from hydro.drawing.positions import Positions, network_box
from hydro.drawing.scales import scales_from
from hydro.drawing.shapes import ACCENT, GREY, INK, PAPER, Box, Disc, Drawing, Path, Shape, Text, placed
from hydro.drawing.symbols import round_down, symbol
from hydro.model.geometry import point_along
from hydro.model.language import Words
from hydro.model.network import Point

_SHADES = ("#ffffcc", "#c7e9b4", "#7fcdbb", "#41b6c4", "#2c7fb8", "#253494")  # ever darker, so they read in grey
_MARGIN = 12.0
_MOST_DOTS = 6000
_ALL_LABELLED = 30


class _Dot(NamedTuple):
    pressure: float
    name: str
    fails: bool


def _dot_radius(count: int) -> float:
    if count <= _ALL_LABELLED:
        return 1.5
    return 1.0 if count < 1000 else 0.55


def _whole(positions: Positions, height: float) -> View:
    left, bottom, right, top = network_box(positions)
    width = PAGE[0] + 2 * BLEED
    scale = next(
        scales_from(max((right - left) / (width - 2 * _MARGIN), (top - bottom) / (height - 2 * _MARGIN), 1e-6))
    )
    origin = (left + right - width * scale) / 2, bottom - _MARGIN * scale
    return View(origin, scale, (0, 0, width, (top - bottom) / scale + 2 * _MARGIN))


def overview(content: PlanContent, styles: PipeStyles, words: Words) -> Drawing:
    """Pipes by their diameter, with only the sources and tanks named."""
    view = _whole(content.positions, 150)
    shapes = draw_overview(content, view, Look(2.6, styles, 0.6))
    drawing = framed(shapes, view.box, content.positions, view.scale, words)
    y = drawing.box[1]
    for index, (style, text) in enumerate(styles.legend(words)):
        x, y = 41.0 * (index % 4), drawing.box[1] - 4 * (1 + index // 4)
        drawing.shapes.append(style.path("legend", [(x, y + 0.8), (x + 15, y + 0.8)], 0.6))
        drawing.shapes.append(Text("legend", (x + 16.5, y), text, 2.6))
    return drawing._replace(box=(drawing.box[0], y - 2, *drawing.box[2:]))


def _base(analysis: Analysis, positions: Positions, height: float) -> tuple[Positions, float, Box, list[Shape]]:
    view = _whole(positions, height)
    paper = positions._replace(
        points={name: view.on_paper(point) for name, point in positions.points.items()},
        routes={name: list(map(view.on_paper, route)) for name, route in positions.routes.items()},
    )
    shapes: list[Shape] = [Path("pipes", route, 0.2, GREY) for route in paper.routes.values()]
    for name in (*analysis.project.reservoirs, *analysis.project.tanks):
        shapes += symbol(node_symbol(analysis.project.all_nodes[name]), paper.points[name])
    return paper, view.scale, view.box, shapes


def _cross(at: Point) -> list[Shape]:
    return [Path("nodes", placed([(-1.7, 0), (1.7, 0)], at, angle), 0.35) for angle in (45, 135)]


def _labelled(frame: Box, shapes: list[Shape], labels: list[tuple[Point, Caption]]) -> list[Shape]:
    label_space = LabelSpace(frame)
    label_space.ink(shapes if len(shapes) < 3000 else ())
    return [
        *shapes,
        *(
            shape
            for at, caption in labels
            for shape in label_space.place(around(at, [caption], "node-data", (2.4, 5, 9, 14, 20), 2.6))
        ),
    ]


def pressure_map(analysis: Analysis, positions: Positions, words: Words) -> Drawing | None:
    hydraulics = analysis.hydraulics
    design = hydraulics.design
    by_node = zip(analysis.project.nodes, pressures(hydraulics.system, design.solution).tolist(), strict=True)
    rows = sorted(
        _Dot(pressure, name, name in design.failing)
        for name, pressure in by_node
        if not math.isnan(pressure) and name not in analysis.project.owners and not analysis.project.nodes[name].well
    )
    if not rows or not hydraulics.design.balanced:
        return None
    paper, scale, frame, shapes = _base(analysis, positions, 95 if len(rows) <= _ALL_LABELLED else 175)
    lowest, highest = rows[0], rows[-1]
    low, high = lowest.pressure, highest.pressure
    step = round_down(max(high - low, 0.5) / 2.5, (1, 2, 2.5, 5))
    first = math.floor(low / step)
    classes = min(math.floor(high / step) - first + 1, len(_SHADES))
    shades = [_SHADES[round(index * (len(_SHADES) - 1) / max(classes - 1, 1))] for index in range(classes)]
    radius = _dot_radius(len(rows))
    for pressure, name, _ in rows[:: 1 + len(rows) // _MOST_DOTS]:
        shapes.append(
            Disc("nodes", paper.points[name], radius, shades[min(math.floor(pressure / step) - first, classes - 1)])
        )
    failing = [name for _, name, fails in rows if fails][:_MOST_DOTS]
    shapes += [shape for name in failing for shape in _cross(paper.points[name])]
    named = rows if len(rows) <= _ALL_LABELLED else (lowest, highest)
    labels = [
        (paper.points[name], Caption(f"{name}: {words.number(pressure, '.2f')}", name in (lowest.name, highest.name)))
        for pressure, name, _ in named
    ]
    drawing = framed(_labelled(frame, shapes, labels), frame, positions, scale, words)
    for index, shade in enumerate(shades):
        start = (first + index) * step
        if index == classes - 1:
            text = f"≥ {words.number(start)} m"
        else:
            text = words("drawing.between", low=start, high=start + step)
        drawing.shapes.extend(
            [Disc("legend", (2 + 23 * index, -12), 1.4, shade), Text("legend", (4.5 + 23 * index, -12.8), text, 2.6)]
        )
    if failing:
        drawing.shapes.extend([*_cross((142, -12)), Text("legend", (144.5, -12.8), words("terms.fails"), 2.6)])
    return drawing._replace(box=(drawing.box[0], -15, *drawing.box[2:]))


def weak_points(analysis: Analysis, positions: Positions, ranked: list[CaseResult], words: Words) -> Drawing:
    paper, scale, frame, shapes = _base(analysis, positions, 120)
    labels = []
    for rank, result in enumerate(ranked, 1):
        shapes += [Path("pipes", paper.routes[pipe], 0.9, ACCENT) for pipe in result.case.pipes]
        if result.case.pipes:
            at, _ = point_along(paper.routes[result.case.pipes[0]], 0.5)
        else:
            at = paper.points[result.case.id]
        shapes += [Disc("nodes", at, 1.1, PAPER if result.ok else INK)]
        labels.append((at, Caption(str(rank), True)))
    return framed(_labelled(frame, shapes, labels), frame, positions, scale, words)
