"""The events in the one verdict: their extremes take the place of Joukowsky's, in the same criteria."""

from collections.abc import Iterator

import numpy as np

from hydro.design.checks.measures import SLACK
from hydro.design.checks.survey import Survey
from hydro.design.checks.tally import Mark
from hydro.design.checks.verdict import Check, Verdict, no_verdict, single_verdict
from hydro.design.transients.simulation import Simulation
from hydro.design.transients.study import Transients, greatest_pressure
from hydro.design.transients.summary import pipe_waves
from hydro.model.findings import Finding, error, warning
from hydro.model.language import Word
from hydro.model.project import Project
from hydro.model.transients import Protection
from hydro.solver.transient.wiring import NO_PIPE
from hydro.states.state import Kind, Label


def label_of(transients: Transients, simulation: Simulation) -> Label:
    event, start = simulation.event.name, simulation.start.label
    name = f"transient:{event}"
    if simulation is transients.simulations.get(event):
        return Label(Kind.TRANSIENT, name, name, Word("checks.when-event", {"name": event}))
    when = Word("checks.when-event-from", {"name": event, "state": start.word})
    return Label(Kind.TRANSIENT, f"{name} {start.name}", name, when)


def _into_envelope(surveyed: Survey, simulation: Simulation, label: Label) -> None:
    """Each point of a pipe takes the worst between it and its neighbours."""
    grid, points, envelope = simulation.grid, surveyed.places.points, surveyed.record.envelope
    high, low, high_here, low_here = np.full((4, len(points.link)), np.nan)
    for number, conduit in enumerate(grid.wiring.conduits):
        if conduit.link == NO_PIPE:
            continue
        envelope.cut_short[conduit.link] |= not simulation.is_whole
        own, known = grid.points_of(number), np.array(points.of_pipe(conduit.link))
        after = np.clip(np.searchsorted(points.share[known], grid.share[own]), 1, len(known) - 1)
        nearest = np.rint(points.share[known] * grid.reaches[number]).astype(np.intp)
        for fold, folded, here, pressures in (
            (np.fmax, high, high_here, simulation.high[own] - grid.bottom[own]),
            (np.fmin, low, low_here, simulation.low[own] - grid.top[own]),
        ):
            folded[known] = here[known] = pressures[nearest]
            fold.at(folded, known[after], pressures)
            fold.at(folded, known[after - 1], pressures)
    envelope.labels.append(label)
    envelope.simulated_high.see(high, len(envelope.labels) - 1)
    envelope.simulated_here.see(high_here, len(envelope.labels) - 1)
    envelope.simulated_low_here.see(low_here, len(envelope.labels) - 1)
    envelope.simulated_low.see(low, len(envelope.labels) - 1)


def _marks(surveyed: Survey, simulation: Simulation, label: Label) -> Iterator[Mark]:
    """Of each pipe, its point nearest to the class and its point nearest to boiling."""
    places, limit = surveyed.places, surveyed.places.vapour_limit
    for row in pipe_waves(places, simulation):
        link = places.system.link_index[row.pipe.id]
        pipe, rating = places.wholes[link], places.ratings.item(link)
        mark = Mark("surge", label, pipe, row.max_station, row.max_pressure, rating, rating - row.max_pressure, -1)
        if row.max_pressure > rating + SLACK:
            yield mark._replace(broken="error", details={"surge": row.rise})
        elif rating < np.inf:
            yield mark
        mark = Mark("downsurge", label, pipe, row.min_station, row.min_pressure, limit, row.min_pressure - limit, 1)
        yield mark._replace(broken="warning", details={"code": "column-separation"}) if row.boils else mark
    grid, nodes = simulation.grid, list(places.project.all_nodes.values())
    for number, conduit in enumerate(grid.wiring.conduits):  # a junction between devices has no pipe to tell of it
        node, point = nodes[grid.wiring.origin[conduit.start]], grid.first[number]
        if conduit.link == NO_PIPE and simulation.low[point] < grid.top[point] + limit + SLACK:
            mark = Mark("downsurge", label, node, None, limit, limit, 0.0, 1)
            yield mark._replace(broken="warning", details={"code": "column-separation"})


def enter_extremes(surveyed: Survey, transients: Transients) -> None:
    """Into the survey's own record, as if the judge had seen them."""
    for simulation in transients.every_run:
        label = label_of(transients, simulation)
        _into_envelope(surveyed, simulation, label)
        for mark in _marks(surveyed, simulation, label):
            surveyed.record.tally.see(mark)


def _cut_short(run: Simulation) -> Finding:
    """One that was run on past its own duration may never settle, so a longer one is not simply advised."""
    event, duration = run.event, run.duration
    if duration > event.duration + run.grid.step:
        return warning("event-unsettled", event.source, name=event.name, duration=duration, state=run.start.label.word)
    least = max(run.least_duration, 2 * duration)
    return warning("event-too-short", event.source, name=event.name, duration=duration, least=least)


def _events(project: Project, transients: Transients) -> Verdict:
    """Whether each did something, ran until its worst was past, and was tried from every state."""
    findings = [warning("event-not-run", event.source, name=event.name) for event in transients.unrun]
    for name, one in transients.simulations.items():
        if one.start.idle:
            findings.append(warning("event-idle", one.event.source, name=name, names=one.start.idle))
        if cut := next((run for run in (one, *transients.repeats_of(name)) if not run.is_whole), None):
            findings.append(_cut_short(cut))
    for name, untried in transients.untried.items():
        tried = len(transients.repeats_of(name))
        values = {"tried": tried, "untried": untried, "total": tried + untried}
        findings.append(warning("states-untried", project.transients[name].source, name=name, **values))
    for name, labels in transients.unbalanced.items():
        states = [label.word for label in labels]
        findings.append(warning("states-unbalanced", project.transients[name].source, name=name, states=states))
    if not (transients.simulations or findings):
        return no_verdict()
    doubtful = [str(finding.values["name"]) for finding in findings]
    return single_verdict(Check("transient", "", "not-checked" if findings else "pass"), doubtful, findings)


def _of_protection(surveyed: Survey, transients: Transients, one: Protection) -> Iterator[Finding]:
    node, what = surveyed.places.project.nodes[one.node], Word(f"items.{one.type}")
    working, index = greatest_pressure(surveyed, one.node), surveyed.places.system.node_index[one.node]
    leaks_at = {"relief-valve": one.setting, "surge-tank": None if one.top is None else one.top - node.elevation}
    if (limit := leaks_at.get(one.type)) is not None and working > limit + SLACK:
        heads = (run.start.solution.head.item(index) for run in transients.every_run if one.node in run.protection)
        # An event that starts so is relieved by a flow that its steady state does not have.
        report = error if any(head - node.elevation > limit + SLACK for head in heads) else warning
        yield report("protection-leaks", node, what=what, pressure=working)
    told = set()
    for simulation in transients.every_run:
        name, worked = simulation.event.name, simulation.protection.get(one.node)
        when = None if simulation is transients.simulations.get(name) else label_of(transients, simulation).when
        found = []
        if worked and worked.exhausted_at is not None:
            found.append(error("protection-exhausted", node, what=what, name=name, time=worked.exhausted_at, when=when))
        if worked and one.type == "surge-tank" and worked.discharged:
            found.append(warning("tank-spills", node, name=name, volume=worked.discharged, when=when))
        yield from (finding for finding in found if (name, finding.code) not in told)
        told |= {(name, finding.code) for finding in found}


def _protection(surveyed: Survey, transients: Transients) -> Verdict:
    if not transients.protection:
        return no_verdict()
    findings = [found for one in transients.protection.values() for found in _of_protection(surveyed, transients, one)]
    tried = {node for simulation in transients.every_run for node in simulation.protection}
    nodes = surveyed.places.project.nodes
    findings += [warning("protection-untried", nodes[name]) for name in transients.protection if name not in tried]
    if not findings:
        return single_verdict(Check("protection", "", "pass"), (), [])
    worst = min(findings, key=lambda found: (found.severity != "error", found.code == "protection-untried"))
    check = Check("protection", "", "warn", subject=nodes[worst.element or ""])
    if worst.severity == "error":
        check = check._replace(status="fail")
    elif worst.code == "protection-untried":
        check = check._replace(status="not-checked")
    return single_verdict(check, (found.element or "" for found in findings if found.code == worst.code), findings)


def judge_transients(surveyed: Survey, transients: Transients) -> Verdict:
    verdict = _events(surveyed.places.project, transients).joined(_protection(surveyed, transients))
    verdict.findings.extend(transients.findings)
    return verdict
