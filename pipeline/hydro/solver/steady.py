"""A steady state: Newton's method inside a search for the states of valves and pumps, and the proof of both."""

from collections import Counter
from dataclasses import replace

import numpy as np

from hydro.model.arrays import Floats, Indices
from hydro.solver.devices import DutyPump, PowerPump, ValveLaw
from hydro.solver.matrix import HeadMatrix
from hydro.solver.newton import POLISHED, ROUGH, Goal, Newton
from hydro.solver.states import Change, first_states, held_head, wanted_changes, without_dry_valves
from hydro.solver.system import ACTIVE, CLOSED, OPEN, Balance, Conditions, Solution, States, System
from hydro.solver.topology import Graph

HEAD_TOLERANCE = 1e-6
FLOW_TOLERANCE = 1e-9
_STATES_TRIED = 150
_BLAMED = 8


class Solver:
    """Keeps the matrix's ordering between solves. `system` may be replaced by one with other bores or devices."""

    def __init__(self, system: System, goal: Goal = POLISHED) -> None:
        self.system, self.goal = system, goal
        self.matrix = HeadMatrix(system.start, system.end, len(system.elevation))
        self.graph = Graph(system)

    def solve(self, conditions: Conditions, start: Solution | None = None) -> Solution:
        with np.errstate(all="ignore"):  # an overflow shows in the residuals
            solution = self._search(conditions, start)
            if start is not None and not solution.balance.balanced:
                solution = self._search(conditions, None)
            stalled = self._stalled(solution)
            if not stalled:
                return solution
        shut = conditions.shut.copy()
        shut[stalled] = True
        solution = self.solve(conditions._replace(shut=shut))
        return replace(solution, stranded=(*stalled, *solution.stranded))

    def _stalled(self, solution: Solution) -> list[int]:
        return [
            link
            for link, law in self.system.devices.items()
            if isinstance(law, PowerPump)
            and solution.state[link] == OPEN
            and not np.isnan(solution.head[self.system.start[link]])
            and solution.flow[link] < law.least_flow(solution.conditions.setting[link])
        ]

    def _possible(self, state: States, before: States | None, conditions: Conditions, outlets: Indices) -> States:
        """Releases active links, one at a time, until every head is determined."""
        while impossible := self.graph.topology(state, outlets).impossible:
            link = min(impossible, key=lambda link: self._claim(link, before, conditions))
            law = self.system.devices[link]
            # Throttling cannot help, so a valve that was asked to act goes all the way, to its other end.
            shuts = isinstance(law, DutyPump) or (before is not None and before[link] == OPEN and not _is_fcv(law))
            state[link] = CLOSED if shuts else OPEN
        return state

    def _claim(self, link: int, before: States | None, conditions: Conditions) -> tuple[bool, bool, float]:
        """How strongly a link holds on to being active: a duty most, then a valve that has just been needed."""
        law = self.system.devices[link]
        demands = -float(conditions.setting[link])
        if isinstance(law, ValveLaw) and law.type == "prv":
            demands = held_head(self.system, conditions, link, self.system.end[link])
        return isinstance(law, DutyPump), before is not None and before[link] != ACTIVE, demands

    def _search(self, conditions: Conditions, start: Solution | None) -> Solution:
        system = self.system
        newton = Newton(system, self.matrix, conditions, start)
        outlets = newton.all_outlets.node
        previous = None
        if start is not None and start.balance.balanced:
            previous = start.state, start.conditions
        state = self._possible(first_states(system, conditions, previous), None, conditions, outlets)
        can_change = bool(system.devices) or not (conditions.forward & conditions.backward).all()
        visits: Counter[bytes] = Counter()
        unsettled: Counter[int] = Counter()
        trail: list[tuple[States, list[Change]]] = []  # the states tried, each with what contradicted it
        for _ in range(_STATES_TRIED):
            visits[state.tobytes()] += 1
            newton.adopt(state, self.graph.topology(state, outlets))
            changes: list[Change] = []
            # A first look at a rough answer saves polishing the wrong states; a second visit is judged strictly.
            is_first_look = can_change and visits[state.tobytes()] == 1
            goals = (ROUGH, self.goal) if is_first_look else (self.goal,)
            looked_at = None
            for goal in goals:
                converged = newton.converge(goal)
                if newton.iterations == looked_at:  # the rough answer took no further step
                    break
                looked_at, heads = newton.iterations, newton.head
                if not newton.topology.supplied.all():
                    served_from = conditions.drawn_from(system)
                    wanted = conditions.demand + np.bincount(served_from, conditions.drawn, len(heads))
                    heads = self.graph.shut_in_heads(heads, newton.topology.supplied, state, wanted, system.outlets)
                if can_change:
                    changes = wanted_changes(system, conditions, state, newton.flow, heads, newton.loss)
                if changes:
                    changes = without_dry_valves(system, changes, state, newton.topology.supplied)
                if changes or not converged:
                    break
            unsettled.update(change.link for change in changes)
            trail.append((state, changes))
            following = self._next_states(state, changes, visits, conditions, outlets)
            if following is None and changes:
                following = self._way_back(trail, visits, conditions, outlets)
            if following is None:
                break
            if not converged:
                newton = Newton(system, self.matrix, conditions, None)
            state = following
        else:
            newton.adopt(state, self.graph.topology(state, outlets))
        if changes:
            blamed = [change.link for change in changes]
            blamed += [link for link, count in unsettled.most_common() if count > 1]
            return self._solution(newton, state, heads, tuple(dict.fromkeys(blamed))[:_BLAMED])
        return self._solution(newton, state, heads, ())

    def _next_states(
        self, state: States, changes: list[Change], visits: Counter[bytes], conditions: Conditions, outlets: Indices
    ) -> States | None:
        """All the changes at once; where that leads back, one at a time; None when nothing new is left to try."""
        options = [changes, *([change] for change in changes)] if changes else []
        for allowed_visits in (0, 1):
            for option in options:
                trial = self._changed(state, option, conditions, outlets)
                if visits[trial.tobytes()] <= allowed_visits:
                    return trial
        return None

    def _way_back(
        self, trail: list[tuple[States, list[Change]]], visits: Counter[bytes], conditions: Conditions, outlets: Indices
    ) -> States | None:
        """From a dead end, the latest single change that was passed over.

        A flow-control valve can act only while something else feeds its zone, so it must go before what shuts that.
        """
        while trail:
            state, changes = trail[-1]
            for change in changes:
                trial = self._changed(state, [change], conditions, outlets)
                if not visits[trial.tobytes()]:
                    return trial
            trail.pop()
        return None

    def _changed(self, state: States, changes: list[Change], conditions: Conditions, outlets: Indices) -> States:
        trial = state.copy()
        for change in changes:
            trial[change.link] = change.state
        return self._possible(trial, state, conditions, outlets)

    def _solution(self, newton: Newton, state: States, heads: Floats, blamed: tuple[int, ...]) -> Solution:
        """The residuals are those of the final heads and flows, in each link's own law."""
        system, conditions = self.system, newton.conditions
        scale = max(1.0, float(np.abs(newton.head).max(initial=0.0)) / 1e6)
        closes = newton.head_residual <= HEAD_TOLERANCE * scale and newton.flow_residual <= FLOW_TOLERANCE
        if not closes and not blamed:
            misfit = np.nan_to_num(np.abs(newton.error) + np.abs(newton.excess[system.end]), nan=np.inf)
            blamed = tuple(np.argsort(-misfit, kind="stable")[:3].tolist())
        outflow = newton.demand + newton.at_nodes(newton.discharge)
        outflow[system.junctions :] = newton.excess[system.junctions :]
        duties = (link for link, law in system.devices.items() if isinstance(law, DutyPump))
        return Solution(
            conditions=conditions,
            balance=Balance(
                closes and not blamed, newton.flow_residual, newton.head_residual, newton.iterations, blamed
            ),
            head=np.where(newton.topology.supplied, newton.head, np.nan),
            shut_in_head=heads,
            flow=newton.flow,
            drawn=newton.drawn,
            state=state,
            outflow=outflow,
            served=newton.demand + newton.driven_demand(),
            gradient=newton.gradient,
            outlet_conductance=newton.at_nodes(newton.outlet_conductance),
            stranded=tuple(
                link
                for link in duties
                if state[link] == CLOSED and not conditions.shut[link] and conditions.forward[link]
            ),
        )


def _is_fcv(law: object) -> bool:
    return isinstance(law, ValveLaw) and law.type == "fcv"
