"""Excavation, bedding, fill and haulage, pipe by pipe."""

from itertools import pairwise
from typing import NamedTuple

from hydro.catalog.tables import row_for, table
from hydro.model.findings import Finding, warning
from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.model.settings import Construction
from hydro.physics.working import Working
from hydro.takeoff.thrust import outside_diameter

VOLUMES = {"excavation": "V_e", "bedding": "V_p", "compacted-fill": "V_c", "plain-fill": "V_v", "haulage": "V_a"}


class Trench(NamedTuple):
    pipe: Pipe
    working: Working


def _depth_of_axis(pipe: Pipe) -> float | None:
    depths = [
        (station.distance, station.ground - station.axis) for station in pipe.profile if station.ground is not None
    ]
    if len(depths) < max(len(pipe.profile), 2):
        return None
    return sum((b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairwise(depths)) / (depths[-1][0] - depths[0][0])


def _volumes(pipe: Pipe, width: float, depth: float, site: Construction) -> Working:
    working = Working()
    working.given("L", pipe.length, "m", "length")
    working.given("b", width, "m", "trench-width")
    working.given("h", depth, "m", "trench-depth")
    working.given("e", site.bedding, "m", "bedding-depth")
    outside = working.given("D", outside_diameter(pipe.sized), "m", "outside-diameter")
    working.given("c", min(site.compacted_cover, depth - site.bedding - outside), "m", "compacted-cover")
    working.given("s", site.swell, "", "swell")
    working.step("V_e", "L*b*h", "m³", "excavation")
    working.step("V_p", "L*b*e", "m³", "bedding")
    working.step("V_t", "L*pi*D**2/4", "m³", "pipe-volume")
    working.step("V_c", "L*b*(D + c) - V_t", "m³", "compacted-fill")
    working.step("V_v", "V_e - V_p - V_t - V_c", "m³", "plain-fill")
    working.step("V_a", "(V_p + V_t)*(1 + s)", "m³", "haulage")
    return working


def dig_trenches(project: Project) -> tuple[list[Trench], list[Finding]]:
    site = project.construction
    if site is None:
        return [], []
    usual, trenches, unknown = table("trenches", project.tables), [], []
    for pipe in project.pipes.values():
        row, outside, axis = row_for(usual, pipe.sized.flange) or {}, outside_diameter(pipe.sized), _depth_of_axis(pipe)
        width = site.trench_width or row.get("width", 0.0)
        depth = site.trench_depth or (row.get("depth", 0.0) if axis is None else axis + outside / 2 + site.bedding)
        if width < outside or depth < site.bedding + outside:
            unknown.append(pipe)
        else:
            trenches.append(Trench(pipe, _volumes(pipe, width, depth, site)))
    return trenches, [warning("no-trench", unknown[0], pipes=[pipe.id for pipe in unknown])] if unknown else []
