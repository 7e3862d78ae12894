"""The bolts of a flanged joint."""

import math
import re
from typing import NamedTuple

from hydro.catalog.tables import Overrides, table

_GASKET = 3.0  # mm
_NUT_AND_WASHERS = 1.5  # bolt diameters, with the thread that stands out


class Bolts(NamedTuple):
    number: int
    diameter: str
    length: str | None
    is_computed: bool = False  # the length

    @property
    def name(self) -> str:
        return self.diameter if self.length is None else f"{self.diameter} × {self.length}"


def bolt_length(diameter: float, thickness: float) -> int:
    """L = 2·C + 3 + 1.5·d, in mm, for two flanges of thickness C; to the next 5 mm up to 70, and 10 mm beyond."""
    needed = 2 * thickness + _GASKET + _NUT_AND_WASHERS * diameter
    step = 5 if needed <= 70 else 10
    return step * math.ceil(needed / step)


def bolts_by_dn(standard: str, overrides: Overrides) -> dict[str, Bolts]:
    found = {}
    for dn, row in table("flanges", overrides)[standard].items():
        bolts = Bolts(row["bolts"], row["diameter"], row.get("length"))
        metric = re.fullmatch(r"M(\d{1,3})", bolts.diameter)
        if bolts.length is None and metric and "thickness" in row:
            bolts = bolts._replace(length=str(bolt_length(int(metric[1]), row["thickness"])), is_computed=True)
        found[dn] = bolts
    return found
