"""Least-cost with default settings, beside the released version: `python benchmarks/least_cost.py FOLDER [WORD...]`.

Each project of the folder gives its record in a comment, `# Best known cost: 419000`. The EPANET model and the cost
are made here from the file and the chosen sizes, so nothing of hydro's own solver or export is taken on trust.
Words choose rows: a file's stem, `ten` for ten pipes beside a plain check, or `random` for seeded looped networks.
"""

import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import yaml
from released import RELEASE, released_source

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))

from support.features import FEATURES, with_feature  # noqa: E402
from support.looped import looped_network  # noqa: E402
from support.oracle import epanet_solve  # noqa: E402
from support.random_networks import as_inp  # noqa: E402

SOURCE = ROOT / "pipeline"
RANDOM_PIPES = (10, 10, 10, 10, 10, 10, 20, 30, 30, 45, 60, 100, 150, 250)  # by seed
TEN_PIPE_SEEDS, REPEATS = 3, 3


class Run(NamedTuple):
    seconds: float
    cpu: float  # with its workers'
    megabytes: float  # of its largest process
    printed: bytes


def run(source: Path, *arguments: object) -> Run:
    path = os.pathsep.join(filter(None, [str(source), os.environ.get("PYTHONPATH")]))
    command, began = [sys.executable, "-m", "hydro", *map(str, arguments)], time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | {"PYTHONPATH": path})
    printed = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status):
        raise SystemExit(f"failed: {command}")
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Run(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, megabytes, printed)


def as_sized(path: Path, solved: Run) -> dict:
    project = yaml.safe_load(path.read_text(encoding="utf-8"))
    for name, chosen in json.loads(solved.printed)["pipes"].items():
        project["network"]["pipes"][name]["diameter"] = chosen["diameter"]
    return project


def cost_of(project: dict) -> float:
    prices = {size["nominal"]: size["cost"] for catalog in project["catalogs"].values() for size in catalog["sizes"]}
    return sum(pipe["length"] * prices[pipe["diameter"]] for pipe in project["network"]["pipes"].values())


def in_epanet(project: dict, scratch: Path) -> tuple[float, float]:
    """The least pressure margin and the greatest velocity."""
    model, pipes, margins = scratch / "design.inp", project["network"]["pipes"], []
    model.write_text(as_inp(project))
    state = epanet_solve(model)
    for name, node in project["network"]["nodes"].items():
        limits, pressure = project["criteria"] | node, state.pressures[name]
        margins += [pressure - limits["min_pressure"], limits.get("max_pressure", math.inf) - pressure]
    speeds = (abs(state.flows[name]) * 4e3 / (math.pi * pipe["diameter"] ** 2) for name, pipe in pipes.items())
    return min(margins), max(speeds)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def compared(ours: Run, other: Run) -> tuple[str, ...]:
    return (
        f"{ours.cpu:.1f} / {other.cpu:.1f} = {ours.cpu / other.cpu:.2f}",
        f"{ours.seconds:.1f} / {other.seconds:.1f} = {ours.seconds / other.seconds:.2f}",
        f"{ours.megabytes:.0f} / {other.megabytes:.0f}",
    )


COMPARED = ("CPU (s)", "Wall (s)", "Peak (MB)")


def beside_release(paths: list[Path], scratch: Path) -> None:
    costs = "Best known", f"Found by {RELEASE}", "Found"
    heading("Problem", "Pipes", *costs, *COMPARED, "Least margin in EPANET (m)", "Greatest velocity (m/s)")
    for path in paths:
        before, ours = (run(source, "solve", path, "--json") for source in (released_source(), SOURCE))
        project, record = as_sized(path, ours), re.search(r"Best known cost: (\d+)", path.read_text(encoding="utf-8"))
        margin, velocity = in_epanet(project, scratch)
        costs = f"{int(record[1]):,}" if record else "", f"{cost_of(as_sized(path, before)):,.0f}"
        sized = path.stem, len(project["network"]["pipes"]), *costs, f"{cost_of(project):,.0f}"
        row(*sized, *compared(ours, before), f"{margin:.4f}", f"{velocity:.3f}")


def written(project: dict, path: Path) -> Path:
    path.write_text(yaml.safe_dump(project, sort_keys=False), encoding="utf-8")
    return path


def beside_a_check(scratch: Path) -> None:
    """`check` of a network that it must size, over `check` of the same once locked. The best time of each."""
    heading("Ten pipes", *(f"Seed {seed}, CPU (s)" for seed in range(TEN_PIPE_SEEDS)))
    for feature in FEATURES:
        cells = []
        for seed in range(TEN_PIPE_SEEDS):
            project = with_feature(seed, 10, feature)
            free, locked = (written(project, scratch / f"{feature}-{seed}-{name}.yaml") for name in ("free", "locked"))
            run(SOURCE, "lock", locked)
            pairs = [(run(SOURCE, "check", free).cpu, run(SOURCE, "check", locked).cpu) for _ in range(REPEATS)]
            sizing, plain = map(min, zip(*pairs, strict=True))
            cells.append(f"{sizing:.2f} / {plain:.2f} = {sizing / plain:.1f}")
        row(feature, *cells)


def main(folder: Path, words: list[str]) -> None:
    paths = sorted(folder.glob("*.yaml"), key=lambda path: path.stat().st_size)
    paths = [path for path in paths if path.stem in words or not words]
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if "random" in words:
            for seed, pipes in enumerate(RANDOM_PIPES):
                paths.append(written(looped_network(seed, pipes), scratch / f"random-{seed}.yaml"))
        if paths:
            beside_release(paths, scratch)
        if "ten" in words or not words:
            beside_a_check(scratch)


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:])
