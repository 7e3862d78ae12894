"""The worst that each criterion has come to, and every limit broken, by group of states."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from hydro.design.checks.measures import SLACK, Criterion, Measure
from hydro.model.arrays import Floats
from hydro.model.findings import Element, Finding, Severity
from hydro.model.settings import NOTHING
from hydro.states.state import Kind, Label

Group = tuple[Kind, str]


class Mark(NamedTuple):
    """One value against its limit, at one place in one state."""

    criterion: str
    label: Label
    element: Element
    station: float | None
    value: float
    limit: float
    margin: float
    sense: int
    broken: Severity | None = None
    details: Mapping[str, Any] = NOTHING


def mark_of(criterion: Criterion, measure: Measure, index: int, margin: float, label: Label) -> Mark:
    spots, limits = measure.spots, measure.limits
    station = None if spots.station is None else spots.station.item(index)
    limit = limits.item(index) if isinstance(limits, np.ndarray) else limits
    value = measure.values.item(index)
    mark = Mark(criterion.name, label, spots.element(index), station, value, limit, margin, measure.sense)
    if margin >= -criterion.slack:
        return mark
    details = measure.details(index) if measure.details else NOTHING
    return mark._replace(broken=measure.severity or criterion.severity, details=details)


def is_worse(mark: Mark, than: Mark | None) -> bool:
    """Of two alike, the first stays: the design before what only repeats it."""
    if than is None or (mark.broken and not than.broken):
        return True
    if mark.broken and than.broken and mark.broken != than.broken:
        return mark.broken == "error"
    return mark.margin < than.margin - SLACK


class Tally:
    def __init__(self) -> None:
        self.worst: dict[tuple[Group, str], Mark] = {}  # by group and criterion
        self.broken: dict[tuple[Group, str, str, str], Mark] = {}  # and by the element's kind and ID
        self.symptoms: dict[tuple[Group, str, Any], tuple[Label, Finding]] = {}  # the first of each
        self._margins: dict[tuple[Group, str, int], Floats] = {}

    def see_worst(self, mark: Mark) -> None:
        key = (mark.label.kind, mark.label.group), mark.criterion
        if is_worse(mark, self.worst.get(key)):
            self.worst[key] = mark

    def _see_broken(self, mark: Mark) -> None:
        key = (mark.label.kind, mark.label.group), mark.criterion, mark.element.kind, mark.element.id
        if is_worse(mark, self.broken.get(key)):
            self.broken[key] = mark

    def see(self, mark: Mark) -> None:
        self.see_worst(mark)
        if mark.broken:
            self._see_broken(mark)

    def see_breaches(self, criterion: Criterion, number: int, measure: Measure, margins: Floats, label: Label) -> None:
        """Only a place that is worse than ever is looked at, so that a failing sweep is no slower than a sound one."""
        key = (label.kind, label.group), criterion.name, number
        if key not in self._margins:
            self._margins[key] = np.full(len(margins), -criterion.slack)
        record = self._margins[key]
        if len(margins) == 1:  # its one place may be another in each state
            record[0] = -criterion.slack
        for index in np.flatnonzero(margins < record).tolist():
            record[index] = margins[index] - SLACK
            self._see_broken(mark_of(criterion, measure, index, margins.item(index), label))

    def see_symptom(self, label: Label, finding: Finding) -> None:
        which = finding.kind, finding.element, str(finding.values.get("range"))
        self.symptoms.setdefault(((label.kind, label.group), finding.code, which), (label, finding))

    def join(self, other: Tally) -> None:
        for mark in other.worst.values():
            self.see_worst(mark)
        for mark in other.broken.values():
            self._see_broken(mark)
        for label, finding in other.symptoms.values():
            self.see_symptom(label, finding)

    def forget_margins(self) -> None:
        """They only spare work, and need not travel between processes."""
        self._margins.clear()
