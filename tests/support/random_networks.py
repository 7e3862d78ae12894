"""Seeded random networks, as projects and as EPANET files written apart from the product's own writer."""

import math
import random

from support.oracle import LITRES

FLOW_UNITS = ("CFS", "GPM", "MGD", "IMGD", "AFD", "LPS", "LPM", "MLD", "CMH", "CMD", "CMS")


def _edges(chance, count):
    edges = [(chance.randrange(max(0, node - 4), node), node) for node in range(1, count)]
    return edges + [tuple(chance.sample(range(count), 2)) for _ in range(chance.randrange(count // 2 + 1))]


def random_project(seed, formula="hazen-williams", materials=(None,), sizes=(100, 150, 200, 250, 300)):
    chance = random.Random(seed)
    count = chance.randint(3, 22)
    coefficient = {"hazen-williams": (90, 150), "darcy-weisbach": (0.002, 1), "manning": (0.009, 0.015)}[formula]
    nodes = {
        f"N{i}": {
            "elevation": round(chance.uniform(0, 20), 2),
            "demand": chance.choice([0, 0.02, 1, 3, 6]),
            "x": chance.uniform(0, 900),
            "y": chance.uniform(0, 900),
        }
        for i in range(count)
    }
    reservoirs = {
        f"R{i}": {"head": chance.uniform(80, 90), "x": -99.0 * (i + 1), "y": 300.0 * i}
        for i in range(chance.randint(1, 3))
    }
    ends = [(f"N{a}", f"N{b}") for a, b in _edges(chance, count)] + [
        (name, f"N{chance.randrange(count)}") for name in reservoirs
    ]
    pipes = {}
    for index, (start, end) in enumerate(ends):
        pipe = {"from": start, "to": end, "length": chance.randint(20, 900), "diameter": chance.choice(sizes)}
        pipe |= {"roughness": round(chance.uniform(*coefficient), 4), "k": chance.choice([0, 0, 4.5])}
        pipes[f"P{index}"] = pipe | ({"material": material} if (material := chance.choice(materials)) else {})
    return {
        "headloss": formula,
        "compatibility": "epanet",
        "reservoirs": reservoirs,
        "network": {"nodes": nodes, "pipes": pipes},
    }


def as_inp(project):
    formula = {"hazen-williams": "H-W", "darcy-weisbach": "D-W", "manning": "C-M"}[project["headloss"]]
    rows = [
        "[JUNCTIONS]",
        *(f"{name} {n['elevation']} {n.get('demand', 0)}" for name, n in project["network"]["nodes"].items()),
    ]
    rows += ["[RESERVOIRS]", *(f"{name} {r['head']}" for name, r in project["reservoirs"].items()), "[PIPES]"]
    for name, p in project["network"]["pipes"].items():
        rows.append(f"{name} {p['from']} {p['to']} {p['length']} {p['diameter']} {p['roughness']} {p.get('k', 0)}")
    return "\n".join([*rows, "[OPTIONS]", "UNITS LPS", f"HEADLOSS {formula}", "[END]", ""])


def random_inp(seed, hours=0):
    """With pumps, tanks, every kind of valve, emitters, leaks, patterns and controls."""
    chance = random.Random(seed)
    units = FLOW_UNITS[seed % len(FLOW_UNITS)]
    us = FLOW_UNITS.index(units) < 5
    flow, length, bore, pressure = (
        LITRES[FLOW_UNITS.index(units)],
        *((0.3048, 25.4, 0.3048 / 0.4333) if us else (1, 1, 1)),
    )
    formula, low, high = chance.choice([("H-W", 90, 150), ("D-W", 0.01, 1), ("C-M", 0.009, 0.015)])
    count = chance.randint(6, 18)
    out = {
        name: []
        for name in (
            "JUNCTIONS",
            "RESERVOIRS",
            "TANKS",
            "PIPES",
            "PUMPS",
            "VALVES",
            "CURVES",
            "PATTERNS",
            "DEMANDS",
            "EMITTERS",
            "LEAKAGE",
            "CONTROLS",
            "OPTIONS",
            "TIMES",
        )
    }

    def add(section, *cells):
        out[section].append(" ".join(f"{cell:.10g}" if isinstance(cell, float) else str(cell) for cell in cells))

    def pipe(name, start, end, status="Open"):
        add(
            "PIPES",
            name,
            start,
            end,
            chance.uniform(80, 700) / length,
            chance.choice([150, 200, 250]) / bore,
            chance.uniform(low, high),
            chance.choice([0, 3]),
            status,
        )

    add("PATTERNS", "day", *(chance.uniform(0.4, 1.5) for _ in range(8)))
    for node in range(count):
        add(
            "JUNCTIONS",
            f"N{node}",
            chance.uniform(0, 15) / length,
            chance.choice([0, 1, 2, 4]) / flow,
            chance.choice(["day", ""]),
        )
    for index, (start, end) in enumerate(_edges(chance, count)):
        pipe(
            f"P{index}",
            f"N{start}",
            f"N{end}",
            "Open" if index < count - 1 else chance.choice(["Open", "CV", "Closed"]),
        )
    add("RESERVOIRS", "R", 20 / length)
    points = chance.choice([[(50, 60)], [(0, 85), (45, 62), (90, 20)], [(0, 88), (25, 78), (55, 58), (110, 10)]])
    for litres, metres in points:
        add("CURVES", "H", litres / flow, metres / length)
    add(
        "PUMPS",
        "B",
        "R",
        "N0",
        *(("POWER", 30.0) if us and seed % 3 == 0 else ("HEAD", "H")),
        "SPEED",
        chance.choice([1.0, 0.95, 1.1]),
    )
    add("TANKS", "T", 62 / length, 4 / length, 0.5 / length, 9 / length, chance.uniform(14, 25) / length, 0)
    pipe("PT", "T", f"N{count - 1}")
    add("CONTROLS", "LINK B CLOSED IF NODE T ABOVE", 7.5 / length)
    add("CONTROLS", "LINK B OPEN IF NODE T BELOW", 2.5 / length)
    for index in range(chance.randint(1, 4)):
        kind = chance.choice(["PRV", "PSV", "FCV", "TCV", "GPV", "PCV", "PBV"])
        start, end = sorted(chance.sample(range(count), 2))
        for side in "ab":
            add("JUNCTIONS", f"V{index}{side}", 5 / length, chance.choice([0, 3]) / flow)
        pipe(f"V{index}in", f"N{start}", f"V{index}a")
        pipe(f"V{index}out", f"V{index}b", f"N{end}")
        setting = {"PRV": chance.uniform(50, 68), "PSV": chance.uniform(55, 68), "PBV": chance.uniform(0.2, 2)}.get(
            kind, math.nan
        ) / pressure
        setting = {"FCV": chance.uniform(1, 9) / flow, "TCV": 40.0, "PCV": 35.0, "GPV": f"L{index}"}.get(kind, setting)
        add("VALVES", f"V{index}", f"V{index}a", f"V{index}b", 150 / bore, kind, setting, 0 if kind == "PBV" else 2.5)
        for litres, metres in ((0, 0), (10, 1), (60, 12)) if kind == "GPV" else ():
            add("CURVES", f"L{index}", litres / flow, metres / length)
    add("DEMANDS", "N1", 1.5 / flow, "day")
    add("DEMANDS", "N1", 0.5 / flow)
    if chance.random() < 0.5:
        add("EMITTERS", "N2", 0.3 / flow * pressure**0.5)
    if chance.random() < 0.3:
        add("LEAKAGE", "P1", 4.0 * length, 0.05 * length)
    add("OPTIONS", "UNITS", units)
    add("OPTIONS", "HEADLOSS", formula)
    if chance.random() < 0.35:
        out["OPTIONS"] += [
            "DEMAND MODEL PDA",
            f"MINIMUM PRESSURE {40 / pressure}",
            f"REQUIRED PRESSURE {62 / pressure}",
        ]
    add("TIMES", "DURATION", hours)
    return "\n".join(line for name, rows in out.items() if rows for line in (f"[{name}]", *rows)) + "\n[END]\n"
