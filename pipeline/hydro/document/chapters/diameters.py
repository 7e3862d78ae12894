"""Each pipe's flow, theoretical diameter and commercial size."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from hydro.design.lines.building import beside
from hydro.design.lines.reach_rows import LaidReach, reaches_of
from hydro.design.size_rules import grade
from hydro.design.sizing.choices import Sized
from hydro.design.sizing.draft import one_pipe_of
from hydro.design.tabulation import own_link_rows
from hydro.document.blocks import Block
from hydro.document.columns import Column
from hydro.document.composer import Composer, paragraph, present
from hydro.model.findings import has_errors
from hydro.model.language import Word
from hydro.model.network import Pipe

_LIMITS = ("max_velocity", "velocity_limit", "max_gradient")


def _origin(page: Composer, pipe: Pipe) -> Word:
    if pipe.id not in page.analysis.sizes.sized:
        return Word("terms.given")
    lock = page.project.lock
    if lock and lock.diameters.get(pipe.id) == pipe.sized.nominal:
        return Word("terms.locked")
    if pipe.grades and grade(page.project, pipe, pipe.sized) in pipe.grades:
        return Word("terms.by-rule")
    return Word("terms.grown" if page.analysis.sizes.sized[pipe.id].was_enlarged else "terms.computed")


def _has_pipes_by_head(page: Composer) -> bool:
    by_head = any(sized.is_by_head for sized in page.analysis.sizes.sized.values())
    return by_head or page.project.sizing.method == "available-head"


def _method_columns(page: Composer) -> list[Column]:
    column, method = page.column, page.project.sizing.method
    length = column.number("L", ".1f", "m")
    if method == "least-cost":
        return [length, column.number("cost-per-metre", ",.2f")]
    theoretical = column.from_si("theoretical", ".1f", "mm")
    if _has_pipes_by_head(page):
        return [length, column.text("governing"), column.from_si("slope", ".4f", "m/km"), theoretical]
    return [length, theoretical]


def _method_cells(page: Composer, pipe: Pipe) -> list[float | str | None]:
    sized, method = page.analysis.sizes.sized.get(pipe.id), page.project.sizing.method
    if method == "least-cost":
        return [pipe.length, pipe.sized.cost]
    sized = sized or Sized()
    return [sized.governing, sized.slope, sized.theoretical] if _has_pipes_by_head(page) else [sized.theoretical]


def _flow(page: Composer, pipe: Pipe, solved: float | None) -> float | None:
    """In m³/s: the one that it was sized for, or else that assumed, or else the one that it carries, given in L/s."""
    sized = page.analysis.sizes.sized.get(pipe.id)
    if sized and sized.flow is not None:
        return sized.flow
    if sized is None and pipe.assumed_flow is not None:
        return abs(pipe.assumed_flow)
    return None if solved is None else abs(solved) / 1e3


def _rows(page: Composer, pipe: Pipe, solved: float | None) -> Iterator[tuple[Any, ...]]:
    """One for each size and class, and one for a pipe beside it."""
    designed, origin = page.project.as_designed, _origin(page, pipe)
    reaches = reaches_of(designed, pipe) if pipe.reaches else [LaidReach(0.0, 0.0, pipe.length, pipe)]
    made = [(pipe.id, one, Word("terms.existing") if pipe.existing else origin) for one in reaches]
    if pipe.parallel:
        new = LaidReach(0.0, 0.0, pipe.length, beside(pipe, pipe.parallel))
        made.append((page.project.parts[pipe.id][-1].id, new, Word("terms.beside", {"name": pipe.id})))
    for number, (name, (start, end, length, one), why) in enumerate(made):
        place = [page.words.chainage(at) if len(reaches) > 1 else None for at in (start, end)]
        cells = _method_cells(
            page, replace(one, length=length, size=one.sized._replace(cost=None) if one.existing else one.size)
        )
        if page.project.sizing.method != "least-cost":
            cells = [length if len(reaches) > 1 else None, *(cell if number == 0 else None for cell in cells)]
        kind = page.names.catalog(one.catalog) if one.catalog and one.classes and not one.existing else None
        flow, size = _flow(page, pipe, solved) if number == 0 else None, page.names.size(one.sized.nominal, one.catalog)
        yield name, pipe.group, *place, flow, *cells, size, kind, one.sized.inner, why


def _sizes(page: Composer) -> Block | None:
    solved, column = own_link_rows(page.system, page.hydraulics.design), page.column
    pipes = page.project.as_designed.pipes.values()
    rows = [row for pipe in pipes for row in _rows(page, pipe, solved[pipe.id].flow)]
    columns = [
        column.text("link"),
        column.text("group"),
        column.number("from", "s", "km+m"),
        column.number("to", "s", "km+m"),
    ]
    columns += [column.from_si("Q", ".3f", "L/s"), *_method_columns(page)]
    columns += [
        column.number("commercial", "s"),
        column.text("rating"),
        column.from_si("bore", ".1f", "mm"),
        column.text("origin"),
    ]
    note = page.say("slope-note") if _has_pipes_by_head(page) else ""
    return page.table("sizes", "sizes", columns, rows, note)


def _weighs_energy(page: Composer) -> bool:
    return bool(page.analysis.sizes.search and page.analysis.pumping.annual and page.project.pumps)


def _comparison(page: Composer) -> Block | None:
    sizes, column = page.analysis.sizes, page.column
    if (search := sizes.search) is None or _weighs_energy(page):
        return None
    rows = [
        (Word("terms.least-cost"), search.cost, page.passes(not has_errors(sizes.findings))),
        (Word("terms.dupuit"), search.dupuit_cost, page.passes(search.dupuit_feasible)),
    ]
    if page.project.lock:
        proof = page.say("search-locked")
    elif search.gap is None:
        proof = page.say("search-heuristic", solves=search.solves)
    else:
        proof = page.say("search-exact", gap=search.gap * 100)
    if not search.priced:
        proof += " " + page.say("unpriced-note")
    cost = column.number("pipe-cost", ",.2f") if search.priced else column.number("length-by-diameter", ",.2f", "m²")
    return page.table("comparison", "comparison", [column.text("method"), cost, column.text("criteria")], rows, proof)


def _method_text(page: Composer) -> Iterator[str]:
    project, pipes = page.project, page.project.as_designed.pipes.values()
    method = project.sizing.method
    is_split = project.sizing.split and method in ("least-cost", "available-head")
    if _weighs_energy(page):
        yield page.say("sizing-annual")
    elif method == "dupuit" and _has_pipes_by_head(page):
        yield page.say("sizing-lines-by-head")
        yield page.say("sizing-available-head")
        if not all(one.is_by_head for one in page.analysis.sizes.sized.values()):
            yield page.say("sizing-other-pipes")
            yield page.say("sizing-dupuit")
    else:
        yield page.say(f"split-{method}" if is_split else f"sizing-{method}")
    if any(one.was_enlarged for one in page.analysis.sizes.sized.values()):
        yield page.say("sizing-enlarged")
    if several := [pipe for pipe in pipes if len(pipe.reaches) > 1]:
        yield page.say("whole-pipes", lengths=sorted({float(one_pipe_of(project, pipe)) for pipe in several}))
    if any(pipe.classes and not pipe.existing for pipe in pipes):
        yield page.say("classes-along" if project.sizing.split else "classes-whole")
        if project.pumps:
            yield page.say("classes-with-surge")
    if any(pipe.existing and pipe.classes for pipe in pipes):
        yield page.say("reinforced")
    if project.fire and project.fire.min_diameter:
        yield page.say("sized-for-hydrants", least=project.fire.min_diameter * 1e3)
    if project.sizing.telescopic:
        yield page.say("sized-telescopic")
    if any(pipe.group for pipe in pipes):
        yield page.say("sized-by-groups")
    if project.designed and method != "least-cost" and any(getattr(project.criteria, key) for key in _LIMITS):
        yield page.say("within-limits")


def write(page: Composer) -> list[Block]:
    sizes, project = page.analysis.sizes, page.project
    if not sizes.sized:
        return []
    blocks = present(paragraph(" ".join(_method_text(page)), "text"))
    if not sizes.search and project.sizing.method != "available-head":
        assumed = all(project.pipes[name].assumed_flow is not None for name in sizes.sized)
        blocks.append(page.text("flows-assumed" if assumed else "flows-solved", "flows"))
    if sizes.example:
        name, working = sizes.example
        blocks += present(page.lead("example-pipe", "example", name=name), page.worked(working))
    return blocks + present(_comparison(page), _sizes(page))
