"""The route of a stretch of a line, turned to run from left to right as its profile does."""

import math
from collections.abc import Iterator

import numpy as np

from hydro.drawing import backdrop
from hydro.drawing.drawings import Drawings
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.labels import Caption, around
from hydro.drawing.lettering import LETTER
from hydro.drawing.plan_view import Look, View, draw_lines
from hydro.drawing.profile_band import EDGE, HEADS, LAYER, Axis
from hydro.drawing.profile_parts import Profile
from hydro.drawing.profile_sheets import STYLES, SYMBOL_ZOOM
from hydro.drawing.scales import round_up, sheet_scale
from hydro.drawing.shapes import GREY, PALE, Drawing, Path, Shape, box_of, grown, placed, rectangle
from hydro.drawing.symbols import symbol
from hydro.model.arrays import Floats
from hydro.model.language import Words
from hydro.model.network import Point

_MARGIN = 14.0
_REACHES = (2.8, 6.0, 10.0, 15.0)


def _at(route: Floats, distance: float) -> Point:
    return float(np.interp(distance, route[:, 0], route[:, 1])), float(np.interp(distance, route[:, 0], route[:, 2]))


def _view_of(points: list[Point], axis: Axis, height: float) -> View:
    """At the profile's scale, unless the route bends too far for that."""
    (x0, y0), (x1, y1) = points[0], points[-1]
    turn = -math.degrees(math.atan2(y1 - y0, x1 - x0))
    left, bottom, right, top = box_of(placed(((x - x0, y - y0) for x, y in points), (0, 0), turn))
    margin = min(_MARGIN, height / 4)
    scale = sheet_scale(max(axis.scale, (right - left) / axis.width, (top - bottom) / (height - 2 * margin)) - 1e-9)
    centre = (left + right) / 2 / scale
    box = (
        centre - axis.width / 2 - EDGE,
        bottom / scale - margin,
        centre + axis.width / 2 + EDGE,
        top / scale + margin,
    )
    return View(points[0], scale, box, turn)


def _chainages(route: Floats, axis: Axis, view: View, words: Words) -> Iterator[tuple[Path, Point, Caption]]:
    step = round_up(30 * max(axis.scale, view.scale))
    for number in range(math.ceil(axis.stretch.start / step), math.floor(axis.stretch.end / step + 1e-9) + 1):
        before, at, after = (view.on_paper(_at(route, (number + share) * step)) for share in (-0.01, 0, 0.01))
        bearing = math.degrees(math.atan2(after[1] - before[1], after[0] - before[0]))
        tick = Path(LAYER, placed([(0, -1.3), (0, 1.3)], at, bearing))
        yield tick, at, Caption(words.chainage(number * step, 0 if step >= 1 else 2), colour=GREY)


def draw_route(profile: Profile, axis: Axis, height: float, drawings: Drawings, words: Words) -> tuple[Drawing, float]:
    """As wide as the profile, and with its scale. A name with no room here is still on the profile."""
    route, (start, end) = profile.route, axis.stretch
    assert route is not None
    corners = [(x, y) for distance, x, y in route.tolist() if start < distance < end]
    points = [_at(route, start), *corners, _at(route, end)]
    view = _view_of(points, axis, height)
    others = [one for one in draw_lines(drawings.content, view, Look()) if isinstance(one, Path)]
    shapes: list[Shape] = [Path(LAYER, one.points, 0.35, PALE) for one in others]
    shapes.append(STYLES["pipe"].path(LAYER, list(map(view.on_paper, points))))
    ticks = list(_chainages(route, axis, view, words))
    shapes += [tick for tick, _, _ in ticks]
    labels = []
    for callout in (callout for callout in profile.callouts if axis.stretch.holds(callout.distance)):
        at = view.on_paper(_at(route, callout.distance))
        shapes += symbol(callout.symbol, at, 0.0, SYMBOL_ZOOM) if callout.symbol else []
        labels.append((at, Caption(callout.text)))
    space = LabelSpace(grown(view.box, -0.5))
    space.ink(shapes)
    for at, caption in (*labels, *((at, caption) for _, at, caption in ticks)):
        shapes += space.place(around(at, [caption], LAYER, _REACHES, LETTER))
    if drawings.contours:
        contours, levels = drawings.contours.draw(view, space, words)
        shapes = [*backdrop.cleared(contours, [*shapes, *levels], []), *shapes, *levels]
    left, bottom, right, top = view.box
    if drawings.positions.to_scale:
        north = backdrop.north_arrow(view.turn, 7.0)
        shapes += north.hung_from((left - (HEADS - EDGE + north.width) / 2, (bottom + top + north.height) / 2))
    return Drawing((left + EDGE - HEADS, bottom, right, top), [*shapes, rectangle(LAYER, view.box)]), view.scale
