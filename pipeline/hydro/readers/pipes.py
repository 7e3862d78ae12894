"""Catalogues and pipes from the converted document."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from hydro.catalog import materials, sizes
from hydro.catalog.local_losses import GEOMETRIES
from hydro.catalog.tables import table
from hydro.model.findings import Finding, Source, error, warning
from hydro.model.network import AnyNode, Catalog, MinorLoss, Pipe, Provenance, Size, Station
from hydro.model.settings import Headloss
from hydro.physics.friction import FrictionLaw
from hydro.readers.context import Context
from hydro.readers.tree import Block, frozen

SMALLEST_BORE = 1e-7
_COPIED = ("assumed_flow", "k", "status", "distributed_demand", "min_pressure", "age", "incrustation")
_OPTIONAL = frozenset((*_COPIED, "leak_area", "leak_expansion", "feeder", "rating", "wall"))


def _catalog_size(entry: Any, parent: Block) -> Size:
    given: Mapping[str, Any] = entry if isinstance(entry, dict) else {"nominal": entry}
    outer, wall = given.get("outer"), given.get("wall")
    inner = given.get("inner") or (outer - 2 * wall if outer and wall else None)
    if inner and outer and not wall:
        wall = (outer - inner) / 2
    rating = given.get("rating", parent.get("rating"))
    name = sizes.size_name(given["nominal"])
    return sizes.make_size(
        name, parent.get("material"), inner, outer=outer, wall=wall, rating=rating, cost=given.get("cost")
    )


def ends_exist(name: str, entry: Block, values: Mapping[str, Any], context: Context) -> bool:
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
        self.catalogs: dict[str, Catalog] = {}
        self._sizes: dict[tuple[Any, ...], tuple[Size, bool]] = {}
        self._coefficients: dict[tuple[Any, ...], tuple[float, Provenance] | None] = {}
        self._reported: set[tuple[str, Source | None]] = set()
        for name, entry in self.declared.items():
            if not entry.invalid:
                self._read_catalog(name, entry)

    def _read_catalog(self, name: str, entry: Block) -> None:
        made = [_catalog_size(size, entry) for size in entry["sizes"]]
        self.catalogs[name] = Catalog(name, sizes.by_bore(made), entry.get("material"), entry.get("pipe_length"))
        seen = set()
        for size, place in zip(made, entry["sizes"].places, strict=True):
            if size.inner < SMALLEST_BORE or (size.outer and size.inner >= size.outer):
                self.context.report(error("impossible-size", place, nominal=size.nominal))
            if size.nominal in seen:
                self.context.report(error("repeated-key", place, key=f"{size.nominal:g}", first=entry.source.line))
            seen.add(size.nominal)

    def _where(self, entry: Block, key: str) -> Source:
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

    def _catalog(self, name: str, entry: Block) -> Catalog | None:
        if name not in self.catalogs and name not in self.declared:
            if found := sizes.built_in_catalog(name):
                self.catalogs[name] = found
            else:
                known = [*self.declared, *sizes.catalog_names()]
                self._exists_once("catalog", name, self._where(entry, "catalog"), known)
        return self.catalogs.get(name)

    def _size(self, name: str, entry: Block, values: Mapping[str, Any], catalog: Catalog | None) -> Size:
        inner, material = values.get("inner_diameter"), values.get("material")
        diameter = values.get("diameter", inner)
        key = (diameter, type(diameter), inner, material, values.get("catalog"))
        if key not in self._sizes:
            listed = sizes.find_size(catalog, diameter) if catalog else None
            size = listed or sizes.make_size(sizes.millimetres(diameter), material)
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

    def _roughness(self, name: str, entry: Block, values: Mapping[str, Any]) -> tuple[float, Provenance | None] | None:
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
            if (material, age) not in self._coefficients:
                self._coefficients[material, age] = materials.coefficient(formula, material, age, self.context.tables)
            found = self._coefficients[material, age]
            if material and material not in self.materials:
                self._exists_once("material", material, self._where(entry, "material"), self.materials)
            elif found is None:
                self._report_once(error("no-roughness", self._where(entry, "material"), formula=formula), name)
        if found and formula == "scobey-metal" and age:
            return found[0] * math.exp(self.headloss.aging * age), found[1]
        return found

    def _minor_losses(self, name: str, given: Block) -> tuple[MinorLoss, ...]:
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

    def _profile(self, name: str, rows: Any) -> tuple[Station, ...]:
        if isinstance(rows, str):  # a table that could not be read
            return ()
        for (before, row), place in zip(pairwise(rows), rows.places[1:], strict=True):
            if row[0] <= before[0]:
                self._report_once(error("profile-order", place, station=row[0], before=before[0]), name)
                return ()
        return tuple(Station(*row) for row in rows)

    def _length(self, name: str, entry: Block, values: Mapping[str, Any], profile: tuple[Station, ...]) -> float | None:
        if "length" in values:
            return float(values["length"])
        line: list[Any] = [station[:2] for station in profile]
        if not line:
            ends = [self.nodes.get(values[key]) for key in ("from", "to")]
            if None in ends or "profile" in values:
                return None
            line = [ends[0] and ends[0].point, *values.get("vertices", ()), ends[1] and ends[1].point]
        length = 0.0 if None in line else sum(math.dist(a, b) for a, b in pairwise(line))
        if not length:
            self.context.report(error("no-length", entry.source), name, "link")
        return length or None

    def _pipe(self, name: str, entry: Block) -> Pipe | None:
        values = {**self.defaults, **entry}
        connected = ends_exist(name, entry, values, self.context)
        if entry.invalid or self.defaults.invalid:
            return None
        catalog = self._catalog(values["catalog"], entry) if "catalog" in values else None
        if "catalog" in values and catalog is None:
            return None
        if catalog and catalog.material:
            values.setdefault("material", catalog.material)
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
        if "profile" in values:
            rest["profile"] = self._profile(name, values["profile"])
        if "vertices" in values:
            rest["vertices"] = frozen(values["vertices"])
        length = self._length(name, entry, values, rest.get("profile", ())) if connected else None
        if length is None or roughness is None:
            return None
        start, end, material = values["from"], values["to"], values.get("material")
        return Pipe(name, entry.source, start, end, length, size, *roughness, values.get("catalog"), material, **rest)

    def read(self) -> dict[str, Pipe]:
        pipes = {}
        for name, entry in self.context.sections["pipes"].items():
            if entry.invalid and not ("from" in entry and "to" in entry):
                continue
            if pipe := self._pipe(name, entry):
                pipes[name] = pipe
        return pipes
