"""What is timed, each in a process of its own: `python peers.py NAME FILE`.

A job that times only part of its process prints the seconds as its last line.
"""

import os
import sys
import time


def _epanet(path: str):
    from epanet import toolkit as en

    project = en.createproject()
    en.open(project, path, os.devnull, "")
    en.setoption(project, en.ACCURACY, 1e-5)
    en.setoption(project, en.HEADERROR, 1e-6)  # the residual that hydro must prove
    return en, project


def epanet_solve(path: str) -> None:
    en, project = _epanet(path)
    began = time.perf_counter()
    en.openH(project)
    en.initH(project, 0)
    en.runH(project)
    print(time.perf_counter() - began)


def hydro_solve(path: str) -> None:
    """From the model in arrays, as EPANET starts from its own structures. Ordering and proof are included."""
    import scipy.sparse.csgraph  # noqa: F401  (an import is no part of a solve)

    import hydro
    from hydro.solver.running_network import RunningNetwork
    from hydro.solver.steady import Solver
    from hydro.solver.system import compile_system

    project = hydro.load(path)
    system = compile_system(project)
    conditions = RunningNetwork(system, project.scenarios[0]).conditions()
    began = time.perf_counter()
    assert Solver(system).solve(conditions).balance.balanced
    print(time.perf_counter() - began)


def epanet_outages(path: str) -> None:
    import contextlib
    import warnings

    warnings.simplefilter("ignore")
    en, project = _epanet(path)
    nodes, began = range(1, en.getcount(project, en.NODECOUNT) + 1), time.perf_counter()
    en.openH(project)
    for link in range(1, en.getcount(project, en.LINKCOUNT) + 1):
        en.setlinkvalue(project, link, en.INITSTATUS, 0)
        en.initH(project, 0)
        with contextlib.suppress(Exception):  # it cannot solve some cut-off networks
            en.runH(project)
        min([en.getnodevalue(project, node, en.PRESSURE) for node in nodes])
        en.setlinkvalue(project, link, en.INITSTATUS, 1)
    print(time.perf_counter() - began)


def hydro_outages(path: str) -> None:
    from dataclasses import replace

    import hydro
    from hydro.design.checks.judge import Judge
    from hydro.design.checks.places import Places
    from hydro.design.checks.sweep_results import run_sweeps
    from hydro.model.execution import Execution
    from hydro.model.settings import Outages
    from hydro.solver.system import compile_system

    project = replace(hydro.load(path), outages=Outages())
    record = Judge(Places(compile_system(project))).record
    began = time.perf_counter()
    assert all(
        case.balanced
        for case in run_sweeps(project, frozenset(), record, Execution(os.cpu_count()), True, False).outages
    )
    print(time.perf_counter() - began)


def hydro_stages(path: str) -> None:
    """Seconds of each stage of a check."""
    import gc
    import json

    import scipy.sparse.csgraph  # noqa: F401

    from hydro.design.checks.survey import Scope, survey
    from hydro.design.hydraulics import judge
    from hydro.design.transients.study import study_transients
    from hydro.model.execution import Execution
    from hydro.stages import load
    from hydro.takeoff import take_off

    def solve_and_check(project):
        solved = survey(project, Scope(), Execution())
        return judge(solved, study_transients(solved, Execution()), None)

    gc.disable()
    seconds, value = {}, path
    for name, stage in {
        "read": load,
        "solve and check": solve_and_check,
        "take off": take_off,
    }.items():
        began = time.perf_counter()
        value = stage(value)
        seconds[name] = time.perf_counter() - began
    print(json.dumps(seconds))


def wntr_epanet(path: str) -> None:
    import wntr

    wntr.sim.EpanetSimulator(wntr.network.WaterNetworkModel(path)).run_sim()


def wntr_python(path: str) -> None:
    import wntr

    wntr.sim.WNTRSimulator(wntr.network.WaterNetworkModel(path)).run_sim()


def yaml_load(path: str) -> None:
    import yaml

    with open(path, "rb") as file:
        yaml.load(file, yaml.CSafeLoader)


def plain_table(path: str) -> None:
    import weasyprint

    rows = "".join(
        "<tr>" + "".join(f"<td>{row * 1.37 + cell:.2f}</td>" for cell in range(9)) + "</tr>" for row in range(1000)
    )
    weasyprint.HTML(string=f"<table>{rows}</table>").write_pdf(path)


if __name__ == "__main__":
    globals()[sys.argv[1]](sys.argv[2])
