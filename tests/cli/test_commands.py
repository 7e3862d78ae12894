import json
import re
from xml.etree import ElementTree

import pytest

import hydro
from support.projects import PROJECTS, codes, command, heads, near, one_pipe, write_project

LOW = one_pipe(elevation=70, criteria={"min_pressure": 15})
COMMANDS = ["build", "check", "solve", "simulate", "lock", "diff", "init", "import", "export", "schema"]


def test_the_public_api_is_small():
    assert hydro.__all__ == ["InputError", "__version__", "analyze", "build", "load"]
    assert hydro.__version__ in command("--version").stdout


@pytest.mark.parametrize(("project", "status"), [(one_pipe(), 0), (LOW, 1), (one_pipe(demand="mucho"), 2)])
def test_exit_status_and_the_document_alone_on_standard_output(write, project, status):
    path = write(project)
    assert command("check", path).returncode == status
    done = command("solve", path, "--json")
    assert (done.returncode, json.loads(done.stdout)["ok"]) == (status, not status)
    assert len(codes(json.loads(done.stdout))) == bool(status)


@pytest.mark.parametrize(
    "call", [["bulid"], ["build"], ["solve", "absent.yaml"], ["check", "."], ["init", "nope"], ["calc", "pipe"]]
)
def test_a_wrong_call_exits_2_and_says_why(tmp_path, call):
    done = command(*call, cwd=tmp_path)
    assert done.returncode == 2
    assert len(done.stdout + done.stderr) > 20
    assert not list(tmp_path.iterdir())


def test_a_folder_gives_its_worst_status_and_skips_what_is_no_project(tmp_path):
    write_project(tmp_path / "a" / "good.yaml", one_pipe())
    write_project(tmp_path / "mkdocs.yml", "site_name: x\n")
    assert command("check", tmp_path).returncode == 0
    write_project(tmp_path / "b" / "low.yaml", LOW)
    assert command("check", tmp_path).returncode == 1
    write_project(tmp_path / "bad.yaml", one_pipe(demand="mucho"))
    done = command("check", ".", "--format", "junit", cwd=tmp_path)
    assert done.returncode == 2
    cases = {
        case.get("name"): [c.tag for c in case if c.tag != "system-out"]
        for case in ElementTree.fromstring(done.stdout).iter("testcase")
    }
    assert cases == {"a/good.yaml": [], "b/low.yaml": ["failure"], "bad.yaml": ["error"]}


def test_a_failure_is_annotated_on_its_own_line(write, tmp_path):
    line = 1 + next(
        n for n, text in enumerate(write(LOW).read_text(encoding="utf-8").splitlines()) if text.strip().startswith("N:")
    )
    annotated = command("check", "p.yaml", "--format", "github", cwd=tmp_path).stdout
    assert annotated.startswith(f"::error file=p.yaml,line={line},title=min-pressure::")
    found, *_ = json.loads(command("check", "p.yaml", "--format", "json", cwd=tmp_path).stdout)["findings"]
    assert (found["file"], found["line"], found["element"], found["kind"]) == ("p.yaml", line, "N", "node")


def test_messages_follow_the_locale_or_the_flag(write):
    path = write(LOW)
    assert "Node N" in command("check", path).stdout
    assert "El nodo N" in command("check", path, LC_ALL="es_MX.UTF-8").stdout
    assert "El nodo N" in command("--lang", "es", "check", path).stdout
    assert "El nodo N" not in command("check", path, "--lang", "en", LC_ALL="es_MX.UTF-8").stdout


@pytest.mark.parametrize("name", COMMANDS)
def test_help_is_in_spanish_when_asked(name):
    text = command(name, "--help", "--lang", "es").stdout
    assert text.startswith(f"Uso: hydro {name}")
    assert not re.search(r"\b(the|Show|Options|Arguments|required|default)\b", text)


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_output_survives_an_old_windows_pipe(encoding):
    arguments = (
        "calc",
        "pipe",
        "--flow",
        20,
        "--length",
        "1 km",
        "--diameter",
        '6"',
        "--roughness",
        130,
        "--lang",
        "es",
    )
    done = command(*arguments, PYTHONIOENCODING=encoding)
    assert done.returncode == 0
    assert "8.8348 m" in done.stdout
    assert "?" not in done.stdout
    tables = command("solve", PROJECTS / "ejemplo-4-2.yaml", "--lang", "es", PYTHONIOENCODING=encoding).stdout
    assert "656.53" in tables
    assert "?" not in tables


def test_calc_gives_json():
    done = command("calc", "pressure", "--depth", "10 m", "--density", 1000, "--json")
    assert any(value == near(98.0665, 1e-6) for value in re.findall(r"[\d.]+", done.stdout) for value in [float(value)])


def test_simulate_reports_each_step(write):
    project = one_pipe(patterns={"day": [1, 0]}, times={"duration": 2})
    project["network"]["nodes"]["N"]["pattern"] = "day"
    results = json.loads(command("simulate", write(project), "--json").stdout)
    period, loaded = results["extended_period"], heads(results)["N"]
    assert period["times"] == [0, 3600, 7200]
    assert period["nodes"]["N"]["head"] == near([loaded, 100, loaded], 1e-6)
    assert period["links"]["P"]["flow"] == near([20, 0, 20], 1e-6)


@pytest.mark.parametrize("language", ["es", "en"])
@pytest.mark.parametrize("template", ["network", "rural", "pozo", "gravity", "pumping"])
def test_a_starter_builds_as_it_is(tmp_path, template, language):
    assert command("init", template, "--lang", language, cwd=tmp_path).returncode == 0
    but_the_slow_pdf = ["memoria.docx", "planos.pdf", "plano.dxf", "cantidades.xlsx", "results.json"]
    report = hydro.build(tmp_path / "project.yaml", tmp_path / "out", only=but_the_slow_pdf)
    assert report.ok and hydro.load(tmp_path / "project.yaml").fittings.rules == "field"
    assert [finding.code for finding in report.findings if finding.severity == "warning"] == []


def test_init_overwrites_nothing(tmp_path):
    mine = [write_project(tmp_path / name, "mine") for name in ("project.yaml", "hydro.schema.json")]
    assert command("init", cwd=tmp_path).returncode == 2
    assert command("init", "--ci", cwd=tmp_path).returncode == 0
    assert [path.read_text(encoding="utf-8") for path in mine] == ["mine", "mine"]
    assert "hydro check . --format github" in (tmp_path / ".github/workflows/hydro.yml").read_text(encoding="utf-8")
