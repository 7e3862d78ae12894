"""Turns keys of the word catalogues (`words/<language>/<area>.toml`) into text."""

import math
import re
import string
import tomllib
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

LANGUAGES = ("es", "en")
NAMES_SHOWN = 12
_FOLDER = Path(__file__).parent / "words"


class Word(NamedTuple):
    """A catalogue entry that waits for the reader's language."""

    key: str
    values: Mapping[str, Any] | None = None
    fallback: str | None = None  # where the key may be one that no catalogue has


@cache
def _countries() -> dict[str, dict[str, str]]:
    return tomllib.loads((_FOLDER / "countries.toml").read_text(encoding="utf-8"))


def _in_local_terms(entries: dict[str, str], terms: dict[str, str]) -> dict[str, str]:
    """Done before any value is filled in, so what a user typed is never changed."""

    def local(found: re.Match[str]) -> str:
        term = terms[found[0].lower()]
        return term[0].upper() + term[1:] if found[0][0].isupper() else term

    pattern = re.compile(rf"\b(?:{'|'.join(terms)})\b", re.IGNORECASE)
    return {key: pattern.sub(local, text) for key, text in entries.items()}


@cache
def catalogue(language: str, area: str, country: str | None = None) -> dict[str, str]:
    """An area is one file, or a folder of them."""
    if country and language == "es" and country in _countries():
        return _in_local_terms(catalogue(language, area), _countries()[country])
    folder = _FOLDER / language / area
    paths = sorted(folder.glob("*.toml")) if folder.is_dir() else [folder.with_suffix(".toml")]
    entries: dict[str, str] = {}
    for path in paths:
        entries |= tomllib.loads(path.read_text(encoding="utf-8"))
    return entries


class NearLimit(float):
    """A value that is printed with as many more decimals as tell it from its limit.

    >>> f"{NearLimit(14.9991, 15):.2f}", f"{NearLimit(14.5, 15):.2f}"
    ('14.999', '14.50')
    """

    limit: float

    def __new__(cls, value: float, limit: float = math.nan) -> NearLimit:
        made = super().__new__(cls, value)
        made.limit = limit
        return made

    def __format__(self, spec: str) -> str:
        fixed = re.fullmatch(r"(.*\.)(\d)f", spec)
        if fixed is None:
            return format(float(self), spec)
        decimals = int(fixed[2])
        while decimals < 7 and round(self, decimals) == round(self.limit, decimals):
            decimals += 1
        return format(float(self), f"{fixed[1]}{decimals}f")


class Words(string.Formatter):
    """One language and decimal mark, in one country's terms.

    >>> Words("es", decimal_comma=True).number(-0.001, ".2f")
    '0,00'
    >>> Words("es", country="peru")("columns.flow")
    'Caudal'
    """

    def __init__(self, language: str, decimal_comma: bool = False, country: str | None = None) -> None:
        self.language = language
        self.decimal_comma = decimal_comma
        self.country = country

    def __call__(self, key: str, /, **values: Any) -> str:
        area, name = key.split(".", 1)
        return self.vformat(self.entries(area)[name], (), values)

    def entries(self, area: str) -> dict[str, str]:
        return catalogue(self.language, area, self.country)

    def name(self, area: str, name: str) -> str:
        """The catalogue's word for a name, or the name itself where the user coined it."""
        return self.entries(area).get(name, name)

    def text(self, value: Word | str) -> str:
        if not isinstance(value, Word):
            return value
        area, name = value.key.split(".", 1)
        if value.fallback is not None and name not in self.entries(area):
            return value.fallback
        return self(value.key, **(value.values or {}))

    def chainage(self, distance: float, digits: int = 2) -> str:
        """Kilometres plus metres.

        >>> Words("es").chainage(1999.999), Words("es").chainage(-40, 0)
        ('2+000.00', '-0+040')
        """
        kilometres, metres = divmod(round(abs(distance), digits), 1000)
        sign = "-" if round(distance, digits) < 0 else ""
        width = digits + 4 if digits else 3
        return f"{sign}{kilometres:.0f}+{self.number(metres, f'0{width}.{digits}f')}"

    def number(self, value: float, spec: str = "g") -> str:
        text = format(value, spec)
        if text.startswith("-") and not text.strip("-0.,"):
            text = text[1:]
        text = text.replace(",", "\u00a0")
        return text.replace(".", ",") if self.decimal_comma else text

    def names(self, names: Sequence[Any]) -> str:
        shown = ("; " if self.decimal_comma else ", ").join(self.format_field(n, "") for n in names[:NAMES_SHOWN])
        hidden = len(names) - NAMES_SHOWN
        return self("findings.and-more", names=shown, count=hidden) if hidden > 0 else shown

    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Word):
            return self.text(value)
        if isinstance(value, list | tuple):
            return self.names(value)
        if isinstance(value, float) or (isinstance(value, int) and format_spec):
            return self.number(value, format_spec or "g")
        return format(value, format_spec)
