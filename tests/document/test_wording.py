"""What the memoria says: its verdict, its summary, its names and its sources."""

import re

import pytest

import hydro
from hydro.model.language import LANGUAGES, catalogue
from support.memoria import memoria_of
from support.projects import PROJECTS, ROOT, example, network, one_pipe

EVERYTHING = ROOT / "tests" / "files" / "format-1" / "everything.yaml"
MEETS, FAILS = "The design meets the declared criteria.", "The design DOES NOT MEET the declared criteria."
INTERNAL = re.compile(r"`|@|§|\w+_\w+|\.(json|xlsx|dxf|yaml|inp)\b|pvc-|hdpe-|\b(nan|inf|None)\b|\de[-+]\d|[{}]")


@pytest.fixture
def memoria(write, tmp_path):
    return lambda project, language="en": memoria_of(write(project), tmp_path / "out", language)


def line(demand=10, **rest):
    """2 km of 6″ PVC from a reservoir at 100 m, through a hollow at 30 m, to a node at 70 m."""
    pipe = {"catalog": "pvc-rd26", "profile": [[0, 98], [1000, 30], [2000, 70]]}
    return network({"P": ("R", "N", 2000, 150, pipe)}, {"N": {"elevation": 70, "demand": demand}}, **rest)


# 20 L/s lose 25.4 m in this pipe, by Hazen-Williams.
@pytest.mark.parametrize(("elevation", "said", "unsaid"), [(55, MEETS, FAILS), (65, FAILS, MEETS)])
def test_the_verdict_is_the_same_everywhere(memoria, elevation, said, unsaid):
    m = memoria(one_pipe(elevation=elevation, criteria={"min_pressure": 15}))
    fails = said == FAILS
    assert m.results["ok"] is not fails
    assert len([name for name in m.facts if name.startswith("Lowest")]) == 1
    assert said in m.chapter_text("summary")
    assert m.bullets("conclusions")[0] == said
    assert unsaid not in m.text
    assert (FAILS in m.page.find(".//header").text_content()) is fails
    assert bool(m.page.xpath("//p[@class='verdict fails']")) is fails
    remarks = dict(m.table("Compliance with the criteria", "Criterion", "Remark"))
    assert remarks["Minimum pressure"] == ("FAILS (1)" if fails else "passes")
    assert any(text.startswith("Fails: Node N has") for text in m.bullets("summary")) is fails
    if fails:
        assert m.table("Nodes in the design scenario", "Node", "Remark") == [("N", "FAILS"), ("R", "")]


def test_the_spanish_verdicts(memoria):
    assert "El diseño cumple con" in memoria(one_pipe(criteria={"min_pressure": 15}), "es").chapter_text("summary")
    assert "El diseño NO CUMPLE" in memoria(one_pipe(criteria={"min_pressure": 95}), "es").chapter_text("summary")


def test_a_failure_outside_the_design_state_fails_the_memoria(memoria):
    m = memoria(one_pipe(criteria={"min_pressure": 15}, fire={"flow": 25, "min_pressure": 5, "hydrants": ["N"]}))
    assert FAILS in m.chapter_text("summary")
    assert m.table("Hydrants, the weakest first", "Hydrant", "Remark") == [("N", "FAILS")]
    assert m.facts["Lowest pressure"].endswith("at node N (fire at N)")


def test_the_summary_gives_the_hollow_at_rest(memoria):
    m = memoria(line())
    assert m.facts["Highest pressure"] == "70.00 m, at station 1000 of pipe P (at rest)"
    assert m.facts["Lowest pressure"] == "2.00 m, at station 0 of pipe P (design)"
    pressure = m.results["scenarios"]["design"]["nodes"]["N"]["pressure"]
    assert m.facts["Lowest at the nodes, in design"] == f"{pressure:.2f} m, at node N (design)"


def test_the_summary_tells_every_warning_and_what_was_not_checked(tmp_path):
    m = memoria_of(EVERYTHING, tmp_path)
    warnings = [found for found in m.results["findings"] if found["severity"] == "warning"]
    told = m.bullets("summary")
    assert len([text for text in told if text.startswith("Warning: ")]) == 10
    assert {"pump-at-shutoff", "min-velocity", "outage-demand", "whole-supply", "unpriced"} <= {
        found["code"] for found in warnings
    }
    assert "Not checked: Pipe class, at subida; bajada; AB; B10; A10; CD. The pipe's class is not known." in told
    assert m.facts["Cost"] == "48 997,07 BOB (incomplete)"
    flows = [f"{m.results['demand'][key]:.2f}".replace(".", ",") for key in ("mean", "peak_day", "peak_hour")]
    assert m.facts["Design flows"] == "mean {} L/s; peak day {} L/s; peak hour {} L/s".format(*flows)


def test_of_many_warnings_the_summary_tells_each_kind_and_how_many(memoria):
    pipes = {f"P{n}": ("R", f"N{n}", 100, 100, {"rating": 100}) for n in range(20)}
    nodes = {f"N{n}": {"elevation": 60, "demand": 0.1} for n in range(20)}
    (told,) = memoria(network(pipes, nodes, criteria={"min_velocity": 0.3})).bullets("summary")
    assert told.startswith("Warning: Pipe P0")
    assert told.endswith("Other cases like it: 19.")


def test_a_well_s_head_is_not_the_lowest_pressure(tmp_path):
    m = memoria_of(PROJECTS / "pueblo.yaml", tmp_path)
    weakest = min(m.results["fire"], key=lambda case: case["min_pressure"])
    assert m.facts["Lowest pressure"] == f"{weakest['min_pressure']:.2f} m, at node H2 (fire at H2)"


def test_the_surge_that_is_worked_is_the_one_that_governs(memoria):
    """The second pipe is narrower and of a lower class."""
    steel = {"material": "steel", "wall": 5}
    pipes = {
        "first": ("A", "B", 500, 200, steel | {"rating": 300}),
        "second": ("B", "T", 500, 125, steel | {"rating": 200}),
    }
    project = network(pipes, {"A": {"elevation": 0}, "B": {"elevation": 10}}, {"R": {"head": 0}, "T": {"head": 40}})
    m = memoria(project | {"pumps": {"P": {"from": "R", "to": "A", "flow": 20, "efficiency": 0.7}}})
    worst = m.results["envelope"]["pipes"]["second"]["surge_max"]
    assert "is at station 0 of pipe second (design)" in m.chapter_text("pumps")
    (worked,) = (text for text in m.equations if text.startswith("p_max"))
    assert float(worked.split()[-2]) == pytest.approx(worst, abs=0.01)
    assert m.facts["Pressure with the surge that governs"].startswith(f"{worst:.2f} m")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    "path", [EVERYTHING, PROJECTS / "conduccion.yaml", PROJECTS / "bombeo.yaml"], ids=lambda p: p.stem
)
def test_no_internal_name_shows(tmp_path, path, language):
    assert INTERNAL.findall(memoria_of(path, tmp_path, language).text) == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_sentence_of_the_memoria_names_a_key_or_a_file(language):
    for area in ("memoria", "remarks"):
        texts = (re.sub(r"{.*?}", "", text) for text in catalogue(language, area).values())
        assert [text for text in texts if INTERNAL.search(text)] == []


def test_a_pipe_is_named_as_it_is_sold(memoria):
    assert memoria(line(), "es").table("Longitud de tubería por diámetro", "Tubería", "Diámetro") == [
        ("Tubería de PVC RD 26", "6″")
    ]
    catalogs = {name: {"material": "pvc", "sizes": [110]} for name in ("c5", "c10")}
    catalogs["c10"]["series"] = "clase 10"
    pipes = {"P": ("R", "A", 10, 110, {"catalog": "c10"}), "Q": ("A", "B", 20, 110, {"catalog": "c5"})}
    m = memoria(network(pipes, {node: {"elevation": 0} for node in "AB"}, catalogs=catalogs), "es")
    names = {name for (name,) in m.table("Longitud de tubería por diámetro", "Tubería")}
    assert names == {"Tubería de PVC clase 10", "Tubería de PVC (c5)", "Total"}


@pytest.mark.parametrize(
    ("name", "changes", "shown"),
    [
        ("conduccion", {}, False),
        ("bombeo", {}, False),
        ("ejemplo-4-1", {}, True),
        ("bombeo", {"hardy_cross": {"method": "flows"}}, True),
    ],
)
def test_hardy_cross_is_for_loops_of_pipes_or_on_request(memoria, name, changes, shown):
    assert ("Hardy Cross" in memoria(example(name, **changes)).text) is shown


def test_only_what_is_cited_is_listed(memoria):
    authors = {"Ignacio": "Ignacio, 2005", "Oros": "Oros, 2012", "Rossman": "Rossman, 2000", "Curso": "General, n.d."}
    lists = []
    for project in (one_pipe(), example("serie-paralelo"), example("conduccion")):
        m = memoria(project)
        listed = {text.split()[0].strip(",") for text in m.bullets("references")} & set(authors)
        assert listed == {author for author, citation in authors.items() if citation in m.text}
        lists.append(listed)
    assert "Oros" in lists[1] - lists[0]


@pytest.mark.parametrize(
    ("preset", "said", "unsaid"),
    [
        ("mexico", ["Gasto", "Cédula profesional", "tanques"], "caudal|reservorio"),
        ("peru", ["Caudal", "Registro CIP", "reservorios", "Progresiva"], "gasto|tanque|cédula|cadenamiento"),
    ],
)
def test_terms_follow_the_preset_s_country(memoria, preset, said, unsaid):
    m = memoria(line(preset=preset), "es")
    assert all(term in m.text for term in said)
    assert re.findall(unsaid, m.text, re.IGNORECASE) == []


def test_a_country_s_terms_leave_what_the_user_typed(memoria):
    project = line(preset="peru", project={"name": "Gasto del tanque"}, report={"paragraphs": {"data": "El gasto."}})
    assert all(text in memoria(project, "es").text for text in ("Gasto del tanque", "El gasto."))


def test_unconfirmed_values_are_listed_once_and_can_be_confirmed(memoria):
    def standing(m):
        rows = m.table("Source and standing of the values", "Value", "Source", "Status")
        return next(row[1:] for row in rows if "Sizes and class of PVC SDR 26" in row[0])

    def pending(m):
        return " ".join(found["message"] for found in m.results["findings"] if found["code"] == "unconfirmed")

    m = memoria(line())
    assert standing(m) == ("ASTM D2241", "to be confirmed; seen in a secondary source")
    assert m.text.count("to be confirmed") == m.chapter_text("data").count("to be confirmed")
    assert "`catalogs.pvc-rd26`" in pending(m)
    m = memoria(line(report={"confirmed": {"catalogs.pvc-rd26": "Norma inventada 12"}}))
    assert standing(m) == ("Norma inventada 12", "confirmed by the author")
    assert "catalogs.pvc-rd26" not in pending(m)
    assert "Norma inventada 12" in m.chapter_text("references")
    assert "ASTM D2241" not in m.text


def test_a_confirmation_of_nothing_is_told_of(memoria, write):
    m = memoria(line(report={"confirmed": {"tables.motors": "Norma inventada"}}))
    assert "confirmed-unused" in {found["code"] for found in m.results["findings"]}
    assert "Norma inventada" not in m.text
    with pytest.raises(hydro.InputError, match=r"tables\.motors"):
        hydro.load(write(line(report={"confirmed": {"tables.motor": "Norma inventada"}})))
