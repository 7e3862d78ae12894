"""Least-cost designs with default settings, confirmed by EPANET: `python benchmarks/least_cost.py FOLDER`.

Each project of the folder gives its record in a comment, `# Best known cost: 419000`. The EPANET model and the cost
are made here from the file and the chosen sizes, so nothing of hydro's own solver or export is taken on trust.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import yaml

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from support.oracle import epanet_solve
from support.random_networks import as_inp


def main(folder: Path) -> None:
    print(
        "| Problem | Pipes | Best known | Found | Over the best | Seconds | Least "
        "pressure margin in EPANET (m) | Greatest velocity (m/s) |"
    )
    print("|---|---|---|---|---|---|---|---|")
    for path in sorted(folder.glob("*.yaml"), key=lambda path: path.stat().st_size):
        text, began = path.read_text(encoding="utf-8"), time.perf_counter()
        printed = subprocess.run(
            [sys.executable, "-m", "hydro", "solve", path, "--json"], capture_output=True, check=True
        ).stdout
        seconds, project = time.perf_counter() - began, yaml.safe_load(text)
        pipes, nodes = project["network"]["pipes"], project["network"]["nodes"]
        for name, chosen in json.loads(printed)["pipes"].items():
            pipes[name]["diameter"] = chosen["diameter"]
        prices = {
            size["nominal"]: size["cost"] for catalog in project["catalogs"].values() for size in catalog["sizes"]
        }
        cost, record = (
            sum(p["length"] * prices[p["diameter"]] for p in pipes.values()),
            float(re.search(r"Best known cost: (\d+)", text)[1]),
        )
        with tempfile.TemporaryDirectory() as scratch:
            model = Path(scratch, "design.inp")
            model.write_text(as_inp(project))
            state = epanet_solve(model)
        limits = {name: project["criteria"] | node for name, node in nodes.items()}
        margin = min(
            min(
                state.pressures[name] - limit["min_pressure"],
                limit.get("max_pressure", math.inf) - state.pressures[name],
            )
            for name, limit in limits.items()
        )
        velocity = max(abs(state.flows[name]) * 4e3 / (math.pi * pipe["diameter"] ** 2) for name, pipe in pipes.items())
        cells = (
            len(pipes),
            f"{record:,.0f}",
            f"{cost:,.0f}",
            f"{cost / record - 1:+.2%}",
            f"{seconds:.0f}",
            f"{margin:.4f}",
            f"{velocity:.3f}",
        )
        print(f"| {path.stem} | " + " | ".join(map(str, cells)) + " |", flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
