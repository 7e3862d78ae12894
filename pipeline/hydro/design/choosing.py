"""Chooses all that a project leaves open: its sizes, classes and chambers, and its pumps."""

from functools import partial
from typing import NamedTuple

from hydro.design.checks.survey import Scope, Survey, survey
from hydro.design.pumping.selection import PumpChoice, with_pumps_chosen, with_pumps_of
from hydro.design.sizing import ChargeFittings, size_pipes
from hydro.design.sizing.choices import Sizes
from hydro.design.sizing.obeying import options_of
from hydro.design.sizing.open_inlets import kept_for_a_throttle
from hydro.model.execution import Execution
from hydro.model.project import Project


class Chosen(NamedTuple):
    sizes: Sizes
    surveyed: Survey
    pumps: list[PumpChoice]
    at_duty: Project  # the same pipes, with each pump at the flow that was asked of it


def _fails(surveyed: Survey) -> bool:
    return any(mark.broken == "error" for mark in surveyed.record.tally.broken.values())


def _pipes_for(
    asked: Project, scope: Scope, execution: Execution, charge_fittings: ChargeFittings
) -> tuple[Sizes, Survey]:
    """Size the pipes for every state that can fail them, and survey the result within `scope`."""
    size = partial(size_pipes, execution=execution, charge_fittings=charge_fittings)
    sizes = size(asked)
    surveyed = survey(sizes.project, scope, execution)
    sizes = kept_for_a_throttle(asked, sizes, surveyed, size)
    if sizes.project is not surveyed.places.project:
        surveyed = survey(sizes.project, scope, execution)
    choices = options_of(asked) if sizes.sized else {}
    if not any(len(options) > 1 for options in choices.values()):
        return sizes, surveyed
    # A command that runs fewer states must still come to the same sizes.
    whole = surveyed if scope.is_whole(asked) else survey(sizes.project, Scope(available_flows=False), execution)
    if not _fails(whole):
        return sizes, surveyed
    # These load the search, which a design that passes does not need.
    from hydro.design.sizing.enlarging import enlarged
    from hydro.design.sizing.infeasible import infeasible

    if asked.sizing.method == "least-cost":
        if any(finding.code == "needs-throttle" for finding in sizes.findings):
            return sizes, surveyed
        return sizes._replace(findings=[*infeasible(whole, choices), *sizes.findings]), surveyed
    grown = enlarged(asked, choices, sizes, whole, size)
    return (sizes, surveyed) if grown is sizes else (grown, survey(grown.project, scope, execution))


def choose(asked: Project, scope: Scope, execution: Execution, charge_fittings: ChargeFittings) -> Chosen:
    at_duty, surveyed = _pipes_for(asked, scope, execution, charge_fittings)

    def size_again(project: Project) -> Sizes:
        return _pipes_for(project, Scope(available_flows=False), execution, charge_fittings)[0]

    sizes, pumps = with_pumps_chosen(asked, at_duty, size_again, execution)
    if not pumps:
        return Chosen(sizes, surveyed, pumps, sizes.project)
    return Chosen(sizes, survey(sizes.project, scope, execution), pumps, with_pumps_of(at_duty.project, sizes.project))
