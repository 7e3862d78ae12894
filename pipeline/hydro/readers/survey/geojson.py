"""The lines and points of a GeoJSON file."""

import json
from collections.abc import Iterator
from typing import Any

from hydro.model.findings import Source
from hydro.readers.files import decode
from hydro.readers.survey.features import GLOBE, Features, stacked


def geometries(shape: Any) -> Iterator[tuple[list[Any], bool]]:
    """Yield the corners of each point, line or area in a geometry, and whether it is an area."""
    kind, corners = (shape["type"], shape.get("coordinates", [])) if shape else ("", [])
    if kind == "GeometryCollection":
        for part in shape["geometries"]:
            yield from geometries(part)
    elif kind.startswith("Multi"):
        for part in corners:
            yield from geometries({"type": kind.removeprefix("Multi"), "coordinates": part})
    elif kind == "LineString":
        yield corners, False
    elif kind == "Point" and corners:
        yield [corners], False
    elif kind == "Polygon" and corners:
        yield corners[0], True
    elif shape and kind not in ("Point", "Polygon"):
        raise ValueError("no geometry has this type")


def read_geojson(data: bytes, source: Source) -> Features:
    whole = json.loads(decode(data, source._replace(line=1)))
    features = Features(source, whole["crs"]["properties"]["name"] if whole.get("crs") else None)
    listed = whole["features"] if whole["type"] == "FeatureCollection" else [whole]
    for number, one in enumerate(listed, 1):
        told = dict(one.get("properties") or {})
        layer = told.get("layer") or told.get("Layer") or whole.get("name") or ""
        with features.reading(str(told.get("id") or told.get("name") or f"#{number}")):
            for corners, is_area in geometries(one.get("geometry") if one["type"] == "Feature" else one):
                if any(len(corner) < 2 for corner in corners):
                    raise ValueError("a corner has two numbers or more")
                features.add(corners, str(layer), told, is_area)
    # The standard allows only degrees, and programs write metres all the same.
    if features.crs is None and (abs(stacked(features.on_layers(()))[:, :2]) <= (360, 90)).all():
        features.crs = GLOBE
    return features
