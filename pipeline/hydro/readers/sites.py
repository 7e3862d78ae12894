"""What a project takes from its place on the earth: metres for its degrees, its ground, and its houses."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.findings import InputError, error, note, warning
from hydro.model.network import HouseConnection
from hydro.model.project import Terrain
from hydro.readers.context import Context
from hydro.readers.files import Folder
from hydro.readers.named_tables import FROM_TERRAIN, wishes_for
from hydro.readers.survey import frames
from hydro.readers.survey.features import GLOBE
from hydro.readers.tree import Items, KeyGroup

if TYPE_CHECKING:
    from hydro.readers.survey.surfaces import Surface
    from hydro.readers.survey.terrain import Site

Connections = Mapping[str, list[HouseConnection]]  # by pipe
_ON_THE_GROUND = ("nodes", "chambers", "tanks")


class _Plan:
    """The coordinates in a converted document."""

    def __init__(self, context: Context) -> None:
        sections = context.sections
        nodes = (item for name in (*_ON_THE_GROUND, "reservoirs", "wells") for item in sections[name].items())
        self.nodes = {name: entry for name, entry in nodes if "x" in entry and "y" in entry}
        self.defaults = context.document.section("network").section("defaults")
        self.links = [entry for name in ("pipes", "pumps", "valves") for entry in sections[name].values()]

    def points(self) -> Floats:
        return np.array([(entry["x"], entry["y"]) for entry in self.nodes.values()], dtype=float).reshape(-1, 2)

    def corners(self) -> list[list[float]]:
        listed = (entry.get("vertices") for entry in (self.defaults, *self.links) if not entry.invalid)
        return [corner for vertices in listed for corner in vertices or ()]

    def route(self, pipe: KeyGroup) -> Floats | None:
        values = {**self.defaults, **pipe}
        start, end = (self.nodes.get(values.get(key, "")) for key in ("from", "to"))
        if start is None or end is None or pipe.invalid:
            return None
        return np.array([(start["x"], start["y"]), *values.get("vertices", ()), (end["x"], end["y"])], dtype=float)


def _measures_on_the_plan(context: Context, plan: _Plan) -> bool:
    pipes = context.sections["pipes"].values()
    return any(not {"length", "profile", "ground"} & {*plan.defaults, *pipe} for pipe in pipes)


def _typed_system(context: Context, plan: _Plan) -> tuple[str, str | None] | None:
    """Return the system from which the coordinates must be converted, and the one that the project asks for.

    Where the coordinates and the `crs` disagree, the coordinates decide, with a warning.
    """
    info = context.document.section("project")
    points = plan.points() / context.quantities.bare["length"]
    named, system = info.get("crs"), None
    place = info.where("crs") if named else next((entry.source for entry in plan.nodes.values()), info.source)
    if named:
        try:
            system = frames.system_named(named, place)
        except InputError:  # only an export needs to know it, and says so
            named = None
    if system and system.is_geographic and not frames.may_be_degrees(points):
        context.report(warning("taken-as-metres", place, crs=named))
        del info["crs"]
        return None
    if system and frames.distorts_lengths(system):
        return (str(named), None) if len(points) else None
    if not (frames.look_like_degrees(points) and _measures_on_the_plan(context, plan)):
        return None
    if not frames.are_finer_than_a_survey(points):
        context.report(warning("degrees-without-crs", place))
        return None
    context.report(warning("taken-as-degrees", place))
    return GLOBE, named


def _projected(context: Context, plan: _Plan) -> str | None:
    """Turn degrees into metres. Return the system that they were typed in, if they were degrees."""
    systems = _typed_system(context, plan)
    if systems is None:
        return None
    typed, wanted = systems
    info = context.document.setdefault("project", KeyGroup(context.document.source))
    points, place, unit = plan.points(), info.where("crs"), context.quantities.bare["length"]
    system = frames.system_named(typed, place)
    scale, corners = unit if system.is_geographic else 1.0, plan.corners()
    frame = frames.frame_for(typed, points / scale, place, wanted)
    moved = frame.into(np.concatenate([points, np.array(corners, dtype=float).reshape(-1, 2)]) / scale).tolist()
    for entry, (x, y) in zip(plan.nodes.values(), moved, strict=False):
        entry.update(x=x, y=y)
    for corner, at in zip(corners, moved[len(points) :], strict=True):
        corner[:] = at
    info["crs"] = frame.name
    context.report(note("projected", place, crs=frame.name))
    return typed if system.is_geographic else None


def _without_level(context: Context) -> Iterator[tuple[str, KeyGroup]]:
    for section in _ON_THE_GROUND:
        yield from ((name, entry) for name, entry in context.valid(section) if "elevation" not in entry)


def _asking_for_ground(context: Context, plan: _Plan) -> list[tuple[str, KeyGroup]]:
    pipes = context.valid("pipes")
    asking = ((name, pipe) for name, pipe in pipes if pipe.get("ground", plan.defaults.get("ground")) == FROM_TERRAIN)
    return [(name, pipe) for name, pipe in asking if "ground" in pipe or "profile" not in pipe]


def _from_terrain(context: Context, plan: _Plan, surface: Surface, site: Site) -> Terrain | None:
    from hydro.readers.survey.terrain import grid_round, grounds

    asking: list[tuple[str, str, KeyGroup, Floats | None]] = [
        (name, "node", entry, np.array([[entry["x"], entry["y"]]]) if name in plan.nodes else None)
        for name, entry in _without_level(context)
    ]
    asking += [(name, "link", pipe, plan.route(pipe)) for name, pipe in _asking_for_ground(context, plan)]
    routes = [route for *_, route in asking if route is not None]
    found = iter(grounds(surface, routes, site.wishes.place, context.findings))
    for name, kind, entry, route in asking:
        rows, lacking = ([], None) if route is None else next(found)
        if lacking:
            context.report(error("off-terrain", entry.source, name=name, x=lacking[0], y=lacking[1]), name, kind)
        elif len(rows) < (1 if kind == "node" else 2):
            context.report(error("terrain-needs-plan", entry.source, name=name), name, kind)
        elif kind == "node":
            entry["elevation"] = rows[0][1]
            continue
        else:
            entry["ground"] = profile = Items()
            for row in rows:
                profile.put(row, entry.source)
            continue
        entry.invalid = True
    return grid_round(surface, np.array([*plan.points(), *plan.corners()], dtype=float).reshape(-1, 2))


def _with_houses(context: Context, plan: _Plan, ground: Surface | None, site: Site) -> Connections:
    from hydro.readers.survey.houses import Street, connect_houses, read_houses

    houses, junctions, streets = (
        read_houses(context.document["houses"], site, context.findings),
        context.sections["nodes"],
        [],
    )
    for name, pipe in context.valid("pipes"):
        values = {**plan.defaults, **pipe}
        start, end = (values[key] if values.get(key) in junctions else None for key in ("from", "to"))
        if (start or end) and not values.get("feeder"):
            if (route := plan.route(pipe)) is None:
                raise InputError(error("terrain-needs-plan", pipe.source, name=name))
            streets.append(Street(name, route, start, end))
    if not streets:
        raise InputError(error("no-street", site.wishes.place))
    connected = connect_houses(houses, streets, ground, site, context.findings)
    for name, count in connected.by_node.items():
        junctions[name]["houses"] = junctions[name].get("houses", 0.0) + count
    if "demand" in context.document:
        context.document["demand"].setdefault("allocation", "houses")
    return connected.by_pipe


def _site(context: Context, folder: Folder, plan: _Plan, key: str, typed_crs: str | None) -> Site:
    from hydro.readers.survey.terrain import Site

    document = context.document
    wishes = wishes_for(document, "points")._replace(place=document.where(key))
    return Site(folder, wishes, plan.points(), document.section("project").get("crs"), typed_crs)


def place_on_site(context: Context, folder: Folder) -> tuple[Terrain | None, Connections]:
    """Complete the converted document in place. Return the ground that the drawings show, and where the houses are."""
    document, plan = context.document, _Plan(context)
    typed_crs = _projected(context, plan)
    terrain = surface = None
    connections: Connections = {}
    if "terrain" in document and not context.unread:
        from hydro.readers.survey.terrain import read_terrain

        site = _site(context, folder, plan, "terrain", typed_crs)
        surface = read_terrain(document["terrain"], site, context.findings)
        terrain = _from_terrain(context, plan, surface, site)
    if "houses" in document and not context.unread:
        connections = _with_houses(context, plan, surface, _site(context, folder, plan, "houses", typed_crs))
    for _, entry in _without_level(context):  # a table was not read, and that is already told
        entry.invalid = True
    if asking := _asking_for_ground(context, plan):
        place = (asking[0][1] if "ground" in asking[0][1] else plan.defaults).where("ground")
        if "terrain" not in document:
            context.report(error("needs-section", place, key="ground: terrain", section="terrain"))
        for _, pipe in asking:
            pipe.invalid = True
    return terrain, connections
