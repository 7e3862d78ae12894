"""What the page draws, as columns: the network as it is built, by the numbers of its nodes and links."""

from pathlib import PurePosixPath
from typing import Any

from hydro.analysis import Analysis
from hydro.design.tabulation import listed
from hydro.drawing.positions import Positions
from hydro.model.findings import Source
from hydro.model.network import AnyNode, Link, Pipe, Pump, Tank
from hydro.model.project import Project


def file_name(project: str, file: str) -> str:
    """From the project's folder, since the page may be sent to someone else."""
    path, folder = PurePosixPath(file), PurePosixPath(project).parent
    return str(path.relative_to(folder)) if path.is_relative_to(folder) and ".." not in path.parts else path.name


def _sources(project: Project, sources: list[Source]) -> dict[str, Any]:
    names = {file: file_name(project.file, file) for file in {source.file for source in sources}}
    return {"file": [names[source.file] for source in sources], "line": [source.line for source in sources]}


def _node_kind(project: Project, node: AnyNode) -> str:
    if node.id in project.stores:
        if isinstance(node, Tank):
            return "tank"
        return "well" if node.id in project.wells else "reservoir"
    junction = project.nodes[node.id]
    if junction.is_chamber:
        return "chamber"
    return "point" if junction.within or junction.well else "junction"


def nodes_of(analysis: Analysis, positions: Positions) -> dict[str, Any]:
    project = analysis.project
    nodes = list(project.all_nodes.values())
    points = [positions.points.get(node.id, (0.0, 0.0)) for node in nodes]
    return {
        "id": [node.id for node in nodes],
        "kind": [_node_kind(project, node) for node in nodes],
        "x": [x for x, _ in points],
        "y": [y for _, y in points],
        "elevation": listed(analysis.hydraulics.system.elevation, 3),
        **_sources(project, [node.source for node in nodes]),
    }


def _link_kind(link: Link) -> str:
    if isinstance(link, Pipe):
        return "pipe"
    if isinstance(link, Pump):
        return "pump"
    return "inlet" if link.stands_for else "valve"


def links_of(analysis: Analysis, positions: Positions) -> dict[str, Any]:
    """The pipes come first, and the last three columns are theirs alone."""
    project, system = analysis.project, analysis.hydraulics.system
    links, pipes = list(project.links.values()), list(project.pipes.values())
    sizes = [pipe.sized for pipe in pipes] + [None] * len(project.pumps) + [one.size for one in project.valves.values()]
    return {
        "id": [link.id for link in links],
        "whole": {system.link_index[part.id]: name for name, parts in project.parts.items() for part in parts},
        "kind": [_link_kind(link) for link in links],
        "start": system.start.tolist(),
        "end": system.end.tolist(),
        "bends": {number: route[1:-1] for number, route in enumerate(positions.routes.values()) if len(route) > 2},
        "diameter": [size and size.nominal for size in sizes],
        **_sources(project, [link.source for link in links]),
        "length": [round(pipe.length, 3) for pipe in pipes],
        "make": [pipe.catalog or pipe.material for pipe in pipes],
        "rating": listed(analysis.hydraulics.places.ratings, 2),
    }


def points_of(analysis: Analysis) -> dict[str, Any]:
    """As the judge has them: every pipe's start, every pipe's end, and then the stations of the profiles."""
    places = analysis.hydraulics.places
    points, profiled = places.points, {link: pipe for link, pipe in enumerate(places.pipes) if pipe.profile}
    return {
        "station": listed(points.station, 2),
        "level": listed(points.level, 3),
        "profiles": {link: points.of_pipe(link) for link in profiled},
        "ground": {link: [station.ground for station in pipe.profile] for link, pipe in profiled.items()},
    }
