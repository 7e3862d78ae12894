"""What a real project adds to a network of `looped.py`, one thing at a time. Every figure is made up."""

from collections.abc import Callable

from support.looped import looped_network


def _pipes(project: dict) -> list[dict]:
    return list(project["network"]["pipes"].values())


def _nodes(project: dict) -> list[dict]:
    return list(project["network"]["nodes"].values())


def _total(project: dict) -> float:
    return sum(node["demand"] for node in _nodes(project))


def _second_source(project: dict, head: float) -> dict:
    """The ends of a link from a new reservoir to the last node."""
    project["reservoirs"]["S"] = {"head": head}
    return {"from": "S", "to": list(project["network"]["nodes"])[-1]}


def plain(project: dict) -> None:
    return


def check_valves(project: dict) -> None:
    for pipe in _pipes(project)[-3:]:
        pipe["status"] = "check"


def en_route(project: dict) -> None:
    share = round(0.7 * _total(project) / len(_pipes(project)), 2)
    for pipe in _pipes(project)[:-1]:
        pipe["distributed_demand"] = share
    for node in _nodes(project):
        node["demand"] = round(0.3 * node["demand"], 2)


def pump(project: dict) -> None:
    project["pumps"] = {"B": _second_source(project, 0) | {"curve": [[round(_total(project) / 3), 45]]}}


def duty(project: dict) -> None:
    project["pumps"] = {"B": _second_source(project, 0) | {"flow": round(_total(project) / 3)}}


def _behind_valve(project: dict, pipe: dict, valve: dict) -> None:
    nodes = project["network"]["nodes"]
    nodes["U"] = {"elevation": nodes[pipe["to"]]["elevation"], "demand": 0}
    project["network"]["valves"] = {"V": {"from": "U", "to": pipe["to"], "diameter": 300} | valve}
    pipe["to"] = "U"


def reducing_valve(project: dict) -> None:
    _behind_valve(project, _pipes(project)[-1], {"type": "prv", "setting": 38})


def valve_in_a_loop(project: dict) -> None:
    _behind_valve(project, _pipes(project)[-2], {"type": "prv", "setting": 26})


def sustaining_valve(project: dict) -> None:
    _behind_valve(project, _pipes(project)[-2], {"type": "psv", "setting": 35})


def flow_valve(project: dict) -> None:
    _behind_valve(project, _pipes(project)[-2], {"type": "fcv", "setting": 15})


def tank(project: dict) -> None:
    level = project["reservoirs"]["R0"]["head"] - 8
    project["tanks"] = {"T": {"elevation": level, "level": 2, "max_level": 4, "diameter": 30}}
    _pipes(project)[-2]["from"] = "T"


def emitters(project: dict) -> None:
    for node in _nodes(project)[::3]:
        node["emitter"] = 2


def pressure_driven(project: dict) -> None:
    project["operation"] = {"pressure_driven": {"required_pressure": 25}}


def classes(project: dict) -> None:
    sizes = project["catalogs"].pop("c")["sizes"]
    project["catalogs"]["light"] = {"rating": 45, "sizes": sizes}
    project["catalogs"]["heavy"] = {"rating": 100, "sizes": [one | {"cost": round(1.4 * one["cost"])} for one in sizes]}
    project["network"]["defaults"]["catalog"] = ["light", "heavy"]


def groups(project: dict) -> None:
    for index, pipe in enumerate(_pipes(project)[:6]):
        pipe["group"] = "AB"[index % 2]


def telescopic(project: dict) -> None:
    project["sizing"]["telescopic"] = True


def fire(project: dict) -> None:
    project["fire"] = {"flow": 30, "min_pressure": 10, "demand_factor": 0.7}


def outages(project: dict) -> None:
    project["outages"] = {"demand_factor": 0.6, "min_pressure": 10}


def period(project: dict) -> None:
    tank(project)
    project["patterns"] = {"day": [0.5, 0.6, 1.2, 1.0, 1.3, 0.8]}
    project["times"] = {"duration": 24, "step": 4, "pattern_step": 4}
    project["operation"] = {"default_pattern": "day"}


_DEVICES = (check_valves, pump, duty, reducing_valve, valve_in_a_loop, sustaining_valve, flow_valve, tank)
_OTHERS = (en_route, emitters, pressure_driven, classes, groups, telescopic, fire, outages, period)
FEATURES: dict[str, Callable[[dict], None]] = {add.__name__: add for add in (plain, *_DEVICES, *_OTHERS)}


def with_feature(seed: int, pipes: int, *features: str) -> dict:
    project = looped_network(seed, pipes)
    for feature in features:
        FEATURES[feature](project)
    return project
