"""`plano.dxf`: the network in model space, and the sheets as layouts."""

import io
from typing import Any

import ezdxf
from ezdxf.filemanagement import new

from hydro.analysis import Analysis
from hydro.document.sheets import SheetSet
from hydro.drawing.drawings import Drawings
from hydro.model.execution import Progress, unseen
from hydro.model.language import Words
from hydro.writers.dxf.layouts import add_layouts
from hydro.writers.dxf.model_space import fill_model_space
from hydro.writers.dxf.pen import Pen


def _drawn(analysis: Analysis, drawings: Drawings, sheets: SheetSet, words: Words, progress: Progress) -> bytes:
    document: Any = new("R2010", units=6)  # metres
    pen = Pen(document, words)
    fill_model_space(pen, analysis, drawings, words, progress)
    add_layouts(pen, sheets, progress)
    progress("dxf", 0, 1)
    for name in sorted(document.entitydb.dxf_types_in_use()):  # or ezdxf would add them in a set's order
        document.classes.add_class(name)
    out = io.BytesIO()
    with io.TextIOWrapper(io.BufferedWriter(out), "utf-8", newline="\n") as text:
        document.write(text)
        text.flush()
        return out.getvalue()


def dxf_bytes(
    analysis: Analysis, drawings: Drawings, sheets: SheetSet, words: Words, progress: Progress = unseen
) -> bytes:
    options: Any = ezdxf.options  # type: ignore[attr-defined]
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True  # no clock, no GUID
    try:
        return _drawn(analysis, drawings, sheets, words, progress)
    finally:
        options.write_fixed_meta_data_for_testing = before
