"""The network as sizing sees it: each line cut where its sizes may change, and the way back to whole pipes."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np

from hydro.design.lines.alignment import SAME_PLACE, Alignment
from hydro.design.lines.building import as_built
from hydro.design.sizing.choices import Choices
from hydro.design.sizing.classes import Overloads, class_spans, standing
from hydro.design.sizing.reaches import Run, Span, merged
from hydro.design.sizing.reinforcement import equivalents
from hydro.model.arrays import Floats
from hydro.model.geometry import upper_hull
from hydro.model.network import Pipe, Reach, Size
from hydro.model.project import Project

UNKNOWN_PIPE_LENGTH = 1.0  # m: where no commercial length is known, reaches are whole metres


def one_pipe_of(project: Project, pipe: Pipe) -> float:
    """The commercial length. Of a list of classes, it is that of the first that has one."""
    if project.construction and project.construction.pipe_length:
        return project.construction.pipe_length
    names = [one.catalog for one in pipe.classes] or [pipe.catalog or ""]
    return next(filter(None, (project.catalogs[name].pipe_length for name in names)), UNKNOWN_PIPE_LENGTH)


def _hull(along: Floats, level: Floats) -> list[float]:
    """Where a string pulled taut over these points bends."""
    return [along.item(position) for position in upper_hull(along.tolist(), level.tolist())[1:-1]]


def _cut_at_crests(line: Alignment, start: float, span: Span, one_pipe: float, with_hollows: bool) -> list[Span]:
    """With the wider sizes first the grade line arches, so it clears a span if it clears the taut string's bends."""
    end = start + span.length
    along = np.array([start, *line.along[(line.along > start) & (line.along < end)], end])
    level = np.interp(along, line.along, line.level)
    bends = _hull(along, level) + (_hull(along, -level) if with_hollows else [])
    joints = {round((bend - start) / one_pipe) * one_pipe for bend in bends}
    edges = [0.0, *sorted(joint for joint in joints if 0 < joint < span.length - SAME_PLACE), span.length]
    return [Span(last - first, span.options) for first, last in pairwise(edges)]


class Draft:
    """`options` are by whole pipe; for one that may be reinforced, those of the pipe beside it."""

    def __init__(self, project: Project, options: Choices, overloads: Overloads) -> None:
        self.designed, self.options = project, options
        self.runs: dict[str, Run] = {}  # by part
        self.beside: dict[str, dict[Size, Size | None]] = {}  # by part, for each of its equivalent sizes
        pipes, runs = dict(project.pipes), {}
        for name in options:
            runs[name] = self._runs(project.pipes[name], overloads)
            pipes[name] = self._cut(project.pipes[name], runs[name])
        self.project = as_built(replace(project, pipes=pipes))
        self.choices: dict[str, tuple[Size, ...]] = {}
        for name, some in runs.items():
            for part, run in zip(self.parts_of(name), some, strict=True):
                self._offer(part, run)
        given = {name: sizes[0] for name, sizes in self.choices.items() if self._has_own_diameter(name)}
        self.choices = {name: sizes for name, sizes in self.choices.items() if name not in given}
        parts = {
            name: part.in_size(given[name]) if name in given else part for name, part in self.project.pipes.items()
        }
        self.project = replace(self.project, pipes=parts)

    def parts_of(self, whole: str) -> list[Pipe]:
        return self.project.parts.get(whole) or [self.project.pipes[whole]]

    def _has_own_diameter(self, part: str) -> bool:
        return len(self.choices[part]) == 1 and is_of_one_diameter(self.designed.pipes[self.project.pipes[part].whole])

    def _runs(self, pipe: Pipe, overloads: Overloads) -> list[Run]:
        """One for each part that it is cut into."""
        project, options, over = self.designed, self.options[pipe.id], overloads.get(pipe.id, ())
        by_price = project.sizing.method == "least-cost"
        line = Alignment(project, pipe) if pipe.chambers or pipe.profile else None
        chambers = [line.along_at(station) for station in pipe.chambers] if line else []
        stages = list(pairwise([0.0, *chambers, pipe.length]))
        if pipe.reinforce or pipe.well or not project.sizing.split:
            kept = (
                standing(options, max((one.rating for one in over), default=0.0), by_price) if pipe.classes else options
            )
            return [Run([Span(end - start, kept)], math.inf) for start, end in stages]
        one_pipe, runs = one_pipe_of(project, pipe), []
        has_ceiling = any(project.criteria.under(one.criteria).max_pressure for one in project.scenarios)
        for stage in stages:
            spans = class_spans(options, over, stage, one_pipe, by_price)
            if project.sizing.method == "available-head" and not is_of_one_diameter(pipe):
                runs.append(Run(spans, one_pipe))
                continue
            for start, span in zip(accumulate([stage[0], *(span.length for span in spans)]), spans, strict=False):
                pieces = _cut_at_crests(line, start, span, one_pipe, has_ceiling) if line and by_price else [span]
                runs += [Run([piece], one_pipe) for piece in pieces]
        return runs

    def _cut(self, pipe: Pipe, runs: list[Run]) -> Pipe:
        """It takes its strongest class's rating. Its classes are chosen by the pressures, and not by the search."""
        if pipe.reinforce:
            return pipe
        ratings = {size.rating or math.inf for size in self.options[pipe.id]}
        if pipe.rating is None and len(ratings) > 1 and (pipe.classes or self.designed.sizing.split):
            pipe = replace(pipe, rating=max(ratings))
        if len(runs) == 1:
            return pipe
        return replace(pipe, reaches=tuple(Reach(math.fsum(span.length for span in run.spans), None) for run in runs))

    def _offer(self, part: Pipe, run: Run) -> None:
        self.runs[part.id] = run
        self.choices[part.id] = max(run.spans, key=lambda span: span.options[0].rating or 0.0).options
        if part.reinforce:
            self.beside[part.id] = equivalents(self.designed, self.designed.pipes[part.whole], self.choices[part.id])
            self.choices[part.id] = tuple(self.beside[part.id])
            self.project = replace(self.project, pipes={**self.project.pipes, part.id: replace(part, size=None)})

    def gathered(self, sized: Project, reaches: Mapping[str, list[Reach]]) -> Project:
        """The design, from the draft with its sizes, and the reaches of those parts that have several."""
        pipes = dict(self.designed.pipes)
        for name in self.options:
            parts = [sized.pipes[part.id] for part in self.parts_of(name)]
            if pipes[name].reinforce:
                pipes[name] = replace(pipes[name], parallel=self.beside[name][parts[0].sized])
            else:
                found = merged(one for part in parts for one in reaches.get(part.id, [Reach(part.length, part.size)]))
                pipes[name] = replace(pipes[name].in_size(found[0].size), reaches=tuple(found))
        return replace(self.designed, pipes=pipes)


def is_of_one_diameter(pipe: Pipe) -> bool:
    """Whether it gives its diameter, and leaves only its class to be chosen."""
    return bool(pipe.classes) and not pipe.reinforce and all(len(one.sizes) == 1 for one in pipe.classes)
