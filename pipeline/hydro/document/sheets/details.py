"""Trenches, thrust blocks, valve boxes, pumping stations and wells, with this project's dimensions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from hydro.catalog.tables import table
from hydro.design.pumping.stations import stations_of
from hydro.document.cards import numbers_text
from hydro.document.sheets.cruceros import card_drawing, columns_wide, symbol_legend
from hydro.document.sheets.subjects import Desk, Panel, Subject
from hydro.drawing.lettering import enlarged, heading, paragraph, stacked
from hydro.drawing.ruled_tables import Field, ruled
from hydro.drawing.scales import sheet_scale
from hydro.drawing.shapes import Drawing
from hydro.drawing.typical_details import Sides, TrenchSection, block_views, box_views, trench_section
from hydro.drawing.well import well_sketch
from hydro.takeoff.thrust import ThrustBlock
from hydro.takeoff.trenches import Trench

MOST_STATIONS = 12  # and as many wells
MOST_BLOCK_ROWS = 300
_LAYER = "details"
_NUMBERS_LISTED = 60


def _detail(
    desk: Desk, title: str, drawn: list[Drawing], fields: Sequence[Field], rows: Iterable[Sequence[str]], scale: str
) -> list[Panel]:
    """A drawing above its table. What is left of a long table follows on its own."""
    width = max(columns_wide(desk, 2), *(drawing.width for drawing in drawn))
    above = stacked([heading(_LAYER, title, width), *drawn], centred=True)
    first, *rest = ruled(fields, rows, width, desk.height - above.height - 2)
    panels = [Panel(stacked([above, first]), scale)]
    return panels + [Panel(stacked([heading(_LAYER, title, width), part])) for part in rest]


def _caption(desk: Desk, key: str, **values: object) -> Drawing:
    return paragraph(_LAYER, desk.say(key, **values), columns_wide(desk, 2), most=3)


def _span(desk: Desk, values: Iterable[float], spec: str = ".2f") -> str:
    ordered = sorted(values)
    least, greatest = (desk.words.number(value, spec) for value in (ordered[0], ordered[-1]))
    return least if least == greatest else desk.say("span", least=least, greatest=greatest)


def _trenches(desk: Desk) -> list[Panel]:
    alike: dict[tuple[float, str], list[Trench]] = defaultdict(list)
    for trench in desk.analysis.takeoff.trenches:
        nominal = trench.pipe.sized.nominal
        alike[nominal, desk.names.size(nominal, trench.pipe.catalog)].append(trench)
    if not alike:
        return []
    rows = []
    for (_, size), trenches in sorted(alike.items()):
        sides = (_span(desk, (one.working[key] for one in trenches), ".3f" if key == "D" else ".2f") for key in "Dbhec")
        rows.append([size, *sides, desk.words.number(sum(one.working["L"] for one in trenches), ",.2f")])
    (_, size), commonest = max(alike.items(), key=lambda pair: sum(one.working["L"] for one in pair[1]))
    pipe, working = max(commonest, key=lambda trench: trench.working["L"])
    section = TrenchSection(*(working[key] for key in "bheDc"))
    scale = sheet_scale(max(section.depth, section.width) / (70 if desk.paper.is_small else 115))
    caption = _caption(desk, "trench-shown", pipe=pipe.whole, size=size, scale=desk.ratio(scale))
    fields = [Field(desk.words("columns.diameter"), 1), *(Field(f"{key} (m)", 1, True) for key in "Dbhec")]
    fields.append(Field(desk.say("trench-length"), 1.2, True))
    drawn = [trench_section(section, scale, desk.words), caption]
    return _detail(desk, desk.say("trench"), drawn, fields, rows, desk.ratio(scale))


def _block_rows(desk: Desk) -> list[list[str]]:
    alike: dict[tuple[float, float, float, str], list[ThrustBlock]] = defaultdict(list)
    for block in desk.analysis.takeoff.blocks:
        alike[block.height, block.width, block.length, desk.names.item(block.piece, brief=True)].append(block)
    rows = []
    for (*sides, piece), blocks in sorted(alike.items()):
        numbers = numbers_text(sorted({block.crucero.number for block in blocks}), _NUMBERS_LISTED)
        thrust = desk.words.number(max(block.working["T"] for block in blocks), ",.0f")
        rows.append([piece, numbers, thrust, *(desk.words.number(side, ".2f") for side in sides), str(len(blocks))])
    return rows


def _blocks(desk: Desk, rows: list[list[str]]) -> list[Panel]:
    if not rows:
        return []
    fields = [Field(desk.words("columns.piece"), 4.2), Field(desk.say("at-cruceros"), 4.6)]
    fields += [Field(desk.say("greatest-thrust"), 1.6, True), *(Field(f"{key} (m)", 1.1, True) for key in "HBL")]
    fields.append(Field(desk.words("columns.quantity"), 1.4, True))
    drawn = [block_views(desk.words), _caption(desk, "blocks-shown")]
    return _detail(desk, desk.say("blocks"), drawn, fields, rows[:MOST_BLOCK_ROWS], "")


def _boxes(desk: Desk) -> list[Panel]:
    known, words = table("valve_boxes", desk.project.tables), desk.words
    counted = [row for row in desk.analysis.takeoff.quantities if row.item.item == "valve-box"]
    if not counted:
        return []
    rows, measured = [], []
    for item, quantity, *_ in counted:
        box = known.get(item.detail or "", {})
        cruceros = [one.number for one in desk.analysis.takeoff.cruceros.all if item in one.assembly.counts]
        sides = [words.number(float(box[key]), ".2f") if key in box else "—" for key in Sides._fields]
        rows.append([desk.names.item_name(item), numbers_text(cruceros, _NUMBERS_LISTED), *sides, f"{quantity:.0f}"])
        if box.keys() >= set(Sides._fields):
            measured.append((quantity, item, box))
    fields = [Field(words("columns.concept"), 4), Field(desk.say("at-cruceros"), 5)]
    fields += [*(Field(f"{key} (m)", 1.1, True) for key in "LBH"), Field(words("columns.quantity"), 1.4, True)]
    if not measured:
        return _detail(desk, desk.say("boxes"), [_caption(desk, "boxes-special")], fields, rows, "")
    _, item, box = max(measured, key=lambda one: one[0])
    inside = Sides(*(float(box[key]) for key in Sides._fields))
    valves = [0.0, 180.0] if box.get("in_line") else [0.0, 90.0, 180.0, 270.0][: box["valves"]]
    scale = sheet_scale(max(inside) / 62)
    caption = _caption(desk, "box-shown", name=desk.names.item_name(item), scale=desk.ratio(scale))
    drawn = [box_views(inside, valves, scale, words), caption]
    return _detail(desk, desk.say("boxes"), drawn, fields, rows, desk.ratio(scale))


def _stations(desk: Desk) -> Iterator[Panel]:
    """The crucero at which the pumps deliver, and those from which they draw."""
    for station in stations_of(desk.project)[:MOST_STATIONS]:
        content, pumps = desk.drawings.content, [pump.id for pump in station.pumps]
        feeds = {*pumps, *(feed.id for feed in station.feeds)}
        sides = {pump.start: "suction" for pump in station.pumps} | {station.node: "delivery"}
        for node, side in sides.items():
            for crucero in (one for one in content.cruceros_at.get(node, ()) if feeds.intersection(one.links)):
                card = card_drawing(desk, desk.cards.card([crucero]), 2.2 if desk.paper.is_small else 3.4, 2)
                title = desk.say(f"station-{side}", pumps=pumps)
                yield Panel(stacked([heading(_LAYER, title, card.width), card]))


def _wells(desk: Desk) -> Iterator[Panel]:
    for name in list(desk.project.wells)[:MOST_STATIONS]:
        column = next((pipe for pipe in desk.project.pipes.values() if pipe.well == name), None)
        sketch = well_sketch(desk.project.reservoirs[name], column, desk.words)
        sketch = enlarged(sketch, 1.3 if desk.paper.is_small else 1.6)
        title = heading(_LAYER, desk.say("well", name=name), max(columns_wide(desk, 2), sketch.width))
        yield Panel(stacked([title, sketch, _caption(desk, "well-shown")], centred=True))


def subject(desk: Desk) -> Subject | None:
    block_rows, project = _block_rows(desk), desk.project
    stations, boxes, trenches = list(_stations(desk)), _boxes(desk), _trenches(desk)
    panels = [*trenches, *_blocks(desk, block_rows), *boxes, *stations, *_wells(desk)]
    if not panels:
        return None
    notes = [desk.say("note-metres")]
    if trenches:
        notes.append(desk.say("note-trenches"))
    if boxes:
        notes.append(desk.say("note-boxes"))
    if len(block_rows) > MOST_BLOCK_ROWS:
        notes.append(desk.say("note-blocks-abridged", shown=MOST_BLOCK_ROWS, count=len(block_rows)))
    if max(len(stations_of(project)), len(project.wells)) > MOST_STATIONS:
        notes.append(desk.say("note-stations-abridged", shown=MOST_STATIONS))
    return Subject("details", panels, symbol_legend(desk) if stations else (), notes)
