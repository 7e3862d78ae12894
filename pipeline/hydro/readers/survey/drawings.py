"""Any drawing, by its suffix, and its coordinates in metres."""

from pathlib import Path

import numpy as np

from hydro.model.findings import InputError, Source, error, note, warning
from hydro.model.units import INCH
from hydro.readers.files import Folder
from hydro.readers.survey import frames
from hydro.readers.survey.features import Features, stacked

KINDS = {".dxf": "DXF", ".kml": "KML", ".kmz": "KMZ", ".gpx": "GPX", ".geojson": "GeoJSON", ".json": "GeoJSON"}
KINDS |= {".shp": "shapefile", ".gpkg": "GeoPackage", ".dwg": "DWG"}
_SMALL = 50.0  # m across
_DWG = (b"AC10", b"AC1.", b"AC2.")


def _by_suffix(path: Path, folder: Folder, named_at: Source) -> Features:
    source, kind = Source(path.as_posix()), KINDS[path.suffix.lower()]
    if kind in ("shapefile", "GeoPackage"):
        from hydro.readers.survey.gis import read_gis

        return read_gis(path, folder, named_at)
    data = b"" if kind == "DWG" else folder.data(path, named_at)
    if kind == "DWG" or data.startswith(_DWG):
        raise InputError(error("dwg", source))
    if kind == "DXF":
        from hydro.readers.survey.dxf import read_dxf

        return read_dxf(data, source)
    from hydro.readers.survey import earth, geojson

    by_content = earth.read_kmz if data.startswith(b"PK") else earth.read_kml
    return {"GPX": earth.read_gpx, "GeoJSON": geojson.read_geojson}.get(kind, by_content)(data, source)


def read_drawing(path: Path, folder: Folder, named_at: Source) -> Features:
    try:
        return _by_suffix(path, folder, named_at)
    except InputError, MemoryError:
        raise
    except Exception:  # each library has its own many ways to refuse a damaged file
        raise InputError(error("not-a-drawing", Source(path.as_posix()), kind=KINDS[path.suffix.lower()])) from None


def in_metres(features: Features, said: str | None = None, wanted: str | None = None) -> None:
    """Converts in place. `said` is the system of a file that names none, and `wanted` the one to end in."""
    every, source = features.on_layers(()), features.source
    points, name = stacked(every), features.crs or said
    if name:
        frame = frames.frame_for(name, points, source, wanted or (said if features.crs else None))
        points[:, :2], features.crs = frame.into(points) if len(points) else points[:, :2], frame.name
    elif frames.look_like_degrees(points):
        raise InputError(error("degrees-without-crs", source))
    elif features.unit is None and not frames.look_like_utm(points):
        features.findings.append(warning("unit-unknown", source))
    elif features.unit not in (None, 1.0) and frames.look_like_utm(points):
        features.findings.append(warning("unit-overruled", source, metres=features.unit))
    elif features.unit not in (None, 1.0) and len(points):
        points *= features.unit or 1.0
        across = float(np.hypot(*np.ptp(points[:, :2], axis=0)))
        # CAD templates declare inches or millimetres, whatever is then drawn on them.
        tell = warning if across < _SMALL or features.unit == INCH else note
        features.findings.append(tell("unit-converted", source, metres=features.unit, across=across))
    starts = np.cumsum([0, *(len(feature.coordinates) for feature in every)]).tolist()
    for feature, start in zip(every, starts, strict=False):
        feature.coordinates[:] = points[start : start + len(feature.coordinates)]
