"""A stretch of a line for the sheets: its route, above its profile, above its band."""

import math
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from hydro.drawing import backdrop
from hydro.drawing.clipping import clipped
from hydro.drawing.lettering import LETTER
from hydro.drawing.pipe_styles import LineStyle
from hydro.drawing.profile_band import EDGE, LAYER, Axis, columns_of, draw_band, has_room, makes_within
from hydro.drawing.profile_parts import PITCH, Callout, Profile, Stretch, spread
from hydro.drawing.scales import round_up, sheet_scale
from hydro.drawing.shapes import ACCENT, GREY, INK, PALE, Drawing, Path, Shape, Text, fitted, rectangle
from hydro.drawing.symbols import symbol
from hydro.drawing.typeface import text_width
from hydro.model.language import Words
from hydro.model.network import Point

STYLES = {
    "ground": LineStyle(0.35, backdrop.INDEX_CONTOUR),
    "pipe": LineStyle(0.7, INK),
    "grade-line": LineStyle(0.5, ACCENT, (8.0, 1.2, 1.2, 1.2)),
    "static-line": LineStyle(0.3, GREY, (3.0, 1.5)),
}
SYMBOL_ZOOM = 1.4
_LEAST_EXAGGERATION, _MOST_EXAGGERATION = 2, 20
_BELOW, _ABOVE = 10.0, 6.0  # mm of grid past the lowest and highest levels
_FAN = 6.0


class _Levels(NamedTuple):
    datum: float
    scale: float

    def y(self, level: float) -> float:
        return (level - self.datum) / self.scale


def _curves(profile: Profile, stretch: Stretch) -> Iterator[tuple[str, list[Point]]]:
    """As chainage and level, broken where a level is not known."""
    points = profile.points
    series = {
        "static-line": [point.axis + point.static_pressure for point in points],
        "ground": [math.nan if point.ground is None else point.ground for point in points],
        "grade-line": [point.head for point in points],
        "pipe": [point.axis for point in points],
    }
    within = (stretch.start - 1e-6, -1e12, stretch.end + 1e-6, 1e12)
    for name, levels in series.items():
        pairs = zip((point.distance for point in points), levels, strict=True)
        for is_known, run in groupby(pairs, lambda pair: math.isfinite(pair[1])):
            if is_known:
                yield from ((name, piece) for piece in clipped(list(run), within) if len(piece) > 1)


def _range(profile: Profile, stretch: Stretch) -> tuple[float, float]:
    levels = [level for _, curve in _curves(profile, stretch) for _, level in curve]
    return min(levels, default=0.0), max(levels, default=0.0)


def vertical_scale(profile: Profile, stretches: list[Stretch], scale: float, height: float, tallest: float) -> float:
    """One for the whole line, at which it fits the height. Rather than look flat, a steep line takes more."""
    rise = max(high - low for low, high in (_range(profile, stretch) for stretch in stretches))
    wanted = min(rise / (height - _BELOW - _ABOVE), scale / _LEAST_EXAGGERATION)
    return sheet_scale(max(wanted, rise / (tallest - _BELOW - _ABOVE), scale / _MOST_EXAGGERATION))


def _grid(axis: Axis, levels: _Levels, top: float, words: Words) -> tuple[list[Path], list[Shape]]:
    lines, texts, right = [], list[Shape](), axis.width + EDGE
    step = round_up(9 * levels.scale)
    for number in range(math.ceil(levels.datum / step), math.floor((levels.datum + top * levels.scale) / step) + 1):
        y = levels.y(number * step)
        lines.append(Path(LAYER, [(-EDGE, y), (right, y)], 0.13, PALE))
        texts.append(Text(LAYER, (-EDGE - 1.5, y - 1), words.number(number * step, ".10g"), LETTER, "end"))
    step = round_up(30 * axis.scale)
    for number in range(math.ceil(axis.stretch.start / step), math.floor(axis.stretch.end / step + 1e-9) + 1):
        x, text = axis.x(number * step), words.chainage(number * step, 0 if step >= 1 else 2)
        lines.append(Path(LAYER, [(x, 0), (x, top)], 0.13, PALE))
        half = text_width(text, LETTER) / 2 + 1
        texts.append(Text(LAYER, (min(max(x, half - EDGE), right - half), 1.3), text, LETTER, "middle", colour=GREY))
    texts.append(Text(LAYER, (-EDGE - 20, top / 2), words("drawing.axis-level"), LETTER, "middle", 90))
    return lines, texts


def _callouts(profile: Profile, stretch: Stretch, scale: float) -> list[Callout]:
    """With each size and class whose bar is too short for its name."""
    callouts = [callout for callout in profile.callouts if stretch.holds(callout.distance)]
    distances, levels = zip(*((point.distance, point.axis) for point in profile.points), strict=True)
    for make in makes_within(profile, stretch):
        if not has_room(make, Axis(stretch, scale, 0.0)):
            distance = (make.start + make.end) / 2
            callouts.append(Callout(distance, float(np.interp(distance, distances, levels)), make.text))
    return sorted(callouts, key=lambda callout: callout.distance)


def _draw_callouts(callouts: list[Callout], axis: Axis, levels: _Levels, top: float) -> Iterator[Shape]:
    places = spread([axis.x(callout.distance) for callout in callouts], -EDGE / 2, axis.width + EDGE / 2)
    for callout, place in zip(callouts, places, strict=True):
        x, y = axis.x(callout.distance), levels.y(callout.level)
        yield Path(LAYER, [(x, y), (x, top + 1), (place, top + _FAN - 1), (place, top + _FAN)], 0.18, GREY)
        yield Text(LAYER, (place + 0.8, top + _FAN + 0.8), callout.text, LETTER, angle=90)
    for callout in (callout for callout in callouts if callout.symbol):
        at = axis.x(callout.distance), levels.y(callout.level)
        yield from (shape._replace(layer=LAYER) for shape in symbol(callout.symbol or "", at, 0.0, SYMBOL_ZOOM))


def axis_of(profile: Profile, stretch: Stretch, scale: float) -> Axis:
    axis = Axis(stretch, scale, (stretch.end - stretch.start) / scale)
    upright = max(len(_callouts(profile, stretch, scale)), len(columns_of(profile, axis)))
    return axis._replace(width=max(axis.width, (upright - 1) * PITCH - EDGE, 20.0))


def draw_profile(profile: Profile, axis: Axis, vertical: float, words: Words) -> Drawing:
    """Its first chainage is at x = 0."""
    low, high = _range(profile, axis.stretch)
    levels = _Levels(low - _BELOW * vertical, vertical)
    top = max(levels.y(high) + _ABOVE, 30.0)
    lines, texts = _grid(axis, levels, top, words)
    shapes = [*backdrop.cleared(lines, texts, []), rectangle(LAYER, (-EDGE, 0, axis.width + EDGE, top)), *texts]
    for name, curve in _curves(profile, axis.stretch):
        shapes.append(STYLES[name].path(LAYER, [(axis.x(distance), levels.y(level)) for distance, level in curve]))
    shapes += _draw_callouts(_callouts(profile, axis.stretch, axis.scale), axis, levels, top)
    return fitted([*shapes, *draw_band(profile, axis, words)], 0.0)
