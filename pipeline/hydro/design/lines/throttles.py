"""Each throttled inlet: what its line could carry, the head that it must spend, and the opening that spends it."""

from typing import NamedTuple

import numpy as np

from hydro.catalog.tables import built_in
from hydro.design.checks.places import Places
from hydro.model.arrays import Indices
from hydro.model.network import Pipe
from hydro.physics.working import Working
from hydro.solver.steady import Solver
from hydro.solver.system import Solution
from hydro.states.state import State

_HALVINGS = 26
_STARVED = -1e-6  # m


class Throttle(NamedTuple):
    """In m³/s and m. With no head to spend it has no working."""

    pipe: Pipe
    store: str
    flow: float
    capacity: float | None
    residual: float
    working: Working | None

    @property
    def orifice(self) -> float | None:
        return self.working["d_o"] if self.working and "d_o" in self.working.terms else None

    @property
    def loss_coefficient(self) -> float | None:
        return self.working["K"] if self.working else None


def _opening(flow: float, bore: float, arriving: float, water: float, gravity: float) -> Working | None:
    """A valve's K = 2·g·h/V², and the sharp orifice at the pipe's end that passes Q = Cd·A·√(2·g·h + V²); in SI units.

    The orifice's law is UMSNH §5.2, with the velocity of approach. It is given only up to 0.7 of the bore, beyond which
    the pipe's wall spoils the jet's contraction.
    """
    if flow <= 0 or not arriving - water > 0.005:
        return None
    working = Working()
    working.given("Q", flow, "m³/s", "flow")
    working.given("D", bore, "m", "bore")
    working.given("g", gravity, "m/s²", "gravity")
    working.given("H_1", arriving, "m", "arriving-head")
    working.given("H_2", water, "m", "water-level")
    discharge = working.given("C_d", built_in("hydraulics")["discharge"]["sharp"], "", "discharge-coefficient")
    working.step("h_r", "H_1 - H_2", "m", "residual-head")
    working.step("V", "4*Q/(pi*D**2)", "m/s", "velocity")
    k = working.step("K", "2*g*h_r/V**2", "", "throttle-coefficient")
    if (discharge * (k + 1) ** 0.5) ** -0.5 <= 0.7:
        working.step("d_o", "sqrt(4*Q/(pi*C_d*sqrt(2*g*h_r + V**2)))", "m", "orifice-diameter")
    return working


def _capacity(solver: Solver, solution: Solution, link: int, inlets: Indices) -> float | None:
    """With the throttle wide open, or the most that still reaches each of these inlets."""
    system = solver.system

    def with_setting(flow: float) -> Solution:
        setting = solution.conditions.setting.copy()
        setting[link] = flow
        return solver.solve(solution.conditions._replace(setting=setting), solution)

    def starved(trial: Solution) -> set[int]:
        return set(inlets[(trial.head - system.elevation)[inlets] < _STARVED].tolist())

    wide_open = with_setting(np.nan)
    if not wide_open.balance.balanced:
        return None
    low, high, anyway = 0.0, float(wide_open.flow[link]), starved(with_setting(0.0))
    if starved(wide_open) <= anyway:
        return high
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if starved(with_setting(middle)) <= anyway else (low, middle)
    return low


def throttles_of(places: Places, steady: list[State]) -> dict[str, Throttle]:
    """By pipe, in the state in which the supply is judged."""
    system, project = places.system, places.project
    state = next((one for one in steady if one.shows_supply and one.balanced), None)
    if state is None or not places.throttles:
        return {}
    solution, solver, found = state.solution, Solver(system), {}
    inlets = np.array([system.node_index[valve.start] for valve in places.chambers], dtype=np.intp)
    for valve in places.throttles:
        link, pipe = system.link_index[valve.id], project.owners[valve.id]
        assert isinstance(pipe, Pipe)
        flow = solution.flow.item(link)
        arriving, water = solution.head.item(system.start[link]), solution.head.item(system.end[link])
        reached, outfall = inlets, places.outfalls.item(system.start[link])
        if outfall > water:  # it pours in from above
            water, reached = outfall, np.append(inlets, system.start[link])
        working = _opening(flow, valve.size.inner, arriving, water, system.water.gravity)
        found[pipe.id] = Throttle(
            pipe, valve.end, flow, _capacity(solver, solution, link, reached), arriving - water, working
        )
    return found
