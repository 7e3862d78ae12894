"""Unused settings of the design: the friction law, criteria, cases, demand, storage, sizing and the memoria."""

from hydro.catalog.tables import built_in
from hydro.physics.population import LEAST_SQUARES
from hydro.readers.unused.collector import Unused

_LAW_OF_OPTION = {
    "constant": "hazen-williams",
    "flow_exponent": "hazen-williams",
    "diameter_exponent": "hazen-williams",
    "friction": "darcy-weisbach",
    "masoni": "flamant",
    "aging": "scobey-metal",
}


def _headloss(unused: Unused) -> None:
    headloss, pipes = unused.project.headloss, unused.project.pipes.values()
    for key, law in _LAW_OF_OPTION.items():
        if headloss.formula != law:
            unused.warn(f"headloss.{key}", "other-law", owner=law, formula=headloss.formula)
    if not any(pipe.age for pipe in pipes):
        unused.warn("headloss.aging", "no-pipe-gives", other="age")
    has_stations = unused.project.pumps and unused.project.fittings.rules == "field"
    if not (headloss.cruceros or has_stations) and not any(pipe.minor_losses for pipe in pipes):
        unused.mention("headloss.local", "no-pipe-gives", other="minor_losses")


def _criteria(unused: Unused) -> None:
    project = unused.project
    if not project.pumps:
        unused.mention("criteria.npsh_margin", "no-pumps")
        for path in ("surge.closing_time", "surge.relief_share") if project.transients else ("surge",):
            unused.mention(path, "no-pumps")
    tripped = {name for event in project.transients.values() for name in event.trip}
    if tripped:  # a standby trips in the place of a duty pump
        tripped |= {pump.id for pump in project.pumps.values() if pump.standby}
    for name in (name for name in project.pumps if name not in tripped):
        unused.mention("pumps.*.inertia", "needs", name, other="transients.<name>.trip")
    if not project.wells:
        unused.warn("criteria.min_submergence", "no-wells")
        for scenario in project.scenarios:
            unused.warn("scenarios.*.criteria.min_submergence", "no-wells", scenario.name)
    if not unused.has_lines:
        unused.warn("criteria.min_residual", "no-inlets")
        for scenario in project.scenarios:
            unused.warn("scenarios.*.criteria.min_residual", "no-inlets", scenario.name)
    if not project.nodes and not unused.has_service_en_route:
        unused.warn("criteria.min_pressure", "no-junctions")
        for scenario in project.scenarios:
            unused.warn("scenarios.*.criteria.min_pressure", "no-junctions", scenario.name)


def _scenarios(unused: Unused) -> None:
    project = unused.project
    at_rest = {s.name: project.criteria.under(s.criteria).max_static_pressure for s in project.scenarios}
    tightest = min((limit for limit in at_rest.values() if limit is not None), default=0.0)
    for scenario in project.scenarios:
        name, own_limit = scenario.name, scenario.criteria.max_static_pressure
        if own_limit is not None and own_limit > tightest:
            unused.warn("scenarios.*.criteria.max_static_pressure", "tighter-at-rest", name, limit=tightest)
        if scenario.tanks != "initial" and not project.tanks:
            unused.warn("scenarios.*.tanks", "no-tanks", name)
        if not unused.has_demand:
            unused.warn("scenarios.*.demand_factor", "no-demand", name)


def _sweeps(unused: Unused) -> None:
    project, outages = unused.project, unused.project.outages
    if not unused.has_demand:
        unused.mention("fire.demand_factor", "no-demand")
    if outages is None:
        return
    if not project.pipes or not (outages.pipes or outages.segments):
        unused.warn("outages", "no-outages")
    elif not unused.has_demand:
        unused.mention("outages.demand_factor", "no-demand")


def _demand(unused: Unused) -> None:
    project = unused.project
    if project.demand is None:
        return
    given = next(key for key in ("population", "census", "occupants") if key in unused.document["demand"])
    if given != "occupants":
        unused.warn("demand.occupants", "replaced", other=given)
        unused.warn("demand.base_year", "replaced", other=given)
    if project.demand.population is not None:
        for key in ("census", "method", "growth_rate"):
            unused.warn(f"demand.{key}", "replaced", other=given)
        unused.mention("demand.design_year", "replaced", other=given)
    elif project.demand.method == LEAST_SQUARES:
        unused.warn("demand.growth_rate", "other-method", method=LEAST_SQUARES)
    preset = built_in("presets").get(unused.document.get("preset", ""), {})
    if not any("by_climate" in preset[key] for key in project.from_preset):
        unused.mention("demand.climate", "no-climate")


def _storage(unused: Unused) -> None:
    storage = unused.project.storage
    if storage is None:
        return
    if not storage.min_share:
        unused.warn("storage.share_base", "needs", other="min_share")
    has_fire_reserve = storage.fire_volume or storage.fire_duration or storage.fire_share
    if not (storage.reserve and has_fire_reserve):
        unused.mention("storage.combine", "one-reserve")


def _sizing(unused: Unused) -> None:
    method = unused.project.sizing.method
    if not unused.has_sizing and method != "available-head":  # which still draws its profiles
        sizing = unused.project.sizing  # the annual cost and the telescopic rule also judge given sizes
        keys = (key for key in unused.document.section("sizing") if key not in ("interest", "years", "telescopic"))
        for path in (
            [f"sizing.{key}" for key in keys] if sizing.interest is not None or sizing.telescopic else ["sizing"]
        ):
            unused.mention(path, "nothing-to-size")
        return
    if method not in ("dupuit", "bresse"):
        unused.warn("sizing.coefficient", "other-method", method=method)
    has_classes = any(pipe.classes and not pipe.existing for pipe in unused.project.pipes.values())
    if method not in ("least-cost", "available-head") and not has_classes:
        unused.warn("sizing.split", "other-method", method=method)
    if method != "velocity":
        unused.warn("sizing.velocity", "other-method", method=method)
    if method != "least-cost":
        unused.mention("sizing.effort", "other-method", method=method)


def _hardy_cross(unused: Unused) -> None:
    project, method = unused.project, unused.project.hardy_cross.method
    if method == "none":
        unused.mention("hardy_cross.iterations", "other-method", method=method)
    # Each junction takes one link to reach it; any more close a loop, or a path between two fixed heads.
    if method == "flows" and len(project.links) <= len(project.nodes):
        unused.mention("hardy_cross", "no-loops")


def check_paragraphs(unused: Unused) -> None:
    project = unused.project
    is_printed = {
        "demand": project.demand is not None or project.disinfection is not None,
        "diameters": unused.has_sizing,
        "profiles": unused.has_profiles or unused.has_lines,
        "pumps": bool(project.pumps),
        "transients": bool(project.transients),
        "period": project.operation.times.duration > 0,
    }
    is_printed |= dict.fromkeys(
        ("data", "plan", "network", "compliance", "cruceros", "quantities"), bool(project.links)
    )
    for chapter, printed in is_printed.items():
        if not printed:
            unused.warn(f"report.paragraphs.{chapter}", "no-chapter")
            unused.warn(f"report.text.{chapter}", "no-chapter")


def check(unused: Unused) -> None:
    for section in (_headloss, _criteria, _scenarios, _sweeps, _demand, _storage, _sizing, _hardy_cross):
        section(unused)
