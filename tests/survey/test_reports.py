"""Tables as other programs print them, and as untidy as people keep them."""

import pytest
import xlsxwriter

import hydro
from support.projects import near

NODES = "Nodo,Cota,Demanda\nA,104,2\nB,102,3\n"
PIPES = "Tramo,De,A,Longitud,Diámetro\nT1,T,A,300,100\nT2,A,B,250,80\n"
PROJECT = {"reservoirs": {"T": {"head": 130}}}


@pytest.fixture
def project(write):
    def naming(nodes=NODES, pipes=PIPES):
        tables = {"nodes": write(nodes, "n.csv").name if "\n" in nodes else nodes, "pipes": write(pipes, "p.csv").name}
        return PROJECT | {"network": {"defaults": {"roughness": 140}, **tables}}

    return naming


def assert_is_the_network(read):
    assert {name: node.elevation for name, node in read.nodes.items()} == {"A": 104, "B": 102}
    assert [node.demands[0].flow for node in read.nodes.values()] == near([0.002, 0.003], 1e-12)
    rows = [(name, pipe.start, pipe.end, pipe.length, pipe.sized.nominal) for name, pipe in read.pipes.items()]
    assert rows == [("T1", "T", "A", 300, 100), ("T2", "A", "B", 250, 80)]


@pytest.mark.parametrize(
    "nodes",
    [
        "Network Table - Nodes\n\tElevation\tBase Demand\tDemand\tHead\nNode ID\tm\tLPS\tLPS\tm\n"
        "Junc A\t104\t2\t1.0\t128\nJunc B\t102\t3\t1.5\t127\nResvr T\t130\t#N/A\t-2.5\t130\n",
        "\tCota\tDemanda Base\tDemanda\nID Nudo\tm\tLPS\tLPS\n"
        "Conexión A\t104\t2\t1.0\nConexión B\t102\t3\t1.5\nEmbalse T\t130\t\t-2.5\n",
        "FlexTable: Junction Table\nID,Label,Elevation (m),Demand Collection,Demand (L/s),Hydraulic Grade (m)\n"
        "31,A,104,<Collection: 1 item>,2,128\n33,B,102,<Collection: 1 item>,3,127\n",
        NODES + "Total,206,5\n",
        NODES + "Promedio,103,2.5\n",
    ],
)
def test_a_table_of_nodes(write, project, nodes):
    assert_is_the_network(hydro.load(write(project(nodes=nodes))))


PRINTED = """\
  Link - Node Table:
  ------------------------------------------------
  Link     Start     End        Length  Diameter
  ID       Node      Node            m        mm
  ------------------------------------------------
  T1       T         A             300       100
  T2       A         B             250        80
"""


@pytest.mark.parametrize(
    "pipes",
    [
        PRINTED,
        "ID,Label,Length (Scaled) (m),Start Node,Stop Node,Diameter (mm),Has User Defined Length?,"
        "Length (User Defined) (m)\n32,T1,17,T,A,100,True,300\n34,T2,250,A,B,80,False,99\n",
        ",,,Long de tramo,Diametro,C(PVC),150\n" + PIPES,
        "Tramo,De,A,Longitud,Diámetro,cod_diametro\nT1,T,A,300,100,4\nT2,A,B,250,80,3\n",
    ],
)
def test_a_table_of_pipes(write, project, pipes):
    assert_is_the_network(hydro.load(write(project(pipes=pipes))))


def test_an_empty_cell_among_spaces_is_refused(refused, project):
    (found,) = refused(project(pipes=PRINTED.replace("250", "   ")))
    assert (found.code, found.source.line) == ("cell-missing", 7)


def test_the_state_of_a_pipe(write, project):
    rows = "Tramo,De,A,L,D,Estado,Has Check Valve?\nT1,T,A,300,100,Existente,True\nT2,A,B,250,80,Proyectado,False\n"
    pipes = hydro.load(write(project(pipes=rows + "T3,T,B,90,80,Cerrado,True\n"))).pipes.values()
    assert [(pipe.existing, pipe.status) for pipe in pipes] == [(True, "check"), (False, "open"), (False, "closed")]


@pytest.mark.parametrize("header", ["Gasto acumulado (l/s)", "Caudal acumulado", "Acumulado (m3/h)"])
def test_a_running_total_does_not_pass_as_no_demand(refused, project, header):
    assert [found.code for found in refused(project(nodes=NODES.replace("Demanda", header)))] == ["unread-column"]


@pytest.mark.parametrize("stored", [(0, 0), (2, 0)])
def test_formulas_that_were_never_calculated(write, project, refused, tmp_path, stored):
    with xlsxwriter.Workbook(tmp_path / "n.xlsx") as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([("Nodo", "Cota", "Demanda"), ("A", 104), ("B", 102)]):
            sheet.write_row(number, 0, row)
        for number, value in enumerate(stored, 1):
            sheet.write_formula(number, 2, f"=B{number + 1}-102", None, value)
    if any(stored):
        assert hydro.load(write(project("n.xlsx"))).nodes["A"].demands[0].flow == 0.002
    else:
        assert [(found.code, found.source.line) for found in refused(project("n.xlsx"))] == [
            ("bad-cell", 2),
            ("bad-cell", 3),
        ]
