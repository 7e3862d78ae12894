"""The places at which the houses of a drawing are connected to their pipes."""

import numpy as np

from hydro.design.lines.stations import ground_of, shares_of_length
from hydro.model.arrays import Floats
from hydro.model.geometry import upper_hull
from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.solver.system import System


def _connections_of(project: Project, pipe: Pipe) -> Floats:
    """Return rows of a share of the pipe's length, a station, and the ground's level there.

    The ground is that of the pipe's profile, or else of the terrain, or else of the pipe itself.
    """
    stations = ground_of(project, pipe)
    distances = np.array([station.distance for station in stations])
    grounds = [station.axis if station.ground is None else station.ground for station in stations]
    has_own_ground = any(station.ground is not None for station in stations)
    rows = []
    for share_on_plan, terrain in sorted(set(pipe.house_connections), key=lambda house: house.share):
        distance = distances[0] + share_on_plan * (distances[-1] - distances[0])
        level = np.interp(distance, distances, grounds) if terrain is None or has_own_ground else terrain
        rows.append((np.interp(distance, distances, shares_of_length(stations)), distance, level))
    table = np.array(rows, dtype=float)
    if pipe.distributed_demand:
        return table
    # Under a straight grade line, only a house on the hull of their levels can have the least or greatest pressure.
    extremes = {*upper_hull(table[:, 0], table[:, 2]), *upper_hull(table[:, 0], -table[:, 2])}
    return table[sorted(extremes)]


class Houses:
    def __init__(self, system: System) -> None:
        links: list[int] = []
        tables = [np.zeros((0, 3))]
        for link, pipe in enumerate(system.project.pipes.values()):
            if pipe.house_connections:
                tables.append(_connections_of(system.project, pipe))
                links += [link] * len(tables[-1])
        self.link = np.array(links, dtype=np.intp)
        self.share, self.station, self.level = np.concatenate(tables).T
