"""Quantities as people type them, converted to SI. Pressures become metres of water."""

import math
import re
from typing import Any

GRAVITY = 9.80665
INCH = 0.0254
FOOT = 0.3048
US_GALLON = 3.785411784e-3
HP = 745.69987158227
CV = 735.49875
METRE_OF_WATER = 1000 * GRAVITY  # the conventional one, so that 1 kg/cm² is 10 m
PSI = 6894.757293168
HOUR = 3600
DAY = 86400


def _spellings(units: dict[str, float]) -> dict[str, float]:
    return {name: factor for names, factor in units.items() for name in names.split()}


_LENGTH = _spellings(
    {"m mts metros": 1, "km": 1e3, "cm": 1e-2, "mm": 1e-3, "ft pie pies '": FOOT, "in pulg plg pulgadas \" ''": INCH}
)
_PRESSURE = _spellings(
    {
        "m mca mh2o metros": 1,
        "ft": FOOT,
        "kg/cm2 kgf/cm2": 10,
        "kg/m2 kgf/m2": 1e-3,
        "t/m2": 1,
        "pa": 1 / METRE_OF_WATER,
        "kpa": 1e3 / METRE_OF_WATER,
        "bar": 1e5 / METRE_OF_WATER,
        "atm": 101325 / METRE_OF_WATER,
        "psi": PSI / METRE_OF_WATER,
        "mpa": 1e6 / METRE_OF_WATER,
    }
)
_MODULUS = _spellings(  # of elasticity: it stays in GPa, as the table of materials holds it
    {
        "gpa": 1,
        "mpa n/mm2": 1e-3,
        "kpa": 1e-6,
        "pa n/m2": 1e-9,
        "kg/mm2 kgf/mm2": GRAVITY * 1e-3,
        "kg/cm2 kgf/cm2": GRAVITY * 1e-5,
        "kg/m2 kgf/m2": GRAVITY * 1e-9,
        "t/m2": GRAVITY * 1e-6,
        "bar": 1e-4,
        "psi": PSI * 1e-9,
        "ksi": PSI * 1e-6,
    }
)
UNITS: dict[str, dict[str, float]] = {
    "length": _LENGTH | {"msnm": 1},
    "diameter": _LENGTH,
    "head": _LENGTH | _PRESSURE | {"msnm": 1},
    "pressure": _PRESSURE,
    "bearing": _PRESSURE,
    "modulus": _MODULUS,
    "roughness": {name: factor * 1e3 for name, factor in _LENGTH.items()},  # ε stays in mm, as the law takes it
    "flow": _spellings(
        {
            "l/s lps lt/s lts/s l/seg lts/seg": 1e-3,
            "l/min lpm": 1e-3 / 60,
            "l/h": 1e-3 / HOUR,
            "l/d": 1e-3 / DAY,
            "m3/s cms": 1,
            "m3/h m3/hr cmh": 1 / HOUR,
            "m3/d m3/día m3/dia cmd": 1 / DAY,
            "gpm": US_GALLON / 60,
            "cfs ft3/s": FOOT**3,
            "mgd": 1e6 * US_GALLON / DAY,
        }
    ),
    "velocity": {"m/s": 1, "ft/s": FOOT, "cm/s": 1e-2},
    "power": {"w": 1, "kw": 1e3, "hp": HP, "cv": CV},
    "area": {"m2": 1, "cm2": 1e-4, "mm2": 1e-6, "ha": 1e4, "km2": 1e6, "ft2": FOOT**2},
    "volume": {"m3": 1, "l": 1e-3, "ft3": FOOT**3, "gal": US_GALLON},
    "time": _spellings({"s": 1, "min": 60, "h hr horas hours": HOUR, "d días dias days": DAY}),
    "duration": _spellings({"s seg": 1, "min": 60}),  # a short time, in seconds when bare
    "inertia": {"kgm2": 1, "kg·m2": 1, "lbft2": 0.45359237 * FOOT**2},
    "viscosity": {"m2/s": 1, "cst": 1e-6, "mm2/s": 1e-6},
    "density": {"kg/m3": 1, "g/cm3": 1e3},
    "concentration": _spellings({"mg/l ppm g/m3": 1e-3, "g/l": 1}),
    "per-capita": _spellings({"l/d l/hab/d l/hab/día l/hab/dia": 1e-3 / DAY}),
    "temperature": {"c": 1, "°c": 1, "f": 5 / 9, "°f": 5 / 9},
    "angle": {"°": 1, "deg": 1},
    "fraction": {"%": 0.01},
    "number": {},
}
BARE: dict[str, float] = dict.fromkeys(UNITS, 1.0) | {
    "flow": 1e-3,
    "diameter": 1e-3,
    "power": 1e3,
    "time": HOUR,
    "bearing": 1e-3,
    "concentration": 1e-3,
    "per-capita": 1e-3 / DAY,
}

_TYPOGRAPHY = str.maketrans(
    {"³": "3", "²": "2", "º": "°", "−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "⁄": "/"}
    | dict.fromkeys("“”″", '"')
    | dict.fromkeys("‘’′´", "'")
    | {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}
)
_FRACTION = re.compile(r"(?:(\d{1,3})[ -]+)?(\d{1,2})/([1-9]\d?)(?![\d.,/])\s*(.*)", re.ASCII)
_NUMBER = re.compile(r"([-+]?(?:\d{1,3}(?: \d{3})+(?!\d)|\d|[.,]\d)[\d.,]*(?:[eE][-+]?\d+)?)\s*(.*)", re.ASCII)
_CLOCK = re.compile(r"(\d{1,6})(?::([0-5]\d))?(?::([0-5]\d))?\s*(?:([ap])\.?\s*m\.?)?", re.IGNORECASE | re.ASCII)
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+") for mark in ".,"}


class Inches(float):
    """A diameter in metres that was typed in inches, and so may name a trade size."""


class QuantityError(ValueError):
    def __init__(self, code: str, **values: Any) -> None:
        super().__init__(code)
        self.code = code
        self.values = values


def plain(text: str) -> str:
    """The text without a word processor's spaces, quotes, dashes and superscripts."""
    return text.translate(_TYPOGRAPHY).strip()


def unit_factor(unit: str, kind: str) -> float:
    name = re.sub(r"[\s.^]", "", plain(unit).lower())
    if name not in UNITS[kind]:
        raise QuantityError("unknown-unit" if UNITS[kind] else "unexpected-unit", unit=unit, known=list(UNITS[kind]))
    return UNITS[kind][name]


def split_number(text: str) -> tuple[str, str] | None:
    """The digits of a quantity and its unit, or None where it does not start with a number."""
    match = _NUMBER.fullmatch(plain(text))
    return (match[1].replace(" ", ""), match[2]) if match else None


def readings(digits: str) -> dict[str, float]:
    """What the digits are worth under each decimal mark that can explain them.

    >>> readings("1,250"), readings("1.250,5")
    ({'.': 1250.0, ',': 1.25}, {',': 1250.5})
    """
    found = {}
    for decimal, thousands in (".,", ",."):
        whole, _, fraction = digits.partition(decimal)
        if thousands in fraction or (thousands in whole and not _GROUPED[thousands].fullmatch(whole)):
            continue
        try:
            found[decimal] = float(digits.replace(thousands, "").replace(decimal, "."))
        except ValueError:
            continue
    return found


def read_number(digits: str, decimal: str | None) -> float:
    """The value of the digits; `decimal` settles those that read two ways."""
    found = readings(digits)
    if len(set(found.values())) > 1:
        if decimal is None:
            raise QuantityError("ambiguous-number", low=f"{min(found.values()):g}", high=f"{max(found.values()):g}")
        return found[decimal]
    if not found:
        raise QuantityError("not-a-number")
    return next(iter(found.values()))


def _seconds(text: str) -> float | None:
    clock = _CLOCK.fullmatch(text)
    if not clock or not (clock[2] or clock[4]):
        return None
    hours = int(clock[1]) % 12 + 12 * (clock[4].lower() == "p") if clock[4] else int(clock[1])
    return float(hours * HOUR + int(clock[2] or 0) * 60 + int(clock[3] or 0))


def quantity(text: str, kind: str, bare: float | None = None, decimal: str | None = None) -> float:
    """The SI value of a typed quantity. A number with no unit is multiplied by `bare`.

    >>> round(quantity('1 1/2"', "diameter"), 4), quantity("36 m³/h", "flow"), quantity("3,5 kg/cm2", "pressure")
    (0.0381, 0.01, 35.0)
    """
    text = plain(text)
    if kind == "time" and (seconds := _seconds(text)) is not None:
        return seconds
    if kind in ("diameter", "fraction") and (fraction := _FRACTION.fullmatch(text)):
        whole, over, under, unit = int(fraction[1] or 0), int(fraction[2]), int(fraction[3]), fraction[4]
        if kind == "diameter" and not whole and 0 < over % 10 < under < min(over, 10) < over:
            whole, over = divmod(over, 10)  # 11/2 is 1 1/2 that lost its space
        number = whole + over / under
    elif parts := split_number(text):
        digits, unit = parts
        number = read_number(digits, decimal if "," in digits else ".")
    else:
        raise QuantityError("not-a-number")
    if unit and not (unit[0].isalpha() or unit[0] in "\"'%°"):
        raise QuantityError("not-a-number")
    if not math.isfinite(number):
        raise QuantityError("not-a-number")
    factor = unit_factor(unit, kind) if unit else BARE[kind] if bare is None else bare
    if kind == "temperature" and factor != 1:
        number -= 32
    return Inches(number * factor) if kind == "diameter" and factor == INCH else number * factor
