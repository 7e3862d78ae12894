"""Cruceros, thrust blocks, trenches and the budget. Its findings are warnings: they never fail a hydraulic design."""

from typing import NamedTuple

from hydro.design.checks.verdict import Verdict
from hydro.design.hydraulics import Hydraulics
from hydro.model.execution import Progress, unseen
from hydro.model.findings import Finding
from hydro.takeoff.budget import Estimate, estimate
from hydro.takeoff.cruceros import Cruceros, design_cruceros
from hydro.takeoff.flanges import judge_flanges
from hydro.takeoff.pressures import CruceroPressures
from hydro.takeoff.quantities import Quantity, count_quantities
from hydro.takeoff.thrust import ThrustBlock, thrust_blocks
from hydro.takeoff.trenches import Trench, dig_trenches


class Takeoff(NamedTuple):
    cruceros: Cruceros
    blocks: list[ThrustBlock]
    trenches: list[Trench]
    quantities: list[Quantity]
    complete: bool
    estimate: Estimate | None
    flanges: Verdict
    findings: list[Finding]


def take_off(hydraulics: Hydraulics, progress: Progress = unseen) -> Takeoff:
    project = hydraulics.system.project
    progress("takeoff", 0, 3)
    cruceros = design_cruceros(project, hydraulics.valves, hydraulics.lines, hydraulics.transients.protection)
    progress("takeoff", 1, 3)
    pressures = CruceroPressures(hydraulics.places, hydraulics.envelope)
    blocks, about_blocks = thrust_blocks(project, cruceros, pressures)
    progress("takeoff", 2, 3)
    trenches, about_trenches = dig_trenches(project)
    quantities = count_quantities(project, cruceros, blocks, trenches)
    complete = cruceros.complete and not about_trenches and all(found.code != "special-block" for found in about_blocks)
    costs, about_prices = estimate(project, quantities, complete)
    findings = [*cruceros.findings, *about_blocks, *about_trenches, *about_prices]
    flanges = judge_flanges(cruceros, pressures)
    progress("takeoff", 3, 3)
    return Takeoff(cruceros, blocks, trenches, quantities, complete, costs, flanges, findings)
