"""Unused keys of the catalogues, the fittings and the construction."""

from hydro.model.settings import ExtraPiece
from hydro.readers.unused.collector import Unused


def _catalogs(unused: Unused) -> None:
    project, construction = unused.project, unused.project.construction
    laid = {pipe.catalog for pipe in project.pipes.values()}
    laid |= {one.catalog for pipe in project.pipes.values() for one in pipe.classes}
    for name, entry in unused.document.section("catalogs").items():
        if name not in laid:
            unused.mention("catalogs.*", "not-named", name)
            continue
        if construction is None and not project.sizing.split:
            unused.warn("catalogs.*.pipe_length", "no-construction", name)
        elif construction and construction.pipe_length is not None:
            unused.mention("catalogs.*.pipe_length", "replaced", name, other="construction.pipe_length")
        if all(isinstance(size, dict) and "rating" in size for size in entry["sizes"]):
            unused.mention("catalogs.*.rating", "replaced", name, other="sizes[].rating")


def _accessories(unused: Unused) -> None:
    fittings, fire = unused.project.fittings, unused.project.fire
    if not fittings.hydrants and not (fire and fire.hydrants):
        unused.warn("fittings.hydrant_size", "needs", other="fittings.hydrants")
    if not unused.project.surge.relief_share:
        unused.warn("fittings.relief_valve_size", "needs", other="surge.relief_share")
    in_the_field = fittings.rules == "field"
    for key in () if in_the_field else ("max_deflection", "max_saddle", "air_valve_spacing"):
        unused.warn(f"fittings.{key}", "needs", other="fittings.rules: field")
    if not (fittings.air_valves or unused.has_profiles or in_the_field):  # the last two place their own
        unused.warn("fittings.air_valve_size", "needs", other="fittings.air_valves")
    if not (fittings.drains or unused.has_profiles or (unused.project.pumps and in_the_field)):
        unused.warn("fittings.drain_size", "needs", other="fittings.drains")


def _pieces_on_arm(unused: Unused, edit: str, node: str, pipe: str, pieces: tuple[ExtraPiece, ...]) -> None:
    path = f"fittings.cruceros.*.{edit}.*.*"
    for index, piece in enumerate(pieces):
        unused.mention(f"{path}.flanges", "joints-are-counted", node, pipe, index)
        if piece.item != "elbow":
            unused.warn(f"{path}.angle", "only-for-piece", node, pipe, index, item="elbow")
        if piece.item != "reducer" and len(piece.size) == 2:
            unused.warn(f"{path}.size.*", "second-size", node, pipe, index, 1)


def _cruceros(unused: Unused) -> None:
    for node, edit in unused.project.fittings.cruceros.items():
        for pipe, pieces in edit.add.items():
            _pieces_on_arm(unused, "add", node, pipe, pieces)
        for pipe, pieces in edit.replace.items():
            _pieces_on_arm(unused, "replace", node, pipe, pieces)
        unused.mention("fittings.cruceros.*.body.flanges", "joints-are-counted", node)
        if edit.body and edit.body.quantity > 1:
            unused.warn("fittings.cruceros.*.body.quantity", "one-body", node)


def check(unused: Unused) -> None:
    _catalogs(unused)
    _accessories(unused)
    _cruceros(unused)
    construction = unused.project.construction
    if construction and construction.bearing is not None:
        unused.mention("construction.soil", "replaced", other="bearing")
