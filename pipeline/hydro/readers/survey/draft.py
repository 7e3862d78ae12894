"""The nodes and pipes of an imported drawing, with their names and keys."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hydro.catalog.names import folded
from hydro.model.findings import Finding, InputError, error
from hydro.readers.survey import labels
from hydro.readers.survey.attributes import Make
from hydro.readers.survey.features import Feature
from hydro.readers.survey.terrain import Site, grounds, read_terrain
from hydro.readers.survey.topology import Net

SECTIONS = {"reservoir": "reservoirs", "tank": "tanks", "chamber": "chambers"}
_TYPE_NAMES = ("type", "tipo", "node type", "epa type", "tipo nodo")
Entries = dict[str, dict[str, Any]]


class _Names:
    def __init__(self, prefix: str, given: Sequence[str | None]) -> None:
        """Each keeps the name given, unless an earlier one has it."""
        taken, used, number, self.all = set(given), set[str](), 0, list[str]()
        for name in given:
            while name is None or name in used or not name.isprintable():
                number += 1
                name = None if f"{prefix}{number}" in taken else f"{prefix}{number}"
            used.add(name)
            self.all.append(name)


def is_source(point: Feature) -> bool:
    types = (value for name, value in point.attributes.items() if folded(str(name)) in _TYPE_NAMES)
    return "source" in map(labels.kind_of, (point.layer, labels.name_of(point), *map(labels.text_in, types)))


def _rounded(values: Any) -> Any:
    return (np.round(values, 3) + 0.0).tolist()


class Draft:
    def __init__(self, net: Net, makes: list[Make], marks: list[Feature | None]) -> None:
        self.net = net._replace(points=net.points.round(3))
        self._link_sections: dict[str, str] = {}
        told = [labels.node_keys(mark) if mark else {} for mark in marks]
        node_names = _Names("N", [keys.pop("id", None) for keys in told]).all
        self.nodes: Entries = {
            name: {**keys, "x": x, "y": y}
            for name, keys, (x, y) in zip(node_names, told, _rounded(net.points), strict=True)
        }
        self.sections = {
            name: SECTIONS.get(mark.attributes["kind"], "nodes") if labels.is_ours(mark) else "reservoirs"
            for name, mark in zip(node_names, marks, strict=True)
            if mark and (labels.is_ours(mark) or is_source(mark))
        }
        link_names = _Names("T", [makes[edge.line].keys.get("id") for edge in net.edges]).all
        is_whole = np.bincount([edge.line for edge in net.edges], minlength=len(makes)) == 1
        self.links: Entries = {}
        begun: set[int] = set()
        for name, edge in zip(link_names, net.edges, strict=True):
            section, keys = makes[edge.line]
            # A line that was cut has its minor loss once, on its first piece.
            left_out = ("id",) if is_whole[edge.line] else ("id", "length", *["k"] * (edge.line in begun))
            begun.add(edge.line)
            link = self.links[name] = {"from": node_names[edge.start], "to": node_names[edge.end]}
            link |= {key: value for key, value in keys.items() if key not in left_out}
            link |= {"vertices": _rounded(edge.corners)} if len(edge.corners) else {}
            self._link_sections[name] = section
        self.pipes = self.links_of("pipes")

    def links_of(self, section: str) -> Entries:
        return {name: link for name, link in self.links.items() if self._link_sections[name] == section}

    def lay_on(self, name: str, site: Site, with_profiles: bool, findings: list[Finding]) -> None:
        """Gives every node its level and, if asked, every pipe its ground. Either way all must lie on the terrain."""
        surface = read_terrain(name, site, findings)
        routes = [*(point[None] for point in self.net.points), *map(self.net.route, self.net.edges)]
        found, off = grounds(surface, routes, site.wishes.place, findings), []
        for (key, entry), (rows, lacking) in zip((*self.nodes.items(), *self.links.items()), found, strict=True):
            if lacking:
                off.append(error("off-terrain", site.wishes.place, name=key, x=lacking[0], y=lacking[1]))
            elif "from" not in entry:
                entry.setdefault("elevation", rows[0][1])
            elif with_profiles and key in self.pipes:
                entry["ground"] = rows
        if off:
            raise InputError(*off[:30])

    def section(self, name: str) -> Entries:
        entries = {key: entry for key, entry in self.nodes.items() if self.sections.get(key, "nodes") == name}
        for entry in entries.values() if name == "reservoirs" else ():
            entry.pop("demand", None)
            if "elevation" in entry:
                entry.setdefault("head", entry["elevation"])
        return entries
