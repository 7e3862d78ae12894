"""EPANET 2.3.5 as the oracle, converged tightly, with its results in m and L/s."""

import contextlib
import ctypes
import os
import sys
import warnings
from dataclasses import dataclass, field
from pathlib import Path

import pytest

# Built from source, the toolkit leaves its library at the top of the environment, where it does not look for it.
for library in Path(sys.prefix).glob("libepanet2.*"):
    ctypes.CDLL(str(library))

try:
    from epanet import toolkit as en
except ImportError:
    if sys.platform != "win32":  # elsewhere the oracle must not go missing unseen
        raise
    en = None

# Litres per second in one of each flow unit, by the toolkit's codes and EPANET's own factors.
LITRES = [
    28.317 / per_cfs
    for per_cfs in (1, 448.831, 0.64632, 0.5382, 1.9837, 28.317, 1699, 2.4466, 101.94, 2446.6, 0.028317)
]


@dataclass
class State:
    heads: dict = field(default_factory=dict)
    flows: dict = field(default_factory=dict)
    pressures: dict = field(default_factory=dict)
    power: dict = field(default_factory=dict)
    warned: bool = False


@contextlib.contextmanager
def opened(path):
    if en is None:
        pytest.skip("owa-epanet is not installed on Windows")
    project = en.createproject()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            en.open(project, str(path), os.devnull, "")
        yield project
    finally:
        en.deleteproject(project)


def _name(text):
    raw = text.encode("utf-8", "surrogateescape")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252")


def _state(project, warned):
    units = en.getflowunits(project)
    metres = 0.3048 if units < 5 else 1.0
    state = State(warned=warned)
    for index in range(1, en.getcount(project, en.NODECOUNT) + 1):
        name = _name(en.getnodeid(project, index))
        state.heads[name] = en.getnodevalue(project, index, en.HEAD) * metres
        state.pressures[name] = state.heads[name] - en.getnodevalue(project, index, en.ELEVATION) * metres
    for index in range(1, en.getcount(project, en.LINKCOUNT) + 1):
        name = _name(en.getlinkid(project, index))
        state.flows[name] = en.getlinkvalue(project, index, en.FLOW) * LITRES[units]
        if en.getlinktype(project, index) == en.PUMP:
            state.power[name] = en.getlinkvalue(project, index, en.ENERGY)
    return state


def epanet_period(path, duration=None):
    """The state at each hydraulic step, by time."""
    states = {}
    with opened(path) as project:
        if duration is not None:
            en.settimeparam(project, en.DURATION, duration)
        en.setoption(project, en.ACCURACY, 1e-7)
        en.setoption(project, en.HEADERROR, 1e-5)
        en.setoption(project, en.TRIALS, 500)
        en.setoption(project, en.UNBALANCED, 0)
        en.openH(project)
        en.initH(project, 0)
        while True:
            with warnings.catch_warnings(record=True) as caught:
                warnings.simplefilter("always")
                time = en.runH(project)
            states[time] = _state(project, bool(caught))
            if en.nextH(project) <= 0:
                en.closeH(project)
                return states


def epanet_solve(path):
    return epanet_period(path, 0)[0]
