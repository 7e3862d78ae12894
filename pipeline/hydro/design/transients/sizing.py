"""Sizes of `auto`: the least protection, and the shortest closing time, with which every event is safe."""

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from hydro.catalog.series import usual_sizes
from hydro.design.checks.places import Places
from hydro.design.transients.fitting import widest_pipe
from hydro.design.transients.simulation import Simulation
from hydro.model.findings import Finding, warning
from hydro.model.transients import Event, Manoeuvre, Protection

RESERVE = 0.1  # of an air vessel's greatest air, left as water; hydro's own figure
_STEPS = (10, 10.5, *range(11, 20), *range(20, 40, 2), 40, 42, 45, 48, 50, 53, 56, 60, 63, 67, *range(70, 100, 5))
_ROOMY = 1000.0  # times its air: a vessel on trial never runs dry
_LONGEST = 1800.0  # s
_STRIDE = 11  # rungs: about a doubling


class Trial(NamedTuple):
    events: dict[str, Event]
    protection: dict[str, Protection]


Troubles = frozenset[int | str]  # the links in which water boils, and the nodes whose tanks spill
Run = Callable[[Trial], list[Simulation]]


class _Unknown(NamedTuple):
    """One size to find, among rising values."""

    subject: Protection | Manoeuvre
    values: Sequence[float]
    guess: int
    event: str | None = None  # of a manoeuvre

    def set_in(self, trial: Trial, rung: int) -> Trial:
        subject, value = self.subject, self.values[rung]
        if isinstance(subject, Manoeuvre):
            event = trial.events[self.event or ""]
            timed = tuple(one._replace(time=value) if one[:4] == subject[:4] else one for one in event.manoeuvres)
            return trial._replace(events=trial.events | {event.name: event._replace(manoeuvres=timed)})
        if subject.type != "air-vessel":
            subject = subject._replace(diameter=value)
        else:
            subject = subject._replace(air_volume=value, volume=_ROOMY * value)
        return trial._replace(protection=trial.protection | {subject.node: subject})


def round_values(least: float, most: float) -> list[float]:
    """About 6 % apart."""
    powers = range(math.floor(math.log10(least)) - 1, math.ceil(math.log10(most)))
    return [one for power in powers for step in _STEPS if least <= (one := float(f"{step}e{power}")) <= most]


def _ladder(
    subject: Protection | Manoeuvre, values: Sequence[float], guess: float, event: str | None = None
) -> _Unknown:
    return _Unknown(subject, values, min(range(len(values)), key=lambda rung: abs(values[rung] - guess)), event)


def _of_protection(places: Places, one: Protection) -> _Unknown:
    pipe = widest_pipe(places.project, one.node)
    bore = pipe.sized.inner if pipe else 0.1
    if one.type == "air-vessel":
        in_pipes = math.fsum(math.pi / 4 * pipe.sized.inner**2 * pipe.length for pipe in places.pipes)
        if one.air_volume:
            return _Unknown(one, [one.air_volume], 0)
        return _ladder(one, round_values(0.001, max(in_pipes, 1.0)), in_pipes / 200)
    if one.type == "surge-tank":
        return _ladder(one, round_values(min(bore, 1.0), 30.0), 4 * bore)
    largest = max(pipe.sized.flange if pipe else 100.0, 15.0)
    return _Unknown(one, [size.flange / 1e3 for size in usual_sizes("dn") if size.flange <= largest], 0)


def _unknowns(places: Places, trial: Trial) -> list[_Unknown]:
    """A slow closure costs nothing, so the protection is found first."""
    found = [_of_protection(places, one) for one in trial.protection.values() if one.is_auto and not _is_sized(one)]
    for event in trial.events.values():
        timeless = (one for one in event.manoeuvres if one.is_auto and one.time is None)
        found += [_ladder(one, round_values(0.1, _LONGEST), 5.0, event.name) for one in timeless]
    return found


def _is_sized(one: Protection) -> bool:
    return (one.volume if one.type == "air-vessel" else one.diameter) is not None


def _keeps_class(simulation: Simulation) -> bool:
    exhausted = any(worked.exhausted_at is not None for worked in simulation.protection.values())
    return simulation.keeps_class and not exhausted


def _troubles(simulation: Simulation) -> Troubles:
    tanks = ((node, worked) for node, worked in simulation.protection.items() if worked.max_level is not None)
    return frozenset([*simulation.boiling_links, *(node for node, worked in tanks if worked.discharged)])


def holds(simulation: Simulation, trial: Trial, borne: Troubles) -> bool:
    """Whether sizes that were found from other states serve in this one, with each vessel's reserve."""
    for node, worked in simulation.protection.items():
        one = trial.protection[node]
        if one.is_auto and one.volume and (1 + RESERVE) * (worked.max_air_volume or 0.0) > one.volume + 1e-9:
            return False
    return _keeps_class(simulation) and _troubles(simulation) <= borne


def _least(unknown: _Unknown, passes: Callable[[int], bool]) -> int | None:
    """Outward from its guess, and then by halves. A valve's few sizes are tried in turn: a larger may do worse."""
    last = len(unknown.values) - 1
    if isinstance(unknown.subject, Protection) and unknown.subject.type.endswith("valve"):
        return next((rung for rung in range(last + 1) if passes(rung)), None)
    failing, passing = -1, unknown.guess
    while not passes(passing):
        if passing == last:
            return None
        failing, passing = passing, min(passing + _STRIDE, last)
    while passing - failing > 1:
        rung = max(passing - _STRIDE, 0) if failing < 0 else (failing + passing) // 2
        failing, passing = (failing, rung) if passes(rung) else (rung, passing)
    return passing


class _Search:
    def __init__(self, trial: Trial, unknowns: list[_Unknown], run: Run) -> None:
        self._trial, self._unknowns, self._run = trial, unknowns, run
        self._seen: dict[tuple[int, ...], Troubles | None] = {}  # None where it does not keep the class

    def trial(self, rungs: Sequence[int]) -> Trial:
        trial = self._trial
        for unknown, rung in zip(self._unknowns, rungs, strict=True):
            trial = unknown.set_in(trial, rung)
        return trial

    def _passes(self, rungs: tuple[int, ...], borne: Troubles) -> bool:
        if rungs not in self._seen:
            simulations = self._run(self.trial(rungs))
            troubles = frozenset().union(*map(_troubles, simulations))
            self._seen[rungs] = troubles if all(map(_keeps_class, simulations)) else None
        found = self._seen[rungs]
        return found is not None and found <= borne

    def fewest_troubles(self) -> Troubles | None:
        """Of all that has been tried."""
        return min((one for one in self._seen.values() if one is not None), key=len, default=None)

    def _ample(self, borne: Troubles) -> tuple[int, ...] | None:
        """Several unknowns grow together until they pass."""
        rungs, last = tuple(one.guess for one in self._unknowns), tuple(len(one.values) - 1 for one in self._unknowns)
        while len(rungs) > 1 and not self._passes(rungs, borne):
            if rungs == last:
                return None
            rungs = tuple(min(rung + max(most // _STRIDE, 1), most) for rung, most in zip(rungs, last, strict=True))
        return rungs

    def least(self, borne: Troubles) -> tuple[int, ...] | None:
        """Each in turn, with the others as they then stand."""
        rungs = self._ample(borne)
        for index, unknown in enumerate(self._unknowns):
            if rungs is None:
                break
            before, after = rungs[:index], rungs[index + 1 :]

            def passes(rung: int, before: tuple[int, ...] = before, after: tuple[int, ...] = after) -> bool:
                return self._passes((*before, rung, *after), borne)

            found = _least(unknown._replace(guess=rungs[index]), passes)
            rungs = None if found is None else (*before, found, *after)
        return rungs


def _with_volumes(trial: Trial, unknowns: list[_Unknown], run: Run) -> Trial:
    """A vessel holds the most that its air swells to, and a reserve of water."""
    vessels = [
        one.subject for one in unknowns if isinstance(one.subject, Protection) and one.subject.type == "air-vessel"
    ]
    simulations, protection = run(trial) if vessels else [], dict(trial.protection)
    for node in (vessel.node for vessel in vessels):
        swollen = [one.protection[node].max_air_volume or 0.0 for one in simulations if node in one.protection]
        needed = (1 + RESERVE) * max([protection[node].air_volume or 0.0, *swollen])
        protection[node] = protection[node]._replace(volume=round_values(needed, 2 * needed)[0])
    return trial._replace(protection=protection)


class Sized(NamedTuple):
    trial: Trial
    findings: list[Finding]
    borne: Troubles | None  # what no size avoids; None where none keeps the class


def with_least_sizes(
    places: Places, events: Mapping[str, Event], protection: Mapping[str, Protection], run: Run
) -> Sized:
    """A pipe that boils with any size, as a well's column behind its pump may, does not excuse the others."""
    trial = Trial(dict(events), dict(protection))
    if not (unknowns := _unknowns(places, trial)):
        return Sized(trial, [], None)
    search, findings = _Search(trial, unknowns, run), []
    borne: Troubles | None = frozenset()
    rungs = search.least(frozenset())
    if rungs is None:
        borne = search.fewest_troubles()
        rungs = None if borne is None else search.least(borne)
        names = [one.subject.node if isinstance(one.subject, Protection) else one.subject.target for one in unknowns]
        code = "no-safe-size" if rungs is None else "only-class-kept"
        findings.append(warning(code, unknowns[0].subject.source, names=names))
    sized = _with_volumes(search.trial(rungs or [one.guess for one in unknowns]), unknowns, run)
    return Sized(sized, findings, borne if rungs else None)
