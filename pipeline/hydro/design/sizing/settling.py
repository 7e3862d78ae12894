"""The nearest sizes that keep the groups and the telescopic rule. Sizes are told by their grades."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hydro.design.size_rules import Feed

Offered = Mapping[str, Sequence[float]]  # by pipe, rising; one whose size is given has one


class Ties(NamedTuple):
    feeds: list[Feed]
    groups: list[list[str]]

    def broken_by(self, grades: Mapping[str, float]) -> int:
        larger = sum(grades[pipe] > max(grades[one] for one in feeders) for pipe, feeders in self.feeds)
        return larger + sum(len({grades[name] for name in names}) > 1 for names in self.groups)


def _down_to(offered: Sequence[float], most: float) -> float:
    return next((one for one in reversed(offered) if one <= most), offered[0])


def _up_to(offered: Sequence[float], least: float) -> float:
    return next((one for one in offered if one >= least), offered[-1])


def _ceilings(offered: Offered, ties: Ties) -> dict[str, float]:
    """The greatest that each pipe can take, under those upstream of it and those of its group."""
    ceilings, has_moved = {name: grades[-1] for name, grades in offered.items()}, True
    while has_moved:
        limits = [(pipe, max(ceilings[one] for one in feeders)) for pipe, feeders in ties.feeds]
        for names in ties.groups:
            lowest = min(ceilings[name] for name in names)
            limits += [(name, lowest) for name in names]
        has_moved = False
        for name, limit in limits:
            if limit < ceilings[name] and (lower := _down_to(offered[name], limit)) < ceilings[name]:
                ceilings[name], has_moved = lower, True
    return ceilings


def settled(grades: Mapping[str, float], offered: Offered, ties: Ties) -> dict[str, float]:
    """A pipe grows to the size of what it feeds and of its group. It shrinks only where the others cannot grow."""
    ceilings = _ceilings(offered, ties)
    found = {name: min(grade, ceilings[name]) for name, grade in grades.items()}
    feeding: dict[str, list[list[str]]] = {}
    for pipe, feeders in ties.feeds:
        feeding.setdefault(pipe, []).append(feeders)
    group_of = {name: names for names in ties.groups for name in names}
    queue = list(found)
    for name in queue:
        wanted, growing = found[name], [one for one in group_of.get(name, ()) if found[one] < found[name]]
        for feeders in feeding.get(name, ()):
            if all(found[one] < wanted for one in feeders):
                able = [one for one in feeders if ceilings[one] >= wanted] or feeders
                growing.append(max(able, key=found.__getitem__))
        for other in growing:
            if (larger := min(_up_to(offered[other], wanted), ceilings[other])) > found[other]:
                found[other] = larger
                queue.append(other)
    return found
