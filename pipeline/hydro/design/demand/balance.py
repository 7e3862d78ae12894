"""The water balance by sector: what each draws, what enters it, and the volume that it needs and holds."""

from typing import NamedTuple

from hydro.design.demand.storage import StorageStudy, Volumes
from hydro.solver.system import System
from hydro.solver.tanks import usable_volume
from hydro.states.peak_day import supplied
from hydro.states.state import State
from hydro.supply.sectors import Sector, sectors_of


class SectorBalance(NamedTuple):
    sector: Sector
    supply: float | None  # in m³/s within its hours; None where nothing fills it
    needed: Volumes | None  # None with no tank, or no `storage`
    held: float | None  # by its tanks, in m³


def water_balance(system: System, days: list[State], storage: StorageStudy | None) -> list[SectorBalance]:
    """Return a row for each sector that draws or passes on water. `days` are the survey's states of that kind."""
    if system.project.demand is None:
        return []
    peak_day = next((state for state in days if state.day_corrections is not None and state.balanced), None)
    volumes = {one.sector.name: one.needed for one in storage.sectors} if storage else {}
    rows = []
    for sector in sectors_of(system.project):
        if sector.daily_need or sector.name in volumes:
            supply = supplied(system, peak_day, sector) if peak_day and sector.feeds else None
            held = sum(map(usable_volume, sector.tanks)) if sector.tanks else None
            rows.append(SectorBalance(sector, supply, volumes.get(sector.name), held))
    return rows
