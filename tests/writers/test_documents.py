"""The documents of a build: that they agree, repeat, and keep users' text as text."""

import json
import os
import re
import shutil
import subprocess
from collections import Counter

import docx
import ezdxf
import openpyxl
import pypdf
import pytest

import hydro
from support.projects import PROJECTS, ROOT, command, example, near, network, one_pipe, write_project
from support.random_networks import random_project

EVERYTHING = ROOT / "tests" / "files" / "format-1" / "everything.yaml"
FILES = ["cantidades.xlsx", "memoria.docx", "memoria.pdf", "plano.dxf", "planos.pdf", "red.inp", "results.json"]
WITHOUT_PANGO = "import sys; sys.modules['weasyprint'] = None"


def pdf_text(folder, name="memoria.pdf"):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(folder / name).pages).split())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def cells(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return {(sheet.title, cell.coordinate): cell.value for sheet in book for row in sheet.rows for cell in row}


@pytest.fixture(scope="module")
def everything(tmp_path_factory):
    folder = tmp_path_factory.mktemp("everything")
    hydro.build(EVERYTHING, folder)
    return folder


EXAMPLES = {"ejemplo-4-1": "en", "ejemplo-7-1": "es", "serie-paralelo": "en", "conduccion": "es", "bombeo": "en"}


def assert_is_whole(text, language):
    assert {"es": "Conclusiones", "en": "Conclusions"}[language] in text
    assert not re.search(r"\b(nan|inf|None)\b|[{}]", text)


@pytest.mark.parametrize(("name", "language"), EXAMPLES.items())
def test_the_examples_build_in_both_languages(tmp_path, name, language):
    """A PDF is slow to set, so the other language is read from the Word file."""
    report = hydro.build(PROJECTS / f"{name}.yaml", tmp_path, language=language)
    assert report.ok
    assert sorted(path.name for path in report.files) == sorted(contents(tmp_path)) == FILES
    assert_is_whole(pdf_text(tmp_path), language)
    other = "es" if language == "en" else "en"
    hydro.build(
        PROJECTS / f"{name}.yaml", tmp_path, language=other, only=[one for one in FILES if one != "memoria.pdf"]
    )
    body = docx.Document(tmp_path / "memoria.docx").element.body
    assert_is_whole(" ".join(run.text or "" for run in body.iter("{*}t")), other)


def test_two_builds_give_the_same_bytes(tmp_path):
    for folder, seed, zone in (("a", "1", "UTC"), ("b", "2", "America/Lima")):
        shutil.copytree(EVERYTHING.parent, tmp_path / folder)
        path = "everything.yaml" if folder == "a" else tmp_path / folder / "everything.yaml"
        command("build", path, "-o", "out", cwd=tmp_path / folder, PYTHONHASHSEED=seed, TZ=zone)
    first, second = contents(tmp_path / "a/out"), contents(tmp_path / "b/out")
    assert [name for name in FILES if first[name] != second[name]] == []


@pytest.mark.parametrize(("seed", "system"), [(1, "cast-iron"), (2, "pvc"), (3, "hdpe")])
def test_all_the_documents_give_the_same_totals(write, tmp_path, seed, system):
    project = random_project(seed, materials=(system,), sizes=(100, 150, 200) if seed < 3 else (110, 160, 200))
    hydro.build(write(project | {"fittings": {"valves": "auto"}, "construction": {}}), tmp_path)
    results = json.loads((tmp_path / "results.json").read_text(encoding="utf-8"))
    book = openpyxl.load_workbook(tmp_path / "cantidades.xlsx", data_only=True)
    rows = list(book["Cantidades"].values)[1 : len(results["quantities"]) + 1]
    assert [row[2] for row in rows] == near([row["quantity"] for row in results["quantities"]], 0.005)

    drawn = [text.dxf.text for text in ezdxf.readfile(tmp_path / "plano.dxf").modelspace().query("TEXT")]
    printed = re.sub("[ ,]|brida de", "", pdf_text(tmp_path).replace("″", '"'))
    plotted = re.sub("[ ,]|brida de", "", pdf_text(tmp_path, "planos.pdf").replace("″", '"'))
    for concept, unit, quantity in rows:
        at = drawn.index(concept)
        assert (drawn[at + 1], float(drawn[at + 2])) == (unit, near(quantity, 1e-6))
        row = re.sub("[ ,]|brida de", "", concept + unit + drawn[at + 2])
        assert row in printed
        assert row in plotted

    by_crucero = Counter()
    for crucero in results["cruceros"].values():
        for piece in crucero["pieces"]:
            by_crucero[piece["item"]] += piece["quantity"]
    assert by_crucero["gate-valve"]
    assert by_crucero == {i: sum(q["quantity"] for q in results["quantities"] if q["item"] == i) for i in by_crucero}


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_the_workbook_recalculates_to_its_stored_values(everything, tmp_path):
    openpyxl.Workbook().save(tmp_path / "blank.xlsx")
    book = openpyxl.load_workbook(everything / "cantidades.xlsx")
    assert sum(cell.data_type == "f" for sheet in book for row in sheet.rows for cell in row) > 200
    book.save(tmp_path / "bare.xlsx")  # saved without the stored values
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", "out"]
    # A blank workbook tells a LibreOffice that opens none from a fault in ours.
    subprocess.run([*convert, "blank.xlsx"], cwd=tmp_path, capture_output=True, timeout=200)
    if not (tmp_path / "out" / "blank.xlsx").exists():
        pytest.skip("LibreOffice lacks Calc: it cannot open a blank workbook")
    subprocess.run([*convert, "bare.xlsx"], cwd=tmp_path, check=True, capture_output=True, timeout=200)
    recalculated = cells(tmp_path / "out" / "bare.xlsx")
    for place, stored in cells(everything / "cantidades.xlsx").items():
        assert recalculated.get(place) == (near(stored, 1e-6) if isinstance(stored, float) else stored), place


def test_the_drawing_passes_the_audit_and_is_in_true_coordinates(everything):
    drawing = ezdxf.readfile(everything / "plano.dxf")
    audit = drawing.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    lines = [
        [(round(x, 4), round(y, 4)) for x, y in line.get_points("xy")]
        for line in drawing.modelspace().query("LWPOLYLINE")
    ]
    assert [(320300, 7620400), (320300, 7620100), (320600, 7620100)] in lines
    kinds = int(re.search(r"tipos distintos: (\d+)", pdf_text(everything))[1])
    inserted = [insert.dxf.name for insert in drawing.modelspace().query("INSERT")]
    assert inserted == [f"CRUCERO_{n}" for n in range(1, kinds + 1)] != []


def test_users_text_stays_text(write, tmp_path):
    node, pipe, title = "=1+1", "<b>&%%c", "{{ 7*7 }} <script>x</script> $\\frac$"
    project = network({pipe: ("R", node, 300, 150)}, {node: {"elevation": 60, "demand": 5}}, project={"name": title})
    hydro.build(path := write(project), tmp_path / "out")
    assert all(text in pdf_text(tmp_path / "out") for text in (node, pipe, title))
    assert all(text in pdf_text(tmp_path / "out", "planos.pdf") for text in (node, pipe, title))
    first = openpyxl.load_workbook(tmp_path / "out" / "cantidades.xlsx")["Nodos"]["A2"]
    assert (first.value, first.data_type) == (node, "s")
    assert "<b>&%%%%%%c" in (tmp_path / "out" / "plano.dxf").read_text(encoding="utf-8")  # %%% is CAD's literal %
    command("build", path, "-o", tmp_path / "html", before=WITHOUT_PANGO)
    html = (tmp_path / "html" / "memoria.html").read_text(encoding="utf-8")
    assert "<script>" not in html
    assert pipe not in html
    assert "&lt;script&gt;" in html


def test_without_pango_the_memoria_is_one_html_file(tmp_path):
    (tmp_path / "memoria.pdf").write_text("of an earlier design")
    done = command("build", PROJECTS / "ejemplo-7-1.yaml", "-o", tmp_path, before=WITHOUT_PANGO)
    assert done.returncode == 0
    assert "pango" in (done.stdout + done.stderr).lower()
    assert not (tmp_path / "memoria.pdf").exists()
    html = (tmp_path / "memoria.html").read_text(encoding="utf-8")
    assert "21.91" in html
    assert re.findall(r"""(?:src=|href=|url\()(?!["']?(?:data:|#))[^>]{0,30}""", html) == []


def test_a_failed_design_still_gets_a_memoria_that_says_so(write, tmp_path):
    report = hydro.build(write(one_pipe(elevation=70, criteria={"min_pressure": 15})), tmp_path)
    assert not report.ok
    assert "NO CUMPLE" in pypdf.PdfReader(tmp_path / "memoria.pdf").pages[0].extract_text().upper()
    assert "NO CUMPLE" in pdf_text(tmp_path, "planos.pdf")


def test_a_failed_build_leaves_the_earlier_one_intact(write, tmp_path, monkeypatch):
    hydro.build(write(one_pipe()), out := tmp_path / "out")
    before, replace = contents(out), os.replace
    with pytest.raises(hydro.InputError):
        hydro.build(write(one_pipe(demand="mucho")), out)

    def held_by_excel(source, target):
        if "cantidades.xlsx" in map(os.path.basename, (source, target)):
            raise PermissionError(13, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", held_by_excel)
    with pytest.raises(hydro.InputError, match="cantidades"):
        hydro.build(write(one_pipe(demand=5)), out)
    assert contents(out) == before


def with_template(tmp_path, text):
    write_project(tmp_path / "mine" / "conclusions.html", text)
    return write_project(tmp_path / "p.yaml", one_pipe(report={"templates": "mine"}))


@pytest.mark.parametrize(
    "text",
    ["{{ ''.__class__.__mro__[1].__subclasses__() }}", "{% include '../p.yaml' %}", "{{ 'a' * 10**10 }}", "{% if"],
)
def test_a_template_cannot_leave_its_sandbox(tmp_path, text):
    with pytest.raises(hydro.InputError) as caught:
        hydro.build(with_template(tmp_path, text), tmp_path / "out")
    assert [finding.code for finding in caught.value.findings] == ["template"]


def test_a_template_is_used_but_fetches_nothing(tmp_path):
    secret = write_project(tmp_path / "secret.css", "p::after { content: 'LEAKED' }")
    links = f'<link rel="stylesheet" href="{secret.as_uri()}"><link rel="attachment" href="{secret.as_uri()}">'
    hydro.build(with_template(tmp_path, f"{links}<p>Texto propio</p>"), tmp_path / "out")
    assert "Texto propio" in pdf_text(tmp_path / "out")
    assert "LEAKED" not in pdf_text(tmp_path / "out")
    assert not pypdf.PdfReader(tmp_path / "out" / "memoria.pdf").attachments


def test_geojson_is_in_longitude_and_latitude(write, tmp_path):
    nodes = {"N": {"elevation": 0, "demand": 1, "x": 500000, "y": 1000}}
    project = network({"P": ("R", "N", 1000, 150)}, nodes, {"R": {"head": 50, "x": 500000, "y": 0}})
    assert command("export", write(project), "-o", tmp_path / "a.geojson").returncode == 2
    command("export", write(project | {"project": {"crs": "EPSG:32614"}}), "-o", tmp_path / "a.geojson")
    features = json.loads((tmp_path / "a.geojson").read_text(encoding="utf-8"))["features"]
    (line,) = (f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "LineString")
    # Zone 14's central meridian is 99° W; a degree of latitude at the equator is 110,574 m, and UTM scales by 0.9996.
    assert line == [near([-99, 0], 1e-6), near([-99, 1000 / 0.9996 / 110574], 1e-6)]


def test_the_worked_example_is_printed_with_its_values(write, tmp_path):
    hydro.build(write(example("ejemplo-4-2")), tmp_path)
    assert all(value in pdf_text(tmp_path) for value in ("656.53", "18.87", "46.32", "230.3", "Hardy Cross"))
