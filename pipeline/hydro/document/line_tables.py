"""A gravity line reach by reach, its chambers and its throttle."""

from typing import Any

from hydro.design.lines.profiles import Line, ProfilePoint
from hydro.design.lines.throttles import Throttle
from hydro.design.tabulation import link_rows
from hydro.document.blocks import ADDED, Block, Section
from hydro.document.composer import Composer, paragraph, present
from hydro.model.network import Pipe


def make_of(page: Composer, pipe: Pipe) -> str:
    """Its size, and its series where it has one."""
    series = page.names.series(pipe.catalog).strip("()") if pipe.catalog else ""
    return f"{page.names.size(pipe.sized.nominal, pipe.catalog)} {series}".strip()


def ends_of_pipes(line: Line) -> list[tuple[ProfilePoint, ProfilePoint]]:
    """Each pipe's first and last point. A point that two pipes share is listed under the first."""
    ends: dict[str, tuple[ProfilePoint, ProfilePoint]] = {}
    for before, point in zip([line.points[0], *line.points], line.points, strict=False):
        first = point if point.distance == before.distance else before
        ends[point.pipe] = ends.get(point.pipe, (first,))[0], point
    return list(ends.values())


def reach_table(page: Composer, line: Line) -> Block | None:
    """Only for a line that is more than plain pipes, which the table of pipes already gives."""
    pipes, column, rows = page.project.pipes, page.column, list[Any]()
    if not any(pipes[name].part or pipes[name].laying for name in line.pipes):
        return None
    solved = link_rows(page.system, page.hydraulics.design)
    for first, last in ends_of_pipes(line):
        pipe, row = pipes[last.pipe], solved[last.pipe]
        place = page.words.chainage(first.distance), page.words.chainage(last.distance), pipe.length
        flow = abs(row.flow or 0.0), row.velocity, first.head - last.head
        rows.append(
            (*place, make_of(page, pipe), pipe.sized.inner, *flow, first.head, last.head, last.axis, last.pressure)
        )
    columns = [column.number("from", "s", "km+m"), column.number("to", "s", "km+m"), column.number("L", ".2f", "m")]
    columns += [column.text("pipe"), column.from_si("bore-symbol", ".1f", "mm"), column.number("Q", ".3f", "L/s")]
    columns += [column.number("V", ".2f", "m/s"), column.number("h", ".2f", "m")]
    columns += [column.number(key, ".2f", "m") for key in ("first-head", "last-head", "last-axis", "last-pressure")]
    names = page.project.own_ids(line.pipes)
    return page.table("reaches", ADDED, columns, rows, page.say("reaches-note"), pipes=names)


def chambers_section(page: Composer) -> Block | None:
    project, design, column, rows = page.project, page.hydraulics.design, page.column, list[Any]()
    valves = sorted(project.valves_for("chamber"), key=lambda valve: -project.nodes[valve.start].elevation)
    if not valves or not design.balanced:
        return None
    solved, index = link_rows(page.system, design), page.system.node_index
    points, at_rest = (
        page.hydraulics.places.points,
        page.hydraulics.envelope.point_static + page.hydraulics.places.points.level,
    )
    static = dict(zip(points.node.tolist(), at_rest.tolist(), strict=False))
    for valve in valves:
        node, head = project.nodes[valve.start], design.solution.head.item(index[valve.start])
        place: tuple[str | None, str | None] = (None, None)
        if node.within and node.within.station is not None:
            place = node.within.owner, page.words.chainage(node.within.station)
        resting = static.get(index[node.id], float("nan")) - node.elevation
        rows.append((node.id, *place, solved[valve.id].flow, head, node.elevation, head - node.elevation, resting))
    columns = [column.text("chamber"), column.text("link"), column.number("station", "s", "km+m")]
    columns += [column.number("Q", ".3f", "L/s")]
    columns += [
        column.number(key, ".2f", "m") for key in ("arriving-head", "water-level", "residual", "static-pressure")
    ]
    text = page.say("chambers-text")
    if any(pipe.places_chambers for pipe in project.as_designed.pipes.values()):
        text += " " + page.say("chambers-placed")
    return page.section("chambers", paragraph(text), page.table("chambers", "", columns, rows), name=ADDED)


def _throttle(page: Composer, one: Throttle, with_symbols: bool) -> Block:
    text = page.say("throttle-text", name=one.pipe.id, store=one.store, flow=one.flow * 1e3)
    if one.capacity is not None:
        text += " " + page.say("throttle-capacity", capacity=one.capacity * 1e3)
    if one.loss_coefficient is None:
        return Section("", present(paragraph(f"{text} {page.say('throttle-open')}")))
    spent = page.say("throttle-valve", residual=one.residual, k=one.loss_coefficient)
    if one.orifice is not None:
        spent += " " + page.say("throttle-orifice", diameter=one.orifice * 1e3)
    return Section(
        "", present(paragraph(text, role="lead"), page.worked(one.working, "", with_symbols), paragraph(spent))
    )


def throttles_section(page: Composer) -> Block | None:
    throttles = list(page.hydraulics.throttles.values())
    if not throttles:
        return None
    return page.section("throttles", *(_throttle(page, one, one is throttles[0]) for one in throttles), name=ADDED)
