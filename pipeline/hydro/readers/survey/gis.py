"""Shapefiles and GeoPackages. GDAL picks its driver by the content, so it sees only copies that are what they say."""

import contextlib
import sqlite3
import tempfile
import warnings
from pathlib import Path
from typing import Any

import shapely

from hydro.model.findings import InputError, Source, error
from hydro.readers import limits
from hydro.readers.files import Folder
from hydro.readers.survey.features import Features
from hydro.readers.survey.frames import between, system_named
from hydro.readers.survey.geojson import geometries

_SIGNATURES = {".shp": b"\x00\x00\x27\x0a", ".gpkg": b"SQLite format 3\x00"}
_SIDECARS = (".shx", ".dbf", ".prj", ".cpg")
_DRIVERS = ("ESRI Shapefile", "GPKG")


def _refuse_views(path: Path, source: Source) -> None:
    """A view or a virtual table runs SQL, which may open other files or never end."""
    with contextlib.closing(sqlite3.connect(path)) as database:
        made = database.execute("SELECT type, name, sql FROM sqlite_master WHERE type IN ('view', 'table')").fetchall()
    for kind, name, sql in made:
        is_virtual = "virtual" in (sql or "").lower().split("(")[0].split()
        if (kind == "view" and name.lower().startswith("gpkg")) or (is_virtual and "using rtree" not in sql.lower()):
            raise InputError(error("not-a-drawing", source, kind="GeoPackage"))
    if views := [name for kind, name, _ in made if kind == "view"]:
        with contextlib.closing(sqlite3.connect(path)) as database, database:
            for name in views:
                database.execute("DELETE FROM gpkg_contents WHERE table_name = ?", (name,))
                database.execute('DROP VIEW "{}"'.format(name.replace('"', '""')))


def _add_layer(path: Path, layer: str, name: str, features: Features) -> None:
    import pyogrio

    told = pyogrio.read_info(path, layer=layer)
    if told["driver"] not in _DRIVERS:
        raise ValueError("another format")
    if told["features"] > limits.POINTS:
        raise limits.past("points", limits.POINTS, features.source)
    meta, _, shapes, columns = pyogrio.raw.read(path, layer=layer, datetime_as_string=True)
    own = Features(features.source)
    rows: Any = zip(*(column.tolist() for column in columns), strict=True) if len(columns) else ([] for _ in shapes)
    for shape, row in zip(shapely.from_wkb(shapes), rows, strict=True):
        attributes = dict(zip(meta["fields"].tolist(), row, strict=True))
        for corners, is_area in geometries(shape.__geo_interface__ if shape else None):
            own.add(corners, name, attributes, is_area)
    features.crs = features.crs or meta["crs"]
    every = own.on_layers(())
    if meta["crs"] and features.crs and meta["crs"] != features.crs:
        first, second = (system_named(one, features.source) for one in (meta["crs"], features.crs))
        convert = between(first, second, features.source)
        every = [feature._replace(coordinates=convert(feature.coordinates)) for feature in every]
    for feature in every:
        features.add(feature.coordinates.tolist(), name, feature.attributes, feature.is_area)


def read_gis(path: Path, folder: Folder, named_at: Source) -> Features:
    source, suffix = Source(path.as_posix()), path.suffix.lower()
    data = folder.data(path, named_at)
    try:
        import pyogrio
    except ImportError:
        raise InputError(error("needs-gis", source)) from None
    if not data.startswith(_SIGNATURES[suffix]):
        raise ValueError("not what its suffix says")
    if suffix == ".shp" and 2 * int.from_bytes(data[24:28]) > len(data):  # GDAL would pass over what is missing
        raise ValueError("cut short")
    features = Features(source, unit=None)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, warnings.catch_warnings(action="ignore"):
        (copy := Path(scratch, f"copy{suffix}")).write_bytes(data)
        for sidecar in _SIDECARS if suffix == ".shp" else ():
            beside = (one for one in (path.with_suffix(sidecar), path.with_suffix(sidecar.upper())) if one.is_file())
            if found := next(beside, None):
                copy.with_suffix(sidecar).write_bytes(folder.data(folder.allowed(found, named_at), named_at))
            elif sidecar in (".shx", ".dbf"):
                raise InputError(error("file-not-found", named_at, path=path.with_suffix(sidecar).as_posix()))
        if suffix == ".gpkg":
            _refuse_views(copy, source)
        for layer, shape in pyogrio.list_layers(copy).tolist():
            if shape:
                _add_layer(copy, layer, path.stem if suffix == ".shp" else layer, features)
    return features
