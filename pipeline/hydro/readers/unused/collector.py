"""Gathers the keys that have no effect, and makes one finding of those that share a cause."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from hydro.model.findings import Finding, Severity, Source
from hydro.model.language import Word
from hydro.model.project import Project
from hydro.readers.tree import KeyGroup

Step = str | int  # an ID, or a place in a list

_ELEMENT_KINDS = {
    "network.nodes.*": "node",
    "tanks.*": "node",
    "wells.*": "node",
    "chambers.*": "node",
    "network.pipes.*": "link",
    "network.valves.*": "link",
    "pumps.*": "link",
}


def _steps(path: str, ids: tuple[Step, ...]) -> list[Step]:
    left = iter(ids)
    return [next(left) if part == "*" else part for part in path.split(".")]


def _shown(steps: list[Step]) -> str:
    return "".join("[]" if isinstance(step, int) else f".{step}" for step in steps).lstrip(".")


class Unused:
    """A path is a dotted key, in which each `*` stands for one of `ids`. A cause names an `unused-because-` message.

    A path is passed over where the user did not write it, or wrote `false` or 0, which ask for nothing. It is told of
    once, with the first cause that is given.
    """

    def __init__(self, project: Project, document: KeyGroup) -> None:
        self.project, self.document = project, document
        self._told: set[tuple[str, tuple[Step, ...]]] = set()
        self._groups: dict[tuple[Any, ...], tuple[Finding, list[Step]]] = {}

    @cached_property
    def has_surge(self) -> bool:
        return bool(self.project.pumps or self.project.transients)

    @cached_property
    def has_sizing(self) -> bool:
        return any(pipe.size is None or pipe.reinforce for pipe in self.project.pipes.values())

    @cached_property
    def has_profiles(self) -> bool:
        """Sizing by the available head draws a profile of every pipe."""
        return self.project.sizing.method == "available-head" or any(p.profile for p in self.project.pipes.values())

    @cached_property
    def has_lines(self) -> bool:
        along = any(pipe.design_flow or pipe.chambers or pipe.places_chambers for pipe in self.project.pipes.values())
        return along or any(node.is_chamber for node in self.project.nodes.values())

    @cached_property
    def has_node_demand(self) -> bool:
        return self.project.demand is not None or any(node.demands for node in self.project.nodes.values())

    @cached_property
    def has_service_en_route(self) -> bool:
        return any(pipe.distributed_demand for pipe in self.project.pipes.values())

    @property
    def has_demand(self) -> bool:
        return self.has_node_demand or self.has_service_en_route

    def warn(self, path: str, cause: str, *ids: Step, **values: Any) -> None:
        """For a key whose writer probably believes that something is being counted or checked."""
        self.tell("warning", path, cause, *ids, **values)

    def mention(self, path: str, cause: str, *ids: Step, **values: Any) -> None:
        """For a key that is only superfluous."""
        self.tell("note", path, cause, *ids, **values)

    def tell(self, severity: Severity, path: str, cause: str, *ids: Step, **values: Any) -> None:
        steps = _steps(path, ids)
        place = self._place(steps)
        if place is None or path in self.project.from_preset or (path, ids) in self._told:
            return
        self._told.add((path, ids))
        # A column of a table is one mistake, however many rows it has.
        is_named = bool(ids) and isinstance(ids[0], str)
        group = (path, cause, *values.values(), ids[1:] if is_named else ids)
        if group in self._groups:
            self._groups[group][1].append(ids[0])
            return
        because = Word(f"findings.unused-because-{cause}", values)
        finding = Finding("unused-key", severity, {"key": _shown(steps), "cause": because}, place)
        for section, kind in _ELEMENT_KINDS.items():
            if path.startswith(section):
                finding = replace(finding, element=str(ids[0]), kind=kind)
        self._groups[group] = finding, []

    def _place(self, steps: list[Step]) -> Source | None:
        value: Any = self.document
        place = None
        for step in steps:
            if isinstance(step, int):
                place = value.places[step]
            elif isinstance(value, KeyGroup) and step in value:
                place = value.where(step)
            else:
                return None
            value = value[step]
        return None if value == 0 else place

    def findings(self) -> list[Finding]:
        findings = []
        for finding, others in self._groups.values():
            advice = Word("findings.unused-because-likewise", {"names": others}) if others else None
            findings.append(replace(finding, values={**finding.values, "advice": advice}))
        return findings
