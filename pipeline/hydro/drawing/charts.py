"""Charts, in one style that reads in grey: series differ by dash and marker as well as by colour."""

import contextlib
import copy
import io
import warnings
from collections.abc import Iterator, Mapping, Sequence
from itertools import cycle
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter

from hydro.design.checks.period import Period
from hydro.design.demand.census import DemandStudy
from hydro.design.demand.storage import StorageStudy
from hydro.drawing.png import png_bytes
from hydro.drawing.shapes import ACCENT, GREY, INK, PALE
from hydro.model.language import Words
from hydro.model.network import Curve, Point
from hydro.worksheets.calc.inputs import Moody
from hydro.worksheets.pump_curves import PumpCurves

_STYLE: Any = {
    "font.family": "STIXGeneral",
    "font.size": 9,
    "text.parse_math": False,
    "svg.hashsalt": "hydro",
    "axes.grid": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.2,
    "legend.frameon": False,
}
_LOOKS = ((ACCENT, "-"), (INK, "--"), (GREY, "-."), (ACCENT, ":"), (INK, "-"), (GREY, "--"), (ACCENT, "-."), (INK, ":"))
SERIES_A_CHART = len(_LOOKS)


@contextlib.contextmanager
def styled() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # a user's own settings must not change the bytes
        matplotlib.rcParams.update(_STYLE)
        warnings.simplefilter("ignore", UserWarning)  # a letter that the face lacks
        yield


class Chart:
    @styled()
    def __init__(self, words: Words, x: str, y: str, height: float = 2.7) -> None:
        self.words, self.figure = words, Figure(figsize=(6.4, height), layout="constrained")
        self.axes: Any = self.figure.add_subplot(xlabel=words(f"drawing.axis-{x}"), ylabel=words(f"drawing.axis-{y}"))
        self._looks = cycle(_LOOKS)
        self._legend: list[tuple[Any, str]] = []

    @styled()
    def line(self, points: Sequence[tuple[float, float]], label: str | None = None, **look: Any) -> None:
        if not points:
            return
        if "color" not in look:
            look["color"], look["linestyle"] = next(self._looks)
        (drawn,) = self.axes.plot(*zip(*points, strict=True), **look)
        self._legend += [(drawn, label[:60])] if label else []

    def name(self, drawn: Any, label: str) -> None:
        """Adds it to the legend, unless that has the label."""
        if all(label != known for _, known in self._legend):
            self._legend.append((drawn, label))

    def marks(self, points: Sequence[tuple[float, float]], label: str, marker: str = "o", fill: str = INK) -> None:
        self.line(
            points,
            label,
            color=INK,
            linestyle="",
            marker=marker,
            markersize=5,
            markerfacecolor=fill,
            zorder=5,
            clip_on=False,
        )

    @styled()
    def file(self, suffix: str = ".svg", dpi: int = 150) -> bytes:
        # Saving moves the axes, and the next layout would start from there.
        figure, axes, legend = copy.deepcopy((self.figure, self.axes, self._legend))
        for axis in (axes.xaxis, axes.yaxis):
            if not axis.get_units() and not isinstance(axis.get_major_formatter(), FuncFormatter):
                axis.set_major_formatter(
                    FuncFormatter(lambda value, _: self.words.number(float(f"{value:.8g}"), ".7g"))
                )
                axis.set_minor_formatter(NullFormatter())
        if legend:
            figure.legend(*zip(*legend, strict=True), loc="outside lower center", ncols=min(len(legend), 4))
        kind, out = suffix[1:].lower() if suffix.lower() in (".png", ".pdf") else "svg", io.BytesIO()
        if kind == "png":
            figure.set_dpi(dpi)
            canvas: Any = FigureCanvasAgg(figure)
            canvas.draw()
            return png_bytes(np.asarray(canvas.buffer_rgba()), dpi)
        unstamped: Any = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}}
        figure.savefig(out, format=kind, metadata=unstamped[kind], dpi=dpi)
        return out.getvalue()


def _in_litres(curve: Curve) -> Curve:
    return tuple((flow * 1e3, head) for flow, head in curve)


def pump_chart(curves: PumpCurves, words: Words) -> Chart:
    chart = Chart(words, "flow", "head", 3.0)
    chart.line(_in_litres(curves.system), words("drawing.system-curve"))
    for name, curve in curves.each.items():
        chart.line(_in_litres(curve), words("drawing.pump-curve", name=name))
    chart.line(_in_litres(curves.together), words("drawing.together"), color=INK, linewidth=2)
    flow, head = curves.duty
    chart.marks([(flow * 1e3, head)], words("drawing.duty", flow=flow * 1e3, head=head))
    chart.axes.set_xlim(left=0)
    return chart


def convergence_chart(corrections: Sequence[float], unit: str, words: Words) -> Chart:
    chart = Chart(words, "iteration", f"correction-{unit}", 2.1)
    chart.line(
        [(number, max(size, 1e-9)) for number, size in enumerate(corrections, 1)],
        marker="o" if len(corrections) < 60 else "",
        markersize=3,
    )
    chart.axes.set_yscale("log")
    chart.axes.xaxis.get_major_locator().set_params(integer=True)
    return chart


def population_chart(census: Mapping[int, float], study: DemandStudy, words: Words) -> Chart:
    chart = Chart(words, "year", "population")
    chart.marks(sorted(census.items()), words("drawing.censuses"))
    for method, points in study.growth.items():
        chart.line(points, words(f"terms.{method}"))
    chart.axes.xaxis.get_major_locator().set_params(integer=True)
    return chart


def mass_chart(study: StorageStudy, words: Words) -> Chart:
    chart = Chart(words, "hour", "running", 2.3)
    chart.line([(0.0, 0.0), *((row.end, row.running) for row in study.intervals)])
    chart.axes.set(xlim=(0, 24), xticks=range(0, 25, 3))
    return chart


def series_chart(period: Period, series: Mapping[str, Sequence[float]], y: str, words: Words) -> Chart:
    chart = Chart(words, "time", y, 2.5)
    for name, values in series.items():
        points = [(time / 3600, value) for time, value in zip(period.steps, values, strict=True)]
        chart.line(points, name, drawstyle="steps-post" if y == "flow" else "default")
    return chart


def range_chart(ranges: Sequence[tuple[str, float, float]], limit: float | None, words: Words) -> Chart:
    """Each node's lowest and highest pressure, in order of the lowest."""
    named = len(ranges) <= 45
    chart = Chart(words, "node" if named else "ranked-nodes", "pressure")
    for column, key, marker in ((2, "greatest", "^"), (1, "least", "v")):
        points = [(float(index), float(row[column])) for index, row in enumerate(ranges, 1)]
        chart.line(
            points,
            words(f"drawing.{key}"),
            color=ACCENT if column == 1 else GREY,
            linestyle="" if named else "-",
            marker=marker if named else "",
            markersize=4,
            linewidth=0.8,
        )
    if named:
        chart.axes.vlines(
            range(1, len(ranges) + 1), [row[1] for row in ranges], [row[2] for row in ranges], color=PALE, zorder=1
        )
        chart.axes.set_xticks(range(1, len(ranges) + 1))
        chart.axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: ranges[round(value) - 1][0][:14]))
        chart.axes.tick_params(axis="x", labelrotation=90 if len(ranges) > 10 else 0)
    if limit is not None:
        chart.line([(1, limit), (len(ranges), limit)], words("drawing.limit"), color=INK, linestyle="--", linewidth=0.8)
    return chart


def moody_chart(moody: Moody, words: Words) -> Chart:
    chart = Chart(words, "reynolds", "friction-factor", 3.8)
    for relative, curve in moody.curves.items():
        chart.line(curve, color=ACCENT, linewidth=0.8)
        with styled():
            chart.axes.annotate(
                f"ε/D = {words.number(float(relative))}",
                curve[-1],
                xytext=(3, 0),
                textcoords="offset points",
                va="center",
                fontsize=8,
            )
    chart.marks([moody.point], words("drawing.this-case"))
    chart.axes.set(
        xscale="log", yscale="log", yticks=[0.006, 0.008, 0.01, 0.015, 0.02, 0.03, 0.04, 0.06, 0.08, 0.1], xmargin=0
    )
    return chart


def annual_cost_chart(rows: Sequence[tuple[float, float, float]], adopted: Point | None, words: Words) -> Chart:
    """Each row is a diameter, its annuity and its energy."""
    chart = Chart(words, "diameter", "annual-cost")
    chart.line([(size, capital + energy) for size, capital, energy in rows], words("drawing.total"), marker="o", ms=3)
    chart.line([(size, capital) for size, capital, _ in rows], words("drawing.annuity"))
    chart.line([(size, energy) for size, _, energy in rows], words("drawing.energy"))
    chart.marks([adopted] if adopted else [], words("drawing.adopted"), "D")
    chart.axes.set(xticks=[size for size, _, _ in rows], ylim=(0, None))
    chart.axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: words.number(float(value), ",.10g")))
    return chart
