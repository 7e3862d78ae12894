"""The cruceros found so far, and what they are made of under the project's rules."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from hydro.catalog.bolts import bolts_by_dn
from hydro.catalog.materials import fitting_system
from hydro.catalog.series import differ_outside, series_of, usual_sizes
from hydro.catalog.sizes import make_size, size_name
from hydro.catalog.tables import built_in, table
from hydro.model.findings import Finding
from hydro.model.network import AnyNode, Pipe, Point, Size
from hydro.model.project import Project
from hydro.model.transients import Protection
from hydro.takeoff.assembling import assemble
from hydro.takeoff.assembly import SHUTTING, Assembly
from hydro.takeoff.field_figures import largest_on_saddle
from hydro.takeoff.layout import Layout, Vector, difference
from hydro.takeoff.pieces import IRON, Item, as_in_the_field
from hydro.takeoff.recipes import Accessory, Arm, LoosePiece, PlacedArm, Recipe

USUAL_SIZES = {"hydrant": 100.0, "air-valve": 50.0, "drain": 100.0, "relief-valve": 100.0}


class Site(NamedTuple):
    name: str  # a node's ID, tank@pipe, or pipe@place
    element: AnyNode | Pipe
    point: Point | None
    station: float | None = None


class Crucero(NamedTuple):
    name: str
    number: int
    element: AnyNode | Pipe
    point: Point | None
    links: tuple[str | None, ...]  # by arm
    rotation: float  # of port 0 on the plan
    assembly: Assembly
    station: float | None = None  # of its pipe's profile
    ways: tuple[Vector, ...] = ()  # by arm, under the field rules
    is_declared: bool = False  # a fitting that `minor_losses` names, with no known place along its pipe


def _shared_names(project: Project) -> frozenset[float]:
    by_name: dict[tuple[str, float], set[Size]] = defaultdict(set)
    for material, size in {(pipe.material, pipe.sized) for pipe in project.pipes.values()}:
        by_name[project.fittings.system or fitting_system(material, project.tables), size.trade].add(size)
    return frozenset(
        name for (_, name), sizes in by_name.items() if any(differ_outside(a, b) for a in sizes for b in sizes)
    )


def _stocked(diameter: float) -> float:
    """The DN of an orifice or a bore: its own, or the next."""
    name = make_size(size_name(diameter), None).flange
    return next((size.flange for size in usual_sizes("dn") if size.flange >= name), name)


class Register:
    def __init__(self, project: Project, protection: Mapping[str, Protection]) -> None:
        self._protection = protection
        self.project, self.in_the_field = project, project.fittings.rules == "field"
        self.found: list[Crucero] = []
        self.findings: list[Finding] = []
        self._bolts = bolts_by_dn(project.fittings.flanges, project.tables)
        self._boxes = table("valve_boxes", project.tables)
        self._shared_names = _shared_names(project) if self.in_the_field else frozenset[float]()
        self._assemblies: dict[Any, Assembly] = {}
        self._arms: dict[Any, Arm] = {}

    def _as_joined(self, size: Size) -> Size:
        return as_in_the_field(size) if self.in_the_field else size

    def _system(self, material: str | None) -> str:
        return self.project.fittings.system or fitting_system(material, self.project.tables)

    def _arm(self, size: Size, material: str | None, catalog: str | None, parts: dict[str, Any]) -> Arm:
        """Arms are shared, since a city has few kinds."""
        key = (size, material, catalog, *parts.items())
        if key not in self._arms:
            system = self._system(material)
            series = "dn" if system == IRON else series_of(size, self.project.catalogs.get(catalog or ""))
            bare = self._as_joined(size._replace(cost=None, rating=None, wall=None, catalog=None))
            arm = Arm(bare, system, series=series, **parts)
            self._arms[key] = self._arms.setdefault(arm, arm)
        return self._arms[key]

    def pipe_arm(self, pipe: Pipe, **parts: Any) -> Arm:
        return self._arm(pipe.sized, pipe.material, pipe.catalog, parts)

    def equipment_arm(self, size: Size, **parts: Any) -> Arm:
        return self._arm(size, None, None, {"is_equipment": True, **parts})

    def takes_saddle(self, branch: Size, main: Size) -> bool:
        if not self.in_the_field or main.threaded:
            return False
        share = built_in("field_rules")["saddle"]["share"]
        return branch.flange <= min(largest_on_saddle(self.project), share * main.flange)

    def _accessory_size(self, item: str, main: Size) -> float:
        given = getattr(self.project.fittings, f"{item.replace('-', '_')}_size")
        rule = built_in("field_rules").get(item) if self.in_the_field else None
        if given:
            return size_name(given)
        if rule is None:
            return USUAL_SIZES[item]
        return float(next((size for size in rule["sizes"] if size >= rule["share"] * main.flange), rule["sizes"][-1]))

    def accessory(self, item: str, main: Size, may_take_saddle: bool = True, node: str = "") -> Accessory:
        """One that is its node's protection has that size. A vessel or a tank goes by its connection's."""
        one, detail = self._protection.get(node), None
        if one is None or one.type != item:
            name = self._accessory_size(item, main)
        elif item in USUAL_SIZES:
            name = _stocked(one.diameter or 0.0)
        else:
            name = _stocked(one.connection) if one.connection else main.flange
            detail = f"{one.volume:g} m³" if one.volume else f"Ø {one.diameter or 0.0:.3g} m"
        size = self._as_joined(make_size(name, None))
        return Accessory(item, size, may_take_saddle and self.takes_saddle(size, main), detail)

    def _needs_box(self, arm: Arm) -> bool:
        added = (piece.item for piece in arm.added if self.in_the_field and not arm.is_equipment)
        return (arm.valve and arm.replaced is None) or any(one in SHUTTING and one != "check-valve" for one in added)

    def _box(self, outlets: tuple[PlacedArm, ...]) -> tuple[LoosePiece, ...]:
        valved = [outlet for outlet in outlets if self._needs_box(outlet.arm)]
        if not valved:
            return ()
        largest = max(outlet.arm.size.flange for outlet in valved)
        directions = [outlet.port + outlet.turn for outlet in valved]
        in_line = len(valved) == 2 and abs(difference(*directions)) > 135
        fitting = [
            (box["largest"], name)
            for name, box in self._boxes.items()
            if box["valves"] == len(valved) and box.get("in_line", False) == in_line and box["largest"] >= largest
        ]
        _, smallest = min(fitting, default=(None, "special"))
        return (LoosePiece(Item("valve-box", detail=smallest), 1),)

    def _assembly(self, arms: Sequence[Arm], layout: Layout, rest: dict[str, Any]) -> Assembly:
        key = (tuple([(id(arms[outlet.arm]), *outlet[1:]) for outlet in layout.outlets]), layout.saddled, *rest.items())
        if key not in self._assemblies:
            outlets = tuple(PlacedArm(arms[arm], port, turn, plane) for arm, port, turn, plane in layout.outlets)
            recipe = Recipe(outlets, saddled=layout.saddled, shared_names=self._shared_names, **rest)._replace(
                reducing=self.project.fittings.reducing, field_rules=self.in_the_field
            )
            self._assemblies[key] = assemble(recipe._replace(loose=(*recipe.loose, *self._box(outlets))), self._bolts)
        return self._assemblies[key]

    def add(self, site: Site, arms: Sequence[Arm], links: Sequence[str | None], layout: Layout, **rest: Any) -> None:
        """`rest` is more of its recipe. A plain joint is no crucero."""
        assembly = self._assembly(arms, layout, rest)
        if assembly.counts and not assembly.is_plain_joint:
            names = tuple([links[outlet.arm] for outlet in layout.outlets])
            number, (name, element, point, station) = len(self.found) + 1, site
            self.found.append(
                Crucero(name, number, element, point, names, layout.rotation, assembly, station, layout.ways)
            )

    def add_loose(self, number: int, loose: LoosePiece) -> None:
        """To the crucero of this number."""
        crucero = self.found[number - 1]
        recipe = crucero.assembly.recipe._replace(loose=(*crucero.assembly.recipe.loose, loose))
        self.found[number - 1] = crucero._replace(assembly=assemble(recipe, self._bolts))
