"""Seeded random looped networks to size: a spanning tree of scattered nodes, closed by some of the shortest links."""

import math
import random

SIZES = (50, 75, 100, 150, 200, 250, 300, 400, 500)


def looped_network(seed: int, pipes: int) -> dict:
    chance = random.Random(seed)
    loops = max(2, round(pipes * chance.uniform(0.08, 0.3)))
    sources = 1 + (pipes > 20 and chance.random() < 0.5)
    count = pipes - loops - sources + 1
    side = 350 * math.sqrt(count)
    places = [(chance.uniform(0, side), chance.uniform(0, side)) for _ in range(count)]
    pairs = sorted((math.dist(places[a], places[b]), a, b) for a in range(count) for b in range(a))
    part, tree, spare = list(range(count)), [], []
    for length, a, b in pairs:
        if part[a] == part[b]:
            spare.append((length, a, b))
        else:
            tree.append((length, a, b))
            part = [part[a] if one == part[b] else one for one in part]
    links = [(f"N{a}", f"N{b}", length) for length, a, b in tree + chance.sample(spare[: 3 * loops], loops)]
    links += [(f"R{source}", f"N{chance.randrange(count)}", 400) for source in range(sources)]
    demand, head = chance.uniform(100, 250) / count, chance.uniform(45, 70)
    return {
        "hydro": 1,
        "headloss": "hazen-williams",
        "compatibility": "epanet",
        "criteria": {"min_pressure": 20} | chance.choice([{}, {"max_velocity": 2.5}]),
        "sizing": {"method": "least-cost"},
        "catalogs": {"c": {"sizes": [{"nominal": size, "cost": round(4 + 0.02 * size**1.45, 1)} for size in SIZES]}},
        "reservoirs": {f"R{source}": {"head": round(head + chance.uniform(0, 4), 1)} for source in range(sources)},
        "network": {
            "defaults": {"catalog": "c"},
            "nodes": {
                f"N{node}": {
                    "elevation": round(chance.uniform(0, 15), 1),
                    "demand": round(demand * chance.uniform(0.2, 1.8), 2),
                }
                for node in range(count)
            },
            "pipes": {
                f"P{index}": {"from": a, "to": b, "length": round(length + 30), "diameter": "auto", "roughness": 130}
                for index, (a, b, length) in enumerate(links)
            },
        },
    }
