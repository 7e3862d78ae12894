"""Drawing a pipe the other way round changes nothing."""

import copy
import random

import pytest

from support.mountains import mountain
from support.projects import codes, near
from support.schemes import project_of, random_scheme

METHODS = ["dupuit", "velocity", "available-head", "least-cost"]


def turned(project, names):
    project = copy.deepcopy(project)
    for name in names:
        pipe = project["network"]["pipes"][name]
        pipe["from"], pipe["to"] = pipe["to"], pipe["from"]
        for key in {"profile", "ground"} & pipe.keys():
            last = pipe[key][-1][0]
            pipe[key] = [[last - station, level] for station, level in pipe[key][::-1]]
    return project


def design_of(results, names):
    """Each pipe's reaches and chambers, read from the end at which it was first drawn."""
    design = {}
    for name, pipe in results["pipes"].items():
        way = -1 if name in names else 1
        reaches = [(one["diameter"], one["catalog"], round(one["length"], 3)) for one in pipe.get("reaches", ())]
        chambers = [round(one["elevation"], 4) for one in pipe.get("chambers", ())]
        design[name] = reaches[::way] or pipe["diameter"], chambers[::way]
    return design


def least_pressures(results):
    envelope = results["envelope"]
    return {name: row["min_pressure"] for part in ("nodes", "pipes") for name, row in envelope[part].items()}


def assert_alike(solve, project, names):
    first, second = solve(project), solve(turned(project, names))
    assert design_of(second, names) == design_of(first, ())
    assert codes(second) == codes(first)
    assert least_pressures(second) == near(least_pressures(first), 1e-3)


@pytest.mark.parametrize("seed", range(16))
def test_a_line_down_a_mountain(solve, seed):
    project = mountain(seed)
    pipe = project["network"]["pipes"]["LC"]
    if seed % 2:
        pipe["ground"] = pipe.pop("profile")
    if seed % 4 > 1:
        project["sizing"]["method"] = "available-head"  # least-cost takes minutes on such a line that cannot pass
        pipe["distributed_demand"] = pipe["design_flow"] / 2
    assert_alike(solve, project, ["LC"])


@pytest.mark.parametrize("seed", range(16))
def test_a_supply_scheme(solve, seed):
    chance = random.Random(seed)
    project = project_of(random_scheme(seed))
    pipes = project["network"]["pipes"]
    for pipe in pipes.values():
        if chance.random() < 0.3:
            pipe["distributed_demand"] = round(chance.uniform(0.05, 0.5), 2)
        if seed % 3 and chance.random() < 0.7:
            pipe |= {"catalog": "pvc-c10", "diameter": "auto"}
    project["sizing"] = {"method": METHODS[seed % 4]} | ({"velocity": 1} if seed % 4 == 1 else {})
    assert_alike(solve, project, [name for name in pipes if chance.random() < 0.6])
