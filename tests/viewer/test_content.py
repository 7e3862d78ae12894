"""What the page is given to show."""

import json

from hydro.writers.viewer.content import Content
from support.edits import edited
from support.projects import analysis_of
from support.viewing import STREET


def part(path, name):
    return json.loads(Content(analysis_of(path)).part(name))


def test_every_node_that_a_finding_lists_is_marked(write):
    dry = {"network.nodes.A.demand": 0, "network.nodes.B.demand": 0, "network.pipes.P.status": "closed"}
    marked = {name for kind, name, _ in part(write(edited(STREET, dry)), "design")["marks"] if kind == "node"}
    assert marked == {"A", "B"}


def test_at_rest_a_tank_is_shown_full(write):
    tank = {"elevation": 96, "level": 1, "max_level": 4, "diameter": 10, "x": 0, "y": 0}
    path = write(STREET | {"reservoirs": {}, "tanks": {"R": tank}})
    design = part(path, "design")
    figures = part(path, f"state-{[state['key'] for state in design['states']].index('rest')}")
    assert dict(zip(design["nodes"]["id"], figures["pressure"], strict=True)) == {"A": 40, "B": 50, "R": 4}
    assert set(figures["head"]) == {100}
