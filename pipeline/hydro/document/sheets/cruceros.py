"""The list of pieces, and a card for each kind of crucero."""

from collections.abc import Iterator

from hydro.document.blocks import Card
from hydro.document.sheets.subjects import Desk, Panel, Subject
from hydro.drawing.free_space import GAP
from hydro.drawing.lettering import LETTER, enlarged, paragraph, stacked
from hydro.drawing.ruled_tables import Field, titled_tables
from hydro.drawing.shapes import GREY, Drawing, fitted, grown, moved, rectangle
from hydro.takeoff.cruceros import Crucero

MOST_CARDS = 300
NUMBERS_LISTED = 200
_LAYER = "cruceros"
_USUAL_WIDTH = 92.0
_MOST_COLUMNS = 8
_PADDING = 2.5
_FEW_CARDS = 16


def columns_wide(desk: Desk, columns: int) -> float:
    """Cards and tables take whole columns of the sheet, so that their edges line up."""
    count = round((desk.width + GAP) / (_USUAL_WIDTH + GAP))
    return min(columns, count) * 2.0 * int((desk.width + GAP) / count / 2) - GAP


def _card_at(card: Card, sketch: Drawing, width: float) -> Drawing:
    room = max(width - 2 * _PADDING, sketch.width)
    pieces = stacked((paragraph(_LAYER, line, room, most=3) for line in card.pieces), 0.0)
    arms = stacked((paragraph(_LAYER, line, room, colour=GREY, most=4) for line in card.arms), 0.0)
    title = paragraph(_LAYER, card.title, room, LETTER + 0.55, bold=True)
    body = stacked([title, sketch, pieces, arms], 1.5, centred=True)
    box = grown(body.box, _PADDING)
    return Drawing(box, [*body.shapes, rectangle("frame", box, 0.25)])


def card_drawing(desk: Desk, card: Card, zoom: float, width: float = 0.0) -> Drawing:
    """So wide, or in the fewest columns that hold its sketch and leave it no taller than the sheet."""
    sketch = enlarged(card.sketch, zoom)
    if sketch.width > desk.width - 2 * _PADDING or sketch.height > desk.height / 2:
        sketch = enlarged(card.sketch, 1.0)
    wider = (columns_wide(desk, columns) for columns in range(1, _MOST_COLUMNS))
    for trial in ([width] if width else []) + [one for one in wider if one > width]:
        drawing = _card_at(card, sketch, trial)
        if drawing.width <= trial + 1e-6 and drawing.height <= desk.height - 12:
            break
    return drawing


def _rows(desk: Desk) -> Iterator[list[str]]:
    words, chapter = desk.words, None
    for row in desk.analysis.takeoff.quantities:
        if row.chapter != chapter:
            chapter = row.chapter
            yield [words(f"terms.chapter-{chapter}")]
        is_count = row.unit == "each" and row.quantity.is_integer()
        amount = words.number(row.quantity, ",.0f" if is_count else ",.2f")
        yield [desk.names.item_name(row.item), desk.names.item_size(row.item), words(f"terms.unit-{row.unit}"), amount]


def _list_of_pieces(desk: Desk) -> list[Panel]:
    heads = [desk.words(f"columns.{key}") for key in ("concept", "diameter", "unit", "quantity")]
    fields = [Field(heads[0], 9), Field(heads[1], 5), Field(heads[2], 1.7), Field(heads[3], 2.5, True)]
    tables = titled_tables(desk.say("list-of-pieces"), fields, _rows(desk), columns_wide(desk, 2), desk.height)
    return [Panel(table) for table in tables]


def _cards(desk: Desk, zoom: float) -> list[Panel]:
    """In the order of their numbers. Where they are too many, those that repeat most."""
    groups = desk.analysis.takeoff.cruceros.groups

    def panel(group: list[Crucero]) -> list[Panel]:
        return [Panel(card_drawing(desk, desk.cards.card(group, numbers_listed=NUMBERS_LISTED), zoom))]

    ranked = sorted(groups, key=lambda group: -len(group))[:MOST_CARDS]
    drawn = zip((group[0].number for group in ranked), desk.within_limit(map(panel, ranked)), strict=False)
    return [panels[0] for _, panels in sorted(drawn, key=lambda pair: pair[0])]


def symbol_legend(desk: Desk) -> list[tuple[Drawing, str]]:
    legend = []
    for item, symbol in desk.drawings.symbols.items():
        sample = fitted([moved(shape, (0, 0), 1.3) for shape in symbol.shapes], 0.3)
        legend.append((sample, desk.words.name("items", item)))
    return legend


def subject(desk: Desk) -> Subject | None:
    takeoff = desk.analysis.takeoff
    if not takeoff.quantities:
        return None
    cards, groups = _cards(desk, 1.0), takeoff.cruceros.groups
    notes = [desk.say("note-sketches"), desk.say("note-alike")] if cards else []
    if len(cards) < len(groups):
        notes.append(desk.say("note-cards-abridged", shown=len(cards), count=len(groups)))
    if desk.project.pipes and not desk.project.has_plan:
        notes.append(desk.say("note-no-elbows"))
    if any(pipe.existing for pipe in desk.project.pipes.values()):
        notes.append(desk.say("note-existing"))
    listed, larger = _list_of_pieces(desk), []
    if len(groups) <= _FEW_CARDS and not desk.paper.is_small:
        larger.append([*listed, *_cards(desk, 2.2)])
    return Subject("cruceros", [*listed, *cards], symbol_legend(desk), notes, larger=larger)
