"""Networks small enough for every design to be tried."""

import itertools
import random

import numpy as np

from support.projects import network

PRICES = {80: 10, 100: 14, 150: 25, 200: 42}
CATALOG = {"c": {"sizes": [{"nominal": size, "cost": cost} for size, cost in PRICES.items()]}}
AUTO = {"catalog": "c", "roughness": 130}
BASE = (1, {}, None, 20, 1.8)  # demand factor, extra demand, closed pipe, least pressure, greatest velocity


def small_network(seed, loops):
    chance = random.Random(seed)
    nodes = {name: {"elevation": chance.uniform(55, 68), "demand": chance.uniform(2, 9)} for name in "ABCD"}
    ends = [("R", "A"), ("A", "B"), (chance.choice("AB"), "C"), (chance.choice("ABC"), "D"), ("B", "D"), ("R", "C")][
        : 4 + loops
    ]
    pipes = {f"P{i}": (*pair, chance.randint(300, 1200), "auto") for i, pair in enumerate(ends)}
    criteria = {"min_pressure": 20, "max_velocity": 1.8}
    return network(pipes, nodes, defaults=AUTO, catalogs=CATALOG, criteria=criteria, sizing={"method": "least-cost"})


def exhaustive(project, cases, keeps=None):
    """The least cost over every design, each solved by a dense Newton's method that shares nothing with the product.

    `keeps` tells, from a design's sizes and its flows in the first case, whether it may be chosen.
    """
    pipes, nodes = list(project["network"]["pipes"].values()), project["network"]["nodes"]
    sizes = np.array(list(itertools.product(PRICES, repeat=len(pipes))))
    length, feasible = np.array([pipe["length"] for pipe in pipes]), np.ones(len(sizes), dtype=bool)
    for factor, extra, closed, least, fastest in cases:
        kept = [i for i in range(len(pipes)) if i != closed]
        incidence = np.array(
            [[(pipes[i]["to"] == n) - (pipes[i]["from"] == n) for n in nodes] for i in kept], dtype=float
        )
        source = np.array([100.0 * (pipes[i]["from"] == "R") for i in kept])
        demand = np.array([(node["demand"] * factor + extra.get(name, 0)) / 1e3 for name, node in nodes.items()])
        bore = sizes[:, kept] / 1e3
        resistance, flow = 10.66672 * length[kept] / (130**1.852 * bore**4.871), np.full(bore.shape, 0.01)
        for _ in range(40):
            secant = resistance * np.maximum(abs(flow), 1e-7) ** 0.852
            weight = 1 / (1.852 * secant)
            right = (flow + weight * (source - secant * flow)) @ incidence - demand
            head = np.linalg.solve(np.einsum("pi,dp,pj->dij", incidence, weight, incidence), right[..., None])[..., 0]
            flow = flow + weight * (source - head @ incidence.T - secant * flow)
        feasible &= (head - [node["elevation"] for node in nodes.values()] >= least).all(axis=1)
        feasible &= (abs(flow) / (np.pi / 4 * bore**2) <= fastest).all(axis=1)
        if keeps:
            feasible[feasible] = [keeps(*design) for design in zip(sizes[feasible], flow[feasible], strict=True)]
            keeps = None
    return (np.vectorize(PRICES.get)(sizes) @ length)[feasible].min()
