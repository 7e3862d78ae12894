"""The ground's level at any point, from scattered points or from a grid. Neither goes beyond its data."""

import warnings
from collections.abc import Callable
from typing import Any, Protocol

import numpy as np

from hydro.model.arrays import Floats, Mask
from hydro.model.findings import InputError, Source, error
from hydro.model.units import FOOT, UNITS
from hydro.readers import limits
from hydro.readers.survey import frames
from hydro.readers.survey.features import LEVELS

_TIFF = (b"II*\x00", b"MM\x00*", b"II+\x00", b"MM\x00+")
_NEAR_THE_SEA = 2.0  # m
_CLIFF, _STEEPEST = 10.0, 2.0  # m between two neighbours, and its slope
_ON_THE_EDGE = 1e-3  # m outside the points' outline, which rounding may leave


class Surface(Protocol):
    def levels(self, points: Floats) -> Floats:
        """NaN where the data do not reach."""

    def gaps(self, points: Floats) -> Floats:
        """How far each point is from the nearest datum, in m."""

    def cliffs(self, points: Floats) -> Mask:
        """Which points lie where the ground leaps, as it does beside a mistyped level."""


def known_levels(levels: Floats) -> Mask:
    """Programs write 0 for no data without saying so. It is a level only where others come near it."""
    is_known = (levels > LEVELS[0]) & (levels < LEVELS[1]) & (levels != 0)
    reaches_the_sea = (np.abs(levels[is_known]) < _NEAR_THE_SEA).any()
    return np.asarray(is_known | ((levels == 0) & reaches_the_sea))


class Triangles:
    """Plane between each three neighbours, by Delaunay's rule."""

    def __init__(self, points: Floats, source: Source) -> None:
        from scipy.spatial import Delaunay, KDTree, QhullError

        # Neighbours on the ground are put near each other in memory, which spares Qhull many a cache miss.
        points = points[KDTree(points[:, :2], balanced_tree=False).indices] if len(points) else points
        try:
            self._origin, self._levels = points[:1, :2], points[:, 2]
            self._mesh = Delaunay(points[:, :2] - self._origin)
        except QhullError, ValueError:
            raise InputError(error("no-surface", source)) from None
        self._tree = KDTree(self._mesh.points, balanced_tree=False)

    def levels(self, points: Floats) -> Floats:
        local = points - self._origin
        inside = self._mesh.find_simplex(local)
        if len(outside := np.flatnonzero(inside < 0)):
            inward = self._mesh.points.mean(axis=0) - local[outside]
            local[outside] += inward * (_ON_THE_EDGE / np.maximum(np.hypot(*inward.T), _ON_THE_EDGE))[:, None]
            inside[outside] = self._mesh.find_simplex(local[outside])
        shape = self._mesh.transform[inside]
        shares = np.einsum("ijk,ik->ij", shape[:, :2], local - shape[:, 2])
        shares = np.column_stack([shares, 1 - shares.sum(axis=1)])
        levels = (shares * self._levels[self._mesh.simplices[inside]]).sum(axis=1)
        return np.asarray(np.where(inside < 0, np.nan, levels))

    def gaps(self, points: Floats) -> Floats:
        return np.asarray(self._tree.query(points - self._origin)[0])

    def cliffs(self, points: Floats) -> Mask:
        inside = self._mesh.find_simplex(points - self._origin)
        corners = self._mesh.simplices[inside]
        following = np.roll(corners, 1, axis=1)
        rise = np.abs(self._levels[corners] - self._levels[following])
        run = np.linalg.norm(self._mesh.points[corners] - self._mesh.points[following], axis=2)
        return np.asarray(((rise > _CLIFF) & (rise > _STEEPEST * run)).any(axis=1) & (inside >= 0))


class Raster:
    """Bilinear between the middles of a GeoTIFF's cells. Only the part under the points is unpacked."""

    def __init__(self, data: bytes, crs: str | None, source: Source) -> None:
        try:
            import rasterio
        except ImportError:
            raise InputError(error("needs-gis", source)) from None
        self._rasterio, self._data, self._crs, self.source = rasterio, data, crs, source

    def _into_own_system(self, opened: Any) -> Callable[[Floats], Floats]:
        own = frames.system_named(opened.crs.to_wkt(), self.source) if opened.crs else None
        if own and self._crs:
            return frames.out_of(self._crs, own, self.source)
        if own and own.is_geographic:
            raise InputError(error("raster-needs-crs", self.source))
        return lambda points: points

    def _sampled(self, opened: Any, points: Floats) -> Floats:
        (tall, wide), size = opened.block_shapes[0], np.array([opened.width, opened.height])
        if max(opened.width * opened.height, tall * wide) * opened.count > limits.RASTER_CELLS:
            raise limits.past("raster", limits.RASTER_CELLS, self.source)
        if opened.transform.is_identity or opened.count > 2:  # a picture, and no model of the ground
            raise InputError(error("not-a-terrain-model", self.source))
        cells = np.column_stack(~opened.transform * tuple(self._into_own_system(opened)(points).T))
        is_inside = ((cells >= 0) & (cells <= size)).all(axis=1)
        cells = (cells - 0.5).clip(0, size - 1)
        low, high = np.floor(cells).astype(int), np.ceil(cells).astype(int)
        first, last = low.min(axis=0), high.max(axis=0) + 1
        grid = opened.read(1, window=((first[1], last[1]), (first[0], last[0])), masked=True, out_dtype="float32")
        grid = grid.filled(np.nan) * np.float32(opened.scales[0]) + np.float32(opened.offsets[0])
        grid *= UNITS["length"].get((opened.units[0] or "").lower(), FOOT if "foot" in (opened.units[0] or "") else 1.0)
        grid[~known_levels(grid)] = np.nan
        (left, top), (right, bottom), (across, down) = (low - first).T, (high - first).T, (cells - low).T
        upper = grid[top, left] * (1 - across) + grid[top, right] * across
        lower = grid[bottom, left] * (1 - across) + grid[bottom, right] * across
        return np.asarray(np.where(is_inside, upper * (1 - down) + lower * down, np.nan))

    def levels(self, points: Floats) -> Floats:
        try:
            if not self._data.startswith(_TIFF):
                raise ValueError("another format")
            with (
                warnings.catch_warnings(action="ignore"),
                self._rasterio.Env(GDAL_DISABLE_READDIR_ON_OPEN="EMPTY_DIR", GDAL_PAM_ENABLED="NO"),
                self._rasterio.MemoryFile(self._data) as memory,
                memory.open(driver="GTiff") as opened,
            ):
                return self._sampled(opened, points)
        except InputError, MemoryError:
            raise
        except Exception:  # GDAL has many ways to refuse a damaged file
            raise InputError(error("not-a-drawing", self.source, kind="GeoTIFF")) from None

    def gaps(self, points: Floats) -> Floats:
        return np.zeros(len(points))

    def cliffs(self, points: Floats) -> Mask:
        return np.zeros(len(points), dtype=bool)
