"""The groups and the telescopic rule, on a problem's options: for a trial, for the programme and for the moves."""

from collections.abc import Iterator

import numpy as np

from hydro.design.size_rules import feeds_of, grade, groups_of
from hydro.design.sizing.least_cost.entries import Entries
from hydro.design.sizing.settling import Ties, settled
from hydro.model.arrays import Indices
from hydro.model.network import Pipe, Size
from hydro.model.project import Project
from hydro.solver.system import Solution


def _grade(project: Project, pipe: Pipe, size: Size) -> float:
    """The option of a reinforced pipe stands for two, and has the name of the new one."""
    if not pipe.reinforce:
        return grade(project, pipe, size)
    old = project.as_designed.pipes[pipe.whole].sized
    new = (one for made in pipe.classes for one in made.sizes if one.nominal == size.nominal)
    return max(grade(project, pipe, one) for one in (old, *new))


class _Neighbours:
    def __init__(self, ties: Ties) -> None:
        self.group = {name: names for names in ties.groups for name in names}
        self.feeders: dict[str, list[list[str]]] = {}
        self.fed: dict[str, list[tuple[str, list[str]]]] = {}
        for pipe, feeders in ties.feeds:
            self.feeders.setdefault(pipe, []).append(feeders)
            for feeder in feeders:
                self.fed.setdefault(feeder, []).append((pipe, feeders))


class TiedOptions:
    def __init__(self, project: Project, sizes: list[tuple[Size, ...]]) -> None:
        self.project, self._groups = project, groups_of(project)
        self.index = {name: index for index, name in enumerate(project.pipes)}
        rows = zip(project.pipes.values(), sizes, strict=True)
        self.by_option = {pipe.id: [_grade(project, pipe, size) for size in row] for pipe, row in rows}
        self._offered = {name: sorted(set(grades)) for name, grades in self.by_option.items()}
        self.grouped = [self.index[name] for names in self._groups for name in names]

    def ties(self, design: Solution) -> Ties:
        follows_flows = self.project.sizing.telescopic and design.balance.balanced
        return Ties(feeds_of(self.project, design) if follows_flows else [], self._groups)

    def grades(self, pick: Indices) -> dict[str, float]:
        return {name: row[option] for (name, row), option in zip(self.by_option.items(), pick.tolist(), strict=True)}

    def settled(self, pick: Indices, ties: Ties) -> Indices:
        before, pick = self.grades(pick), pick.copy()
        for name, wanted in settled(before, self._offered, ties).items():
            if wanted != before[name]:
                pick[self.index[name]] = self.by_option[name].index(wanted)
        return pick

    def _pairs(self, ties: Ties) -> Iterator[tuple[str, str]]:
        """The first may be no larger than the second. Of several feeders, that which brings most water."""
        yield from ((pipe, feeders[0]) for pipe, feeders in ties.feeds)
        for names in ties.groups:
            yield from zip(names, [*names[1:], names[0]], strict=True)

    def rows(self, design: Solution, pipes: Indices, options: Indices) -> Entries:
        """On these shares, rows that may not pass 0: no more of a pipe is over a grade than of what feeds it."""
        shares: dict[int, list[tuple[int, int]]] = {}
        for column, (pipe, option) in enumerate(zip(pipes.tolist(), options.tolist(), strict=True)):
            shares.setdefault(pipe, []).append((column, option))
        entries, row = [], 0
        for pair in self._pairs(self.ties(design)):
            small, large = (
                [(column, self.by_option[n][option]) for column, option in shares[self.index[n]]] for n in pair
            )
            if min(one for _, one in small) > max(one for _, one in large):
                continue  # no choice keeps it
            for step in sorted({one for _, one in small}):
                entries += [(row, column, 1.0) for column, one in small if one >= step]
                entries += [(row, column, -1.0) for column, one in large if one >= step]
                row += 1
        at_row, at_column, values = np.array(entries, dtype=float).reshape(-1, 3).T
        return Entries(at_row.astype(np.intp), at_column.astype(np.intp), values)

    def _dragged(self, name: str, grade: float, grades: dict[str, float], ties: _Neighbours) -> dict[str, float]:
        """The pipes that must move with this one, each with the grade that it must reach."""
        moved, queue, is_growing = {name: grade}, [name], grade > grades[name]
        for one in queue:
            following = [other for other in ties.group.get(one, ()) if grades[other] != grade]
            if is_growing:
                short = (feeders for feeders in ties.feeders.get(one, ()) if all(grades[f] < grade for f in feeders))
                following += [max(feeders, key=grades.__getitem__) for feeders in short]
            else:
                for pipe, feeders in ties.fed.get(one, ()):
                    if grades[pipe] > max(moved.get(feeder, grades[feeder]) for feeder in feeders):
                        following.append(pipe)
            for other in following:
                if other not in moved:
                    moved[other] = grade
                    queue.append(other)
        return moved

    def together(self, pick: Indices, design: Solution, pipes: Indices, options: Indices) -> list[list[int]]:
        """Of these moves of one pipe each, the sets that keep the ties. Each is led by a move of its own."""
        grades, names, ties = self.grades(pick), list(self.index), _Neighbours(self.ties(design))
        moves = [
            (names[pipe], self.by_option[names[pipe]][option]) for pipe, option in zip(pipes, options, strict=True)
        ]
        number = {move: index for index, move in enumerate(moves)}
        sets = {}
        for index, (name, wanted) in enumerate(moves):
            _, *others = self._dragged(name, wanted, grades, ties).items()
            if all(other in number for other in others):
                members = [index, *(number[other] for other in others)]
                sets[frozenset(members)] = members
        return list(sets.values())
