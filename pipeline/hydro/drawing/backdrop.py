"""What lies under and round a plan on a sheet: contours, the coordinate grid, north and the scale bar."""

import math
from collections.abc import Iterator

import numpy as np
import shapely

from hydro.drawing.clipping import clipped
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.lettering import LETTER
from hydro.drawing.plan_view import View
from hydro.drawing.scales import round_up
from hydro.drawing.shapes import GREY, INK, PALE, PAPER, Box, Drawing, Path, Shape, Text, fitted, placed, rectangle
from hydro.drawing.symbols import round_down
from hydro.drawing.typeface import text_width
from hydro.model.geometry import point_along
from hydro.model.language import Words
from hydro.model.network import Point
from hydro.model.project import Terrain

CONTOUR, INDEX_CONTOUR = "#cdb28f", "#94693a"
_MOST_CONTOURS = 40
_LEAST_INTERVAL = 0.5  # m
_INDEX_EVERY = 5
_GRID_SPACING = 70.0  # mm, at least
_LABELLED_LENGTH = 40.0  # mm of contour


class Contours:
    def __init__(self, terrain: Terrain) -> None:
        from contourpy import contour_generator

        known = terrain.levels[np.isfinite(terrain.levels)]
        low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
        self.interval = round_up(max((high - low) / _MOST_CONTOURS, _LEAST_INTERVAL))
        tracer = contour_generator(terrain.eastings, terrain.northings, np.ma.masked_invalid(terrain.levels))
        steps = range(math.floor(low / self.interval) + 1, math.ceil(high / self.interval))
        tolerance = float(terrain.eastings[1] - terrain.eastings[0]) / 20
        self._lines = [
            (step, shapely.simplify(shapely.linestrings(line), tolerance))
            for step in steps
            for line in tracer.lines(step * self.interval)
        ]
        self._all_labelled = len(steps) <= 3 * _INDEX_EVERY

    def _within(self, view: View) -> Iterator[tuple[int, list[Point]]]:
        ground = view.ground
        for step, line in self._lines:
            for part in shapely.get_parts(shapely.clip_by_rect(line, *ground)):
                points = [view.on_paper(point) for point in shapely.get_coordinates(part).tolist()]
                yield from ((step, piece) for piece in clipped(points, view.box) if len(piece) > 1)

    def draw(self, view: View, space: LabelSpace, words: Words) -> tuple[list[Path], list[Shape]]:
        """Their lines, and their levels wherever those find room."""
        lines, levels = [], list[Shape]()
        for step, points in self._within(view):
            is_index = step % _INDEX_EVERY == 0
            lines.append(Path("contours", points, 0.25 if is_index else 0.13, INDEX_CONTOUR if is_index else CONTOUR))
            if (is_index or self._all_labelled) and shapely.linestrings(points).length > _LABELLED_LENGTH:
                levels += space.place(_levels_along(points, words.number(step * self.interval)))
        return lines, levels


def _levels_along(points: list[Point], text: str) -> Iterator[list[Shape]]:
    for share in (0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9):
        at, bearing = point_along(points, share)
        angle = round((bearing + 89) % 180 - 89, 1)
        yield [Text("contours", placed([(0, -1)], at, angle)[0], text, LETTER, "middle", angle, INDEX_CONTOUR)]


def grid(view: View, words: Words) -> tuple[list[Path], list[Shape]]:
    """Its lines, and their coordinates outside the top and left edges."""
    step, (left, bottom, right, top) = round_up(_GRID_SPACING * view.scale), view.box
    west, south, east, north = view.ground
    lines, texts = [], list[Shape]()
    for number in range(math.ceil(west / step), math.floor(east / step) + 1):
        x, text = view.on_paper((number * step, south))[0], f"E {words.number(number * step, ',.12g')}"
        lines.append(Path("grid", [(x, bottom), (x, top)], 0.13, PALE))
        if min(x - left, right - x) > text_width(text, LETTER) / 2:
            texts.append(Text("grid", (x, top + 1.3), text, LETTER, "middle", colour=GREY))
    for number in range(math.ceil(south / step), math.floor(north / step) + 1):
        y, text = view.on_paper((west, number * step))[1], f"N {words.number(number * step, ',.12g')}"
        lines.append(Path("grid", [(left, y), (right, y)], 0.13, PALE))
        if min(y - bottom, top - y) > text_width(text, LETTER) / 2:
            texts.append(Text("grid", (left - 1.3, y), text, LETTER, "middle", 90, GREY))
    return lines, texts


def cleared(lines: list[Path], shapes: list[Shape], boxes: list[Box]) -> list[Shape]:
    """The lines, broken where they would run through the text among these shapes, or through these boxes."""
    holes = [shapely.polygons(shape.corners) for shape in shapes if isinstance(shape, Text)]
    holes += [shapely.box(*box) for box in boxes]
    tree = shapely.STRtree(shapely.buffer(holes, 0.5, join_style="mitre"))
    if not lines:
        return []
    owners = np.repeat(np.arange(len(lines)), [len(path.points) for path in lines])
    strings = shapely.linestrings([point for path in lines for point in path.points], indices=owners)
    crossed: dict[int, list[int]] = {}
    for line, hole in tree.query(strings, "intersects").T.tolist():
        crossed.setdefault(line, []).append(hole)
    kept: list[Shape] = []
    for index, path in enumerate(lines):
        if index not in crossed:
            kept.append(path)
            continue
        rest = shapely.difference(strings[index], shapely.union_all(tree.geometries[sorted(crossed[index])]))
        pieces = (shapely.get_coordinates(part).tolist() for part in shapely.get_parts(rest))
        kept += [path._replace(points=[(x, y) for x, y in piece]) for piece in pieces if len(piece) > 1]
    return kept


def north_arrow(turn: float = 0.0, size: float = 9.0) -> Drawing:
    tip, west, notch, east, letter = placed(
        [(0, size), (-0.35 * size, -size), (0, -0.5 * size), (0.35 * size, -size), (0, size + 3.5)], (0, 0), turn
    )
    return fitted(
        [
            Path("frame", [tip, west, notch], 0.25, fill=INK),
            Path("frame", [tip, east, notch], 0.25, fill=PAPER),
            Text("frame", (letter[0], letter[1] - 1.4), "N", 4.2, "middle", bold=True),
        ]
    )


def scale_bar(scale: float, words: Words, longest: float = 80.0) -> Drawing:
    metres = round_down(longest * scale)
    length = metres / scale
    shapes: list[Shape] = [
        rectangle("frame", (length * part / 4, 0, length * (part + 1) / 4, 1.5), 0.18, fill=PAPER if part % 2 else INK)
        for part in range(4)
    ]
    for share, unit in ((0, ""), (0.5, ""), (1, " m")):
        shapes.append(Text("frame", (length * share, 2.6), words.number(metres * share) + unit, LETTER, "middle"))
    return fitted(shapes, 0.3)
