"""An event's figures by the project's own elements, in m and s."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design.checks.places import Places
from hydro.design.transients.simulation import Simulation
from hydro.model.network import Pipe
from hydro.model.transients import Protection
from hydro.solver.transient.step import MOST_ADJUSTED
from hydro.solver.transient.wiring import NO_PIPE


class PipeWaves(NamedTuple):
    """Of one part of a pipe."""

    pipe: Pipe
    wave_speed: float
    reaches: int
    adjustment: float  # of its wave speed, as a share
    max_pressure: float
    max_station: float
    min_pressure: float
    min_station: float
    boils: bool
    rise: float  # over the steady head, where the pressure is greatest

    @property
    def is_short(self) -> bool:
        return abs(self.adjustment) > MOST_ADJUSTED + 1e-9


def pipe_waves(places: Places, simulation: Simulation) -> list[PipeWaves]:
    grid, rows = simulation.grid, []
    highs, lows = simulation.high - grid.bottom, simulation.low - grid.top
    for number, conduit in enumerate(grid.wiring.conduits):
        if conduit.link == NO_PIPE:
            continue
        own, pipe, reaches = grid.points_of(number), places.pipes[conduit.link], grid.reaches.item(number)
        high, low = own.start + int(highs[own].argmax()), own.start + int(lows[own].argmin())
        speed = pipe.length / conduit.travel, reaches, conduit.travel / (reaches * grid.step) - 1
        extremes = highs.item(high), grid.bottom_station.item(high), lows.item(low), grid.top_station.item(low)
        boils, rise = lows.item(low) < places.vapour_limit + 1e-6, simulation.high.item(high) - grid.head.item(high)
        rows.append(PipeWaves(pipe, *speed, *extremes, boils, rise))
    return rows


def pressure_range(places: Places, simulation: Simulation) -> tuple[float, float]:
    """The greatest and the least in any pipe."""
    rows = pipe_waves(places, simulation)
    return max(row.max_pressure for row in rows), min(row.min_pressure for row in rows)


def severest_runs(places: Places, runs: list[Simulation], most: int) -> list[Simulation]:
    """By falling peak. Of too many, those that are worst in each way are taken first, and then the highest peaks."""
    ranges = [pressure_range(places, run) for run in runs]
    by_peak = sorted(range(len(runs)), key=lambda number: -round(ranges[number][0], 6))

    def gravities(number: int) -> tuple[float, ...]:
        run, worked = runs[number], runs[number].protection.values()
        air = max((one.max_air_volume or 0.0 for one in worked), default=0.0)
        is_exhausted = any(one.exhausted_at is not None for one in worked)
        return run.over_class, -ranges[number][1], run.max_void, air, is_exhausted, not run.is_whole

    worst = (by_peak[column.index(max(column))] for column in zip(*map(gravities, by_peak), strict=True))
    taken = list(dict.fromkeys([*worst, *by_peak]))[:most]
    return [runs[number] for number in by_peak if number in taken]


def greatest_adjustment(rows: list[PipeWaves]) -> float:
    """Among the pipes that are not too short for the step."""
    return max((abs(row.adjustment) for row in rows if not row.is_short), default=0.0)


def node_heads(places: Places, simulation: Simulation) -> dict[str, tuple[float, float]]:
    """The greatest and least of each node with water. One that no wave reaches keeps its head."""
    grid, steady, count = simulation.grid, simulation.start.solution.head, len(places.system.elevation)
    high = np.fmax(grid.by_node(simulation.high, np.fmax)[:count], steady).tolist()
    low = np.fmin(grid.by_node(simulation.low, np.fmin)[:count], steady).tolist()
    rows = zip(places.project.all_nodes, high, low, strict=True)
    return {
        name: (most, least) for name, most, least in rows if name not in places.project.owners and not math.isnan(most)
    }


def sizes_of(one: Protection) -> dict[str, float]:
    """What is bought, in m³, mm and m."""
    sizes = {"volume": one.volume, "air_volume": one.air_volume, "diameter": one.diameter and one.diameter * 1e3}
    return {key: value for key, value in (sizes | {"setting": one.setting}).items() if value is not None}
