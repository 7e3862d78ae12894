"""What a pump needs to work, and what its sudden stop does to its main."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from hydro.design.checks.envelope import Envelope
from hydro.design.checks.measures import SLACK, Gap, Measure, Slopes, Spots, at_least, at_most, at_points, head_slopes
from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.design.pumping.duties import is_dead_headed
from hydro.design.pumping.surge import celerities
from hydro.model.arrays import Indices, Mask
from hydro.model.network import Pipe
from hydro.solver.devices import CurvePump, DutyPump


def _links(reading: Reading) -> Indices:
    return reading.system.pipes + np.arange(len(reading.places.pumps))


def _is_shut_in(reading: Reading, link: int) -> bool:
    """Whether the links out of service leave this pump nowhere to send its water, so that one would stop it."""
    return len(reading.state.emptied) > 0 and is_dead_headed(reading.system, reading.solution, link)


def npsh(reading: Reading) -> Iterator[Measure]:
    """Without the pump's own figure, the water must at least not boil."""
    duties = reading.duties
    if not duties:
        return
    available = np.array([duty.npsh_available if duty.running else None for duty in duties], dtype=float)
    needed = np.array([(duty.npsh_required or 0.0) + (duty.npsh_margin or 0.0) for duty in duties])

    def details(index: int) -> dict[str, Any]:
        duty = duties[index]
        code = "suction-boils" if available[index] <= 0 else "npsh"
        return {"code": code, "available": available[index], "required": duty.npsh_required, "margin": duty.npsh_margin}

    spots = Spots(reading.places.pumps, slopes=lambda: head_slopes(reading, reading.system.start[_links(reading)]))
    yield at_least(spots, available, needed, details)


def npsh_range(reading: Reading) -> Iterator[Measure]:
    """Past its last point the required NPSH is taken as level, though it rises."""
    beyond = []
    for duty in reading.duties:
        curve = duty.pump.npsh_required
        if isinstance(curve, tuple) and len(curve) > 1 and duty.flow > curve[-1][0] * duty.speed:
            beyond.append((duty.pump, duty.flow * 1e3, curve[-1][0] * duty.speed * 1e3))
    if beyond:
        pumps, flows, last = zip(*beyond, strict=True)
        yield at_most(Spots(pumps), np.array(flows), np.array(last))


def unknown_npsh(places: Places, envelope: Envelope) -> Iterator[Gap]:
    ran = ~np.isnan(envelope.npsh.value)
    known = (pump for pump in places.pumps if pump.curve or not pump.candidates)  # else none serves, which is an error
    yield Gap([pump for pump in known if pump.npsh_required is None], "add-npsh")
    idle = (pump for pump, has_run in zip(places.pumps, ran.tolist(), strict=True) if not has_run)
    yield Gap([pump for pump in idle if pump.npsh_required is not None], "run-pump")


def flow_range(reading: Reading) -> Iterator[Measure]:
    """A curve vouches only for the flows between its first and last points."""
    if not reading.places.pumps:
        return
    links = _links(reading)
    flow, low, high = np.full((3, len(links)), np.nan)
    for index, (link, duty) in enumerate(zip(links.tolist(), reading.duties, strict=True)):
        law = reading.system.devices[link]
        if duty.running and isinstance(law, CurvePump) and not _is_shut_in(reading, link):
            flow[index] = duty.flow * 1e3
            low[index], high[index] = (end * duty.speed * 1e3 for end in law.curve.flows)

    def details(index: int) -> dict[str, Any]:
        return {"code": "off-curve", "flow": flow[index], "low": low[index], "high": high[index]}

    spots = Spots(reading.places.pumps, slopes=lambda: Slopes(links[:, None], np.full((len(links), 1), 1e3)))
    yield at_least(spots, flow, np.where(low > 0, low, -np.inf), details)
    yield at_most(spots, flow, high, details)


def head_range(reading: Reading) -> Iterator[Measure]:
    """The lift must be under a curve's shut-off head, and a given flow must need some."""
    if not reading.places.pumps:
        return
    system, solution, links = reading.system, reading.solution, _links(reading)
    asked, ends = solution.conditions, np.stack([system.end[links], system.start[links]], axis=1)
    lift = solution.head[ends[:, 0]] - solution.head[ends[:, 1]]
    least, most = np.full(len(links), -np.inf), np.full(len(links), np.inf)
    for index, (link, duty) in enumerate(zip(links.tolist(), reading.duties, strict=True)):
        law = system.devices[link]
        if isinstance(law, DutyPump) and duty.running:
            least[index] = 0.0
        elif isinstance(law, CurvePump) and not asked.shut[link] and asked.forward[link]:
            most[index] = math.inf if _is_shut_in(reading, link) else law.shutoff(duty.speed)

    def too_low(index: int) -> dict[str, Any]:
        return {"code": "pump-not-needed", "head": lift[index]}

    def too_high(index: int) -> dict[str, Any]:
        return {"code": "pump-cannot-lift", "lift": lift[index], "shutoff": most[index]}

    slopes = Slopes(len(system.start) + ends, np.tile([1.0, -1.0], (len(links), 1)))
    spots = Spots(reading.places.pumps, slopes=lambda: slopes)
    yield at_least(spots, lift, least, too_low)
    yield at_most(spots, lift, most, too_high)


def submergence(reading: Reading) -> Iterator[Measure]:
    project = reading.project
    if project.wells:
        wells = [project.reservoirs[name] for name in project.wells]
        depths = np.array([project.reservoirs[name].head - well.pump_level for name, well in project.wells.items()])
        least = reading.limits.criteria.min_submergence or 0.0

        def details(index: int) -> dict[str, Any]:
            return {"level": project.wells[wells[index].id].pump_level, "dynamic": wells[index].head}

        yield at_least(Spots(wells), depths, max(least, 2 * SLACK), details)  # at the very surface it draws air


def unknown_yield(places: Places, envelope: Envelope) -> Iterator[Gap]:
    wells = (places.project.reservoirs[name] for name in places.project.wells)
    yield Gap([well for well in wells if well.safe_yield is None], "add-yield")


def needed_flow(reading: Reading) -> Iterator[Measure]:
    """A pump that was chosen for a flow must give it."""
    if reading.state.shows_supply and any(pump.needed for pump in reading.places.pumps):
        rows = [(duty.flow if duty.running else None, duty.pump.needed) for duty in reading.duties]
        flows, needed = np.array(rows, dtype=float).T * 1e3
        links = _links(reading)
        spots = Spots(reading.places.pumps, slopes=lambda: Slopes(links[:, None], np.full((len(links), 1), 1e3)))
        yield at_least(spots, flows, needed)


def standby_flow(reading: Reading) -> Iterator[Measure]:
    if reading.state.stands_in:
        name, replaced = reading.state.stands_in
        flow = reading.solution.flow[[reading.system.link_index[name]]]
        yield at_least(Spots([reading.project.pumps[name]]), flow * 1e3, replaced * 1e3)


def surge(reading: Reading) -> Iterator[Measure]:
    added = reading.surge
    if added is not None:
        ratings = reading.ratings[reading.places.points.link]
        yield at_most(at_points(reading), reading.point_pressure + added, ratings, lambda at: {"surge": added[at]})


def downsurge(reading: Reading) -> Iterator[Measure]:
    taken, places = reading.downsurge, reading.places
    if taken is not None:
        left = np.where(places.points.has_level, reading.point_pressure - taken, np.nan)
        yield at_least(at_points(reading), left, places.vapour_limit, lambda at: {"surge": taken[at]})


def _mains(places: Places, envelope: Envelope, lacking: Mask) -> list[Pipe]:
    if not places.pumps:
        return []
    outlets = {pump.end for pump in places.pumps if pump.end in places.project.nodes}
    found = []
    for link in np.flatnonzero(lacking).tolist():
        pipe = places.pipes[link]
        if envelope.pumped[link] or pipe.start in outlets or pipe.end in outlets:
            found.append(pipe)
    return found


def _pipes(places: Places, chosen: Mask) -> list[Pipe]:
    return [places.pipes[link] for link in np.flatnonzero(chosen).tolist()]


def unknown_downsurge(places: Places, envelope: Envelope) -> Iterator[Gap]:
    yield Gap(_pipes(places, envelope.cut_short), "add-duration")
    if not places.pumps:
        return
    yield Gap(_mains(places, envelope, np.isnan(celerities(places.system))), "add-wall")
    # Whether such a main boils on its way up to the water's level depends on ground that is not given.
    known, guessed = (
        places.points.by_pipe(low.value, np.fmin) < places.vapour_limit
        for low in (envelope.surge_low, envelope.guessed_surge_low)
    )
    yield Gap(_pipes(places, guessed & ~known), "add-profile", is_partial=True)


def unknown_surge(places: Places, envelope: Envelope) -> Iterator[Gap]:
    if not (places.pumps or places.project.transients):
        return
    yield Gap(_pipes(places, envelope.cut_short), "add-duration")
    is_simulated = ~np.isnan(places.points.by_pipe(envelope.simulated_high.value, np.fmax))
    yield Gap(_pipes(places, is_simulated & np.isinf(places.ratings)), "add-rating")
    lacks_wall, lacks_class = np.isnan(celerities(places.system)), np.isinf(places.ratings) & ~is_simulated
    yield Gap(_mains(places, envelope, lacks_wall), "add-wall")
    yield Gap(_mains(places, envelope, lacks_class & ~lacks_wall), "add-rating")
    yield Gap(_pipes(places, envelope.feeding & ~envelope.pumped & lacks_wall & ~lacks_class), "add-wall")
