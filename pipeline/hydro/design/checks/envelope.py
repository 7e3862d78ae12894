"""The extremes that each place reaches over all the states, folded as the states go by."""

from collections.abc import Iterator

import numpy as np

from hydro.design.checks.places import Places
from hydro.design.checks.reading import Reading
from hydro.design.transients.candidates import Candidates
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Pump
from hydro.states.state import Kind, Label

_TRACED = (Kind.SCENARIO, Kind.FILLING, Kind.RUNNING, Kind.LEVEL)


class Extreme:
    """The highest value of each place, or with `sense` −1 the lowest, its state's number, and a value beside it."""

    def __init__(self, count: int, sense: int = 1) -> None:
        self._beyond: np.ufunc = np.greater if sense > 0 else np.less
        self._value = np.full(count, -sense * np.inf)
        self.state = np.zeros(count, dtype=np.intp)
        self.beside = np.zeros(count)

    @property
    def value(self) -> Floats:
        """NaN where no state gave one."""
        return np.where(np.isinf(self._value), np.nan, self._value)

    def see(self, values: Floats, state: Indices | int, beside: Floats | None = None) -> None:
        is_beyond = self._beyond(values, self._value)
        np.putmask(self._value, is_beyond, values)
        np.putmask(self.state, is_beyond, state)
        if beside is not None:
            np.putmask(self.beside, is_beyond, beside)

    def join(self, other: Extreme, states_before: int) -> None:
        self.see(other._value, other.state + states_before, other.beside)


def _where_full(static_pressure: Floats) -> Floats:
    """What stands above the water at rest, such as the head of a well, is empty and has no pressure."""
    return np.where(static_pressure < 0, np.nan, static_pressure)


class Envelope:
    """Pressures in m, by junction, point or stretch. Beside a surge is its ΔH, and beside a stretch's its station."""

    def __init__(self, places: Places) -> None:
        nodes, points, pumps = len(places.nodes), len(places.points.link), len(places.pumps)
        self.labels: list[Label] = []
        self.node_low, self.node_high = Extreme(nodes, -1), Extreme(nodes)
        self.point_low, self.point_high = Extreme(points, -1), Extreme(points)
        self.served_low = Extreme(len(places.stretches.link), -1)
        self.house_low = Extreme(len(places.houses.link), -1)
        self.shaft_power, self.npsh = Extreme(pumps), Extreme(pumps, -1)
        self.surge_high, self.surge_low = Extreme(points), Extreme(points, -1)
        self.guessed_surge_low = Extreme(points, -1)  # at the ends whose level is not known
        self.simulated_high, self.simulated_low = Extreme(points), Extreme(points, -1)  # in the declared events
        # Those two reach to each point's neighbours, and these are of the point itself.
        self.simulated_here, self.simulated_low_here = Extreme(points), Extreme(points, -1)
        self.candidates = Candidates()
        self.cut_short = np.zeros(len(places.pipes), dtype=bool)  # the pipes of an event that ended too soon
        self.node_static, self.point_static = np.full(nodes, np.nan), np.full(points, np.nan)
        self.pumped = np.zeros(len(places.pipes), dtype=bool)  # the pipes known to carry a pump's water
        self.feeding = np.zeros(len(places.pipes), dtype=bool)  # and those that bring it to a pump
        self.halted = np.zeros(len(places.pipes), dtype=bool)  # those with a surge of their own, in any state
        self.without_shutoff: list[Pump] = []  # pumps whose head at rest is not known

    def see(self, reading: Reading) -> None:
        kind, number, places = reading.state.label.kind, len(self.labels), reading.places
        self.labels.append(reading.state.label)
        self.node_high.see(reading.node_pressure, number)
        self.point_high.see(reading.point_pressure, number)
        if kind is Kind.REST:
            self.node_static, self.point_static = reading.node_pressure, reading.point_pressure
            self.node_low.see(_where_full(self.node_static), number)
            self.point_low.see(_where_full(self.point_static), number)
            return
        if kind is not Kind.LEVEL:  # a tank that is only supposed low serves nobody
            self._see_lows(reading, number)
        if places.pumps:
            self._see_pumps(reading, number)

    def _see_lows(self, reading: Reading, number: int) -> None:
        self.node_low.see(reading.node_pressure, number)
        self.point_low.see(reading.point_pressure, number)
        if len(reading.places.stretches.link):
            _, stations, pressures = reading.served
            self.served_low.see(pressures, number, stations)
        if len(reading.places.houses.link):
            self.house_low.see(reading.house_pressure, number)

    def _see_pumps(self, reading: Reading, number: int) -> None:
        running = [(duty.shaft_power, duty.npsh_available) if duty.running else (None, None) for duty in reading.duties]
        power, npsh = np.array(running, dtype=float).T
        self.shaft_power.see(power, number)
        self.npsh.see(npsh, number)
        added, taken, pressure = reading.surge, reading.downsurge, reading.point_pressure
        if added is not None and taken is not None:
            has_level = reading.places.points.has_level
            self.surge_high.see(pressure + added, number, added)
            self.surge_low.see(np.where(has_level, pressure - taken, np.nan), number, taken)
            self.guessed_surge_low.see(np.where(has_level, np.nan, pressure - taken), number)
            self.halted |= reading.pumped | reading.feeding
        if reading.state.label.kind in _TRACED:
            self.pumped |= reading.pumped
            self.feeding |= reading.feeding

    def _by_state(self) -> Iterator[Extreme]:
        yield from (self.node_low, self.node_high, self.point_low, self.point_high, self.served_low, self.house_low)
        yield from (self.shaft_power, self.npsh, self.surge_high, self.surge_low, self.guessed_surge_low)

    def join(self, other: Envelope) -> None:
        """Takes in the states of a sweep that was judged apart."""
        for own, theirs in zip(self._by_state(), other._by_state(), strict=True):
            own.join(theirs, len(self.labels))
        self.halted |= other.halted
        self.candidates.join(other.candidates)
        self.labels += other.labels

    @property
    def with_surge(self) -> tuple[Floats, Floats]:
        """By point, the greatest and least pressure of any surge, estimated or simulated."""
        high = np.fmax(self.surge_high.value, self.simulated_high.value)
        return high, np.fmin(self.surge_low.value, self.simulated_low.value)

    def label_of(self, extreme: Extreme, index: int) -> Label:
        return self.labels[int(extreme.state[index])]

    def pipe_low(self, places: Places) -> Floats:
        """By pipe. An end at a tank or reservoir counts only with a profile, or where the pipe has no other point."""
        points, low = places.points, self.point_low.value
        lowest = points.by_pipe(np.where(points.has_level, low, np.nan), np.fmin)
        np.fmin.at(lowest, places.stretches.link, self.served_low.value)
        np.fmin.at(lowest, places.houses.link, self.house_low.value)
        return np.where(np.isnan(lowest), points.by_pipe(low, np.fmin), lowest)
