"""The manual says what is true."""

import re
import runpy
import shlex
import shutil

import pytest

from support.projects import ROOT, command, heads, near, results_of

DOCS = ROOT / "docs"
FROM_A_DRAWING = "## Desde un plano"
GENERATED = runpy.run_path(str(DOCS / "generate.py"))["PAGES"]


def blocks(page, language):
    return re.findall(f"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def test_the_guide_can_be_followed_in_an_empty_folder(tmp_path):
    guide = DOCS / "guia.md"
    for name, text in re.findall(r"`(\S+)`\n\n```\w+\n(.*?)```", guide.read_text(encoding="utf-8"), re.DOTALL):
        (tmp_path / name).write_text(text, encoding="cp1252", newline="\r\n")
    printed = {}
    from_tables = guide.read_text(encoding="utf-8").partition(FROM_A_DRAWING)[0]
    for line in "".join(re.findall("```sh\n(.*?)```", from_tables, re.DOTALL)).splitlines():
        done = command(*shlex.split(line)[1:], cwd=tmp_path)
        assert done.returncode == 0, line
        printed[line.split()[1]] = done.stdout
    assert (tmp_path / "build" / "rural" / "memoria.pdf").is_file()
    assert (tmp_path / "build" / "red" / "memoria.pdf").is_file()
    assert (tmp_path / "build" / "pozo" / "memoria.pdf").is_file() and (tmp_path / "red.html").is_file()
    assert (tmp_path / "red.lock.yaml").is_file()
    by_hand = float(re.search(r"= ([\d.]+) m\n", printed["calc"])[1])
    assert 130 - heads(results_of(tmp_path / "red.yaml"))["1"] == near(by_hand, 0.002)


def test_the_guide_s_well_can_be_protected_as_it_says(solve):
    well, protection = (text for text in blocks(DOCS / "guia.md", "yaml") if "Caseta" in text)
    results = solve(well + protection)
    separates = {name: pipe["separates"] for name, pipe in results["transients"]["paro"]["pipes"].items()}
    assert results["ok"] and separates == {"Impulsión": False, "Pozo/col": True}


def test_no_page_sends_a_user_to_the_source():
    for page in {ROOT / "README.md", *DOCS.glob("*.md")} - {DOCS / "architecture.md"}:
        assert not re.search(r"pipeline/|\.toml\b", page.read_text(encoding="utf-8")), page.name


def test_the_readme_s_project_passes(solve):
    assert solve(blocks(ROOT / "README.md", "yaml")[0])["ok"]


def test_the_line_of_the_manual_passes(solve):
    results = solve(blocks(DOCS / "lines.md", "yaml")[0])
    assert results["ok"]
    assert len(results["pipes"]["Line"]["chambers"]) == 2  # 158 m of fall at 70 m a stage


def test_the_well_of_the_manual_passes_with_its_candidate(solve):
    well, pumps = blocks(DOCS / "pumping.md", "yaml")
    assert solve(well)["ok"]
    results = solve(re.sub("pumps:\n.*\n", pumps, well))
    assert results["ok"] and "pump-chosen" in {finding["code"] for finding in results["findings"]}


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(blocks(DOCS / "commands.md", "python")[0], {})
    assert capsys.readouterr().out.startswith("True 18.87")


@pytest.mark.parametrize("name", GENERATED)
def test_a_generated_page_is_current(name):
    assert (DOCS / name).read_text(encoding="utf-8") == GENERATED[name](), "run python docs/generate.py"


def test_links_lead_somewhere():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for target in re.findall(r"\]\(([^)#]+)", re.sub("`[^`\n]*`", "", page.read_text(encoding="utf-8"))):
            assert (page.parent / target).exists(), (page.name, target)


def test_links_lead_to_a_heading():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for file, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", page.read_text(encoding="utf-8")):
            text = (page.parent / file if file else page).read_text(encoding="utf-8")
            headings = re.findall("^#+ (.*)", text, re.MULTILINE)
            anchors = {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}
            assert anchor in anchors, (page.name, file, anchor)


def test_the_guide_goes_from_a_drawing_and_its_points_to_a_memoria(tmp_path):
    part = (DOCS / "guia.md").read_text(encoding="utf-8").partition(FROM_A_DRAWING)[2]
    (importing, building), (at_the_end, a_default) = (
        re.findall(f"```{kind}\n(.*?)```", part, re.DOTALL) for kind in ("sh", "yaml")
    )
    shutil.copytree(ROOT / "projects" / "plano", tmp_path, dirs_exist_ok=True)
    imported = command(*shlex.split(importing)[1:], cwd=tmp_path)
    assert imported.returncode == 0 and "warning" not in imported.stdout
    text = (tmp_path / "plano.yaml").read_text(encoding="utf-8")
    (tmp_path / "plano.yaml").write_text(
        text.replace("  defaults:\n", f"  defaults:\n{a_default}") + at_the_end, "utf-8"
    )
    assert command(*shlex.split(building)[1:], cwd=tmp_path).returncode == 0
    assert (tmp_path / "build" / "plano" / "memoria.pdf").is_file()
    results = results_of(tmp_path / "plano.yaml")
    assert (results["demand"]["population"], len(results["pipes"])) == (5 * 36, 5)
    assert "unused-key" not in {finding["code"] for finding in results["findings"]}
