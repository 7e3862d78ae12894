"""Findings as a memoria tells them: what is wrong with the design, and nothing about the file."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hydro.document.columns import without_exponents
from hydro.document.composer import Composer
from hydro.model.findings import Finding, Severity
from hydro.model.language import Word
from hydro.model.project import DESIGN

# These say nothing of the works.
ABOUT_THE_FILE = frozenset(
    [
        "unused-key",
        "unused-prices",
        "no-templates",
        "not-run",
        "quality-carried",
        "ignored-column",
        "columns-read",
        "north-first",
        "east-first",
        "layers-off",
        "several-sheets",
        "hidden-rows",
        "sections-carried",
        "stray-coordinates",
        "unreadable-coordinates",
    ]
)


class Remark(NamedTuple):
    code: str
    severity: Severity
    text: str


def _without_advice(template: str) -> str:
    """A sentence that quotes a key or a command is for whoever types the file."""
    return " ".join(sentence for sentence in re.split(r"(?<=[.?]) ", template) if "`" not in sentence)


def _values(page: Composer, finding: Finding) -> dict[str, object]:
    values, project = {"id": finding.element, **finding.values}, page.project
    if isinstance(nodes := values.get("nodes"), list):
        values["nodes"] = [page.names.place(name) for name in nodes]
    if (catalog := values.get("catalog")) in project.catalogs:
        values["catalog"] = page.names.catalog(str(catalog))
    for key in ("material", "other"):
        if isinstance(material := values.get(key), str):
            values[key] = page.words.name("materials", material)
    if isinstance(valid := values.get("range"), Word):
        values["range"] = without_exponents(page.words.text(valid), page.words)
    if "standard" in values:
        values["standard"] = Word(f"terms.{project.fittings.flanges}")
    if isinstance(advice := values.get("advice"), Word) and advice.key.startswith("checks."):
        values["cause"] = Word(advice.key.replace("checks.", "remarks.because-"), fallback="")
    return {key: page.labelled(value) for key, value in values.items()}


def remark_text(page: Composer, finding: Finding) -> str:
    words = page.words
    template = words.entries("remarks").get(finding.code) or _without_advice(words.entries("findings")[finding.code])
    sentences = [words.vformat(template, (), _values(page, finding))]
    scenario = finding.scenario
    if scenario != DESIGN and any(one.name == scenario for one in page.project.scenarios):
        sentences.append(words("remarks.in-scenario", name=scenario))
    if isinstance(when := finding.values.get("when"), Word):
        sentences.append(words.text(when))
    return " ".join(sentences)


def remarks_of(page: Composer, findings: Sequence[Finding], most: int) -> Iterator[tuple[Remark, int]]:
    """Up to `most` of each kind. The last of them comes with the number of those left out."""
    alike: dict[tuple[str, str, str], list[Finding]] = {}
    for finding in findings:
        if finding.code not in ABOUT_THE_FILE:
            # What was not checked is of as many kinds as it has criteria.
            criteria = str(finding.values.get("criteria", ""))
            alike.setdefault((finding.severity, finding.code, criteria), []).append(finding)
    for same in alike.values():
        shown = same[:most]
        for finding in shown:
            left_out = len(same) - len(shown) if finding is shown[-1] else 0
            yield Remark(finding.code, finding.severity, remark_text(page, finding)), left_out
