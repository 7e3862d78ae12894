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


class QuickWorksheet(Worksheet):  # type: ignore[misc]
    """XlsxWriter still writes the first row, the styles, the shared strings and the page setup."""

    dim_rowmax: int

    def __init__(self) -> None:
        super().__init__()
        self._body: dict[int, dict[int, str]] = {}

    def put(self, row: int, cells: Iterable[tuple[int, Any]], formats: Sequence[Any]) -> None:
        """`row` counts from 1, as formulas do. `formats` has one for each column."""
        written = self._body.setdefault(row, {})
        for column, value in cells:
            if value is None:
                continue
            look = formats[column]
            start = f'<c r="{_column_name(column)}{row}" s="{look.xf_index or look._get_xf_index()}"'
            if isinstance(value, str):
                index = self.str_table._get_shared_string_index(value[:_LONGEST_TEXT])
                written[column] = f'{start} t="s"><v>{index}</v></c>'
            elif isinstance(value, Formula):
                kind = ' t="str"' if isinstance(value.value, str) else ""
                written[column] = f"{start}{kind}><f>{escape(value.text)}</f><v>{escape(str(value.value))}</v></c>"
            elif math.isfinite(value):
                written[column] = f"{start}><v>{value:.16G}</v></c>"
        self.dim_rowmax = max(self.dim_rowmax, row - 1)

    def _write_rows(self) -> None:
        last, self.dim_rowmax = self.dim_rowmax, 0
        super()._write_rows()
        self.dim_rowmax = last
        for row, cells in sorted(self._body.items()):
            self.fh.write(f'<row r="{row}">{"".join([cells[column] for column in sorted(cells)])}</row>')
