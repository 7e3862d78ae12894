import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

import hydro

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def write(tmp_path):
    """Writes a project, given as text or as a mapping, and returns its path."""
    from support.projects import write_project

    return lambda content, name="p.yaml": write_project(tmp_path / name, content)


@pytest.fixture
def solve(write):
    return lambda content, name="p.yaml": hydro.analyze(hydro.load(write(content, name))).results("en")


@pytest.fixture
def refused(write):
    """The findings of a file that must not load."""

    def load(content, name="p.yaml"):
        with pytest.raises(hydro.InputError) as caught:
            hydro.analyze(hydro.load(write(content, name)))
        return [finding for finding in caught.value.findings if finding.severity == "error"]

    return load
