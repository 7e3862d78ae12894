"""Everything computed for a project: what the drawings and documents are made from."""

from typing import NamedTuple

from hydro.design.calc.inputs import Answer
from hydro.design.demands import DemandStudy
from hydro.design.hydraulics import Hydraulics
from hydro.design.sizing.choices import Sizes
from hydro.design.storage import StorageStudy
from hydro.model.findings import Finding, has_errors
from hydro.model.project import Project
from hydro.takeoff import Takeoff

_ORDER = {"error": 0, "warning": 1, "note": 2}


class Analysis(NamedTuple):
    demand: DemandStudy | None
    storage: StorageStudy | None
    sizes: Sizes
    hydraulics: Hydraulics
    takeoff: Takeoff
    answers: list[Answer]
    drift: tuple[Finding, ...] = ()

    @property
    def project(self) -> Project:
        """With its demands allocated and its pipes sized."""
        return self.sizes.project

    @property
    def findings(self) -> list[Finding]:
        parts = (self.project, self.storage, self.sizes, self.hydraulics, self.takeoff, *self.answers)
        found = [*self.drift, *(finding for part in parts if part is not None for finding in part.findings)]
        return sorted(found, key=lambda finding: _ORDER[finding.severity])

    @property
    def ok(self) -> bool:
        return not has_errors(self.findings)
