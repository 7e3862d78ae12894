"""The band of figures under a profile."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from hydro.design.lines.profiles import ProfilePoint
from hydro.drawing.lettering import LETTER, paragraph
from hydro.drawing.profile_parts import PITCH, Make, Profile, Stretch, is_key_point, spread
from hydro.drawing.shapes import GREY, Path, Shape, Text, rectangle
from hydro.drawing.typeface import text_width
from hydro.model.language import Words

LAYER = "profiles"
HEADS = 34.0  # mm, left of the first chainage
EDGE = 4.0  # mm between the band's sides and the line's ends
_FAN = 5.0  # where the columns' leaders turn
_MAKES = 7.0
_LEAST_ROW = 9.0


class Axis(NamedTuple):
    """Of chainage."""

    stretch: Stretch
    scale: float
    width: float  # it may be more than the stretch needs, to leave room for its texts

    def x(self, distance: float) -> float:
        return (distance - self.stretch.start) / self.scale


def _level(value: float | None, words: Words) -> str:
    return "" if value is None or math.isnan(value) else words.number(value, ".2f")


def _rows(words: Words) -> dict[str, Callable[[ProfilePoint], str]]:
    return {
        "pressure": lambda point: _level(point.pressure, words),
        "head": lambda point: _level(point.head, words),
        "axis": lambda point: _level(point.axis, words),
        "ground": lambda point: _level(point.ground, words),
        "chainage": lambda point: words.chainage(point.distance),
    }


def columns_of(profile: Profile, axis: Axis) -> list[ProfilePoint]:
    """Every point, if they are few. Else the nodes and accessories, and the others that have room."""
    within = [point for point in profile.points if axis.stretch.holds(point.distance)]
    if len(within) * PITCH <= axis.width / 2:
        return within
    taken = [axis.x(point.distance) for point in within if is_key_point(point)]
    shown = []
    for point in within:
        x = axis.x(point.distance)
        if is_key_point(point):
            shown.append(point)
        elif len(taken) * PITCH < axis.width and all(abs(x - other) >= 1.5 * PITCH for other in taken):
            shown.append(point)
            taken.append(x)
    return shown


def has_room(make: Make, axis: Axis) -> bool:
    return (make.end - make.start) / axis.scale >= text_width(make.text, LETTER) + 2


def makes_within(profile: Profile, stretch: Stretch) -> list[Make]:
    cut = (Make(max(start, stretch.start), min(end, stretch.end), text) for start, end, text in profile.makes)
    return [make for make in cut if make.end > make.start]


def _head(key: str, top: float, height: float, words: Words) -> list[Shape]:
    written = paragraph(LAYER, words(f"plot.band-{key}"), HEADS - EDGE - 2.5)
    return written.hung_from((1.5 - HEADS, top - (height - written.height) / 2))


def _makes(makes: list[Make], axis: Axis, top: float) -> Iterator[Shape]:
    for make in makes:
        left, right = axis.x(make.start), axis.x(make.end)
        yield from (Path(LAYER, [(x, top), (x, top - _MAKES)], 0.25) for x in (left, right))
        if has_room(make, axis):
            yield Text(LAYER, ((left + right) / 2, top - _MAKES / 2 - 1), make.text, LETTER, "middle")


def draw_band(profile: Profile, axis: Axis, words: Words) -> list[Shape]:
    """It hangs from y = 0. A row that would be empty is left out."""
    points, right = columns_of(profile, axis), axis.width + EDGE
    wanted = [axis.x(point.distance) for point in points]
    places = spread(wanted, -EDGE / 2, right - EDGE / 2)
    shapes: list[Shape] = [
        Path(LAYER, [(x, 0), (x, -1), (place, 1 - _FAN), (place, -_FAN)], 0.13, GREY)
        for x, place in zip(wanted, places, strict=True)
    ]
    top = -_FAN
    for key, cell in _rows(words).items():
        texts = list(map(cell, points))
        if not any(texts):
            continue
        height = max(_LEAST_ROW, *(text_width(text, LETTER) + 3 for text in texts))
        shapes += [Path(LAYER, [(-HEADS, top), (right, top)], 0.18), *_head(key, top, height, words)]
        shapes += [
            Text(LAYER, (place + 0.8, top - height / 2), text, LETTER, "middle", 90)
            for place, text in zip(places, texts, strict=True)
            if text
        ]
        top -= height
    shapes += [Path(LAYER, [(-HEADS, top), (right, top)], 0.18), *_head("make", top, _MAKES, words)]
    shapes += _makes(makes_within(profile, axis.stretch), axis, top)
    bottom = top - _MAKES
    return [*shapes, Path(LAYER, [(-EDGE, -_FAN), (-EDGE, bottom)]), rectangle(LAYER, (-HEADS, bottom, right, -_FAN))]
