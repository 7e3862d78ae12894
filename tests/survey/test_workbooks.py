"""Tables as people lay them out. Each gives the clean file's network, or a message that names the cause."""

import contextlib
import random
import shutil
import subprocess
import zipfile

import openpyxl
import pytest
import xlwt

import hydro
from hydro.readers import limits
from hydro.readers.tables.headers import read_header
from support.edits import edited
from support.projects import counted, near

NODES = [["A", 104.5, 2.25, 1300.5, 0], ["B", 102.25, 1.5, 1300.5, 250]]
IN_M3H = [[name, level, 3.6 * demand, x, y] for name, level, demand, x, y in NODES]
PIPES = [["T1", "R", "A", 1300.5, 150], ["T2", "A", "B", 250.25, 100]]
NODE_HEAD, PIPE_HEAD = ["Nodo", "Cota", "Demanda", "X", "Y"], ["Tramo", "De", "A", "Longitud", "Diámetro"]
PROJECT = {
    "reservoirs": {"R": {"head": 130, "x": 0, "y": 0}},
    "network": {"defaults": {"roughness": 140}, "nodes": "nodos.csv", "pipes": "tramos.csv"},
}
LAYOUTS = {
    "units above": ("nodes", [["", "m", "m3/h", "m", "m"], NODE_HEAD, *IN_M3H]),
    "one unit above": ("nodes", [["", "", "(m³/h)"], NODE_HEAD, *IN_M3H]),
    "units below": ("nodes", [NODE_HEAD, ["", "m.s.n.m.", "m3/h", "", ""], *IN_M3H]),
    "a unit in a footnote": ("nodes", [NODE_HEAD, *IN_M3H, [], ["Nota: caudales en m3/h."]]),
    "a unit spelt out": ("nodes", [["La demanda está expresada en metros cúbicos por hora"], NODE_HEAD, *IN_M3H]),
    "units alone": ("nodes", [["Unidades: m3/h"], NODE_HEAD, *IN_M3H]),
    "a figure in the title": ("nodes", [["Caudal de la fuente en m3/h: 20"], NODE_HEAD, *NODES]),
    "a total length": ("pipes", [PIPE_HEAD, *PIPES, ["Longitud total (km)", "", "", 1.55], ["Longitud en km: 1.55"]]),
    "totals": ("nodes", [["Cuadro 3. Nodos"], NODE_HEAD, *NODES, ["TOTAL", "", 3.75], ["Fuente: campo 2024"]]),
    "a bare sum": ("nodes", [NODE_HEAD, *NODES, ["", "", 3.75]]),
    "results beside": (
        "nodes",
        [
            ["Nudo N°", "Cota natural", "Qmh (l/s)", "Este UTM", "Norte UTM", "Cota piezométrica", "Qmd (l/s)"],
            *([*row, 120, 9] for row in NODES),
        ],
    ),
    "a group": ("nodes", [["", "", "Demanda (l/s)", "Coordenadas"], ["Nodo", "Cota", "", "Este", "Norte"], *NODES]),
    "two rows": ("pipes", [["Tramo", "Nodo", "", "Longitud", "Ø"], ["", "inicial", "final", "(m)", "(mm)"], *PIPES]),
    "signs and dashes": (
        "pipes",
        [[*PIPE_HEAD, "K"], [*PIPES[0][:4], "DN 150", "-"], ["Sector norte"], [*PIPES[1][:4], "Ø100", "—"]],
    ),
    "no IDs": ("pipes", [PIPE_HEAD[1:], *(row[1:] for row in PIPES)]),
    "ends in one cell": ("pipes", [["Tramo", "L (km)", "DN"], ["R - A", 1.3005, 150], ["A→B", 0.25025, 100]]),
}


def csv(rows):
    return "".join(";".join(map(str, row)) + "\n" for row in rows)


def xlsx(path, sheets, hidden=(), merged=None, formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    if merged:
        sheet.merge_cells(merged)
    for cell, code in ({"SF900000": "0.00"} if formats is None else formats).items():
        sheet[cell].number_format = code
    book.active = len(sheets) - 1
    book.save(path)


def xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(number, column, cell)
    book.save(path)


def ods(path, sheets, more=""):
    def cell(value):
        if isinstance(value, str):
            return f'<t:table-cell o:value-type="string"><p>{value}</p></t:table-cell>'
        return f'<t:table-cell o:value-type="float" o:value="{value}"/>'

    far = '<t:table-row t:number-rows-repeated="1048000"><t:table-cell t:number-columns-repeated="1024"/></t:table-row>'
    tables = "".join(
        f'<t:table t:name="{name}">'
        + "".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in rows)
        + f"{far}{more}</t:table>"
        for name, rows in sheets.items()
    )
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f'<d xmlns="urn:text" xmlns:t="urn:table" xmlns:o="urn:office">{tables}</d>')


SAVERS = {
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "csv": lambda path, sheets: path.write_text(csv(sheets["Datos"]), "utf-8"),
}


@pytest.fixture
def project(write):
    write(csv([NODE_HEAD, *NODES]), "nodos.csv")
    write(csv([PIPE_HEAD, *PIPES]), "tramos.csv")
    return lambda **tables: edited(PROJECT, {f"network.{key}": name for key, name in tables.items()})


def is_clean(read):
    assert [[n.id, n.elevation, n.demand * 1e3, *n.point] for n in read.nodes.values()] == [
        [name, *(near(value, 1e-9) for value in values)] for name, *values in NODES
    ]
    assert [[p.start, p.end, round(p.length, 6), p.size.nominal] for p in read.pipes.values()] == [
        row[1:] for row in PIPES
    ]


@pytest.mark.parametrize("suffix", SAVERS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_ordinary_layout_opens(write, project, tmp_path, layout, suffix):
    table, rows = LAYOUTS[layout]
    SAVERS[suffix](tmp_path / f"d.{suffix}", {"Portada": [["Proyecto de agua"]], "Datos": rows})
    is_clean(hydro.load(write(project(**{table: f"d.{suffix}"}))))


@pytest.mark.parametrize(
    "suffix",
    [
        "xlsx",
        *(
            pytest.param(one, marks=pytest.mark.skipif(not shutil.which("soffice"), reason="no LibreOffice"))
            for one in ("xls", "ods")
        ),
    ],
)
def test_a_hidden_sheet_is_passed_over_and_a_merged_cell_holds_for_each_row(write, project, tmp_path, suffix):
    stale = [PIPE_HEAD, *([*row[:4], 50] for row in PIPES)]
    xlsx(
        tmp_path / "d.xlsx",
        {"Tramos": stale, "Vigente": [PIPE_HEAD, *PIPES]},
        hidden=["Tramos"],
        merged="E2:E3",
        formats={},
    )
    if suffix != "xlsx":
        profile = f"-env:UserInstallation={(tmp_path / 'office').as_uri()}"
        subprocess.run(["soffice", profile, "--headless", "--convert-to", suffix, "d.xlsx"], cwd=tmp_path, check=True)
    assert [pipe.size.nominal for pipe in hydro.load(write(project(pipes=f"d.{suffix}"))).pipes.values()] == [150, 150]


@pytest.mark.parametrize(
    ("header", "table", "key", "unit"),
    [
        ("Gasto de diseño en el nudo [lps]", "nodes", "demand", "lps"),
        ("CONSUMO_M3_H", "nodes", "demand", "m3/h"),
        ("Dotación puntual (l/min)", "nodes", "demand", "l/min"),
        ("Ground elevation ft", "nodes", "elevation", "ft"),
        ("Cota del nodo", "nodes", "elevation", ""),
        ("Nivel piezométrico", "nodes", None, None),
        ("Caudal de incendio (l/s)", "nodes", None, None),
        ("Longitud del tramo en km", "pipes", "length", "km"),
        ("Longitud acumulada", "pipes", None, None),
        ("Nodo aguas abajo", "pipes", "to", ""),
        ("Cota inicial", "pipes", None, None),
        ("Diám. int. (mm)", "pipes", "inner_diameter", "mm"),
        ("Diámetro teórico", "pipes", None, None),
        ("C (H-W)", "pipes", "roughness", ""),
        ("Ø comercial (pulgadas)", "pipes", "diameter", "pulgadas"),
        ('Ø"', "pipes", "diameter", "in"),
        ("Demanda MCH", "nodes", "demand", "m3/h"),
        ("X (Norte)", "nodes", "y", ""),
        ("Precio total", "prices", None, None),
    ],
)
def test_a_header_is_read_by_its_words(header, table, key, unit):
    found = read_header(header, table)
    assert ((found.column.key, found.unit) if found else (None, None)) == (key, unit)


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        ([["Nodo", "Cota", "Demnada", "X", "Y"], *NODES], "unread-column"),
        ([["Nodo", "Cota", "Demanda gal/min", "X", "Y"], *NODES], "unknown-unit"),
        ([["Nodo", "Cota", "Gasto 2025", "Gasto 2045"], *(row[:4] for row in NODES)], "repeated-column"),
        ([NODE_HEAD[:3], *(row[:3] for row in NODES), [], NODE_HEAD, *NODES], "two-tables"),
        ([NODE_HEAD, *NODES, [], PIPE_HEAD, *PIPES], "two-tables"),
        ([[*NODE_HEAD, "Unidad"], *([*row, "m3/h"] for row in NODES)], "unit-aside"),
        ([NODE_HEAD, *NODES, ["", "", 9]], "row-without-id"),
    ],
)
def test_what_could_be_misread_is_refused(write, project, refused, rows, code):
    clean = project()
    write(csv(rows), "nodos.csv")
    assert {finding.code for finding in refused(clean)} == {code}


def test_a_project_names_its_columns_and_is_told_of_a_guess_once(write, project):
    clean = project()
    write(
        csv([["Nodo", "Cota natural", "Gasto 2045", "X", "Y", "Gasto 2025"], *([*row, 9] for row in NODES)]),
        "nodos.csv",
    )
    for named in ({"demand": "gasto 2045", "ignore": "F"}, {"ignore": ["Gasto 2025"]}):
        read = hydro.load(write(clean | {"columns": {"nodes": named}}))
        is_clean(read)
        assert [finding.code for finding in read.findings] == ["columns-read"]


def test_a_census_is_not_doubled_by_a_column_that_only_looks_like_a_demand(write, project):
    clean = project() | {"demand": {"population": 10, "per_capita": 100, "peak_day": 1, "peak_hour": 1}}
    write(csv([["Nodo", "Cota", "Qmh (l/s)", "X", "Y"], *NODES]), "nodos.csv")
    assert [node.demand for node in hydro.load(write(clean)).nodes.values()] == [0, 0]


def test_ends_are_divided_at_the_nodes_that_exist(write, project):
    clean = project()
    write("Nodo;Cota\nN-1;1\nN-2;1\n", "nodos.csv")
    write("Tramo;L;D\nR-N-1;5;90\nN-1-N-2;5;90\n", "tramos.csv")
    assert [(p.start, p.end) for p in hydro.load(write(clean)).pipes.values()] == [("R", "N-1"), ("N-1", "N-2")]


def test_a_hash_in_a_name_is_no_sheet(write, project, tmp_path):
    (tmp_path / "obra #2").mkdir()
    xlsx(tmp_path / "obra #2" / "datos #1.xlsx", {"Hoja": [NODE_HEAD, *NODES]})
    for name in ("obra #2/datos #1.xlsx", "obra #2/datos #1.xlsx#Hoja"):
        is_clean(hydro.load(write(project(nodes=name))))


@pytest.mark.parametrize(("typed", "millimetres"), [("11/2", 38.1), ("21/2", 63.5), ("3/4", 19.05), ('Ø 2"', 50.8)])
def test_a_size_in_inches(write, project, typed, millimetres):
    clean = project()
    write(csv([[*PIPE_HEAD[:4], "Diámetro (pulg)"], *([*row[:4], typed] for row in PIPES)]), "tramos.csv")
    assert hydro.load(write(clean)).pipes["T1"].size.inner == near(millimetres / 1e3, 1e-9)


@pytest.mark.parametrize(
    ("unit", "price", "a_metre"),
    [
        ("m", '"S/. 1,250.50"', 1250.5),
        ("tubo de 6 m", "Bs 600", 100),
        ("", '"$ 1.250.000"', 1_250_000),
        ("m", "$ 45.000", "ambiguous-number"),
        ("pza", "600", "price-unit"),
    ],
)
def test_a_price_of_pipe_is_for_a_metre_or_is_refused(write, project, solve, refused, unit, price, a_metre):
    write(f"Concepto,Diámetro,Unidad,P.U.\ntubería,150,{unit},{price}\n", "precios.csv")
    priced = project() | {"budget": {"prices": "precios.csv"}}
    if isinstance(a_metre, str):
        assert [finding.code for finding in refused(priced)] == [a_metre]
    else:
        assert solve(priced)["cost"]["pipes"] == near(1300.5 * a_metre, 0.01)


@pytest.mark.parametrize(
    ("typed", "material"),
    [
        ("F°G°", "galvanized-steel"),
        ("PVC SAP C-10", "pvc"),
        ("Polietileno", "hdpe"),
        ("Fundición dúctil", "ductile-iron"),
    ],
)
def test_a_material_by_its_trade_name(project, solve, typed, material):
    results = solve(edited(project(), {"network.defaults": {"material": typed}}))
    assert {row["material"] for row in results["quantities"] if row["item"] == "pipe"} == {material}
    assert counted(results["quantities"])["pipe", 150] == 1300.5


def test_degrees_are_never_metres(write, project):
    """From Lima, 0.0072° east is 783.9 m on the ellipsoid, and UTM's scale there is 1.0002."""
    clean = edited(project(), {"reservoirs.R": {"head": 130, "x": -77.05, "y": -12.0464}})
    write("Nodo;Cota;Latitud;Longitud\nA;104;-12.0464;-77.0428\n", "nodos.csv")
    write("De;A;D\nR;A;150\n", "tramos.csv")
    for crs in ({}, {"crs": "EPSG:4326"}, {"crs": "EPSG:32718"}):
        read = hydro.load(write(clean | {"project": crs}))
        assert read.pipes["R-A"].length == near(783.9 * 1.0002, 0.1)
        assert ("taken-as-degrees" in [finding.code for finding in read.findings]) == (crs.get("crs") != "EPSG:4326")


def test_every_limit_holds_on_every_path(write, project, refused, tmp_path, monkeypatch):
    clean = project()
    repeated = (
        '<t:table-row t:number-rows-repeated="900"><t:table-cell o:value-type="float" o:value="1"/></t:table-row>'
    )
    ods(tmp_path / "d.ods", {"Nodos": [NODE_HEAD, *NODES]}, repeated)
    assert [finding.code for finding in refused(edited(clean, {"network.nodes": "d.ods"}))] == ["past-limit"]
    for limit, most in (("CELLS", 14), ("ELEMENTS", 4)):
        with monkeypatch.context() as lowered:
            lowered.setattr(limits, limit, most)
            assert {finding.code for finding in refused(clean)} == {"past-limit"}


@pytest.mark.parametrize("suffix", SAVERS)
def test_a_cut_or_mutated_table_is_read_or_refused(write, project, tmp_path, suffix):
    SAVERS[suffix](path := tmp_path / f"d.{suffix}", {"Datos": LAYOUTS["two rows"][1]})
    data, chance, file = path.read_bytes(), random.Random(suffix), write(project(pipes=path.name))
    for _ in range(60):
        changed = bytearray(data[: chance.choice((None, None, chance.randrange(1, len(data))))])
        for _ in range(chance.randint(0, 4)):
            changed[chance.randrange(len(changed))] = chance.choice(b'09e-.,;("\n\0\xff')
        path.write_bytes(changed)
        with contextlib.suppress(hydro.InputError):
            assert hydro.load(file).pipes


def test_a_unit_that_only_the_cell_s_format_shows(write, project, tmp_path):
    xlsx(tmp_path / "d.xlsx", {"Nodos": [NODE_HEAD, *IN_M3H]}, formats=dict.fromkeys(("C2", "C3"), '0.00 "m3/h"'))
    is_clean(hydro.load(write(project(nodes="d.xlsx"))))


@pytest.mark.parametrize(
    ("title", "header", "a_metre"),
    [
        ("", "Precio ($/km)", 1.2),
        ("Nota: precio por tubo de 6 m", "Precio", 200),
        ("Precios en miles de pesos", "Precio", None),
    ],
)
def test_a_header_or_a_note_says_what_a_price_is_for(write, project, solve, refused, title, header, a_metre):
    write(f"{title}\nConcepto;Diámetro;{header}\ntubería;150;1200\n", "precios.csv")
    priced = project() | {"budget": {"prices": "precios.csv"}}
    if a_metre is None:
        assert [finding.code for finding in refused(priced)] == ["price-unit"]
    else:
        assert solve(priced)["cost"]["pipes"] == near(1300.5 * a_metre, 0.01)


@pytest.mark.parametrize(
    "rows",
    [
        [["PA", "R", "HA"], ["PB", "HA", "Fin"]],
        [["Tramo uno", "R", "Nodo A"], ["Tramo dos", "Nodo A", "Nodo B"]],
        [["Tramo uno", "R", "Inicio"], ["Tramo dos", "Inicio", "Fin"]],
    ],
)
def test_ids_that_look_like_units_or_headers_are_ids(write, rows):
    write(csv([PIPE_HEAD[:3], *rows]), "tramos.csv")
    write(csv([NODE_HEAD, *([pipe[2], *node[1:]] for pipe, node in zip(rows, NODES, strict=True))]), "nodos.csv")
    network = PROJECT["network"] | {"defaults": {"roughness": 140, "diameter": 150}}
    assert list(hydro.load(write(PROJECT | {"network": network})).pipes) == [row[0] for row in rows]


@pytest.mark.parametrize("title", ["Cálculo hidráulico", "Red (etapa 2)", "Resultados"])
@pytest.mark.parametrize("column", [1, 2])
def test_a_title_that_stands_over_a_column_is_not_its_header(write, project, title, column):
    write(csv([[""] * column + [title], NODE_HEAD, *NODES]), "nodos.csv")
    is_clean(hydro.load(write(PROJECT)))


def test_a_level_under_a_heading_of_heads_is_not_the_ground(write, project, refused):
    write(csv([["", "Piezométrica"], NODE_HEAD, *NODES]), "nodos.csv")
    assert ["elevation"] in [finding.values.get("keys") for finding in refused(PROJECT)]
