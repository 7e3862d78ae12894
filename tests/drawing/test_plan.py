import math
from itertools import combinations

import pytest
from matplotlib.path import Path as Outline

from hydro.document.blocks import Figure
from hydro.document.chapters import plan
from hydro.document.composer import Composer
from hydro.drawing.drawings import Drawings
from hydro.drawing.shapes import Text
from hydro.model.language import Words
from support.projects import PROJECTS, SHARED, analysis_of, needs_shared


def overlaps(shapes):
    texts = [shape for shape in shapes if isinstance(shape, Text)]
    return [
        (one.text, other.text)
        for one, other in combinations(texts, 2)
        if math.dist(one.at, other.at) < 40
        and Outline([*one.corners, one.corners[0]]).intersects_path(Outline([*other.corners, other.corners[0]]))
    ]


def test_the_measure_of_overlap_sees_one():
    assert overlaps([Text("nodes", (0, 0), "657.68"), Text("nodes", (3, 1), "AB", angle=30)]) == [("657.68", "AB")]


@pytest.mark.parametrize("name", ["ejemplo-4-1", "ejemplo-4-2", "ejemplo-4-3", "serie-paralelo", "bombeo", "pueblo"])
def test_every_element_is_labelled_and_no_label_covers_another(name):
    analysis = analysis_of(PROJECTS / f"{name}.yaml", sweeps=False, period=False)
    drawings = Drawings(analysis, Words("es"))
    written = {s.text.split(" [")[0].split(":")[0] for s in drawings.plan.shapes if isinstance(s, Text)}
    assert written >= {*analysis.project.all_nodes, *analysis.project.links}
    assert overlaps(drawings.plan.shapes) == []
    sketches = [drawings.sketch_of(group[0]) for group in analysis.takeoff.cruceros.groups]
    assert [pair for sketch in sketches for pair in overlaps(sketch.shapes)] == []


def figures_of(path):
    analysis, words = analysis_of(path, sweeps=False, period=False), Words("en")
    drawings = Drawings(analysis, words)
    blocks = plan.write(Composer(analysis, None, drawings, words))
    return analysis, drawings, {block.caption: block.picture for block in blocks if isinstance(block, Figure)}


@needs_shared
def test_the_memoria_gives_an_overview_of_a_city_and_cad_all_its_labels():
    analysis, drawings, figures = figures_of(SHARED / "projects" / "modena.yaml")
    assert len(figures) == 2
    named = {shape.text for shape in figures["Overview of the network"].shapes if isinstance(shape, Text)}
    assert named >= {*analysis.project.reservoirs, "New pipe, Ø400"}
    written = {s.text.split(" [")[0] for s in drawings.plan.shapes if isinstance(s, Text) and s.bold}
    assert written >= set(analysis.project.all_nodes)


def test_the_memoria_enlarges_a_pumping_station():
    _, _, figures = figures_of(PROJECTS / "bombeo.yaml")
    (station,) = (picture for caption, picture in figures.items() if caption.startswith("Detail of the plan"))
    assert {"B1", "B2"} <= {shape.text.split(":")[0] for shape in station.shapes if isinstance(shape, Text)}
    assert overlaps(station.shapes) == []
