"""The network's equations to first order about a solution, in changes of flow (first) and of head."""

from typing import Any

import numpy as np

from hydro.design.sizing.least_cost.entries import Entries
from hydro.solver.devices import ValveLaw
from hydro.solver.system import ACTIVE, OPEN, Solution, System

LEAST_GRADIENT = 1e-6


def jacobian(system: System, solution: Solution) -> Entries:
    """A row for each link, whose right-hand side is minus any loss added to it, and then one for each node."""
    links, nodes, start, end = len(system.start), len(system.elevation), system.start, system.end
    supplied = ~np.isnan(solution.head)
    conducting = (solution.state == OPEN) & supplied[start]
    free = supplied & (np.arange(nodes) < system.junctions)
    every, each = np.arange(links), links + np.arange(nodes)
    own = np.where(conducting, np.maximum(solution.gradient, LEAST_GRADIENT), 1.0)
    at_start, at_end = -conducting.astype(float), conducting.astype(float)
    for link, law in system.devices.items():
        if solution.state[link] == ACTIVE and isinstance(law, ValveLaw) and law.type != "fcv":
            own[link] = 0.0  # its flow is free and the head that it holds is not
            (at_end if law.type == "prv" else at_start)[link] = 1.0
    ties = []  # of the inlets that hold one chamber, all but the first keep their flow in proportion to it
    for shares in system.sharing(solution.state):
        first, *others = shares
        for link in others:
            own[link], at_end[link] = 1.0, 0.0
            ties.append((np.array([link]), np.array([first]), np.array([-shares[link] / shares[first]])))
    entries = (
        *ties,
        (every, every, own),
        (every, links + start, at_start),
        (every, links + end, at_end),
        (links + start, every, free[start].astype(float)),
        (links + end, every, -free[end].astype(float)),
        (each, each, np.where(free, solution.outlet_conductance, 1.0)),
    )
    return Entries(*(np.concatenate(part) for part in zip(*entries, strict=True)))


def factored(system: System, solution: Solution) -> Any:
    """The Jacobian's LU factors."""
    from scipy.sparse.linalg import splu

    size = len(system.start) + len(system.elevation)
    return splu(jacobian(system, solution).matrix(size, size))
