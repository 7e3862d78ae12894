"""One pipe's levels and stations, by the length along it."""

import numpy as np

from hydro.design.lines.stations import ground_of, shares_of_length, stations_of
from hydro.model.arrays import Floats
from hydro.model.network import Pipe, Station
from hydro.model.project import Project

SAME_PLACE = 1e-5  # m


class Alignment:
    """A pipe with no profile runs straight. One that owes a least pressure keeps to the ground that is known."""

    def __init__(self, project: Project, pipe: Pipe) -> None:
        has_chambers = pipe.places_chambers or pipe.chambers
        owes_pressure = pipe.distributed_demand or pipe.house_connections or pipe.min_pressure is not None
        self.stations = (ground_of if owes_pressure and not has_chambers else stations_of)(project, pipe)
        self.along: Floats = shares_of_length(self.stations) * pipe.length
        self.distance: Floats = np.array([station.distance for station in self.stations])
        self.level: Floats = np.array([station.axis for station in self.stations])

    def along_at(self, distance: float) -> float:
        return float(np.interp(distance, self.distance, self.along))

    def at(self, along: float) -> Station:
        after = min(max(int(np.searchsorted(self.along, along)), 1), len(self.along) - 1)
        for index in (after - 1, after):
            if abs(self.along[index] - along) < SAME_PLACE:
                return self.stations[index]
        one, other = self.stations[after - 1 : after + 1]
        share = float((along - self.along[after - 1]) / (self.along[after] - self.along[after - 1]))
        ground = None
        if one.ground is not None and other.ground is not None:
            ground = one.ground + share * (other.ground - one.ground)
        distance = one.distance + share * (other.distance - one.distance)
        return Station(distance, one.axis + share * (other.axis - one.axis), ground)

    def between(self, first: float, last: float) -> tuple[Station, ...]:
        inside = np.flatnonzero((self.along >= first + SAME_PLACE) & (self.along <= last - SAME_PLACE))
        return self.at(first), *(self.stations[index] for index in inside.tolist()), self.at(last)
