"""Each sheet as a layout in millimetres of paper, set up to plot at 1:1."""

from typing import Any

from hydro.document.sheets import SheetSet
from hydro.model.execution import Progress, reported
from hydro.writers.dxf.pen import Pen

_ONE_TO_ONE = 16  # among the standard scales of a plot
_WHOLE_LAYOUT = 5  # among the areas to plot


def _set_up(layout: Any, width: float, height: float) -> None:
    layout.page_setup(size=(width, height), margins=(0, 0, 0, 0), units="mm", scale=_ONE_TO_ONE, name="hydro")
    layout.main_viewport().dxf.layer = "0"
    layout.set_plot_type(_WHOLE_LAYOUT)
    layout.use_standard_scale(True)
    layout.print_lineweights(True)


def add_layouts(pen: Pen, sheets: SheetSet, progress: Progress) -> None:
    layouts = pen.document.layouts
    for number, sheet in enumerate(reported("dxf", sheets.sheets, progress), 1):
        name = f"{number:02d} {sheet.title.replace(',', '')}"  # CAD allows no comma in a name
        if number == 1:
            layouts.rename("Layout1", name)
        layout = layouts.get(name) if number == 1 else layouts.new(name)
        layout.dxf.taborder = number
        _set_up(layout, sheets.paper.width, sheets.paper.height)
        pen.plot(layout, sheet.shapes)
