"""`hydro lock` and `hydro diff`."""

import subprocess

import pytest
import yaml

from support.projects import command, example, network, one_pipe, results_of, write_project


def sized(demand):
    return one_pipe(demand=demand, pipe={"diameter": "auto", "catalog": "cast-iron"})


def test_a_lock_holds_the_diameters_and_shows_what_moved(write, tmp_path):
    path = write(sized(20))
    assert command("lock", path).returncode == 0  # 1.03·√0.020 = 146 mm
    lock = tmp_path / "p.lock.yaml"
    assert yaml.safe_load(text := lock.read_text(encoding="utf-8"))["diameters"] == {"P": 150}
    command("lock", path)
    assert lock.read_text(encoding="utf-8") == text

    results = results_of(write(sized(30)))  # afresh it would be 200 mm
    assert results["pipes"]["P"]["diameter"] == 150
    (drift,) = [found for found in results["findings"] if found["severity"] == "error"]
    assert (drift["code"], {detail["element"] for detail in drift["details"]}) == ("lock-drift", {"N", "P"})
    done = command("check", path)
    assert done.returncode == 1
    assert "from 20.0 to 30.0" in done.stdout

    assert command("lock", path).returncode == 0
    assert yaml.safe_load(lock.read_text(encoding="utf-8"))["diameters"] == {"P": 200}
    assert command("check", path).returncode == 0


def test_drift_is_judged_by_the_lock_s_tolerance(write, tmp_path):
    command("lock", write(sized(20)))
    assert results_of(write(sized(20.001)))["ok"]
    path = write(sized(20.1))
    assert not results_of(path)["ok"]
    lock = tmp_path / "p.lock.yaml"
    lock.write_text(lock.read_text(encoding="utf-8").replace(": 0.01", ": 0.5"), encoding="utf-8")
    assert results_of(path)["ok"]
    command("lock", path)
    assert yaml.safe_load(lock.read_text(encoding="utf-8"))["tolerance"]["pressure"] == 0.5


def test_a_failing_design_is_locked_with_a_warning(write, tmp_path):
    done = command("lock", write(one_pipe(elevation=95, criteria={"min_pressure": 10})))
    assert "locked-failing" in done.stdout + done.stderr
    assert "NO CUMPLÍA" in (tmp_path / "p.lock.yaml").read_text(encoding="utf-8")
    assert "locked-failing" not in command("lock", write(one_pipe())).stdout


def test_a_real_failure_comes_before_the_drift(write):
    command("lock", write(sized(20) | {"criteria": {"min_pressure": 10}}))
    results = results_of(write(sized(45) | {"criteria": {"min_pressure": 10}}))
    errors = [found["code"] for found in results["findings"] if found["severity"] == "error"]
    assert errors[-1] == "lock-drift"
    assert errors.count("lock-drift") == 1 and len(errors) > 1
    assert results["findings"][0]["code"] == errors[0]


def test_a_changed_piece_is_drift(write):
    command("lock", write(example("ejemplo-4-2")))
    results = results_of(write(example("ejemplo-4-2", fittings={})))
    assert not results["ok"]
    assert any("gate-valve" in found["message"] for found in results["findings"])


def test_a_damaged_lock_is_refused_and_can_be_written_again(write, tmp_path):
    path = write(sized(20))
    write("hydro: 1\n<<<<<<< HEAD\ndiameters: {P: 150}\n", "p.lock.yaml")
    done = command("check", path)
    assert done.returncode == 2
    assert "p.lock.yaml:" in done.stdout + done.stderr
    assert command("lock", path).returncode == 0


def test_diff_shows_inputs_pressures_flows_pieces_and_cost(write):
    catalogs = {"c": {"sizes": [{"nominal": 150, "cost": 10}, {"nominal": 200, "cost": 20}]}}
    old, new = (
        write(one_pipe(demand, pipe={"diameter": "auto", "catalog": "c"}, catalogs=catalogs), name)
        for demand, name in ((20, "old.yaml"), (30, "new.yaml"))
    )
    text = command("diff", old, new, "--format", "markdown").stdout
    assert "| network.nodes.N.demand | 20 | 30 |" in text
    assert "| P | 20 | 30 | +10 |" in text
    assert "| P | 150 | 200 | +50 |" in text
    assert "| 30000 | 60000 | +30000 |" in text
    assert all(word in text for word in ("Pressures", "Gibault"))
    assert "|" not in command("diff", old, old, "--format", "markdown").stdout


def test_diff_against_a_git_revision_reads_that_revision_s_tables(tmp_path):
    project = one_pipe()
    project["network"]["nodes"] = "nodos.csv"
    write_project(tmp_path / "red" / "p.yaml", project)
    write_project(tmp_path / "red" / "nodos.csv", "Nodo;Cota;Demanda\nN;0;20\n")
    for call in ("init -q", "add .", "-c user.name=Test -c user.email=test@example.com commit -qm one"):
        subprocess.run(["git", *call.split()], cwd=tmp_path, check=True)
    write_project(tmp_path / "red" / "nodos.csv", "Nodo;Cota;Demanda\nN;0;12,5\n")
    for arguments in (["red/p.yaml"], ["HEAD", "red/p.yaml"], ["HEAD:red/p.yaml", "red/p.yaml"]):
        assert "-7.5" in command("diff", *arguments, cwd=tmp_path).stdout
    assert command("diff", "nope", "red/p.yaml", cwd=tmp_path).returncode == 2


def pumped(**changes):
    project = network(
        {"m": ("D", "T", 500, 150), "out": ("T", "N", 300, 150)},
        {"D": {"elevation": 100}, "N": {"elevation": 110, "houses": 1}},
        tanks={"T": {"elevation": 140, "level": 2, "max_level": 4, "diameter": 10}},
        pumps={"B": {"from": "R", "to": "D", "flow": 10, "efficiency": 0.7}},
        demand={"population": 1000, "per_capita": 200, "peak_day": 1.4, "peak_hour": 1.55, "allocation": "houses"},
        storage={"tank": "T"},
        criteria={"min_pressure": 15},
    )
    return project | changes


CHANGES = {
    "storage": ({"storage": {"tank": "T", "reserve": 1}}, "The volume (m³) of reserve", "Storage"),
    "motor": ({"pumps": {"B": {"from": "R", "to": "D", "flow": 10, "efficiency": 0.5}}}, "The motor of B", "Motors"),
    "check": ({"criteria": {"min_pressure": 5}}, "«Minimum pressure» (limit)", "Checks"),
}


@pytest.mark.parametrize(("change", "drift", "section"), CHANGES.values(), ids=CHANGES)
def test_the_lock_and_diff_cover_storage_motors_and_checks(write, change, drift, section):
    command("lock", write(pumped()))
    assert results_of(write(pumped()))["ok"]
    assert any(drift in found["message"] for found in results_of(write(pumped(**change)))["findings"])
    assert section in command("diff", write(pumped(), "old.yaml"), write(pumped(**change), "new.yaml")).stdout


def test_a_lock_of_0_1_drifts_only_in_what_it_records_and_says_that_it_is_older(write, tmp_path):
    command("lock", write(pumped()))
    lock = yaml.safe_load((tmp_path / "p.lock.yaml").read_text(encoding="utf-8"))
    lock = {key: lock[key] for key in ("tolerance", "diameters", "flows", "pressures", "quantities")}
    write(lock, "p.lock.yaml")
    for change, _, _ in CHANGES.values():
        assert results_of(write(pumped(**change)))["ok"]
    lock["pressures"]["design"]["N"] += 1
    write(lock, "p.lock.yaml")
    (drift,) = [found for found in results_of(write(pumped()))["findings"] if found["code"] == "lock-drift"]
    assert "older version, 0.1.0" in drift["message"]


def test_a_command_that_runs_fewer_states_sees_no_drift_in_the_envelope(write):
    path = write(pumped(times={"duration": 6}, fire={"flow": 20, "min_pressure": 5}, construction={"soil": "sand"}))
    command("lock", path)
    for name in ("check", "solve", "simulate"):
        assert command(name, path).returncode == 0, name
