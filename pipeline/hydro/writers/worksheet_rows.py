"""A worksheet whose rows below the head are written as XML at once. XlsxWriter is slow at each cell."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_LONGEST_TEXT = 32_767  # characters in a cell
_column_name = cache(xl_col_to_name)


class Formula(NamedTuple):
    text: str
    value: float | str


def _formula(formula: Formula) -> str:
    if isinstance(formula.value, str):
        return f' t="str"><f>{escape(formula.text)}</f><v>{escape(formula.value)}'
    return f"><f>{escape(formula.text)}</f><v>{formula.value}"


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    """XlsxWriter still writes the first row, the styles, the shared strings and the page setup."""

    dim_rowmax: int

    def __init__(self) -> None:
        super().__init__()
        self._body: dict[int, str] = {}

    def put(self, row: int, cells: Iterable[tuple[int, Any]], formats: Sequence[Any]) -> None:
        """A whole row, from left to right. `row` counts from 1, as formulas do. `formats` has one for each column."""
        written, number = [], str(row)
        for column, value in cells:
            if value is None:
                continue
            if isinstance(value, str):
                content = f' t="s"><v>{self.str_table._get_shared_string_index(value[:_LONGEST_TEXT])}'
            elif isinstance(value, Formula):
                content = _formula(value)
            elif math.isfinite(value):
                content = f"><v>{value:.16G}"
            else:
                continue
            style = formats[column].xf_index or formats[column]._get_xf_index()
            written.append(f'<c r="{_column_name(column)}{number}" s="{style}"{content}</v></c>')
        self._body[row] = f'<row r="{number}">{"".join(written)}</row>'
        if row > self.dim_rowmax:
            self.dim_rowmax = row - 1

    def _write_rows(self) -> None:
        last, self.dim_rowmax = self.dim_rowmax, 0
        super()._write_rows()
        self.dim_rowmax = last
        for row in sorted(self._body):
            self.fh.write(self._body.pop(row))
