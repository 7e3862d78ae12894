"""What leaves at each node during an event: through an orifice that passes the steady flow at the steady pressure."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.transients import Manoeuvre
from hydro.solver.system import Solution, System
from hydro.solver.transient.links import opening
from hydro.solver.transient.wiring import Wiring

_LEAST_PRESSURE = 0.01  # m. With less, and at an inflow, the flow is held as it is.
_ROUNDING = 1e-9  # m³/s


class Tap(NamedTuple):
    """A node's own outlet, wide open."""

    manoeuvre: Manoeuvre
    orifice: float
    drawn: float


def _bases(system: System) -> Floats:
    """By node, the head against which it discharges."""
    bases = system.elevation.copy()
    for index, node in enumerate(system.project.nodes.values()):
        if node.orifice and node.orifice.downstream_head is not None:
            bases[index] = max(node.orifice.downstream_head, node.elevation)
    return bases


def _as_orifice(flow: float, pressure: float) -> tuple[float, float]:
    """Its coefficient, or else the flow that is held."""
    if flow > _ROUNDING and pressure > _LEAST_PRESSURE:
        return flow / math.sqrt(pressure), 0.0
    return 0.0, flow


def tap_of(system: System, solution: Solution, node: int, manoeuvre: Manoeuvre) -> Tap:
    """From a state in which it is open."""
    pressure = solution.head.item(node) - _bases(system).item(node)
    return Tap(manoeuvre, *_as_orifice(solution.outflow.item(node), pressure))


class Outflows:
    """Q = `orifice`·√(H − `base`) + `drawn`. A pipe's service en route leaves half at each of its ends."""

    def __init__(self, wiring: Wiring, taps: Mapping[int, Tap]) -> None:
        leaving = [0.0] * len(wiring.head)
        passing = [(conduit.start, conduit.end, conduit.flow) for conduit in wiring.conduits]
        for start, end, flow in passing + [(link.start, link.end, link.flow) for link in wiring.links]:
            leaving[start] -= flow
            leaving[end] += flow
        self.base: Floats = _bases(wiring.system)[wiring.origin]
        pressures = np.nan_to_num(np.array(wiring.head) - self.base).tolist()
        self.orifice, self.drawn = np.array(list(map(_as_orifice, leaving, pressures, strict=True))).T.copy()
        self.has_orifices = bool(taps) or bool(self.orifice.any())
        self._taps = []
        for node, tap in taps.items():
            own = 0.0 if tap.manoeuvre.opens else wiring.solution.outflow.item(node)
            self._taps.append((node, tap, *_as_orifice(leaving[node] - own, pressures[node])))

    def move_to(self, time: float) -> None:
        for node, tap, orifice, drawn in self._taps:
            share = opening(tap.manoeuvre, time)
            self.orifice[node], self.drawn[node] = orifice + share * tap.orifice, drawn + share * tap.drawn
