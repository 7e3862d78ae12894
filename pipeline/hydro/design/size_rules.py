"""What ties one pipe's size to another's: the pipes that feed it, and its group."""

from collections import defaultdict
from typing import NamedTuple

from hydro.catalog.sizes import grade_of
from hydro.model.network import Link, Pipe, Size, Valve
from hydro.model.project import Project, other_end
from hydro.solver.system import Solution
from hydro.supply.zones import reachable

STILL = 1e-6  # m³/s


class Feed(NamedTuple):
    pipe: str
    feeders: list[str]  # that which brings most water first


def grade(project: Project, pipe: Pipe, size: Size) -> float:
    return grade_of(size, project.catalogs.get(size.catalog or pipe.catalog or ""))


def groups_of(project: Project) -> list[list[str]]:
    """A pipe that may be reinforced keeps its own size, and is in none."""
    groups = defaultdict(list)
    for pipe in project.pipes.values():
        if pipe.group and not (pipe.existing and pipe.classes):
            groups[pipe.group].append(pipe.id)
    return [names for names in groups.values() if len(names) > 1]


def passes_the_rule_on(link: Link) -> bool:
    """A pump or a chamber starts the water afresh."""
    return isinstance(link, Pipe) or (isinstance(link, Valve) and link.stands_for is None)


def _ways(project: Project, solution: Solution) -> tuple[dict[str, list[tuple[float, Link]]], list[tuple[str, Link]]]:
    """By node, the links that bring it water, each after its flow; and each link after a node that it draws from."""
    arriving, drawing = defaultdict(list), []
    drawn = solution.drawn.tolist()
    for index, (link, flow) in enumerate(zip(project.links.values(), solution.flow.tolist(), strict=True)):
        last = flow - drawn[index] if isinstance(link, Pipe) else flow
        for node, inflow in ((link.start, -flow), (link.end, last)):
            if inflow > STILL:
                arriving[node].append((inflow, link))
            elif inflow < -STILL:
                drawing.append((node, link))
    queue = [*project.stores, *(node for node in arriving if node in project.nodes)]
    for node in queue:  # a dead end with no flow is fed from the side of the water
        for link in project.links_at[node]:
            far = other_end(link, node)
            if far in project.nodes and far not in arriving and link.status != "closed":
                arriving[far].append((0.0, link))
                drawing.append((node, link))
                queue.append(far)
    return arriving, drawing


def feeds_of(project: Project, solution: Solution) -> list[Feed]:
    """Each pipe that only pipes feed, through control valves too. One that is fed from both ends comes twice."""
    arriving, drawing = _ways(project, solution)

    def above(node: str) -> list[str]:
        return [other_end(link, node) for _, link in arriving.get(node, ()) if isinstance(link, Valve)]

    feeds = {}
    for node, link in drawing:
        nodes = reachable([node], above)
        if any(name not in project.nodes or project.nodes[name].demand < 0 for name in nodes):
            continue
        bringing = sorted((pair for name in nodes for pair in arriving.get(name, ())), key=lambda pair: -pair[0])
        feeders = [one.id for _, one in bringing if isinstance(one, Pipe) and one is not link]
        if isinstance(link, Pipe) and feeders and all(passes_the_rule_on(one) for _, one in bringing):
            feeds[node, link.id] = Feed(link.id, feeders)
    return list(feeds.values())
