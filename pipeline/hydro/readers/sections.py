"""The design settings from the converted document, with the IDs they name checked."""

import re
from collections.abc import Mapping
from itertools import permutations
from typing import Any

from hydro.catalog import sizes
from hydro.catalog.names import known_name
from hydro.catalog.tables import table
from hydro.model import settings
from hydro.model.findings import Source, error, warning
from hydro.model.network import Catalog, Link, Node
from hydro.model.project import DESIGN
from hydro.model.units import DAY, Inches
from hydro.physics.population import LEAST_SQUARES, project_population
from hydro.readers.context import Context
from hydro.readers.item_names import item_named
from hydro.readers.presets import census_of
from hydro.readers.tree import KeyGroup, frozen


def _all_exist(what: str, entry: KeyGroup, key: str, context: Context) -> None:
    for name in entry.get(key, ()):
        context.exists(what, name, entry.where(key))


def _complete(entry: KeyGroup, name: str, keys: tuple[str, ...], context: Context) -> bool:
    missing = [] if entry.invalid else [key for key in keys if key not in entry]
    for key in missing:
        context.report(error("missing-key", entry.source, key=key, name=name))
    return not missing and not entry.invalid


def read_criteria(entry: KeyGroup, context: Context) -> settings.Criteria:
    for low, high in (("min_pressure", "max_pressure"), ("min_velocity", "max_velocity")):
        if low in entry and high in entry and entry[low] > entry[high]:
            context.report(error("limits-crossed", entry.where(low), low=low, high=high))
    return settings.Criteria(**entry)


def read_sizing(context: Context) -> settings.Sizing:
    entry = context.document.section("sizing")
    if ("interest" in entry) != ("years" in entry) and not entry.invalid:
        context.report(
            error("missing-key", entry.source, key="years" if "interest" in entry else "interest", name="sizing")
        )
    return settings.Sizing(**entry)


def read_scenarios(context: Context) -> tuple[settings.Scenario, ...]:
    scenarios = [settings.Scenario(DESIGN)]
    for name, entry in context.document.section("scenarios").items():
        if name == DESIGN:
            context.report(error("reserved-name", entry.source, name=name))
        _all_exist("junction", entry, "extra_demand", context)
        _all_exist("link", entry, "closed", context)
        criteria = read_criteria(entry.section("criteria"), context)
        scenarios.append(settings.Scenario(name, **{**frozen(entry), "criteria": criteria}))
    return tuple(scenarios)


def read_fire(context: Context) -> settings.Fire | None:
    entry = context.document.get("fire")
    if entry is None or not _complete(entry, "fire", ("flow", "min_pressure"), context):
        return None
    _all_exist("junction", entry, "hydrants", context)
    return settings.Fire(**frozen(entry))


def read_outages(context: Context) -> settings.Outages | None:
    entry = context.document.get("outages")
    return None if entry is None else settings.Outages(**entry)


def _people_keys(entry: KeyGroup) -> tuple[str, ...]:
    """What the population needs, by the way in which it is given."""
    if "population" in entry:
        return ()
    if "census" in entry:
        return ("design_year",)
    if "occupants" not in entry:
        return ("population",)
    return ("base_year", "design_year", "growth_rate") if "base_year" in entry or "growth_rate" in entry else ()


def _uses(demand: KeyGroup, context: Context) -> dict[str, settings.Use]:
    uses = {}
    for name, entry in demand.section("uses").items():
        if not entry.invalid and context.exists("junction", entry["node"], entry.where("node")):
            uses[name] = settings.Use(entry["node"], entry["count"], entry["allowance"])
    return uses


def read_demand(context: Context, junctions: Mapping[str, Node]) -> settings.Census | None:
    entry = context.document.get("demand")
    if entry is None:
        return None
    if not _complete(entry, "demand", (*_people_keys(entry), "per_capita", "peak_day", "peak_hour"), context):
        return None
    given = {key: entry[key] for key in entry if key != "climate"}
    if "population" in entry or "census" in entry:
        given.pop("occupants", None)
    elif "occupants" in entry:
        given.setdefault("allocation", "houses")
    demand = settings.Census(**{**given, "census": census_of(entry), "uses": _uses(entry, context)})
    if demand.occupants is not None:
        people = demand.occupants * sum(node.houses for node in junctions.values())
        if not people:
            context.report(error("no-houses", entry.where("occupants")))
            return None
        if demand.base_year is None:
            return demand._replace(population=people)
        demand = demand._replace(census={demand.base_year: people})
    if demand.population is None:
        needs_two = demand.growth_rate is None or demand.method == LEAST_SQUARES
        if len(demand.census) < max(len(entry.section("census")), 2 if needs_two else 1):
            context.report(error("bad-census", entry.where("census")))
        elif not project_population(demand.census, entry["design_year"], demand.method, demand.growth_rate):
            context.report(error("no-projection", entry.where("method"), method=demand.method, year=demand.design_year))
    return demand


def read_disinfection(context: Context) -> settings.Disinfection | None:
    entry = context.document.get("disinfection")
    return None if entry is None or entry.invalid else settings.Disinfection(**entry)


def _spells(typed: tuple[Any, ...], place: Source, context: Context) -> tuple[settings.Spell, ...]:
    """Read one spell of supply, or a list of them."""
    pairs = typed if all(isinstance(item, tuple) for item in typed) else (typed,)
    if not all(len(pair) == 2 and not any(isinstance(time, tuple) for time in pair) for pair in pairs):
        context.report(error("bad-window", place))
        return settings.ALL_DAY
    spells = tuple(settings.Spell(*pair) for pair in pairs)
    if any(max(spell) > DAY or spell.start == spell.end or spell == (DAY, 0) for spell in spells):
        context.report(error("bad-window", place))
    elif any(one.holds(other.start) for one, other in permutations(spells, 2)):
        context.report(error("spells-overlap", place))
    return spells


def read_storage(context: Context) -> settings.Storage | None:
    entry = context.document.get("storage")
    if entry is None or entry.invalid:
        return None
    for key, section in (("storage", "demand"), ("fire_duration", "fire")):
        if (key == "storage" or key in entry) and section not in context.document:
            context.report(error("needs-section", entry.where(key), key=key, section=section))
    context.exists("tank", entry.get("tank"), entry.where("tank"))
    given = frozen(entry)
    if "pumping" in given:
        given["pumping"] = _spells(given["pumping"], entry.where("pumping"), context)
    storage = settings.Storage(**given)
    if isinstance(storage.hourly_law, tuple) and abs(sum(storage.hourly_law) - 2400) > 12:
        context.report(error("bad-hourly-law", entry.where("hourly_law"), total=sum(storage.hourly_law)))
    return storage


def _piece(entry: KeyGroup, fittings: KeyGroup) -> settings.ExtraPiece:
    size = tuple(sizes.trade_size(sizes.millimetres(diameter)) for diameter in entry.get("size", ()))
    return settings.ExtraPiece(**{**entry, "item": item_named(entry["item"], fittings), "size": size})


def _meets(node: str, link: str, place: Source, links: Mapping[str, Link], context: Context) -> None:
    found = links.get(link)
    if context.exists("pipe", link, place) and found and node not in (found.start, found.end):
        context.report(error("pipe-not-at-node", place, pipe=link, node=node), node, "node")


def read_fittings(context: Context, links: Mapping[str, Link]) -> settings.Fittings:
    entry = context.document.section("fittings")
    for key in ("hydrants", "air_valves", "drains"):
        _all_exist("junction", entry, key, context)
    valves = entry.section("valves")
    for node, pipes in valves.items():
        if context.exists("node", node, valves.where(node)):
            for pipe in pipes:
                _meets(node, pipe, valves.where(node), links, context)
    edits = {}
    for node, edit in entry.section("cruceros").items():
        if not context.exists("node", node, edit.source) or edit.invalid:
            continue
        add, replaced = (
            {pipe: tuple(_piece(one, entry) for one in pieces) for pipe, pieces in edit.section(key).items()}
            for key in ("add", "replace")
        )
        for pipe in (*add, *replaced):
            _meets(node, pipe, edit.source, links, context)
        body = _piece(edit["body"], entry) if "body" in edit else None
        edits[node] = settings.CruceroEdit(
            add, replaced, body, tuple(_piece(one, entry) for one in edit.get("loose", ()))
        )
    return settings.Fittings(**{**frozen(entry), "cruceros": edits})


def read_construction(context: Context) -> settings.Construction | None:
    entry = context.document.get("construction")
    if entry is None:
        return settings.Construction() if "budget" in context.document else None
    context.exists("soil", entry.get("soil"), entry.where("soil"), table("soils", context.tables))
    return settings.Construction(**entry)


def _priced_material(typed: str, context: Context) -> str:
    """A price's `material` names a material, or one of the catalogues in use."""
    if typed in context.catalogs:
        return typed
    material = context.material(typed)
    if context.lists_material(material):
        return material
    return known_name(typed, context.catalogs) or material


def _priced_size(diameter: float, catalog: Catalog | None) -> float:
    listed = sizes.find_size(catalog, diameter) if catalog and isinstance(diameter, Inches) else None
    return sizes.trade_size(listed.nominal if listed else sizes.millimetres(diameter))


def _price(entry: KeyGroup, context: Context) -> settings.Price:
    parts = re.split(r"\s*[x×X]\s*", entry["size"]) if "size" in entry else []
    if parts and (unit := re.search(r"[^\d\s.,/]+$", parts[-1])):  # 8x6" is in inches throughout
        parts = [f"{part} {unit[0]}" if part[-1:].isdigit() else part for part in parts]
    diameters = [context.number(part, "diameter", "size", entry.where("size")) or 0.0 for part in parts]
    material = _priced_material(entry["material"], context) if "material" in entry else None
    catalog = context.catalogs.get(material) if material else None
    size = tuple(sorted((_priced_size(diameter, catalog) for diameter in diameters), reverse=True))
    item = item_named(entry["item"], context.document.section("fittings"))
    understood = {"item": item, "size": size, "material": material, "source": entry.source}
    return settings.Price(**{**entry, **understood})


def read_budget(context: Context) -> settings.Budget | None:
    entry = context.document.get("budget")
    if entry is None:
        return None
    rows = entry.get("prices", ())
    prices: dict[tuple[Any, ...], tuple[settings.Price, KeyGroup]] = {}
    for row in () if isinstance(rows, str) else rows:
        price = _price(row, context)
        first, first_row = prices.setdefault((price.item, price.size, price.angle, price.material), (price, row))
        if first.price != price.price:
            # Rows that clash only once their words are understood do not stop the file from opening.
            typed_alike = row.get("material") == first_row.get("material")
            by_equivalent = price.material in context.catalogs and row.get("size") != first_row.get("size")
            severity = error if typed_alike and not by_equivalent else warning
            context.report(severity("repeated-key", price.source, key=row["item"], first=first.source.line))
    return settings.Budget(tuple(price for price, _ in prices.values()), entry.get("tax", 0.0))


def read_calculations(context: Context) -> tuple[settings.Calculation, ...]:
    calculations = []
    for entry in context.document.get("calculations", ()):
        inputs = {key: value for key, value in entry.items() if key not in ("name", "title")}
        if "material" in inputs:
            inputs["material"] = context.material(inputs["material"])
        calculations.append(settings.Calculation(entry["name"], inputs, entry.source, entry.get("title")))
    return tuple(calculations)
