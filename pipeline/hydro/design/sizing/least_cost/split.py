"""Several sizes in a pipe, at the least cost. Where the flows are fixed that is a linear programme, and exact."""

import math
from collections.abc import Iterator
from itertools import accumulate, groupby
from typing import NamedTuple

import numpy as np

from hydro.design.checks.measures import SLACK
from hydro.design.checks.survey import Scope, survey
from hydro.design.checks.tally import Mark
from hydro.design.lines.building import as_built
from hydro.design.sizing.choices import Sized, Sizes, with_sizes
from hydro.design.sizing.draft import Draft
from hydro.design.sizing.least_cost.cases import declared_cases, failures_of, judged, with_broken_cases
from hydro.design.sizing.least_cost.fixed_flows import flows_are_fixed, flows_stay_fixed
from hydro.design.sizing.least_cost.outcome import beside_dupuit, price_findings
from hydro.design.sizing.least_cost.problem import Problem, Trial, cost_per_metre, with_pick
from hydro.design.sizing.least_cost.programme import Selection, all_options, plan
from hydro.design.sizing.least_cost.whole import CASE_ROUNDS, optimise
from hydro.design.sizing.reaches import Run, Span, fitted, gradients
from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.execution import Execution
from hydro.model.network import Reach
from hydro.model.project import Project
from hydro.solver.system import Solution
from hydro.states.state import Kind

_MARGINS = (1e-5, 0.02, 0.1, 0.5)  # m; the first clears the programme's own tolerance
_TRUSTS = (0.3, 0.2, 0.1, 0.05, 0.02, 0.005, 0.001)
_USED = 1e-7  # of a pipe's length
_WHOLE_PIPES_GAP = 1e-4
_DEAR_ROUNDING = 7e-4
_FEW_PIPES = 150


class _Design(NamedTuple):
    pick: Indices
    reaches: dict[str, list[Reach]]  # by part; one that was laid together with the part before it has none
    bound: float | None = None


class _Splitter:
    def __init__(self, draft: Draft, problem: Problem) -> None:
        self.draft, self.problem = draft, problem
        self.pipes = list(problem.project.pipes.values())

    def _slow_enough(self, solutions: list[Solution]) -> Mask:
        """A velocity holds in each reach, and not in their mean."""
        problem, allowed = self.problem, all_options(self.problem)
        pipes, options = np.nonzero(allowed)
        for fastest, solution in zip(problem.fastest, solutions, strict=True):
            margins = problem.speed_margins(fastest, pipes, options, solution.flow[pipes], solution.drawn[pipes])
            allowed[pipes, options] &= margins >= -SLACK
        allowed[problem.every, problem.count - 1] = True
        return allowed

    def _one_size_steps(self) -> Floats:
        """A pipe beside another has one size all the way, and so has one of a group."""
        steps = np.zeros(self.problem.bore.shape)
        steps[[pipe.id in self.draft.beside for pipe in self.pipes]] = 1.0
        steps[self.problem.tied.grouped if self.problem.tied else []] = 1.0
        return steps

    @staticmethod
    def _flows(solutions: list[Solution]) -> Floats:
        """By link, its greatest flow in any case, at its middle."""
        flows = np.array([solution.flow - solution.drawn / 2 for solution in solutions])
        return np.asarray(flows[np.abs(flows).argmax(axis=0), np.arange(flows.shape[1])])

    def _counted(self, found: Selection, used: Mask, trial: Trial, margin: float) -> Selection | None:
        """The best lengths of these sizes, in whole pipes. The size at a pipe's end takes the cut one."""
        used, steps, flows = used.copy(), np.zeros(used.shape), self._flows(trial.solutions)
        for link in np.flatnonzero(used.sum(axis=1) > 1).tolist():
            pipe, options = self.pipes[link], np.flatnonzero(used[link])
            step = self.draft.runs[pipe.id].one_pipe / pipe.length
            if found.shares[link, options[0]] < min(step, 0.5):
                used[link, options[0]] = False
            else:
                steps[link, options[1:] if flows[link] >= 0 else options[:-1]] = min(step, 1.0)
        return plan(self.problem, trial.pipework, trial.solutions, used, 0.0, steps, margin, _WHOLE_PIPES_GAP)

    def _in_whole_pipes(self, found: Selection, trial: Trial, margin: float) -> Selection:
        """Where rounding costs too much, a few wider pipes elsewhere may spare it."""
        problem, used = self.problem, found.shares > _USED
        if (used.sum(axis=1) == 1).all():
            return found
        best = self._counted(found, used, trial, margin) or found
        if best.cost > found.cost * (1 + _DEAR_ROUNDING) and len(problem.free) <= _FEW_PIPES:
            has_one = (used.sum(axis=1) == 1) & (self._one_size_steps()[:, 0] == 0)
            wider = np.pad(used[:, :-1], ((0, 0), (1, 0))) & has_one[:, None] & self._slow_enough(trial.solutions)
            best = min(best, self._counted(found, used | wider, trial, margin) or best, key=lambda one: one.cost)
        return best

    def _together(self) -> Iterator[list[int]]:
        """Parts whose sizes may trade places at no cost: those between two chambers and, with prices, of one class."""

        def kind(link: int) -> object:
            pipe = self.pipes[link]
            return pipe.whole, pipe.part and pipe.part.stage, self.problem.priced and self.problem.sizes[link]

        free = (link for link, pipe in enumerate(self.pipes) if pipe.id in self.draft.choices and not pipe.reinforce)
        return (list(links) for _, links in groupby(free, key=kind))

    def _laid(self, links: list[int], shares: Floats, allowed: Mask, flow: float) -> list[Reach]:
        parts, sizes = [self.pipes[link] for link in links], self.problem.sizes
        used = {sizes[link][option] for link in links for option in np.flatnonzero(shares[link] > _USED).tolist()}
        if len(used) == 1:
            return [Reach(math.fsum(part.length for part in parts), used.pop())]
        kept, spans = used if self.problem.priced else {size.nominal for size in used}, []
        for link, part in zip(links, parts, strict=True):
            options = [size for size, may in zip(sizes[link], allowed[link].tolist(), strict=False) if may]
            options = [size for size in options if size in kept or size.nominal in kept] or options[:1]
            spans.append(Span(part.length, tuple(options)))
        every = list(dict.fromkeys(size for link in links for size in sizes[link]))
        gradient = gradients(self.problem.project, parts[0], every, max(abs(flow), 1e-5))
        planned = [
            part.length * sum(share * gradient[size] for size, share in zip(sizes[link], shares[link], strict=False))
            for link, part in zip(links, parts, strict=True)
        ]
        way = 1 if flow >= 0 else -1
        caps = zip(accumulate(part.length for part in parts[::way]), accumulate(planned[::way]), strict=True)
        return fitted(Run(spans, self.draft.runs[parts[0].id].one_pipe), gradient, list(caps), flow >= 0)

    def _design(self, found: Selection, solutions: list[Solution], bound: float | None) -> _Design:
        flows, allowed, reaches = self._flows(solutions), self._slow_enough(solutions), dict[str, list[Reach]]()
        for links in self._together():
            reaches |= {self.pipes[link].id: [] for link in links}
            reaches[self.pipes[links[0]].id] = self._laid(links, found.shares, allowed, float(flows[links[0]]))
        return _Design(found.shares.argmax(axis=1), reaches, bound)

    def on_fixed_flows(self, widest: Trial, margin: float) -> _Design | None:
        allowed, steps = self._slow_enough(widest.solutions), self._one_size_steps()
        found = plan(self.problem, widest.pipework, widest.solutions, allowed, 0.0, steps, margin)
        if found is None:
            return None
        return self._design(self._in_whole_pipes(found, widest, margin), widest.solutions, found.bound)

    def on_shifting_flows(self, best: Trial, margin: float) -> _Design | None:
        """From the best whole sizes, each pipe may take in those next to its own, as the flows shift less and less."""
        problem, pipework, solutions, found = self.problem, best.pipework, best.solutions, None
        away = np.abs(np.arange(problem.bore.shape[1]) - best.pick[:, None])
        near = np.where(self._one_size_steps() > 0, away == 0, away <= 1)
        for trust in _TRUSTS:
            allowed = (self._slow_enough(solutions) & near) | (away == 0)
            following = plan(problem, pipework, solutions, allowed, trust, margin=margin)
            if following is None:
                break
            found, pipework = following, problem.blended(following.shares)
            solutions = problem.solve(pipework, solutions)
            if not all(solution.balance.balanced for solution in solutions):
                return None
        return self._design(found, solutions, None) if found else None

    def sized(self, design: _Design) -> Project:
        return with_pick(self.problem, self.draft.choices, design.pick)

    def failures(self, design: _Design) -> list[Mark]:
        """Of the design as it would be built. A class that a heavier one can mend is left to the choice of classes."""
        built = as_built(self.draft.gathered(self.sized(design), design.reaches))

        def is_for_a_class(mark: Mark) -> bool:
            if mark.criterion != "pipe-class" or mark.element.id not in self.draft.options:
                return False
            return mark.value <= max(size.rating or 0.0 for size in self.draft.options[mark.element.id])

        return [mark for mark in failures_of(judged(built)) if not is_for_a_class(mark)]

    def laid(self, design: _Design) -> list[Reach]:
        sized = self.sized(design).pipes
        whole = {name: [Reach(sized[name].length, sized[name].size)] for name in self.draft.choices}
        return [reach for name in whole for reach in design.reaches.get(name, whole[name])]

    def cost(self, design: _Design) -> float:
        problem, total = self.problem, 0.0
        for link, pipe in enumerate(self.pipes if problem.weighs_energy else ()):
            sizes = problem.sizes[link]
            for length, size in design.reaches.get(pipe.id, [Reach(pipe.length, sizes[design.pick[link]])]):
                total += length / pipe.length * (problem.cost - problem.capital)[link, sizes.index(size)]
        return total + sum(length * cost_per_metre(size, problem.priced) for length, size in self.laid(design) if size)


def _no_size_mends(mark: Mark) -> bool:
    return mark.label.kind is Kind.REST or mark.criterion in ("lost-demand", "yield")


def _exact(splitter: _Splitter) -> tuple[_Splitter, _Design | None]:
    """Carries each state that a design fails. No design where the flows follow the sizes, or none is feasible."""
    draft, margins = splitter.draft, list(_MARGINS)
    for _ in range(CASE_ROUNDS):
        problem = splitter.problem
        widest = problem.trial(problem.count - 1)
        design = splitter.on_fixed_flows(widest, margins[0]) if flows_are_fixed(problem, widest) else None
        if design is None:
            break
        failures, cases = splitter.failures(design), None
        if failures:
            drafted = survey(splitter.sized(design), Scope(sweeps=False, period=False), Execution())
            cases = with_broken_cases(failures, drafted, problem.cases)
        if cases:
            splitter = _Splitter(draft, Problem(draft.project, draft.choices, cases))
        elif all(map(_no_size_mends, failures)):
            return splitter, design if flows_stay_fixed(problem, widest) else design._replace(bound=None)
        elif not (margins := margins[1:]):
            break
    return splitter, None


def _searched(splitter: _Splitter, execution: Execution) -> tuple[_Splitter, _Design]:
    draft = splitter.draft
    with np.errstate(all="ignore"):
        problem, best, _ = optimise(splitter.problem, draft.choices, execution)
    splitter, whole = _Splitter(draft, problem), _Design(best.pick, {})
    for margin in () if best.shortfall else _MARGINS:
        design = splitter.on_shifting_flows(best, margin)
        if design is None or splitter.cost(design) >= splitter.cost(whole):
            break
        if all(map(_no_size_mends, splitter.failures(design))):
            return splitter, design
    return splitter, whole


def split_at_least_cost(draft: Draft, execution: Execution) -> Sizes:
    widest = with_sizes(draft.project, {name: sizes[-1] for name, sizes in draft.choices.items()})
    splitter = _Splitter(draft, Problem(draft.project, draft.choices, declared_cases(widest)))
    design: _Design | None = _Design(splitter.problem.count - 1, {})
    if len(splitter.problem.free):
        splitter, design = _exact(splitter)
    if design is None:
        splitter, design = _searched(splitter, execution)
    problem = splitter.problem
    search = beside_dupuit(problem, draft.choices, splitter.laid(design), splitter.cost(design), design.bound)
    findings = price_findings(problem, draft.choices)
    return Sizes(splitter.sized(design), dict.fromkeys(draft.choices, Sized()), findings, None, search, design.reaches)
