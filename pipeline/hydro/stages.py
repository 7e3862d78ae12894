"""The pipeline: read → validate → demands → size → solve → check → take off → draw → write."""

from os import PathLike
from pathlib import Path

from hydro.analysis import Analysis
from hydro.design.calc import calculate_all
from hydro.design.demands import study_demand, with_demands
from hydro.design.hydraulics import Scope, solve_and_check
from hydro.design.storage import study_storage
from hydro.model.execution import Execution
from hydro.model.findings import InputError
from hydro.model.project import Project
from hydro.readers.project import read_project
from hydro.review.lock import drift_from_lock
from hydro.takeoff import take_off
from hydro.takeoff.sizing import size_with_cruceros
from hydro.writers.report import Report

__all__ = ["InputError", "analyze", "build", "load"]


def load(path: str | PathLike[str], *, allow_outside: bool = False) -> Project:
    """Reads a project or an EPANET file, with its tables and its lock. Raises InputError with every problem."""
    return read_project(Path(path), allow_outside)


def run(project: Project, scope: Scope, execution: Execution) -> Analysis:
    answers = calculate_all(project)
    demand = study_demand(project)
    storage = study_storage(project, demand)
    sizes = size_with_cruceros(with_demands(project, demand), execution)
    hydraulics = solve_and_check(sizes, scope, execution)
    analysis = Analysis(demand, storage, sizes, hydraulics, take_off(hydraulics), answers)
    return analysis._replace(drift=drift_from_lock(analysis))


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
) -> Report:
    """Writes every document into `out`, by default `build/<stem>/`: all of them, or none."""
    from hydro.writers.documents import write_documents

    execution = Execution(workers)
    analysis = run(load(path, allow_outside=allow_outside), Scope(), execution)
    return write_documents(analysis, None if out is None else Path(out), language, execution)
