"""Choosing a pump: each candidate is put in its place and judged, and the one that uses least energy a m³ is taken."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from hydro.design.checks.survey import Scope, Survey, survey
from hydro.design.checks.verdict import title_of
from hydro.design.pumping.duties import Duty, duty_of
from hydro.design.sizing.choices import Sizes
from hydro.model.execution import Execution
from hydro.model.findings import Finding, error, note
from hydro.model.network import Candidate, Pump
from hydro.model.project import Project
from hydro.physics.curves import clamped
from hydro.solver.steady import Solver
from hydro.states.pump_ranges import level_states

_JOULES_A_KWH = 3.6e6
_HALF_A_PRINTED_DIGIT = 5e-6  # m³/s
_Fault = tuple[str, str, str | None]  # a criterion, and its element's kind and ID


class Tried(NamedTuple):
    name: str
    duty: Duty | None  # None where it delivers nothing
    fails: list[str]  # criteria
    has_light_class: bool = False  # its surge passes the class of a pipe that could take a heavier one

    @property
    def energy(self) -> float | None:
        """In kWh/m³."""
        return self.duty.shaft_power / self.duty.flow / _JOULES_A_KWH if self.duty and self.duty.shaft_power else None


class PumpChoice(NamedTuple):
    pumps: list[Pump]  # alike, and with the flow that is asked of them
    asked: Duty | None
    tried: list[Tried]
    chosen: Tried | None

    @property
    def findings(self) -> Iterator[Finding]:
        pump = self.pumps[0]
        if self.chosen and self.chosen.duty:
            values = {"model": self.chosen.name, "flow": self.chosen.duty.flow * 1e3, "energy": self.chosen.energy}
            yield note("pump-chosen", pump, names=[one.name for one in self.tried if not one.fails], **values)
        else:
            head = (self.asked and self.asked.head) or 0.0
            yield error("no-pump-serves", pump, flow=(pump.flow or 0.0) * 1e3, head=head)
        for name, duty, fails, _ in self.tried:
            if fails:
                flow, criteria = duty.flow * 1e3 if duty else 0.0, list(map(title_of, fails))
                yield note("pump-rejected", pump, model=name, flow=flow, criteria=criteria)


def with_likely_efficiencies(project: Project) -> Project:
    """Until it is chosen, a pump that gives no efficiency has the best of its candidates' at its flow."""
    pumps = {
        name: replace(pump, efficiency=max(clamped(one.efficiency, pump.flow or 0.0) for one in pump.candidates))
        for name, pump in project.pumps.items()
        if pump.candidates and not (pump.efficiency or project.operation.energy.efficiency)
    }
    return replace(project, pumps={**project.pumps, **pumps}) if pumps else project


def _with_candidate(project: Project, pumps: list[Pump], candidate: Candidate) -> Project:
    def fitted(pump: Pump) -> Pump:
        own = replace(pump, curve=candidate.curve, efficiency=candidate.efficiency, rpm=candidate.rpm or pump.rpm)
        npsh = pump.npsh_required if candidate.npsh_required is None else candidate.npsh_required
        return replace(own, npsh_required=npsh, flow=None, needed=pump.flow, model=candidate.name)

    changed = {pump.id: fitted(project.pumps[pump.id]) for pump in pumps}
    designed = project.designed and _with_candidate(project.designed, pumps, candidate)
    return replace(project, pumps={**project.pumps, **changed}, designed=designed)


def _judged(project: Project, execution: Execution) -> Survey:
    return survey(project, Scope(available_flows=False), execution)


def _faults(surveyed: Survey) -> list[_Fault]:
    tally = surveyed.record.tally
    marks = [mark for mark in tally.broken.values() if mark.broken == "error"]
    if all(mark.criterion != "min-pressure" for mark in marks):  # it only warns, but is no pump to choose
        marks += [mark for mark in tally.broken.values() if mark.criterion == "standby-pressure"]
    faults: list[_Fault] = [(mark.criterion, mark.element.kind, mark.element.id) for mark in marks]
    symptoms = (finding for _, finding in tally.symptoms.values() if finding.severity == "error")
    return faults + [("service", finding.kind or "", finding.element) for finding in symptoms]


def _duty(surveyed: Survey, pumps: list[Pump]) -> Duty | None:
    """While the tanks are supplied; for a pump that is idle then, in the first state that starts it."""
    system, design = surveyed.places.system, surveyed.steady[0]
    supplying = (state for state in surveyed.steady if state.shows_supply)
    for state in chain(supplying, level_states(Solver(system), design.solution) if design.balanced else ()):
        started = [pump for pump in pumps if not state.solution.conditions.shut[system.link_index[pump.id]]]
        if started:
            duty = duty_of(system, state.solution, system.project.pumps[started[0].id])
            return duty if state.balanced and duty.running and duty.flow > _HALF_A_PRINTED_DIGIT else None
    return None


def with_pumps_of(other: Project, project: Project) -> Project:
    """Return the project with the pumps that another design of it has."""
    designed = project.designed and with_pumps_of(other.as_designed, project.designed)
    return replace(project, pumps=other.pumps, designed=designed)


def _tried(name: str, surveyed: Survey, pumps: list[Pump], excused: set[_Fault]) -> Tried:
    duty = _duty(surveyed, pumps)
    fails = [fault[0] for fault in _faults(surveyed) if fault not in excused]
    if duty is None or duty.flow < (duty.pump.needed or 0.0) - _HALF_A_PRINTED_DIGIT:
        fails.insert(0, "pump-flow")
    elif not duty.shaft_power:
        fails.append("motor")
    pipes = surveyed.places.project.as_designed.pipes
    surges = (mark for mark in surveyed.record.tally.broken.values() if mark.criterion == "surge")
    has_light_class = any(len(pipes[mark.element.id].classes) > 1 for mark in surges)
    return Tried(name, duty, list(dict.fromkeys(fails)), has_light_class)


def _cheapest_to_run(tried: list[Tried]) -> Tried | None:
    return min((one for one in tried if not one.fails), key=lambda one: one.energy or math.inf, default=None)


def _choose(
    asked: Project, sizes: Sizes, pumps: list[Pump], size: Callable[[Project], Sizes], execution: Execution
) -> tuple[PumpChoice, Sizes]:
    """Try each candidate in the pipes that were sized for the flow asked, and where none serves, in pipes of its own.

    A candidate answers for its own faults, and for any that the design did not have with the flow asked.
    """
    before = _judged(sizes.project, execution)
    own = {("link", pump.id) for pump in pumps}
    excused = {fault for fault in _faults(before) if fault[1:] not in own and fault[0] != "standby-pressure"}
    candidates = {candidate.name: candidate for candidate in pumps[0].candidates}
    designs = {
        name: sizes._replace(project=_with_candidate(sizes.project, pumps, candidate))
        for name, candidate in candidates.items()
    }
    tried = {name: _tried(name, _judged(one.project, execution), pumps, excused) for name, one in designs.items()}
    best = _cheapest_to_run(list(tried.values()))
    to_size_again = list(candidates) if best is None else [best.name] * best.has_light_class
    for name in to_size_again if sizes.sized else ():
        resized = size(_with_candidate(asked, pumps, candidates[name]))
        again = _tried(name, _judged(resized.project, execution), pumps, excused)
        if not again.fails:
            designs[name] = resized
            tried[name] = again
    chosen = tried[best.name] if best else _cheapest_to_run(list(tried.values()))
    choice = PumpChoice(pumps, _duty(before, pumps), list(tried.values()), chosen)
    return choice, designs[chosen.name] if chosen else sizes


def with_pumps_chosen(
    asked: Project, sizes: Sizes, size: Callable[[Project], Sizes], execution: Execution
) -> tuple[Sizes, list[PumpChoice]]:
    """Pumps between the same nodes, with the same candidates and flow, take one model. The others go in turn.

    `asked` is the project before `size` gave it these sizes.
    """
    alike: dict[object, list[Pump]] = defaultdict(list)
    for pump in sorted(sizes.project.pumps.values(), key=lambda pump: pump.standby):
        if pump.candidates:
            alike[pump.start, pump.end, pump.flow, pump.candidates].append(pump)
    choices = []
    for pumps in alike.values():
        choice, sizes = _choose(asked, sizes, pumps, size, execution)
        choices.append(choice)
        if choice.chosen:
            asked = _with_candidate(asked, pumps, pumps[0].candidates[choice.tried.index(choice.chosen)])
    return sizes, choices
