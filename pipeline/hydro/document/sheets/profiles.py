"""The plan and profile of each line."""

from collections.abc import Iterator

import numpy as np

from hydro.design.lines.profiles import Line, ProfilePoint
from hydro.design.lines.stations import stations_of
from hydro.document.line_tables import ends_of_pipes
from hydro.document.sheets.plan import line_sample, symbol_sample
from hydro.document.sheets.subjects import MOST_SHEETS, Desk, Panel, Subject
from hydro.drawing.lettering import heading, paragraph, shortened, stacked
from hydro.drawing.plan_content import accessories_of, node_symbol
from hydro.drawing.profile_band import EDGE, HEADS, LAYER
from hydro.drawing.profile_parts import Callout, Make, Profile, stretches_of
from hydro.drawing.profile_sheets import STYLES, axis_of, draw_profile, vertical_scale
from hydro.drawing.route_strip import draw_route
from hydro.drawing.scales import sheet_scale
from hydro.drawing.symbols import symbol_name
from hydro.model.arrays import Floats
from hydro.model.network import Pipe
from hydro.worksheets.routes import routes_of

_SMALLEST_SCALE = 5.0  # m to the mm; a line too long for one sheet at it continues on others
_SHORTEST_DRAWN = 90.0  # mm
_NAME_WIDTH = 27.0  # mm
_FEW_LINES = 6
# The greatest heights of a profile and of its route, in mm.
_SMALL, _USUAL = (88.0, 80.0), (105.0, 100.0)
_TITLES = 24.0
_TALLEST = 270.0
_LARGER = ((_TALLEST, 150.0), (125.0, 140.0))


def _make(desk: Desk, pipe: Pipe) -> str:
    parts = [desk.names.size(pipe.sized.nominal, pipe.catalog)]
    if pipe.catalog:
        parts.append(desk.names.catalog(pipe.catalog))
    elif pipe.material:
        parts.append(desk.words.name("materials", pipe.material))
    if pipe.existing:
        parts.append(desk.words("terms.existing"))
    return shortened(" ".join(parts), 42.0)


def _makes(desk: Desk, line: Line) -> list[Make]:
    makes: list[Make] = []
    for first, last in ends_of_pipes(line):
        text = _make(desk, desk.project.pipes[last.pipe])
        start = makes.pop().start if makes and makes[-1].text == text else first.distance
        makes.append(Make(start, last.distance, text))
    return makes


def _runs_forward(desk: Desk, last: ProfilePoint) -> bool:
    return last.station != stations_of(desk.project, desk.project.pipes[last.pipe])[0].distance


def _route(desk: Desk, line: Line) -> Floats | None:
    """A pipe's stations are spread evenly along its line on the plan."""
    positions, rows = desk.drawings.positions, []
    if positions.schematic:
        return None
    for first, last in ends_of_pipes(line):
        corners = np.array(positions.routes[last.pipe])[:: 1 if _runs_forward(desk, last) else -1]
        along = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(corners, axis=0).T))])
        chainages = first.distance + along / max(along[-1], 1e-9) * (last.distance - first.distance)
        rows.append(np.column_stack([chainages, corners]))
    return np.concatenate(rows)


def _shown_node(desk: Desk, point: ProfilePoint) -> str:
    return desk.drawings.content.shown_at.get(point.node or "", point.node or "")


def _at_nodes(desk: Desk, line: Line) -> Iterator[Callout]:
    content, before = desk.drawings.content, None
    for point in (point for point in line.points if point.node):
        if (name := _shown_node(desk, point)) == before:  # the two sides of a chamber
            continue
        before, text = name, shortened(content.title(name), _NAME_WIDTH) + content.numbers_at(name)
        yield Callout(point.distance, point.axis, shortened(text, 42.0), node_symbol(desk.project.all_nodes[name]))
        items = [item for crucero in content.cruceros_at.get(name, ()) for item in accessories_of(crucero)]
        for item in dict.fromkeys(filter(None, [*items, point.accessory])):
            yield Callout(point.distance, point.axis, symbol_name(item, desk.words), item)


def _along_pipes(desk: Desk, line: Line) -> Iterator[Callout]:
    """Each crucero that has a station, and each accessory that is no crucero."""
    distances, levels = zip(*((point.distance, point.axis) for point in line.points), strict=True)
    numbered = set()
    for _, last in ends_of_pipes(line):
        sense = 1 if _runs_forward(desk, last) else -1
        for crucero in desk.drawings.content.cruceros_along.get(last.pipe, ()):
            if crucero.station is None:
                continue
            numbered.add((last.pipe, crucero.station))
            distance = last.distance + sense * (crucero.station - last.station)
            level = float(np.interp(distance, distances, levels))
            items = accessories_of(crucero)
            for item in items:
                yield Callout(distance, level, f"{symbol_name(item, desk.words)} [{crucero.number}]", item)
            if not items:
                yield Callout(distance, level, f"[{crucero.number}]")
    for point in line.points:
        if point.accessory and not point.node and (point.pipe, point.station) not in numbered:
            yield Callout(point.distance, point.axis, symbol_name(point.accessory, desk.words), point.accessory)


def _profile(desk: Desk, line: Line) -> Profile:
    callouts = sorted([*_at_nodes(desk, line), *_along_pipes(desk, line)], key=lambda callout: callout.distance)
    return Profile(line.points, callouts, _makes(desk, line), _route(desk, line))


def _length(line: Line) -> float:
    return line.points[-1].distance - line.points[0].distance


def _common_scale(lines: list[Line], width: float) -> float:
    """That at which the longest fits one sheet, or else the usual one, as long as the sheets are not too many."""
    longest = max(map(_length, lines)) / width
    return sheet_scale(max(min(longest, _SMALLEST_SCALE), longest / (0.6 * MOST_SHEETS)))


def _panels(desk: Desk, line: Line, profile: Profile, scale: float, heights: tuple[float, float]) -> Iterator[Panel]:
    words, content = desk.words, desk.drawings.content
    stretches = stretches_of(profile, scale, desk.width - HEADS - EDGE)
    plot_height, route_height = heights
    tallest = plot_height if desk.paper.is_small else _TALLEST
    vertical = vertical_scale(profile, stretches, scale, plot_height, tallest)
    start, end = (content.title(_shown_node(desk, line.points[index])) for index in (0, -1))
    for number, stretch in enumerate(stretches, 1):
        axis = axis_of(profile, stretch, scale)
        drawn = [draw_profile(profile, axis, vertical, words)]
        scales = desk.say("profile-scales", horizontal=desk.ratio(scale), vertical=desk.ratio(vertical))
        if profile.route is not None:
            height = min(route_height, desk.height - drawn[0].height - _TITLES)
            route, route_scale = draw_route(profile, axis, height, desk.drawings, words)
            drawn.insert(0, route)
            if desk.drawings.positions.to_scale:
                scales += " " + desk.say("route-scale", scale=desk.ratio(route_scale))
        title = desk.say("line", start=start, end=end)
        if len(stretches) > 1:
            ends = {"start": words.chainage(stretch.start), "end": words.chainage(stretch.end)}
            title = desk.say("line-part", line=title, number=number, count=len(stretches), **ends)
        width = drawn[-1].width
        panel = stacked([heading(LAYER, title, width), paragraph(LAYER, scales, width), *drawn], 1.5)
        yield Panel(panel, f"H {desk.ratio(scale)}, V {desk.ratio(vertical)}")


def subject(desk: Desk) -> Subject | None:
    lines = [line for line in routes_of(desk.project, desk.analysis.hydraulics.lines) if _length(line) > 0]
    if not lines:
        return None
    lines.sort(key=lambda line: -_length(line))
    common, symbols = _common_scale(lines, desk.width - HEADS - EDGE), dict[str, None]()

    def panels_of(line: Line, heights: tuple[float, float]) -> list[Panel]:
        profile = _profile(desk, line)
        symbols.update({callout.symbol: None for callout in profile.callouts if callout.symbol})
        scale = min(common, sheet_scale(_length(line) / _SHORTEST_DRAWN))
        return list(_panels(desk, line, profile, scale, heights))

    drawn = desk.within_limit(panels_of(line, _SMALL if desk.paper.is_small else _USUAL) for line in lines)
    larger = []
    if len(lines) <= _FEW_LINES and not desk.paper.is_small:
        for heights in _LARGER:
            larger.append([panel for line in lines[: len(drawn)] for panel in panels_of(line, heights)])
    has_ground = any(point.ground is not None for line in lines for point in line.points)
    curves = [name for name in STYLES if has_ground or name != "ground"]
    legend = [(line_sample(STYLES[name]), desk.words(f"drawing.{name}")) for name in curves]
    legend += [(symbol_sample(name), symbol_name(name, desk.words)) for name in symbols]
    notes = [desk.say("note-profiles"), desk.say("note-band")]
    if len(drawn) < len(lines):
        notes.append(desk.say("note-lines-abridged", shown=len(drawn), count=len(lines)))
    return Subject("profiles", [panel for panels in drawn for panel in panels], legend, notes, larger=larger)
