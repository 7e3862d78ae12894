"""Trenches, thrust blocks, valve boxes, pumping stations and wells, with this project's dimensions."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from hydro.catalog.tables import table
from hydro.design.pumping.stations import stations_of
from hydro.document.cards import numbers_text
from hydro.document.sheets.cruceros import card_drawing, columns_wide, symbol_legend
from hydro.document.sheets.subjects import Desk, Panel, Subject
from hydro.drawing.free_space import GAP
from hydro.drawing.lettering import enlarged, heading, paragraph, stacked
from hydro.drawing.ruled_tables import Field, ruled
from hydro.drawing.scales import detail_scale
from hydro.drawing.shapes import Drawing
from hydro.drawing.typical_details import Sides, TrenchSection, block_views, box_views, trench_section
from hydro.drawing.well import well_sketch
from hydro.takeoff.thrust import ThrustBlock
from hydro.takeoff.trenches import Trench

MOST_STATIONS = 12  # and as many wells
MOST_BLOCK_ROWS = 300
_LAYER = "details"
_NUMBERS_LISTED = 60
_TRENCH, _BOX = 100.0, 66.0  # mm, of the longest side
_LARGER = (2.2, 1.5)


def _span(desk: Desk, values: Iterable[float], spec: str) -> str:
    ordered = sorted(values)
    least, greatest = (desk.words.number(value, spec) for value in (ordered[0], ordered[-1]))
    return least if least == greatest else desk.say("span", least=least, greatest=greatest)


def _trench_row(desk: Desk, size: str, trenches: list[Trench]) -> list[str]:
    sides = (_span(desk, (one.working[key] for one in trenches), ".3f" if key == "D" else ".2f") for key in "Dbhec")
    return [size, *sides, desk.words.number(_dug(trenches), ",.2f")]


def _dug(trenches: list[Trench]) -> float:
    return sum(trench.working["L"] for trench in trenches)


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


class _Details:
    """At one size, and each in a column of one width."""

    def __init__(self, desk: Desk, zoom: float, width: float) -> None:
        self._desk, self._words, self._zoom, self._width = desk, desk.words, zoom, width

    def _caption(self, key: str, **values: object) -> Drawing:
        return paragraph(_LAYER, self._desk.say(key, **values), self._width, most=3)

    def _detail(
        self, key: str, drawn: list[Drawing], fields: Sequence[Field], rows: Iterable[Sequence[str]], scale: str = ""
    ) -> list[Panel]:
        """A drawing above its table. What is left of a long table follows on its own."""
        width = max(drawing.width for drawing in drawn)
        title = heading(_LAYER, self._desk.say(key), width)
        above = stacked([title, *drawn], 3.0, centred=True)
        first, *rest = ruled(fields, rows, width, self._desk.height - above.height - 2)
        return [Panel(stacked([above, first]), scale), *(Panel(stacked([title, part])) for part in rest)]

    def trenches(self) -> list[Panel]:
        """The longest pipe of the commonest size is drawn."""
        desk = self._desk
        alike: dict[tuple[float, str], list[Trench]] = defaultdict(list)
        for trench in desk.analysis.takeoff.trenches:
            nominal = trench.pipe.sized.nominal
            alike[nominal, desk.names.size(nominal, trench.pipe.catalog)].append(trench)
        if not alike:
            return []
        rows = [_trench_row(desk, size, trenches) for (_, size), trenches in sorted(alike.items())]
        (_, size), commonest = max(alike.items(), key=lambda pair: _dug(pair[1]))
        pipe, working = max(commonest, key=lambda trench: trench.working["L"])
        section = TrenchSection(*(working[key] for key in "bheDc"))
        scale = detail_scale(max(section.depth, 1.2 * section.width) / (_TRENCH * self._zoom))
        caption = self._caption("trench-shown", pipe=pipe.whole, size=size, scale=desk.ratio(scale))
        fields = [Field(self._words("columns.diameter"), 1), *(Field(f"{key} (m)", 1, True) for key in "Dbhec")]
        fields.append(Field(desk.say("trench-length"), 1.2, True))
        drawn = [trench_section(section, scale, self._words), caption]
        return self._detail("trench", drawn, fields, rows, desk.ratio(scale))

    def blocks(self, rows: list[list[str]]) -> list[Panel]:
        if not rows:
            return []
        fields = [Field(self._words("columns.piece"), 4.2), Field(self._desk.say("at-cruceros"), 4.6)]
        fields += [Field(self._desk.say("greatest-thrust"), 1.6, True)]
        fields += [
            *(Field(f"{key} (m)", 1.1, True) for key in "HBL"),
            Field(self._words("columns.quantity"), 1.5, True),
        ]
        drawn = [enlarged(block_views(self._words), 0.9 * self._zoom), self._caption("blocks-shown")]
        return self._detail("blocks", drawn, fields, rows[:MOST_BLOCK_ROWS])

    def boxes(self) -> list[Panel]:
        """The commonest type is drawn."""
        desk, words, takeoff = self._desk, self._words, self._desk.analysis.takeoff
        known, rows, measured = table("valve_boxes", desk.project.tables), [], []
        for item, quantity, *_ in (row for row in takeoff.quantities if row.item.item == "valve-box"):
            box = known.get(item.detail or "", {})
            numbers = [crucero.number for crucero in takeoff.cruceros.all if item in crucero.assembly.counts]
            sides = [words.number(float(box[key]), ".2f") if key in box else "—" for key in Sides._fields]
            rows.append([desk.names.item_name(item), numbers_text(numbers, _NUMBERS_LISTED), *sides, f"{quantity:.0f}"])
            if all(box.get(key) for key in Sides._fields):
                measured.append((quantity, item, box))
        fields = [Field(words("columns.concept"), 4), Field(desk.say("at-cruceros"), 5)]
        fields += [*(Field(f"{key} (m)", 1.1, True) for key in "LBH"), Field(words("columns.quantity"), 1.4, True)]
        if not measured:
            return self._detail("boxes", [self._caption("boxes-unmeasured")], fields, rows) if rows else []
        _, item, box = max(measured, key=lambda one: one[0])
        inside = Sides(*(float(box[key]) for key in Sides._fields))
        valves = [0.0, 180.0] if box.get("in_line") else [0.0, 90.0, 180.0, 270.0][: box["valves"]]
        scale = detail_scale(max(inside) / (_BOX * self._zoom))
        caption = self._caption("box-shown", name=desk.names.item_name(item), scale=desk.ratio(scale))
        return self._detail(
            "boxes", [box_views(inside, valves, scale, words), caption], fields, rows, desk.ratio(scale)
        )

    def stations(self) -> Iterator[Panel]:
        """The crucero at which the pumps deliver, and those from which they draw."""
        desk = self._desk
        for station in stations_of(desk.project)[:MOST_STATIONS]:
            pumps = [pump.id for pump in station.pumps]
            feeds = {*pumps, *(feed.id for feed in station.feeds)}
            sides = {pump.start: "suction" for pump in station.pumps} | {station.node: "delivery"}
            for node, side in sides.items():
                at_node = desk.drawings.content.cruceros_at.get(node, ())
                for crucero in (one for one in at_node if feeds.intersection(one.links)):
                    card = card_drawing(desk, desk.cards.card([crucero]), 2.8 * self._zoom, self._width)
                    yield Panel(stacked([heading(_LAYER, desk.say(f"station-{side}", pumps=pumps), card.width), card]))

    def wells(self) -> Iterator[Panel]:
        project = self._desk.project
        for name in list(project.wells)[:MOST_STATIONS]:
            column = next((pipe for pipe in project.pipes.values() if pipe.well == name), None)
            sketch = well_sketch(project.reservoirs[name], column, self._words)
            title = heading(_LAYER, self._desk.say("well", name=name), self._width)
            parts = [title, enlarged(sketch, 1.4 * self._zoom, has_leaders=True), self._caption("well-shown")]
            yield Panel(stacked(parts, centred=True))

    def all(self, block_rows: list[list[str]]) -> list[Panel]:
        return [*self.trenches(), *self.blocks(block_rows), *self.boxes(), *self.stations(), *self.wells()]


def _notes(desk: Desk, block_rows: int) -> Iterator[str]:
    takeoff, project = desk.analysis.takeoff, desk.project
    yield desk.say("note-metres")
    if takeoff.trenches:
        yield desk.say("note-trenches")
    if lifted := [block.crucero.number for block in takeoff.blocks if "V_g" in block.working.terms]:
        yield desk.say("note-by-weight", numbers=numbers_text(lifted, _NUMBERS_LISTED))
    if any(row.item.item == "valve-box" for row in takeoff.quantities):
        yield desk.say("note-boxes")
    if block_rows > MOST_BLOCK_ROWS:
        yield desk.say("note-blocks-abridged", shown=MOST_BLOCK_ROWS, count=block_rows)
    if max(len(stations_of(project)), len(project.wells)) > MOST_STATIONS:
        yield desk.say("note-stations-abridged", shown=MOST_STATIONS)


def subject(desk: Desk) -> Subject | None:
    block_rows, larger = _block_rows(desk), []
    panels = _Details(desk, 0.9 if desk.paper.is_small else 1.0, columns_wide(desk, 2)).all(block_rows)
    if not panels:
        return None
    if not desk.paper.is_small:
        half = 2.0 * int((desk.width - GAP) / 4)
        larger = [_Details(desk, zoom, half).all(block_rows) for zoom in _LARGER]
    legend = symbol_legend(desk) if desk.project.pumps else []
    return Subject("details", panels, legend, list(_notes(desk, len(block_rows))), larger=larger)
