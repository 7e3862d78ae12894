"""One event in TSNet or rthym-moc: `python transient_peers.py NAME CASE.json`. `transients.py` runs it.

It prints the seconds of the simulation alone, and each junction's greatest and least head in m.
"""

import contextlib
import json
import math
import sys
import time

FOOT, INCH, GPM = 0.3048, 25.4, 0.0630901964  # m, mm and L/s


def _filled(target, **values):
    for key, value in values.items():
        setattr(target, key, value)
    return target


def rthym(case: dict) -> tuple[float, dict]:
    """Its valve is a node, which loses K = (100/s)² − 1 at an opening of s %."""
    import rthym_moc as moc

    solver, valve = moc.MOCSolver(), case["valve"]
    rename = {valve["from"]: "V", valve["to"]: "V"}
    for name, head in case["heads"].items():
        if name not in rename:
            kind = "Junction" if name in case["junctions"] else "PressureBoundary"
            solver.add_node(_filled(moc.NodeInput(), id=name, type=kind, head=head / FOOT, elevation=0.0))
    shares = [1 - step / 200 for step in range(200)]
    openings = [(case["time"] * (1 - share), 100 / math.sqrt(valve["setting"] / share**2 + 1)) for share in shares]
    values = {"diameter": valve["diameter"] / INCH, "head": case["heads"][valve["from"]] / FOOT}
    solver.add_node(_filled(moc.NodeInput(), id="V", type="Valve", current_setting=openings[0][1], **values))
    solver.set_valve_schedule("V", [*openings, (case["time"], 0.0)])
    for name, pipe in case["pipes"].items():
        ends = {"from_node": rename.get(pipe["from"], pipe["from"]), "to_node": rename.get(pipe["to"], pipe["to"])}
        size = {"length": pipe["length"] / FOOT, "diameter": pipe["diameter"] / INCH, "roughness": case["roughness"]}
        solver.add_pipe(_filled(moc.PipeInput(), id=name, flow_gpm=case["flows"][name] / GPM, **ends, **size))
    began = time.perf_counter()
    results = solver.run(case["duration"], case["step"], -14.0, case["step"], 0.0)  # with steady friction
    seconds = time.perf_counter() - began
    series = {name: results["node_head"][rename.get(name, name)] for name in case["junctions"] if name != valve["to"]}
    return seconds, {name: (max(heads) * FOOT, min(heads) * FOOT) for name, heads in series.items()}


def tsnet(case: dict) -> tuple[float, dict]:
    import tsnet as peer

    model, valve = peer.network.TransientModel(case["inp"]), case["valve"]
    model.set_wavespeed(case["wave_speed"])
    model.set_time(case["duration"], case["step"] * (1 - 1e-6))  # it rounds the reaches down
    after = next(pipe["diameter"] for pipe in case["pipes"].values() if pipe["from"] == valve["to"])
    loss = valve["setting"] * (after / valve["diameter"]) ** 4  # its K is on the next pipe's velocity
    curve = [(percent, (percent / 100) ** 2 / loss) for percent in range(100, -1, -1)]
    model.valve_closure("V", [case["time"], 0, 0, 1], curve)
    model = peer.simulation.Initializer(model, 0, "DD")
    began = time.perf_counter()
    model = peer.simulation.MOCSimulator(model, "no", "steady")
    seconds = time.perf_counter() - began
    series = {name: model.get_node(name).head for name in case["junctions"]}
    return seconds, {name: (float(max(heads)), float(min(heads))) for name, heads in series.items()}


if __name__ == "__main__":
    with open(sys.argv[2], encoding="utf-8") as file, contextlib.redirect_stdout(sys.stderr):
        answer = {"rthym-moc": rthym, "TSNet": tsnet}[sys.argv[1]](json.load(file))
    print(json.dumps(answer))
