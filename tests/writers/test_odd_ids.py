"""IDs that are very long, or that look like markup."""

import re
import subprocess

import openpyxl

import hydro
from support.projects import network

MARKUP, LONG = "<r>a & b</r>", "Nodo" + "Larguísimo" * 11


def test_they_stay_text_and_stay_on_the_page(write, tmp_path):
    pipes = {"P" + LONG: (MARKUP, LONG, 100, 50)}
    path = write(network(pipes, {LONG: {"elevation": 70, "demand": 1}}, {MARKUP: {"head": 100}}))
    hydro.build(path, tmp_path / "out", only=["memoria.pdf", "cantidades.xlsx"])
    sheets = openpyxl.load_workbook(tmp_path / "out" / "cantidades.xlsx")
    assert {MARKUP, LONG} <= {cell for sheet in sheets for row in sheet.values for cell in row}
    boxes = subprocess.check_output(["pdftotext", "-bbox", tmp_path / "out" / "memoria.pdf", "-"], text=True)
    page_width = float(re.search(r'<page width="([\d.]+)"', boxes)[1])
    assert max(map(float, re.findall(r'xMax="([\d.]+)"', boxes))) < page_width - 40
