"""A file of terrain as a surface, and the ground along routes on it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from hydro.model.arrays import Floats
from hydro.model.findings import Finding, InputError, Source, error, warning
from hydro.model.project import Terrain
from hydro.readers import limits
from hydro.readers.files import Folder
from hydro.readers.survey import drawings, frames
from hydro.readers.survey import points as point_tables
from hydro.readers.survey.features import Feature, plan_length, stacked
from hydro.readers.survey.labels import level_in
from hydro.readers.survey.surfaces import Raster, Surface, Triangles, known_levels
from hydro.readers.tables.cells import file_and_part
from hydro.readers.tables.columns import Wishes

_RASTERS = (".tif", ".tiff")
_STEP = 1.0  # m between the samples of a route
_SAMPLES = 2_000_000  # of all routes, past which the step grows
_FLAT_ENOUGH = 0.05  # m that a profile may leave out
_CONTOUR_STEP = 5.0  # m, so that no triangle jumps over a contour
_SPARSE = 100.0  # m to the nearest datum
_GRID_CELLS = 90_000
_SURROUNDINGS = 0.2  # of the network's longer side


class Site(NamedTuple):
    """What a file of terrain or houses is read for."""

    folder: Folder
    wishes: Wishes  # its place is the line that names the file
    near: Floats  # points of the network
    crs: str | None  # of the network
    typed_crs: str | None = None  # where the project's coordinates were typed in another


def _on_the_plan(points: Floats, site: Site, source: Source) -> Floats:
    """A table's points are in the project's system, or in degrees."""
    if frames.look_like_degrees(points) and not site.crs:
        raise InputError(error("degrees-without-crs", source))
    if site.crs and frames.look_like_degrees(points):
        points[:, :2] = frames.frame_for(site.typed_crs or "EPSG:4326", points, source, site.crs).into(points)
    return points


def features_or_points(name: str, site: Site, with_levels: bool, findings: list[Finding]) -> list[Feature] | Floats:
    file, layer = file_and_part(name)
    path = site.folder.locate(file, site.wishes.place)
    if path.suffix.lower() in point_tables.SUFFIXES:
        points = point_tables.read_points(name, site.folder, site.wishes, site.near, with_levels, findings)
        return _on_the_plan(points, site, Source(path.as_posix()))
    if path.suffix.lower() not in drawings.KINDS:
        raise InputError(error("not-a-survey", site.wishes.place, path=name))
    features = drawings.read_drawing(path, site.folder, site.wishes.place)
    is_on_the_globe = features.crs and frames.system_named(features.crs, features.source).is_geographic
    if is_on_the_globe and not site.crs:
        raise InputError(error("raster-needs-crs", features.source))
    drawings.in_metres(features, wanted=site.crs)
    needless = ("unit-unknown",) if with_levels else ("unit-unknown", "heights-relative")
    findings += [finding for finding in features.findings if finding.code not in needless]
    return features.on_layers([layer] if layer else [])


def _contour_points(features: list[Feature], source: Source, findings: list[Finding]) -> Floats:
    """What lies at level 0 all along is part of the plan, unless an attribute gives its level."""
    for feature in features:
        if not feature.coordinates[:, 2].any():
            feature.coordinates[:, 2] = level_in(feature.attributes) or 0.0
    raised = [feature for feature in features if feature.coordinates[:, 2].any() and not feature.is_area]
    if len(layers := list(dict.fromkeys(feature.layer for feature in raised))) > 1:
        findings.append(warning("terrain-layers", source, names=layers))
    contours = [shapely.linestrings(one.coordinates) for one in raised if len(one.coordinates) > 1]
    step = max(_CONTOUR_STEP, float(shapely.length(contours).sum()) / (limits.POINTS / 5)) if contours else 1.0
    dense = (
        shapely.get_coordinates(shapely.segmentize(contours, step), include_z=True) if contours else np.zeros((0, 3))
    )
    if not raised:
        raise InputError(error("no-surface", source))
    return np.concatenate([dense, stacked(one for one in raised if len(one.coordinates) == 1)])


def read_terrain(name: str, site: Site, findings: list[Finding]) -> Surface:
    path = site.folder.locate(file_and_part(name)[0], site.wishes.place)
    source = Source(path.as_posix())
    if path.suffix.lower() in _RASTERS:
        return Raster(site.folder.data(path, site.wishes.place), site.crs, source)
    read = features_or_points(name, site, True, findings)
    points = _contour_points(read, source, findings) if isinstance(read, list) else read
    is_known = known_levels(points[:, 2]) if points[:, 2].any() else np.ones(len(points), dtype=bool)
    if not is_known.all():
        x, y, level = points[~is_known][0].tolist()
        findings.append(warning("points-without-level", source, count=int((~is_known).sum()), x=x, y=y, level=level))
    return Triangles(points[is_known], source)


def grid_round(surface: Surface, points: Floats) -> Terrain | None:
    """Levels on a square grid, over these points and some way past them. None where they span no ground."""
    if not len(points) or not np.ptp(points, axis=0).any():
        return None
    margin = _SURROUNDINGS * np.ptp(points, axis=0).max()
    low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
    step = np.sqrt(np.prod(high - low) / _GRID_CELLS)
    eastings, northings = (np.arange(first, last + step, step) for first, last in zip(low, high, strict=True))
    grid = np.stack(np.meshgrid(eastings, northings), axis=-1)
    return Terrain(eastings, northings, surface.levels(grid.reshape(-1, 2)).reshape(grid.shape[:2]))


class Ground(NamedTuple):
    rows: list[list[float]]  # station and level; one for a node
    lacking: tuple[float, float] | None  # the first point with no level


def _samples(route: Floats, step: float) -> tuple[Floats, Floats]:
    corners = np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(route, axis=0).T))])
    stations = np.union1d(corners, np.arange(0.0, corners[-1], step))
    return stations, np.column_stack([np.interp(stations, corners, route[:, axis]) for axis in (0, 1)])


def grounds(surface: Surface, routes: Sequence[Floats], place: Source, findings: list[Finding]) -> list[Ground]:
    """A route of one point is a node's. A profile keeps only the stations at which the slope changes."""
    if not routes:
        return []
    length = sum(map(plan_length, routes))
    sampled = [_samples(route, max(_STEP, length / _SAMPLES)) for route in routes]
    points = np.concatenate([along for _, along in sampled])
    levels, found, first = surface.levels(points), [], 0
    for stations, along in sampled:
        own, first = levels[first : first + len(stations)], first + len(stations)
        if np.isnan(own).any():
            x, y = along[np.isnan(own)][0].tolist()
            found.append(Ground([], (x, y)))
            continue
        rows = np.column_stack([stations, own])
        if len(rows) > 2:
            rows = shapely.get_coordinates(
                shapely.simplify(shapely.linestrings(rows), _FLAT_ENOUGH, preserve_topology=False)
            )
        rows = rows.round(3)
        found.append(Ground(rows[np.unique(rows[:, 0], return_index=True)[1]].tolist(), None))
    for x, y in points[surface.cliffs(points)][:1].tolist():
        findings.append(warning("terrain-leaps", place, x=x, y=y))
    gaps = np.where(np.isnan(levels), 0.0, surface.gaps(points))
    if gaps.max() > _SPARSE:
        x, y = points[gaps.argmax()].tolist()
        findings.append(warning("terrain-sparse", place, x=x, y=y, distance=float(gaps.max())))
    return found
