"""Everything computed for a project: what the drawings and documents are made from."""

from dataclasses import replace
from typing import NamedTuple

from hydro.design.checks.verdict import Check, Verdict
from hydro.design.demand.balance import SectorBalance
from hydro.design.demand.census import DemandStudy
from hydro.design.demand.storage import StorageStudy
from hydro.design.hydraulics import Hydraulics
from hydro.design.pumping.annual_cost import AnnualCost
from hydro.design.pumping.selection import PumpChoice
from hydro.design.sizing.choices import Sizes
from hydro.model.findings import Finding, has_errors
from hydro.model.project import Project
from hydro.physics.working import Working
from hydro.takeoff import Takeoff
from hydro.worksheets.calc.inputs import Answer

_ORDER = {"error": 0, "warning": 1, "note": 2}


def _in_own_names(project: Project, finding: Finding) -> Finding:
    """A finding names the project's elements, and not the parts that they are built of."""
    values = dict(finding.values)
    for key in ("names", "pipes", "links", "nodes"):
        if isinstance(names := values.get(key), list | tuple) and all(isinstance(name, str) for name in names):
            values[key] = project.own_ids(names)
    if owner := project.owners.get(finding.element or ""):
        return replace(finding, values=values, element=owner.id, kind=owner.kind)
    return replace(finding, values=values)


class Pumping(NamedTuple):
    sized: Project  # before its pumps were chosen
    choices: list[PumpChoice]
    annual: AnnualCost | None

    @property
    def findings(self) -> list[Finding]:
        chosen = [finding for choice in self.choices for finding in choice.findings]
        return chosen + (self.annual.findings if self.annual else [])


class Analysis(NamedTuple):
    demand: DemandStudy | None
    storage: StorageStudy | None
    balance: list[SectorBalance]
    disinfection: Working | None
    sizes: Sizes
    hydraulics: Hydraulics
    takeoff: Takeoff
    answers: list[Answer]
    pumping: Pumping
    drift: tuple[Finding, ...] = ()

    @property
    def project(self) -> Project:
        """As it is built: with its demands allocated, and its pipes sized and cut into their parts."""
        return self.sizes.project

    @property
    def verdict(self) -> Verdict:
        verdict, owners = self.hydraulics.verdict.joined(self.takeoff.flanges), self.project.owners

        def named(check: Check) -> Check:
            return check._replace(subject=owners.get(check.subject.id, check.subject)) if check.subject else check

        return verdict._replace(checks=list(map(named, verdict.checks)), by_group=list(map(named, verdict.by_group)))

    @property
    def findings(self) -> list[Finding]:
        found = [*self.project.findings, *self.sizes.findings, *self.pumping.findings]
        found += self.verdict.findings
        found += [*self.takeoff.findings, *(finding for answer in self.answers for finding in answer.findings)]
        found += self.drift  # after every real failure
        if self.project.owners:
            found = [_in_own_names(self.project, finding) for finding in found]
        return sorted(found, key=lambda finding: _ORDER[finding.severity])

    @property
    def ok(self) -> bool:
        return not has_errors(self.findings)
