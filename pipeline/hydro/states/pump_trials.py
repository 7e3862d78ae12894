"""How each pump must be able to run: with the others, alone, in another's place, and at a static level."""

from collections.abc import Iterator
from typing import NamedTuple

from hydro.model.language import Word
from hydro.model.network import Pump
from hydro.model.project import Project
from hydro.states.state import NameParts
from hydro.supply.districts import Districts, districts_of
from hydro.supply.orders import Orders


class PumpTrial(NamedTuple):
    pump: Pump
    lead: Pump  # itself or, for a standby, the pump whose place it takes
    stopped: tuple[Pump, ...] = ()
    is_alone: bool = False
    static: tuple[str, ...] = ()  # the wells that are not yet drawn down

    @property
    def is_ordinary(self) -> bool:
        return not (self.stopped or self.static or self.pump.standby)

    @property
    def stands_in(self) -> bool:
        """Whether it is a standby in another's place, and nothing else is unusual."""
        return self.lead is not self.pump and not (self.is_alone or self.static)

    def name_parts(self) -> NameParts:
        parts = {}
        if self.is_alone or self.pump.standby:
            way = "alone" if self.is_alone else "standby"
            parts[f"{way}:{self.pump.id}"] = Word(f"checks.state-{way}", {"name": self.pump.id})
        if self.static:
            parts[f"static:{'+'.join(self.static)}"] = Word("checks.state-static", {"name": self.static})
        return parts


def fellows_of(districts: Districts, orders: Orders, pump: Pump) -> list[Pump]:
    """The duty pumps that share its main or its suction, those between the same nodes first."""
    zone, found = districts.zone, []
    for other in districts.project.pumps.values():
        shares_suction = zone[other.start] == zone[pump.start] and other.start not in districts.stores
        is_parallel = zone[other.end] == zone[pump.end] or (shares_suction and not pump.standby)
        if other is not pump and is_parallel and orders.can_open(other):
            found.append(other)
    return sorted(found, key=lambda other: (other.start != pump.start, other.end != pump.end))


def pump_trials(project: Project, in_each_place: bool = False) -> Iterator[PumpTrial]:
    """A standby takes the place of its first fellow, or with `in_each_place` of each in turn."""
    districts = districts_of(project)
    orders = Orders(project)
    for pump in project.pumps.values():
        if not (pump.standby or orders.can_open(pump)):
            continue
        fellows = fellows_of(districts, orders, pump)
        ways = [PumpTrial(pump, fellows[0], (fellows[0],)) if pump.standby and fellows else PumpTrial(pump, pump)]
        if len(fellows) > len(ways[0].stopped) and not pump.flow and districts.reaches_a_store(pump):
            ways.append(ways[0]._replace(stopped=tuple(fellows), is_alone=True))
        if pump.standby and in_each_place:
            ways += [PumpTrial(pump, other, (other,)) for other in fellows[1:]]
        for way in ways:
            yield way
            sources = dict.fromkeys(one.start for one in (pump, *fellows) if one not in way.stopped)
            wells = (name for name in sources if name in project.wells)
            if static := tuple(sorted(n for n in wells if project.wells[n].static_level > project.reservoirs[n].head)):
                yield way._replace(static=static)
