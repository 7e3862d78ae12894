"""The project's protection, as boundaries of a grid."""

import math
from collections.abc import Mapping

import numpy as np

from hydro.design.checks.places import Places
from hydro.model.findings import InputError, error
from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.model.transients import Protection
from hydro.physics.water import atmospheric_pressure
from hydro.solver.system import Solution
from hydro.solver.transient.grid import Grid
from hydro.solver.transient.guards import AirValve, AirVessel, AnyGuard, Entry, ReliefValve, SurgeTank


def _area(diameter: float | None) -> float:
    return math.pi / 4 * (diameter or 0.0) ** 2


def widest_pipe(project: Project, node: str) -> Pipe | None:
    pipes = (link for link in project.links_at[node] if isinstance(link, Pipe))
    return max(pipes, key=lambda pipe: pipe.sized.inner, default=None)


def _entry(places: Places, one: Protection) -> Entry:
    pipe = widest_pipe(places.project, one.node)
    area = _area(one.connection or (pipe.sized.inner if pipe else None))
    if not area:
        return Entry()
    per_k = 1 / (2 * places.system.water.gravity * area**2)
    return Entry(one.k_in * per_k, one.k_out * per_k)


def _guard(places: Places, design: Solution, grid: Grid, one: Protection, axis: float) -> AnyGuard:
    """`axis` is the level of its pipes."""
    system, node = places.system, places.system.node_index[one.node]
    head, elevation, step = grid.wiring.head[node], system.elevation.item(node), grid.step
    atmosphere = atmospheric_pressure(places.project.info.altitude) / system.water.specific_weight
    if one.type == "air-vessel":
        assert one.volume and one.air_volume
        if one.level is not None and one.level > max(design.head.item(node), head, elevation):
            raise InputError(error("vessel-too-high", one.source, name=one.node, level=one.level, head=head))
        vacuum = (elevation if one.level is None else one.level) - atmosphere
        in_design = design.head.item(node) if design.head[node] > vacuum else head
        air = one.air_volume * max(in_design - vacuum, 0.1) / max(head - vacuum, 0.1)  # by Boyle's law
        return AirVessel(one.volume, air, one.exponent, head, vacuum, _entry(places, one), step)
    if one.type == "surge-tank":
        bottom, top = elevation if one.bottom is None else one.bottom, math.inf if one.top is None else one.top
        return SurgeTank(_area(one.diameter), bottom, top, head, _entry(places, one), step)
    if one.type == "relief-valve":
        assert one.setting
        return ReliefValve(_area(one.diameter), elevation, one.setting, system.water.gravity, head)
    return AirValve(_area(one.diameter), _area(one.outlet_diameter or one.diameter), axis, atmosphere, head, step)


def guards_of(
    places: Places, design: Solution, grid: Grid, protection: Mapping[str, Protection]
) -> dict[int, AnyGuard]:
    """By node, of those that the event's waves reach."""
    axes, guards = grid.by_node(grid.level, np.fmax), {}
    for name, one in protection.items():
        node = places.system.node_index[name]
        if not math.isnan(axes[node]):
            guards[node] = _guard(places, design, grid, one, axes.item(node))
    return guards
