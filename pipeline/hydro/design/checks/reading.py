"""One state, read at every place. A value is worked out when first asked for; NaN is one that does not exist."""

from functools import cached_property

import numpy as np

from hydro.design.checks.limits import Limits
from hydro.design.checks.places import Places
from hydro.design.lines.en_route import LowestPoints, served_heads
from hydro.design.pumping.duties import Duty, duty_of
from hydro.design.pumping.surge import Mains
from hydro.model.arrays import Floats, Mask
from hydro.solver.system import Solution, System
from hydro.states.state import State


def pressures(system: System, solution: Solution) -> Floats:
    """At the junctions."""
    return (solution.head - system.elevation)[: system.junctions]


def velocities(system: System, solution: Solution) -> Floats:
    """Of the pipes; with service en route, at the faster end."""
    flow, drawn = solution.flow[: system.pipes], solution.drawn[: system.pipes]
    return np.maximum(np.abs(flow), np.abs(flow - drawn)) / system.losses.area


class Reading:
    """`system` and `ratings` are those of the sizes being judged, which a search may change."""

    def __init__(self, state: State, limits: Limits, mains: Mains, system: System, ratings: Floats) -> None:
        self.state, self.limits, self.mains, self.system, self.ratings = state, limits, mains, system, ratings
        self.solution, self.project = state.solution, system.project
        self.places: Places = limits.places
        self.node_pressure = pressures(system, state.solution)
        if self.project.designed:  # a node that was made up is judged as a point of its pipe
            self.node_pressure[self.places.points.made_up[: system.junctions]] = np.nan

    @cached_property
    def point_pressure(self) -> Floats:
        points = self.places.points
        return points.heads(self.system, self.solution, self.state.emptied) - points.level

    @cached_property
    def house_pressure(self) -> Floats:
        """At the ground, where each house of a drawing is connected."""
        houses, points = self.places.houses, self.places.points
        at_ends = self.point_pressure + points.level
        first = at_ends[houses.link]
        last = at_ends[houses.link + self.system.pipes]
        heads = first + (last - first) * houses.share
        served = np.flatnonzero(self.solution.drawn[houses.link])
        if len(served):
            heads[served] = served_heads(self.system, self.solution, houses.link[served], houses.share[served])
        return np.asarray(heads - houses.level)

    @cached_property
    def open_point_pressure(self) -> Floats:
        """Without the pipes that are shut by order, in which a vacuum would stop nobody's water."""
        return np.where(self.solution.conditions.shut[self.places.points.link], np.nan, self.point_pressure)

    @cached_property
    def served(self) -> LowestPoints:
        """The lowest pressure of each stretch served en route."""
        return self.places.stretches.lowest(self.system, self.solution)

    @cached_property
    def velocity(self) -> Floats:
        return velocities(self.system, self.solution)

    @cached_property
    def duties(self) -> list[Duty]:
        margin = self.limits.criteria.npsh_margin
        return [duty_of(self.system, self.solution, pump, margin) for pump in self.places.pumps]

    @cached_property
    def pumped(self) -> Mask:
        return self.mains.pumped(self.solution)

    @cached_property
    def feeding(self) -> Mask:
        return self.mains.feeding(self.solution)

    @cached_property
    def downsurge(self) -> Floats | None:
        """By point, the head that a sudden stop of the pumps takes from their mains; None where no pipe's is known."""
        if not self.mains.has_celerity:
            return None
        return self.mains.surges(self.pumped, self.velocity)[self.places.points.link]

    @cached_property
    def surge(self) -> Floats | None:
        """By point, the head that it adds: in the mains, in the suction lines, and where a branch leaves either."""
        if not self.mains.has_celerity:
            return None
        points, halted = self.places.points, self.pumped | self.feeding
        relieved = np.where(self.pumped, self.mains.unrelieved, 1.0)
        added = (self.mains.surges(halted, self.velocity) * relieved)[points.link]
        at_ends, at_nodes = added[: points.ends], np.full(len(self.system.elevation), np.nan)
        is_open = ~self.mains.is_column[points.link[: points.ends]]  # no surge passes a well's check valve
        np.fmax.at(at_nodes, points.node[is_open], at_ends[is_open])
        at_nodes[self.system.junctions :] = np.nan  # a free surface takes no surge across
        is_branch = ~halted[points.link[: points.ends]] & is_open
        at_ends[is_branch] = at_nodes[points.node[is_branch]]
        return np.asarray(added)
