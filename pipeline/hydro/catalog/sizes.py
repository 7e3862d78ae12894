"""Trade sizes, and the catalogues of pipes."""

from collections.abc import Collection, Iterable
from functools import cache
from typing import Any

from hydro.catalog.materials import PLASTICS
from hydro.catalog.tables import built_in, provenance
from hydro.model.language import Word
from hydro.model.network import Catalog, Size
from hydro.model.units import Inches, quantity, unit_factor
from hydro.physics.curves import clamped

_SMALL_DN = {0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65, 3: 80, 3.5: 90}
_DN_BY_INCHES: dict[float, float] = {**_SMALL_DN, **{inches: 25 * inches for inches in range(4, 145)}}
_INCHES_BY_DN = {dn: inches for inches, dn in _DN_BY_INCHES.items()} | {75: 3}
# Plastic pipe in metric series is sold by outside diameter; its flanges go by the DN that is usual for it.
_DN_BY_OUTSIDE = {63: 50, 75: 65, 90: 80, 110: 100, 125: 100, 140: 125, 160: 150, 180: 150, 225: 200, 280: 250}
_DN_BY_OUTSIDE |= {315: 300, 355: 350, 560: 600, 630: 600}
# What the trade hands over in such a series for an inch size, by that size's DN. Other sizes keep their DN's number.
_OUTSIDE_BY_DN: dict[float, float] = {15: 20, 20: 25, 25: 32, 32: 40, 40: 50, 50: 63, 65: 75, 80: 90, 100: 110}
_OUTSIDE_BY_DN |= {125: 140, 150: 160, 300: 315, 350: 355, 550: 560, 600: 630}
# Names that tell one kind of series from the other. Both have a 50 and a 200, and many a DN series a 75 and a 125.
_ONLY_OUTSIDE = frozenset(_DN_BY_OUTSIDE) - {75, 125}
_ONLY_DN = frozenset((15, 65, 80, 100, 150, 300, 350, 600))
_GRADES = tuple(sorted(({0: 0, 200: 200, 250: 250, 400: 400, 450: 450, 500: 500} | _OUTSIDE_BY_DN).items()))
_ALIASES = {"pvc": "pvc-rd26", "hdpe": "hdpe-sdr17"}
_SELDOM_STOCKED = (3.5, 5)
_FRACTIONS = {0.25: "¼", 0.375: "⅜", 0.5: "½", 0.75: "¾"}


def trade_size(nominal: float) -> float:
    """The DN of a diameter that is an inch size written in mm (203.2, 76); any other keeps its name."""
    inches = round(nominal / 25.4 * 8) / 8
    return float(_DN_BY_INCHES[inches]) if inches in _DN_BY_INCHES and abs(inches * 25.4 - nominal) < 0.51 else nominal


def inch_name(dn: float) -> str | None:
    inches = _INCHES_BY_DN.get(dn)
    if inches is None or (inches > 6 and inches % 2):
        return None
    return f'{int(inches) or ""}{_FRACTIONS.get(inches % 1, "")}"'


def millimetres(diameter: float) -> float:
    return round(diameter * 1e3, 6)


def size_name(diameter: float) -> float:
    """What a catalogue calls a typed diameter: `8 in` is DN 200."""
    return trade_size(millimetres(diameter)) if isinstance(diameter, Inches) else millimetres(diameter)


def is_sold_by_outside(size: Size) -> bool:
    return size.outer is not None and abs(size.outer * 1e3 - size.nominal) < 1


def names_outside_diameters(nominals: Collection[float]) -> bool:
    """Whether these are the names of a series sold by outside diameter, such as 50, 63, 75 and 90."""
    return not _ONLY_OUTSIDE.isdisjoint(nominals) and _ONLY_DN.isdisjoint(nominals)


def _series_name(dn: float, size: Size) -> float:
    """What the series of this size calls the inch size of this DN."""
    if not is_sold_by_outside(size):
        return size.nominal if size.flange == dn else dn  # 3" may go by 75, 76.2 or 80
    if size.nominal == dn and dn in _ONLY_DN:  # NMX-E-143 has 80 and 100 where other series have 90 and 110
        return dn
    return float(_OUTSIDE_BY_DN.get(dn, dn))


def _is_whole_inch_size(name: float) -> bool:
    return round(name / 25.4, 4) in _DN_BY_INCHES


def least_nominal(least: float, size: Size) -> float:
    """A least diameter, as the series of this size would name it, in mm. The size meets it if its `nominal` does.

    4 in, or 101.6 mm, is 100 in a DN series and 110 in one sold by outside diameter.
    """
    name = millimetres(least)
    if _is_whole_inch_size(name):
        dn = trade_size(name)
        in_series = _series_name(dn, size)
        return in_series if is_sold_by_outside(size) else min(dn, in_series)
    if _is_whole_inch_size(size.nominal) and size.trade >= name:  # a pipe of 3 in is DN 80, though it measures 76.2
        return min(name, size.nominal)
    return name


def grade_of(size: Size, catalog: Catalog | None) -> float:
    """A number by which sizes of any series compare: the outside diameter that the trade hands over for it, in mm."""
    if any(map(is_sold_by_outside, (size, *(catalog.sizes if catalog else ())))):
        return float(_OUTSIDE_BY_DN[size.nominal]) if size.nominal in (80, 100) else size.nominal  # NMX-E-143's own
    largest = _GRADES[-1]
    return round(clamped(_GRADES, size.flange) + max(size.flange - largest[0], 0.0), 3)


def make_size(nominal: float, material: str | None, inner: float | None = None, **rest: Any) -> Size:
    outer = rest.get("outer")
    by_outside = material in PLASTICS and nominal in _DN_BY_OUTSIDE
    if outer is None and nominal in (75, 125):  # also plain DN sizes, unless the outside diameter says otherwise
        by_outside = False
    if by_outside and (outer is None or abs(outer * 1e3 - nominal) < 1):
        rest["outer"] = nominal / 1e3
        return Size(nominal, inner or nominal / 1e3, nominal, float(_DN_BY_OUTSIDE[int(nominal)]), **rest)
    trade = trade_size(nominal)
    return Size(nominal, inner or nominal / 1e3, trade, 80.0 if trade == 75 else trade, **rest)


def by_bore(sizes: Iterable[Size]) -> tuple[Size, ...]:
    return tuple(sorted(sizes, key=lambda size: size.inner))


def find_size(catalog: Catalog, diameter: float) -> Size | None:
    """The size of this name. Inches, typed so or written in mm (203.2), are the catalogue's equivalent."""
    name = millimetres(diameter)
    dn = trade_size(name)
    in_inches = isinstance(diameter, Inches) and dn in _INCHES_BY_DN
    if not in_inches:
        exact = next((size for size in catalog.sizes if abs(size.nominal - name) < 0.01), None)
        if exact is not None or dn == name:
            return exact
    equivalents = [size for size in catalog.sizes if size.nominal == _series_name(dn, size)]
    if not equivalents and dn not in _OUTSIDE_BY_DN:  # 8 in is 200, or 225 in a series that skips it
        equivalents = [size for size in catalog.sizes if size.flange == dn]
    return min(equivalents, key=lambda size: size.nominal != dn, default=None)


def catalog_names() -> list[str]:
    return [*built_in("pipes"), *_ALIASES]


def _ductile_rating(rule: dict[str, float], dn: float, outer: float, wall: float) -> float:
    """ISO 2531's allowable operating pressure, in m: PFA = 20·e·Rm / (SF·(DE − e)) bar, up to a ceiling.

    DE is the outside diameter and e the thinnest wall allowed, the nominal one less 1.3 + 0.001·DN, all in mm.
    """
    thinnest = wall - (1.3 + 0.001 * dn)
    bars = 20 * thinnest * rule["strength"] / (rule["safety"] * (outer - thinnest))
    return min(bars, rule["ceiling"]) * unit_factor("bar", "pressure")


def unlisted_rating(catalog: Catalog, nominal: float) -> float | None:
    """The class of a size that the catalogue lacks: by the catalogue's own rule, else the lowest that it lists."""
    is_built_in = catalog.provenance is not None
    rule = built_in("pipes").get(catalog.name, {}).get("iso_2531") if is_built_in else None
    if rule is None:
        return min((size.rating for size in catalog.sizes if size.rating), default=None)
    dn = trade_size(nominal)
    # The outside diameter grows more slowly than the DN, so scaling up a smaller size errs on the safe side.
    below = next((size for size in reversed(catalog.sizes) if size.nominal <= dn), None)
    if below is None or below.outer is None or below.wall is None:
        return catalog.sizes[0].rating
    wall = max(rule["k"] * (0.5 + 0.001 * dn), below.wall * 1e3)
    return _ductile_rating(rule, dn, below.outer * 1e3 * dn / below.nominal, wall)


def _rows(entry: dict[str, Any]) -> list[list[float]]:
    if "rows" in entry:
        return list(entry["rows"])
    from fluids.piping import schedule_lookup

    inches, _, outer, wall = schedule_lookup[entry["schedule"]]
    return [
        [_DN_BY_INCHES[size], outside, thickness]
        for size, outside, thickness in zip(inches, outer, wall, strict=True)
        if 0.5 <= size <= entry.get("largest", 900) / 25 and size in _DN_BY_INCHES and size not in _SELDOM_STOCKED
    ]


@cache
def built_in_catalog(name: str) -> Catalog | None:
    entry = built_in("pipes").get(_ALIASES.get(name, name))
    if entry is None:
        return None
    material = entry["material"]
    if "nominal" in entry:
        sizes = [make_size(float(nominal), material) for nominal in entry["nominal"]]
    else:
        rating = quantity(entry["rating"], "pressure") if "rating" in entry else None
        sizes = []
        for nominal, outer, wall in _rows(entry):
            lining = max((mm for start, mm in entry.get("lining", ()) if nominal >= start), default=0)
            if "iso_2531" in entry:
                rating = _ductile_rating(entry["iso_2531"], nominal, outer, wall)
            inner = round(outer - 2 * (wall + lining), 3) / 1e3
            sizes.append(make_size(float(nominal), material, inner, outer=outer / 1e3, wall=wall / 1e3, rating=rating))
    series = None
    if "series" in entry:
        kind, number = entry["series"]
        series = Word(f"terms.series-{kind}", {"number": float(number)})
    in_inches = entry.get("in_inches", False)
    return Catalog(name, by_bore(sizes), material, entry.get("pipe_length"), provenance(entry), series, in_inches)


def is_made(plastic_size: float) -> bool:
    """Whether some series of plastic pipe has a size of this name."""
    return plastic_size in _INCHES_BY_DN or plastic_size in _DN_BY_OUTSIDE
