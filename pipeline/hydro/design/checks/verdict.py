"""What came of judging: each criterion's outcome, and the findings that tell of it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from hydro.design.checks.criteria import CRITERIA
from hydro.design.checks.judge import Record
from hydro.design.checks.measures import Criterion, Gap
from hydro.design.checks.places import Places
from hydro.design.checks.tally import Group, Mark, Tally, is_worse
from hydro.model.findings import Element, Finding, note, warning
from hydro.model.language import NearLimit, Word
from hydro.model.project import DESIGN, Project
from hydro.states.state import Kind, Label

Status = Literal["pass", "warn", "fail", "not-checked"]
_DECLARED = (Kind.SCENARIO, Kind.REST)  # states that are reported in full; the others add only what is new or worse
_SWEPT = (Kind.FIRE, Kind.OUTAGE)
TOLD_BY_CASE = ("min-pressure", "lost-demand")  # in a sweep, each case has one finding of its own for these
_SIZES_COULD_MEND = ("min-pressure", "max-velocity", "profile-pressure", "supply", "design-flow", "inlet-pressure")


class Check(NamedTuple):
    """One criterion at the place that comes closest to breaking it, or breaks it most."""

    criterion: str
    unit: str
    status: Status
    limit: float | None = None
    value: float | None = None
    subject: Element | None = None
    station: float | None = None
    label: Label | None = None
    failures: int = 0  # how many elements break it
    sense: int = -1  # 1 where the value must reach the limit, −1 where it must not pass it


class Verdict(NamedTuple):
    checks: list[Check]  # one for each criterion that applies
    by_group: list[Check]  # one for each criterion in each group of states
    statuses: dict[tuple[str, str], Status]  # by criterion and element, of those that do not pass
    findings: list[Finding]

    def status_of(self, criterion: str, element: str) -> Status:
        return self.statuses.get((criterion, element), "pass")

    def joined(self, *others: Verdict) -> Verdict:
        parts = (self, *others)
        return Verdict(
            [check for part in parts for check in part.checks],
            [check for part in parts for check in part.by_group],
            {key: status for part in parts for key, status in part.statuses.items()},
            [finding for part in parts for finding in part.findings],
        )


def title_of(criterion: str) -> Word:
    return Word(f"checks.{criterion}", fallback=criterion)


def no_verdict() -> Verdict:
    return Verdict([], [], {}, [])


def single_verdict(check: Check, failing: Iterable[str], findings: list[Finding]) -> Verdict:
    """Of a criterion that reads the envelope or the project, and no one state."""
    statuses = {(check.criterion, name): check.status for name in failing}
    check = check._replace(failures=len(statuses))
    return Verdict([check], [check], statuses, findings)


def _status(mark: Mark) -> Status:
    if mark.broken is None:
        return "pass"
    return "fail" if mark.broken == "error" else "warn"


def _check(criterion: Criterion, mark: Mark, failures: int) -> Check:
    where = mark.element, mark.station, mark.label
    return Check(criterion.name, criterion.unit, _status(mark), mark.limit, mark.value, *where, failures, mark.sense)


def place_word(mark: Mark) -> Word:
    if mark.station is None:
        return Word("checks.at-node", {"id": mark.element.id})
    return Word("checks.at-station", {"id": mark.element.id, "station": round(mark.station, 1)})


def _finding(mark: Mark, advice: Word | None) -> Finding:
    assert mark.broken
    place = place_word(mark)
    values: dict[str, Any] = {"value": NearLimit(mark.value, mark.limit), "limit": mark.limit}
    values |= {"station": mark.station, "place": place}
    values["subject"] = Word(f"{place.key}-first", place.values)
    values |= {"when": mark.label.when, "advice": advice if mark.criterion in _SIZES_COULD_MEND else None}
    values |= mark.details
    element, code = mark.element, mark.details.get("code", mark.criterion)
    return Finding(code, mark.broken, values, element.source, element.id, element.kind, mark.label.scenario)


def _worth_telling(criterion: Criterion, marks: list[Mark]) -> list[Mark]:
    """Every breach of a scenario or the rest; of the other states, each element's worst, where that says more."""
    told, worst = [], dict[tuple[str, str], Mark]()
    for mark in marks:
        if mark.label.kind in _SWEPT and criterion.name in TOLD_BY_CASE:
            continue
        key = mark.element.kind, mark.element.id
        if mark.label.kind in _DECLARED and not criterion.once:
            told.append(mark)
        elif key in worst and not criterion.once and mark.broken != "error":
            continue
        if is_worse(mark, worst.get(key)):
            worst[key] = mark
    told += [mark for mark in worst.values() if criterion.once or mark.label.kind not in _DECLARED]
    if not criterion.worst_only:
        return told
    by_group: dict[str, Mark] = {}
    for mark in told:
        group = "" if criterion.once else mark.label.group
        if is_worse(mark, by_group.get(group)):
            by_group[group] = mark
    return list(by_group.values())


def _symptom_findings(tally: Tally) -> Iterator[Finding]:
    told = set()
    for (_, code, which), (label, finding) in tally.symptoms.items():
        if code == "unbalanced" and label.kind in _SWEPT:  # the case has its own finding
            continue
        if label.kind in _DECLARED or (code, which) not in told:
            yield replace(finding, values={**finding.values, "when": label.when}, scenario=label.scenario)
        if label.name == DESIGN or label.kind not in _DECLARED:
            told.add((code, which))


def gap_finding(criteria: list[str], gap: Gap) -> Finding:
    titles = [title_of(name) for name in criteria]
    names = [element.id for element in gap.elements]
    values = {"criteria": titles, "names": names, "advice": Word(f"checks.{gap.advice}")}
    if gap.is_partial:
        return note("ends-only", gap.elements[0], **values)
    return warning("not-checked", gap.elements[0], **values)


def _soundness_check(project: Project, tally: Tally) -> Check:
    """Whether every state balances and brings everyone water."""
    faults = [(label, finding) for label, finding in tally.symptoms.values() if finding.severity == "error"]
    if not faults:
        return Check("service", "", "pass")
    label, finding = faults[0]
    subject = (project.all_nodes if finding.kind == "node" else project.links).get(finding.element or "")
    return Check("service", "", "fail", subject=subject, label=label, failures=len(faults))


def verdict_of(places: Places, record: Record, advice: Word | None = None) -> Verdict:
    """`advice` goes with the failures that other sizes could mend."""
    envelope, tally = record
    verdict = Verdict([_soundness_check(places.project, tally)], [], {}, list(_symptom_findings(tally)))
    failures = Counter((group, name) for group, name, _, _ in tally.broken)
    lacking: dict[tuple[str, tuple[str, ...]], tuple[Gap, list[str]]] = {}
    for criterion in CRITERIA:
        marks = [mark for mark in tally.broken.values() if mark.criterion == criterion.name]
        gaps = [gap for gap in criterion.gaps(places, envelope) if gap.elements]
        for gap in gaps:
            names = tuple(places.project.own_ids(element.id for element in gap.elements))
            lacking.setdefault((gap.advice, names), (gap, []))[1].append(criterion.name)
            verdict.statuses.update({(criterion.name, name): "not-checked" for name in names})
        for mark in sorted(marks, key=lambda mark: mark.broken == "error"):
            verdict.statuses[criterion.name, mark.element.id] = _status(mark)
        verdict.findings.extend(_finding(mark, advice) for mark in _worth_telling(criterion, marks))
        worst = None
        for (_, name), mark in tally.worst.items():
            if name == criterion.name and _is_graver(mark, worst):
                worst = mark
        if gaps and not (worst and worst.broken):
            verdict.checks.append(Check(criterion.name, criterion.unit, "not-checked", subject=gaps[0].elements[0]))
        elif worst:
            verdict.checks.append(_check(criterion, worst, len({(m.element.kind, m.element.id) for m in marks})))
    verdict.findings.extend(gap_finding(names, gap) for gap, names in lacking.values())
    by_name = {criterion.name: criterion for criterion in CRITERIA}
    for (group, name), mark in tally.worst.items():
        verdict.by_group.append(_check(by_name[name], mark, failures[group, name]))
    verdict.by_group.extend(check for check in verdict.checks if check.status == "not-checked")
    return verdict


def _is_graver(mark: Mark, than: Mark | None) -> bool:
    if than is not None and (mark.broken == "error") != (than.broken == "error"):
        return mark.broken == "error"
    return is_worse(mark, than)


def failing_nodes(tally: Tally, scenario: str) -> set[str]:
    """The junctions that break a limit in that scenario, or get no water."""
    group: Group = Kind.SCENARIO, scenario
    marks = (mark for key, mark in tally.broken.items() if key[0] == group and mark.broken == "error")
    faults = (finding for key, (_, finding) in tally.symptoms.items() if key[0] == group)
    names = {mark.element.id for mark in marks if mark.element.kind == "node"}
    return names | {one.element for one in faults if one.severity == "error" and one.kind == "node" and one.element}
