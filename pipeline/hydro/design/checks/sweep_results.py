"""Every fire and outage, judged on all the cores and ranked from the worst."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hydro.design.checks.fire_flow import FireFlows
from hydro.design.checks.judge import Judge, Record
from hydro.design.checks.places import Places
from hydro.design.checks.tally import Mark, is_worse
from hydro.design.checks.verdict import place_word
from hydro.model.execution import Execution
from hydro.model.findings import Finding, error, in_scenario, warning
from hydro.model.language import Word
from hydro.model.project import Project
from hydro.solver.system import compile_system
from hydro.states.state import Kind, State
from hydro.states.sweeps import Departure, SweepCase, Sweeper, cases_of
from hydro.supply.isolation import Valves

_HEAVY = 150_000  # cases times links, past which other cores repay their start
_BATCHES = 32  # whatever the cores, so that they change no result


class CaseResult(NamedTuple):
    case: SweepCase
    balanced: bool
    ok: bool
    lowest: Mark | None = None  # the place with least margin of pressure
    lost: Mark | None = None
    failures: tuple[str, ...] = ()  # the criteria that it fails
    available_flow: float | None = None

    @property
    def lost_demand(self) -> float:
        """In L/s."""
        return self.lost.value if self.lost else 0.0


class Sweeps(NamedTuple):
    fire: list[CaseResult]  # worst first
    outages: list[CaseResult]
    findings: list[Finding]


class _Bench:
    def __init__(self, project: Project, with_available_flow: bool, simulates: bool) -> None:
        system = compile_system(project)
        self.judge, self.sweeper = Judge(Places(system), simulates), Sweeper(system)
        self.fire = project.fire if with_available_flow else None
        self._fire_flows: dict[Departure, FireFlows] = {}

    def _available_flow(self, case: SweepCase, departure: Departure, state: State) -> float | None:
        if not (self.fire and case.kind == "fire" and state.balanced):
            return None
        if departure not in self._fire_flows:
            self._fire_flows[departure] = FireFlows(self.judge, departure)
        return self._fire_flows[departure].available(case, self.fire.flow, state)

    def _result(self, case: SweepCase) -> CaseResult:
        """Return the worst of each thing, over every way in which the network may be running."""
        balanced = ok = True
        worst: dict[str, Mark] = {}
        flows = []
        for departure in self.sweeper.departures(case):
            state = departure.state(case)
            ruling = self.judge.see(state)
            if departure.kind is Kind.LOW_FIRE:  # it only warns
                continue
            balanced &= state.balanced
            ok &= ruling.ok
            worst |= {name: mark for name, mark in ruling.worst.items() if is_worse(mark, worst.get(name))}
            flows.append(self._available_flow(case, departure, state))
        available = min((flow for flow in flows if flow is not None), default=None)
        failures = tuple(name for name, mark in worst.items() if mark.broken == "error")
        return CaseResult(case, balanced, ok, worst.get("min-pressure"), worst.get("lost-demand"), failures, available)

    def __call__(self, cases: Sequence[SweepCase]) -> tuple[list[CaseResult], Record]:
        self.judge.start_afresh()
        results = [self._result(case) for case in cases]
        self.judge.record.tally.forget_margins()
        return results, self.judge.record


def _way_of(mark: Mark) -> Word | None:
    """Return the sentence that says how the network was running, where that was not as the project is written."""
    return mark.label.when if mark.label.varies else None


def _findings(project: Project, result: CaseResult) -> Iterator[Finding]:
    case, lowest, lost = result.case, result.lowest, result.lost
    element = project.nodes[case.id] if case.kind == "fire" else project.pipes[case.pipes[0]]
    if not result.balanced:
        yield error("case-unbalanced", element)
    flow = project.fire.flow * 1e3 if project.fire else 0.0
    if lowest and lowest.broken:
        values = {"place": place_word(lowest), "node": lowest.element.id, "value": lowest.value, "limit": lowest.limit}
        values["when"] = _way_of(lowest)
        if case.kind == "fire":
            yield error("fire-flow", element, flow=flow, available=(result.available_flow or 0.0) * 1e3, **values)
        else:
            yield error("outage-pressure", element, pipes=case.named, **values)
    if lost and lost.broken:
        if case.kind == "fire":
            yield error("fire-unserved", element, flow=flow, when=_way_of(lost))
        else:
            report = error if lost.broken == "error" else warning
            yield report("outage-demand", element, flow=lost.value, pipes=case.named, when=_way_of(lost))


def _weakest_first(result: CaseResult) -> tuple[bool, bool, float, float]:
    margin = round(result.lowest.margin, 6) if result.lowest else math.inf
    return result.balanced, result.ok, -round(result.lost_demand, 6), margin


def _least_flow_first(result: CaseResult) -> tuple[bool, bool, float]:
    return result.balanced, result.ok, math.inf if result.available_flow is None else round(result.available_flow, 5)


def run_sweeps(
    project: Project, valves: Valves, record: Record, execution: Execution, with_available_flow: bool, simulates: bool
) -> Sweeps:
    """What the cases show is added to `record`."""
    cases, results = cases_of(project, valves), []
    if not cases:
        return Sweeps([], [], [])
    work = sum(6 if case.kind == "fire" else 1 for case in cases) * (len(project.links) + 300)
    size = max(math.ceil(len(cases) / _BATCHES), 4)
    batches = [cases[start : start + size] for start in range(0, len(cases), size)]
    bench = project, with_available_flow, simulates
    for some, theirs in execution.map("sweeps", _Bench, bench, batches, work > _HEAVY):
        results += some
        record.join(theirs)
    results.sort(key=_weakest_first)
    findings = []
    for result in results:
        findings += in_scenario(result.case.label.name, _findings(project, result))
    fire = sorted((result for result in results if result.case.kind == "fire"), key=_least_flow_first)
    return Sweeps(fire, [result for result in results if result.case.kind != "fire"], findings)
