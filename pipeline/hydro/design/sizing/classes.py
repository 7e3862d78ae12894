"""Where along a pipe each class is too light, and the sizes that are left there."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hydro.design.checks.measures import SLACK
from hydro.design.checks.survey import Survey
from hydro.design.lines.alignment import SAME_PLACE
from hydro.design.sizing.choices import Choices
from hydro.design.sizing.reaches import Span
from hydro.model.network import Size


class Overload(NamedTuple):
    """Between these lengths along a pipe, the pressure passes this rating."""

    first: float
    last: float
    rating: float


Overloads = Mapping[str, Sequence[Overload]]


def _part_over(first: tuple[float, float], last: tuple[float, float], rating: float) -> Iterator[Overload]:
    """Each point is a length along the pipe and its pressure."""
    (start, at_start), (end, at_end), limit = first, last, rating + SLACK / 2
    if at_start > limit and at_end > limit:
        yield Overload(start, end, rating)
    elif at_start > limit or at_end > limit:
        crossing = start + (end - start) * (limit - at_start) / (at_end - at_start)
        if not math.isnan(crossing):
            yield Overload(start, crossing, rating) if at_start > limit else Overload(crossing, end, rating)


def overloads_of(surveyed: Survey, choices: Choices) -> dict[str, list[Overload]]:
    """Of the pipes in `choices`, by their greatest pressure in any state, with the surge of a pump's stop."""
    points, envelope = surveyed.places.points, surveyed.record.envelope
    highest = np.fmax(envelope.point_high.value, envelope.with_surge[0])
    found: dict[str, list[Overload]] = defaultdict(list)
    for link, pipe in enumerate(surveyed.places.pipes):
        before = pipe.part.before if pipe.part else 0.0
        for rating in sorted({size.rating for size in choices.get(pipe.whole, ()) if size.rating}):
            line = [(before + points.share.item(at) * pipe.length, highest.item(at)) for at in points.of_pipe(link)]
            found[pipe.whole] += [over for one, other in pairwise(line) for over in _part_over(one, other, rating)]
    return found


def _is_better(size: Size, other: Size, by_price: bool) -> bool:
    """Of two with the same name. By price, a dearer one stays a choice where it is the wider."""
    if size.cost is not None and other.cost is not None and size.cost != other.cost:
        return size.cost < other.cost and (not by_price or size.inner >= other.inner)
    return (size.rating or 0.0, -size.inner, size.catalog or "") < (
        other.rating or 0.0,
        -other.inner,
        other.catalog or "",
    )


def standing(options: tuple[Size, ...], passed: float, by_price: bool) -> tuple[Size, ...]:
    """Of each diameter, the cheapest or lightest class over the rating that is `passed`; else the strongest."""
    strongest = max(size.rating or math.inf for size in options)
    strong = [size for size in options if (size.rating or math.inf) > passed or size.rating == strongest]
    return tuple(
        size
        for size in strong
        if not any(other.nominal == size.nominal and _is_better(other, size, by_price) for other in strong)
    )


def class_spans(
    options: tuple[Size, ...],
    overloads: Sequence[Overload],
    stage: tuple[float, float],
    one_pipe: float,
    by_price: bool,
) -> list[Span]:
    """Between two chambers. A heavier class runs on to the next joint on either side."""
    (start, end), widened = stage, []
    for first, last, rating in overloads:
        if last > start + SAME_PLACE and first < end - SAME_PLACE:
            before = math.floor((max(first, start) - start) / one_pipe + 1e-9) * one_pipe
            after = math.ceil((last - start) / one_pipe - 1e-9) * one_pipe
            widened.append(Overload(before, min(after, end - start), rating))
    edges = sorted({0.0, end - start, *(edge for over in widened for edge in over[:2])})
    spans: list[Span] = []
    by_rating: dict[float, tuple[Size, ...]] = {}
    for first, last in pairwise(edges):
        passed = max((over.rating for over in widened if over.first < (first + last) / 2 < over.last), default=0.0)
        if passed not in by_rating:
            by_rating[passed] = standing(options, passed, by_price)
        if spans and (spans[-1].options == by_rating[passed] or last - first < SAME_PLACE):
            spans[-1] = Span(spans[-1].length + last - first, spans[-1].options)
        else:
            spans.append(Span(last - first, by_rating[passed]))
    return spans
