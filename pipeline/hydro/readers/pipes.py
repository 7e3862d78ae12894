"""Pipes from the converted document."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from hydro.catalog import materials, sizes
from hydro.catalog.local_losses import GEOMETRIES
from hydro.catalog.tables import built_in, table
from hydro.model.findings import Finding, Source, error, note, warning
from hydro.model.network import AnyNode, Catalog, MinorLoss, Pipe, PipeClass, Provenance, Size, Station
from hydro.model.settings import Headloss
from hydro.physics.friction import FrictionLaw
from hydro.readers.catalogs import SMALLEST_BORE, read_catalog
from hydro.readers.context import Context
from hydro.readers.lines import laid_under, with_line_keys
from hydro.readers.tree import KeyGroup, frozen

_COPIED = ("assumed_flow", "k", "status", "distributed_demand", "min_pressure", "age", "incrustation")
_OPTIONAL = frozenset((*_COPIED, "leak_area", "leak_expansion", "feeder", "rating", "wall", "existing"))
_OPTIONAL |= {"group", "wave_speed"}
_MAKE = ("catalog", "material", "roughness", "diameter")
_OF_LINES = frozenset(("ground", "design_flow", "chambers", "reinforce"))


def _is_of_other_material(catalog: Catalog, material: str) -> bool:
    """Whether the catalogue's walls or classes are another material's. A coined name may be a variety of its own."""
    both_known = material in built_in("materials") and catalog.material in built_in("materials")
    return both_known and material != catalog.material and any(size.wall or size.rating for size in catalog.sizes)


def ends_exist(name: str, entry: KeyGroup, values: Mapping[str, Any], context: Context) -> bool:
    start, end, known = values.get("from"), values.get("to"), context.known["node"]
    if start in known and end in known and start != end:
        return True
    for key in ("from", "to"):
        before = len(context.findings)
        if key not in values:
            context.report(error("missing-key", entry.source, key=key, name=name), name, "link")
        elif not context.exists("node", values[key], entry.where(key)) and len(context.findings) > before:
            context.report(context.findings.pop(), name, "link")
    if start == end and start in known:
        context.report(error("link-to-itself", entry.source, node=start), name, "link")
    return False


class PipeReader:
    def __init__(self, context: Context, headloss: Headloss, law: FrictionLaw, nodes: Mapping[str, AnyNode]) -> None:
        self.context, self.headloss, self.law, self.nodes = context, headloss, law, nodes
        self.defaults = context.document.section("network").section("defaults")
        self.declared = context.document.section("catalogs")
        self.materials = table("materials", context.tables)
        self.catalogs = context.catalogs
        self._catalog_names: dict[str, str | None] = {}  # by what was typed
        # Pipes whose material is not their catalogue's, by the two: those that left it, and those that keep its sizes.
        self._left_catalog: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._unlike_catalog: dict[tuple[str, str], list[str]] = defaultdict(list)
        self._sizes: dict[tuple[Any, ...], tuple[Size, bool]] = {}
        self._coefficients: dict[tuple[Any, ...], tuple[float, Provenance] | None] = {}
        self._reported: set[tuple[str, Source | None]] = set()
        for name, entry in self.declared.items():
            if not entry.invalid:
                read_catalog(name, entry, context)

    def _where(self, entry: KeyGroup, key: str) -> Source:
        return (entry if key in entry or key not in self.defaults else self.defaults).where(key)

    def _report_once(self, finding: Finding, name: str) -> None:
        """A mistake in the defaults is one mistake, however many pipes inherit it."""
        if (finding.code, finding.source) not in self._reported:
            self._reported.add((finding.code, finding.source))
            self.context.report(finding, name, "link")

    def _exists_once(self, what: str, name: str, place: Source, among: Any) -> None:
        if (name, place) not in self._reported:
            self._reported.add((name, place))
            self.context.exists(what, name, place, among)

    def _catalog(self, typed: str, entry: KeyGroup) -> Catalog | None:
        if typed not in self._catalog_names:
            self._catalog_names[typed] = self.context.catalog_name(typed)
        name = self._catalog_names[typed]
        if name is None:
            known = [*self.declared, *sizes.catalog_names()]
            self._exists_once("catalog", typed, self._where(entry, "catalog"), known)
            return None
        if name not in self.catalogs and name not in self.declared and (found := sizes.built_in_catalog(name)):
            self.catalogs[name] = found
        return self.catalogs.get(name)

    def _sizes_only(self, catalog: Catalog, material: str) -> Catalog:
        """The catalogue's sizes for sizing to choose from, without what holds only for the catalogue's material."""
        name = f"{material} ({catalog.name})"
        if name not in self.catalogs:
            bare = tuple(size._replace(wall=None, rating=None, cost=None) for size in catalog.sizes)
            self.catalogs[name] = replace(catalog, name=name, sizes=bare, material=material, pipe_length=None)
        return self.catalogs[name]

    def _reconcile(self, name: str, entry: KeyGroup, values: dict[str, Any], catalog: Catalog) -> Catalog | None:
        """Lets what the pipe says itself outrank the defaults, in `values`. Returns the catalogue that it keeps."""
        if "catalog" in entry:
            supplied = {
                "material": catalog.material is not None,
                "rating": all(size.rating for size in catalog.sizes),
                "wall": all(size.wall for size in catalog.sizes),
            }
            for key, is_supplied in supplied.items():
                if is_supplied and key not in entry:
                    values.pop(key, None)
        material = values.setdefault("material", catalog.material)
        if not _is_of_other_material(catalog, material):
            return catalog
        outranks_catalog = "material" in entry and "catalog" not in entry
        if outranks_catalog and values.get("diameter") != "auto":
            self._left_catalog[material, catalog.name].append(name)
            return None
        self._unlike_catalog[material, catalog.name].append(name)
        return self._sizes_only(catalog, material) if outranks_catalog else catalog

    def _report_other_materials(self) -> None:
        def report(make: Callable[..., Finding], code: str, groups: Mapping[tuple[str, str], list[str]]) -> None:
            for (material, catalog), names in groups.items():
                place = self._where(self.context.sections["pipes"][names[0]], "material")
                other = self.catalogs[catalog].material
                found = make(code, place, material=material, catalog=catalog, other=other, pipes=names)
                self.context.report(found, names[0], "link")

        report(note, "default-catalog-unused", self._left_catalog)
        report(warning, "material-unlike-catalog", self._unlike_catalog)

    def _unlisted_size(self, diameter: float, material: str | None, catalog: Catalog | None) -> Size:
        size = sizes.make_size(sizes.millimetres(diameter), material)
        if catalog is None:
            return size
        rating = self.declared.section(catalog.name).get("rating") or sizes.unlisted_rating(catalog, size.nominal)
        return size._replace(rating=rating)

    def _size(self, name: str, entry: KeyGroup, values: Mapping[str, Any], catalog: Catalog | None) -> Size:
        inner, material = values.get("inner_diameter"), values.get("material")
        diameter = values.get("diameter", inner)
        key = (diameter, type(diameter), inner, material, values.get("catalog"))
        if key not in self._sizes:
            listed = sizes.find_size(catalog, diameter) if catalog else None
            size = listed or self._unlisted_size(diameter, material, catalog)
            self._sizes[key] = size._replace(inner=inner or size.inner), bool(listed or inner or not catalog)
        size, is_listed = self._sizes[key]
        if not is_listed and catalog:
            names = [listed.nominal for listed in catalog.sizes]
            place = self._where(entry, "diameter")
            self._report_once(
                warning("size-not-in-catalog", place, size=size.nominal, catalog=catalog.name, sizes=names), name
            )
        if size.inner - 2 * values.get("incrustation", 0.0) < SMALLEST_BORE:
            self._report_once(error("impossible-size", self._where(entry, "diameter"), nominal=size.nominal), name)
        return size

    def _coefficient(self, material: str | None, age: float | None) -> tuple[float, Provenance] | None:
        if (material, age) not in self._coefficients:
            found = materials.coefficient(self.headloss.formula, material, age, self.context.tables)
            self._coefficients[material, age] = found
        return self._coefficients[material, age]

    def _roughness(
        self, name: str, entry: KeyGroup, values: Mapping[str, Any]
    ) -> tuple[float, Provenance | None] | None:
        formula, material, age = self.headloss.formula, values.get("material"), values.get("age")
        found: tuple[float, Provenance | None] | None
        if self.law.symbol is None:
            return 1.0, None
        if "roughness" in values:
            found = values["roughness"], None
            if found[0] < 1e-9 and formula not in ("darcy-weisbach", "bazin", "kutter"):
                place = self._where(entry, "roughness")
                self._report_once(error("out-of-range", place, key="roughness", text="0", sign=">", bound=0), name)
        else:
            has_coefficient = material in self.materials and self._coefficient(material, age) is not None
            if not has_coefficient and "material" not in entry and "material" in self.defaults:
                material = self.context.material(self.defaults["material"])  # for a catalogue's material that has none
            found = self._coefficient(material, age)
            if material and material not in self.materials:
                self._exists_once("material", material, self._where(entry, "material"), self.materials)
            elif found is None:
                self._report_once(error("no-roughness", self._where(entry, "material"), formula=formula), name)
        if found and formula == "scobey-metal" and age:
            return found[0] * math.exp(self.headloss.aging * age), found[1]
        return found

    def _minor_losses(self, name: str, given: KeyGroup) -> tuple[MinorLoss, ...]:
        known = table("minor_losses", self.context.tables)
        fittings = []
        for kind, value in given.items():
            if kind not in known and kind not in GEOMETRIES:
                self._exists_once("fitting", kind, given.where(kind), [*known, *GEOMETRIES])
                continue
            for one in value if isinstance(value, list) else [value]:
                shape = dict(one) if isinstance(one, dict) else {"count": one}
                number = shape.pop("count", 1.0)
                needs, may_take = GEOMETRIES.get(kind, ((), ()))
                if (shape or kind not in known) and not set(needs) <= set(shape) <= {*needs, *may_take}:
                    keys = ["count", *needs, *may_take]
                    self._report_once(error("fitting-geometry", given.where(kind), name=kind, keys=keys), name)
                else:
                    fittings.append(MinorLoss(kind, number, **shape))
        return tuple(fittings)

    def _class(self, name: str, entry: KeyGroup, typed: str, diameter: float | None) -> PipeClass | None:
        """`entry` is what the pipe says itself. With a `diameter`, the class offers that size alone, if it has it."""
        catalog = self._catalog(typed, entry)
        if catalog is None:
            return None
        values = {**self.defaults, **entry}
        material = catalog.material or (self.context.material(values["material"]) if "material" in values else None)
        roughness = self._roughness(name, entry, values | {"material": material})
        offered = catalog.sizes
        if diameter is not None:
            offered = tuple(filter(None, [sizes.find_size(catalog, diameter)]))
        named = tuple(size._replace(catalog=catalog.name) for size in offered)
        return PipeClass(catalog.name, material, *roughness, named) if roughness else None

    def _classes(self, name: str, entry: KeyGroup, typed: list[str], diameter: float | None) -> tuple[PipeClass, ...]:
        """Empty where that is reported as wrong."""
        found = [self._class(name, entry, catalog, diameter) for catalog in typed]
        if None in found:
            return ()
        classes = tuple({one.catalog: one for one in found if one and one.sizes}.values())
        if not classes and diameter is not None:
            place = self._where(entry, "diameter")
            self._report_once(error("size-in-no-class", place, size=sizes.size_name(diameter), catalogs=typed), name)
        for one in classes if len(classes) > 1 else ():
            if not all(size.rating for size in one.sizes):
                self._report_once(error("class-unrated", self._where(entry, "catalog"), catalog=one.catalog), name)
        return classes

    def _beside(self, name: str, entry: KeyGroup, typed: list[str]) -> tuple[PipeClass, ...]:
        """A new pipe has its catalogue's coefficient, and nothing of the old one's age."""
        new = KeyGroup(entry.source)
        for key in ("catalog", "material", "roughness"):
            has_material = all(one and one.material for one in (self._catalog(each, entry) for each in typed))
            if key in entry and (key == "catalog" or not has_material):
                new.put(key, entry[key], entry.where(key))
        return self._classes(name, new, typed, None)

    def _lightest(self, entry: KeyGroup, typed: list[str]) -> str:
        def rating(name: str) -> float:
            catalog = self._catalog(name, entry)
            return min(size.rating or math.inf for size in catalog.sizes) if catalog else 0.0

        return min(typed, key=rating)

    def _profile(self, name: str, rows: Any) -> tuple[Station, ...]:
        if isinstance(rows, str):  # a table that could not be read
            return ()
        for (before, row), place in zip(pairwise(rows), rows.places[1:], strict=True):
            if row[0] <= before[0]:
                self._report_once(error("profile-order", place, station=row[0], before=before[0]), name)
                return ()
        return tuple(Station(*row) for row in rows)

    def _length(
        self, name: str, entry: KeyGroup, values: Mapping[str, Any], profile: tuple[Station, ...]
    ) -> float | None:
        if "length" in values:
            return float(values["length"])
        line: list[Any] = [station[:2] for station in profile]
        if not line:
            ends = [self.nodes.get(values[key]) for key in ("from", "to")]
            if None in ends or "profile" in values or "ground" in values:
                return None
            line = [ends[0] and ends[0].point, *values.get("vertices", ()), ends[1] and ends[1].point]
        length = 0.0 if None in line else sum(math.dist(a, b) for a, b in pairwise(line))
        if not length:
            self.context.report(error("no-length", entry.source), name, "link")
        return length or None

    def _pipe(self, name: str, entry: KeyGroup) -> Pipe | None:
        values = {**self.defaults, **entry}
        connected = ends_exist(name, entry, values, self.context)
        if entry.invalid or self.defaults.invalid:
            return None
        classes: tuple[PipeClass, ...] = ()
        listed = values.get("catalog", [])
        listed = list(listed) if isinstance(listed, list) else [listed]
        if values.get("existing") and values.get("diameter") == "auto":
            self._report_once(error("existing-without-size", self._where(entry, "existing")), name)
            return None
        if len(listed) > 1 and not (values.get("existing") or "inner_diameter" in values) and "diameter" in values:
            classes = self._classes(name, entry, listed, None if values["diameter"] == "auto" else values["diameter"])
            if not classes:
                return None
            values |= {"catalog": classes[0].catalog, "diameter": "auto", "material": classes[0].material}
            values = {
                key: value for key, value in values.items() if value is not None and key not in ("rating", "wall")
            }
        elif listed:  # a pipe that is already there is taken to be of the lightest class
            values["catalog"] = self._lightest(entry, listed) if len(listed) > 1 else listed[0]
        catalog = self._catalog(values["catalog"], entry) if "catalog" in values else None
        if "catalog" in values and catalog is None:
            return None
        if "material" in values:
            values["material"] = self.context.material(values["material"])
        if catalog:
            catalog = self._reconcile(name, entry, values, catalog)
            values["catalog"] = catalog.name if catalog else None
        size = None
        if values.get("diameter") == "auto" and "inner_diameter" in values:
            self._report_once(error("auto-with-bore", self._where(entry, "inner_diameter")), name)
        elif values.get("diameter") == "auto":
            if catalog is None:
                names = sizes.catalog_names()
                self._report_once(error("auto-without-catalog", self._where(entry, "diameter"), names=names), name)
        elif "diameter" in values or "inner_diameter" in values:
            size = self._size(name, entry, values, catalog)
        else:
            self.context.report(error("missing-key", entry.source, key="diameter", name=name), name, "link")
        roughness = self._roughness(name, entry, values)
        rest = {key: values[key] for key in values if key in _OPTIONAL}
        if "minor_losses" in values:
            rest["minor_losses"] = self._minor_losses(name, values["minor_losses"])
        if "ground" in values and "profile" not in entry:
            ground = self._profile(name, values["ground"])
            rest["profile"], rest["laying"] = laid_under(ground, values, size)
        elif "profile" in values:
            rest["profile"] = self._profile(name, values["profile"])
        if values.get("reinforce") and values.get("existing") and listed:
            classes = self._beside(name, entry, listed)
        if "vertices" in values:
            rest["vertices"] = frozen(values["vertices"])
        length = self._length(name, entry, values, rest.get("profile", ())) if connected else None
        if length is None or roughness is None:
            return None
        start, end, material = values["from"], values["to"], values.get("material")
        rest |= {"catalog": values.get("catalog"), "material": material, "classes": classes}
        pipe = Pipe(name, entry.source, start, end, length, size, *roughness, **rest)
        if _OF_LINES.isdisjoint(values):
            return pipe
        return with_line_keys(pipe, entry, values, self.nodes, self.context)

    def read_column(self, name: str, entry: KeyGroup) -> Pipe | None:
        """A well's column takes the defaults' make only where it names none of its own."""
        usual, inherited = self.defaults, () if "catalog" in entry or "material" in entry else _MAKE
        self.defaults = KeyGroup(usual.source, usual.places)
        self.defaults.update({key: usual[key] for key in inherited if key in usual})
        self.defaults.invalid = usual.invalid
        pipe, self.defaults = self._pipe(name, entry), usual
        return pipe

    def read(self) -> dict[str, Pipe]:
        pipes = {}
        for name, entry in self.context.sections["pipes"].items():
            if entry.invalid and not ("from" in entry and "to" in entry):
                continue
            if pipe := self._pipe(name, entry):
                pipes[name] = pipe
        self._report_other_materials()
        return pipes
