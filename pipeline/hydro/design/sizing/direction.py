"""Lines are designed as if drawn with the flow, so that the way in which a pipe was drawn changes nothing."""

from collections.abc import Collection
from dataclasses import replace

from hydro.design.lines.building import as_built
from hydro.design.lines.stations import stations_of
from hydro.design.sizing.choices import choices_of, with_sizes
from hydro.design.sizing.flows import DesignFlows
from hydro.model.network import Pipe
from hydro.model.project import Project

_STILL = 1e-7  # m³/s


def _turned(project: Project, pipe: Pipe) -> Pipe:
    """Return the same pipe drawn from its other end. Turning it again gives the first back."""
    stations = stations_of(project, pipe)
    both_ends = stations[0].distance + stations[-1].distance

    def mirrored(station: float) -> float:
        return round(both_ends - station, 9)

    turned = replace(
        pipe,
        start=pipe.end,
        end=pipe.start,
        vertices=pipe.vertices[::-1],
        profile=tuple(station._replace(distance=mirrored(station.distance)) for station in pipe.profile[::-1]),
        chambers=tuple(map(mirrored, pipe.chambers[::-1])),
        runs_backward=not pipe.runs_backward,
        reaches=pipe.reaches[::-1],
        assumed_flow=None if pipe.assumed_flow is None else pipe.distributed_demand - pipe.assumed_flow,
        house_connections=tuple(house._replace(share=1 - house.share) for house in pipe.house_connections),
        mirrored_about=both_ends if pipe.mirrored_about is None else None,
    )
    return turned.in_size(turned.reaches[0].size) if turned.reaches else turned


def turned(project: Project, names: Collection[str]) -> Project:
    pipes = {name: _turned(project, project.pipes[name]) for name in names}
    return replace(project, pipes={**project.pipes, **pipes})


def drawn_against_the_flow(project: Project) -> list[str]:
    """Return the pipes with something to choose whose water runs from their end. A still one should run downhill."""
    choices = choices_of(project)
    free = [pipe for pipe in project.pipes.values() if pipe.id in choices or pipe.places_chambers]
    free = [pipe for pipe in free if pipe.status != "check" and not pipe.well]
    if not free:
        return []
    widest = as_built(with_sizes(project, {name: sizes[-1] for name, sizes in choices.items()}))
    flows = dict(zip(widest.links, DesignFlows(widest, {})({}).tolist(), strict=True))

    def is_backward(pipe: Pipe) -> bool:
        at_middle = float(flows[pipe.id]) - pipe.distributed_demand / 2
        if abs(at_middle) > _STILL:
            return at_middle < 0
        start, end = (project.all_nodes[name] for name in (pipe.start, pipe.end))
        return (-start.elevation, start.id) > (-end.elevation, end.id)

    return [pipe.id for pipe in free if is_backward(pipe)]
