"""Each sheet as a layout in millimetres of paper, set up to plot at 1:1."""

from typing import Any

from hydro.document.sheets import SheetSet
from hydro.drawing.shapes import Disc, Path, Shape
from hydro.writers.dxf.pen import Pen

_ONE_TO_ONE = 16  # among the standard scales of a plot
_WHOLE_LAYOUT = 5  # among the areas to plot
_DIGITS = 3


def _rounded(shape: Shape) -> Shape:
    """A thousandth of a millimetre is finer than any plotter, and more digits only make the file larger."""
    if isinstance(shape, Path):
        return shape._replace(points=[(round(x, _DIGITS), round(y, _DIGITS)) for x, y in shape.points])
    if isinstance(shape, Disc):
        return shape._replace(centre=(round(shape.centre[0], _DIGITS), round(shape.centre[1], _DIGITS)))
    return shape._replace(at=(round(shape.at[0], _DIGITS), round(shape.at[1], _DIGITS)))


def _set_up(layout: Any, width: float, height: float) -> None:
    layout.page_setup(size=(width, height), margins=(0, 0, 0, 0), units="mm", scale=_ONE_TO_ONE, name="hydro")
    layout.set_plot_type(_WHOLE_LAYOUT)
    layout.use_standard_scale(True)
    layout.print_lineweights(True)


def add_layouts(pen: Pen, sheets: SheetSet) -> None:
    layouts = pen.document.layouts
    for number, sheet in enumerate(sheets.sheets, 1):
        name = f"{number:02d} {sheet.title.replace(',', '')}"  # CAD allows no comma in a name
        if number == 1:
            layouts.rename("Layout1", name)
        layout = layouts.get(name) if number == 1 else layouts.new(name)
        layout.dxf.taborder = number
        _set_up(layout, sheets.paper.width, sheets.paper.height)
        for shape in sheet.shapes:
            pen.plot(layout, _rounded(shape))
