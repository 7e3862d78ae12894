"""The plan on the sheets, with its legend, its notes and the project's data."""

from collections.abc import Iterator

from hydro.design.overview import overview_of
from hydro.document.sheets.subjects import MOST_SHEETS, Desk, Panel, Subject
from hydro.drawing import backdrop
from hydro.drawing.lettering import LETTER
from hydro.drawing.pipe_styles import LineStyle
from hydro.drawing.plan_content import Label
from hydro.drawing.plan_sheets import PlanDrafter, PlanPart, map_size
from hydro.drawing.ruled_tables import Field, titled_tables
from hydro.drawing.shapes import ACCENT, Drawing, Text, fitted
from hydro.drawing.symbols import symbol, symbol_name
from hydro.drawing.tiling import smaller_view, tiles_of, whole_view

MOST_LABELS = 6000
_SYMBOL_ZOOM = 1.4


def line_sample(style: LineStyle) -> Drawing:
    return Drawing((0, -1, 17, 1), [style.path("legend", [(0, 0), (17, 0)])])


def symbol_sample(name: str) -> Drawing:
    return fitted(symbol(name, (0, 0), 0.0, _SYMBOL_ZOOM), 0.2)


def _legend(desk: Desk, is_labelled: bool) -> Iterator[tuple[Drawing, str]]:
    drawings, words = desk.drawings, desk.words
    yield from ((line_sample(style), text) for style, text in drawings.styles.legend(words))
    for name in drawings.content.symbols:
        if is_labelled or name in ("reservoir", "well", "tank"):
            yield symbol_sample(name), symbol_name(name, words)
    if drawings.contours:
        yield line_sample(LineStyle(0.25, backdrop.INDEX_CONTOUR)), desk.say("contour")
    if is_labelled:
        yield fitted([Text("legend", (0, 0), "[1]", LETTER, bold=True)], 0.2), desk.say("crucero-number")
        yield fitted([Text("legend", (0, 0), "Ø", LETTER, colour=ACCENT)], 0.2), desk.say("nominal-size")


def _notes(desk: Desk, is_labelled: bool) -> Iterator[str]:
    drawings = desk.drawings
    if is_labelled:
        yield desk.say("note-node-labels")
        yield desk.say("note-pipe-labels")
    else:
        yield desk.say("note-overview", sheets=MOST_SHEETS, labels=MOST_LABELS)
    if drawings.positions.to_scale:
        crs = desk.project.info.crs
        yield desk.say("note-crs", crs=crs) if crs else desk.say("note-own-grid")
    if drawings.contours:
        yield desk.say("note-contours", interval=drawings.contours.interval)


def _facts(desk: Desk) -> Iterator[tuple[str, str]]:
    analysis, overview, words = desk.analysis, overview_of(desk.analysis.hydraulics), desk.words

    def fact(key: str, value: float, spec: str, unit: str) -> tuple[str, str]:
        return desk.say(f"fact-{key}"), f"{words.number(value, spec)} {unit}"

    if (study := analysis.demand) and (census := desk.project.demand):
        if census.design_year:
            yield desk.say("fact-year"), str(census.design_year)
        yield fact("population", study.population, ",d", words("terms.unit-hab"))
        yield fact("mean", study.mean * 1e3, ",.2f", "L/s")
        yield fact("peak-day", study.peak_day * 1e3, ",.2f", "L/s")
        yield fact("peak-hour", study.peak_hour * 1e3, ",.2f", "L/s")
    if overview.supplied is not None:
        yield fact("supplied", overview.supplied * 1e3, ",.2f", "L/s")
    if analysis.storage:
        yield fact("storage", analysis.storage.whole.total, ",.1f", "m³")
    for key, peak in (("lowest", overview.lowest), ("highest", overview.highest)):
        if peak:
            yield fact(key, peak.value, ".2f", "m")
    yield fact("length", overview.length, ",.2f", "m")
    yield desk.say("fact-cruceros"), str(len(analysis.takeoff.cruceros.all))


def _without_room(desk: Desk, labels: list[Label]) -> list[Panel]:
    """What not even an inset could hold is listed, with where it lies."""

    def row(label: Label) -> list[str]:
        texts = [line.text for line in label.lines]
        if label.kind == "crucero":
            texts.append(desk.names.place(label.id))
        x, y = (desk.words.number(value, ".2f") for value in label.at)
        return [texts[0], "; ".join(texts[1:]), *((x, y) if not desk.drawings.positions.schematic else ("", ""))]

    fields = [Field(desk.say("element"), 3), Field(desk.say("its-label"), 4), Field("E", 2, True), Field("N", 2, True)]
    tables = titled_tables(desk.say("without-room"), fields, map(row, labels), 136, desk.height)
    return [Panel(table) for table in tables]


def _panels(desk: Desk, parts: list[PlanPart]) -> list[Panel]:
    scale = desk.ratio(parts[0].scale) if desk.drawings.positions.to_scale else ""
    panels = [Panel(part.drawing, scale, starts_sheet=True) for part in parts]
    panels += [Panel(inset, scale and desk.say("as-shown")) for part in parts for inset in part.loose_insets]
    unplaced = [label for part in parts for label in part.unplaced]
    return panels + (_without_room(desk, unplaced) if unplaced else [])


def subject(desk: Desk) -> Subject | None:
    if not desk.project.links:
        return None
    content, size = desk.drawings.content, map_size(desk.width, desk.height)
    drafter = PlanDrafter(desk.drawings, desk.words, size)
    tiles = tiles_of(content, size, MOST_SHEETS) if len(content.labels) <= MOST_LABELS else None
    parts = list(drafter.tiles(tiles)) if tiles else [drafter.overview(whole_view(content, size))]
    notes, legend = list(_notes(desk, tiles is not None)), list(_legend(desk, tiles is not None))
    if unplaced := sum(len(part.unplaced) for part in parts):
        notes.append(desk.say("note-without-room", count=unplaced))
    plan = Subject("plan", _panels(desk, parts), legend, notes, list(_facts(desk)), tiles if len(parts) > 1 else None)
    if tiles and len(tiles) == 1 and not desk.paper.is_small and (view := smaller_view(content, size)):
        smaller = list(PlanDrafter(desk.drawings, desk.words, size).tiles({(0, 0): view}))
        if not smaller[0].unplaced:
            return plan._replace(panels=_panels(desk, smaller), larger=[plan.panels])
    return plan
