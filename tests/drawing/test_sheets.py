"""The sheets to plot, measured with shapely and from the PDF itself, and not by what placed their labels."""

import io
import math
import re
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import ezdxf
import pypdf
import pytest
import shapely
from shapely import affinity

import hydro
from hydro.design.checks.survey import Scope
from hydro.document.sheets import compose_sheets, cruceros, plan
from hydro.drawing.drawings import Drawings
from hydro.drawing.label_space import LabelSpace
from hydro.drawing.plan_sheets import PlanDrafter
from hydro.drawing.shapes import Path, Text
from hydro.model.execution import Execution
from hydro.stages import run
from hydro.writers.dxf import dxf_bytes
from hydro.writers.sheets_pdf import sheets_pdf_bytes
from support.edits import edited
from support.projects import PROJECTS, SHARED, example, near, needs_shared, network
from support.wells import WELL

EXAMPLES = sorted(path for path in PROJECTS.glob("*.yaml") if not path.name.endswith(".lock.yaml"))
MODENA = SHARED / "projects" / "modena.yaml"
CAPITALS = 0.662  # of the size, in STIX and in Times
MM = 25.4 / 72


class Plotted(NamedTuple):
    analysis: object
    drawings: Drawings
    words: object
    set: object

    def texts(self, layer=None):
        found = (shape for sheet in self.set.sheets for shape in sheet.shapes if isinstance(shape, Text))
        return [" ".join(shape.text.split()) for shape in found if layer in (None, shape.layer)]

    @property
    def prose(self):
        return " ".join(self.texts())

    def pdf(self):
        return pypdf.PdfReader(io.BytesIO(sheets_pdf_bytes(self.set)))

    def dxf(self):
        return ezdxf.read(io.StringIO(dxf_bytes(self.analysis, self.drawings, self.set, self.words).decode()))


@cache
def analysed(path):
    return run(hydro.load(path), Scope(sweeps=False, period=False), Execution())


@cache
def plotted(path, size="90x60", language="en"):
    analysis = analysed(path)
    project = replace(analysis.project, report=analysis.project.report._replace(sheet=size))
    analysis = analysis._replace(sizes=analysis.sizes._replace(project=project))
    words = project.words(language, local=True)
    drawings = Drawings(analysis, words)
    return Plotted(analysis, drawings, words, compose_sheets(analysis, drawings, words))


def overlapping(texts, boxes):
    pairs = zip(*shapely.STRtree(boxes).query(boxes, "intersects"), strict=True)
    return [(texts[one], texts[other]) for one, other in pairs if one < other]


def faults(made):
    paper, found = made.set.paper, []
    frame = shapely.box(20, 10, paper.width - 10, paper.height - 10)
    for sheet in made.set.sheets:
        texts = [shape for shape in sheet.shapes if isinstance(shape, Text)]
        boxes = shapely.polygons([text.corners for text in texts])
        found += overlapping([text.text for text in texts], boxes)
        found += [("outside", text.text) for text, box in zip(texts, boxes, strict=True) if not frame.contains(box)]
        found += [("small", text.text) for text in texts if text.size * CAPITALS < 2]
        lines = (shape for shape in sheet.shapes if isinstance(shape, Path))
        found += [("outside", line.layer) for line in lines if not frame.covers(shapely.multipoints(line.points))]
    return found


def unlabelled(made):
    project = made.analysis.project.as_designed
    at_nodes = made.texts("node-data")
    nodes = {text.partition(" [")[0] for text in at_nodes}
    links = {text.partition(": ")[0] for text in made.texts("pipe-labels")}
    numbers = {int(n) for text in at_nodes for listed in re.findall(r"\[([\d, ]+)\]", text) for n in listed.split(",")}
    feet = {name for name, node in project.nodes.items() if node.well}
    in_wells = {link.id for foot in feet for link in project.links_at[foot]}
    missing = (set(project.all_nodes) - feet - nodes) | (set(project.links) - in_wells - links)
    return missing | ({crucero.number for crucero in made.analysis.takeoff.cruceros.all} - numbers)


def test_the_measure_sees_each_fault():
    made = plotted(PROJECTS / "tres-estanques.yaml")
    shapes = [Text("frame", (100, 100), "one", 4), Text("frame", (103, 99), "two", 4, angle=30)]
    shapes += [Text("frame", (885, 100), "past", 4), Text("frame", (200, 100), "tiny", 3)]
    spoiled = made._replace(set=made.set._replace(sheets=[made.set.sheets[0]._replace(shapes=shapes)]))
    assert faults(spoiled) == [("one", "two"), ("outside", "past"), ("small", "tiny")]
    assert unlabelled(spoiled) >= {*made.analysis.project.all_nodes, *made.analysis.project.links, 1}


@pytest.mark.parametrize(("size", "language"), [("90x60", "en"), ("a3", "es")])
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_label_of_an_example_overlaps_or_is_left_out(path, size, language):
    made = plotted(path, size, language)
    assert faults(made) == []
    assert unlabelled(made) == set()
    assert not re.search(r"\b(nan|inf|None)\b|[{}@]|pvc-|hdpe-|ductile-iron", made.prose)


@needs_shared
def test_modena_is_labelled_whole_on_four_sheets():
    made = plotted(MODENA)
    assert faults(made) == []
    assert unlabelled(made) == set()
    with_plan = [sheet for sheet in made.set.sheets if any(shape.layer == "pipes" for shape in sheet.shapes)]
    assert len(with_plan) <= 4
    matches = [sorted(re.findall(r"Matches sheet (\d)", str(sheet.shapes))) for sheet in with_plan]
    assert matches == [["2", "3"], ["1", "4"], ["1", "4"], ["2", "3"]]


def printed(page):
    """Each text of a page with its box and the height of its capitals, from the PDF's own operators and widths."""
    fonts, found = page["/Resources"]["/Font"], []
    for operands, operator in page.get_contents().operations:
        if operator == b"Tf":
            font, size = fonts[operands[0]], float(operands[1])
        elif operator == b"Tm":
            matrix = [float(value) for value in operands]
        elif operator == b"Tj":
            codes = operands[0].original_bytes
            width = sum(float(font["/Widths"][code - font["/FirstChar"]]) for code in codes) * size / 1000
            cos, sin, _, _, x, y = matrix
            box = affinity.affine_transform(shapely.box(0, -0.2 * size, width, 0.7 * size), [cos, -sin, sin, cos, x, y])
            found.append((codes, box, size * CAPITALS))
    return found


@pytest.mark.parametrize("name", ["pueblo", "conduccion"])
def test_no_text_overlaps_in_the_pdf_itself(name):
    made = plotted(PROJECTS / f"{name}.yaml")
    for page, sheet in zip(made.pdf().pages, made.set.sheets, strict=True):
        to_points = [values for values, operator in page.get_contents().operations if operator == b"cm"][-1]
        assert [float(value) * MM for value in to_points] == near([1, 0, 0, 1, 0, 0], 1e-6)
        texts, boxes, heights = zip(*printed(page), strict=True)
        assert len(texts) == sum(isinstance(shape, Text) for shape in sheet.shapes)
        assert overlapping(texts, boxes) == []
        assert min(heights) >= 2
        assert shapely.box(20, 10, 890, 590).contains(shapely.union_all(boxes))


@pytest.mark.parametrize(("size", "sides"), [("90x60", (900, 600)), ("a1", (841, 594)), ("a3", (420, 297))])
def test_the_pdf_and_the_layouts_are_the_same_sheets(write, tmp_path, size, sides):
    path = write(example("conduccion", report={"sheet": size}))
    assert len(hydro.build(path, tmp_path, only=["planos.pdf", "plano.dxf"]).files) == 2
    drawing, pages = ezdxf.readfile(tmp_path / "plano.dxf"), pypdf.PdfReader(tmp_path / "planos.pdf").pages
    audit = drawing.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    layouts = [drawing.layout(name) for name in drawing.layout_names_in_taborder()[1:]]
    for number, (layout, page) in enumerate(zip(layouts, pages, strict=True), 1):
        assert [float(side) * MM for side in page.mediabox[2:]] == near(sides, 0.01)
        setup = layout.dxf
        assert (setup.paper_width, setup.paper_height, setup.plot_paper_units) == (*sides, 1)
        assert (setup.scale_numerator, setup.scale_denominator, setup.left_margin, setup.plot_rotation) == (1, 1, 0, 0)
        texts = layout.query("TEXT")
        assert min(text.dxf.height for text in texts) >= 2
        assert f"{number} de {len(pages)}" in [text.dxf.text for text in texts]
        assert "".join("".join(text.dxf.text for text in texts).split()) == "".join(page.extract_text().split())


def test_the_plan_is_true_to_its_scale():
    made = plotted(PROJECTS / "pueblo.yaml")
    (ratio,) = re.findall(r"Scale 1:([\d ]+?) \D", " ".join(made.texts("title")) + " .")[:1]
    pipes = [shape for shape in made.set.sheets[0].shapes if shape.layer == "pipes"]
    drawn = sum(math.dist(*pair) for pipe in pipes for pair in pairwise(pipe.points))
    laid = sum(pipe.length for pipe in made.analysis.project.pipes.values())
    assert drawn * int(ratio.replace(" ", "")) / 1000 == near(laid, 0.01)
    looks = Counter((pipe.width, pipe.dashed and pipe.pattern) for pipe in pipes)
    sizes = Counter(pipe.sized.nominal for pipe in made.analysis.project.pipes.values())
    assert sorted(looks.values()) == sorted(sizes.values())


def test_a_pumping_station_has_an_inset_and_a_detail():
    made = plotted(PROJECTS / "bombeo.yaml")
    assert re.search(r"Detail A, of sheet 1\. Scale 1:\d", made.prose)
    assert "Pumping station B1, B2: delivery piping" in made.prose
    pumps = [text.at for text in made.set.sheets[0].shapes if isinstance(text, Text) and text.text in ("B1", "B2")]
    assert math.dist(*pumps) > 10


def test_the_band_gives_the_levels_of_the_results():
    made = plotted(PROJECTS / "conduccion.yaml")
    upright = (s for sheet in made.set.sheets for s in sheet.shapes if isinstance(s, Text) and s.layer == "profiles")
    texts = [text for text in upright if text.angle == 90 and text.anchor == "middle"]
    (crest,) = (text for text in texts if text.text == "1+500.00")
    column = sorted((text for text in texts if text.at[0] == crest.at[0]), key=lambda text: text.at[1])
    head = hydro.analyze(hydro.load(PROJECTS / "conduccion.yaml")).results("en")["scenarios"]["design"]["nodes"]
    head = head["Cresta"]["head"]
    assert [float(text.text) for text in column[1:]] == near([1891, 1890, head, head - 1890], 0.005)
    for crucero in made.analysis.takeoff.cruceros.all:
        if crucero.station is not None:
            assert any(text.endswith(f"[{crucero.number}]") for text in made.texts("profiles"))


def test_the_details_have_the_dimensions_of_the_quantities():
    made = plotted(PROJECTS / "pueblo.yaml")
    takeoff, cells = made.analysis.takeoff, " ".join(made.texts("parts"))
    rows = re.findall(
        r"(\d\.\d\d) (\d\.\d\d) (\d\.\d\d) (\d+)(?= |$)", cells.partition("Greatest")[2].split("Valve box")[0]
    )
    volume = sum(math.prod(map(float, row)) for row in rows)
    assert [volume] == near([row.quantity for row in takeoff.quantities if row.item.item == "thrust-block"], 0.005)
    assert "0.060 0.55 0.70 0.10 0.30" in cells  # 50 mm pipe, in the table's trench
    assert "1.90 1.60 1.46" in cells  # the box for one valve


def long_line():
    ground = [[station, round(3000 - station / 40 + 9 * math.sin(station / 260), 2)] for station in range(0, 7001, 20)]
    pipe = {"from": "Intake", "to": "Store", "design_flow": 4, "chambers": "auto", "ground": ground, "cover": 0.8}
    return {
        "sizing": {"method": "available-head"},
        "criteria": {"max_static_pressure": 70},
        "reservoirs": {
            "Intake": {"head": 3020, "elevation": 3000},
            "Store": {"head": 2836, "elevation": ground[-1][1]},
        },
        "network": {"pipes": {"LC": pipe | {"catalog": "pvc-c10", "diameter": "auto"}}},
        "construction": {"soil": "sand"},
    }


def test_a_long_line_without_coordinates_continues_and_names_its_chambers(write):
    made = plotted(write(long_line()), "a3")
    assert faults(made) == []
    parts = re.findall(r"part \d+ of \d+: from (\S+) to (\S+)", made.prose)
    assert (parts[0][0], parts[-1][1]) == ("0+000.00", "7+000.00")
    assert [start for start, _ in parts[1:]] == [end for _, end in parts[:-1]] != []
    assert any(text.startswith("BPC-1 [") for text in made.texts("profiles"))
    assert "Trench section" in made.prose
    blocks = [block for block in made.dxf().blocks if block.name.startswith("CRUCERO")]
    in_cad = " ".join(text.dxf.text for block in blocks for text in block.query("TEXT"))
    for cards in (" ".join(made.texts("cruceros")), in_cad):
        assert "= BPC-1" in cards
        assert not re.search(r"@|/v", cards)


def test_a_well_has_its_section_in_the_country_s_terms(write):
    project = WELL | {"preset": "peru", "report": {"decimal": "comma"}, "fittings": {"rules": "field"}}
    made = plotted(write(project), "a3", "es")
    assert faults(made) == []
    assert "Nivel dinámico: 80,00 m (profundidad 20,00 m)" in made.texts()
    assert "Medidor de caudal" in made.texts()


def test_contours_lie_where_the_ground_has_their_level(write):
    write("x,y,z\n-200,-200,90\n-200,200,90\n600,-200,130\n600,200,130\n", "ground.csv")  # 100 m at x = 0
    nodes, reservoirs = {"N": {"x": 400, "y": 0}}, {"R": {"head": 150, "x": 0, "y": 0}}
    pipes = {"P": ("R", "N", 400, 150, {"existing": True})}
    made = plotted(write(network(pipes, nodes, reservoirs, terrain="ground.csv")))
    shapes = made.set.sheets[0].shapes
    (start, _), (end, _) = next(shape.points for shape in shapes if shape.layer == "pipes")
    levels = [shape for shape in shapes if shape.layer == "contours" and isinstance(shape, Text)]
    assert len(levels) > 3
    for text in levels:
        x = shapely.Polygon(text.corners).centroid.x
        assert float(text.text) == near(100 + 20 * (x - start) / (end - start), 0.05)
    assert "Existing pipe" in made.texts("legend")


def test_long_names_and_strange_letters_do_no_harm(write):
    node, pipe = "W" * 300, "管\U0001f6b0 " * 60
    info = dict.fromkeys(("name", "location", "client", "author", "license", "date", "revision"), "Ж\n%%c 水" * 90)
    profile = {"profile": [[0, 90], [150, 95], [300, 60]]}
    project = network({pipe: ("R", node, 300, 150, profile)}, {node: {"elevation": 60}}, project=info, construction={})
    made = plotted(write(project), "a3")
    assert faults(made) == []
    assert "Ж %%c" in made.pdf().pages[0].extract_text()
    audit = made.dxf().audit()
    assert (audit.errors, audit.fixes) == ([], [])


def test_labels_that_no_inset_can_part_are_listed(write):
    nodes = {f"N{number}": {"elevation": 0, "x": 0, "y": 0} for number in range(30)}
    pipes = {f"P{name}": ("R", name, 10, 100) for name in nodes}
    nodes["Far"], pipes["Main"] = {"elevation": 0, "x": 500, "y": 0}, ("R", "Far", 500, 100)
    made = plotted(write(network(pipes, nodes, {"R": {"head": 30, "x": 0, "y": 0}})))
    assert faults(made) == []
    listed = {text.partition(" [")[0] for text in made.texts("parts")}
    assert set() < unlabelled(made) & {*nodes, *pipes} <= listed
    assert "Labels with no room on the plan" in made.prose


@pytest.mark.parametrize(
    ("index", "side", "name"), [(0, 80, "Detail A"), (26, 80, "Detail AA"), (27, 14, "AB"), (702, 80, "Detail AAA")]
)
def test_an_inset_has_a_short_name_and_in_little_room_its_letter(index, side, name):
    made = plotted(PROJECTS / "ejemplo-4-2.yaml")
    drafter, space = PlanDrafter(made.drawings, made.words, (500, 500)), LabelSpace((0, 0, side, side))
    assert space.place(drafter._places_round((1, 1, 12, 12), index, space))[0].text == name


def test_every_sheet_says_that_the_quantities_are_incomplete(write):
    made = plotted(write(edited(example("ejemplo-4-2"), {"construction": {"trench_width": 0.1}})), "a3")
    assert not made.analysis.takeoff.complete
    assert made.prose.count("INCOMPLETE") == len(made.set.sheets) > 1
    assert "INCOMPLETE" not in plotted(PROJECTS / "ejemplo-4-2.yaml").prose


def test_what_is_abridged_is_said(write, monkeypatch):
    monkeypatch.setattr(plan, "MOST_LABELS", 10)
    monkeypatch.setattr(cruceros, "MOST_CARDS", 2)
    made = plotted(write(example("ejemplo-4-2")))
    assert faults(made) == []
    assert made.texts("pipe-labels") == []
    assert "OVERVIEW" in made.prose
    assert "ABRIDGED: the 2 most repeated kinds of crucero" in made.prose


def test_a_project_of_calculations_gets_one_sheet_that_says_so(write):
    made = plotted(write({"calculations": example("bombeo")["calculations"]}))
    assert len(made.pdf().pages) == 1
    assert "no network to draw" in made.prose


def test_a_block_that_holds_by_its_weight_is_told(write):
    profile = {"material": "ductile-iron", "profile": [[0, 0], [40, 30], [80, 0]]}
    pipes, sources = {"P": ("R", "N", 100, 150, profile)}, {"R": {"head": 100, "elevation": 0}}
    rules = {"fittings": {"rules": "field"}, "construction": {"soil": "sand"}}
    made = plotted(write(network(pipes, {"N": {"elevation": 0, "demand": 1}}, sources, **rules)))
    (crest,) = (crucero for crucero in made.analysis.takeoff.cruceros.all if crucero.station == 40)
    assert f"by its weight: {crest.number}." in made.prose
