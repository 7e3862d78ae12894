"""The page of built-in names, from the tables that hydro reads them from. `generate.py` writes it."""

import tomllib
from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files

from hydro.catalog.local_losses import GEOMETRIES
from hydro.catalog.sizes import built_in_catalog
from hydro.catalog.tables import built_in, provenance
from hydro.model.language import Words, catalogue
from hydro.model.units import UNITS
from hydro.readers.tables.fields import COLUMNS, SHEETS

_INTRO = """# Built-in names

`python docs/generate.py` makes this page from hydro's own tables. A project adds to them, or replaces their figures,
under `catalogs` and `tables`. The memoria lists the figures that it uses and that are not confirmed.
"""
_ENGLISH, _SPANISH = Words("en"), Words("es")


def _codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _cell(value: object) -> str:
    return "" if value is None else f"{value:g}" if isinstance(value, float) else str(value)


def _section(title: str, lead: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(_cell, row)) + " |" for row in (heads, *rows)]
    return "\n".join([f"## {title}", "", lead, "", lines[0], "|" + "---|" * len(heads), *lines[1:], ""])


def _named(area: str, name: str) -> tuple[str, str, str]:
    return f"`{name}`", _ENGLISH.name(area, name), _SPANISH.name(area, name)


def _headers() -> Iterator[tuple[str, ...]]:
    for table, fields in COLUMNS.items():
        for number, field in enumerate(fields):
            yield (
                "" if number else f"`{table}` ({', '.join(SHEETS[table])})",
                f"`{field.key}`",
                field.names.replace("|", ", "),
            )


def _materials() -> Iterator[tuple[object, ...]]:
    for name, entry in built_in("materials").items():
        coefficients = (entry.get(law, {}).get("value") for law in ("hazen-williams", "darcy-weisbach", "manning"))
        yield *_named("materials", name), *coefficients, entry.get("modulus")


def _catalogs() -> Iterator[tuple[object, ...]]:
    for catalog in filter(None, map(built_in_catalog, built_in("pipes"))):
        ratings = sorted(round(size.rating, 1) for size in catalog.sizes if size.rating)
        rating = " to ".join(f"{one:g}" for one in dict.fromkeys(ratings[:1] + ratings[-1:]))
        sizes = ", ".join(f"{size.nominal:g}" for size in catalog.sizes)
        source = provenance(built_in("pipes")[catalog.name]).source
        yield f"`{catalog.name}`", _ENGLISH.text(source), rating, sizes


def _fittings() -> Iterator[tuple[object, ...]]:
    for name, entry in built_in("minor_losses").items():
        yield *_named("fittings", name), entry.get("k"), entry.get("diameters")
    for name, (needed, optional) in GEOMETRIES.items():
        shape = [f"By {_codes(needed)}"] * bool(needed) + [f"Optional: {_codes(optional)}"] * bool(optional)
        yield *_named("fittings", name), ". ".join(shape), None


def _presets() -> Iterator[tuple[str, ...]]:
    terms = tomllib.loads((files("hydro.model") / "words" / "countries.toml").read_text(encoding="utf-8"))
    for name, entry in built_in("presets").items():
        local = terms.get(name.partition("-")[0], {})
        pairs = (
            f"{word} → {own}" for word, own in local.items() if word.removesuffix("s") not in local.keys() - {word}
        )
        climates = entry.get("demand.per_capita", {}).get("by_climate", ())
        yield f"`{name}`", entry["source"], _codes(climates), ", ".join(pairs)


def names_page() -> str:
    both = ("Name", "English", "Español")
    headers = (
        "Beside each table are the usual names of its sheet. Case and accents do not matter, and\n"
        "[longer headers](input.md#tables) are matched by their words."
    )
    items = (_named("items", name) for name in catalogue("en", "items"))
    units = ((kind, _codes(filter(None, names))) for kind, names in UNITS.items() if any(names))
    soils = ((f"`{name}`", bearing) for name, bearing in built_in("soils").items())
    sections = [
        _section("Table headers", headers, ("Table", "Column", "Also"), _headers()),
        _section(
            "Materials",
            "For `material`, by any of these names. The coefficients are those of a pipe with no `age`.",
            (*both, "Hazen-Williams C", "ε (mm)", "Manning n", "E (GPa)"),
            _materials(),
        ),
        _section(
            "Catalogues",
            "For `catalog`. [Input](input.md#catalogues) says how far to trust them, and how inches are read.",
            ("Name", "Attributed to", "Class (m)", "Nominal sizes (mm)"),
            _catalogs(),
        ),
        _section("Fittings", "For `minor_losses`.", (*both, "K", "Length (diameters)"), _fittings()),
        _section("Items", "For a price's or a piece's `item`, by any of these names.", both, items),
        _section("Soils", "For `construction.soil`.", ("Name", "Bearing (kgf/m²)"), soils),
        _section(
            "Presets",
            "For [`preset`](input.md#presets).",
            ("Name", "Source", "`demand.climate`", "Its terms in the memoria"),
            _presets(),
        ),
        _section("Units", "A quantity may carry any unit of its kind.", ("Kind", "Units"), units),
    ]
    return "\n".join([_INTRO, *sections])
