"""The plan in the project's own coordinates, and beside it the legend, parts and cruceros."""

import math
import textwrap
from collections.abc import Iterator

from hydro.analysis import Analysis
from hydro.document.blocks import Card
from hydro.document.cards import CardWriter
from hydro.document.naming import item_text
from hydro.document.trade_names import TradeNames
from hydro.drawing.cruceros import SKETCH_MARGIN
from hydro.drawing.drawings import Drawings
from hydro.drawing.plan_pages import plan_legend
from hydro.drawing.shapes import Anchor, Drawing, Path, Shape, Text, fitted, grown, moved, rectangle
from hydro.drawing.symbols import north_and_scale
from hydro.model.execution import Progress, reported
from hydro.model.language import Words
from hydro.model.version import __version__
from hydro.writers.dxf.entities import Entities
from hydro.writers.dxf.pen import Pen

_PANEL, _GAP, _ROW = 180.0, 12.0, 4.2


def _title_block(analysis: Analysis, words: Words) -> list[Shape]:
    info = analysis.project.info
    lines = [
        Text("title", (3, -7 - 5.5 * row), line, 4.5, bold=True)
        for row, line in enumerate(textwrap.wrap(info.name, 70))
    ]
    facts = [
        f"{words(f'memoria.{key}')}: {value}"
        for key in ("location", "client", "author", "license", "date", "revision")
        if (value := getattr(info, key))
    ]
    facts += [
        words("memoria.signature") + ": " + "_" * 40,
        words("memoria.footer", version=__version__, digest=analysis.project.digest[:12]),
    ]
    top = -8 - 5.5 * len(lines)
    wrapped = [line for fact in (words("drawing.title"), *facts) for line in textwrap.wrap(fact, 110)]
    lines += [Text("title", (3, top - 5 * row), line, 3) for row, line in enumerate(wrapped)]
    return [*lines, rectangle("title", (0, top - 5 * len(wrapped), _PANEL, 0), 0.5)]


def _parts(analysis: Analysis, words: Words) -> list[Shape]:
    heads = tuple(words(f"columns.{key}") for key in ("concept", "unit", "quantity"))
    rows = [
        (
            item_text(q.item, words),
            words(f"terms.unit-{q.unit}"),
            words.number(q.quantity, ".10g" if q.unit == "each" else ".2f"),
        )
        for q in analysis.takeoff.quantities
    ]
    shapes: list[Shape] = []
    anchors: tuple[Anchor, ...] = ("start", "start", "end")
    for index, row in enumerate([heads, *rows]):
        y = -_ROW * (index + 1)
        places = zip(row, (2, 140, _PANEL - 2), anchors, strict=True)
        shapes += [Text("parts", (x, y + 1.2), text, 2.8, anchor, bold=index == 0) for text, x, anchor in places]
        shapes.append(Path("parts", [(0, y), (_PANEL, y)]))
    shapes.append(rectangle("parts", (0, y, _PANEL, 0)))
    if not analysis.takeoff.complete:
        shapes.append(Text("parts", (0, y - 5), words("sheets.incomplete-quantities"), 2.8, bold=True))
    return shapes


def _symbols(drawings: Drawings, words: Words) -> Iterator[Shape]:
    for index, (item, drawing) in enumerate(drawings.symbols.items()):
        x, y = 5 + 60.0 * (index % 3), -9.0 * (index // 3)
        yield from (moved(shape, (x, y))._replace(layer="legend") for shape in drawing.shapes)
        yield Text("legend", (x + 7, y - 0.8), words.name("items", item), 2.6)


def _card(card: Card) -> Drawing:
    left, bottom, _, top = card.sketch.box
    title = reversed(textwrap.wrap(card.title, 48))
    above = [Text("cruceros", (left, top + 2 + 3.4 * row), line, 2.8, bold=True) for row, line in enumerate(title)]
    lines = enumerate((*card.pieces, *card.arms))
    below = [Text("cruceros", (left, bottom - 3 - 3 * row), line, 2.3) for row, line in lines]
    drawn = rectangle("frame", grown(card.sketch.box, -SKETCH_MARGIN))
    return Drawing(fitted([drawn, *above, *below], 3).box, [*card.sketch.shapes, *above, *below])


def _panel(analysis: Analysis, drawings: Drawings, words: Words) -> list[Shape]:
    """From its top left corner down."""
    positions, plan = drawings.positions, drawings.plan
    scale: list[Shape] = [
        Text(
            "legend",
            (0, 0),
            words("drawing.schematic" if positions.schematic else "drawing.not-to-scale"),
            3,
            bold=True,
        )
    ]
    if plan and positions.to_scale:
        scale = north_and_scale(0, 0, plan.metres_per_mm, words)
    shapes: list[Shape] = []
    top = 0.0
    for part in (
        _title_block(analysis, words),
        scale,
        plan_legend(drawings.content, words).shapes,
        list(_symbols(drawings, words)),
        _parts(analysis, words),
    ):
        if part:
            left, bottom, _, upper = fitted(part, 0).box
            shapes += [moved(shape, (-left, top - upper)) for shape in part]
            top -= upper - bottom + 7
    return shapes


def fill_model_space(pen: Pen, analysis: Analysis, drawings: Drawings, words: Words, progress: Progress) -> None:
    progress("dxf", 0, 1)
    plan = drawings.plan
    origin, scale = (plan.origin, plan.metres_per_mm) if plan else ((0.0, 0.0), 1.0)
    document = pen.document
    document.header["$LTSCALE"] = scale
    model = document.modelspace()
    left, bottom, right, top = fitted(plan.shapes, _GAP).box if plan else (0.0, 0.0, 0.0, 0.0)
    panel = [moved(shape, (right + _GAP, top)) for shape in _panel(analysis, drawings, words)]
    bottom, x = min(bottom, fitted(panel).box[1]), right + _PANEL + 2 * _GAP
    writer = CardWriter(TradeNames(analysis, words), drawings)
    groups, entities = analysis.takeoff.cruceros.groups, Entities(model)
    height = max(top - bottom, 70 * math.sqrt(len(groups)))
    y, column = top, 0.0
    for number, group in enumerate(reported("dxf", groups, progress), 1):
        card = _card(writer.card(group))
        card_left, card_bottom, card_right, card_top = card.box
        block = document.blocks.new(f"CRUCERO_{number}", base_point=(card_left, card_top))
        pen.draw(block, (*card.shapes, rectangle("frame", card.box)))
        if top - y + card_top - card_bottom > height and y < top:
            x, y, column = x + column + 3, top, 0.0
        entities.insert(block.name, (origin[0] + x * scale, origin[1] + y * scale), scale, pen.looks["cruceros"])
        y, column = y - (card_top - card_bottom) - 3, max(column, card_right - card_left)
        bottom = min(bottom, y)
    progress("dxf", 0, 1)
    left, bottom, right, top = whole = (left - _GAP, bottom - _GAP, x + column + _GAP, top + _GAP)
    shapes = (*(plan.shapes if plan else ()), *panel, rectangle("frame", whole))
    pen.draw(model, (moved(shape, origin, scale) for shape in shapes))
    centre = origin[0] + (left + right) / 2 * scale, origin[1] + (bottom + top) / 2 * scale
    document.set_modelspace_vport(max(top - bottom, (right - left) / 1.6) * scale * 1.05, centre)
