"""Houses as points, each given to its nearest pipe."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hydro.model.arrays import Floats
from hydro.model.findings import Finding, InputError, error, warning
from hydro.model.network import HouseConnection
from hydro.readers.survey.features import Feature
from hydro.readers.survey.labels import houses_at
from hydro.readers.survey.surfaces import Surface
from hydro.readers.survey.terrain import Site, features_or_points

_FAR = 100.0  # m from its pipe


class Street(NamedTuple):
    """A pipe that may serve houses. An end that is no junction is None."""

    pipe: str
    route: Floats
    start: str | None
    end: str | None


def _innermost(outlines: list[Feature], points: list[Feature]) -> list[Feature]:
    """Return the outlines that hold no point and no smaller outline. A lot, or an outer wall, is no second house."""
    shapes = [shapely.polygons(outline.coordinates[:, :2]) for outline in outlines]
    marks = [shapely.points(point.coordinates[0, :2]) for point in points]
    tree = shapely.STRtree([*shapely.point_on_surface(shapes), *marks] if shapes else [])
    ranks = [*((shape.area, at) for at, shape in enumerate(shapes)), *[(-1.0, 0)] * len(marks)]
    inside = ([ranks[other] for other in tree.query(shape, "intersects").tolist()] for shape in shapes)
    return [outlines[at] for at, held in enumerate(inside) if not any(rank < ranks[at] for rank in held)]


def _as_points(features: list[Feature]) -> Floats:
    points = [one for one in features if len(one.coordinates) == 1]
    lines = (one for one in features if len(one.coordinates) > 3)
    outlines = [one for one in lines if one.is_area or (one.coordinates[0, :2] == one.coordinates[-1, :2]).all()]
    rows, counted = [], set[int]()
    for house in (*points, *(outline.middle for outline in _innermost(outlines, points))):
        count = houses_at(house)
        # The parts of one feature share its attributes, and its count is for them all.
        if count is None or id(house.attributes) not in counted:
            rows.append((*house.coordinates[0, :2], 1.0 if count is None else count))
        counted.add(id(house.attributes))
    return np.array(rows).reshape(-1, 3)


def read_houses(name: str, site: Site, findings: list[Finding]) -> Floats:
    """Rows of east, north and how many. A closed outline with nothing in it is a house too, at its middle."""
    read = features_or_points(name, site, False, findings)
    if isinstance(read, list):
        read = _as_points(read)
    if not len(read) or (read[:, 2:] < 0).any():
        raise InputError(error("no-points", site.wishes.place))
    return read if read.shape[1] == 3 else np.column_stack([read, np.ones(len(read))])


class Connected(NamedTuple):
    by_node: dict[str, float]  # each house is drawn at the nearer end of its pipe
    by_pipe: dict[str, list[HouseConnection]]


def connect_houses(
    houses: Floats, streets: Sequence[Street], ground: Surface | None, site: Site, findings: list[Finding]
) -> Connected:
    """Connect each house to the nearest point of the nearest pipe."""
    lines, points = [shapely.linestrings(street.route) for street in streets], shapely.points(houses[:, :2])
    (which, nearest), distances = shapely.STRtree(lines).query_nearest(points, all_matches=False, return_distance=True)
    shares = shapely.line_locate_point([lines[at] for at in nearest], points[which], normalized=True)
    if (distances > _FAR).any():
        x, y, _ = houses[which[distances.argmax()]].tolist()
        values = {"count": int((distances > _FAR).sum()), "limit": _FAR, "distance": float(distances.max())}
        findings.append(warning("houses-far", site.wishes.place, x=x, y=y, **values))
    levels = np.full(len(shares), np.nan)
    if ground:
        taps = shapely.line_interpolate_point([lines[at] for at in nearest], shares, normalized=True)
        levels = ground.levels(shapely.get_coordinates(taps))
    connected = Connected(defaultdict(float), defaultdict(list))
    rows = zip(nearest.tolist(), shares.tolist(), houses[which, 2].tolist(), levels.tolist(), strict=True)
    for at, share, count, level in rows:
        pipe, _, start, end = streets[at]
        nearer = end if share > 0.5 else start
        if math.isclose(share, 0.5) and start and end:  # so that the pipe's direction does not decide
            nearer = min(start, end)
        connected.by_node[nearer or start or end or ""] += count
        if count and 0 < share < 1:  # one at the very end of its pipe is judged as that node
            connected.by_pipe[pipe].append(HouseConnection(share, None if math.isnan(level) else level))
    return connected
