"""Results for a terminal or a pull request."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from hydro.analysis import Analysis
from hydro.design.lines.reach_rows import chambers_of, reaches_of
from hydro.design.tabulation import own_link_rows, own_node_rows
from hydro.document.columns import Column, aligned_lines, answer_columns, cell_text, columns_of, text_rows
from hydro.document.formulas import step_text, symbol_parts, unit_text
from hydro.document.naming import item_text
from hydro.model.language import Word, Words
from hydro.model.operation import clock
from hydro.model.project import DESIGN
from hydro.review.diff import Difference
from hydro.review.lock import Move, subject_of
from hydro.worksheets.calc.inputs import Answer

_DIFF_ROWS = 60


def _aligned(columns: Sequence[Column], rows: Iterable[Sequence[Any]], words: Words) -> str:
    return (
        "\n".join(aligned_lines(columns, [[column.head for column in columns]], text_rows(columns, rows, words))) + "\n"
    )


def table_text(brief: str, rows: Iterable[Sequence[Any]], words: Words) -> str:
    return _aligned(columns_of(brief, words), rows, words)


def _line_tables(analysis: Analysis, words: Words) -> Iterator[str]:
    project, reaches, chambers = analysis.project.as_designed, list[Any](), list[Any]()
    for pipe in project.pipes.values() if analysis.project.designed else ():
        laid = reaches_of(project, pipe) if pipe.reaches and (pipe.classes or len(pipe.reaches) > 1) else []
        reaches += [(pipe.id, *one[:3], one.pipe.sized.nominal, one.pipe.catalog) for one in laid]
        if size := pipe.parallel:
            reaches.append((words("terms.beside", name=pipe.id), None, None, pipe.length, size.nominal, size.catalog))
        chambers += [(pipe.id, at.distance, at.axis) for at in chambers_of(project, pipe)]
    if reaches:
        yield table_text("link:< from:.2f:m to:.2f:m L:.2f:m D:g:mm catalog:<", reaches, words)
    if chambers:
        yield table_text("link:< chamber-station:.2f:m water-level:.2f:m", chambers, words)
    inlets = [
        (name, one.flow * 1e3, one.capacity and one.capacity * 1e3, one.residual, one.orifice and one.orifice * 1e3)
        for name, one in analysis.hydraulics.throttles.items()
    ]
    if inlets:
        yield table_text("link:< Q:.3f:L/s capacity:.3f:L/s residual:.2f:m orifice:.1f:mm", inlets, words)


def scenario_tables(analysis: Analysis, words: Words) -> Iterator[str]:
    project, system = analysis.project.as_designed, analysis.hydraulics.system
    for name, outcome in analysis.hydraulics.outcomes.items():
        if not outcome.balanced:
            continue
        yield words("cli.scenario", name=name) + "\n"
        nodes = (
            (key, project.all_nodes[key].elevation, row.demand, row.head, row.pressure)
            for key, row in own_node_rows(system, outcome).items()
        )
        yield table_text("node:< ground:.2f:m demand:.3f:L/s head:.3f:m pressure:.2f:m", nodes, words)
        links = []
        for key, row in own_link_rows(system, outcome).items():
            link, pipe = project.links[key], project.pipes.get(key)
            length, size = (pipe.length, pipe.sized.nominal) if pipe else (None, None)
            status = Word(f"terms.{row.status}")
            links.append((key, link.start, link.end, length, size, row.flow, row.velocity, row.headloss, status))
        yield table_text("link:< from:< to:< L:.1f:m D:g:mm Q:.3f:L/s V:.2f:m/s h:.3f:m status:<", links, words)
        if name == DESIGN:
            yield from _line_tables(analysis, words)
        if outcome.duties:
            pumps = []
            for key, duty in outcome.duties.items():
                kilowatts = None if duty.shaft_power is None else duty.shaft_power / 1e3
                pumps.append((key, duty.flow * 1e3, duty.head, kilowatts, duty.npsh_available))
            yield table_text("pump:< Q:.3f:L/s H:.2f:m shaft-power:.2f:kW npsh-available:.2f:m", pumps, words)
        balance = outcome.solution.balance
        yield (
            words(
                "cli.balance",
                flow=balance.flow_residual * 1e3,
                head=balance.head_residual,
                iterations=balance.iterations,
            )
            + "\n"
        )


def period_tables(analysis: Analysis, words: Words) -> Iterator[str]:
    period, project = analysis.hydraulics.period, analysis.project
    assert period is not None
    rows = [row for row in period.pressure_ranges(project) if not math.isnan(row.least)]
    yield table_text("node:< least-pressure:.2f:m time: greatest-pressure:.2f:m time:", rows, words)
    if project.tanks:
        reported = set(period.times)
        levels = [
            (clock(time), *row)
            for time, row in zip(period.steps, period.levels.tolist(), strict=True)
            if time in reported
        ]
        yield _aligned(
            [*columns_of("time:", words), *(Column(name, ".2f", "m") for name in project.tanks)], levels, words
        )
    if period.pumps:
        uses = [(name, *use) for name, use in period.pumps.items()]
        yield table_text("pump:< hours:.2f:h volume:.0f:m³ energy:.1f:kWh peak-power:.2f:kW cost:.2f", uses, words)


def answer_text(answer: Answer, words: Words) -> str:
    parts = [words(f"calc.{answer.calculation.name}")]
    if answer.working.steps:
        terms = [
            "  {} {}".format(
                "_".join(filter(None, symbol_parts(term.symbol))).ljust(7),
                words(f"symbols.{term.meaning}") + (f" ({unit_text(term.unit, words)})" if term.unit else ""),
            )
            for term in answer.working.used
        ]
        parts += ["\n".join(terms), *(step_text(step, words) for step in answer.working.steps)]
    if answer.table:
        parts.append(_aligned(answer_columns(answer.table, words), answer.table.rows, words).rstrip())
    parts.append(
        "\n".join(
            f"{words(f'calc.result-{key}')}: {cell_text(value, '', words)} {unit}".rstrip()
            for key, (value, unit) in answer.results.items()
        )
    )
    return "\n\n".join(filter(None, parts)) + "\n"


def _markdown(heads: Sequence[str], rows: list[list[str]]) -> str:
    def literal(text: str) -> str:
        return re.sub(r"([\\`*_|\[\]<>&@#~$])", r"\\\1", " ".join(text.split()))

    return (
        "\n".join(
            "| " + " | ".join(line) + " |"
            for line in (heads, ["---"] * len(heads), *(map(literal, row) for row in rows))
        )
        + "\n"
    )


def diff_text(difference: Difference, words: Words, markdown: bool) -> str:
    def change(old: Any, new: Any) -> str:
        if isinstance(old, float) and isinstance(new, float):
            return f"{new - old:+.3f}".rstrip("0").rstrip(".")
        return ""

    def shown(value: Any) -> str:
        if value is None:
            return words("terms.absent")
        return f"{value:.12g}" if isinstance(value, float) else words.text(value)

    def named(move: Move) -> str:
        if move.what == "quantity":
            return item_text(difference.items[move.name], words)
        if move.what in ("pressure", "flow") and move.owner != DESIGN:
            return f"{move.name} ({move.owner})"
        return words.text(subject_of(move))

    sections = {"inputs": [[edit.key, shown(edit.old), shown(edit.new), ""] for edit in difference.edits]}
    for what in ("check", "diameter", "line", "pressure", "flow", "storage", "motor", "protection", "quantity"):
        moved = [move for move in difference.moves if move.what == what]
        moved.sort(key=lambda move: -abs(float(change(move.old, move.new) or "inf")))
        sections[what] = [[named(m), shown(m.old), shown(m.new), change(m.old, m.new)] for m in moved]
    if difference.costs[0] != difference.costs[1]:
        sections["cost"] = [[words("columns.total"), *map(shown, difference.costs), change(*difference.costs)]]
    before, after = (words("terms.passes" if ok else "terms.fails") for ok in difference.verdicts)
    if any(sections.values()):
        parts = [words("cli.diff-verdict", old=before, new=after) + "\n"]
    else:
        parts = [words("cli.diff-none") + "\n"]
    columns = columns_of("element:< before: after: change:", words)
    for name, rows in ((name, rows) for name, rows in sections.items() if rows):
        title = words(f"cli.diff-{name}")
        if markdown:
            parts += [f"### {title}\n", _markdown([column.title for column in columns], rows[:_DIFF_ROWS])]
            if len(rows) > _DIFF_ROWS:
                parts.append(words("cli.diff-more", count=len(rows) - _DIFF_ROWS) + "\n")
        else:
            parts += [title, _aligned(columns, rows, words)]
    return "\n".join(parts)
