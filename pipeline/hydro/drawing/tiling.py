"""The scale of the plan on the sheets, and the part of the ground that each sheet takes."""

import math
from itertools import product

from hydro.drawing.clipping import clipped
from hydro.drawing.plan_content import PlanContent
from hydro.drawing.plan_view import View
from hydro.drawing.positions import network_box
from hydro.drawing.scales import OF_SHEETS, scales_from, sheet_scale
from hydro.model.network import Point

Tiles = dict[tuple[int, int], View]  # by row from the top and column, in reading order

_MARGIN, _TIGHT_MARGIN = 20.0, 6.0  # mm round the network, on one sheet and on several
_LEGIBLE_PIPE, _CROWDED_PIPE = 29.0, 20.0  # mm of the usual link; the second where the sheets would be too many
_LONGEST_PIPE, _LONGEST_IN_SCHEMATIC = 600.0, 90.0
_LEGIBLE_IN_A_LINE = 12.0
_FEW_LINKS = 30  # so few are labelled however short they are, by leaders and insets
_FEW_LABELS = 40
_HALF, _NARROWEST = 0.52, 260.0
_PAPER_A_LABEL = 330.0  # mm², at least
_MOST_CELLS = 40  # times the sheets allowed: a line across a large grid touches few of its cells
_FILLS_THE_SHEET = 0.62  # of its height


def _least_scale(content: PlanContent, size: Point) -> float:
    left, bottom, right, top = network_box(content.positions)
    longest = _LONGEST_IN_SCHEMATIC if content.positions.schematic else _LONGEST_PIPE
    fits = max((right - left) / (size[0] - 2 * _MARGIN), (top - bottom) / (size[1] - 2 * _MARGIN))
    return max(fits, content.usual_span / longest)


def whole_view(content: PlanContent, size: Point) -> View:
    """On one sheet, of which a small or flat network takes only what it needs."""
    left, bottom, right, top = network_box(content.positions)
    scale, (width, height) = sheet_scale(_least_scale(content, size)), size
    needed = (top - bottom) / scale + 3 * _MARGIN
    if needed < _FILLS_THE_SHEET * height:
        height = needed
    return View(((left + right - width * scale) / 2, (bottom + top - height * scale) / 2), scale, (0, 0, width, height))


def smaller_view(content: PlanContent, size: Point) -> View | None:
    """Of a network so simple that half a large sheet shows it as well as the whole."""
    if len(content.labels) > _FEW_LABELS:
        return None
    view = whole_view(content, (size[0], _HALF * size[1]))
    left, _, right, _ = network_box(content.positions)
    width = max((right - left) / view.scale + 5 * _MARGIN, _NARROWEST)
    if width > _FILLS_THE_SHEET * size[0]:
        return view
    return View(((left + right - width * view.scale) / 2, view.origin[1]), view.scale, (0, 0, width, view.box[3]))


def _shows_something(content: PlanContent, view: View) -> bool:
    ground = view.ground
    if any(clipped(stroke.route, ground) for stroke in content.strokes_near(ground)):
        return True
    lone = (name for name, links in content.project.links_at.items() if not links)
    return any(clipped([content.positions.points[name]], ground) for name in lone)


def _emptiest(content: PlanContent, tiles: Tiles) -> int:
    """How many links the sheet with the fewest shows, counting none past what makes it worth plotting."""
    return min([_FEW_LINKS, *(len(content.strokes_near(view.ground)) for view in tiles.values())])


def _tiles_at(content: PlanContent, size: Point, scale: float, most: int) -> Tiles | None:
    """Centred, unless a shift to one side spares a sheet or better fills the emptiest."""
    left, bottom, right, top = network_box(content.positions)
    spans = (right - left) / scale + 2 * _TIGHT_MARGIN, (top - bottom) / scale + 2 * _TIGHT_MARGIN
    columns, rows = math.ceil(spans[0] / size[0]), math.ceil(spans[1] / size[1])
    if columns * rows > _MOST_CELLS * most:
        return None
    options = []
    for across, up in product((0.5, 0.1, 0.9), repeat=2):
        west = left - (_TIGHT_MARGIN + across * (columns * size[0] - spans[0])) * scale
        south = bottom - (_TIGHT_MARGIN + up * (rows * size[1] - spans[1])) * scale
        tiles = {}
        for row, column in product(range(rows), range(columns)):
            origin = west + column * size[0] * scale, south + (rows - 1 - row) * size[1] * scale
            if _shows_something(content, view := View(origin, scale, (0, 0, *size))):
                tiles[row, column] = view
        options.append(tiles)
    fewest = min(options, key=lambda tiles: (len(tiles), -_emptiest(content, tiles)))
    return fewest if len(fewest) <= most else None


def _is_legible(content: PlanContent, tiles: Tiles, size: Point, pipe: float) -> bool:
    scale = next(iter(tiles.values())).scale
    has_paper = len(content.labels) * _PAPER_A_LABEL <= len(tiles) * size[0] * size[1]
    return has_paper and (content.usual_span / scale >= pipe or len(content.strokes) <= _FEW_LINKS)


def _is_a_line(content: PlanContent) -> bool:
    """Then its labels have free paper on both sides."""
    return all(len(links) <= 2 for links in content.project.links_at.values())


def tiles_of(content: PlanContent, size: Point, most: int) -> Tiles | None:
    """The fewest on which the usual link can be labelled, at the largest scale that so few allow."""
    whole = whole_view(content, size)
    legible = _LEGIBLE_IN_A_LINE if _is_a_line(content) else _LEGIBLE_PIPE
    if _is_legible(content, {(0, 0): whole}, size, legible):
        return {(0, 0): whole}
    chosen = None
    for scale in scales_from(whole.scale, OF_SHEETS):
        is_settled = chosen and _is_legible(content, chosen, size, legible)
        tiles = _tiles_at(content, size, scale, len(chosen) if chosen and is_settled else most)
        if tiles is None:
            break
        chosen = tiles
    return chosen if chosen and _is_legible(content, chosen, size, min(legible, _CROWDED_PIPE)) else None
