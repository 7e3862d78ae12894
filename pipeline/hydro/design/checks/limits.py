"""The project's limits for one kind of state, by place. A limit that does not apply is infinite."""

from functools import cached_property
from typing import Any

import numpy as np

from hydro.catalog.local_losses import hydraulic_curve
from hydro.catalog.sizes import least_nominal
from hydro.design.checks.places import Places
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.network import Node
from hydro.model.settings import Criteria, Scenario
from hydro.states.state import Kind

TEST_OVER_WORKING = 1.5  # the usual field test in Mexico and Peru, after secondary sources


def unwin_velocity(bore: Any) -> Any:
    """The greatest usual velocity, V = 0.6 + 1.45·D in m/s for a bore in m (Curso §98, which gives no range)."""
    return 0.6 + 1.45 * bore


def bonnet_velocity(bore: Any) -> Any:
    """The greatest usual velocity in m/s for a bore in m, from Bonnet's table for 0.05 to 2.5 m (Curso §98).

    Beyond the table it stays level.
    """
    diameters, velocities = zip(*hydraulic_curve("bonnet"), strict=True)
    return np.interp(bore, diameters, velocities)


def velocity_limit(criteria: Criteria, bore: Floats) -> Floats:
    limit = np.full(bore.shape, _ceiling(criteria.max_velocity))
    if criteria.velocity_limit:
        by_bore = unwin_velocity if criteria.velocity_limit == "unwin" else bonnet_velocity
        limit = np.minimum(limit, by_bore(bore))
    return limit


def _ceiling(limit: float | None) -> float:
    return np.inf if limit is None else limit


class Limits:
    def __init__(self, places: Places, kind: Kind, scenario: Scenario) -> None:
        self.places, self.project = places, places.project
        self.criteria = self.project.criteria.under(scenario.criteria)
        self._least = 0.0 if self.criteria.min_pressure is None else self.criteria.min_pressure
        # A fire's or an outage's own minimum holds at every node, whatever the node asks on an ordinary day.
        is_emergency = kind in (Kind.FIRE, Kind.LOW_FIRE, Kind.OUTAGE)
        self._overrules = is_emergency and scenario.criteria.min_pressure is not None
        # In an emergency water must still reach a chamber, but with no head to spare.
        self.residual = 0.0 if is_emergency or self.criteria.min_residual is None else self.criteria.min_residual

    def _from_its_pipes(self, node: Node) -> float | None:
        """A node that only joins pipes with a minimum of their own is one more station of them.

        That lets a siphon pass it; a declared criterion is not lowered in any other way.
        """
        along = [getattr(link, "min_pressure", None) for link in self.project.links_at[node.id]]
        limits = [limit for limit in along if limit is not None]
        if node.demands or not limits or len(limits) < len(along):
            return None
        return max(limits) if max(limits) < 0 or self.criteria.min_pressure is None else None

    @cached_property
    def node_minimum(self) -> Floats:
        """A pump's suction with no demand has none: its NPSH is judged instead. Nor has a chamber with none."""
        minimum = np.full(len(self.places.nodes), self._least)
        inherits = any(pipe.min_pressure is not None for pipe in self.places.pipes)
        for index, (node, is_suction) in enumerate(zip(self.places.nodes, self.places.suctions.tolist(), strict=True)):
            if node.min_pressure is not None and not self._overrules:
                minimum[index] = node.min_pressure
            elif (
                (is_suction or node.is_chamber or node.within or node.well)
                and node.demand <= 0
                and not (node.emitter or node.orifice)
            ):
                minimum[index] = -np.inf
            elif node.min_pressure is not None and node.min_pressure < 0 and not node.demands:
                minimum[index] = node.min_pressure  # a siphon's crest, which serves nobody
            elif inherits and (inherited := self._from_its_pipes(node)) is not None:
                minimum[index] = inherited
        return minimum

    def node_minimum_with(self, extra_demand: Floats | None) -> Floats:
        """A suction or a siphon's crest at which a scenario or a fire draws water is a node like any other."""
        if extra_demand is None or not len(self._exempt):
            return self.node_minimum
        minimum = self.node_minimum.copy()
        minimum[self._exempt[extra_demand[self._exempt] > 0]] = self._least
        return minimum

    @cached_property
    def _exempt(self) -> Any:
        below = np.flatnonzero(self.node_minimum < min(self._least, 0.0))
        return below[[self._overrules or self.places.nodes[index].min_pressure is None for index in below.tolist()]]

    def _minimum_along(self, links: Indices) -> Floats:
        """A pipe's own minimum replaces the criterion for those whom it serves, as a node's does."""
        own = (self.places.pipes[link].min_pressure for link in links.tolist())
        return np.array([self._least if limit is None or self._overrules else limit for limit in own], dtype=float)

    @cached_property
    def served_minimum(self) -> Floats:
        """By stretch."""
        return self._minimum_along(self.places.stretches.link)

    @cached_property
    def house_minimum(self) -> Floats:
        return self._minimum_along(self.places.houses.link)

    @cached_property
    def station_minimum(self) -> Floats | None:
        """By point. Where a pipe meets a store or a chamber only the water's depth can stand, so none is asked."""
        points = self.places.points
        own = np.array([np.nan if pipe.min_pressure is None else pipe.min_pressure for pipe in self.places.pipes])
        minimum = own[points.link]
        judged = points.on_profile | (~np.isnan(minimum) & ~points.at_surface)
        if not judged.any():
            return None
        minimum = np.nan_to_num(minimum)
        minimum[points.at_surface] = np.minimum(minimum[points.at_surface], 0.0)
        if self.project.designed:  # a chamber's outlet has no pressure, and its inlet a criterion of its own
            judged &= points.at_store | ~points.at_surface | self._at_throttles()
        return np.where(judged, np.maximum(minimum, self.places.vapour_limit), -np.inf)

    def _at_throttles(self) -> Mask:
        points, index = self.places.points, self.places.system.node_index
        at_ends = np.isin(points.node, [index[valve.start] for valve in self.places.throttles])
        return np.concatenate([at_ends, np.zeros(len(points.link) - points.ends, dtype=bool)])

    @cached_property
    def node_maximum(self) -> Floats | None:
        general = _ceiling(self.criteria.max_pressure)
        maximum = np.array([general if n.max_pressure is None else n.max_pressure for n in self.places.nodes])
        maximum[self.places.in_wells] = np.inf
        return maximum if np.isfinite(maximum).any() else None

    @cached_property
    def point_maximum(self) -> Floats | None:
        """A pipe's end takes its node's limit, and is not judged again where it is that very node."""
        points, junctions = self.places.points, len(self.places.nodes)
        maximum = np.full(len(points.link), _ceiling(self.criteria.max_pressure))
        if self.node_maximum is not None:
            at_junction = np.flatnonzero(points.node < junctions)
            maximum[at_junction] = self.node_maximum[points.node[at_junction]]
        maximum[points.is_junction] = np.inf
        return maximum if np.isfinite(maximum).any() else None

    @cached_property
    def static_maximum(self) -> float | None:
        """There is one rest, so the tightest of the scenarios' limits governs."""
        limits = (self.project.criteria.under(one.criteria).max_static_pressure for one in self.project.scenarios)
        return min((limit for limit in limits if limit is not None), default=None)

    @cached_property
    def least_sizes(self) -> Floats | None:
        least = self.criteria.min_diameter
        if not least:
            return None
        by_size = {size: least_nominal(least, size) for size in {pipe.sized for pipe in self.places.pipes}}
        return np.array([by_size[pipe.sized] for pipe in self.places.pipes], dtype=float)
