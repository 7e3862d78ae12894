"""The directions in which pipes leave a place: their bearings on the plan, and their slopes. In degrees."""

import math
from collections.abc import Sequence

from hydro.design.lines.stations import ground_of
from hydro.model.network import AnyNode, Link, Pipe, Point, Station
from hydro.model.project import Project, other_end
from hydro.takeoff.layout import IN_LINE, difference, overlapping


class OverlapError(Exception):
    """Two pipes leave in one direction, or one has none."""


def bearing_from(origin: Point, onward: Sequence[Point]) -> float | None:
    for x, y in onward:
        if (x, y) != origin:
            return math.degrees(math.atan2(y - origin[1], x - origin[0]))
    return None


def slope_between(first: Station, second: Station) -> float:
    return math.degrees(math.atan2(second.axis - first.axis, abs(second.distance - first.distance)))


def slope_at_end(project: Project, pipe: Pipe, node: str) -> float:
    """Away from that node. With no profile a pipe runs straight between its ends' levels."""
    stations = ground_of(project, pipe)
    first, second = stations[:2] if pipe.start == node else stations[:-3:-1]
    if pipe.profile:
        return slope_between(first, second)
    return math.degrees(math.asin(max(-1.0, min(1.0, (second.axis - first.axis) / pipe.length))))


def _middle_of_widest_gap(directions: list[float]) -> float:
    ordered = sorted(direction % 360 for direction in directions) or [0.0]
    gaps = []
    for start, following in zip(ordered, [*ordered[1:], ordered[0]], strict=True):
        gap = (following - start) % 360
        gaps.append((360 if gap == 0 else gap, start))
    gap, start = max(gaps)
    return start + gap / 2


def is_parallel(link: Link) -> bool:
    """It leaves its node by a branch, and an elbow turns it along the pipe that it reinforces."""
    return isinstance(link, Pipe) and link.part is not None and link.part.is_parallel


def is_buried(link: Link) -> bool:
    return isinstance(link, Pipe) and not link.well


def bearings_at(project: Project, node: AnyNode, links: list[Link]) -> list[float] | None:
    """None where the plan cannot say. A pump or valve with no direction of its own takes the widest gap."""
    bearings = []
    for link in links:
        far = project.all_nodes[other_end(link, node.id)].point
        if node.point is None or far is None:
            return None
        vertices = link.vertices if link.start == node.id else link.vertices[::-1]
        bearings.append(bearing_from(node.point, (*vertices, far)))
    for index, link in enumerate(links):
        if is_parallel(link) and (own := bearings[index]) is not None:
            others = [one for one in bearings if one is not None]
            sides = (own + turn for turn in (90, -90, 45, -45))
            bearings[index] = next(
                (one for one in sides if all(abs(difference(one, o)) > IN_LINE for o in others)), own
            )
    known = [bearing for bearing, link in zip(bearings, links, strict=True) if is_buried(link)]
    if None in known or overlapping(directions := [bearing for bearing in known if bearing is not None]):
        raise OverlapError
    for bearing in bearings[len(known) :]:
        if bearing is None or len(links) == 2 or overlapping([*directions, bearing]):
            bearing = _middle_of_widest_gap(directions)
        directions.append(bearing)
    return directions
