"""Fills what a project leaves out from its country's preset."""

from typing import Any

from hydro.catalog.tables import built_in
from hydro.model.findings import error, note
from hydro.model.network import Provenance
from hydro.physics.population import project_population
from hydro.readers.context import Context
from hydro.readers.conversion import Converter
from hydro.readers.quantities import Quantities
from hydro.readers.schema_forms import resolved, schema_of
from hydro.readers.tree import KeyGroup


def census_of(demand: KeyGroup) -> dict[int, float]:
    return {
        int(year): people for year, people in demand.section("census").items() if year.isdecimal() and len(year) < 5
    }


def _population(demand: KeyGroup) -> float | None:
    census, rate = census_of(demand), demand.get("growth_rate")
    if "population" in demand or "design_year" not in demand or len(census) < (2 if rate is None else 1):
        return demand.get("population")
    working = project_population(census, demand["design_year"], demand.get("method", "geometric"), rate)
    return working["P"] if working else None


def _value(entry: dict[str, Any], key: str, context: Context) -> Any:
    document = context.document
    demand = document.section("demand")
    if "by_climate" in entry:
        if demand.get("climate") not in entry["by_climate"]:
            options = list(entry["by_climate"])
            context.report(error("preset-needs-climate", demand.where("climate"), key=key, options=options))
            demand.invalid = True
        return entry["by_climate"].get(demand.get("climate"))
    if "by_altitude" in entry:
        altitude = document.section("project").get("altitude")
        rows = entry["by_altitude"]
        return rows[0][1] if altitude is None else next(value for top, value in rows if altitude <= top)
    if "by_population" in entry:
        people, rows = _population(demand), entry["by_population"]
        if people is None:  # the most demanding
            return max(value for _, value in rows)
        return next(value for top, value in rows if people <= top)
    return entry["value"]


def drop_bare_sections(typed: KeyGroup, document: KeyGroup) -> None:
    """A section with no value asks for its defaults. Where it has none to go by, it is absent."""
    preset = built_in("presets")[document["preset"]] if "preset" in document else {}
    if typed.get("demand") == "":
        document.pop("demand", None)
    if typed.get("storage") == "" and "demand" not in document:
        document.pop("storage", None)
    if typed.get("fire") == "" and "fire.flow" not in preset:
        document.pop("fire", None)


def apply_preset(context: Context) -> dict[str, Provenance]:
    """Returns the dotted keys that were filled, each with its source."""
    document = context.document
    if "preset" not in document:
        return {}
    preset = built_in("presets")[document["preset"]]
    schema = schema_of("project")
    default_units = Converter(schema, Quantities())
    document.setdefault("criteria", KeyGroup(document.where("preset")))
    if "fire.flow" in preset and "fire" not in document and "network" in document:
        context.report(note("preset-fire-untried", document.where("preset")))
    filled = {}
    # Plain values first: the projection method decides the population that others depend on.
    for dotted in sorted((key for key in preset if "." in key), key=lambda key: "value" not in preset[key]):
        name, key = dotted.split(".")
        if name not in document or key in document[name]:
            continue
        if name == "fittings" and not document[name].get("valves"):
            continue
        value = _value(preset[dotted], dotted, context)
        if value is not None:
            section = resolved(schema["properties"][name], schema)
            convert = default_units.for_schema(section["properties"][key])
            document[name].put(key, convert(str(value), document.source), document.where("preset"))
            filled[dotted] = Provenance(preset["source"], preset[dotted].get("confirmed", True))
    return filled
