"""The pipeline: read → demands → size → choose pumps → solve → simulate → judge → take off → compose → write."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path

from hydro.analysis import Analysis, Pumping
from hydro.design.checks.survey import Scope
from hydro.design.choosing import choose
from hydro.design.demand.balance import supplies_in, water_balance
from hydro.design.demand.census import study_demand, with_demands
from hydro.design.demand.disinfection import study_disinfection
from hydro.design.demand.storage import study_storage
from hydro.design.hydraulics import judge
from hydro.design.pumping.annual_cost import annual_cost
from hydro.design.pumping.selection import with_likely_efficiencies
from hydro.design.pumping.stations import with_station_losses
from hydro.design.transients.study import study_transients
from hydro.model.execution import Execution
from hydro.model.findings import InputError
from hydro.model.outputs import DRAWING, MEMORIAS, MODEL, RESULTS, SHEETS, chosen_outputs
from hydro.model.project import Project
from hydro.readers.project import read_project
from hydro.review.lock import drift_from_lock
from hydro.supply.auto_flows import with_pumped_flows
from hydro.takeoff import take_off
from hydro.takeoff.losses import charge_fittings
from hydro.worksheets.calc import calculate_all
from hydro.writers.report import Report

__all__ = ["InputError", "analyze", "build", "load"]


def load(path: str | PathLike[str], *, allow_outside: bool = False) -> Project:
    """Reads a project or an EPANET file, with its tables and its lock. Raises InputError with every problem."""
    return read_project(Path(path), allow_outside)


def run(project: Project, scope: Scope, execution: Execution) -> Analysis:
    answers, scope = calculate_all(project), scope._replace(simulates=True)
    demand = study_demand(project)
    asked = with_station_losses(with_likely_efficiencies(with_pumped_flows(with_demands(project, demand))))
    sizes, solved, choices, sized = choose(asked, scope, execution, charge_fittings)
    supplies = supplies_in(solved.places.system, solved.days)
    storage = study_storage(sizes.project, supplies)
    hydraulics = judge(solved, study_transients(solved, execution), storage, sizes.advice)
    chlorine = study_disinfection(hydraulics.system, solved.steady)
    pumping = Pumping(sized, choices, annual_cost(solved))
    takeoff = take_off(hydraulics, execution.progress)
    balance = water_balance(sizes.project, supplies, storage)
    analysis = Analysis(demand, storage, balance, chlorine, sizes, hydraulics, takeoff, answers, pumping)
    return analysis._replace(drift=drift_from_lock(analysis))


def publish(
    analysis: Analysis, outputs: frozenset[str], out: Path | None, language: str | None, execution: Execution
) -> Report:
    # These load the drawing and typesetting libraries, which no other command needs.
    from hydro.design.epanet_equivalents import for_epanet
    from hydro.document.memoria import compose
    from hydro.document.sheets import compose_sheets
    from hydro.drawing.drawings import Drawings
    from hydro.worksheets.by_hand import work_by_hand
    from hydro.worksheets.economy import study_economy
    from hydro.writers.documents import Material, write_documents

    words, local_words = analysis.project.words(language), analysis.project.words(language, local=True)
    drawings, progress = Drawings(analysis, local_words), execution.progress
    sheets = compose_sheets(analysis, drawings, local_words, progress) if outputs & {SHEETS, DRAWING} else None
    memoria = None
    if outputs & MEMORIAS:
        progress("memoria", 0, 1)
        economy = study_economy(analysis.pumping.sized, analysis.pumping.annual)
        memoria = compose(analysis, work_by_hand(analysis.hydraulics, economy), drawings, local_words, progress)
    equivalent = for_epanet(analysis.hydraulics) if outputs & {MODEL, RESULTS} else None
    material = Material(analysis, words, local_words, equivalent, drawings, sheets, memoria)
    return write_documents(material, outputs, out, execution)


def analyze(project: Project, *, workers: int = 1) -> Report:
    """Everything but the documents."""
    return Report(run(project, Scope(), Execution(workers)))


def build(
    path: str | PathLike[str],
    out: str | PathLike[str] | None = None,
    *,
    language: str | None = None,
    allow_outside: bool = False,
    workers: int = 1,
    only: Iterable[str] | None = None,
) -> Report:
    """Writes every document, or those named in `only`, into `out`, by default `build/<stem>/`: all of them, or none."""
    outputs, execution = chosen_outputs(only, Path(path).as_posix()), Execution(workers)
    analysis = run(load(path, allow_outside=allow_outside), Scope(), execution)
    return publish(analysis, outputs, None if out is None else Path(out), language, execution)
