"""What the command does round work that takes long: it names the stage, and rests the garbage collector."""

import contextlib
import gc

import pytest

from hydro.cli import commands
from hydro.cli.collector import collector_paused
from hydro.model.execution import Execution
from hydro.model.language import Words
from support.projects import one_pipe


def test_reading_and_the_take_off_report_from_start_to_end_under_their_own_names(write, tmp_path, monkeypatch):
    reports = []
    execution = Execution(1, lambda *report: reports.append(report))
    monkeypatch.setattr(commands, "working", lambda _: contextlib.nullcontext(execution))
    assert commands.Commands(Words("en"), None).build(write(one_pipe()), tmp_path / "out", ["red.inp"], False) == 0
    assert list(dict.fromkeys(task for task, _, _ in reports)) == ["reading", "takeoff", "documents"]
    for stage in ("reading", "takeoff"):
        shares = [done / total for task, done, total in reports if task == stage]
        assert (shares[0], shares[-1], shares) == (0, 1, sorted(shares))
        assert Words("en")(f"cli.task-{stage}") != Words("es")(f"cli.task-{stage}")


def test_the_collector_runs_again_after_a_pause_that_ends_in_an_error():
    @collector_paused()
    def fail():
        raise ValueError(f"enabled: {gc.isenabled()}")

    with pytest.raises(ValueError, match="enabled: False"):
        fail()
    assert (gc.isenabled(), gc.get_freeze_count()) == (True, 0)
