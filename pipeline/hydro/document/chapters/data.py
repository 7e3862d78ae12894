"""Data and criteria with their sources, the defaults that were used, and what is still to be confirmed."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from hydro.document.blocks import Block
from hydro.document.columns import cell_text
from hydro.document.composer import Composer, bullets, present
from hydro.document.sources import Borrowed, borrowed_values
from hydro.model.language import Word
from hydro.model.network import Node, Pipe
from hydro.model.units import DAY, HOUR

_KINDS_OF_PIPE = 20  # with more, the table of pipes gives each one's coefficient
_PROJECT, _DEFAULT = Word("terms.source-project"), Word("terms.source-default")
_SHOWN_AS = {  # scale and unit of each setting that has one
    "pressure": (1, "m"),
    "velocity": (1, "m/s"),
    "diameter": (1e3, "mm"),
    "npsh_margin": (1, "m"),
    "residual": (1, "m"),
    "submergence": (1, "m"),
    "gradient": (1, "m/km"),
    "per_capita": (DAY * 1e3, "L/hab/d"),
    "losses": (100, "%"),
    "share": (100, "%"),
    "reserve": (1 / HOUR, "h"),
    "volume": (1, "m³"),
    "flow": (1e3, "L/s"),
    "length": (1, "m"),
    "altitude": (1, "m"),
    "temperature": (1, "°C"),
    "bedding": (1, "m"),
    "cover": (1, "m"),
    "swell": (100, "%"),
    "waste": (100, "%"),
    "tax": (100, "%"),
}


def _value_text(page: Composer, name: str, value: float | str) -> str:
    if isinstance(value, str):
        return page.words.name("terms", value)
    scale, unit = next((shown for ending, shown in _SHOWN_AS.items() if name.endswith(ending)), (1, ""))
    return f"{cell_text(value * scale, '', page.words)} {unit}".strip()


def _own_limits(page: Composer) -> Iterator[tuple[str, str, Word | str]]:
    """Those of single nodes, pipes and scenarios."""
    project, places = page.project, dict[tuple[str, float], list[str]]()
    elements: list[Node | Pipe] = [*project.as_designed.nodes.values(), *project.as_designed.pipes.values()]
    for element in elements:
        for name in ("min_pressure", "max_pressure"):
            if (limit := getattr(element, name, None)) is not None:
                places.setdefault((name, limit), []).append(element.id)
    for (name, limit), names in places.items():
        title = page.say("criterion-at", criterion=Word(f"settings.criteria.{name}"), names=names)
        yield title, _value_text(page, name, limit), _PROJECT
    for scenario in project.scenarios:
        for name, value in scenario.criteria._asdict().items():
            if value is not None:
                title = page.say("criterion-in", criterion=Word(f"settings.criteria.{name}"), name=scenario.name)
                yield title, _value_text(page, name, value), _PROJECT
    key = "fittings.max_isolated_length"
    if project.fittings.max_isolated_length is not None and key not in project.from_preset:
        yield _setting(page, key)


def _setting(page: Composer, key: str) -> tuple[str, str, Word | str]:
    project, (section, name) = page.project, key.split(".")
    text = _value_text(page, name, getattr(getattr(project, "info" if section == "project" else section), name))
    source: Word | str = _PROJECT if key in project.declared else _DEFAULT
    if key in project.from_preset:
        source = page.sources.of(project.from_preset[key], key)
    return page.words(f"settings.{key}"), text, source


def _settings_used(page: Composer) -> Iterator[str]:
    project = page.project
    yield "fluid.temperature"
    if project.pumps or page.hydraulics.lines or "project.altitude" in project.declared:
        yield "project.altitude"
    if page.analysis.sizes.sized:
        yield "sizing.method"
    if any(pipe.minor_losses for pipe in project.pipes.values()):
        yield "headloss.local"
    if project.headloss.local_share:
        yield "headloss.local_share"
    if project.demand:
        yield from (
            f"demand.{name}"
            for name in ("per_capita", "losses", "peak_day", "peak_hour", "peak_hour_base", "allocation")
        )
        if project.demand.occupants:
            yield "demand.occupants"
        if project.demand.population is None:
            yield "demand.method"
    if project.fire:
        yield from ("fire.flow", "fire.min_pressure", "fire.demand_factor")
        if project.fire.min_diameter:
            yield "fire.min_diameter"
    if page.analysis.takeoff.cruceros.all:
        yield "fittings.flanges"
    if project.construction:
        yield from (f"construction.{name}" for name in ("bedding", "compacted_cover", "swell", "waste"))
    if project.budget:
        yield "budget.tax"
    yield from (key for key in project.from_preset if not key.startswith("criteria"))


def _water(page: Composer) -> Iterator[tuple[Any, ...]]:
    project, water = page.project, page.system.water
    for key, value, spec, unit, usual in (
        ("density", water.density, ".6g", "kg/m³", Word("terms.source-temperature")),
        ("kinematic_viscosity", water.viscosity, ".11f", "m²/s", Word("terms.source-temperature")),
        ("gravity", water.gravity, ".6g", "m/s²", _DEFAULT),
    ):
        source = Word("terms.source-epanet") if project.epanet_constants else usual
        if f"fluid.{key}" in project.declared:
            source = _PROJECT
        yield Word(f"settings.fluid.{key}"), f"{page.words.number(value, spec)} {unit}", source


def _friction(page: Composer) -> Iterator[tuple[Any, ...]]:
    project, headloss = page.project, page.project.headloss
    source = _PROJECT if "headloss" in project.declared else _DEFAULT
    yield Word("settings.headloss"), Word(f"terms.{headloss.formula}"), source
    if headloss.small_pipes:
        yield Word("settings.headloss.small_pipes"), Word(f"terms.{headloss.small_pipes}"), _PROJECT
    if headloss.formula == "darcy-weisbach":
        friction = headloss.friction or ("swamee-jain" if project.epanet_constants else "colebrook")
        shown = Word(f"terms.{friction}") if isinstance(friction, str) else friction
        yield Word("settings.headloss.friction"), shown, _PROJECT if headloss.friction else _DEFAULT


def _assumptions(page: Composer) -> Iterator[str]:
    """Defaults that are rules rather than values."""
    project, cruceros = page.project, page.analysis.takeoff.cruceros.all
    kinds = {item.item for group in page.analysis.takeoff.cruceros.groups for item in group[0].assembly.counts}
    applies = {
        "no-minimum": project.nodes and project.criteria.min_pressure is None,
        "reservoir-ground": any(one.head == one.elevation for one in project.reservoirs.values()),
        "nominal-bore": any(abs(pipe.sized.inner * 1e3 - pipe.sized.nominal) < 1e-6 for pipe in project.pipes.values()),
        "no-local-losses": project.pipes
        and not project.headloss.local_share
        and not any(pipe.k or pipe.minor_losses for pipe in project.pipes.values()),
        "sizing-coefficient": page.analysis.sizes.sized
        and project.sizing.method in ("dupuit", "bresse")
        and not project.sizing.coefficient,
        "fitting-system": cruceros and project.fittings.system is None,
        "no-valves": cruceros and not page.hydraulics.valves,
        "accessory-sizes": any(
            item in kinds and not getattr(project.fittings, f"{item.replace('-', '_')}_size")
            for item in ("hydrant", "air-valve", "drain")
        ),
        "npsh-margin": project.criteria.npsh_margin is None
        and any(pump.npsh_required for pump in project.pumps.values()),
        "relief-size": "relief-valve" in kinds and not project.fittings.relief_valve_size,
        "orifice": any(node.orifice for node in project.nodes.values()),
        "test-pressure": project.construction and not project.construction.test_pressure,
        "outside-diameter": project.construction and any(pipe.sized.outer is None for pipe in project.pipes.values()),
        "stock": project.disinfection and "disinfection.stock" not in project.declared,
        "hourly-law": project.storage and "storage.hourly_law" not in project.declared,
    }
    return (page.say(f"assumed-{key}") for key, used in applies.items() if used)


def _stores(page: Composer) -> Block | None:
    project, column = page.project, page.column
    rows: list[Any] = [
        (
            one.id,
            Word("drawing.well" if one.well else "drawing.reservoir"),
            one.elevation,
            one.head,
            None,
            None,
            None,
            one.safe_yield,
        )
        for one in project.reservoirs.values()
    ]
    rows += [
        (
            t.id,
            Word("drawing.tank"),
            t.elevation,
            t.head,
            t.min_level,
            t.max_level,
            None if t.volume_curve else t.diameter,
            None,
        )
        for t in project.tanks.values()
    ]
    levels = [
        column.number(key, ".2f", "m")
        for key in ("ground", "water-level", "least-depth", "greatest-depth", "tank-diameter")
    ]
    columns = [column.text("node"), column.text("kind"), *levels, column.from_si("yield", ".3f", "L/s")]
    return page.table("sources", "sources", columns, rows)


def _coefficients(page: Composer) -> Block | None:
    symbol, column = page.system.losses.law.symbol, page.column
    pipes = page.project.pipes.values()
    made = dict.fromkeys((pipe.whole, pipe.material, pipe.age, pipe.roughness, pipe.roughness_origin) for pipe in pipes)
    kinds = Counter(one[1:] for one in made)
    if not symbol or len(kinds) > _KINDS_OF_PIPE:
        return None
    rows = []
    for (material, age, value, origin), count in kinds.items():
        name = page.words.name("materials", material) if material else None
        rows.append((name, age, value, count, page.sources.of(origin, f"materials.{material}")))
    coefficient = column.number("coefficient", "", "mm" if symbol == "epsilon" else "")
    columns = [column.text("material"), column.number("age", "g"), coefficient, column.number("pipes", "d")]
    return page.table("coefficients", "coefficients", [*columns, column.text("source")], rows)


def _catalogs(page: Composer) -> Block | None:
    project, column, rows = page.project, page.column, []
    between = "; " if page.words.decimal_comma else ", "
    for name in dict.fromkeys(pipe.catalog for pipe in project.pipes.values() if pipe.catalog):
        catalog = project.catalogs[name]
        sizes = between.join(page.names.size(size.nominal, name, with_unit=False) for size in catalog.sizes)
        source = page.sources.of(catalog.provenance, f"catalogs.{name}")
        rows.append((page.names.catalog(name), sizes if catalog.in_inches else f"{sizes} mm", source))
    return page.table("catalogs", "catalogs", [column.text(key) for key in ("catalog", "sizes", "source")], rows)


def _borrowed_name(page: Composer, one: Borrowed) -> str:
    section, _, name = one.key.partition(".")
    if section == "catalogs":
        return page.say("borrowed-catalog", name=page.names.catalog(name))
    if section == "materials":
        return page.say("borrowed-material", name=page.words.name("materials", name))
    return page.words(f"settings.{one.key}")


def _borrowed(page: Composer) -> Block | None:
    """Values of one source and standing share a row."""
    confirmed, names = page.project.report.confirmed, dict[tuple[str, str], list[str]]()
    for one in sorted(borrowed_values(page.analysis), key=lambda one: (one.key in confirmed, one.provenance.confirmed)):
        standing = "confirmed" if one.key in confirmed else "secondary"
        if standing == "secondary" and not one.provenance.confirmed:
            standing = "unconfirmed"
        source = page.sources.of(one.provenance, one.key)
        names.setdefault((source, page.say(f"standing-{standing}")), []).append(_borrowed_name(page, one))
    rows = [("; ".join(alike), source, standing) for (source, standing), alike in names.items()]
    table = page.table("borrowed", "borrowed", [page.column.text(key) for key in ("value", "source", "status")], rows)
    return page.section("borrowed", page.lead("borrowed-text"), table) if table else None


def write(page: Composer) -> list[Block]:
    project, column = page.project, page.column
    if not project.links:
        return []
    settings = [*(_setting(page, key) for key in dict.fromkeys(_settings_used(page))), *_water(page), *_friction(page)]
    declared = [name for name, value in project.criteria._asdict().items() if value is not None]
    criteria = [_setting(page, f"criteria.{name}") for name in declared] + list(_own_limits(page))
    assumptions = bullets(_assumptions(page), "assumptions")
    return present(
        page.table("settings", "settings", [column.text(key) for key in ("datum", "value", "source")], settings),
        page.table("criteria", "criteria", [column.text(key) for key in ("criterion", "limit", "source")], criteria),
        _stores(page),
        _coefficients(page),
        _catalogs(page),
        page.section("assumptions", assumptions) if assumptions else None,
        _borrowed(page),
    )
