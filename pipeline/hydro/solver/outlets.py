"""Outflows that follow the pressure: emitters, orifices, leaks and pressure-driven demands."""

import math
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats, Indices
from hydro.model.operation import PressureDriven
from hydro.model.project import Project
from hydro.physics.friction import area
from hydro.physics.friction_factor import Pair

_LEAK_DISCHARGE = 0.6
_WEIR = 1e3  # m³/s for each m of head
AT_LIMIT = 1e-9  # conductance that keeps the matrix regular where nothing else fixes a zone's head


class Outlets(NamedTuple):
    """Each gives Q = coefficient·(H − base)^exponent, kept between `least` and `most`."""

    node: Indices
    base: Floats
    coefficient: Floats
    exponent: Floats
    least: Floats
    most: Floats

    def flow_at(self, head: Floats) -> Floats:
        drive = head[self.node] - self.base
        return np.clip(np.sign(drive) * self.coefficient * np.abs(drive) ** self.exponent, self.least, self.most)

    def linearised(self, flow: Floats, head: Floats) -> Pair:
        """Conductance and head error of each. One that is pressed against a limit has no error."""
        size = np.maximum(np.abs(flow), 1e-12)
        needed = (size / self.coefficient) ** (1 / self.exponent)
        error = needed * flow / size - (head[self.node] - self.base)
        held = ((flow <= self.least) & (error >= 0)) | ((flow >= self.most) & (error <= 0))
        conductance = np.minimum(self.exponent * size / np.maximum(needed, 1e-30), 1e5)
        return np.where(held, AT_LIMIT, conductance), np.where(held, 0.0, error)

    def limited(self, flow: Floats, head: Floats) -> Floats:
        # At zero the slope says nothing, so an outlet that is dry, or nearly, starts again from its pressure.
        dry = (flow < 1e-9) & (self.least == 0)
        return np.where(dry, self.flow_at(head), np.clip(flow, self.least, self.most))

    def joined(self, other: Outlets) -> Outlets:
        return Outlets._make(np.concatenate(pair) for pair in zip(self, other, strict=True))

    def only(self, kept: Indices) -> Outlets:
        return Outlets._make(column[kept] for column in self)


def weirs(project: Project, index: dict[str, int]) -> Outlets:
    """A chamber that overflows takes all that comes, at no pressure to speak of."""
    chambers = [node for node in project.nodes.values() if node.overflow]
    nodes = np.array([index[node.id] for node in chambers], dtype=np.intp)
    levels = np.array([node.elevation for node in chambers], dtype=float)
    ones = np.ones(len(chambers))
    return Outlets(nodes, levels, _WEIR * ones, ones, 0 * ones, np.inf * ones)


def fixed_outlets(project: Project, index: dict[str, int], gravity: float) -> Outlets:
    """In m³/s and m: Q = C·pⁿ at an emitter, and Q = Cd·A·√(2·g·h) at an orifice (UMSNH §5.2).

    A pipe's leak is an orifice whose area grows with the pressure, shared between its junctions.
    """
    operation, jet = project.operation, math.sqrt(2 * gravity)
    rows = []
    for node in project.nodes.values():
        if node.emitter:
            least = -math.inf if operation.emitter_backflow else 0.0
            rows.append((index[node.id], node.elevation, node.emitter, operation.emitter_exponent, least))
        if node.orifice:
            diameter, discharge, downstream = node.orifice
            base = node.elevation if downstream is None else max(downstream, node.elevation)
            rows.append((index[node.id], base, discharge * area(diameter) * jet, 0.5, 0.0))
    for pipe in project.pipes.values():
        if pipe.leak_area or pipe.leak_expansion:
            ends = [project.nodes[name] for name in (pipe.start, pipe.end) if name in project.nodes]
            for node in ends:
                scale = _LEAK_DISCHARGE * jet * 1e-6 * pipe.length / 100 / len(ends)
                for size, exponent in ((pipe.leak_area, 0.5), (pipe.leak_expansion, 1.5)):
                    if size:
                        rows.append((index[node.id], node.elevation, scale * size, exponent, 0.0))
    nodes, bases, coefficients, exponents, least_flows = np.array(rows, dtype=float).reshape(-1, 5).T
    outlets = Outlets(nodes.astype(np.intp), bases, coefficients, exponents, least_flows, np.full(len(rows), np.inf))
    return outlets.joined(weirs(project, index))


def driven_demands(model: PressureDriven, demand: Floats, elevation: Floats) -> Outlets:
    """Q = demand·((p − p_min)/(p_required − p_min))ⁿ between those two pressures, as in EPANET; in m³/s and m."""
    nodes = np.flatnonzero(demand > 0)
    coefficient = demand[nodes] / (model.required_pressure - model.min_pressure) ** model.exponent
    exponent = np.full(len(nodes), model.exponent)
    return Outlets(nodes, elevation[nodes] + model.min_pressure, coefficient, exponent, 0 * exponent, demand[nodes])
