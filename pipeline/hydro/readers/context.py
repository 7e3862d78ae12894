"""What the builders of one project share."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from hydro.model.findings import Finding, Source, closest, error
from hydro.model.language import Word
from hydro.readers import limits
from hydro.readers.shape import Shape
from hydro.readers.tree import Block, frozen

_SUGGESTIONS = 40  # each costs a search


class Context:
    """The converted document, with every ID it declares, even those of elements that were refused."""

    def __init__(self, document: Block, shape: Shape, unread: Collection[str] = ()) -> None:
        self.document = document
        self.shape = shape
        self.findings = shape.findings
        self.tables: dict[str, Any] = frozen(document.section("tables"))
        self.unread = unread  # tables that could not be read: their IDs are unknown, not wrong
        network = document.section("network")
        self.sections = {name: network.section(name) for name in ("nodes", "pipes", "valves")}
        self.sections |= {name: document.section(name) for name in ("reservoirs", "tanks", "pumps", "patterns")}
        self.known: dict[str, Collection[str]] = {
            "node": self._ids("node", "reservoirs", "tanks", "nodes"),
            "link": self._ids("link", "pipes", "pumps", "valves"),
            "junction": self.sections["nodes"],
            "pipe": self.sections["pipes"],
            "tank": self.sections["tanks"],
            "pattern": self.sections["patterns"],
        }

    def _ids(self, kind: str, *sections: str) -> dict[str, Source]:
        ids: dict[str, Source] = {}
        for section in sections:
            for name, entry in self.sections[section].items():
                if name in ids:
                    found = error("repeated-id", entry.source, id=name, first=ids[name].line)
                    self.findings.append(replace(found, element=name, kind=kind))
                ids[name] = entry.source
        return ids

    def valid(self, section: str) -> list[tuple[str, Block]]:
        return [(name, entry) for name, entry in self.sections[section].items() if not entry.invalid]

    def report(self, finding: Finding, element: str | None = None, kind: str | None = None) -> None:
        self.findings.append(replace(finding, element=element, kind=kind) if element else finding)
        if finding.severity == "error" and len(self.findings) > limits.PROBLEMS and finding.source:
            raise limits.past("problems", limits.PROBLEMS, finding.source)

    def exists(self, what: str, name: str | None, place: Source, among: Collection[str] | None = None) -> bool:
        """Reports a name that nothing declares. A name that is left out is no mistake."""
        known = self.known[what] if among is None else among
        if name is None or name in known:
            return True
        if not (self.unread and what in ("node", "junction", "link", "pipe")):
            suggestion = closest(name, known) if len(self.findings) < _SUGGESTIONS else None
            self.report(error("unknown-id", place, what=Word(f"terms.{what}"), name=name, suggestion=suggestion))
        return False

    def quantity(self, entry: Block, key: str, kind: str) -> float | None:
        """A value whose unit depends on the element it speaks of, which the schema cannot know."""
        return self.shape.quantity(entry[key], kind, key, entry.where(key)) if key in entry else None
