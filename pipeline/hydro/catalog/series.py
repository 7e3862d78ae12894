"""The series in which fittings are made. A fitting of one series does not take the pipe of another."""

from functools import cache
from typing import Literal

from hydro.catalog.sizes import is_sold_by_outside, make_size
from hydro.model.network import Catalog, Size

# By DN with no known outside diameter; by inches; by outside diameter; and the last with NMX-E-143's 80 and 100.
Series = Literal["dn", "inch", "metric", "metric-dn"]
SAME_OUTSIDE = 0.00055  # m; standards round one size differently, as 114 and 114.3

_LARGE_METRIC = (160, 200, 250, 315, 355, 400, 450, 500, 630)
_METRIC = {"metric": (20, 25, 32, 40, 50, 63, 75, 90, 110), "metric-dn": (20, 25, 32, 40, 50, 63, 80, 100)}
# The outside diameters of iron pipe sizes in mm, by DN: ASME B36.10, which inch plastic pipe follows.
_INCH_OUTSIDE = {15: 21.3, 20: 26.7, 25: 33.4, 32: 42.2, 40: 48.3, 50: 60.3, 65: 73.0, 80: 88.9, 100: 114.3}
_INCH_OUTSIDE |= {150: 168.3, 200: 219.1, 250: 273.1, 300: 323.9}
_INCH_OUTSIDE |= {dn: round(dn * 25.4 / 25, 1) for dn in (350, 400, 450, 500, 600, 750, 900)}
_SMALL_DN_BY_OUTSIDE = {20.0: 15.0, 25.0: 20.0, 32.0: 25.0, 40.0: 32.0, 50.0: 40.0}


def series_of(size: Size, catalog: Catalog | None) -> Series:
    if size.outer is None:
        return "dn"
    if not is_sold_by_outside(size):
        return "inch"
    names = {one.nominal for one in catalog.sizes} if catalog else {size.nominal}
    return "metric-dn" if names & {80, 100} else "metric"


def is_metric(series: Series) -> bool:
    return series in _METRIC


@cache
def usual_sizes(series: Series) -> tuple[Size, ...]:
    """Those that are stocked, from the smallest."""
    if is_metric(series):
        return tuple(make_size(float(name), "pvc", outer=name / 1e3) for name in (*_METRIC[series], *_LARGE_METRIC))
    if series == "inch":
        return tuple(make_size(float(dn), None, outer=outside / 1e3) for dn, outside in _INCH_OUTSIDE.items())
    return tuple(make_size(float(dn), None) for dn in _INCH_OUTSIDE)


def with_trade_dn(size: Size) -> Size:
    """A small pipe sold by outside diameter takes the valves of a smaller DN: 32 mm takes those of 1 in."""
    if is_sold_by_outside(size) and size.nominal in _SMALL_DN_BY_OUTSIDE:
        return size._replace(flange=_SMALL_DN_BY_OUTSIDE[size.nominal])
    return size


def equivalent(size: Size, series: Series) -> Size:
    """The size of that series with the same DN, or else with the nearest."""
    dn = with_trade_dn(size).flange
    return min(usual_sizes(series), key=lambda one: (abs(with_trade_dn(one).flange - dn), -one.flange))


def differ_outside(first: Size, second: Size) -> bool:
    """False where either is not known."""
    return first.outer is not None and second.outer is not None and abs(first.outer - second.outer) > SAME_OUTSIDE
