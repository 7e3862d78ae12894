"""The one judge: it takes a state, measures every criterion at every place, and remembers the worst."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hydro.design.checks.criteria import CRITERIA
from hydro.design.checks.envelope import Envelope
from hydro.design.checks.limits import Limits
from hydro.design.checks.measures import STEADY, Criterion, Measure
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.design.checks.soundness import SYMPTOMS, imbalance
from hydro.design.checks.tally import Group, Mark, Tally, is_worse, mark_of
from hydro.design.pumping.surge import Mains
from hydro.design.transients.severest import Gauge
from hydro.states.state import Kind, State


class Ruling(NamedTuple):
    """Of one state."""

    ok: bool
    worst: dict[str, Mark]  # by criterion


class Record(NamedTuple):
    """All that a judge remembers of the states that it has seen."""

    envelope: Envelope
    tally: Tally

    def join(self, other: Record) -> None:
        self.envelope.join(other.envelope)
        self.tally.join(other.tally)


class Judge:
    def __init__(self, places: Places, simulates: bool = False) -> None:
        self.places, self.mains = places, Mains(places.system, simulates)
        self._gauge = Gauge(places.system) if simulates and places.project.transients else None
        self._limits: dict[Group, Limits] = {}
        self._criteria = {kind: [one for one in CRITERIA if kind in one.kinds] for kind in Kind}
        self._symptoms = {kind: [one.find for one in SYMPTOMS if kind in one.kinds] for kind in Kind}
        self.start_afresh()

    def start_afresh(self) -> None:
        self.record = Record(Envelope(self.places), Tally())

    def read(self, state: State) -> Reading:
        kind, group = state.label.kind, state.label.group
        if (kind, group) not in self._limits:
            self._limits[kind, group] = Limits(self.places, kind, state.scenario)
        return Reading(state, self._limits[kind, group], self.mains, self.places.system, self.places.ratings)

    def criteria_for(self, state: State) -> list[Criterion]:
        return self._criteria[state.label.kind]

    def errors_possible(self, reading: Reading) -> Iterator[tuple[Criterion, Measure]]:
        """The measures that can fail a design, without remembering them: for a search that tries many states."""
        for criterion in self.criteria_for(reading.state):
            if criterion.severity == "error":
                yield from ((criterion, one) for one in criterion.measure(reading) if one.severity is None)

    def see(self, state: State) -> Ruling:
        """A state that does not balance has no values that mean anything, so nothing else is judged in it."""
        label, (envelope, tally) = state.label, self.record
        if not state.balanced:
            tally.see_symptom(label, finding := imbalance(self.places.system, state))
            return Ruling(finding.severity != "error", {})
        reading, worst = self.read(state), dict[str, Mark]()
        if label.kind in STEADY:
            envelope.see(reading)
        if self._gauge:
            for repeat in self._gauge.repeats:
                envelope.candidates.see(self._gauge, repeat, state)
        for criterion in self.criteria_for(state):
            for number, measure in enumerate(criterion.measure(reading)):
                margins = measure.margins()
                index = int(margins.argmin()) if len(margins) else None
                if index is None or margins[index] == np.inf:
                    continue
                mark = mark_of(criterion, measure, index, margins.item(index), label)
                if mark.broken:
                    tally.see_breaches(criterion, number, measure, margins, label)
                if is_worse(mark, worst.get(criterion.name)):
                    worst[criterion.name] = mark
                    tally.see_worst(mark)
        ok = all(mark.broken != "error" for mark in worst.values())
        for find in self._symptoms[label.kind]:
            for finding in find(reading):
                tally.see_symptom(label, finding)
                ok = ok and finding.severity != "error"
        return Ruling(ok, worst)
