"""What a pipe can stand: vacuum, velocity, and the pressure of its class."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from hydro.catalog.materials import fitting_system
from hydro.design.checks.envelope import Envelope
from hydro.design.checks.limits import TEST_OVER_WORKING, velocity_limit
from hydro.design.checks.measures import Gap, Measure, at_least, at_most, at_nodes, at_pipes, at_points
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.solver.system import CLOSED

_WARM = 25.0  # °C. The catalogues' classes are for cold water, and a plastic's falls as it warms.
_PLASTICS = ("pvc", "hdpe")
_TEST_OVER_CLASS = {"code": "test-over-class", "when": None}


def profile_pressure(reading: Reading) -> Iterator[Measure]:
    least, boils_at = reading.limits.station_minimum, reading.places.vapour_limit

    def details(index: int) -> dict[str, Any]:
        if reading.point_pressure[index] < boils_at:
            return {"code": "siphon-impossible", "limit": boils_at}
        return {}

    if least is not None:
        yield at_least(at_points(reading), reading.open_point_pressure, least, details)


def unknown_outlets(places: Places, envelope: Envelope) -> Iterator[Gap]:
    """Where a reservoir's water lies deeper than any siphon can lift, all depends on how deep its pipe is laid."""
    project = places.project
    inlets = {pump.start for pump in places.pumps}  # a suction's level is given, and the NPSH judges it
    deep = {one.id for one in project.reservoirs.values() if one.head - one.elevation < places.vapour_limit}
    pipes = zip(places.pipes, places.wholes, strict=True)
    leaving = (whole for pipe, whole in pipes if {pipe.start, pipe.end} & deep and not {pipe.start, pipe.end} & inlets)
    yield Gap([pipe for pipe in leaving if not pipe.profile], "deep-water")


def vapour_limit(reading: Reading) -> Iterator[Measure]:
    """Whatever minimum a node is allowed, its water must not boil. At a pump's suction the NPSH says so."""
    places, pressure = reading.places, reading.node_pressure
    if places.pumps:
        pressure = np.where(places.suctions, np.nan, pressure)
    yield at_least(at_nodes(reading), pressure, places.vapour_limit)


def min_velocity(reading: Reading) -> Iterator[Measure]:
    system, solution, least = reading.system, reading.solution, reading.limits.criteria.min_velocity
    if least:
        pipes = slice(system.pipes)
        in_service = (solution.state[pipes] != CLOSED) & ~np.isnan(solution.head[system.start[pipes]])
        yield at_least(at_pipes(reading), np.where(in_service, reading.velocity, np.nan), least)


def max_velocity(reading: Reading) -> Iterator[Measure]:
    criteria = reading.limits.criteria
    if (criteria.max_velocity or criteria.velocity_limit) and not reading.state.is_trial:
        yield at_most(at_pipes(reading), reading.velocity, velocity_limit(criteria, reading.system.losses.bore))


def max_gradient(reading: Reading) -> Iterator[Measure]:
    if (limit := reading.limits.criteria.max_gradient) and not reading.state.is_trial:
        losses = reading.system.losses
        gradient = losses.friction(reading.velocity * losses.area, reading.places.incrustations)
        yield at_most(at_pipes(reading), gradient * 1e3, limit)


def min_diameter(reading: Reading) -> Iterator[Measure]:
    if reading.limits.least_sizes is not None:
        sizes = np.array([pipe.sized.nominal for pipe in reading.places.pipes], dtype=float)
        yield at_least(at_pipes(reading), sizes, reading.limits.least_sizes)


def pipe_class(reading: Reading) -> Iterator[Measure]:
    if reading.places.has_ratings:
        by_point = reading.ratings[reading.places.points.link]
        yield at_most(at_points(reading, by_size=True), reading.point_pressure, by_point)


def unknown_class(places: Places, envelope: Envelope) -> Iterator[Gap]:
    unrated = np.isinf(places.ratings)
    yield Gap([places.pipes[link] for link in np.flatnonzero(unrated).tolist()], "add-rating")
    if not unrated.all():
        yield Gap(envelope.without_shutoff, "add-curve")
    if places.system.water.temperature > _WARM:
        by_catalogue = (pipe for pipe in places.pipes if pipe.sized.rating and not pipe.rating)
        plastic = [pipe for pipe in by_catalogue if fitting_system(pipe.material, places.project.tables) in _PLASTICS]
        yield Gap(plastic, "add-warm-rating")


def test_pressure(reading: Reading) -> Iterator[Measure]:
    """A test under the working pressure proves nothing, and one over the usual test of the class may burst the pipe."""
    construction = reading.project.construction
    if not (construction and construction.test_pressure):
        return
    tested, most = construction.test_pressure, TEST_OVER_WORKING * reading.ratings
    yield at_most(at_points(reading), reading.point_pressure, tested)
    if (most < tested).any():
        yield at_most(at_pipes(reading), np.full(len(most), tested), most, lambda _: _TEST_OVER_CLASS)
