"""Drawings whose lengths and junctions are known, in every format."""

import contextlib
import json
import math
import random
import zipfile

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import hydro
from hydro.readers import limits
from hydro.readers.survey.labels import make_in
from support.drawings import CRS, EAST, LINES, NORTH, PIPES, WRITERS, dxf, imported, kml_text, lengths, placed
from support.projects import SHARED, command, example, near, needs_shared, results_of


def made(project):
    pipes = project["network"]["pipes"]
    return sorted(
        (round(length, 2), pipes[name]["diameter"], pipes[name]["material"])
        for name, length in lengths(project).items()
    )


def refusal(path, **options):
    with pytest.raises(hydro.InputError) as caught:
        imported(path, **options)
    return caught.value.findings[0].code


def warned(findings):
    return {one.code: one.values for one in findings if one.severity == "warning"}


@pytest.mark.parametrize("suffix", WRITERS)
def test_every_format_gives_the_same_network(tmp_path, suffix):
    WRITERS[suffix](path := tmp_path / f"red.{suffix}")
    project, findings = imported(path)
    assert (made(project), len(project["network"]["nodes"]), warned(findings)) == (PIPES, 4, {})
    assert project["project"].get("crs") == (None if suffix == "dxf" else CRS)
    assert project["network"]["nodes"]["N1"] == {"x": near(EAST, 0.002), "y": near(NORTH, 0.002)}


@pytest.mark.parametrize(
    ("saving", "warning"),
    [
        ({"unit": 4, "scale": 1000}, None),
        ({"unit": 2, "scale": 1 / 0.3048}, None),
        ({"unit": 1}, "unit-overruled"),
        ({"unit": 1, "scale": 1 / 0.0254}, "unit-converted"),
        ({"unit": 0, "scale": 1}, "unit-unknown"),
        ({"unit": 0}, None),
        ({"fmt": "bin"}, None),
    ],
)
def test_a_dxf_comes_in_metres(tmp_path, saving, warning):
    project, findings = imported(dxf(tmp_path / "red.dxf", **saving))
    assert (made(project), list(warned(findings))) == (PIPES, [warning] if warning else [])


def test_arcs_bulges_and_blocks(tmp_path):
    def draw(document, space):
        space.add_arc((0, 0), 100, 0, 90)
        space.add_lwpolyline([(100, 0, 1), (160, 0, 0)], "xyb")
        document.blocks.new("ramal").add_line((0, 0), (25, 0))
        space.add_blockref("ramal", (0, 100), {"rotation": 90, "xscale": 2, "yscale": 2, "layer": "PVC 63"})
        document.blocks.new("símbolo").add_lwpolyline([(-1, -1), (1, 1), (1, -1), (-1, 1)], close=True)
        space.add_blockref("símbolo", (0, 150), {"layer": "TANQUE"})

    project, _ = imported(dxf(tmp_path / "red.dxf", {}, draw))
    assert sorted(lengths(project).values()) == pytest.approx([50, 30 * math.pi, 50 * math.pi], rel=5e-4)
    assert project["network"]["pipes"]["T3"]["diameter"] == 63
    assert list(project["reservoirs"].values()) == [{"x": 0, "y": 150}]


def test_doubts_are_reported_with_their_places_and_left_as_drawn(tmp_path):
    others = {"a": [(50, 0.6), (50, 40)], "b": [(150, -20), (150, 20)], "c": LINES["PEAD 63 mm"][::-1]}
    project, findings = imported(dxf(tmp_path / "red.dxf", LINES | others))
    places = {code: (values["x"] - EAST, values["y"] - NORTH) for code, values in warned(findings).items()}
    assert places.pop("separate-part") in [near((50, 0.6), 1e-6), near((150, -20), 1e-6)]
    assert places == {"near-miss": near((50, 0.6), 1e-6), "lines-cross": (150, 0), "duplicate-line": (120, -40)}
    assert len(lengths(project)) == 5
    assert len(lengths(imported(tmp_path / "red.dxf", snap=1)[0])) == 6


def test_layers_are_chosen_or_left_out_by_name(tmp_path):
    path = dxf(tmp_path / "red.dxf", LINES | {"CURVAS_NIVEL": [(0, 50), (300, 50)]})
    assert made(imported(path)[0]) == PIPES and "layers-left-out" in warned(imported(path)[1])
    assert list(lengths(imported(path, layers=["pvc 110"])[0]).values()) == [300]
    assert refusal(path, layers=["PVC 11"]) == "unknown-layer"


def test_a_ring_is_two_pipes(tmp_path):
    project, _ = imported(dxf(tmp_path / "red.dxf", {"PVC 63": [(0, 0), (40, 0), (40, 30), (0, 30), (0, 0)]}))
    assert list(lengths(project).values()) == [70, 70]


@given(st.lists(st.integers(1, 199), unique=True, max_size=8), st.randoms(use_true_random=False))
def test_branches_cut_their_main_whatever_their_order_and_slip(tmp_path_factory, stations, chance):
    lines = [[(0, 0), (200, 0)], *([(at, chance.uniform(-0.09, 0.09)), (at, 30)] for at in stations)]
    chance.shuffle(lines)
    drawn = {f"L{number}": corners[:: chance.choice((1, -1))] for number, corners in enumerate(lines)}
    project, _ = imported(dxf(tmp_path_factory.mktemp("comb") / "red.dxf", drawn))
    assert (len(lengths(project)), len(project["network"]["nodes"])) == (2 * len(stations) + 1, 2 * len(stations) + 2)
    assert sum(lengths(project).values()) == near(200 + 30 * len(stations), 0.15 * len(stations) + 1e-6)


@pytest.mark.parametrize(
    ("text", "make"),
    [
        ("PVC110-PN16", {"diameter": 110, "material": "pvc", "rating": "16 bar"}),
        ('FoGo 1 1/2"', {"diameter": "1 1/2 in", "material": "galvanized-steel"}),
        ("PEAD PE100 SDR17 63", {"diameter": 63, "material": "hdpe"}),
        ("TUB_PVC_C-10_2PULG", {"diameter": "2 in", "material": "pvc"}),
        ("AGUA DN 200", {"diameter": 200}),
        ("PVC_3-4_PULG", {"diameter": "3/4 in", "material": "pvc"}),
        ("PVC 1-1_2in", {"diameter": "1 1/2 in", "material": "pvc"}),
        ("PVC DN 11_2in", {"diameter": "1 1/2 in", "material": "pvc"}),
        ("PVC_2_5_pulg", {"diameter": "2.5 in", "material": "pvc"}),
        ("PVC 160 PSI", {"material": "pvc"}),
        ("RED 2024", {}),
        ("PVC ETAPA 12", {"material": "pvc"}),
    ],
)
def test_a_layer_says_its_make(text, make):
    assert make_in(text) == make


def test_the_command_writes_what_is_still_to_fill_in_and_overwrites_nothing(tmp_path):
    done = command("import", dxf(tmp_path / "red.dxf"), "--lang", "es")
    text = (tmp_path / "red.yaml").read_text(encoding="utf-8")
    assert done.returncode == 0 and "# - La fuente." in text and yaml.safe_load(text)["fittings"] == {"rules": "field"}
    assert "    T3: {from: N3, to: N4, diameter: 63, material: hdpe}\n" in text
    assert command("import", tmp_path / "red.dxf").returncode == 2


def test_a_dwg_is_told_how_to_be_saved(tmp_path):
    for name in ("red.dwg", "red.dxf"):
        (tmp_path / name).write_bytes(b"AC1032" + bytes(99))
        done = command("import", tmp_path / name)
        assert done.returncode == 2 and "Save As" in done.stderr


@pytest.mark.parametrize("suffix", ["kmz", "geojson"])
@pytest.mark.parametrize("name", ["pueblo", "bombeo"])
def test_an_export_comes_back_with_its_pipes_nodes_and_lengths(write, tmp_path, name, suffix):
    file = write(example(name) | {"project": {"crs": CRS}, "report": {}, "sizing": {}})
    before = hydro.load(file)
    out = tmp_path / f"red.{suffix}"
    assert command("export", file, "-o", out).returncode == 0
    again, results = imported(out, crs=CRS)[0], results_of(file)
    nodes = {**again["network"]["nodes"], **again.get("reservoirs", {}), **again.get("tanks", {})}
    assert {key: (one["x"], one["y"], one["elevation"]) for key, one in nodes.items()} == {
        key: near((*node.point, node.elevation), 0.003) for key, node in before.all_nodes.items()
    }
    assert {
        key: (one["from"], one["to"], one["length"], one["diameter"]) for key, one in again["network"]["pipes"].items()
    } == {
        key: (pipe.start, pipe.end, near(pipe.length, 1e-6), results["pipes"][key]["diameter"])
        for key, pipe in before.pipes.items()
    }


def test_a_kmz_has_cruceros_chambers_and_valves_and_keeps_text_as_text(write, tmp_path):
    (x0, y0), (x1, y1) = placed([(0, 0), (600, 0)])
    line = {"from": "R", "to": "<b>N</b>", "diameter": 50, "roughness": 150, "chambers": [400]}
    project = {
        "project": {"crs": CRS, "language": "en"},
        "reservoirs": {"R": {"head": 100, "x": x0, "y": y0}},
        "network": {
            "nodes": {"<b>N</b>": {"elevation": 20, "demand": 1, "x": x1, "y": y1}},
            "pipes": {"L": line | {"profile": [[0, 99], [100, 70], [200, 80], [600, 20]]}},
        },
    }
    assert command("export", write(project), "-o", tmp_path / "red.kmz").returncode == 0
    text = zipfile.ZipFile(tmp_path / "red.kmz").read("doc.kml").decode()
    for name in ("Pipes", "Break-pressure chambers", "Cruceros", "Valves", "Air valve", "Drain"):
        assert f"<name>{name}</name>" in text
    assert "Flow: 1.00 L/s" in text and "<b>" not in text and "<description>&lt;b" not in text


def test_xml_that_names_other_files_or_swells_is_refused(tmp_path):
    (tmp_path / "secreto.txt").write_text("PVC 999")
    doctype = f'<!DOCTYPE kml [<!ENTITY x SYSTEM "{(tmp_path / "secreto.txt").as_uri()}">]><kml'
    (tmp_path / "red.kml").write_text(kml_text().replace("<kml", doctype).replace("PVC 110", "&x;"))
    assert refusal(tmp_path / "red.kml") == "xml-doctype"


def test_a_gis_file_that_is_another_format_is_not_opened(tmp_path):
    WRITERS["geojson"](tmp_path / "otro.geojson")
    link = f"<OGRVRTDataSource><OGRVRTLayer name='otro'><SrcDataSource>{tmp_path / 'otro.geojson'}</SrcDataSource>"
    (tmp_path / "red.gpkg").write_text(link + "</OGRVRTLayer></OGRVRTDataSource>")
    assert refusal(tmp_path / "red.gpkg") == "not-a-drawing"


def test_an_archive_or_a_block_past_its_limit_is_refused(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "red.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", kml_text() + " " * 50_000)
    monkeypatch.setattr(limits, "FILE_BYTES", 40_000)
    assert refusal(tmp_path / "red.kmz") == "past-limit"

    def draw(document, space):
        document.blocks.new("yo").add_blockref("yo", (1, 1))
        space.add_blockref("yo", (0, 0))

    assert refusal(dxf(tmp_path / "red.dxf", draw=draw)) == "past-limit"


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_cut_or_mutated_file_is_read_or_refused(tmp_path, suffix):
    WRITERS[suffix](path := tmp_path / f"red.{suffix}")
    data, chance = path.read_bytes(), random.Random(suffix)
    for _ in range(8):
        path.write_bytes(data[: chance.randrange(len(data) - 4)])
        with contextlib.suppress(hydro.InputError):
            assert made(imported(path)[0]) == PIPES
    for _ in range(25):
        changed = bytearray(data)
        for _ in range(chance.randint(1, 6)):
            changed[chance.randrange(len(data))] = chance.choice(b'09e-.,<"{\n\0\xff')
        path.write_bytes(changed)
        with contextlib.suppress(hydro.InputError):
            assert imported(path)[0]["network"]["pipes"]


@needs_shared
@pytest.mark.parametrize(
    ("name", "pipes", "nodes", "length", "apart"),
    [("mains.gpkg", 131, 119, 7253.70, False), ("extension.dxf", 15, 17, 668.09, True)],
)
def test_real_files_read_as_their_makers_counted(name, pipes, nodes, length, apart):
    project, findings = imported(SHARED / "survey" / name)
    assert (len(lengths(project)), len(project["network"]["nodes"])) == (pipes, nodes)
    assert sum(lengths(project).values()) == near(length, 0.02) and ("separate-part" in warned(findings)) == apart
    assert all("diameter" in pipe and "material" in pipe for pipe in project["network"]["pipes"].values())


def test_a_multiline_is_a_pipe(tmp_path):
    project, _ = imported(dxf(tmp_path / "red.dxf", {}, lambda _, space: space.add_mline([(0, 0), (60, 0), (60, 40)])))
    assert list(lengths(project).values()) == [100]


def test_attributes_name_a_source_and_a_fraction_and_the_rest_are_told_of(tmp_path):
    def feature(shape, corners, **told):
        return {"type": "Feature", "properties": told, "geometry": {"type": shape, "coordinates": corners}}

    ends = placed([(0, 0), (90, 0)])
    features = [
        feature("LineString", ends, DIAMETRO="1 1/2", LONGITUD=135),
        feature("Point", ends[0], name="Captación"),
    ]
    (tmp_path / "red.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    project, findings = imported(tmp_path / "red.geojson")
    assert project["network"]["pipes"] == {"T1": {"from": "Captación", "to": "N1", "diameter": "1 1/2 in"}}
    assert list(project["reservoirs"]) == ["Captación"]
    assert [one.values["names"] for one in findings if one.code == "attributes-unread"] == [["LONGITUD"]]


def test_a_line_of_an_unknown_type_is_not_passed_over(tmp_path):
    WRITERS["geojson"](path := tmp_path / "red.geojson")
    path.write_text(path.read_text().replace("MultiLineString", "multilinestring", 1))
    assert refusal(path) == "bad-feature"


@pytest.mark.parametrize("end", [b"  \r\n", b"\r"])
def test_a_dxf_with_other_line_ends(tmp_path, end):
    path = dxf(tmp_path / "red.dxf")
    path.write_bytes(end.join(path.read_bytes().splitlines()))
    assert made(imported(path)[0]) == PIPES
