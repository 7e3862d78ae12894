"""A scenario's solution, with what the documents show of it."""

from typing import NamedTuple

from hydro.design.lines.en_route import DeadPoint, dead_points
from hydro.design.pumping.duties import Duty, duty_of
from hydro.model.settings import Scenario
from hydro.solver.system import Solution, System
from hydro.states.state import State


class Outcome(NamedTuple):
    """Where it does not balance, its numbers mean nothing."""

    scenario: Scenario
    solution: Solution
    duties: dict[str, Duty]
    dead_points: dict[str, DeadPoint]
    failing: set[str]  # junctions

    @property
    def balanced(self) -> bool:
        return self.solution.balance.balanced


def outcome_of(system: System, state: State, failing: set[str]) -> Outcome:
    scenario, solution = state.scenario, state.solution
    if not state.balanced:
        return Outcome(scenario, solution, {}, {}, failing)
    margin = system.project.criteria.under(scenario.criteria).npsh_margin
    duties = {pump.id: duty_of(system, solution, pump, margin) for pump in system.project.pumps.values()}
    return Outcome(scenario, solution, duties, dead_points(system, solution), failing)
