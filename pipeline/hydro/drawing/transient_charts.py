"""An event of water hammer: its envelope along a route, and head against time."""

from collections.abc import Mapping

import numpy as np
from matplotlib.ticker import FuncFormatter

from hydro.design.transients.simulation import Simulation
from hydro.drawing.charts import SERIES_A_CHART, Chart, styled
from hydro.drawing.shapes import ACCENT, GREY, INK, PALE
from hydro.model.arrays import Floats
from hydro.model.language import Words
from hydro.model.network import Point
from hydro.worksheets.water_hammer import EventSheet


def _pairs(xs: Floats, ys: Floats) -> list[Point]:
    return list(zip(xs.tolist(), ys.tolist(), strict=True))


@styled()
def envelope_chart(sheet: EventSheet, ends: list[str], words: Words) -> Chart:
    one, bare, (_, _, points, chainage) = sheet.simulation, sheet.bare, sheet.route
    chart, digits = Chart(words, "chainage", "level", 4.0), 0 if chainage[-1] > 30 else 1
    chart.axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: words.chainage(value, digits)))

    def along(values: Floats, key: str | None, **look: object) -> None:
        chart.line(_pairs(chainage, values[points]), words(f"drawing.{key}") if key else None, **look)

    along(one.grid.level, "pipe", color=INK)
    along(one.grid.head, "steady-line", color=GREY, linewidth=0.8)
    along(one.high, "envelope-protected" if bare else "envelope", color=ACCENT, linewidth=1.8)
    along(one.low, None, color=ACCENT, linewidth=1.8)
    if bare:
        along(bare.high, "envelope-bare", color=GREY, linestyle="--")
        along(bare.low, None, color=GREY, linestyle="--")
    along(one.floor, "vapour-line", color=INK, linestyle="-.", linewidth=0.8)
    low, high = chart.axes.get_ylim()
    if one.ceiling[points].min() < high + (high - low):  # a class far above would flatten the rest
        along(np.where(np.isinf(one.ceiling), np.nan, one.ceiling), "class-line", color=INK, linestyle=":")
        chart.axes.set_ylim(low, max(high, one.ceiling[points].min() + (high - low) / 10))
    for name, x, side in zip(ends, (chainage[0], chainage[-1]), ("left", "right"), strict=True):
        chart.axes.annotate(name[:30], (x, 1.01), xycoords=("data", "axes fraction"), ha=side, va="bottom")
    return chart


def history_chart(one: Simulation, bare: Simulation | None, labels: Mapping[str, str], words: Words) -> Chart:
    """With no protection, only the first node's."""
    chart, first = Chart(words, "seconds", "level", 3.0), one.watched[0]
    if bare and first in bare.watched:
        name = words("drawing.node-bare", name=labels.get(first, first))
        chart.line(_pairs(bare.times, bare.heads[:, bare.watched.index(first)]), name, color=PALE, linewidth=0.9)
    for column, name in enumerate(one.watched[:SERIES_A_CHART]):
        chart.line(_pairs(one.times, one.heads[:, column]), labels.get(name, name))
    return chart
