"""An existing pipe with a new one beside it, as the one bore that loses as much. Any method can then size it."""

from dataclasses import replace
from operator import itemgetter

import numpy as np

from hydro.design.lines.building import beside
from hydro.design.size_rules import grade
from hydro.design.sizing.choices import no_size_allowed, offered
from hydro.model.network import Pipe, Size
from hydro.model.project import Project
from hydro.physics.friction import area
from hydro.solver.pipe_losses import pipe_losses

_STEPS = 25
_USUAL_VELOCITY = 1.0  # m/s in the old pipe. Under a power law the bore is the same at any other.


def equivalents(project: Project, pipe: Pipe, new: tuple[Size, ...]) -> dict[Size, Size | None]:
    """By each equivalent size, in rising bore, the pipe beside it. It has that pipe's name and cost."""
    old = pipe.sized
    found: dict[Size, Size | None] = {old._replace(nominal=0.0, cost=0.0, catalog=None): None}
    if not new:
        return found
    if pipe.grades and pipe.grades[0] > grade(project, pipe, old):  # a rule on sizes asks for more than the old pipe
        found = {}
    alone = pipe_losses(project, [pipe], np.array([old.inner]))
    own_flow = _USUAL_VELOCITY * alone.area
    lost = alone(own_flow)[0]
    added = pipe_losses(project, [beside(pipe, size) for size in new], np.array([size.inner for size in new]))
    flow, bore = added.area, np.maximum(added.bore, old.inner)
    for _ in range(_STEPS):  # every law is nearly a power of the flow, and of the bore
        flow = flow * (lost / added(flow)[0]) ** (1 / 1.9)
    for _ in range(_STEPS):
        bore = bore * (pipe_losses(project, [pipe] * len(new), bore)(flow + own_flow)[0] / lost) ** (1 / 4.9)
    speedups = np.maximum(flow / added.area, _USUAL_VELOCITY) * area(bore) / (flow + own_flow)
    for inner, speedup, size in sorted(zip(bore.tolist(), speedups.tolist(), new, strict=True), key=itemgetter(0)):
        both = old._replace(nominal=size.nominal, inner=inner, cost=size.cost, catalog=None, speedup=speedup)
        found[both] = size
    return found


def new_sizes(project: Project, pipe: Pipe) -> tuple[Size, ...]:
    if sizes := offered(project, pipe):
        return sizes
    raise no_size_allowed(project, replace(pipe, catalog=None))
