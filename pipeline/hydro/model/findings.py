"""Everything wrong, doubtful or worth a note is a finding."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, NamedTuple, Protocol

from hydro.model.language import Word, Words

Severity = Literal["error", "warning", "note"]


class Source(NamedTuple):
    """A place in a user's file. In a table, `line` is the row."""

    file: str
    line: int | None = None
    sheet: str | None = None
    column: str | None = None


class Element(Protocol):
    kind: ClassVar[str]

    @property
    def id(self) -> str: ...

    @property
    def source(self) -> Source: ...


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    values: Mapping[str, Any]
    source: Source | None = None
    element: str | None = None
    kind: str | None = None
    scenario: str | None = None
    details: tuple[Finding, ...] = ()  # the items of a finding that stands for many

    def message(self, words: Words) -> str:
        text = words(f"findings.{self.code}", **{"id": self.element, **self.values})
        if self.values.get("suggestion"):
            text += " " + words("findings.did-you-mean", name=self.values["suggestion"])
        for sentence in (self.values.get("when"), self.values.get("advice")):
            if isinstance(sentence, Word):
                text += " " + words.text(sentence)
        if self.source and self.source.column:
            _, row, sheet, column = self.source
            text += " " + words(
                "findings.in-sheet" if sheet else "findings.in-cell", sheet=sheet, row=row, column=column
            )
        return text


def _finding(severity: Severity, code: str, at: Element | Source | None, values: Mapping[str, Any]) -> Finding:
    if at is None or isinstance(at, Source):
        return Finding(code, severity, values, at)
    return Finding(code, severity, values, at.source, at.id, at.kind)


def error(code: str, at: Element | Source | None, /, **values: Any) -> Finding:
    return _finding("error", code, at, values)


def warning(code: str, at: Element | Source | None, /, **values: Any) -> Finding:
    return _finding("warning", code, at, values)


def note(code: str, at: Element | Source | None, /, **values: Any) -> Finding:
    return _finding("note", code, at, values)


def in_scenario(name: str, findings: Iterable[Finding]) -> list[Finding]:
    return [replace(finding, scenario=name) for finding in findings]


def has_errors(findings: Iterable[Finding]) -> bool:
    return any(finding.severity == "error" for finding in findings)


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that a mistyped one most likely stands for."""
    from difflib import get_close_matches
    from itertools import islice

    # A city with every ID wrong must not cost a comparison of each against all.
    by_lower = {candidate.lower(): candidate for candidate in islice(known, 300)}
    matches = get_close_matches(name.lower()[:80], by_lower, n=1, cutoff=0.65)
    return by_lower[matches[0]] if matches else None


def not_an_option(at: Source | None, key: str, text: str, options: Collection[str]) -> Finding:
    return error("not-an-option", at, key=key, text=text, options=", ".join(options), suggestion=closest(text, options))


class InputError(Exception):
    """The input cannot be used. `findings` holds every problem found in it."""

    def __init__(self, *findings: Finding) -> None:
        super().__init__(*findings)
        self.findings = findings

    def __str__(self) -> str:
        return "\n".join(f"{place(finding)}{finding.message(Words('en'))}" for finding in self.findings)


def place(finding: Finding) -> str:
    """`file:line: `, as editors and terminals link it."""
    if finding.source is None:
        return ""
    file, line = finding.source[:2]
    return f"{file}:{line}: " if line else f"{file}: "
