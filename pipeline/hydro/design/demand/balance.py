"""The water balance by sector: what each draws, what enters it, and the volume that it needs and holds."""

from typing import NamedTuple

from hydro.design.demand.storage import StorageStudy, Volumes
from hydro.model.project import Project
from hydro.solver.system import System
from hydro.solver.tanks import usable_volume
from hydro.states.peak_day import supplied
from hydro.states.state import State
from hydro.supply.reach import working_tanks
from hydro.supply.sectors import Sector, sectors_of


class SectorBalance(NamedTuple):
    sector: Sector
    supply: float | None  # in m³/s within its hours; None where nothing fills it
    needed: Volumes | None  # None with no tank, or no `storage`
    held: float | None  # by its tanks, in m³


def supplies_in(system: System, days: list[State]) -> dict[str, float]:
    """Return the flow that enters each sector that something fills. `days` are the survey's states of that kind."""
    peak_day = next((state for state in days if state.day_corrections is not None and state.balanced), None)
    if peak_day is None:
        return {}
    return {sector.name: supplied(system, peak_day, sector) for sector in sectors_of(system.project) if sector.feeds}


def water_balance(project: Project, supplies: dict[str, float], storage: StorageStudy | None) -> list[SectorBalance]:
    """Return a row for each sector that draws or passes on water."""
    if project.demand is None:
        return []
    volumes = {one.sector.name: one.needed for one in storage.sectors if not one.is_part} if storage else {}
    rows = []
    for sector in sectors_of(project):
        if sector.daily_need or sector.name in volumes:
            held = sum(map(usable_volume, working_tanks(project, sector))) if sector.tanks else None
            rows.append(SectorBalance(sector, supplies.get(sector.name), volumes.get(sector.name), held))
    return rows
