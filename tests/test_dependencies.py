"""One real use of each runtime dependency."""

import json
import tomllib

import pypdf
import pytest
import xlsxwriter
from packaging.requirements import Requirement

import hydro
from support.projects import PROJECTS, ROOT, command, heads, near, network, one_pipe

OUTPUTS = {"memoria.pdf": b"%PDF", "cantidades.xlsx": b"PK", "plano.dxf": b"  0", "red.inp": b"[", "results.json": b"{"}
OUTPUTS["planos.pdf"] = b"%PDF"


def test_the_command_line_and_the_solver(write):
    """Typer, PyYAML, NumPy, SciPy and QDLDL. The head is EPANET's."""
    path = write(one_pipe(compatibility="epanet"))
    assert heads(json.loads(command("solve", path, "--json").stdout))["N"] == near(75.03738, 1e-5)
    assert command("check", path, "--format", "github").returncode == 0
    assert command("check", path, "--format", "nonsense").returncode == 2
    assert command("build", "--help", "--lang", "es").stdout.startswith("Uso: hydro build")


@pytest.mark.parametrize("name", ["ejemplo-4-2", "bombeo"])
def test_every_document_is_written(tmp_path, name):
    """Jinja2, WeasyPrint, fontTools, ziamath, Matplotlib, XlsxWriter, ReportLab, ezdxf; on Windows, gstreamer-libs."""
    assert hydro.build(PROJECTS / f"{name}.yaml", tmp_path).ok
    assert {file: (tmp_path / file).read_bytes()[: len(start)] for file, start in OUTPUTS.items()} == OUTPUTS


def test_a_project_is_validated(refused):
    """jsonschema and referencing."""
    findings = refused(one_pipe(pipe={"diameter": -1, "status": "shut", "lenght": 3}))
    assert sorted(finding.code for finding in findings) == ["not-an-option", "out-of-range", "unknown-key"]


def test_least_cost_sizing(solve):
    """SciPy's HiGHS. 20 L/s lose 25 m in 150 mm and 180 m in 100 mm."""
    sizes = [{"nominal": nominal, "cost": nominal} for nominal in (100, 150, 200)]
    project = one_pipe(
        pipe={"catalog": "own", "diameter": "auto"},
        catalogs={"own": {"sizes": sizes}},
        criteria={"min_pressure": 10},
        sizing={"method": "least-cost"},
    )
    assert solve(project)["pipes"]["P"]["diameter"] == 150


def test_schedules_and_fittings(solve):
    """fluids. Schedule 40 of 2 in is 60.3 × 3.91 mm."""
    fittings = {"bend": {"angle": 90, "radius": 150}, "miter": {"angle": 30}}
    results = solve(one_pipe(1, pipe={"catalog": "galvanized-steel", "diameter": "2 in", "minor_losses": fittings}))
    assert results["pipes"]["P"]["inner_diameter"] == near(52.48, 0.01)


def test_a_workbook_is_read(write, tmp_path):
    """python-calamine."""
    with xlsxwriter.Workbook(tmp_path / "datos.xlsx") as book:
        sheet = book.add_worksheet("Nodos")
        sheet.write_row(0, 0, ["Nodo", "Elevación", "Demanda"])
        sheet.write_row(1, 0, ["N", 12.5, 20])
    project = network({"P": ("R", "N", 100, 150)}, "datos.xlsx#Nodos")
    assert hydro.load(write(project)).nodes["N"].elevation == 12.5


def test_coordinates_are_projected(write, tmp_path):
    """pyproj. The origin of UTM zone 14 is 99° W on the equator."""
    nodes, reservoirs = {"N": {"elevation": 0, "x": 500000, "y": 0}}, {"R": {"head": 10, "x": 500000, "y": 100}}
    project = network({"P": ("R", "N", 100, 150)}, nodes, reservoirs, project={"crs": "EPSG:32614"})
    assert command("export", write(project), "-o", tmp_path / "map.geojson").returncode == 0
    features = json.loads((tmp_path / "map.geojson").read_text(encoding="utf-8"))["features"]
    assert near([-99, 0], 1e-6) in [f["geometry"]["coordinates"] for f in features if f["geometry"]["type"] == "Point"]


def test_the_progress_bar_is_drawn():
    """rich. The terminal is pretended, and the work held back until the bar shows."""
    slow_on_a_terminal = """
import sys, time
from hydro.cli import console
from hydro.model.language import Words
sys.stderr.isatty = lambda: True
with console.working(Words("en")):
    time.sleep(console._PATIENCE + 2)
"""
    drawn = command("--version", before=slow_on_a_terminal, TERM="xterm").stderr
    assert "\u2501" in drawn or "-----" in drawn  # the second on Windows' old console


def test_pango_s_wheel_is_asked_for_only_where_it_exists():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wheel = next(one for one in map(Requirement, project["dependencies"]) if one.name == "gstreamer-libs")
    systems = [("win32", "AMD64"), ("win32", "ARM64"), ("linux", "x86_64"), ("darwin", "arm64")]
    wanted = [wheel.marker.evaluate({"sys_platform": name, "platform_machine": machine}) for name, machine in systems]
    assert wanted == [True, False, False, False]


def test_a_drawing_is_imported_and_laid_on_its_terrain(tmp_path):
    """shapely, and ezdxf as a reader."""
    folder = PROJECTS / "plano"
    done = command("import", folder / "plano.dxf", "-o", tmp_path / "p.yaml", "--terrain", folder / "puntos.csv")
    assert "Pipes: 5. Nodes: 6." in done.stdout


def test_contours_are_traced(write, tmp_path):
    """contourpy. The ground rises from 100 m to 110 m."""
    write("x,y,z\n-50,-50,100\n-50,50,100\n450,-50,110\n450,50,110\n", "ground.csv")
    nodes, reservoirs = {"N": {"x": 400, "y": 0}}, {"R": {"head": 150, "x": 0, "y": 0}}
    path = write(network({"P": ("R", "N", 400, 150)}, nodes, reservoirs, terrain="ground.csv"))
    hydro.build(path, tmp_path, only=["planos.pdf"])
    assert "102.5" in pypdf.PdfReader(tmp_path / "planos.pdf").pages[0].extract_text().split()
