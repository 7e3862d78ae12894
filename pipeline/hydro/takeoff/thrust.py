"""Thrust blocks, from the test pressure and the soil, never smaller than the standard ones."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hydro.catalog.tables import row_for, table
from hydro.design.checks.limits import TEST_OVER_WORKING
from hydro.model.findings import Finding, warning
from hydro.model.project import Project
from hydro.model.settings import Construction
from hydro.physics.working import Working
from hydro.takeoff.cruceros import Crucero, Cruceros
from hydro.takeoff.pieces import Item, Piece, as_in_the_field
from hydro.takeoff.pressures import CruceroPressures
from hydro.takeoff.resultants import Push, resultant_area, worst_pushes

SAFETY = 1.5  # on the soil's bearing capacity; attributed to AWWA M41 and DIPRA
CONCRETE = 2400.0  # kgf/m³; from the same source
_PUSHED = ("tee", "blind-flange", "cap", "gate-valve")
_NAMING = ("cross", "tee", "elbow", "blind-flange", "cap", "gate-valve", "check-valve", "reducer", "transition")


class ThrustBlock(NamedTuple):
    crucero: Crucero
    piece: Item
    working: Working  # T is the thrust in kgf, and A_b the bearing area where the soil is known
    height: float
    width: float
    length: float
    pushes: tuple[Push, ...] = ()  # under the field rules, where it holds the whole crucero

    @property
    def volume(self) -> float:
        return self.height * self.width * self.length


def _thrust(piece: Piece, pressure: float, bearing: float | None) -> Working | None:
    """T = 2·p·A·sin(θ/2) at an elbow, p·(A₁ − A₂) at a reducer and p·A elsewhere, on the outside area; in kgf and m.

    The block bears on 1.5·T/σ of soil. After AWWA M41 and DIPRA, as a secondary source cites them, with no range.
    """
    item, working = piece.counted.item, Working()
    if piece.counted.material == "hdpe" or item not in (*_PUSHED, "elbow", "reducer"):
        return None  # fused pieces hold themselves, and a cross is balanced
    diameters = [end.size.outside for end in piece.ends]
    working.given("p", pressure * 1e3, "kgf/m²", "test-pressure")
    working.given("D", diameters[-1] if item == "tee" else max(diameters), "m", "outside-diameter")
    if item == "reducer":
        working.given("d", min(diameters), "m", "smaller-diameter")
    working.step("A", "pi*(D**2 - d**2)/4" if item == "reducer" else "pi*D**2/4", "m²", "area")
    working.given("theta", piece.counted.angle or 0.0, "°", "deflection")
    working.step("T", "2*p*A*sin(theta/2)" if item == "elbow" else "p*A", "kgf", "thrust")
    return _on_the_soil(working, bearing)


def _on_the_soil(working: Working, bearing: float | None) -> Working:
    if bearing:
        working.given("sigma", bearing, "kgf/m²", "bearing")
        working.step("A_b", f"{SAFETY}*T/sigma", "m²", "bearing-area")
    return working


def _resultant(pushes: list[Push], pressure: float, bearing: float | None) -> Working:
    """T = p·|Σ A·u|, in kgf. No soil holds what pushes upward: the block's weight must, with the same safety."""
    working = Working()
    working.given("p", pressure * 1e3, "kgf/m²", "test-pressure")
    for axis, area in zip("xyz", resultant_area(pushes), strict=True):
        working.given(f"A_{axis}", area, "m²", f"resultant-{axis}")
    working.step("T", "p*sqrt(A_x**2 + A_y**2 + A_z**2)", "kgf", "thrust")
    _on_the_soil(working, bearing)
    if working["A_z"] > 0:
        working.given("gamma", CONCRETE, "kgf/m³", "concrete-weight")
        working.step("V_g", f"{SAFETY}*p*A_z/gamma", "m³", "weight-volume")
    return working


class _Load(NamedTuple):
    piece: Item
    dn: float
    working: Working
    pushes: tuple[Push, ...] = ()


def _by_piece(crucero: Crucero, pressure: float, bearing: float | None) -> Iterator[_Load]:
    for piece in crucero.assembly.pieces:
        if working := _thrust(piece, pressure, bearing):
            yield _Load(piece.counted, max(end.size.flange for end in piece.ends), working)


def _by_resultant(crucero: Crucero, pressure: float, bearing: float | None) -> Iterator[_Load]:
    if pushes := worst_pushes(crucero):
        items = list(crucero.assembly.counts)
        chief = next((item for name in _NAMING for item in items if item.item == name), items[0])
        dn = max(outlet.arm.size.flange for outlet in crucero.assembly.recipe.outlets)
        yield _Load(chief, dn, _resultant(pushes, pressure, bearing), tuple(pushes))


def _sides(least: Mapping[str, float], working: Working) -> list[float]:
    """The standard block in the same shape, to the next 5 cm, until it has the face and the weight that it needs."""
    sides, scale = [least["height"], least["width"], least["length"]], 1.0
    if "A_b" in working.terms:
        scale = max(scale, math.sqrt(working["A_b"] / (least["height"] * least["width"])))
    if "V_g" in working.terms:
        scale = max(scale, math.cbrt(working["V_g"] / math.prod(sides)))
    return sides if scale == 1 else [math.ceil(side * scale * 20 - 1e-9) / 20 for side in sides]


def _test_pressure(construction: Construction, pressures: CruceroPressures, crucero: Crucero) -> float:
    """Or the surge of a simulated event, where that pushes harder."""
    tested, surging = construction.test_pressure, pressures.in_events(crucero)[0]
    if tested is None:
        tested = TEST_OVER_WORKING * max(pressures.tested_with(crucero), 0.0)
    return surging if surging > tested else tested


def _valve_anchors(project: Project, cruceros: Cruceros, pressures: CruceroPressures) -> Iterator[Finding]:
    """A shut control valve is pushed like a cap. Its chamber holds it, and that is no standard block."""
    assert project.construction
    by_name = {crucero.name: crucero for crucero in cruceros.all}
    for valve in project.valves_for(None):
        if project.fittings.rules == "field" and as_in_the_field(valve.size).threaded:
            continue
        sides = [by_name[node] for node in (valve.start, valve.end) if node in by_name]
        tested = [_test_pressure(project.construction, pressures, side) for side in sides]
        pressure = max((one for one in tested if not math.isnan(one)), default=0.0)
        if pressure:
            yield warning("valve-anchor", valve, thrust=pressure * 1e3 * math.pi * valve.size.outside**2 / 4)


def thrust_blocks(
    project: Project, cruceros: Cruceros, pressures: CruceroPressures
) -> tuple[list[ThrustBlock], list[Finding]]:
    construction = project.construction
    if construction is None:
        return [], []
    bearing = table("soils", project.tables).get(construction.soil or "")
    if construction.bearing is not None:
        bearing = construction.bearing * 1e3
    standard, blocks, special = table("thrust_blocks", project.tables), [], []
    loads_of = _by_resultant if project.fittings.rules == "field" else _by_piece
    for crucero in cruceros.all:
        pressure = _test_pressure(construction, pressures, crucero)
        for piece, dn, working, pushes in loads_of(crucero, pressure, bearing):
            least = row_for(standard, dn)
            if least is None or bearing == 0 or math.isnan(pressure):
                special.append(crucero)
            else:
                height, width, length = _sides(least, working)
                blocks.append(ThrustBlock(crucero, piece, working, height, width, length, pushes))
    findings = list(_valve_anchors(project, cruceros, pressures))
    if special:
        names = list(dict.fromkeys(crucero.name for crucero in special))
        findings.append(warning("special-block", special[0].element, nodes=names))
    if blocks and bearing is None:
        findings.append(warning("no-soil", project.where("construction")))
    return blocks, findings
