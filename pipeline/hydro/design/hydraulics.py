"""A surveyed network's verdict, with its scenarios, profiles and pumps as the documents show them."""

from typing import NamedTuple

from hydro.design.checks import whole_design
from hydro.design.checks.envelope import Envelope
from hydro.design.checks.period import Period
from hydro.design.checks.places import Places
from hydro.design.checks.size_criteria import judge_sizes
from hydro.design.checks.survey import Scope, Survey
from hydro.design.checks.sweep_results import Sweeps
from hydro.design.checks.verdict import Verdict, failing_nodes, verdict_of
from hydro.design.demand.storage import StorageStudy
from hydro.design.lines.profiles import Line, lines_of
from hydro.design.lines.throttles import Throttle, throttles_of
from hydro.design.outcomes import Outcome, outcome_of
from hydro.design.pumping.motors import Motor
from hydro.design.transients.judging import enter_extremes, judge_transients
from hydro.design.transients.study import Transients
from hydro.model.findings import Finding, in_scenario, warning
from hydro.model.language import Word
from hydro.solver.system import System
from hydro.states.state import Kind
from hydro.supply.isolation import Valves


class Hydraulics(NamedTuple):
    places: Places
    outcomes: dict[str, Outcome]  # the first is `design`
    envelope: Envelope
    verdict: Verdict
    lines: list[Line]
    motors: dict[str, Motor]
    valves: Valves
    sweeps: Sweeps
    period: Period | None
    scope: Scope
    throttles: dict[str, Throttle]
    transients: Transients

    @property
    def system(self) -> System:
        return self.places.system

    @property
    def design(self) -> Outcome:
        return next(iter(self.outcomes.values()))


def _without_shutoff(envelope: Envelope, verdict: Verdict) -> list[Finding]:
    pumps = envelope.without_shutoff
    if pumps and verdict.status_of("max-static-pressure", pumps[0].id) == "not-checked":
        return in_scenario("static", [warning("static-unknown", pumps[0], pumps=[pump.id for pump in pumps])])
    return []


def judge(
    surveyed: Survey, transients: Transients, storage: StorageStudy | None, advice: Word | None = None
) -> Hydraulics:
    """`advice` goes with the failures that other sizes could mend."""
    places, record, steady, _, valves, sweeps, period, scope = surveyed
    system, project, envelope = places.system, places.project, record.envelope
    enter_extremes(surveyed, transients)
    motors = whole_design.motors_of(places, envelope)
    verdict = verdict_of(places, record, advice).joined(
        whole_design.judge_motors(places, envelope, motors),
        whole_design.judge_storage(project, storage),
        whole_design.judge_volume_curves(project),
        whole_design.judge_isolation(project, valves),
        judge_sizes(project, steady[0]),
        judge_transients(surveyed, transients),
    )
    verdict.findings.extend(_without_shutoff(envelope, verdict))
    if storage and storage.built is None and project.storage:
        largest = max(project.storage.sizes)
        verdict.findings.append(
            warning("no-tank-size", project.where("storage.sizes"), needed=storage.whole.total, largest=largest)
        )
    verdict.findings.extend(whole_design.unreachable_crests(places, envelope, verdict))
    verdict.findings.extend([*sweeps.findings, *whole_design.left_unrun(project, scope)])
    outcomes = {
        state.label.name: outcome_of(system, state, failing_nodes(record.tally, state.label.name))
        for state in steady
        if state.label.kind is Kind.SCENARIO
    }
    design, lines = steady[0], []
    if design.balanced:
        lines = lines_of(places, design.solution, envelope.point_static)
    throttles = throttles_of(places, steady)
    return Hydraulics(
        places, outcomes, envelope, verdict, lines, motors, valves, sweeps, period, scope, throttles, transients
    )
