"""The plan as the sheets show it: each tile with its grid, contours, insets and match marks."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from hydro.drawing import backdrop, insets
from hydro.drawing.clipping import clipped
from hydro.drawing.drawings import Drawings
from hydro.drawing.free_space import FreeSpace
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.labels import Caption, around
from hydro.drawing.lettering import HEADING, LETTER, abreast, paragraph, stacked
from hydro.drawing.plan_content import Label
from hydro.drawing.plan_view import Look, View, draw_lines, draw_overview, draw_symbols, letter, passing_through
from hydro.drawing.shapes import GREY, Box, Drawing, Path, Shape, Text, fitted, grown, holds, middle, rectangle
from hydro.drawing.tiling import Tiles
from hydro.model.language import Words
from hydro.model.letters import letters
from hydro.model.network import Point

_BORDER, _STRIP = 5.0, 8.0  # round the map, and under that
_LARGEST_INSET = 300.0
_ATTEMPTS = 4


class PlanPart(NamedTuple):
    drawing: Drawing
    scale: float
    loose_insets: list[Drawing]  # those for which it had no room
    unplaced: list[Label]


class _Labelled(NamedTuple):
    shapes: list[Shape]
    space: LabelSpace
    insets: list[insets.Inset]
    unplaced: list[Label]


def map_size(width: float, height: float) -> Point:
    """Of a plan that has so much of a sheet."""
    return width - 2 * _BORDER, height - 2 * _BORDER - _STRIP


class PlanDrafter:
    def __init__(self, drawings: Drawings, words: Words, size: Point) -> None:
        self._largest_inset = min(_LARGEST_INSET, 0.95 * min(size))
        self._content, self._contours, self._words = drawings.content, drawings.contours, words
        self._positions, self._look = drawings.positions, Look(LETTER, drawings.styles)
        self._inset_count = 0

    def _inset_letter(self, index: int) -> str:
        return letters(self._inset_count + index)

    def _inset_name(self, index: int) -> str:
        return self._words("plot.inset", letter=self._inset_letter(index))

    def _attempt(self, view: View, space: LabelSpace, labels: list[Label], windows: list[Box]) -> _Labelled:
        enlarged, labels = insets.share_out(windows, labels, view.scale)
        shapes: list[Shape] = []
        boxes = [(*view.on_paper(inset.window[:2]), *view.on_paper(inset.window[2:])) for inset in enlarged]
        for box in boxes:
            pieces = clipped(rectangle("frame", box).points, view.box)
            shapes += [Path("frame", piece, 0.3, dashed=True, pattern=(2.0, 1.0)) for piece in pieces]
        space.ink(shapes)
        for index, box in enumerate(boxes):
            shapes += space.place(self._places_round(box, index, space))
        own = letter(labels, self._content, view, self._look, space)
        return _Labelled([*shapes, *own.shapes], space, enlarged, own.unplaced)

    def _places_round(self, box: Box, index: int, space: LabelSpace) -> Iterator[list[Shape]]:
        """For a window's name. On a crowded sheet its letter alone will do, and may stand inside it."""
        left, bottom, right, top = box
        corners = (right, top), (left, top), (right, bottom), (left, bottom)
        for name, points in ((self._inset_name(index), corners), (self._inset_letter(index), (middle(box), *corners))):
            for reaches in ((1.2,), (6.0, 11.0, 18.0), (26.0, 36.0, 48.0)):
                for point in points:
                    yield from around(point, [Caption(name, True)], "frame", reaches, 3.6, space)

    def _labelled(self, view: View, labels: list[Label], knots: list[Box]) -> _Labelled:
        """Where a label finds no room, its corner is enlarged and the rest are placed again."""
        content, look = self._content, self._look
        network = [*draw_lines(content, view, look), *draw_symbols(content, view, look)]
        windows, unlabelled = list(knots), LabelSpace(grown(view.box, -0.5))
        unlabelled.ink(network)
        for attempt in count(1):
            labelled = self._attempt(view, unlabelled.copy(), labels, windows)
            if not labelled.unplaced or attempt == _ATTEMPTS:
                break
            windows += insets.crowds(labelled.unplaced, view.scale)
        passing = letter(passing_through(content, view), content, view, look, labelled.space)
        return labelled._replace(shapes=[*network, *labelled.shapes, *passing.shapes])

    def _scale_text(self, scale: float) -> str:
        if self._positions.to_scale:
            return self._words("drawing.scale", ratio=scale * 1e3)
        return self._words("plot.no-scale")

    def _inset(self, inset: insets.Inset, name: str, plan: View, number: int) -> tuple[Drawing, list[Label]]:
        largest = self._largest_inset
        view, (shapes, unplaced) = insets.draw_inset(inset, self._content, plan.scale, self._look, largest)
        framed = Drawing(grown(view.box, 2.0), [*shapes, rectangle("frame", view.box, 0.5)])
        title = self._words("plot.inset-title", name=name, sheet=number, scale=self._scale_text(view.scale))
        return stacked([framed, paragraph("frame", title, framed.width - 4, 3.6, bold=True)], 0.0, True), unplaced

    def _strip(self, view: View) -> list[Shape]:
        words, positions = self._words, self._positions
        top = -_BORDER - 0.5
        parts = [fitted([Text("title", (0, 0), words("plot.plan"), HEADING + 1, bold=True)], 0.5)]
        if positions.to_scale:
            parts += [fitted([Text("title", (0, 0), self._scale_text(view.scale), HEADING)], 1.0)]
            parts += [backdrop.scale_bar(view.scale, words)]
        else:
            note = words("drawing.schematic" if positions.schematic else "drawing.not-to-scale")
            parts += [fitted([Text("title", (0, 0), note, HEADING)], 1.0)]
        return abreast(parts, 10.0).hung_from((0, top))

    def _finished(self, view: View, shapes: list[Shape], space: LabelSpace, covered: list[Box]) -> Drawing:
        lines: list[Path] = []
        if self._positions.to_scale:
            lines, coordinates = backdrop.grid(view, self._words)
            shapes += coordinates
        if self._contours:
            contours, levels = self._contours.draw(view, space, self._words)
            lines, shapes = [*lines, *contours], [*shapes, *levels]
        shapes = [*backdrop.cleared(lines, shapes, covered), *shapes, rectangle("frame", view.box, 0.35)]
        left, bottom, right, top = grown(view.box, _BORDER)
        return Drawing((left, bottom - _STRIP, right, top), [*shapes, *self._strip(view)])

    def _with_north(self, view: View, shapes: list[Shape], space: LabelSpace, room: FreeSpace) -> list[Box]:
        """Adds the arrow, as near the top right corner as there is room. Returns what it covers."""
        arrow = backdrop.north_arrow()
        corner = room.claim(arrow.width, arrow.height, view.box[2:]) if self._positions.to_scale else None
        return [_lay(arrow, corner, shapes, space)] if corner else []

    def overview(self, view: View) -> PlanPart:
        shapes, space = draw_overview(self._content, view, self._look._replace(weight=0.5)), LabelSpace(view.box)
        room = FreeSpace(grown(view.box, -3.0))
        room.avoid(shapes)
        space.ink(shape for shape in shapes if isinstance(shape, Text))
        covered = self._with_north(view, shapes, space, room)
        return PlanPart(self._finished(view, shapes, space, covered), view.scale, [], [])

    def _tile(self, view: View, number: int, labels: list[Label], knots: list[Box]) -> PlanPart:
        shapes, space, enlarged, unplaced = self._labelled(view, labels, knots)
        room, loose = FreeSpace(grown(view.box, -3.0)), []
        room.avoid(shapes)
        covered = self._with_north(view, shapes, space, room)
        for index, inset in enumerate(enlarged):
            drawing, left_over = self._inset(inset, self._inset_name(index), view, number)
            unplaced += left_over
            if corner := room.claim(drawing.width, drawing.height, view.on_paper(middle(inset.window))):
                covered.append(_lay(drawing, corner, shapes, space))
            else:
                loose.append(drawing)
        self._inset_count += len(enlarged)
        return PlanPart(self._finished(view, shapes, space, covered), view.scale, loose, unplaced)

    def _match_marks(self, place: tuple[int, int], tiles: Tiles, drawing: Drawing) -> None:
        """Along each edge that another sheet continues, between the coordinates."""
        (row, column), (_, _, right, top) = place, tiles[place].box
        edges: dict[tuple[int, int], tuple[Point, Point, Point]] = {
            (row - 1, column): ((0, top), (right, top), (0, 1.3)),
            (row + 1, column): ((0, 0), (right, 0), (0, -3.6)),
            (row, column - 1): ((0, 0), (0, top), (-1.3, 0)),
            (row, column + 1): ((right, 0), (right, top), (3.6, 0)),
        }
        space = LabelSpace(grown(drawing.box, 1.0))
        space.ink(shape for shape in drawing.shapes if isinstance(shape, Text) and shape.layer == "grid")
        for neighbour, ((x0, y0), (x1, y1), (dx, dy)) in edges.items():
            if neighbour not in tiles:
                continue
            text = self._words("plot.match", sheet=list(tiles).index(neighbour) + 1)
            shares = (0.5 + step / 50 for step in sorted(range(-15, 16), key=abs))
            points = ((x0 + share * (x1 - x0) + dx, y0 + share * (y1 - y0) + dy) for share in shares)
            options = ([Text("frame", at, text, LETTER, "middle", 90 if dx else 0, bold=True)] for at in points)
            drawing.shapes.extend(space.place(options))
            drawing.shapes.append(Path("frame", [(x0, y0), (x1, y1)], 0.9, dashed=True, pattern=(12.0, 6.0)))

    def tiles(self, tiles: Tiles) -> Iterator[PlanPart]:
        """They are the first sheets of the set, so their numbers are those of the sheets."""
        knots = insets.knots(self._content, next(iter(tiles.values())).scale)
        left = self._content.labels
        for number, (place, view) in enumerate(tiles.items(), 1):
            ground = grown(view.ground, view.scale * 1e-6)
            own = [label for label in left if holds(ground, label.at)]
            left = [label for label in left if not holds(ground, label.at)]
            part = self._tile(view, number, own, knots)
            self._match_marks(place, tiles, part.drawing)
            yield part


def _lay(drawing: Drawing, corner: Point, shapes: list[Shape], space: LabelSpace) -> Box:
    box = (corner[0], corner[1] - drawing.height, corner[0] + drawing.width, corner[1])
    shapes += drawing.hung_from(corner)
    space.ink([rectangle("frame", box, fill=GREY)])
    return box
