"""EPANET's own rounded unit factors. It computes in feet and cfs, so these decide its numbers."""

from typing import NamedTuple

from hydro.model.units import FOOT, INCH

CFS = 28.317e-3
GRAVITY = 32.2 * FOOT
VISCOSITY = 1.1e-5 * FOOT**2
HORSEPOWER = 745.7
SPECIFIC_WEIGHT = HORSEPOWER / (8.814 * FOOT * CFS)
HAZEN_WILLIAMS = 4.727 * FOOT**4.871 / CFS**1.852
MINOR_LOSS = 0.02517 * FOOT**5 / CFS**2
FLOW_ROUNDING = FOOT**3 / CFS

US_FLOWS = {"CFS": 1.0, "GPM": 448.831, "MGD": 0.64632, "IMGD": 0.5382, "AFD": 1.9837}
SI_FLOWS = {"LPS": 28.317, "LPM": 1699.0, "MLD": 2.4466, "CMH": 101.94, "CMD": 2446.6, "CMS": 0.028317}
_PRESSURES_PER_FOOT = {"PSI": 0.4333, "KPA": 0.4333 * 6.895, "BAR": 0.4333 * 0.068948, "METERS": FOOT, "FEET": 1.0}
PRESSURE_UNITS = tuple(_PRESSURES_PER_FOOT)


class FileUnits(NamedTuple):
    """The SI value of one unit of each kind of quantity in an `.inp` file."""

    us: bool
    flow: float
    length: float
    diameter: float
    pressure: float
    emitter_pressure: float
    power: float

    def of(self, kind: str) -> float:
        return {"flow": self.flow, "length": self.length, "head": self.length, "pressure": self.pressure}.get(kind, 1.0)


def file_units(flow: str, pressure: str | None = None, specific_gravity: float = 1.0) -> FileUnits:
    us = flow in US_FLOWS

    def metres(unit: str) -> float:
        return FOOT / _PRESSURES_PER_FOOT[unit] / (1.0 if unit in ("METERS", "FEET") else specific_gravity)

    usual = "PSI" if us else "METERS"
    return FileUnits(
        us=us,
        flow=CFS / (US_FLOWS | SI_FLOWS)[flow],
        length=FOOT if us else 1.0,
        diameter=INCH if us else 1e-3,
        pressure=metres(pressure or usual),
        emitter_pressure=metres(usual),
        power=HORSEPOWER if us else 1e3,
    )
