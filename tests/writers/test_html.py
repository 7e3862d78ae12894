"""The page: a project's own templates, the long tables of the PDF, and the choice of outputs."""

import re
import shutil
import subprocess

import pypdf
import pytest
import yaml

import hydro
from support.memoria import memoria_of, plain
from support.projects import PROJECTS, ROOT, command, network, one_pipe, write_project

FORMAT_1 = ROOT / "tests" / "files" / "format-1"


def with_templates(tmp_path, source, names="*", **report):
    """The project, and the same with a copy of the templates that format 1 came with."""
    project = yaml.safe_load(source.read_text(encoding="utf-8"))
    project["report"] = project.get("report", {}) | report
    usual = memoria_of(write_project(tmp_path / "usual.yaml", project), tmp_path / "usual")
    (tmp_path / "mine").mkdir()
    for template in (FORMAT_1 / "templates").glob(names):
        shutil.copy(template, tmp_path / "mine")
    project["report"]["templates"] = "mine"
    return usual, memoria_of(write_project(tmp_path / "own.yaml", project), tmp_path / "own")


def pictures(memoria):
    return sorted(memoria.page.xpath("//section//img/@src"))


@pytest.mark.parametrize(
    "source",
    [FORMAT_1 / "everything.yaml", *(PROJECTS / f"{name}.yaml" for name in ("bombeo", "conduccion", "ejemplo-4-2"))],
    ids=lambda path: path.stem,
)
def test_a_copy_of_format_1_s_templates_hides_nothing(tmp_path, source):
    report = {"text": {"data": "Texto *propio*."}, "chapters": [{"title": "Mío", "text": "- uno"}]}
    usual, own = with_templates(tmp_path, source, **report)
    borrowed = usual.tables.pop("Source and standing of the values")
    assert own.tables == usual.tables
    assert all(cell in own.chapter_text("data") for row in borrowed[0][1] for cell in row)
    assert pictures(own) == pictures(usual)
    sentences = {plain(found.text_content()) for found in usual.page.xpath("//section//p | //section//li | //h1")}
    shown = plain(own.page.body.text_content())
    assert [text for text in sentences if text not in shown and not text.startswith("The design rests on")] == []


@pytest.mark.parametrize("name", ["memoria.html", "memoria.css", "parts.html", "summary.html"])
def test_one_of_format_1_s_templates_works_among_the_others(tmp_path, name):
    usual, own = with_templates(tmp_path, PROJECTS / "bombeo.yaml", name)
    assert (own.tables, own.facts, pictures(own)) == (usual.tables, usual.facts, pictures(usual))


def test_a_template_can_add_to_the_built_in_one(tmp_path):
    write_project(tmp_path / "mine" / "data.html", '<p>Antes</p>{% include "built-in/data.html" %}')
    m = memoria_of(write_project(tmp_path / "p.yaml", one_pipe(report={"templates": "mine"})), tmp_path / "out")
    assert m.chapter_text("data").startswith("Data and criteria Antes General data")


def star(count, name="N{}"):
    """More pipes than a chapter's table of sizes holds."""
    pipes = {f"P{n}": ("R", name.format(n), 100 + n, "auto") for n in range(count)}
    nodes = {name.format(n): {"elevation": 60, "demand": 1 + n} for n in range(count)}
    return network(pipes, nodes, defaults={"catalog": "pvc-rd26"}, hardy_cross={"method": "none"})


def test_format_1_s_annex_has_every_row(tmp_path):
    _, own = with_templates(tmp_path, write_project(tmp_path / "star.yaml", star(70)))
    assert re.findall(r"\bP\d+", own.chapter_text("tables")) == [f"P{n}" for n in range(70)]


def test_format_1_s_templates_show_the_drawn_pictures_in_the_pdf(tmp_path):
    shutil.copytree(FORMAT_1 / "templates", tmp_path / "mine")
    project = star(3) | {"report": {"templates": "mine"}}
    hydro.build(write_project(tmp_path / "star.yaml", project), tmp_path, language="en", only=["memoria.pdf"])
    text = "".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "memoria.pdf").pages)
    assert "a: Ø" in text  # an arm's label, which only a sketch has


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="poppler-utils is not installed")
def test_the_annex_of_the_pdf_is_a_table_whose_columns_line_up(write, tmp_path):
    m = memoria_of(write(star(130)), tmp_path, also=["memoria.pdf"])
    ((_, rows),) = m.tables["Diameter of each pipe"]
    pages = [page for page in pypdf.PdfReader(tmp_path / "memoria.pdf").pages if "computed" in page.extract_text()]
    assert len(pages) > 1
    assert all("Theoretical" in page.extract_text() for page in pages)
    assert not any("Mono" in str(font.get_object()["/BaseFont"]) for font in pages[0]["/Resources"]["/Font"].values())
    printed = "".join("".join(page.extract_text().split()) for page in pages)
    assert all("".join(row).replace(" ", "") in printed for row in rows)

    page = str(pages[-1].page_number + 1)
    boxes = subprocess.run(
        ["pdftotext", "-bbox", "-f", page, "-l", page, tmp_path / "memoria.pdf", "-"], capture_output=True, check=True
    ).stdout.decode()
    edges = [float(x) for x in re.findall(r'xMax="([\d.]+)"[^>]*>(?:\(L/s\)|\d+\.000)<', boxes)]
    assert len(edges) > 5
    assert max(edges) - min(edges) < 1  # pt


def test_the_html_shows_its_footer(write, tmp_path):
    footer = memoria_of(write(one_pipe()), tmp_path).page.find(".//footer").text
    assert re.fullmatch(rf"hydro {hydro.__version__} · hash of the input [0-9a-f]{{12}}", footer)


def test_only_the_chosen_files_are_written_and_they_are_the_same(write, tmp_path):
    path = write(one_pipe(pipe={"minor_losses": {"exit": 1}}))
    whole = {file.name: file.read_bytes() for file in hydro.build(path, tmp_path / "all").files}
    for name, content in whole.items():
        (file,) = hydro.build(path, tmp_path / name, only=[name]).files
        assert (list((tmp_path / name).iterdir()), file.read_bytes()) == ([file], content)
    (tmp_path / "all" / "red.inp").unlink()
    done = command("build", path, "-o", tmp_path / "all", "--only", "red.inp", "--only", "Memoria.docx")
    assert re.findall(r"all/(\S+)", done.stdout + done.stderr) == ["memoria.docx", "red.inp"]
    assert {file.name: file.read_bytes() for file in (tmp_path / "all").iterdir()} == whole


def test_an_unknown_output_is_refused_before_any_work(tmp_path):
    done = command("build", "missing.yaml", "--only", "memoria.doc", "--lang", "en", cwd=tmp_path)
    assert done.returncode == 2
    assert "Did you mean `memoria.docx`?" in done.stdout + done.stderr
