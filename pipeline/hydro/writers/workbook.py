"""`cantidades.xlsx`. Sums and amounts are formulas, stored with their values; a user's text is only ever a string."""

import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from hydro.analysis import Analysis
from hydro.design.lines.labels import made_up_labels
from hydro.design.tabulation import link_rows, node_rows
from hydro.document.columns import Column, columns_of
from hydro.document.naming import item_text
from hydro.drawing.shapes import ACCENT
from hydro.model.execution import Progress
from hydro.model.language import Words
from hydro.takeoff.budget import Concept, Estimate, concept_key, unpriced_estimate
from hydro.takeoff.pieces import Item
from hydro.takeoff.quantities import Generator, generators, in_order
from hydro.writers.worksheet_rows import Formula, QuickWorksheet

_SHEETS = ("nodes", "pipes", "matrix", "generators", "quantities", "budget")
_MOST_ROWS = 1_000_000
_CONCEPT, _PRICE, _AMOUNT = 1, 4, 5  # the budget's columns B, E and F
_NUMBER_FORMATS = {".0f": "0", ".2f": "#,##0.00", ".3f": "#,##0.000"}


class _Book:
    def __init__(self, out: io.BytesIO, words: Words) -> None:
        self.words, self.book = words, xlsxwriter.Workbook(out, {"in_memory": True})
        self.book.set_properties({"created": datetime(2000, 1, 1)})  # no clock reaches an output
        self.sheets = {name: self.book.add_worksheet(words(f"sheets.{name}"), QuickWorksheet) for name in _SHEETS}
        self._head = self.book.add_format(
            {"bold": True, "font_color": "white", "bg_color": ACCENT, "text_wrap": True, "valign": "top"}
        )
        self._formats = {
            (spec, bold): self.book.add_format({"num_format": _NUMBER_FORMATS.get(spec, "General"), "bold": bold})
            for spec in ("", *_NUMBER_FORMATS)
            for bold in (False, True)
        }
        self._column_formats: dict[tuple[str, bool], list[Any]] = {}

    def cell(self, sheet: str, address: str) -> str:
        return f"{quote_sheetname(self.sheets[sheet].name)}!{address}"

    def start(self, sheet: str, columns: Sequence[Column], wide: int | None = None) -> None:
        page = self.sheets[sheet]
        specs = [column.spec if column.spec in _NUMBER_FORMATS else "" for column in columns]
        for bold in (False, True):
            self._column_formats[sheet, bold] = [self._formats[spec, bold] for spec in specs]
        for index, column in enumerate(columns):
            page.write_string(0, index, column.head, self._head)
            page.set_column(index, index, 62 if index == wide else 15)
        page.set_row(0, 15 * (1 + max(len(column.head) for column in columns) // 14))
        page.freeze_panes(1, 1)
        page.repeat_rows(0)
        page.set_landscape()
        page.fit_to_pages(1 + len(columns) // 16, 0)

    def put(self, sheet: str, row: int, cells: Iterable[tuple[int, Any]], bold: bool = False) -> None:
        """`row` counts from 1, as formulas do."""
        self.sheets[sheet].put(row, cells, self._column_formats[sheet, bold])

    def row(self, sheet: str, row: int, *values: Any, bold: bool = False) -> None:
        self.sheets[sheet].put(row, enumerate(values), self._column_formats[sheet, bold])


def _network(book: _Book, analysis: Analysis) -> None:
    project, hydraulics, words = analysis.project, analysis.hydraulics, book.words
    numbers, labels = analysis.takeoff.cruceros.numbers(), made_up_labels(project, words)
    book.start(
        "nodes",
        columns_of("node:< crucero:.0f x:.2f:m y:.2f:m ground:.2f:m demand:.3f:L/s head:.2f:m pressure:.2f:m", words),
    )
    for row, (name, solved) in enumerate(node_rows(hydraulics.system, hydraulics.design).items(), 2):
        node = project.all_nodes[name]
        pressure = None if solved.pressure is None else Formula(f"G{row}-E{row}", solved.pressure)
        book.row(
            "nodes",
            row,
            labels.get(name, name),
            numbers.get(name),
            *(node.point or (None, None)),
            node.elevation,
            solved.demand,
            solved.head,
            pressure,
        )
    book.start(
        "pipes",
        columns_of(
            "link:< from:< to:< length:.2f:m diameter::mm bore::mm material:< coefficient: "
            "flow:.3f:L/s velocity:.2f:m/s headloss:.3f:m",
            words,
        ),
    )
    for row, (name, link) in enumerate(link_rows(hydraulics.system, hydraulics.design).items(), 2):
        pipe, ends = project.pipes.get(name), (project.links[name].start, project.links[name].end)
        own: tuple[float | str | None, ...] = (None,) * 5
        if pipe:
            material = pipe.material and words.name("materials", pipe.material)
            own = pipe.length, pipe.sized.nominal, pipe.sized.inner * 1e3, material, pipe.roughness
        book.row(
            "pipes",
            row,
            *(labels.get(one, one) for one in (name, *ends)),
            *own,
            link.flow,
            link.velocity,
            link.headloss,
        )


def _matrix(book: _Book, analysis: Analysis) -> None:
    cruceros, words = analysis.takeoff.cruceros, book.words
    counted = {item for group in cruceros.groups for item in group[0].assembly.counts}
    items = {row.item: row.quantity for row in analysis.takeoff.quantities if row.item in counted}
    column = {item: index for index, item in enumerate(sorted(items, key=in_order), 3)}
    book.start(
        "matrix",
        [*columns_of("crucero:.0f node:< arms:<", words), *(Column(item_text(item, words), ".0f") for item in column)],
    )
    for row, crucero in enumerate(cruceros.all, 2):
        named = enumerate((crucero.number, crucero.name, ", ".join(filter(None, crucero.links))))
        counts = sorted((column[item], number) for item, number in crucero.assembly.counts.items())
        book.put("matrix", row, [*named, *counts])
    last = len(cruceros.all) + 1
    sums = (
        (index, Formula(f"SUM({xl_col_to_name(index)}2:{xl_col_to_name(index)}{last})", items[item]))
        for item, index in column.items()
    )
    book.put("matrix", last + 1, [(0, words("columns.total")), *sums], bold=True)


def _quantities(book: _Book, analysis: Analysis) -> dict[Item, Formula]:
    """Returns the cell of each quantity, for the budget."""
    takeoff, words = analysis.takeoff, book.words
    measured = generators(analysis.project, takeoff.cruceros, takeoff.blocks, takeoff.trenches)
    too_many = sum(len(rows) + 2 for rows in measured.values()) > _MOST_ROWS
    book.start(
        "generators",
        columns_of("concept:< place:< repeats: length:.2f:m width:.3f:m height:.3f:m result:.3f unit:<", words),
        wide=0,
    )
    book.start("quantities", columns_of("concept:< unit:< quantity:.2f", words), wide=0)
    cells, row = {}, 2
    for number, (item, quantity, unit, _) in enumerate(takeoff.quantities, 2):
        text, unit, first = item_text(item, words), words(f"terms.unit-{unit}"), row
        if too_many:
            measurements = [Generator(item, words("sheets.all-together"), quantity)]
        else:
            measurements = measured[item]
        for one in measurements:
            book.row(
                "generators",
                row,
                text,
                one.place or None,
                *one.factors,
                Formula(f"PRODUCT(C{row}:F{row})", one.result),
                unit,
            )
            row += 1
        book.row(
            "generators",
            row,
            text,
            words("columns.total"),
            None,
            None,
            None,
            None,
            Formula(f"ROUND(SUM(G{first}:G{row - 1}),2)", quantity),
            unit,
            bold=True,
        )
        book.row("quantities", number, text, unit, Formula(book.cell("generators", f"G{row}"), quantity))
        cells[item] = Formula(book.cell("quantities", f"C{number}"), quantity)
        row += 2
    if not takeoff.complete:
        book.row("quantities", len(takeoff.quantities) + 3, words("sheets.incomplete-quantities"), bold=True)
    return cells


def _concept_row(book: _Book, row: int, key: str, concept: Concept, quantity: Formula) -> None:
    words, listed, no_price = book.words, concept.listed, book.words("sheets.no-price")
    amount = Formula(
        f'IF(ISNUMBER(E{row}),ROUND(D{row}*E{row},2),"{no_price}")',
        no_price if concept.amount is None else concept.amount,
    )
    text = item_text(concept.quantity.item, words)
    if listed and listed.description:
        text += f". {listed.description}"
    book.row("budget", row, key, text, words(f"terms.unit-{concept.quantity.unit}"), quantity, concept.price, amount)


def _total_label(words: Words, estimate: Estimate, last_row: int, complete: bool) -> Formula | str:
    """A formula, so that the total stops being called partial once the engineer fills in the last price."""
    total, partial, no_price = words("columns.total"), words("sheets.incomplete-total"), words("sheets.no-price")
    if not complete:
        return partial
    shown = partial if estimate.unpriced else total
    return Formula(f'IF(COUNTIF(F2:F{last_row},"{no_price}")>0,"{partial}","{total}")', shown)


def _budget(book: _Book, estimate: Estimate, quantities: dict[Item, Formula], currency: str, complete: bool) -> None:
    words = book.words
    book.start(
        "budget",
        columns_of(f"key:< concept:< unit:< quantity:.2f price:.2f:{currency} amount:.2f:{currency}", words),
        wide=_CONCEPT,
    )
    row, subtotals = 2, []
    for number, (chapter, concepts) in enumerate(estimate.chapters.items(), 1):
        book.row("budget", row, str(number), words(f"terms.chapter-{chapter}"), bold=True)
        first = row = row + 1
        for index, concept in enumerate(concepts, 1):
            _concept_row(book, row, concept_key(concept, number, index), concept, quantities[concept.quantity.item])
            row += 1
        subtotal = Formula(f"SUM(F{first}:F{row - 1})", estimate.subtotals[chapter])
        book.put("budget", row, [(_CONCEPT, words("columns.subtotal")), (_AMOUNT, subtotal)], bold=True)
        subtotals.append(f"F{row}")
        row += 2
    before_tax = Formula("+".join(subtotals) or "0", estimate.subtotal)
    tax = Formula(f"ROUND(F{row}*E{row + 1}/100,2)", estimate.tax)
    total = Formula(f"F{row}+F{row + 1}", estimate.total)
    label = _total_label(words, estimate, row - 1, complete)
    book.put("budget", row, [(_CONCEPT, words("sheets.before-tax")), (_AMOUNT, before_tax)], bold=True)
    book.put("budget", row + 1, [(_CONCEPT, words("sheets.tax")), (_PRICE, estimate.tax_rate * 100), (_AMOUNT, tax)])
    book.put("budget", row + 2, [(_CONCEPT, label), (_AMOUNT, total)], bold=True)


def workbook_bytes(analysis: Analysis, words: Words, progress: Progress) -> bytes:
    out, takeoff = io.BytesIO(), analysis.takeoff
    book = _Book(out, words)
    progress("workbook", 0, 4)
    _network(book, analysis)
    progress("workbook", 1, 4)
    _matrix(book, analysis)
    progress("workbook", 2, 4)
    currency = "".join(c for c in analysis.project.info.currency or "" if c not in ": \t\n")
    budget = analysis.project.budget
    estimate = takeoff.estimate or unpriced_estimate(takeoff.quantities, budget.tax if budget else 0.0)
    _budget(book, estimate, _quantities(book, analysis), currency, takeoff.complete)
    progress("workbook", 3, 4)
    book.book.close()
    progress("workbook", 4, 4)
    return out.getvalue()
