"""Water hammer beside TSNet and rthym-moc, on the same networks and grids: `python benchmarks/transients.py PYTHON`.

TSNet needs NumPy 1, so PYTHON is that of another environment, with:
`pip install tsnet==0.3.1 rthym-moc==0.4.1 "numpy<2" "wntr<1.3" "setuptools<81" six`.
"""

import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import yaml

import hydro
from hydro.design.checks.survey import Scope, survey
from hydro.design.transients.study import study_transients
from hydro.design.transients.summary import node_heads
from hydro.model.execution import Execution

HERE = Path(__file__).resolve().parent
CASES = HERE.parent / "tests" / "files" / "cases" / "transients"
REPEATS = {"hydro": 5, "rthym-moc": 5, "TSNet": 1}


def small(name: str, **event: object) -> dict:
    project = yaml.safe_load((CASES / f"{name}.yaml").read_text(encoding="utf-8"))
    project["transients"]["cierre"] |= event
    return project


def blocks(side: int) -> dict:
    """The line, with a square of street blocks in place of its second pipe."""
    project = small("line", duration="5 s")
    nodes, pipes = project["network"]["nodes"], project["network"]["pipes"]
    for row in range(side):
        for column in range(side):
            nodes[here := f"N{row}-{column}"] = {"elevation": 0}
            for other in [f"N{row - 1}-{column}"] * (row > 0) + [f"N{row}-{column - 1}"] * (column > 0):
                length = 60.96 * (3 + len(pipes) % 4)
                pipes[f"P{len(pipes)}"] = {"from": other, "to": here, "length": length, "diameter": 200}
    pipes["AN"] = pipes["AU"] | {"to": "N0-0"}
    pipes["AU"]["from"] = f"N{side - 1}-{side - 1}"
    return project


def ours(path: Path) -> tuple[float, dict, object]:
    """The time includes laying the grid, as rthym-moc's does."""
    surveyed = survey(hydro.load(path), Scope(simulates=True), Execution())
    began = time.perf_counter()
    (simulation,) = study_transients(surveyed, Execution()).simulations.values()
    return time.perf_counter() - began, node_heads(surveyed.places, simulation), simulation


def described(project: dict, path: Path, simulation) -> dict:
    network, inp = project["network"], path.with_suffix(".inp")
    subprocess.run([sys.executable, "-m", "hydro", "export", path, "-o", inp], check=True, capture_output=True)
    state, event = hydro.analyze(hydro.load(path)).results()["scenarios"]["design"], simulation.event
    heads = {name: node["head"] for name, node in (project["reservoirs"] | state["nodes"]).items()}
    return {
        **network["defaults"],
        "inp": str(inp),
        "junctions": list(network["nodes"]),
        "pipes": network["pipes"],
        "valve": network["valves"]["V"],
        "heads": heads,
        "flows": {name: link["flow"] for name, link in state["links"].items()},
        "duration": event.duration,
        "time": event.manoeuvres[0].time,
        "step": simulation.grid.step,
    }


def theirs(python: str, peer: str, case: Path) -> tuple[float, dict]:
    command = [python, HERE / "transient_peers.py", peer, case]
    runs = (subprocess.run(command, cwd=case.parent, check=True, capture_output=True) for _ in range(REPEATS[peer]))
    return min((json.loads(done.stdout) for done in runs), key=lambda answer: answer[0])


def difference(own: dict, other: dict, steady: dict) -> float:
    """The greatest of any junction's extremes, over the peer's greatest surge."""
    surge = max(abs(head - steady[name]) for name, heads in other.items() for head in heads)
    return max(abs(one - two) for name in other for one, two in zip(own[name], other[name], strict=True)) / surge


def peak_memory(path: Path, duration: int) -> float:
    path.write_text(yaml.safe_dump(small("line", duration=duration, max_step=0.001)), encoding="utf-8")
    tracemalloc.start()
    ours(path)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return peak / 2**20


def main(python: str, work: Path) -> None:
    networks = {name: small(name) for name in ("line", "branched", "looped")}
    networks |= {"looped, fine": small("looped", duration="3 s", max_step=0.002), "144 blocks": blocks(13)}
    path, case = work / "network.yaml", work / "case.json"
    print("| Network | Points | Steps | hydro (s) | TSNet / hydro | hydro / rthym-moc | From TSNet | From rthym-moc |")
    for name, project in networks.items():
        path.write_text(yaml.safe_dump(project, sort_keys=False), encoding="utf-8")
        seconds, heads, simulation = min((ours(path) for _ in range(REPEATS["hydro"])), key=lambda run: run[0])
        case.write_text(json.dumps(facts := described(project, path, simulation)), encoding="utf-8")
        (slow, by_tsnet), (quick, by_rthym) = (theirs(python, peer, case) for peer in ("TSNet", "rthym-moc"))
        size = f"{len(simulation.high)} | {round(simulation.duration / facts['step'])}"
        apart = " | ".join(f"{difference(heads, other, facts['heads']):.1%}" for other in (by_tsnet, by_rthym))
        print(
            f"| {name} | {size} | {seconds:.3f} | {slow / seconds:.0f} | {seconds / quick:.1f} | {apart} |", flush=True
        )
    print(f"Peak memory: {peak_memory(path, 5):.1f} MB for 5,000 steps, and {peak_memory(path, 50):.1f} MB for 50,000")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder))
