"""One pipe and one node worked in full, so that a reviewer can redo any other row the same way."""

from typing import NamedTuple

import numpy as np

from hydro.design.outcomes import Outcome
from hydro.design.tabulation import LossRow
from hydro.model.arrays import Mask
from hydro.physics.friction import SMALL_BORE
from hydro.physics.working import Working
from hydro.solver.system import OPEN, System


class Example(NamedTuple):
    pipe: str
    node: str | None
    working: Working


def worked_pipe(
    system: System, design: Outcome, losses: dict[str, LossRow], among: Mask | bool = True
) -> Example | None:
    """The pipe with most flow, among those with local losses if there are any."""
    solution, project = design.solution, system.project
    is_plain = (solution.drawn == 0) & (solution.state == OPEN)
    flow = (np.abs(solution.flow) * is_plain)[: system.pipes] * among
    if not flow.max(initial=0.0) > 1e-7:
        return None
    pipes = list(project.pipes.values())
    link = max(
        range(len(pipes)),
        key=lambda i: (
            flow[i] > 1e-7 and bool(pipes[i].k or pipes[i].minor_losses),
            round(flow.item(i), 9),
            pipes[i].length,
        ),
    )
    pipe, row = pipes[link], losses[pipes[link].id]
    working = system.losses.law.show(system.water, flow[link], pipe.sized.inner, row.virtual_length, pipe.roughness)
    if "V" not in working.terms:
        working.step("V", "4*Q/(pi*D**2)", "m/s", "velocity")
    local = []
    if working.given("Sigma_K", row.k, "", "local-coefficient"):
        local.append("Sigma_K*(V**2/(2*g))")
    if working.given("s_m", project.headloss.local_share, "", "local-share"):
        local.append("s_m*h_f")
    if local:
        working.step("h_m", " + ".join(local), "m", "local-loss")
    upstream, downstream = pipe.end, pipe.start
    if solution.flow[link] > 0:
        upstream, downstream = pipe.start, pipe.end
    working.given("H_1", solution.head[system.node_index[upstream]], "m", "upstream-head")
    working.step("H_2", "H_1 - h_f - h_m" if local else "H_1 - h_f", "m", "downstream-level")
    working.given("z", project.all_nodes[downstream].elevation, "m", "ground-level")
    if downstream in project.nodes:
        working.step("p", "H_2 - z", "m", "available-head")
    return Example(pipe.id, downstream, working)


def by_the_other_law(
    system: System, design: Outcome, losses: dict[str, LossRow], first: Example | None
) -> Example | None:
    """Where small pipes have a law of their own, a pipe that follows the law that the first does not."""
    if first is None or system.losses.law.small is None:
        return None
    is_small = system.losses.bore <= SMALL_BORE
    return worked_pipe(system, design, losses, is_small != is_small[system.link_index[first.pipe]])
