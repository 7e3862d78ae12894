"""The plan on the page: its pages in the memoria, their key map and its legend."""

import math
from collections.abc import Iterator

from hydro.drawing import insets
from hydro.drawing.clipping import clipped
from hydro.drawing.labels import SIZE
from hydro.drawing.plan import PAGE, Plan
from hydro.drawing.plan_content import PlanContent
from hydro.drawing.plan_view import Look
from hydro.drawing.positions import Positions
from hydro.drawing.shapes import (
    ACCENT,
    GREY,
    INK,
    PALE,
    Box,
    Drawing,
    Path,
    Shape,
    Text,
    box_of,
    fitted,
    moved,
    outline,
    rectangle,
    touches,
)
from hydro.drawing.symbols import north_and_scale, symbol, symbol_name
from hydro.drawing.typeface import text_width
from hydro.model.language import Words

BLEED = 3.0
_MOST_ENLARGED = 3
# Columns and rows to the next sheet, and how far from the frame's right edge its number is written.
_NEIGHBOURS = {"north": (0, 1, 46), "south": (0, -1, 31), "east": (1, 0, 16), "west": (-1, 0, 1)}


def framed(shapes: list[Shape], frame: Box, positions: Positions, scale: float, words: Words) -> Drawing:
    left, bottom, right, top = frame
    strip: list[Shape] = [
        Text(
            "frame",
            (left, bottom - 4.5),
            words("drawing.schematic" if positions.schematic else "drawing.not-to-scale"),
            2.8,
            bold=True,
        )
    ]
    if positions.to_scale:
        strip = north_and_scale(left, bottom - 8.5, scale, words)
    return Drawing(
        (left - 0.3, bottom - 9, right + 0.3, top + 0.3), [*shapes, rectangle("frame", frame, 0.2, GREY), *strip]
    )


def pages_of(plan: Plan, positions: Positions, words: Words) -> list[Drawing]:
    boxes, drawings = [box_of(outline(shape)) for shape in plan.shapes], []
    for left, bottom, right, top in plan.pages:
        own = (left, bottom, right, top)
        frame = (left - BLEED, bottom - BLEED, right + BLEED, top + BLEED)
        shapes: list[Shape] = []
        for shape, box in zip(plan.shapes, boxes, strict=True):
            if isinstance(shape, Path) and not shape.fill and shape.layer in ("pipes", "equipment"):
                if touches(box, frame):
                    shapes += [shape._replace(points=piece) for piece in clipped(shape.points, frame)]
            elif touches(box, own):
                shapes.append(shape)
        _, lowest, _, highest = fitted(shapes, BLEED + 1).box  # a sheet at the edge of town need not fill its page
        frame_right, frame_bottom = right + BLEED, max(bottom - BLEED, lowest)
        frame = (left - BLEED, frame_bottom, frame_right, min(top + BLEED, highest))
        drawing = framed(shapes, frame, positions, plan.metres_per_mm, words)
        for key, (columns, rows, inset) in _NEIGHBOURS.items():
            dx, dy = columns * PAGE[0], rows * PAGE[1]
            next_to = (left + dx, bottom + dy, right + dx, top + dy)
            if next_to in plan.pages:
                text = words(f"drawing.{key}", sheet=plan.pages.index(next_to) + 1)
                at = (frame_right - inset + 1, frame_bottom - 7)
                drawing.shapes.append(Text("frame", at, text, anchor="end", colour=GREY))
        drawings.append(drawing)
    return drawings


def enlargements(plan: Plan, content: PlanContent, words: Words) -> Iterator[tuple[str, Drawing]]:
    """The plan's first few knots, such as a pumping station, each with the name of one of its elements."""
    scale = plan.metres_per_mm
    knots, _ = insets.share_out(insets.knots(content, scale), content.labels, scale)
    for knot in knots[:_MOST_ENLARGED]:
        view, (shapes, _) = insets.draw_inset(knot, content, scale, Look(), PAGE[0] - 2 * BLEED)
        name = next((label.id for label in knot.labels if label.kind == "node"), knot.labels[0].id)
        drawing = framed(shapes, view.box, content.positions, view.scale, words)
        yield content.title(name), fitted(drawing.shapes, 0.3)


def key_map(plan: Plan) -> Drawing:
    left, bottom, right, top = box_of(corner for sheet in plan.pages for corner in (sheet[:2], sheet[2:]))
    shapes: list[Shape] = [
        shape._replace(width=0.2, colour=PALE)
        for shape in plan.shapes
        if isinstance(shape, Path) and shape.layer == "pipes"
    ]
    shapes += [rectangle("frame", sheet, 0.25, ACCENT) for sheet in plan.pages]
    scale = min(150 / (right - left), 95 / (top - bottom))
    numbers = [
        Text("frame", (sheet[0] * scale + 1.2, sheet[3] * scale - 4), str(n), 4, colour=ACCENT, bold=True)
        for n, sheet in enumerate(plan.pages, 1)
    ]
    return fitted([*(moved(shape, (0, 0), scale) for shape in shapes), *numbers])


def plan_legend(content: PlanContent, words: Words) -> Drawing:
    shapes: list[Shape] = []
    rows = max(4, math.ceil(len(content.symbols) / 2))
    for index, name in enumerate(content.symbols):
        x, y = 2.0 + 40 * (index // rows), -3.6 * (index % rows)
        shapes += [*symbol(name, (x, y + 0.7)), Text("legend", (x + 3, y), symbol_name(name, words), 2.6)]
    lines = [
        ("node-title", True, INK),
        ("node-head", False, INK),
        ("node-ground", False, GREY),
        ("node-pressure", True, INK),
    ]
    shapes += [
        Text("legend", (82, -3.6 * row), words(f"drawing.{key}"), 2.6, colour=colour, bold=bold)
        for row, (key, bold, colour) in enumerate(lines)
    ]
    shapes += symbol("node", (79.5, 0.7))
    middle = 122 + text_width(words("drawing.pipe-data"), SIZE) / 2
    shapes += [Path("legend", [(120, -5), (2 * middle - 120, -5)], 0.35, ACCENT)]
    shapes += [
        Text("legend", (middle, y), words(f"drawing.{key}"), SIZE, "middle", colour=ACCENT)
        for key, y in (("pipe-name", -3.6), ("pipe-data", -7.9))
    ]
    return fitted(shapes)
