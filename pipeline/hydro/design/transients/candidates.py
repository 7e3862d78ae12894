"""The distinct states from which each event may be repeated, gathered as they go by, and the order to try them in."""

import copy
import math
from typing import NamedTuple

from hydro.design.transients.repeats import ALIKE, Repeat
from hydro.design.transients.severest import Gauge, Severities
from hydro.design.transients.starts import STILL
from hydro.states.state import Kind, State

_MOST_SETS = 8  # of running pumps, among the likeliest
_MOST_KEPT = 500  # states for one event: more than the bound on work ever runs
_MOST_VALUES = 10**6  # states times links


class _Candidate(NamedTuple):
    state: State
    fingerprint: bytes
    severities: Severities


class Ranked(NamedTuple):
    likeliest: list[State]  # the severest by some measure
    others: list[State]  # by falling peak
    dropped: int  # distinct states for which there was no room


def _copied(state: State) -> State:
    """Its conditions may be used again."""
    return state._replace(solution=copy.deepcopy(state.solution))


class _Pool:
    """Of one event. Past its room it keeps the severest by each measure, and the highest peaks."""

    def __init__(self, room: int) -> None:
        self.room, self.seen = room, set[bytes]()
        self.kept: list[_Candidate] = []
        self.severest: dict[tuple[str, ...], _Candidate] = {}

    def add(self, one: _Candidate) -> None:
        self.seen.add(one.fingerprint)
        self.kept.append(one)
        for key, severity in one.severities.items():
            if key not in self.severest or severity > self.severest[key].severities[key] + 1e-6:
                self.severest[key] = one
        if len(self.kept) >= 2 * self.room:
            self.kept = self.by_peak()[: self.room]

    def by_peak(self) -> list[_Candidate]:
        return sorted(self.kept, key=lambda one: -round(one.severities["peak",], 6))

    def join(self, other: _Pool) -> None:
        for one in (*other.kept, *other.severest.values()):
            if one.fingerprint not in self.seen:
                self.add(one)
        self.seen |= other.seen

    def severer_than(self, own: Severities) -> list[_Candidate]:
        severity = {key: one.severities[key] for key, one in self.severest.items()}
        sets = sorted((key for key in severity if key[0] == "running"), key=lambda key: -severity[key])
        reached, found = dict(own), []
        for key in [*(key for key in severity if key[0] != "running"), *sets[:_MOST_SETS]]:
            if severity[key] > reached.get(key, -math.inf) + ALIKE:
                found.append(self.severest[key])
                for measure, value in found[-1].severities.items():
                    reached[measure] = max(reached.get(measure, -math.inf), value)
        return found


class Candidates:
    def __init__(self) -> None:
        self._pools: dict[str, _Pool] = {}
        self._hours: dict[tuple[str, int], tuple[float, State]] = {}  # by event, and 1 for the greatest or else −1

    def _see_hour(self, repeat: Repeat, state: State) -> None:
        for sense in (1, -1):
            key, demand = (repeat.event.name, sense), sense * repeat.demand_in(state)
            if key not in self._hours or demand > self._hours[key][0] + STILL:
                self._hours[key] = demand, _copied(state)

    def hours(self, repeat: Repeat, design: State) -> list[State]:
        """The period's steps of greatest and of least demand, where that is not the design's."""
        steps = {state.time: state for (name, _), (_, state) in self._hours.items() if name == repeat.event.name}
        return [one for one in steps.values() if abs(repeat.demand_in(one) - repeat.demand_in(design)) > STILL]

    def see(self, gauge: Gauge, repeat: Repeat, state: State) -> None:
        if state.label.kind is Kind.STEP:
            self._see_hour(repeat, state)
        if state.label.kind not in repeat.kinds or not (severities := gauge.severities(repeat, state.solution)):
            return
        room = min(_MOST_KEPT, _MOST_VALUES // len(state.solution.flow) + 1) + (repeat.event.max_repeats or 0)
        pool, fingerprint = self._pools.setdefault(repeat.event.name, _Pool(room)), repeat.fingerprint(state)
        if fingerprint not in pool.seen:
            pool.add(_Candidate(_copied(state), fingerprint, severities))

    def join(self, other: Candidates) -> None:
        """Takes in those of a sweep, which has no hours."""
        for name, theirs in other._pools.items():
            self._pools.setdefault(name, _Pool(theirs.room)).join(theirs)

    def ranked(self, gauge: Gauge, repeat: Repeat, own: State) -> Ranked:
        """Without its own start, and of states that are alike only the first."""
        pool = self._pools.get(repeat.event.name, _Pool(0))
        likeliest = pool.severer_than(gauge.severities(repeat, own.solution) if own.balanced else {})
        taken = [repeat.traits(state) for state in (own, *(one.state for one in likeliest)) if state.balanced]
        others = []
        for one in pool.by_peak():
            traits = repeat.traits(one.state)
            if all(abs(traits - known).max() > ALIKE for known in taken):
                taken.append(traits)
                others.append(one.state)
        dropped = pool.seen - {repeat.fingerprint(own), *(one.fingerprint for one in (*likeliest, *pool.kept))}
        return Ranked([one.state for one in likeliest], others, len(dropped))
