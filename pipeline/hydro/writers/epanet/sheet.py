"""The sections of an `.inp` file being written, and the names that EPANET will accept."""

import re
from collections import defaultdict
from collections.abc import Iterable

from hydro.model.epanet_units import FileUnits
from hydro.model.network import Curve
from hydro.model.project import Project

_ID_BYTES = 31
_ORDER = (
    *("TITLE", "JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "TAGS", "DEMANDS", "STATUS", "PATTERNS"),
    *(
        "CURVES",
        "CONTROLS",
        "RULES",
        "ENERGY",
        "EMITTERS",
        "LEAKAGE",
        "QUALITY",
        "SOURCES",
        "REACTIONS",
        "MIXING",
        "TIMES",
    ),
    *("REPORT", "OPTIONS", "COORDINATES", "VERTICES", "LABELS", "BACKDROP"),
)
_HEADINGS = {
    "JUNCTIONS": "ID Elevation Demand Pattern",
    "RESERVOIRS": "ID Head Pattern",
    "TANKS": "ID Elevation InitLevel MinLevel MaxLevel Diameter MinVol VolCurve Overflow",
    "PIPES": "ID Node1 Node2 Length Diameter Roughness MinorLoss Status",
    "PUMPS": "ID Node1 Node2 Parameters",
    "VALVES": "ID Node1 Node2 Diameter Type Setting MinorLoss",
}


def _fitted(name: str, room: int) -> str:
    return re.sub(r'^\[|^\*$|[ \t\n\r";]', "_", name).encode()[:room].decode(errors="ignore")


def legal_names(names: Iterable[str], reserved: Iterable[str] = ()) -> dict[str, str]:
    """Names that are already legal keep themselves, so only the others can be displaced."""
    names, taken = list(names), set(reserved)
    legal = {name: name for name in names if _fitted(name, _ID_BYTES) == name and name not in taken}
    taken |= legal.keys()
    for name in (name for name in names if name not in legal):
        candidate, number = _fitted(name, _ID_BYTES), 1
        while candidate in taken:
            number += 1
            candidate = f"{_fitted(name, _ID_BYTES - 1 - len(str(number)))}~{number}"
        legal[name] = candidate
        taken.add(candidate)
    return legal


def one_line(text: str) -> str:
    return " ".join(text.split())[:200]


class Sheet:
    def __init__(self, project: Project, units: FileUnits) -> None:
        self.project, self.units = project, units
        self.node, self.link = legal_names(project.all_nodes), legal_names(project.links)
        self.pattern = legal_names(project.operation.patterns)
        self.sections: dict[str, list[str]] = defaultdict(list)
        self._curves = {
            line.split()[0] for line in project.epanet.get("sections", {}).get("CURVES", ()) if line.split()
        }

    def add(self, section: str, *cells: float | str | None) -> None:
        row = (cell if isinstance(cell, str) else f"{cell + 0.0:.12g}" for cell in cells if cell is not None)
        self.sections[section].append(" " + "  ".join(row))

    def pattern_of(self, name: str | None) -> str | None:
        return None if name is None else self.pattern[name]

    def curve(self, name: str, points: Curve, x_unit: float, y_unit: float) -> str:
        name = legal_names([name], self._curves)[name]
        self._curves.add(name)
        for x, y in points:
            self.add("CURVES", name, x / x_unit, y / y_unit)
        return name

    def text(self) -> str:
        parts = []
        for name in (name for name in _ORDER if self.sections[name]):
            parts += [f"[{name}]", *([f";{_HEADINGS[name]}"] if name in _HEADINGS else ()), *self.sections[name], ""]
        return "\n".join([*parts, "[END]", ""])
