"""The greatest pressure at a crucero, from the envelope."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hydro.design.checks.envelope import Envelope
from hydro.design.checks.measures import SLACK
from hydro.design.checks.places import Places
from hydro.model.network import Node, Pipe
from hydro.model.project import other_end
from hydro.states.state import Label
from hydro.takeoff.cruceros import Crucero


class _Reach(NamedTuple):
    """The points whose head may reach a crucero, and the lowest level at which it may lie."""

    points: list[int]
    level: float


class CruceroPressures:
    """In m; NaN where no water arrives."""

    def __init__(self, places: Places, envelope: Envelope) -> None:
        self.project, self._system = places.project, places.system
        self._points, self._envelope = places.points, envelope
        points, ends = places.points, slice(places.points.ends)
        self._point_heads = envelope.point_high.value + points.level
        heads, levels = np.full(len(self._system.elevation), np.nan), self._system.elevation.copy()
        heads[: len(places.nodes)] = envelope.node_high.value + levels[: len(places.nodes)]
        self._own_heads = heads.tolist()
        np.fmax.at(heads, points.node, self._point_heads[ends])
        np.fmin.at(levels, points.node, points.level[ends])
        self._at_junctions = dict(zip(self.project.nodes, (heads - levels).tolist(), strict=False))

    def _end(self, pipe: Pipe, node: str) -> int:
        points = self._points.of_pipe(self._system.link_index[pipe.id])
        return points[0] if pipe.start == node else points[-1]

    def _around(self, points: list[int], station: float) -> list[int]:
        """The point at that station, or else the one on either side of it."""
        stations = self._points.station
        if here := [point for point in points if stations[point] == station]:
            return here
        return next((list(pair) for pair in pairwise(points) if stations[pair[1]] > station), points[-2:])

    def _reach(self, crucero: Crucero, station: float | None) -> _Reach:
        element, level = crucero.element, self._points.level
        if isinstance(element, Pipe):  # a vertex has no level: any of its pipe's may be it
            points = self._points.of_pipe(self._system.link_index[element.id])
            if station is not None:
                points = self._around(points, station)
            return _Reach(points, float(level[points].min()))
        points, lowest = [], element.elevation
        for outlet, name in zip(crucero.assembly.recipe.outlets, crucero.links, strict=True):
            if pipe := self.project.pipes.get(name or ""):
                points.append(self._end(pipe, element.id))
                lowest = min(lowest, float(level[points[-1]]))
                if outlet.arm.valve:  # once shut, it holds the head of its pipe's far end
                    points.append(self._end(pipe, other_end(pipe, element.id)))
        return _Reach(points, lowest)

    def _greatest(self, crucero: Crucero, station: float | None) -> float:
        element = crucero.element
        if isinstance(element, Node) and not crucero.assembly.has_valve:
            return float(self._at_junctions[element.id])
        points, level = self._reach(crucero, station)
        own = math.nan
        if isinstance(element, Node):
            own = self._own_heads[self._system.node_index[element.id]]
        return float(np.fmax.reduce(self._point_heads[points], initial=own)) - level

    def in_events(self, crucero: Crucero) -> tuple[float, Label | None]:
        """In the simulated water hammer, with its event."""
        element, extreme = crucero.element, self._envelope.simulated_here
        if not self.project.transients:
            return math.nan, None
        if isinstance(element, Pipe):
            points = self._reach(crucero, crucero.station).points
            extreme = extreme if len(points) == 1 else self._envelope.simulated_high
        else:
            pipes = (self.project.pipes.get(name or "") for name in crucero.links)
            points = [self._end(pipe, element.id) for pipe in pipes if pipe]
        if np.isnan(extreme.value[points]).all():
            return math.nan, None
        worst = points[int(np.nanargmax(extreme.value[points]))]
        return extreme.value.item(worst), self._envelope.label_of(extreme, worst)

    def greatest(self, crucero: Crucero) -> float:
        steady, surging = self._greatest(crucero, crucero.station), self.in_events(crucero)[0]
        return surging if surging > steady else steady

    def tested_with(self, crucero: Crucero) -> float:
        """A pipe is tested whole, so a crucero along it stands the pressure of its lowest point."""
        return self._greatest(crucero, None)

    def state_of_greatest(self, crucero: Crucero) -> Label | None:
        surging, event = self.in_events(crucero)
        if surging > self._greatest(crucero, crucero.station):
            return event
        points = self._reach(crucero, crucero.station).points
        heads = self._point_heads[points]
        if isinstance(crucero.element, Node):
            node = self._system.node_index[crucero.element.id]
            if self._own_heads[node] > np.fmax.reduce(heads, initial=-np.inf) + SLACK:  # its pipes were shut
                return self._envelope.label_of(self._envelope.node_high, node)
        if np.isnan(heads).all():
            return None
        return self._envelope.label_of(self._envelope.point_high, points[int(np.nanargmax(heads))])
