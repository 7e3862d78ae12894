"""What every sizing method starts from and ends with."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydro.catalog.sizes import by_bore, least_nominal
from hydro.design.checks.limits import velocity_limit
from hydro.design.size_rules import grade
from hydro.model.findings import Finding, InputError, error
from hydro.model.language import Word
from hydro.model.network import Pipe, Reach, Size
from hydro.model.project import Project
from hydro.model.settings import NOTHING
from hydro.physics.working import Working
from hydro.solver.pipe_losses import pipe_losses

Choices = Mapping[str, tuple[Size, ...]]  # by pipe, in rising bore


class Sized(NamedTuple):
    flow: float | None = None
    theoretical: float | None = None
    slope: float | None = None  # the loss per metre that it may spend
    governing: str | None = None  # the point that sets the slope
    was_enlarged: bool = False  # beyond the size that its theoretical diameter asks
    is_by_head: bool = False  # by its available head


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
    reaches: Mapping[str, list[Reach]] = NOTHING  # of the pipes that were given several sizes, from their start

    @property
    def advice(self) -> Word | None:
        """For a failure that other sizes could mend, where a rule of thumb chose these."""
        by_rule = self.project.sizing.method != "least-cost" and not all(one.is_by_head for one in self.sized.values())
        return Word("findings.try-least-cost") if by_rule else None


def _allowed(project: Project, sizes: tuple[Size, ...]) -> tuple[Size, ...]:
    """A pipe has one size in every scenario, so the greatest of their least diameters governs."""
    limits = [project.criteria.under(scenario.criteria).min_diameter for scenario in project.scenarios]
    return tuple(
        size for size in sizes if all(size.nominal >= least_nominal(limit, size) - 1e-6 for limit in limits if limit)
    )


def _within_grades(project: Project, pipe: Pipe, sizes: tuple[Size, ...]) -> tuple[Size, ...]:
    if pipe.grades is None:
        return sizes
    least, most = pipe.grades
    return tuple(size for size in sizes if least <= grade(project, pipe, size) <= most) or sizes


def offered(project: Project, pipe: Pipe) -> tuple[Size, ...]:
    """The sizes of all its classes. A diameter that it gives itself is not held to the least."""
    sizes = by_bore(size for one in pipe.classes for size in one.sizes)
    is_given = all(len(one.sizes) == 1 for one in pipe.classes) and not pipe.reinforce
    return sizes if is_given else _within_grades(project, pipe, _allowed(project, sizes))


def no_size_allowed(project: Project, pipe: Pipe) -> InputError:
    least = max(project.criteria.under(one.criteria).min_diameter or 0.0 for one in project.scenarios)
    place = project.where("criteria.min_diameter")
    return InputError(
        error("no-size-allowed", place, catalog=pipe.catalog or pipe.classes[0].catalog, limit=least * 1e3)
    )


def choices_of(project: Project) -> Choices:
    """A pipe that the lock holds has one diameter."""
    allowed = {name: _allowed(project, catalog.sizes) for name, catalog in project.catalogs.items()}
    locked = project.lock.diameters if project.lock else {}
    choices = {}
    for pipe in project.pipes.values():
        if pipe.size is None and pipe.catalog:
            every, free = project.catalogs[pipe.catalog].sizes, _within_grades(project, pipe, allowed[pipe.catalog])
            if pipe.classes:
                every, free = by_bore(size for one in pipe.classes for size in one.sizes), offered(project, pipe)
            choices[pipe.id] = tuple(size for size in every if size.nominal == locked.get(pipe.id)) or free
            if not choices[pipe.id]:
                raise no_size_allowed(project, pipe)
    return choices


def within_limits(project: Project, pipe: Pipe, sizes: tuple[Size, ...], flow: float) -> tuple[Size, ...]:
    """Those that keep the greatest gradient at this flow and, on a line, the greatest velocity; or else the widest."""
    criteria, is_line = project.criteria, project.designed is not None
    if not (criteria.max_gradient or is_line):
        return sizes
    bores = np.array([size.inner for size in sizes])
    losses = pipe_losses(project, [pipe.in_size(size) for size in sizes], bores)
    keeps = np.ones(len(sizes), dtype=bool)
    if is_line:
        keeps &= flow / losses.area * [size.speedup for size in sizes] <= velocity_limit(criteria, bores)
    if criteria.max_gradient:
        keeps &= losses.friction(np.full(len(sizes), flow), np.array(pipe.incrustation)) * 1e3 <= criteria.max_gradient
    return tuple(size for size, is_kept in zip(sizes, keeps.tolist(), strict=True) if is_kept) or sizes[-1:]


def round_up(
    project: Project, pipe: Pipe, sizes: tuple[Size, ...], bore: float, flow: float
) -> tuple[Size, list[Finding]]:
    size = next((size for size in within_limits(project, pipe, sizes, flow) if size.inner >= bore - 1e-9), None)
    if size:
        return size, []
    is_locked = project.lock and project.lock.diameters.get(pipe.whole) == sizes[0].nominal and len(sizes) == 1
    if is_locked or (pipe.grades and pipe.grades[1] < math.inf):  # the judge says whether that size serves
        return sizes[-1], []
    largest = sizes[-1]
    return largest, [
        error(
            "catalog-too-small", pipe, flow=flow * 1e3, needed=bore * 1e3, catalog=pipe.catalog, largest=largest.nominal
        )
    ]


def with_sizes(project: Project, sizes: Mapping[str, Size]) -> Project:
    pipes = {name: pipe.in_size(sizes[name]) if name in sizes else pipe for name, pipe in project.pipes.items()}
    return replace(project, pipes=pipes)


def middle_sizes(choices: Choices) -> dict[str, Size]:
    return {name: sizes[len(sizes) // 2] for name, sizes in choices.items()}
