"""What every sizing method starts from and ends with."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.model.findings import Finding, InputError, error
from hydro.model.network import Pipe, Size
from hydro.model.project import Project
from hydro.physics.working import Working
from hydro.solver.plant import solve_scenario
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, compile_system

Choices = Mapping[str, tuple[Size, ...]]  # by pipe, in rising bore


class Sized(NamedTuple):
    flow: float | None = None
    theoretical: float | None = None
    slope: float | None = None  # the loss per metre that it may spend


class Search(NamedTuple):
    """Of least-cost sizing. Without prices a cost is metres of pipe times metres of diameter."""

    priced: bool
    cost: float
    dupuit_cost: float
    dupuit_feasible: bool
    gap: float | None
    solves: int


class Sizes(NamedTuple):
    project: Project
    sized: dict[str, Sized]
    findings: list[Finding]
    example: tuple[str, Working] | None = None
    search: Search | None = None


def choices_of(project: Project) -> Choices:
    """A pipe that the lock holds has one choice."""
    least = (project.criteria.min_diameter or 0.0) * 1e3
    allowed = {
        name: tuple(s for s in catalog.sizes if s.nominal >= least - 1e-6) for name, catalog in project.catalogs.items()
    }
    locked = project.lock.diameters if project.lock else {}
    choices = {}
    for pipe in project.pipes.values():
        if pipe.size is None and pipe.catalog:
            if not allowed[pipe.catalog]:
                raise InputError(
                    error("no-size-allowed", project.where("criteria.min_diameter"), catalog=pipe.catalog, limit=least)
                )
            held = tuple(size for size in project.catalogs[pipe.catalog].sizes if size.nominal == locked.get(pipe.id))
            choices[pipe.id] = held or allowed[pipe.catalog]
    return choices


def round_up(
    project: Project, pipe: Pipe, sizes: tuple[Size, ...], bore: float, flow: float
) -> tuple[Size, list[Finding]]:
    size = next((size for size in sizes if size.inner >= bore - 1e-9), None)
    if size or (project.lock and project.lock.diameters.get(pipe.id) == sizes[0].nominal and len(sizes) == 1):
        return size or sizes[0], []
    largest = sizes[-1]
    return largest, [
        error(
            "catalog-too-small", pipe, flow=flow * 1e3, needed=bore * 1e3, catalog=pipe.catalog, largest=largest.nominal
        )
    ]


def with_sizes(project: Project, sizes: Mapping[str, Size]) -> Project:
    pipes = {name: replace(pipe, size=sizes[name]) if name in sizes else pipe for name, pipe in project.pipes.items()}
    return replace(project, pipes=pipes)


def solve_with(project: Project, sizes: Mapping[str, Size]) -> Solution:
    bore = np.array([(pipe.size or sizes[pipe.id]).inner for pipe in project.pipes.values()])
    return solve_scenario(Solver(compile_system(project, bore)), project.scenarios[0])


def middle_sizes(choices: Choices) -> dict[str, Size]:
    return {name: sizes[len(sizes) // 2] for name, sizes in choices.items()}
