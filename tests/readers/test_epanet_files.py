"""The oddities of real `.inp` files."""

import pytest

import hydro
from support.projects import heads, near

PLAIN = "[JUNCTIONS]\nAño 0 20\n[RESERVOIRS]\nR 100\n[PIPES]\nP R Año 3000 150 140\n[OPTIONS]\nUNITS LPS\n[END]\n"


@pytest.mark.parametrize(
    "saved",
    [
        PLAIN.encode("cp1252"),
        PLAIN.encode("utf-8-sig"),
        PLAIN.replace("\n", "\r\n").replace("[END]", "") + "\0" * 99,
        PLAIN.replace("[RESERVOIRS]", "[tanks]").replace("UNITS LPS", "units si"),
        PLAIN.replace("140", "140 Open").replace("[END]", "PATTERN missing\n[COORDINATES]\nghost 1 2\n[END]"),
        PLAIN.replace("Año 0 20", "Año 0 99\n[DEMANDS]\nAño 15\nAño 5 ;hotel"),
        PLAIN.replace(
            "[END]", "[BACKDROP]\nUNITS Ninguno\nFILE C:\\Mis planos\\a.bmp\n[REPORT]\nFILE never.txt\n[END]\nrubbish"
        ),
        PLAIN.replace("Año 0 20", "Año 0 10\n[PATTERNS]\n1 7 2\n[TIMES]\nPATTERN START 90 MINUTES"),
        "[PIPES]\nP R Año 3000 150 140 ;" + "x" * 5000 + "\n" + PLAIN.replace("P R Año 3000 150 140", ""),
    ],
    ids=range(9),
)
def test_the_same_heads(solve, saved):
    assert heads(solve(saved, "p.inp")) == near({"Año": 75.03738, "R": 100}, 1e-5)


@pytest.mark.parametrize(("typed", "name"), [('"Calle 5"', "Calle 5"), ("A\u00a0B", "A\u00a0B")])
def test_spaces_in_ids(solve, typed, name):
    assert set(heads(solve(PLAIN.replace("Año", typed), "p.inp"))) == {"R", name}


@pytest.mark.parametrize(
    ("typed", "seconds"),
    [("1.5", 5400), ("1:30:15", 5415), ("2 DAYS", 172800), ("12 AM", 0), ("12:30 pm", 45000), ("7 PM", 68400)],
)
def test_times(write, typed, seconds):
    assert (
        hydro.load(write(f"[TIMES]\nStart ClockTime {typed}\n" + PLAIN, "p.inp")).operation.times.start_clock == seconds
    )


def test_a_binary_project_says_to_export(refused):
    assert [finding.code for finding in refused(b"<EPANET2>\0\1", "p.net")] == ["binary-epanet"]
