import socket

import pytest

from support.edits import REMOVED, edited
from support.projects import command, near, write_project
from support.viewing import STREET, loss, viewing


def pressure(results):
    return results["scenarios"]["design"]["nodes"]["A"]["pressure"]


@pytest.fixture(scope="module")
def viewer(tmp_path_factory):
    folder = tmp_path_factory.mktemp("view")
    (folder / "secret.txt").write_text("secret")
    with viewing(write_project(folder / "p.yaml", STREET)) as one:
        yield one


@pytest.mark.parametrize(
    "path", ["/p.yaml", "/secret.txt", "/../secret.txt", "/%2e%2e/secret.txt", "/part/1/../../p.yaml", "/part/9/design"]
)
def test_it_serves_no_file(viewer, path):
    assert viewer.ask(path) == (404, "Not Found")


@pytest.mark.parametrize("host", ["example.invalid", "127.0.0.1.example.invalid:{}", "localhost:1", ""])
@pytest.mark.parametrize("path", ["/", "/results.json"])
def test_it_refuses_another_host_s_name(viewer, host, path):
    assert viewer.ask(path, Host=host.format(viewer.port)) == (403, "Forbidden")
    assert viewer.ask(path, Host=f"localhost:{viewer.port}")[0] == 200


@pytest.mark.parametrize("method", ["POST", "PUT", "DELETE"])
def test_it_takes_no_changes(viewer, method):
    assert viewer.ask("/", method)[0] == 405


def test_it_listens_on_one_address(viewer):
    """Another address of this machine would reach a server that listened on all."""
    with pytest.raises(OSError), socket.create_connection(("127.0.0.2", viewer.port), timeout=2):
        pass


def test_a_busy_port_is_told_of(viewer, write):
    done = command("view", write(STREET), "--no-browser", "--port", viewer.port, "--lang", "es")
    assert done.returncode == 2 and f"El puerto {viewer.port} ya está en uso" in done.stderr


def test_a_missing_project_is_refused(tmp_path):
    done = command("view", tmp_path / "none.yaml", "--no-browser")
    assert done.returncode == 2 and "[file-not-found]" in done.stderr


def test_it_follows_the_project_its_table_and_its_lock_and_ends_cleanly(write, tmp_path):
    def table(demand):
        write(f"id,elevation,demand,x,y\nA,60,{demand},1000,0\nB,50,10,1000,500\n", "nodes.csv")

    tabled = edited(STREET, {"network.nodes": "nodes.csv"})
    with viewing(path := write(tabled)) as viewer:
        assert {found["code"] for found in viewer.results()["findings"]} >= {"file-not-found"}
        table(10)
        assert pressure(viewer.results()) == near(40 - loss(20, 1000, 150), 0.01)
        table(5)
        assert pressure(viewer.results()) == near(40 - loss(15, 1000, 150), 0.01)
        write(edited(tabled, {"reservoirs": REMOVED}))
        assert not viewer.results()["ok"]
        write(edited(tabled, {"reservoirs.R.head": 110}))
        assert pressure(viewer.results()) == near(50 - loss(15, 1000, 150), 0.01) and viewer.results()["ok"]
        assert sorted(one.name for one in tmp_path.iterdir()) == ["nodes.csv", "p.yaml"]
        command("lock", path)
        table(8)
        assert any("lock" in found["message"] for found in viewer.results()["findings"])
        assert viewer.interrupt() == (0, "")
