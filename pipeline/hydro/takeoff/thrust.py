"""Thrust blocks, from the test pressure and the soil, never smaller than the standard ones."""

import math
from typing import NamedTuple

from hydro.catalog.tables import row_for, table
from hydro.design.profiles import Line
from hydro.model.arrays import Floats
from hydro.model.findings import Finding, warning
from hydro.model.network import Pipe, Size
from hydro.model.project import Project, other_end
from hydro.physics.working import Working
from hydro.takeoff.cruceros import Crucero, Cruceros
from hydro.takeoff.pieces import Item, Piece

TEST_OVER_WORKING = 1.5
SAFETY = 1.5
_PUSHED = ("tee", "blind-flange", "cap", "gate-valve")


class Block(NamedTuple):
    crucero: Crucero
    piece: Item
    working: Working  # T is the thrust in kgf, and A_b the bearing area where the soil is known
    height: float
    width: float
    length: float

    @property
    def volume(self) -> float:
        return self.height * self.width * self.length


def outside_diameter(size: Size) -> float:
    return size.outer or size.inner


def _thrust(piece: Piece, pressure: float, bearing: float | None) -> Working | None:
    item, working = piece.counted.item, Working()
    if piece.counted.material == "hdpe" or item not in (*_PUSHED, "elbow", "reducer"):
        return None  # fused pieces hold themselves, and a cross is balanced
    diameters = [outside_diameter(end.size) for end in piece.ends]
    working.given("p", pressure * 1e3, "kgf/m²", "test-pressure")
    working.given("D", diameters[-1] if item == "tee" else max(diameters), "m", "outside-diameter")
    if item == "reducer":
        working.given("d", min(diameters), "m", "smaller-diameter")
    working.step("A", "pi*(D**2 - d**2)/4" if item == "reducer" else "pi*D**2/4", "m²", "area")
    working.given("theta", piece.counted.angle or 0.0, "°", "deflection")
    working.step("T", "2*p*A*sin(theta/2)" if item == "elbow" else "p*A", "kgf", "thrust")
    if bearing:
        working.given("sigma", bearing, "kgf/m²", "bearing")
        working.step("A_b", f"{SAFETY}*T/sigma", "m²", "bearing-area")
    return working


def _greatest_pressure(project: Project, crucero: Crucero, heads: dict[str, float], static: dict[str, float]) -> float:
    """A shut valve holds the head of its pipe's far end, and a pipe with a profile stands its static line."""
    element = crucero.element
    if isinstance(element, Pipe):
        nodes = [element.start, element.end]
        levels = [station.axis for station in element.profile] or [project.all_nodes[n].elevation for n in nodes]
    else:
        nodes, levels = [element.id], [element.elevation]
        for (arm, _, _), name in zip(crucero.assembly.recipe.outlets, crucero.links, strict=True):
            if pipe := project.pipes.get(name or ""):
                nodes += [other_end(pipe, element.id)] if arm.valve else []
                levels += [pipe.profile[0 if pipe.start == element.id else -1].axis] if pipe.profile else []
    reached = [*(heads[node] for node in nodes), *(static[name] for name in crucero.links if name in static)]
    return max((head for head in reached if not math.isnan(head)), default=math.nan) - min(levels)


def thrust_blocks(
    project: Project, cruceros: Cruceros, greatest_heads: Floats, lines: list[Line]
) -> tuple[list[Block], list[Finding]]:
    site = project.construction
    if site is None:
        return [], []
    bearing = site.bearing * 1e3 if site.bearing is not None else table("soils", project.tables).get(site.soil or "")
    standard, heads = (
        table("thrust_blocks", project.tables),
        dict(zip(project.all_nodes, greatest_heads.tolist(), strict=True)),
    )
    static = {pipe: line.static_head for line in lines for pipe in line.pipes}
    blocks, special = [], []
    for crucero in cruceros.all:
        pressure = site.test_pressure or TEST_OVER_WORKING * max(
            _greatest_pressure(project, crucero, heads, static), 0.0
        )
        for piece in crucero.assembly.pieces:
            if (working := _thrust(piece, pressure, bearing)) is None:
                continue
            least = row_for(standard, max(end.size.flange for end in piece.ends))
            if least is None or bearing == 0 or math.isnan(pressure):
                special.append(crucero)
                continue
            sides = [least[side] for side in ("height", "width", "length")]
            if bearing and (scale := math.sqrt(working["A_b"] / (sides[0] * sides[1]))) > 1:
                sides = [math.ceil(side * scale * 20 - 1e-9) / 20 for side in sides]  # the same shape, to the next 5 cm
            blocks.append(Block(crucero, piece.counted, working, *sides))
    findings = (
        [warning("special-block", special[0].element, nodes=list(dict.fromkeys(c.name for c in special)))]
        if special
        else []
    )
    if blocks and bearing is None:
        findings.append(warning("no-soil", project.where("construction")))
    return blocks, findings
