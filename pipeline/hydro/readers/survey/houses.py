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


def read_houses(name: str, site: Site, findings: list[Finding]) -> Floats:
    """Rows of east, north and how many. A closed outline with no point in it is a house too, at its middle."""
    read = features_or_points(name, site, False, findings)
    if isinstance(read, list):
        rows = [(*one.coordinates[0, :2], houses_at(one)) for one in read if len(one.coordinates) == 1]
        marked = shapely.STRtree(shapely.points(np.array(rows).reshape(-1, 3)[:, :2]))
        for outline in (one for one in read if len(one.coordinates) > 3):
            corners = outline.coordinates[:, :2]
            is_closed = outline.is_area or (corners[0] == corners[-1]).all()
            if is_closed and not len(marked.query(shapely.polygons(corners), "intersects")):
                rows.append((*outline.middle.coordinates[0, :2], houses_at(outline)))
        read = np.array(rows).reshape(-1, 3)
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
