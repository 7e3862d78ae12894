"""The volume that the whole census needs, and that each sector needs, from the mass curve of supply against demand."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hydro.catalog.tables import built_in, provenance
from hydro.model.network import Provenance, Tank
from hydro.model.project import Project
from hydro.model.settings import Storage
from hydro.model.units import DAY, HOUR
from hydro.physics.working import Working
from hydro.solver.tanks import usable_volume
from hydro.states.sweeps import hydrants_of
from hydro.supply.districts import districts_of
from hydro.supply.draws import Draw, whole_draw
from hydro.supply.hours import Interval, Spells, gathered_seconds, hourly_law, mass_curve
from hydro.supply.reach import partly_served, working_tanks
from hydro.supply.sectors import Sector, sectors_of


class Volumes(NamedTuple):
    """In m³, but for the coefficient, which is in m³ for each L/s of the peak day."""

    working: Working
    coefficient: float
    regulation: float
    reserve: float
    fire: float
    gathered: float  # while a sump's pumps rest
    total: float


class SectorStorage(NamedTuple):
    """The tanks of a whole sector, or those that alone can reach some part of it."""

    sector: Sector
    tanks: tuple[Tank, ...]
    needed: Volumes
    is_part: bool = False

    @property
    def held(self) -> float:
        return sum(map(usable_volume, self.tanks))


class StorageStudy(NamedTuple):
    intervals: list[Interval]
    law: Provenance | None
    whole: Volumes  # of the whole census, as if one tank served it
    built: float | None  # that total, rounded up to a size that is built; None where none is large enough
    sectors: list[SectorStorage]  # those that have a tank and need some volume


class _Gathering(NamedTuple):
    daily_flow: float  # that leaves in other hours than it enters
    seconds: float  # of that flow, which must be stored


def _fire_volume(project: Project, storage: Storage, working: Working) -> float:
    """Return the greatest of the fire's reserves that the project asks for."""
    fire = working.given("V_i", storage.fire_volume, "m³", "fire-volume")
    if storage.fire_duration and project.fire:
        working.given("t_i", storage.fire_duration / HOUR, "h", "fire-hours")
        working.given("Q_i", project.fire.flow * 1e3, "L/s", "fire-flow")
        fire = working.step("V_i", f"max({fire:g}, 3.6*t_i*Q_i)" if fire else "3.6*t_i*Q_i", "m³", "fire-volume")
    if working.given("s_i", storage.fire_share, "", "fire-share"):
        fire = working.step("V_i", f"max({fire:g}, s_i*V_r)" if fire else "s_i*V_r", "m³", "fire-volume")
    return fire


def _volumes(
    project: Project,
    storage: Storage,
    draw: Draw,
    spells: Spells,
    holds_fire: bool,
    gathering: _Gathering | None = None,
) -> Volumes:
    """V_r = R·Q_d in m³ for the peak day in L/s, with R = 0.036·(S_max − S_min) from the mass curve in %.

    It is the regulation of CONAGUA's MAPAS, after secondary sources. The reserves are added to it, and so is what
    gathers in a sump.
    """
    balances = [0.0, *(row.running for row in mass_curve(hourly_law(project), spells))]
    working = Working()
    working.given("S_max", max(balances), "%", "highest-running")
    working.given("S_min", min(balances), "%", "lowest-running")
    working.given("Q_d", max(draw.peak_day, 0.0) * 1e3, "L/s", "peak-day-flow")
    coefficient = working.step("R", "0.036*(S_max - S_min)", "m³/(L/s)", "regulation-coefficient")
    by_curve = "R*Q_d"
    if storage.min_share:
        working.given("s", storage.min_share, "", "least-share")
        working.given("Q_m", draw.mean * 1e3, "L/s", "mean-flow")
        base = "Q_m" if storage.share_base == "mean" else "Q_d"
        by_curve = f"max(R*Q_d, {DAY / 1e3}*s*{base})"
    regulation = working.step("V_r", by_curve, "m³", "regulation-volume")
    reserve = working.given("V_e", 0, "m³", "reserve-volume")
    if working.given("t_e", storage.reserve / HOUR, "h", "reserve-hours"):
        reserve = working.step("V_e", "3.6*t_e*Q_d", "m³", "reserve-volume")
    fire = working.given("V_i", 0, "m³", "fire-volume")
    if holds_fire:
        fire = _fire_volume(project, storage, working)
    expression = "V_r + V_e + V_i" if storage.combine == "sum" else "V_r + max(V_e, V_i)"
    gathered = 0.0
    if gathering:
        working.given("Q_t", gathering.daily_flow * 1e3, "L/s", "passed-on-flow")
        working.given("t_g", gathering.seconds / HOUR, "h", "gathering-hours")
        gathered = working.step("V_g", "3.6*t_g*Q_t", "m³", "gathered-volume")
        expression += " + V_g"
    total = working.step("V", expression, "m³", "tank-volume")
    return Volumes(working, coefficient, regulation, reserve, fire, gathered, total)


def _hydrants(project: Project) -> tuple[str, ...]:
    return hydrants_of(project) or project.fittings.hydrants


def _fire_holders(project: Project, storage: Storage, sectors: list[Sector]) -> list[Sector]:
    """The named tank holds the fire's reserve. Otherwise each sector with a hydrant does, or each with people."""
    if storage.tank:
        return [sector for sector in sectors if project.tanks[storage.tank] in sector.tanks]
    with_hydrants = {districts_of(project).zone[name] for name in _hydrants(project)}
    holders = [sector for sector in sectors if with_hydrants.intersection(sector.zones)]
    return holders or [sector for sector in sectors if sector.draw.people]


def _gathering(storage: Storage, sector: Sector, supply: float | None) -> _Gathering | None:
    if not sector.out_of_step:
        return None
    surplus = 1.0
    if supply and sector.share_of_day == 1:
        surplus = max(supply / sector.daily_need, 1.0)
    return _Gathering(sector.out_of_step, gathered_seconds(storage.pumping, surplus))


def _storage_of(
    project: Project, storage: Storage, sector: Sector, holds_fire: bool, supply: float | None
) -> Iterator[SectorStorage]:
    needed = _volumes(project, storage, sector.draw, sector.spells, holds_fire, _gathering(storage, sector, supply))
    yield SectorStorage(sector, working_tanks(project, sector), needed)
    for tanks, nodes, draw in partly_served(project, sector):
        has_fire = any(tank.id == storage.tank for tank in tanks)
        if storage.tank is None:
            has_fire = holds_fire and not nodes.isdisjoint(_hydrants(project))
        yield SectorStorage(sector, tanks, _volumes(project, storage, draw, sector.spells, has_fire), is_part=True)


def _built(storage: Storage, volume: float) -> float | None:
    volume = round(volume, 6)
    if storage.sizes:
        return min((size for size in storage.sizes if size >= volume), default=None)
    return math.ceil(volume)


def study_storage(project: Project, supplies: Mapping[str, float]) -> StorageStudy | None:
    """Work out the volumes of a project whose census has been shared out. `supplies` are the flows, by sector."""
    storage = project.storage
    if storage is None or project.demand is None:
        return None
    law = None
    if isinstance(storage.hourly_law, str):
        law = provenance(built_in("hourly_laws")[storage.hourly_law])
    with_tanks = [sector for sector in sectors_of(project) if sector.tanks]
    holders = {sector.name for sector in _fire_holders(project, storage, with_tanks)}
    sectors = []
    for sector in with_tanks:
        found = _storage_of(project, storage, sector, sector.name in holders, supplies.get(sector.name))
        sectors += [one for one in found if one.needed.total]
    whole = _volumes(project, storage, whole_draw(project), storage.pumping, holds_fire=True)
    return StorageStudy(
        mass_curve(hourly_law(project), storage.pumping), law, whole, _built(storage, whole.total), sectors
    )
