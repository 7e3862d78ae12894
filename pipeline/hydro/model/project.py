"""A whole design, as read from its files."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from hydro.model import settings
from hydro.model.findings import Finding, Source
from hydro.model.language import LANGUAGES, Words
from hydro.model.network import (
    AnyNode,
    Catalog,
    Demand,
    Link,
    Node,
    Pipe,
    Point,
    Provenance,
    Pump,
    Reservoir,
    Tank,
    Valve,
    Well,
)
from hydro.model.operation import Operation
from hydro.model.transients import Event, Protection

if TYPE_CHECKING:
    from hydro.model.arrays import Floats

DESIGN = "design"


class Terrain(NamedTuple):
    """The ground round the network, on a grid. A level is NaN where the survey does not reach."""

    eastings: Floats
    northings: Floats
    levels: Floats  # a row for each northing


@dataclass(frozen=True, eq=False)
class Project:
    file: str
    digest: str
    inputs: frozenset[Path]  # every file that it was read from
    info: settings.Info
    fluid: settings.Fluid
    headloss: settings.Headloss
    epanet_constants: bool
    criteria: settings.Criteria
    sizing: settings.Sizing
    catalogs: Mapping[str, Catalog]
    nodes: Mapping[str, Node]
    reservoirs: Mapping[str, Reservoir]
    tanks: Mapping[str, Tank]
    pipes: Mapping[str, Pipe]
    pumps: Mapping[str, Pump]
    valves: Mapping[str, Valve]
    operation: Operation
    scenarios: tuple[settings.Scenario, ...]  # the first is `design`
    fire: settings.Fire | None
    outages: settings.Outages | None
    demand: settings.Census | None
    storage: settings.Storage | None
    fittings: settings.Fittings
    construction: settings.Construction | None
    budget: settings.Budget | None
    hardy_cross: settings.HardyCross
    report: settings.ReportOptions
    calculations: tuple[settings.Calculation, ...]
    tables: Mapping[str, Any]  # the project's changes to the built-in tables
    epanet: Mapping[str, Any]  # what an imported model holds and we do not compute
    declared: Mapping[str, Source]  # where each setting was written, by dotted key
    from_preset: Mapping[str, Provenance]  # the settings that the preset supplied
    lock: settings.Lock | None = None
    findings: tuple[Finding, ...] = ()
    disinfection: settings.Disinfection | None = None
    surge: settings.Surge = field(default_factory=settings.Surge)
    terrain: Terrain | None = None
    transients: Mapping[str, Event] = field(default_factory=dict)
    protection: Mapping[str, Protection] = field(default_factory=dict)  # by node
    # In a project that is only a line: by each last store, the demand of the people who live beyond it.
    demand_beyond: Mapping[str, Demand] = field(default_factory=dict)
    # Where pipes were cut into parts, and chambers and throttles became valves: the project before that.
    designed: Project | None = None

    @property
    def as_designed(self) -> Project:
        return self.designed or self

    @cached_property
    def parts(self) -> dict[str, list[Pipe]]:
        """By each pipe that is built as parts, those from its start to its end, and then any beside it."""
        parts: dict[str, list[Pipe]] = {}
        for pipe in self.pipes.values() if self.designed else ():
            if pipe.part:
                parts.setdefault(pipe.whole, []).append(pipe)
        return parts

    @cached_property
    def owners(self) -> dict[str, Node | Pipe]:
        """By each ID that was made up for a part, a node or a valve, the project's own element."""
        designed, owners = self.as_designed, dict[str, Node | Pipe]()
        for whole, parts in self.parts.items():
            owners |= {part.id: designed.pipes[whole] for part in parts[1:]}
        for node in self.nodes.values() if self.designed else ():
            if node.within and node.within.station is None:
                owners[node.id] = designed.nodes[node.within.owner]
            elif node.within:
                owners[node.id] = designed.pipes[node.within.owner]
        for valve in self.valves.values():
            if valve.stands_for:
                owners[valve.id] = owners.get(valve.start) or designed.nodes[valve.start]
        return owners

    def own_ids(self, names: Iterable[str]) -> list[str]:
        """As the project knows these elements, each once."""
        return list(dict.fromkeys(self.owners[name].id if name in self.owners else name for name in names))

    def valves_for(self, purpose: str | None) -> list[Valve]:
        return [valve for valve in self.valves.values() if valve.stands_for == purpose]

    @cached_property
    def chambers(self) -> list[Valve]:
        """One valve for each chamber: that of its first inlet."""
        return [valve for valve in self.valves_for("chamber") if self.nodes[valve.start].is_chamber]

    @cached_property
    def all_nodes(self) -> dict[str, AnyNode]:
        return {**self.nodes, **self.reservoirs, **self.tanks}

    @cached_property
    def wells(self) -> dict[str, Well]:
        return {name: source.well for name, source in self.reservoirs.items() if source.well}

    def intake_level(self, pump: Pump) -> float:
        well = self.wells.get(pump.start)
        return well.pump_level if well else self.all_nodes[pump.start].elevation

    def column_of(self, pump: Pump) -> Pipe | None:
        if pump.start not in self.wells:
            return None
        leaving = (link for link in self.links_at[pump.end] if isinstance(link, Pipe) and link.start == pump.end)
        return next((pipe for pipe in leaving if pipe.well), None)

    @cached_property
    def stores(self) -> dict[str, Reservoir | Tank]:
        return {**self.reservoirs, **self.tanks}

    @cached_property
    def links(self) -> dict[str, Link]:
        return {**self.pipes, **self.pumps, **self.valves}

    @cached_property
    def links_at(self) -> dict[str, list[Link]]:
        incident: dict[str, list[Link]] = {name: [] for name in self.all_nodes}
        for link in self.links.values():
            incident[link.start].append(link)
            incident[link.end].append(link)
        return incident

    @cached_property
    def has_plan(self) -> bool:
        """Whether every node has coordinates, and they are not all the same."""
        points = {node.point for node in self.all_nodes.values()}
        return None not in points and len(points) > 1

    def route(self, link: Link) -> list[Point] | None:
        """The link's line on the plan, from its start to its end."""
        first, last = self.all_nodes[link.start].point, self.all_nodes[link.end].point
        return None if first is None or last is None else [first, *link.vertices, last]

    def words(self, language: str | None, local: bool = False) -> Words:
        """By default, in the project's language. `local` takes the terms of its preset's country."""
        if language not in (None, *LANGUAGES):
            raise ValueError(f"language must be one of {LANGUAGES}")
        country = self.report.country if local else None
        return Words(language or self.info.language, self.report.decimal == "comma", country)

    def where(self, key: str) -> Source:
        """The line of a setting, or else of the section that would hold it."""
        return self.declared.get(key) or self.declared.get(key.split(".")[0]) or Source(self.file, 1)


def other_end(link: Link, node: str) -> str:
    return link.end if link.start == node else link.start
