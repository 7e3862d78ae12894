"""The trench, the thrust blocks and the valve box. Their letters are those of the tables that go with them."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from hydro.drawing.clipping import clipped
from hydro.drawing.lettering import LETTER, abreast, stacked
from hydro.drawing.shapes import (
    ACCENT,
    GREY,
    INK,
    PAPER,
    Box,
    Disc,
    Drawing,
    Path,
    Shape,
    Text,
    fitted,
    placed,
    rectangle,
)
from hydro.drawing.symbols import BOW_TIE
from hydro.model.language import Words
from hydro.model.network import Point

_LAYER = "details"
_CLEAR = 7.0  # mm from a thing to its dimension line


class TrenchSection(NamedTuple):
    width: float
    depth: float
    bedding: float
    outside: float
    cover: float  # of compacted fill, over the crown


class Sides(NamedTuple):
    length: float
    width: float
    height: float


def _hatch(box: Box, spacing: float, slope: int = 1) -> Iterator[Shape]:
    left, bottom, right, top = box
    rise = top - bottom
    for number in range(math.ceil((right - left + rise) / spacing)):
        x = left - rise + number * spacing
        line = [(x, bottom), (x + rise, top)] if slope > 0 else [(x, top), (x + rise, bottom)]
        yield from (Path(_LAYER, piece, 0.13, GREY) for piece in clipped(line, box))


def _earth(first: Point, second: Point) -> Iterator[Shape]:
    """A face of undisturbed soil, which lies to the right of the way from the first point to the second."""
    bearing = math.degrees(math.atan2(second[1] - first[1], second[0] - first[0]))
    yield Path(_LAYER, [first, second], 0.5)
    for along in range(2, int(math.dist(first, second)) + 1, 2):
        yield Path(_LAYER, placed([(along, 0), (along - 1.6, -1.8)], first, bearing), 0.13)


def _dimension(first: Point, second: Point, offset: float, text: str) -> list[Shape]:
    """From left to right or upward. A positive offset sets it above or to the left."""
    length = math.dist(first, second)
    bearing = round(math.degrees(math.atan2(second[1] - first[1], second[0] - first[0])))
    side = math.copysign(1, offset)
    lines = [[(0.0, offset), (length, offset)]]
    for along in (0.0, length):
        lines += [[(along, side), (along, offset + side)], [(along - 0.8, offset - 0.8), (along + 0.8, offset + 0.8)]]
    at = placed([(length / 2, offset + (1.8 if offset > 0 else -4.0))], first, bearing)[0]
    return [
        *(Path(_LAYER, placed(line, first, bearing), 0.18) for line in lines),
        Text(_LAYER, at, text, LETTER, "middle", bearing),
    ]


def _captioned(shapes: list[Shape], caption: str) -> Drawing:
    return stacked([fitted(shapes), fitted([Text(_LAYER, (0, 0), caption, LETTER, bold=True)])], 1.0, centred=True)


def _measure(letter: str, metres: float, words: Words) -> str:
    return f"{letter} = {words.number(metres, '.2f')}"


def trench_section(section: TrenchSection, scale: float, words: Words) -> Drawing:
    width, depth, bedding, outside, cover = (side / scale for side in section)
    crown, packed = bedding + outside, bedding + outside + cover
    pipe = (width / 2, bedding + outside / 2)
    shapes: list[Shape] = [*_hatch((0, 0, width, bedding), 1.2), *_hatch((0, 0, width, bedding), 1.2, -1)]
    for beside in ((0, bedding, (width - outside) / 2, crown), ((width + outside) / 2, bedding, width, crown)):
        shapes += _hatch(beside, 2.0)
    shapes += [*_hatch((0, crown, width, packed), 2.0), *_hatch((0, packed, width, depth), 5.0, -1)]
    shapes += [Path(_LAYER, [(0, y), (width, y)]) for y in (bedding, packed, depth)]
    shapes += [Disc(_LAYER, pipe, outside / 2, PAPER, ACCENT), Disc(_LAYER, pipe, 0.88 * outside / 2, PAPER, ACCENT)]
    outline = [(-12.0, depth), (0.0, depth), (0.0, 0.0), (width, 0.0), (width, depth), (width + 12, depth)]
    for first, second in pairwise(outline):
        shapes += _earth(first, second)
    shapes += _dimension((0, 0), (width, 0), -_CLEAR, _measure("b", section.width, words))
    shapes += _dimension((0, 0), (0, depth), 2.3 * _CLEAR, _measure("h", section.depth, words))
    layers = [(words("items.bedding"), "e", section.bedding, bedding / 2, 0.85 * width)]
    layers.append((words("drawing.pipe"), "D", section.outside, pipe[1], (width + outside) / 2))
    layers.append((words("plot.over-the-crown"), "c", section.cover, crown + cover / 2, 0.85 * width))
    last = -math.inf
    for name, letter, metres, y, x in layers:
        last = max(y, last + 5)
        text = f"{name}, {letter} = {words.number(metres, '.3f' if letter == 'D' else '.2f')}"
        shapes += _pointer((x, y), (width + 18, last), text)
    if depth - packed > 0.1:
        y = (packed + depth) / 2
        shapes += _pointer((0.85 * width, y), (width + 18, max(y, last + 5)), words("items.plain-fill"))
    return fitted(shapes)


def _pointer(at: Point, to: Point, text: str) -> list[Shape]:
    leader = Path(_LAYER, [at, (to[0] - 5, at[1]), (to[0] - 1, to[1])], 0.18)
    return [leader, Disc(_LAYER, at, 0.35), Text(_LAYER, (to[0], to[1] - 1), text, LETTER)]


def _block(box: Box) -> list[Shape]:
    return [*_hatch(box, 1.6), rectangle(_LAYER, box, 0.4)]


def _block_in_plan(pipes: list[list[Point]], caption: str) -> Drawing:
    """The water pushes the piece down the page, against the block."""
    shapes: list[Shape] = [Path(_LAYER, points, 1.6, ACCENT) for points in pipes]
    shapes += [*_block((-8, -14, 8, -0.9)), *_earth((-14, -14), (14, -14))]
    shapes += [*_dimension((-8, -16), (8, -16), -4, "B"), *_dimension((8, -14), (8, -0.9), -9, "L")]
    return _captioned(shapes, caption)


def block_views(words: Words) -> Drawing:
    """Not to scale: they only tell which side is which."""
    tee = _block_in_plan([[(-16, 0), (16, 0)], [(0, 0), (0, 16)]], words("items.tee"))
    elbow = _block_in_plan([[(-16, 16), (-2, 0), (2, 0), (16, 16)]], words("items.elbow"))
    cap = _block_in_plan([[(0, 16), (0, 0)], [(-3, 0), (3, 0)]], words("plot.dead-end"))
    side: list[Shape] = [*_block((0, 0, 13, 20)), Disc(_LAYER, (-3, 10), 3.0, PAPER, ACCENT)]
    side += [*_earth((-9, 0), (13, 0)), *_earth((13, 0), (13, 32))]
    side += [*_dimension((0, -2), (13, -2), -4, "L"), *_dimension((15, 0), (15, 20), -4, "H")]
    return abreast([tee, elbow, cap, _captioned(side, words("plot.section"))])


def _valve(at: Point, bearing: float) -> Path:
    return Path(_LAYER, placed([(2.6 * x, 2.6 * y) for x, y in BOW_TIE], at, bearing), fill=INK)


def box_views(sides: Sides, valves: list[float], scale: float, words: Words) -> Drawing:
    """Its inside only, since no table gives its walls. `valves` are the bearings of the arms that have one."""
    length, width, height = (side / scale for side in sides)
    centre, reach = (length / 2, width / 2), min(length, width) / 4
    plan: list[Shape] = [rectangle(_LAYER, (0, 0, length, width), 0.7)]
    for bearing in {0.0, 180.0, *valves}:
        arm = placed([(0, 0), ((width if bearing % 180 else length) / 2 + 4, 0)], centre, bearing)
        plan.append(Path(_LAYER, arm, 0.9, ACCENT))
    plan += [_valve(placed([(reach, 0)], centre, bearing)[0], bearing) for bearing in valves]
    plan += _dimension((0, 0), (length, 0), -_CLEAR, _measure("L", sides.length, words))
    plan += _dimension((0, 0), (0, width), _CLEAR, _measure("B", sides.width, words))
    section: list[Shape] = [rectangle(_LAYER, (0, 0, length, height), 0.7)]
    section += [*_earth((-8, height), (0, height)), *_earth((length, height), (length + 8, height))]
    section += [Path(_LAYER, [(-4, height / 4), (length + 4, height / 4)], 0.9, ACCENT)]
    section += [_valve((centre[0] + reach, height / 4), 0)]
    section += _dimension((0, 0), (length, 0), -_CLEAR, _measure("L", sides.length, words))
    section += _dimension((length, 0), (length, height), -1.5 * _CLEAR, _measure("H", sides.height, words))
    return abreast([_captioned(plan, words("plot.top-view")), _captioned(section, words("plot.section"))])
