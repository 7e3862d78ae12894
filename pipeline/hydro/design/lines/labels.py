"""What a reader calls the nodes and valves that were made up when a design was built."""

from hydro.model.language import Words
from hydro.model.project import Project


def made_up_labels(project: Project, words: Words) -> dict[str, str]:
    """Chambers along pipes are numbered downstream, through the whole project."""
    labels: dict[str, str] = {}
    designed = project.as_designed
    for node in project.nodes.values() if project.designed else ():
        if node.within and node.within.station is not None:
            labels[node.id] = f"{node.within.owner} {words.chainage(node.within.station)}"
    placed = [node for node in project.nodes.values() if node.is_chamber and node.within]
    order = {name: number for number, name in enumerate(designed.pipes)}
    placed.sort(key=lambda node: (order[project.owners[node.id].id], -node.elevation))
    labels |= {node.id: words("terms.chamber-number", number=number) for number, node in enumerate(placed, 1)}
    for valve in project.valves.values():
        if valve.stands_for == "chamber" and not project.nodes[valve.start].is_chamber:
            filling = next(link for link in project.links_at[valve.start] if link is not valve)
            chamber, link = project.own_ids([valve.start, filling.id])
            labels[valve.id] = labels[valve.start] = words("terms.inlet-by", name=chamber, link=link)
        elif valve.stands_for == "chamber":
            labels[valve.id] = labels.get(valve.start, valve.start)
            labels[valve.end] = words("terms.outlet-of", name=labels[valve.id])
        elif valve.stands_for:
            labels[valve.id] = labels[valve.start] = words("terms.inlet-of", name=valve.end)
    for pipe in project.pipes.values() if project.wells else ():
        if pipe.well:
            labels[pipe.id] = words("terms.column-of", name=pipe.well)
            labels[pipe.start] = words("terms.foot-of", name=pipe.well)
    return labels
