"""Unused keys of nodes and pipes, and defaults that no pipe takes."""

from collections.abc import Callable
from typing import Any, NamedTuple

from hydro.catalog import materials
from hydro.model.findings import Severity
from hydro.model.network import Node, Pipe, Reservoir
from hydro.model.project import Project
from hydro.model.settings import Fluid
from hydro.physics.friction import friction_law
from hydro.physics.water import water_of
from hydro.readers.named_tables import FROM_TERRAIN
from hydro.readers.unused.collector import Unused

_AGES_TRIED = (None, 0.0, 200.0)  # none, and the least and greatest that a pipe may give


class Reason(NamedTuple):
    severity: Severity
    cause: str
    values: dict[str, Any]


def takes_coefficient(project: Project) -> bool:
    return friction_law(project.headloss, water_of(Fluid())).symbol is not None


class _PipeRules:
    """Each method is named as a key, and says why that key does nothing for a pipe. None says that it acts."""

    def __init__(self, unused: Unused) -> None:
        self.unused, self.project = unused, unused.project
        self.formula = self.project.headloss.formula
        self.takes_coefficient = takes_coefficient(self.project)
        self._ages: dict[str | None, bool] = {}

    def roughness(self, pipe: Pipe) -> Reason | None:
        return None if self.takes_coefficient else Reason("warning", "no-coefficient", {"formula": self.formula})

    def age(self, pipe: Pipe) -> Reason | None:
        if not self.takes_coefficient:
            return self.roughness(pipe)
        if self.formula == "scobey-metal":  # it ages any coefficient
            return None
        if pipe.roughness_origin is None:
            return Reason("warning", "replaced", {"other": "roughness"})
        if pipe.material not in self._ages:
            found = {materials.coefficient(self.formula, pipe.material, a, self.project.tables) for a in _AGES_TRIED}
            self._ages[pipe.material] = len(found) > 1
        return None if self._ages[pipe.material] else Reason("warning", "ageless", {"formula": self.formula})

    def assumed_flow(self, pipe: Pipe) -> Reason | None:
        project = self.project
        starts_hardy_cross = project.hardy_cross.method not in ("none", "heads")
        is_held_to_continuity = project.nodes and project.demand is None
        if self.unused.has_sizing or starts_hardy_cross or is_held_to_continuity:
            return None
        return Reason("note", "no-starting-flows", {})

    def min_pressure(self, pipe: Pipe) -> Reason | None:
        ends = [self.project.all_nodes[name] for name in (pipe.start, pipe.end)]
        has_ground = any(isinstance(end, Node) or (isinstance(end, Reservoir) and end.has_ground) for end in ends)
        if has_ground or pipe.profile or pipe.distributed_demand or pipe.size is None:
            return None
        return Reason("warning", "needs", {"other": "profile"})

    def wall(self, pipe: Pipe) -> Reason | None:
        if pipe.wave_speed:
            return Reason("note", "replaced", {"other": "wave_speed"})
        return self.rating(pipe) if self.unused.has_surge else Reason("note", "no-surge", {})

    def wave_speed(self, pipe: Pipe) -> Reason | None:
        return None if self.unused.has_surge else Reason("note", "no-surge", {})

    def feeder(self, pipe: Pipe) -> Reason | None:
        census = self.project.demand
        if (census and census.allocation == "length") or self.project.fittings.max_isolated_length:
            return None
        return Reason("note", "other-allocation", {"allocation": "length"})

    def cover(self, pipe: Pipe) -> Reason | None:
        return None if pipe.laying else Reason("warning", "needs", {"other": "ground"})

    def rating(self, pipe: Pipe) -> Reason | None:
        return Reason("warning", "replaced", {"other": "catalog"}) if pipe.classes and not pipe.existing else None

    def leak(self, pipe: Pipe) -> Reason | None:
        if pipe.start in self.project.nodes or pipe.end in self.project.nodes:
            return None
        return Reason("warning", "leak-without-junction", {})

    def vertices(self, pipe: Pipe) -> Reason | None:
        return None if self.project.route(pipe) else Reason("note", "no-coordinates", {})


def _pipe_key(unused: Unused, key: str, rule: Callable[[Pipe], Reason | None]) -> None:
    """A default is unused only where it does nothing for every pipe that inherits it."""
    network = unused.document.section("network")
    entries, has_default = network.section("pipes"), key in network.section("defaults")
    inherited = []
    for name, pipe in unused.project.pipes.items():
        if pipe.well:
            if reason := rule(pipe):
                unused.tell(reason.severity, f"wells.*.column.{key}", reason.cause, pipe.well, **reason.values)
        elif key in entries[name]:
            if reason := rule(pipe):
                unused.tell(reason.severity, f"network.pipes.*.{key}", reason.cause, name, **reason.values)
        elif has_default:
            inherited.append(rule(pipe))
    if inherited and all(inherited) and (reason := inherited[0]):
        unused.tell(reason.severity, f"network.defaults.{key}", reason.cause, **reason.values)


def _defaults(unused: Unused) -> None:
    network = unused.document.section("network")
    entries = list(network.section("pipes").values())
    columns = (well["column"] for well in unused.document.section("wells").values() if "column" in well)
    inheriting = [column for column in columns if "catalog" not in column and "material" not in column]
    reinforces = any(pipe.reinforce for pipe in unused.project.pipes.values())
    for key in network.section("defaults"):
        if key == "roughness" and reinforces:  # the new pipe takes it
            continue
        if key == "ground" and network["defaults"][key] == FROM_TERRAIN:  # by now each pipe has been given its own
            continue
        if key != "description" and all(key in entry for entry in (*entries, *inheriting)):
            unused.mention(f"network.defaults.{key}", "every-pipe-has-its-own")


def _entrances(unused: Unused) -> None:
    entries = unused.document.section("network").section("pipes")
    for name, pipe in unused.project.pipes.items():
        for fitting in pipe.minor_losses:
            if fitting.name != "entrance" or fitting.radius is None or fitting.angle is None:
                continue
            if pipe.well:
                given = unused.document["wells"][pipe.well]["column"]["minor_losses"]["entrance"]
                _entrance_angles(unused, "wells.*.column", given, pipe.well)
            elif "minor_losses" in entries[name]:
                _entrance_angles(unused, "network.pipes.*", entries[name]["minor_losses"]["entrance"], name)
            else:
                defaults = unused.document["network"]["defaults"]
                _entrance_angles(unused, "network.defaults", defaults["minor_losses"]["entrance"])


def _entrance_angles(unused: Unused, pipe_path: str, given: Any, *ids: str) -> None:
    path = f"{pipe_path}.minor_losses.entrance"
    if not isinstance(given, list):
        unused.warn(f"{path}.angle", "replaced", *ids, other="radius")
        return
    for index, shape in enumerate(given):
        if "radius" in shape:
            unused.warn(f"{path}.*.angle", "replaced", *ids, index, other="radius")


def _section(node: Node) -> str:
    return "chambers" if node.is_chamber else "network.nodes"


def _nodes(unused: Unused) -> None:
    project = unused.project
    allocation = project.demand.allocation if project.demand else None
    connections_are_given = project.fittings.house_connections is not None
    method = project.hardy_cross.method
    for name, node in project.nodes.items():
        if node.area and allocation != "area":
            unused.warn(f"{_section(node)}.*.area", "other-allocation", name, allocation="area")
        if node.houses and allocation != "houses" and connections_are_given:
            unused.mention(f"{_section(node)}.*.houses", "houses-not-counted", name)
        if node.assumed_head is not None and method in ("flows", "none"):
            unused.mention(f"{_section(node)}.*.assumed_head", "no-starting-heads", name, method=method)
        downstream = node.orifice.downstream_head if node.orifice else None
        if downstream is not None and downstream < node.elevation:
            unused.warn(f"{_section(node)}.*.orifice.downstream_head", "not-drowned", name)


def _has_census_share(project: Project, node: Node) -> bool:
    if project.demand is None:
        return False
    if project.demand.allocation == "length":
        return any(isinstance(link, Pipe) and not link.feeder for link in project.links_at[node.id])
    return bool(node.houses if project.demand.allocation == "houses" else node.area)


def _node_patterns(unused: Unused) -> None:
    project = unused.project
    for name, node in project.nodes.items():
        if node.census_pattern is None:
            continue
        if not _has_census_share(project, node):
            unused.warn(f"{_section(node)}.*.pattern", "nothing-to-multiply", name)
        elif not project.operation.times.duration:
            unused.warn(f"{_section(node)}.*.pattern", "no-period", name)


def check(unused: Unused) -> None:
    rules = _PipeRules(unused)
    for key in ("roughness", "age", "assumed_flow", "min_pressure", "wall", "wave_speed", "feeder", "cover", "rating"):
        _pipe_key(unused, key, getattr(rules, key))
    _pipe_key(unused, "max_cut", rules.cover)
    _defaults(unused)
    _entrances(unused)
    _nodes(unused)


def check_what_epanet_holds(unused: Unused) -> None:
    rules = _PipeRules(unused)
    _pipe_key(unused, "leak_area", rules.leak)
    _pipe_key(unused, "leak_expansion", rules.leak)
    _pipe_key(unused, "vertices", rules.vertices)
    _node_patterns(unused)
