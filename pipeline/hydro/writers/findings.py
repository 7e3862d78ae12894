"""Findings for people and for CI: text, JSON, GitHub annotations and JUnit."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import PurePosixPath
from typing import Any, NamedTuple

from hydro.model.findings import Finding, has_errors, place
from hydro.model.language import Words
from hydro.model.project import DESIGN
from hydro.model.version import FORMAT

ALIKE_SHOWN = 10
# These notes tell what hydro chose or assumed, and the memoria repeats them.
_FOR_THE_RECORD = frozenset(
    {"pump-chosen", "pump-rejected", "pump-shut-in", "held-by-rule", "chambers-in-loop", "transitional-flow"}
    | {"no-elbows", "plan-not-to-scale", "unconfirmed"}
)


class Checked(NamedTuple):
    file: str
    findings: Sequence[Finding]
    readable: bool = True

    @property
    def status(self) -> int:
        if not self.readable:
            return 2
        return 1 if has_errors(self.findings) else 0


def _holds_mappings(value: Any) -> bool:
    if isinstance(value, dict):
        return any(isinstance(item, dict) for item in value.values())
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def as_json(document: Any, ascii_only: bool = True) -> str:
    """One element a line: small enough to read, and quick to write. ASCII survives any Windows pipe."""

    def write(value: Any, indent: str) -> str:
        if indent and not _holds_mappings(value):
            return encode(value)
        deeper = indent + "  "
        if isinstance(value, list):
            return "[\n" + ",\n".join(deeper + encode(item) for item in value) + f"\n{indent}]"
        return (
            "{\n"
            + ",\n".join(f"{deeper}{encode(key)}: {write(item, deeper)}" for key, item in value.items())
            + f"\n{indent}}}"
        )

    encode = json.JSONEncoder(ensure_ascii=ascii_only, allow_nan=False).encode
    return write(document, "") + "\n"


def finding_entry(finding: Finding, words: Words, folder: PurePosixPath | None = None) -> dict[str, Any]:
    source = finding.source
    file = source.file if source else None
    if file and folder and PurePosixPath(file).is_relative_to(folder):
        file = str(PurePosixPath(file).relative_to(folder))
    entry: dict[str, Any] = {
        "code": finding.code,
        "severity": finding.severity,
        "message": "\n".join([finding.message(words), *(with_scenario(one, words) for one in finding.details)]),
        "element": finding.element,
        "kind": finding.kind,
        "scenario": finding.scenario,
        "file": file,
        "line": source.line if source else None,
    }
    if source and source.column:
        entry |= {"sheet": source.sheet, "column": source.column}
    if finding.details:
        entry["details"] = [finding_entry(detail, words, folder) for detail in finding.details]
    return entry


def refusal_document(findings: Iterable[Finding], words: Words) -> dict[str, Any]:
    entries = [finding_entry(finding, words) for finding in findings]
    empty = {
        "checks": [],
        "pipes": {},
        "scenarios": {},
        "cruceros": {},
        "quantities": [],
        "cost": {"pipes": None, "total": None},
    }
    return {"hydro": FORMAT, "ok": False, "findings": entries, **empty}


def with_scenario(finding: Finding, words: Words) -> str:
    named = finding.scenario not in (None, DESIGN, "static") and ":" not in (finding.scenario or "")
    if named:
        return words("cli.in-scenario", name=finding.scenario) + " " + finding.message(words)
    return finding.message(words)


def abridged(findings: Sequence[Finding], most: int) -> Iterator[tuple[Finding, int]]:
    """The first few of each code. The last of them comes with the number of those left out."""
    totals, seen = Counter(finding.code for finding in findings), Counter[str]()
    for finding in findings:
        seen[finding.code] += 1
        if seen[finding.code] < most:
            yield finding, 0
        elif seen[finding.code] == most:
            yield finding, totals[finding.code] - most


def finding_lines(findings: Sequence[Finding], words: Words, everything: bool = False) -> Iterator[str]:
    for finding, more in abridged(findings, len(findings) if everything else ALIKE_SHOWN):
        yield f"{place(finding)}{words(f'terms.{finding.severity}')} [{finding.code}]: {with_scenario(finding, words)}"
        shown = finding.details if everything else finding.details[:ALIKE_SHOWN]
        yield from (f"  {with_scenario(detail, words)}" for detail in shown)
        if len(shown) < len(finding.details):
            yield "  " + words("cli.more-details")
        if more:
            yield "  " + words("cli.more-alike", count=more, code=finding.code)


def verdict_line(checked: Checked, words: Words) -> str:
    counts = Counter(finding.severity for finding in checked.findings)
    return words(f"cli.verdict-{checked.status}", file=checked.file, errors=counts["error"], warnings=counts["warning"])


def report_lines(checked: Checked, words: Words) -> Iterator[str]:
    """Yield the findings for a person. Of a design that passes, the notes that ask for nothing are only counted."""
    findings = checked.findings
    if checked.status == 0:
        findings = [
            finding for finding in findings if finding.severity != "note" or finding.code not in _FOR_THE_RECORD
        ]
    yield from finding_lines(findings, words, everything=not checked.readable)
    if left_out := len(checked.findings) - len(findings):
        yield words("cli.notes-left-out", count=left_out)


def as_text(checks: list[Checked], words: Words) -> str:
    lines = [line for checked in checks for line in (*report_lines(checked, words), verdict_line(checked, words))]
    return "\n".join(lines) + "\n"


def _line_of(finding: Finding) -> int:
    """The first, for a finding that has none."""
    if finding.source and finding.source.line:
        return finding.source.line
    return 1


def as_github(checks: list[Checked], words: Words) -> str:
    def escaped(text: str, marks: str = "%\r\n") -> str:
        return "".join(f"%{ord(c):02X}" if c in marks else c for c in text)

    lines = []
    for checked in checks:
        for finding in checked.findings:
            source = finding.source
            where = {
                "file": source.file if source else checked.file,
                "line": _line_of(finding),
                "title": finding.code,
            }
            properties = ",".join(f"{key}=" + escaped(str(value), "%\r\n:,") for key, value in where.items())
            level = "notice" if finding.severity == "note" else finding.severity
            text = "\n".join(with_scenario(one, words) for one in (finding, *finding.details))
            lines.append(f"::{level} {properties}::{escaped(text)}")
        lines.append(escaped(verdict_line(checked, words)).replace("::", ": :"))
    return "\n".join(lines) + "\n"


def as_junit(checks: list[Checked], words: Words) -> str:
    from xml.etree import ElementTree

    counts = Counter(checked.status for checked in checks)
    totals = {"tests": str(len(checks)), "failures": str(counts[1]), "errors": str(counts[2])}
    root = ElementTree.Element("testsuites", totals)
    suite = ElementTree.SubElement(root, "testsuite", {"name": "hydro check", **totals})

    def lines(findings: list[Finding]) -> str:
        return "".join(c for c in "\n".join(finding_lines(findings, words, True)) if c.isprintable() or c == "\n")

    for checked in checks:
        case = ElementTree.SubElement(suite, "testcase", classname="hydro", name=checked.file, file=checked.file)
        if errors := [finding for finding in checked.findings if finding.severity == "error"]:
            case.set("line", str(_line_of(errors[0])))
            tag = "failure" if checked.readable else "error"
            ElementTree.SubElement(case, tag, type=errors[0].code, message=lines(errors[:1])).text = lines(errors)
        if others := [finding for finding in checked.findings if finding.severity != "error"]:
            ElementTree.SubElement(case, "system-out").text = lines(others)
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + str(ElementTree.tostring(root, "us-ascii"), "ascii") + "\n"


def as_check_json(checks: list[Checked], words: Words) -> str:
    projects = [{"file": checked.file, "ok": not checked.status, "status": checked.status} for checked in checks]
    findings = [finding_entry(finding, words) for checked in checks for finding in checked.findings]
    return as_json(
        {"hydro": FORMAT, "ok": not any(c.status for c in checks), "findings": findings, "projects": projects}
    )


FORMATS = {"text": as_text, "json": as_check_json, "github": as_github, "junit": as_junit}
