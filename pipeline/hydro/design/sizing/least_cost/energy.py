"""What each size costs in energy, as the capital that the same annuity would buy."""

import numpy as np

from hydro.design.pumping.annual_cost import price_of_a_watt, recovery_factor
from hydro.design.pumping.duties import duty_of
from hydro.design.sizing.least_cost.linear import factored
from hydro.model.arrays import Floats
from hydro.solver.system import Solution, System


def price_by_node(system: System, solution: Solution) -> Floats:
    """The cost of a metre more of each node's head.

    It counts the pumps of a given flow, whose power follows their head in a straight line. A curve's does not.
    """
    project, prices = system.project, np.zeros(len(system.elevation))
    for link, pump in enumerate(project.pumps.values(), system.pipes):
        duty = duty_of(system, solution, pump)
        if pump.flow and duty.running and duty.efficiency:
            a_metre = system.water.specific_weight * duty.flow / duty.efficiency * price_of_a_watt(project, pump)
            prices[system.end[link]] += a_metre
            prices[system.start[link]] -= a_metre
    return prices / recovery_factor(project.sizing)


def price_of_head(system: System, solution: Solution) -> Floats:
    """By pipe, the cost of losing one more metre from its start to its end."""
    by_head = np.concatenate([np.zeros(len(system.start)), price_by_node(system, solution)])
    return np.asarray(-factored(system, solution).solve(by_head, trans="T")[: system.pipes])
