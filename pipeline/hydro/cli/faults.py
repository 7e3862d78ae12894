"""What a user is told when a command cannot go on."""

import os
from collections.abc import Sequence

from hydro.model.findings import Finding, InputError, Source, error


def findings_of(problem: Exception, file: str | None = None) -> Sequence[Finding]:
    if isinstance(problem, InputError):
        return problem.findings
    if os.environ.get("HYDRO_TRACEBACK"):
        raise problem
    # Our own fault must not leave with status 1, which CI would read as a design that fails.
    return [error("internal-error", Source(file) if file else None, cause=f"{type(problem).__name__}: {problem}")]
