"""The verdict and the findings, in both languages."""

from collections.abc import Callable, Sequence
from pathlib import PurePosixPath
from typing import Any

from hydro.analysis import Analysis
from hydro.design.checks.verdict import Check, title_of
from hydro.model.findings import Finding
from hydro.model.language import LANGUAGES, Word, Words
from hydro.writers.findings import Checked, abridged, verdict_line, with_scenario
from hydro.writers.viewer.network import file_name

ALIKE_LISTED = 50


def in_both(say: Callable[[Words], Any], decimal_comma: bool = False) -> dict[str, Any]:
    return {language: say(Words(language, decimal_comma)) for language in LANGUAGES}


def translated(word: Word | str) -> dict[str, str]:
    return in_both(lambda words: words.text(word))


def _state_key(finding: Finding) -> str | None:
    """One that comes with a sentence on when it happens is of no scenario: the envelope or its time shows it."""
    when = finding.values.get("when")
    if finding.scenario == "static":
        return "rest"
    if isinstance(when, Word) and when.key == "findings.at-time" and when.values:
        return f"step:{when.values['time']}"
    if finding.scenario is None:
        return None
    if when or ":" in finding.scenario or finding.code in ("surge", "downsurge"):
        value, limit = finding.values.get("value"), finding.values.get("limit")
        return "greatest" if isinstance(value, float) and isinstance(limit, float | int) and value > limit else "least"
    return f"scenario:{finding.scenario}"


def _entry(project: str, finding: Finding, more: int, decimal_comma: bool) -> dict[str, Any]:
    source, station = finding.source, finding.values.get("station")
    return {
        "severity": finding.severity,
        "code": finding.code,
        "message": in_both(lambda words: with_scenario(finding, words), decimal_comma),
        "file": source and file_name(project, source.file),
        "line": source and source.line,
        "kind": finding.kind,
        "element": finding.element,
        "station": station if isinstance(station, float | int) else None,
        "state": _state_key(finding),
        "more": more,
    }


def told(
    project: str, findings: Sequence[Finding], readable: bool = True, decimal_comma: bool = False
) -> dict[str, Any]:
    checked = Checked(PurePosixPath(project).name, findings, readable)
    listed = [one for finding in findings for one in (finding, *finding.details)]
    return {
        "status": checked.status,
        "verdict": in_both(lambda words: verdict_line(checked, words)),
        "findings": [_entry(project, finding, more, decimal_comma) for finding, more in abridged(listed, ALIKE_LISTED)],
    }


def _subjects(finding: Finding, element: str) -> list[str]:
    """All that it lists, where it stands on the first. Not what lacks data, which may be every pipe of a city."""
    for key in ("nodes",) if finding.kind == "node" else ("pipes", "links", "pumps"):
        if isinstance(listed := finding.values.get(key), list) and listed[:1] == [element]:
            return listed
    return [element]


def marks_of(findings: Sequence[Finding]) -> list[tuple[str | None, str, str]]:
    """Each element's gravest finding, also of those that are not listed. The errors come first."""
    marks: dict[tuple[str | None, str], str] = {}
    for finding in findings:
        if finding.element is not None and finding.severity != "note":
            for name in _subjects(finding, finding.element):
                marks.setdefault((finding.kind, name), finding.severity)
    return [(*key, severity) for key, severity in marks.items()]


def _check(check: Check) -> dict[str, Any]:
    figures = (None if one is None or not abs(one) < 1e300 else one for one in (check.value, check.limit))
    return {
        "title": translated(title_of(check.criterion)),
        "status": check.status,
        "remark": translated(Word(f"checks.status-{check.status}")),
        "figures": list(figures),
        "sign": "≥" if check.sense > 0 else "≤",
        "unit": check.unit,
    }


def checks_of(analysis: Analysis) -> list[dict[str, Any]]:
    return [_check(check) for check in analysis.verdict.checks]
