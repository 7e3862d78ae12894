"""No write loses a file: not a kill, not another build, not an output named like an input."""

import errno
import itertools
import json
import os
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import hydro
from hydro.writers import turns
from hydro.writers.files import write_all
from support.drawings import CRS, EAST, NORTH, dxf, geojson
from support.projects import command, network, one_pipe

# Ends the process, with no cleaning up, just before its nth call that changes a file.
KILLED_AT = """
import os, sys
left = [{step}]
def count(event, arguments):
    changes = event in ("os.rename", "os.link", "os.remove", "os.mkdir", "os.rmdir")
    if (changes or (event == "open" and "w" in (arguments[1] or ""))) and "__pycache__" not in str(arguments[0]):
        left[0] -= 1
        if left[0] < 0:
            os._exit(9)
sys.addaudithook(count)
"""


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if not path.name.startswith(".")}


def assert_whole_at_every_step(folder, *arguments):
    old = contents(folder)
    assert command(*arguments).returncode == 0
    new = contents(folder)
    assert new != old
    for step in itertools.count():
        for name, content in old.items():
            (folder / name).write_bytes(content)
        status = command(*arguments, before=KILLED_AT.format(step=step)).returncode
        left = contents(folder)
        assert left.keys() == old.keys()
        assert all(left[name] in (old[name], new[name]) for name in old), step
        if status == 0:
            break
    assert step >= 5
    assert sorted(os.listdir(folder)) == sorted(new)


def test_a_killed_lock_leaves_the_old_or_the_new(write, tmp_path):
    command("lock", write(one_pipe(20)))
    assert_whole_at_every_step(tmp_path, "lock", write(one_pipe(21)))


def test_a_killed_import_leaves_the_old_or_the_new(write, tmp_path):
    geojson(tmp_path / "p.geojson")
    write(one_pipe())
    assert_whole_at_every_step(tmp_path, "import", tmp_path / "p.geojson", "--force")


def test_a_killed_build_leaves_each_file_old_or_new(write, tmp_path):
    options = ("-o", tmp_path / "out", "--only", "red.inp", "--only", "results.json")
    command("build", write(one_pipe(20)), *options)
    assert_whole_at_every_step(tmp_path / "out", "build", write(one_pipe(21)), *options)


def test_the_old_files_come_back_where_there_are_no_links(tmp_path, monkeypatch):
    write_all(tmp_path, {"a": b"old", "b": b"old", "stale": b"old"})
    replace = os.replace

    def unless_open_in_excel(source, target):
        if Path(target).name == "b":
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    def no_links(*_):
        raise OSError(errno.EPERM, "not supported")

    monkeypatch.setattr(os, "replace", unless_open_in_excel)
    monkeypatch.setattr(os, "link", no_links)
    with pytest.raises(hydro.InputError, match="in use"):
        write_all(tmp_path, {"a": b"new", "c": b"new", "b": b"new"}, ["stale"])
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == dict.fromkeys(["a", "b", "stale"], b"old")


def test_a_second_writer_waits_its_turn(tmp_path):
    second = threading.Thread(target=write_all, args=(tmp_path, {"a": b"second"}))
    with turns.turn_in(tmp_path):
        second.start()
        second.join(0.3)
        assert not (tmp_path / "a").exists()
    second.join()
    assert (tmp_path / "a").read_bytes() == b"second"


def test_a_writer_that_waits_too_long_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(turns, "_PATIENCE", 0)
    with turns.turn_in(tmp_path), pytest.raises(hydro.InputError, match="busy"):
        write_all(tmp_path, {"a": b"second"})


def with_houses(name):
    nodes = {"N": {"elevation": 60, "x": EAST + 100, "y": NORTH}}
    source = {"R": {"head": 100, "x": EAST, "y": NORTH}}
    return network({"P": ("R", "N", 100, 100)}, nodes, source, project={"crs": CRS}, houses=name)


def test_a_build_does_not_replace_the_drawing_that_it_reads(write, tmp_path):
    dxf(tmp_path / "plano.dxf", {}, lambda _, space: space.add_point((EAST + 50, NORTH + 5)))
    path = write(with_houses("plano.dxf"))
    before = contents(tmp_path)
    done = command("build", path.name, "-o", ".", "--only", "plano.dxf", "--only", "red.inp", cwd=tmp_path)
    assert (done.returncode, contents(tmp_path)) == (2, before)
    assert "writes-over-input" in done.stderr


def test_nor_the_model_that_it_is_given(write, tmp_path):
    model = write(
        "[JUNCTIONS]\nN 10 5\n[RESERVOIRS]\nR 60\n[PIPES]\nP R N 500 100 130\n[OPTIONS]\nUNITS LPS\n", "red.inp"
    )
    with pytest.raises(hydro.InputError) as caught:
        hydro.build(model, tmp_path, only=["red.inp"])
    assert caught.value.findings[0].code == "writes-over-input"


def test_an_export_does_not_replace_the_houses(write, tmp_path):
    house = {"type": "Point", "coordinates": [EAST + 50, NORTH + 5]}
    houses = write(json.dumps(house), "casas.geojson")
    assert command("export", write(with_houses("casas.geojson")), "-o", houses).returncode == 2
    assert json.loads(houses.read_text()) == house


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no device that is always full")
@pytest.mark.parametrize("arguments", [["check"], ["solve", "--json"], ["solve"], ["lock"]])
def test_a_full_disk_under_the_output_is_told_in_one_line(write, arguments):
    with open("/dev/full", "w") as full:
        done = subprocess.run(
            [sys.executable, "-m", "hydro", *arguments, write(one_pipe())], stdout=full, stderr=subprocess.PIPE
        )
    assert done.returncode == 2
    assert b"No space left" in done.stderr and len(done.stderr.splitlines()) == 1
