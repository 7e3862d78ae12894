"""The last steps on a small network, each decided by the judge itself.

The search goes by models: predicted margins, energy at fixed flows, and the tank levels of some earlier design's
period. A step that they rule out may still pass.
"""

from collections.abc import Iterator

from hydro.design.sizing.choices import Choices
from hydro.design.sizing.least_cost.cases import failures_of, judged
from hydro.design.sizing.least_cost.problem import Problem, Trial, with_pick
from hydro.model.findings import has_errors
from hydro.model.project import Project
from hydro.states.state import Kind

_MOST_PIPES = 45
_MOST_STEPS = 20
_SAVING = 1e-9  # of the cost, under which a step saves nothing


def _neighbours(problem: Problem, trial: Trial) -> Iterator[Trial]:
    """Each pipe one size down, and where that may save energy one size up."""
    for pipe in problem.free.tolist():
        for step in (-1, 1) if problem.weighs_energy else (-1,):
            pick = trial.pick.copy()
            pick[pipe] += step
            if 0 <= pick[pipe] < problem.count[pipe]:
                yield problem.trial(pick, trial)


def _passes(sized: Project) -> bool:
    surveyed = judged(sized)
    symptoms = surveyed.record.tally.symptoms.values()
    return not failures_of(surveyed) and not has_errors([finding for _, finding in symptoms])


def polished(problem: Problem, choices: Choices, found: Trial) -> Trial:
    if len(problem.free) > _MOST_PIPES:
        return found
    lasting = [case for case in problem.cases if case.state.label.kind not in (Kind.STEP, Kind.DAYS)]
    sieve = problem if len(lasting) == len(problem.cases) else Problem(problem.project, choices, lasting)
    best, refused = sieve.trial(found.pick), set[tuple[int, int]]()
    for _ in range(round(_MOST_STEPS * problem.project.sizing.effort)):
        dearest = sieve.true_cost(best) * (1 - _SAVING)
        steps = [one for one in _neighbours(sieve, best) if not one.shortfall and sieve.true_cost(one) < dearest]
        for step in sorted(steps, key=sieve.true_cost):
            pipe = int((step.pick != best.pick).argmax())
            if (pipe, int(step.pick[pipe])) in refused:
                continue
            if _passes(with_pick(problem, choices, step.pick)):
                best = step
                break
            refused.add((pipe, int(step.pick[pipe])))
        else:
            break
    return problem.trial(best.pick)
