"""The network and its design results as GeoJSON, in longitude and latitude as RFC 7946 asks."""

import json
import math
from collections.abc import Callable
from typing import Any

from pyproj import Transformer
from pyproj.exceptions import ProjError

from hydro.analysis import Analysis
from hydro.design.tabulation import own_link_rows, own_node_rows
from hydro.model.findings import InputError, error
from hydro.model.network import Curve, Node, Pipe, Point, Pump, Tank, Valve
from hydro.model.project import Project

_OF_A_TANK = ("level", "min_level", "max_level", "diameter")


def to_the_globe(project: Project) -> Callable[[Point | None], list[float]]:
    """Longitude and latitude of a point of the plan."""
    place, crs = project.where("project.crs"), project.info.crs
    if crs is None or not project.has_plan:
        raise InputError(error("geojson-needs", place))
    try:
        transformer = Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
    except ProjError:
        raise InputError(error("unknown-crs", place, crs=crs)) from None
    # Coordinates are kept in metres; a system in feet wants its own unit back.
    unit = 1.0
    if transformer.source_crs and transformer.source_crs.is_projected:
        unit = transformer.source_crs.axis_info[0].unit_conversion_factor

    def on_earth(point: Point | None) -> list[float]:
        assert point is not None
        longitude, latitude = transformer.transform(point[0] / unit, point[1] / unit)
        if not math.isfinite(longitude) or abs(latitude) > 90 or abs(longitude) > 360:
            raise InputError(error("unknown-crs", place, crs=crs))
        return [round(longitude, 8), round(latitude, 8)]

    return on_earth


def _in_litres(value: float | Curve | None) -> Any:
    """Return a curve with its flows in L/s. Any other value is returned as it is."""
    return [[round(flow * 1e3, 9), other] for flow, other in value] if isinstance(value, tuple) else value


def _pump_keys(pump: Pump) -> dict[str, Any]:
    """Return the keys that describe a pump in a project, so that an import can write them back."""
    keys = {key: _in_litres(getattr(pump, key)) for key in ("curve", "efficiency", "npsh_required", "rpm", "standby")}
    if not pump.curve:
        keys |= {"flow": pump.flow and round(pump.flow * 1e3, 9), "power": pump.power and pump.power / 1e3}
    keys["speed"] = pump.speed != 1 and pump.speed
    keys["status"] = pump.status != "open" and not pump.standby and pump.status
    return {key: value for key, value in keys.items() if value}


def _valve_keys(valve: Valve) -> dict[str, Any]:
    keys: dict[str, Any] = {"type": valve.type, "diameter": valve.size.nominal, "k": valve.k, "status": valve.status}
    if valve.type == "gpv":
        return keys | {"curve": _in_litres(valve.curve)}
    keys["setting"] = round(valve.setting * 1e3, 9) if valve.type == "fcv" else valve.setting
    return keys | ({"curve": valve.curve} if valve.curve else {})


def geojson_document(analysis: Analysis) -> dict[str, Any]:
    project, hydraulics, on_earth = analysis.project.as_designed, analysis.hydraulics, to_the_globe(analysis.project)

    def feature(element: Any, shape: str, coordinates: Any, **properties: Any) -> dict[str, Any]:
        named = {"id": element.id, "kind": type(element).__name__.lower(), **properties}
        return {"type": "Feature", "geometry": {"type": shape, "coordinates": coordinates}, "properties": named}

    numbers = analysis.takeoff.cruceros.numbers()
    nodes = own_node_rows(hydraulics.system, hydraulics.design)
    features = [
        feature(
            node,
            "Point",
            on_earth(node.point),
            elevation=node.elevation,
            crucero=numbers.get(name),
            **nodes[name]._asdict(),
            **({key: getattr(node, key) for key in _OF_A_TANK} if isinstance(node, Tank) else {}),
            **({"kind": "chamber"} if isinstance(node, Node) and node.is_chamber else {}),
        )
        for name, node in project.all_nodes.items()
    ]
    for valve in analysis.project.chambers:
        if (node := analysis.project.nodes[valve.start]).within:
            where = {"kind": "chamber", "pipe": node.within.owner, "station": node.within.station}
            features.append(feature(node, "Point", on_earth(node.point), elevation=node.elevation, **where))
    for name, row in own_link_rows(hydraulics.system, hydraulics.design).items():
        link = project.links[name]
        told: dict[str, Any] = {"from": link.start, "to": link.end}
        if isinstance(link, Pipe):
            told |= {"length": link.length, "diameter": link.sized.nominal, "material": link.material}
            told |= {"declared_status": link.status} if link.status != "open" else {}
            told |= {"k": link.k} if link.k else {}
            told |= {"inner_diameter": round(link.sized.inner * 1e3, 6)}
            told |= {"roughness": link.roughness} if project.headloss.formula == "hazen-williams" else {}
        else:
            told["definition"] = json.dumps(_pump_keys(link) if isinstance(link, Pump) else _valve_keys(link))
        told |= {key: getattr(row, key) for key in ("flow", "velocity", "headloss", "status")}
        features.append(feature(link, "LineString", [on_earth(point) for point in project.route(link) or ()], **told))
    return {"type": "FeatureCollection", "features": features}
