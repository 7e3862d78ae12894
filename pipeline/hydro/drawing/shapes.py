"""What drawings are made of, in millimetres of paper with y upward."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from hydro.drawing.typeface import text_width
from hydro.model.arrays import Floats, Mask
from hydro.model.network import Point

INK, ACCENT, GREY, PALE, PAPER = "#1a1a1a", "#14507a", "#6b6b6b", "#c4c4c4", "#ffffff"
Box = tuple[float, float, float, float]  # left, bottom, right, top
Anchor = Literal["start", "middle", "end"]
SHARE_BEFORE = {"start": 0.0, "middle": 0.5, "end": 1.0}  # of a text's width, that lies before its anchor
ASCENT, DESCENT = 0.72, 0.2  # of its size


class Path(NamedTuple):
    layer: str
    points: Sequence[Point]
    width: float = 0.25
    colour: str = INK
    fill: str | None = None  # a filled path is closed
    dashed: bool = False
    pattern: tuple[float, ...] = (1.0, 0.6)  # of a dashed path: dash, gap, and so on


class Disc(NamedTuple):
    layer: str
    centre: Point
    radius: float
    fill: str = INK
    colour: str = INK


class Text(NamedTuple):
    layer: str
    at: Point  # on the baseline
    text: str
    size: float = 2.3
    anchor: Anchor = "start"
    angle: float = 0.0
    colour: str = INK
    bold: bool = False

    @property
    def extent(self) -> Box:
        """From its own point, before it is turned."""
        size = self.size
        width = text_width(self.text, size, self.bold)
        left = -width * SHARE_BEFORE[self.anchor]
        return left, -DESCENT * size, left + width, ASCENT * size

    @property
    def corners(self) -> list[Point]:
        left, low, right, high = self.extent
        return placed([(left, low), (right, low), (right, high), (left, high)], self.at, self.angle)


Shape = Path | Disc | Text


class Drawing(NamedTuple):
    box: Box
    shapes: list[Shape]

    @property
    def width(self) -> float:
        return self.box[2] - self.box[0]

    @property
    def height(self) -> float:
        return self.box[3] - self.box[1]

    def hung_from(self, corner: Point) -> list[Shape]:
        """Its shapes, with its top left corner there."""
        by = corner[0] - self.box[0], corner[1] - self.box[3]
        return [moved(shape, by) for shape in self.shapes]


def placed(points: Iterable[Point], origin: Point, degrees: float = 0.0) -> list[Point]:
    radians, (left, bottom) = math.radians(degrees), origin
    cos, sin = math.cos(radians), math.sin(radians)
    return [(left + x * cos - y * sin, bottom + x * sin + y * cos) for x, y in points]


def ahead(origin: Point, distance: float, degrees: float) -> Point:
    radians = math.radians(degrees)
    return origin[0] + distance * math.cos(radians), origin[1] + distance * math.sin(radians)


def box_of(points: Iterable[Point], margin: float = 0.0) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def grown(box: Box, margin: float) -> Box:
    return box_of((box[:2], box[2:]), margin)


def middle(box: Box) -> Point:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def holds(box: Box, point: Point) -> bool:
    """Its right and top edges belong to its neighbours."""
    return box[0] <= point[0] < box[2] and box[1] <= point[1] < box[3]


def holds_each(box: Box, xs: Floats, ys: Floats) -> Mask:
    return (box[0] <= xs) & (xs < box[2]) & (box[1] <= ys) & (ys < box[3])


def touches(box: Box, other: Box) -> bool:
    left, bottom, right, top = box
    other_left, other_bottom, other_right, other_top = other
    return left <= other_right and other_left <= right and bottom <= other_top and other_bottom <= top


def outline(shape: Shape) -> Sequence[Point]:
    if isinstance(shape, Disc):
        (x, y), radius = shape.centre, shape.radius
        return (x - radius, y - radius), (x + radius, y + radius)
    return shape.corners if isinstance(shape, Text) else shape.points


def bounds(shape: Shape, margin: float = 0.0) -> Box:
    """The box of its outline."""
    if isinstance(shape, Text) and not shape.angle:
        (x, y), (left, low, right, high) = shape.at, shape.extent
        return x + left - margin, y + low - margin, x + right + margin, y + high + margin
    return box_of(outline(shape), margin)


def fitted(shapes: list[Shape], margin: float = 1.0) -> Drawing:
    points: list[Point] = []
    for shape in shapes:
        if isinstance(shape, Path):
            points += shape.points
        else:
            left, bottom, right, top = bounds(shape)
            points += (left, bottom), (right, top)
    return Drawing(box_of(points, margin), shapes)


def rectangle(layer: str, box: Box, width: float = 0.25, colour: str = INK, fill: str | None = None) -> Path:
    left, bottom, right, top = box
    return Path(
        layer, [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)], width, colour, fill
    )


def moved(shape: Shape, by: Point, scale: float = 1.0) -> Shape:
    """Scaled about the origin, then shifted."""
    dx, dy = by
    # Made anew, since `_replace` is slow and a city has half a million shapes.
    if isinstance(shape, Path):
        layer, points, width, colour, fill, dashed, pattern = shape
        return Path(layer, [(x * scale + dx, y * scale + dy) for x, y in points], width, colour, fill, dashed, pattern)
    if isinstance(shape, Disc):
        layer, (x, y), radius, fill, colour = shape
        return Disc(layer, (x * scale + dx, y * scale + dy), radius * scale, fill, colour)
    layer, (x, y), text, size, anchor, angle, colour, bold = shape
    return Text(layer, (x * scale + dx, y * scale + dy), text, size * scale, anchor, angle, colour, bold)
