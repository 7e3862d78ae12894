"""The pipes that bring water to a place that fails, and so may be to blame for it."""

from hydro.model.findings import Element
from hydro.model.network import Pipe, Valve
from hydro.model.project import other_end
from hydro.solver.system import ACTIVE, Solution, System


def _passes_losses_on(system: System, solution: Solution, valve: Valve) -> bool:
    """Tell whether head lost above a valve is missed below it. It is not below a chamber, or a held pressure."""
    if valve.stands_for:
        return valve.stands_for == "throttle"
    return valve.type != "prv" or solution.state[system.link_index[valve.id]] != ACTIVE


def losses_upstream(system: System, solution: Solution, place: Element) -> dict[str, float]:
    """Return the head that each pipe loses on the way to a node, a tank or a pipe, back to the last free surface."""
    project = system.project
    pipes: list[Pipe] = []
    queue = [place.id]
    if isinstance(place, Pipe):
        pipes = list(project.parts.get(place.id, [project.pipes[place.id]]))
        queue = [end for pipe in pipes for end in (pipe.start, pipe.end)]
    elif place.kind == "link":
        queue = [project.links[place.id].start]
    for node in queue:
        if node not in project.nodes and node != place.id:
            continue
        for link in project.links_at[node]:
            flow = solution.flow[system.link_index[link.id]]
            arrives = flow > 0 if link.end == node else flow < 0
            if arrives and isinstance(link, Valve) and _passes_losses_on(system, solution, link):
                if other_end(link, node) not in queue:
                    queue.append(other_end(link, node))
            elif arrives and isinstance(link, Pipe) and link not in pipes:
                pipes.append(link)
                queue.append(other_end(link, node))
    heads = solution.head
    index = system.node_index
    return {pipe.id: abs(heads.item(index[pipe.start]) - heads.item(index[pipe.end])) for pipe in pipes}
