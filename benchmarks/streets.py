"""Generated street networks: a jittered grid with some streets missing, mains every tenth street, and reservoirs."""

import math
import random
import sys
from pathlib import Path


def street_network(pipes: int) -> tuple[dict, dict, dict]:
    chance = random.Random(pipes)
    side = round(math.sqrt(pipes / 1.6))
    nodes = {
        f"N{row}_{column}": {
            "elevation": round(chance.uniform(0, 15), 2),
            "demand": round(chance.uniform(0.02, 0.3), 3),
            "x": round(100 * column + chance.uniform(-6, 6), 1),
            "y": round(100 * row + chance.uniform(-6, 6), 1),
        }
        for row in range(side)
        for column in range(side)
    }
    along = [(r, c, r, c + 1, r % 10 == 0) for r in range(side) for c in range(side - 1)]
    across = [(r, c, r + 1, c, c % 10 == 0) for r in range(side - 1) for c in range(side)]
    feeds = [(r, c) for r in range(0, side, 30) for c in range(0, side, 30)]
    optional = [street for street in across if not street[4]]
    missing = set(chance.sample(optional, len(along) + len(across) + len(feeds) - pipes))
    links = [
        (f"N{a}_{b}", f"N{c}_{d}", 300 if main else chance.choice([100, 150]))
        for a, b, c, d, main in along + across
        if (a, b, c, d, main) not in missing
    ]
    reservoirs = {f"R{r}_{c}": {"head": 70, "x": 100 * c - 50, "y": 100 * r - 50} for r, c in feeds}
    links += [(name, f"N{name[1:]}", 500) for name in reservoirs]
    points = {name: (node["x"], node["y"]) for name, node in (nodes | reservoirs).items()}
    rows = {
        f"P{index}": {
            "from": a,
            "to": b,
            "length": round(math.dist(points[a], points[b]), 1),
            "diameter": bore,
            "roughness": 130,
        }
        for index, (a, b, bore) in enumerate(links)
    }
    return reservoirs, nodes, rows


def write_streets(folder: Path, pipes: int) -> tuple[Path, Path]:
    """The same network as a project and as an EPANET file."""
    reservoirs, nodes, rows = street_network(pipes)

    def mapping(elements: dict, indent: str) -> list[str]:
        return [
            f"{indent}{name}: {{{', '.join(f'{k}: {v}' for k, v in keys.items())}}}" for name, keys in elements.items()
        ]

    def columns(elements: dict, *keys: str) -> list[str]:
        return [" ".join([name, *(str(values[key]) for key in keys)]) for name, values in elements.items()]

    project = ["hydro: 1", "compatibility: epanet", "reservoirs:", *mapping(reservoirs, "  "), "network:"]
    project += ["  nodes:", *mapping(nodes, "    "), "  pipes:", *mapping(rows, "    "), ""]
    model = ["[JUNCTIONS]", *columns(nodes, "elevation", "demand"), "[RESERVOIRS]", *columns(reservoirs, "head")]
    model += ["[PIPES]", *(f"{row} 0 Open" for row in columns(rows, "from", "to", "length", "diameter", "roughness"))]
    model += ["[COORDINATES]", *columns(nodes | reservoirs, "x", "y"), "[OPTIONS]", "UNITS LPS", "[END]", ""]
    paths = folder / f"streets{pipes}.yaml", folder / f"streets{pipes}.inp"
    for path, lines in zip(paths, (project, model), strict=True):
        path.write_text("\n".join(lines))
    return paths


if __name__ == "__main__":
    write_streets(Path(sys.argv[1]), int(sys.argv[2]))
