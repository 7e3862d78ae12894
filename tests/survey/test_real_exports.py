"""Drawings as GIS and CAD programs really export them."""

import json
import zipfile

import ezdxf
import pytest
from ezdxf import xref

import hydro
from support.drawings import CRS, EAST, NORTH, imported, lengths
from support.projects import command, near, network


def in_a_row(tmp_path, *attributes, same_route=False):
    """Import one line of 100 m for each set of attributes."""
    features = []
    for number, properties in enumerate(attributes):
        start = EAST + (0 if same_route else 100 * number)
        line = {"type": "LineString", "coordinates": [[start, NORTH], [start + 100, NORTH]]}
        features.append({"type": "Feature", "properties": properties, "geometry": line})
    (path := tmp_path / "red.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    project, findings = imported(path)
    return project, {found.code for found in findings if found.severity == "warning"}


def column(project, key):
    return [pipe.get(key) for pipe in project["network"]["pipes"].values()]


@pytest.mark.parametrize(
    ("typed", "read"),
    [
        ([8, 12, 14, 18], ["8 in", "12 in", "14 in", "18 in"]),
        ([0.5, 0.75, 2], ["0.5 in", "0.75 in", "2 in"]),
        ([0.1524, 0.6, 1.2], [152.4, 600, 1200]),
        ([20, 25, 32], [20, 25, 32]),
        ([110, 0, None], [110, None, None]),
        (["4 in", 110], ["4 in", 110]),
    ],
)
def test_a_column_has_one_unit(tmp_path, typed, read):
    project, warnings = in_a_row(tmp_path, *({"diametro": size} for size in typed))
    assert (column(project, "diameter"), warnings) == (read, set())


@pytest.mark.parametrize(
    ("key", "typed", "read", "warning"),
    [
        ("diameter", [4, 63, 110], [None, 63, 110], "sizes-unlike-column"),
        ("diameter", [2, 3, 25], ["2 in", "3 in", None], "sizes-unlike-column"),
        ("ENABLED", ["True", "False"], [None, None], "hydraulics-unread"),
        ("length", [100, "350 m"], [None, None], "lengths-unlike"),
        ("roughness", [0.0015, 0.26], [None, None], "roughness-of-another-law"),
        ("status", ["CLOSED", "abandonado"], ["closed", None], "hydraulics-unread"),
    ],
)
def test_what_is_left_out_is_named(tmp_path, key, typed, read, warning):
    project, warnings = in_a_row(tmp_path, *({key: value} for value in typed))
    assert (column(project, key), warnings) == (read, {warning})


def test_a_key_is_no_size_and_no_material(tmp_path):
    project, _ = in_a_row(tmp_path, {"cod_diametro": 14, "id_diam": 6, "cod_material": 3})
    assert column(project, "diameter") == column(project, "material") == [None]


def test_names_that_a_shapefile_cut_short(tmp_path):
    project, warnings = in_a_row(
        tmp_path, {"diametro_i": 57, "diametro_n": 63}, {"diametro_i": 99.4, "diametro_n": 110}
    )
    assert (column(project, "diameter"), column(project, "inner_diameter"), warnings) == ([63, 110], [57, 99.4], set())


def test_of_two_like_columns_one_is_read_and_the_other_named(tmp_path):
    project, warnings = in_a_row(tmp_path, {"diam_a": 63, "diam_b": 57}, {"diam_a": 110, "diam_b": 99})
    assert (column(project, "diameter"), warnings) == ([63, 110], {"hydraulics-unread"})


def test_points_and_a_line_that_is_cut(write):
    def feature(kind, corners, **properties):
        placed = [[EAST + x, NORTH + y] for x, y in corners]
        geometry = {"type": kind, "coordinates": placed if kind == "LineString" else placed[0]}
        return {"type": "Feature", "properties": properties, "geometry": geometry}

    features = [
        feature("LineString", [(0, 0), (200, 0)], minor_loss=10),
        feature("LineString", [(100, 0), (100, 80)]),
        feature("Point", [(0, 0)], name="R", node_type="Reservoir", cota=120),
        feature("Point", [(200, 0)], name="A", base_demand=0.005, cota=-9999),
        feature("Point", [(50, 0)], base_demand=0.002),
    ]
    project, findings = imported(write(json.dumps({"type": "FeatureCollection", "features": features}), "red.geojson"))
    assert column(project, "k") == [10, None, None]
    assert (project["reservoirs"]["R"]["head"], project["network"]["nodes"]["A"].get("elevation")) == (120, None)
    warnings = {found.code for found in findings if found.severity == "warning"}
    assert warnings == {"demands-unplaced", "point-units-doubtful"}


def test_states_are_read(tmp_path):
    rows = [{"estado": "Cerrada"}, {"initial_status": "Open", "check_valve": True}, {"ESTADO": "Existente", "cv": 0}]
    project, warnings = in_a_row(tmp_path, *rows)
    assert column(project, "status") == ["closed", "check", None]
    assert (column(project, "existing"), warnings) == ([None, None, True], set())


def test_pumps_and_valves_are_no_pipes(tmp_path):
    valve = {"link_type": "Valve", "name": "V", "diameter": 110, "valve_type": "PRV", "initial_setting": 25}
    project, _ = in_a_row(tmp_path, {"layer": "Bombas", "name": "B"}, {"layer": "Línea de la bomba"}, valve)
    assert list(project["network"]["pipes"]) == ["T1"]
    assert project["pumps"] == {"B": {"from": "N1", "to": "N2"}}
    assert project["network"]["valves"] == {
        "V": {"from": "N3", "to": "N4", "diameter": 110, "type": "prv", "setting": 25}
    }


@pytest.mark.parametrize(
    ("sizes", "kept", "warning"), [([100, 800], 2, "parallel-lines"), ([80, 80], 1, "duplicate-line")]
)
def test_mains_on_one_route(tmp_path, sizes, kept, warning):
    project, warnings = in_a_row(tmp_path, *({"diameter": size} for size in sizes), same_route=True)
    assert (column(project, "diameter"), warnings) == (sizes[:kept], {warning})


@pytest.mark.parametrize("suffix", ["kmz", "geojson"])
def test_our_own_export_keeps_its_pumps_and_valves(write, tmp_path, suffix):
    nodes = {name: {"elevation": 100, "x": EAST + 50 * at, "y": NORTH} for at, name in enumerate("ABCDE", 1)}
    nodes["E"]["demand"] = 4
    valves = {
        "V": {"from": "B", "to": "C", "type": "prv", "diameter": 80, "setting": 25},
        "F": {"from": "C", "to": "D", "type": "tcv", "diameter": 50, "setting": 12},
    }
    path = write(
        network(
            {"P": ("A", "B", 300, 80), "Q": ("D", "E", 200, 80)},
            nodes,
            {"R": {"head": 100, "x": EAST, "y": NORTH}},
            valves=valves,
            pumps={"U": {"from": "R", "to": "A", "curve": [[0, 60], [5, 50], [9, 25]], "speed": 0.9}},
            project={"crs": CRS},
            fittings={"rules": "field"},  # as an import writes, and it adds the station's losses
        )
    )
    assert command("export", path, "-o", tmp_path / f"back.{suffix}").returncode == 0
    assert command("import", tmp_path / f"back.{suffix}").returncode == 0
    first, second = (hydro.analyze(hydro.load(one)).results() for one in (path, tmp_path / "back.yaml"))
    for name, node in first["scenarios"]["design"]["nodes"].items():
        assert second["scenarios"]["design"]["nodes"][name]["head"] == near(node["head"], 1e-6)


def kml(*placemarks):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{"".join(placemarks)}</Document></kml>'


def placemark(kind, corners, more=""):
    inside = f"<coordinates>{corners}</coordinates>"
    if kind == "Polygon":
        inside = f"<outerBoundaryIs><LinearRing>{inside}</LinearRing></outerBoundaryIs>"
    return f"<Placemark><name>Matriz</name><{kind}>{more}{inside}</{kind}></Placemark>"


MAIN = placemark("LineString", "-75.000,-12.000,0 -74.999,-12.000,0")  # 108.9 m on the ellipsoid, 108.86 in UTM


@pytest.mark.parametrize(
    "text",
    [
        kml(MAIN.replace(" ", ",")),
        kml(MAIN.replace(",0 ", ",").replace(",0<", "<")),
        kml(MAIN).replace("<Document>", '<Document xsi:schemaLocation="a b"><gx:Tour/>'),
    ],
)
def test_what_google_earth_opens(write, text):
    assert list(lengths(imported(write(text, "red.kml"))[0]).values()) == near([108.86], 0.02)


def test_a_table_in_a_description(write):
    table = (
        "<table><tr><td>DIAMETRO</td><td>90</td></tr><tr bgcolor='#eee'><td>ESTADO</td><td>Cerrado</td></tr></table>"
    )
    text = kml(MAIN.replace("</name>", f"</name><description><![CDATA[{table}]]></description>"))
    project, _ = imported(write(text, "red.kml"))
    assert (column(project, "diameter"), column(project, "status")) == ([90], ["closed"])


@pytest.mark.parametrize(("typed", "mistyped"), [(".", ","), ("-75.000", "nan")])
def test_a_placemark_that_cannot_be_read_is_named(write, typed, mistyped):
    with pytest.raises(hydro.InputError, match="Matriz"):
        imported(write(kml(MAIN.replace(typed, mistyped)), "red.kml"))


def test_a_kmz_follows_only_the_links_inside_it(tmp_path):
    links = (
        f"<NetworkLink><Link><href>{to}</href></Link></NetworkLink>" for to in ("a/red%201.kml", "doc.kml", "x.kml")
    )
    with zipfile.ZipFile(tmp_path / "red.kmz", "w") as archive:
        archive.writestr("doc.kml", kml(*links))
        archive.writestr("a/red 1.kml", kml(MAIN))
    project, findings = imported(tmp_path / "red.kmz")
    assert len(project["network"]["pipes"]) == 1
    assert [found.values["name"] for found in findings if found.code == "link-not-followed"] == ["x.kml"]


def one_street(**rest):
    """From 75° W, 12° S, 100 m to the east."""
    node = {"x": 500_100, "y": 8_673_446, **({} if "terrain" in rest else {"elevation": 0})}
    source = {"R": {"head": 100, "x": 500_000, "y": 8_673_446}}
    return network({"P": ("R", "N", 100, 100)}, {"N": node}, source, project={"crs": CRS}, **rest)


def test_outlines_are_houses_and_a_pin_on_one_is_not_another(write):
    def square(west):
        return f"{west},-12.0001 {west + 1e-4},-12.0001 {west + 1e-4},-12.0002 {west},-12.0002 {west},-12.0001"

    pin = placemark("Point", "-74.99995,-12.00015")
    write(kml(placemark("Polygon", square(-75)), placemark("Polygon", square(-74.9995)), pin), "casas.kml")
    demand = {"occupants": 5, "per_capita": 100, "peak_day": 1.3, "peak_hour": 2}
    assert (
        hydro.analyze(hydro.load(write(one_street(houses="casas.kml", demand=demand)))).results()["demand"][
            "population"
        ]
        == 10
    )


@pytest.mark.parametrize(
    ("parts", "told", "houses"), [([4, 3], {}, 1), ([4, 4], {}, 1), ([4, -4], {"viviendas": 3}, 3)]
)
def test_the_parts_of_a_building_are_counted_once(write, parts, told, houses):
    """Each part is a square with a corner at one place: inside the first, upon it, or across from it."""
    squares = [[(0, 0), (side, 0), (side, side), (0, side), (0, 0)] for side in parts]
    rings = [[[[500_080 + x, 8_673_460 + y] for x, y in square]] for square in squares]
    building = {"type": "Feature", "properties": told, "geometry": {"type": "MultiPolygon", "coordinates": rings}}
    write(json.dumps(building), "casas.geojson")
    assert hydro.load(write(one_street(houses="casas.geojson"))).nodes["N"].houses == houses


def test_heights_over_the_ground_are_no_levels(write):
    corners = [f"{east},{north},50" for east in (-75.01, -74.99) for north in (-12.01, -11.99)]
    mast = placemark("Point", "-74.9991,-12,2", "<altitudeMode>relativeToGround</altitudeMode>")
    write(kml(*(placemark("Point", corner) for corner in corners), mast), "t.kml")
    project = hydro.load(write(one_street(terrain="t.kml")))
    assert project.nodes["N"].elevation == near(50, 1e-6)
    assert "heights-relative" in {found.code for found in project.findings}


# A plane that rises 1 m in 10 m eastward, and is at 50 m under N.
SLOPE = [(east, north, 50 + (east - 500_100) / 10) for east in (499_990, 500_150) for north in (8_673_400, 8_673_500)]


def as_polygon_mesh(drawing):
    mesh = drawing.modelspace().add_polymesh((2, 2))
    for number, corner in enumerate(SLOPE):
        mesh.set_mesh_vertex(divmod(number, 2), corner)


def as_polyface(drawing):
    drawing.modelspace().add_polyface().append_faces([SLOPE[:3], SLOPE[1:]])


def as_mesh(drawing):
    with drawing.modelspace().add_mesh().edit_data() as data:
        data.add_face(SLOPE[:3])
        data.add_face(SLOPE[1:])


def as_survey_blocks(drawing):
    drawing.blocks.new("PT").add_line((-8, 0), (8, 0))
    for number, (east, north, level) in enumerate(SLOPE):
        mark = drawing.modelspace().add_blockref("PT", (east, north))
        mark.add_attrib("PUNTO", str(number))
        mark.add_attrib("COTA", f"{level:.3f}".replace(".", ","))


def as_smoothed_contours(drawing):
    for corners in (SLOPE[:2], SLOPE[2:]):
        contour = drawing.modelspace().add_polyline3d([(500_100, 8_673_446, corners[0][2])], dxfattribs={"flags": 4})
        contour.vertices[0].dxf.flags |= 16
        contour.append_vertices(corners, dxfattribs={"flags": 8})


@pytest.mark.parametrize("draw", [as_polygon_mesh, as_polyface, as_mesh, as_survey_blocks, as_smoothed_contours])
def test_the_ground_of_a_dxf(write, tmp_path, draw):
    draw(drawing := ezdxf.new())
    drawing.saveas(tmp_path / "t.dxf")
    assert hydro.load(write(one_street(terrain="t.dxf"))).nodes["N"].elevation == near(50, 1e-3)


def test_an_external_reference_is_named(tmp_path):
    drawing = ezdxf.new()
    drawing.modelspace().add_line((0, 0), (100, 0))
    xref.attach(drawing, block_name="S2", filename="sector2.dwg")
    drawing.saveas(tmp_path / "red.dxf")
    (found,) = [found for found in imported(tmp_path / "red.dxf")[1] if found.code == "references-unread"]
    assert found.values["names"] == ["sector2.dwg"]


@pytest.mark.parametrize("innermost", ["a line", "the outermost"])
def test_nested_blocks_are_counted_before_they_are_expanded(tmp_path, monkeypatch, innermost):
    drawing = ezdxf.new()
    blocks = [drawing.blocks.new(f"B{depth}") for depth in range(9)]
    for depth, block in enumerate(blocks[:-1]):
        for number in range(10):
            block.add_blockref(f"B{depth + 1}", (20 * number, 0))
    if innermost == "a line":
        blocks[-1].add_line((0, 0), (15, 0))
    else:
        blocks[-1].add_blockref("B0", (0, 0))
    drawing.modelspace().add_blockref("B0", (0, 0))
    drawing.saveas(tmp_path / "red.dxf")
    monkeypatch.delattr(ezdxf.entities.Insert, "virtual_entities")
    with pytest.raises(hydro.InputError) as caught:
        imported(tmp_path / "red.dxf")
    assert caught.value.findings[0].code == "past-limit"
