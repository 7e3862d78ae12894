"""One-off calculations, for `hydro calc` and for a project's annex."""

from collections.abc import Mapping
from functools import cache

from hydro.model.findings import Finding, InputError, error, not_an_option
from hydro.model.project import Project
from hydro.model.settings import Calculation
from hydro.worksheets.calc.inputs import Answer, Impossible, Inputs, Setting, Spec


@cache
def specs() -> Mapping[str, Spec]:
    from hydro.worksheets.calc import flow, machines, outflow, statics

    return {**flow.SPECS, **machines.SPECS, **outflow.SPECS, **statics.SPECS}


def calculate(calculation: Calculation, setting: Setting) -> Answer:
    """Raises InputError for a wrong call. A request with no physical answer comes back with its finding."""
    name, source, known = calculation.name, calculation.source, specs()
    if name not in known:
        raise InputError(not_an_option(source, "name", name, known))
    inputs = Inputs(calculation, known[name], setting)
    try:
        known[name].run(inputs, inputs.answer)
    except Impossible as problem:
        inputs.answer.findings.append(error(problem.code, source, **problem.values))
    except ArithmeticError, ValueError:
        inputs.answer.findings.append(error("no-answer", source))
    return inputs.answer


def calculate_all(project: Project) -> list[Answer]:
    setting = Setting(project.fluid, project.info.altitude, project.tables)
    answers, problems = [], list[Finding]()
    for calculation in project.calculations:
        try:
            answers.append(calculate(calculation, setting))
        except InputError as problem:
            problems += problem.findings
    if problems:
        raise InputError(*problems)
    return answers
