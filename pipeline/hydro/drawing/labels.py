"""Where a label may go, the best place first."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hydro.drawing.label_space import EDGE, LabelSpace
from hydro.drawing.shapes import ASCENT, DESCENT, GREY, INK, Box, Path, Shape, Text, placed
from hydro.drawing.typeface import text_width
from hydro.model.arrays import Floats
from hydro.model.geometry import point_along
from hydro.model.network import Point

SIZE = 2.3
_LEADING = 2.35 / SIZE
_BEARINGS = (45, 135, 315, 225, 0, 180, 90, 270, 22, 68, 112, 158, 202, 248, 292, 338)
REACHES = (2.0, 4.5, 8.0, 12.0, 17.0, 23.0, 30.0, 38.0, 47.0)
_TRIED_FIRST = 4  # places, one of which is mostly free, before all the others are sifted at once


class Caption(NamedTuple):
    text: str
    bold: bool = False
    colour: str = INK


def _share_behind(component: float) -> float:
    """How much of a label lies before its corner along an axis, where its leader has this component on that axis."""
    if abs(component) < 0.1:
        return 0.5
    return 1.0 if component < 0 else 0.0


class _Spot(NamedTuple):
    reach: float
    bearing: int
    dx: float
    dy: float
    behind: float  # the shares of the label's width and height that lie left of it, and above it
    above: float


@lru_cache(maxsize=64)
def _spots(reaches: tuple[float, ...]) -> tuple[list[_Spot], Floats]:
    """The same twice: one by one, and as a row for each field."""
    spots = []
    for reach in reaches:
        for bearing in _BEARINGS if reach < 15 else range(4, 360, 9):
            cos, sin = math.cos(math.radians(bearing)), math.sin(math.radians(bearing))
            spots.append(_Spot(reach, bearing, reach * cos, reach * sin, _share_behind(cos), _share_behind(-sin)))
    return spots, np.array(spots, dtype=float).T


def _line_box(row: int, width: float, size: float) -> Box:
    """From the top left corner of its block. A hair short, so that rounding never rules out a place that is clear."""
    top, edge = -row * _LEADING * size, EDGE - 1e-9
    return -edge, top - (ASCENT + DESCENT) * size - edge, width + edge, top + edge


def around(
    point: Point,
    lines: Sequence[Caption],
    layer: str,
    reaches: Sequence[float] = REACHES,
    size: float = SIZE,
    space: LabelSpace | None = None,
) -> Iterator[list[Shape]]:
    """A block of lines beside a point; farther off, with a leader. Places with ink in `space` are left out."""
    widths = [text_width(line.text, size, line.bold) for line in lines]
    width, height = max(widths), (len(lines) - 1) * _LEADING * size + (ASCENT + DESCENT) * size
    x, y = point
    spots, fields = _spots(tuple(reaches))

    def corner_at(spot: _Spot) -> Point:
        return x + spot.dx - width * spot.behind, y + spot.dy + height * spot.above

    def label_at(spot: _Spot) -> list[Shape]:
        left, top = corner_at(spot)
        shapes: list[Shape] = [
            Text(layer, (left, top - ASCENT * size - row * _LEADING * size), text, size, "start", 0.0, colour, bold)
            for row, (text, bold, colour) in enumerate(lines)
        ]
        if spot.reach > 4:
            shapes.append(Path(layer, placed([(1.5, 0), (spot.reach - 0.3, 0)], point, spot.bearing), 0.12, GREY))
        return shapes

    if space is None:
        yield from map(label_at, spots)
        return
    boxes = [_line_box(row, line_width, size) for row, line_width in enumerate(widths)]
    for spot in spots[:_TRIED_FIRST]:
        if space.has_room(boxes, *corner_at(spot)):
            yield label_at(spot)
    _, _, dx, dy, behind, above = fields[:, _TRIED_FIRST:]
    for index in space.with_room(boxes, x + dx - width * behind, y + dy + height * above):
        yield label_at(spots[_TRIED_FIRST + index])


def beside(
    route: Sequence[Point],
    name: str,
    data: str,
    layer: str,
    colour: str,
    knotted: bool,
    size: float = SIZE,
    space: LabelSpace | None = None,
) -> Iterator[list[Shape]]:
    """A link's name and data along it, on one side or both; failing that, level and with a leader."""
    length, whole = sum(math.dist(a, b) for a, b in pairwise(route)), f"{name}: {data}"
    data_fits = length > 0.8 * text_width(data, size)
    shares = (0.5, 0.38, 0.62, 0.27, 0.73) if data_fits else ()
    zoom = size / SIZE
    baselines = [(0.0, 2.0 * zoom), (0.0, -3.1 * zoom)]
    baselines += [(0.0, 2.0 * zoom + _LEADING * size), (0.0, -3.1 * zoom - _LEADING * size)]
    for share in shares:
        centre, bearing = point_along(route, share)
        angle = round((bearing + 89) % 180 - 89, 1)
        above, below, higher, lower = placed(baselines, centre, angle)
        options = []
        if length > 1.3 * text_width(whole, size):
            options += [[(above, whole)], [(below, whole)]]
        options += [[(above, name), (below, data)], [(higher, name), (above, data)], [(below, name), (lower, data)]]
        for option in options:
            yield [Text(layer, at, text, size, "middle", angle, colour) for at, text in option]
    reaches = [reach * zoom for reach in (REACHES[3:] if knotted else REACHES[1:])]
    for share in (0.5, 0.25):
        yield from around(
            point_along(route, share)[0],
            [Caption(name, colour=colour), Caption(data, colour=colour)],
            layer,
            reaches,
            size,
            space,
        )
