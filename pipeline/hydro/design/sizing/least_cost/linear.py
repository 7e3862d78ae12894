"""The network's equations to first order about a solution, in changes of flow (first) and of head."""

import numpy as np
from scipy import sparse

from hydro.solver.devices import ValveLaw
from hydro.solver.system import ACTIVE, OPEN, Solution, System


def jacobian(system: System, solution: Solution) -> sparse.csr_matrix:
    """A row for each link, whose right-hand side is minus any loss added to it, and then one for each node."""
    links, nodes, start, end = len(system.start), len(system.elevation), system.start, system.end
    supplied = ~np.isnan(solution.head)
    conducting = (solution.state == OPEN) & supplied[start]
    free = supplied & (np.arange(nodes) < system.junctions)
    every, each = np.arange(links), links + np.arange(nodes)
    own = np.where(conducting, np.maximum(solution.gradient, 1e-6), 1.0)
    at_start, at_end = -conducting.astype(float), conducting.astype(float)
    for link, law in system.devices.items():
        if solution.state[link] == ACTIVE and isinstance(law, ValveLaw) and law.type != "fcv":
            own[link] = 0.0  # its flow is free and the head that it holds is not
            (at_end if law.type == "prv" else at_start)[link] = 1.0
    entries = (
        (every, every, own),
        (every, links + start, at_start),
        (every, links + end, at_end),
        (links + start, every, free[start].astype(float)),
        (links + end, every, -free[end].astype(float)),
        (each, each, np.where(free, solution.outlet_conductance, 1.0)),
    )
    rows, columns, values = (np.concatenate(part) for part in zip(*entries, strict=True))
    kept = values != 0
    return sparse.csr_matrix((values[kept], (rows[kept], columns[kept])), shape=(links + nodes, links + nodes))
