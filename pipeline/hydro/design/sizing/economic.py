"""The economic diameter: a pumping main tried whole in each size, with the class that the size needs."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from hydro.design.checks.size_criteria import judge_sizes
from hydro.design.checks.survey import Survey
from hydro.design.lines.building import as_built
from hydro.design.pumping.annual_cost import AnnualCost, annual_cost, supplying_duties
from hydro.design.pumping.surge import Mains
from hydro.design.sizing.choices import Sizes, choices_of
from hydro.design.sizing.least_cost.cases import failures_of, judged
from hydro.design.sizing.lines import laid_for
from hydro.model.network import Pipe, Reach, Size
from hydro.model.project import Project

_OF_THE_CLASS = ("pipe-class", "surge")
_DEARER_IN_A_ROW = 2  # sizes, after which the search turns back
_FEW_PIPES = 6  # of a main, each of which is then also tried by itself
_ROUNDS = 3


class Alternative(NamedTuple):
    size: Size | None  # None where the main has several
    surveyed: Survey
    cost: AnnualCost | None

    @property
    def broken(self) -> list[str]:
        """The criteria that it fails, and the rules on sizes that it does not keep."""
        on_sizes = judge_sizes(self.surveyed.places.project, self.surveyed.steady[0]).checks
        failed = dict.fromkeys(mark.criterion for mark in failures_of(self.surveyed))
        return [*failed, *(check.criterion for check in on_sizes if check.status != "pass")]

    @property
    def total(self) -> float:
        """Infinite where it fails."""
        return self.cost.total if self.cost and not self.broken else math.inf


class PumpingMain(NamedTuple):
    pipes: list[str]
    pump: str  # the first of those that feed it


def sizes_of(project: Project, pipe: Pipe) -> tuple[Size, ...]:
    if pipe.classes:
        return tuple(size for one in pipe.classes for size in one.sizes)
    return project.catalogs[pipe.catalog].sizes if pipe.catalog else ()


def pumping_mains(surveyed: Survey) -> list[PumpingMain]:
    """The new pipes with prices that carry the water of the same pumps, and are of the same catalogues."""
    system, designed = surveyed.places.system, surveyed.places.project.as_designed
    solution, mains = next(one.solution for one in surveyed.steady if one.shows_supply), Mains(system)
    feeders: dict[str, list[str]] = defaultdict(list)
    for duty in supplying_duties(surveyed):
        for link in mains.from_node(solution, system.node_index[duty.pump.end]):
            feeders[surveyed.places.pipes[link].whole].append(duty.pump.id)
    groups: dict[object, list[str]] = defaultdict(list)
    for name, feeding in feeders.items():
        pipe = designed.pipes[name]
        sizes = sizes_of(designed, pipe)
        if sizes and not pipe.existing and all(size.cost is not None for size in sizes):
            groups[frozenset(feeding), sizes, pipe.well].append(name)
    return [PumpingMain(pipes, feeders[pipes[0]][0]) for pipes in groups.values()]


def _in_size(project: Project, main: list[str], size: Size) -> Project:
    pipes = dict(project.as_designed.pipes)
    for name in main:
        pipe = replace(pipes[name].in_size(size), reaches=(Reach(pipes[name].length, size),) * bool(project.designed))
        pipes[name] = laid_for(pipe, size.outside) if pipe.laying else pipe
    changed = replace(project.as_designed, pipes=pipes)
    return as_built(changed) if project.designed else changed


def in_diameter(project: Project, main: list[str], nominal: float) -> Alternative:
    """In the cheapest class that stands its pressure and its surge, or else the strongest."""
    classes = [size for size in sizes_of(project, project.as_designed.pipes[main[0]]) if size.nominal == nominal]
    tried = []
    for size in sorted(classes, key=lambda size: size.cost or 0.0):
        surveyed = judged(_in_size(project, main, size))
        tried.append(Alternative(size, surveyed, annual_cost(surveyed)))
        marks = surveyed.record.tally.broken.values()
        if not any(mark.criterion in _OF_THE_CLASS and mark.element.id in main for mark in marks):
            return tried[-1]
    return max(tried, key=lambda one: (one.size and one.size.rating) or 0.0)


def _outward(best: Alternative, main: list[str], diameters: list[float]) -> Iterator[Alternative]:
    """From its present size down, and then up, for as long as the cost may fall."""
    project = best.surveyed.places.project
    present = project.as_designed.pipes[main[0]].sized.nominal
    for way in ([one for one in diameters[::-1] if one <= present], [one for one in diameters if one > present]):
        least, dearer = best.total, 0
        for nominal in way:
            yield (found := in_diameter(project, main, nominal))
            least, dearer = min(least, found.total), 0 if found.total <= least else dearer + 1
            if dearer == _DEARER_IN_A_ROW:
                break


def at_least_annual_cost(asked: Project, sizes: Sizes) -> Sizes:
    """The search weighs a given flow's energy exactly. This adds what it cannot: curves, and each size's class."""
    surveyed, choices = judged(sizes.project), choices_of(asked)
    first = best = Alternative(None, surveyed, annual_cost(surveyed))
    if math.isinf(first.total):
        return sizes
    held = asked.lock.diameters if asked.lock else {}
    free = ([name for name in one.pipes if name in choices and name not in held] for one in pumping_mains(surveyed))
    groups = [main for main in free if main]
    groups += [[name] for main in groups if 1 < len(main) <= _FEW_PIPES for name in main]
    for _ in range(_ROUNDS if len(groups) > 1 else 1):
        before = best
        for main in groups:
            diameters = sorted({size.nominal for size in choices[main[0]]})
            best = min([best, *_outward(best, main, diameters)], key=lambda one: round(one.total, 2))
        if best is before:
            break
    if best is first or not (sizes.search and best.cost and first.cost):
        return sizes
    search = sizes.search._replace(cost=sizes.search.cost + best.cost.pipes - first.cost.pipes, gap=None)
    return sizes._replace(project=best.surveyed.places.project, search=search)
