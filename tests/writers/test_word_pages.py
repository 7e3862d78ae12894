"""Whole memorias in Word, held against LibreOffice's pages and against the PDF."""

import re
import shutil
import subprocess
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import lxml.html
import pytest

from support.projects import PROJECTS, command
from support.word import converted, equations, find, pages_of, part, squeezed, text

NAMES = ("bombeo", "ejemplo-4-1")  # pumps and an annex; Hardy Cross, and a plan that just misses its page
FIGURE = re.compile(r"[-−]?\d+(\.\d+)?")

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")


class Memoria(NamedTuple):
    folder: Path
    document: object
    pages: list[str]


@pytest.fixture(scope="module")
def memorias(tmp_path_factory):
    folder = tmp_path_factory.mktemp("memorias")
    only = [word for kind in ("docx", "html", "pdf") for word in ("--only", f"memoria.{kind}")]
    for name in NAMES:
        assert command("build", PROJECTS / f"{name}.yaml", "-o", folder / name, *only).returncode == 0
        shutil.copy(folder / name / "memoria.docx", folder / f"{name}.docx")
    shown = converted(folder, [f"{name}.docx" for name in NAMES])
    return {
        name: Memoria(folder / name, part((folder / f"{name}.docx").read_bytes()), pages)
        for name, pages in zip(NAMES, shown, strict=True)
    }


def page_errors(memoria):
    """For each heading, the page that the contents show less the page that it is on."""
    errors = []
    for link in find(memoria.document, "//w:sdt//w:hyperlink"):
        heading, _, listed = text(link).rpartition("\t")
        assert re.search(rf"{re.escape(squeezed(heading))}\.+{listed}", memoria.pages[1])
        (page,) = (n for n, shown in enumerate(memoria.pages[2:], 3) if squeezed(heading) in shown)
        errors.append(int(listed) - page)
    return errors


def has_a_font_as_wide_as_times():
    if not shutil.which("fc-match"):  # Windows and macOS have the font itself
        return True
    family = subprocess.run(["fc-match", "Times New Roman", "family"], capture_output=True, text=True).stdout
    return any(name in family for name in ("Times New Roman", "Liberation Serif", "Tinos"))


@pytest.mark.skipif(not has_a_font_as_wide_as_times(), reason="no Times New Roman, nor fonts-liberation")
def test_the_contents_give_the_pages_that_libreoffice_finds(memorias):
    # A line more or less moves a heading at the foot of a page, and LibreOffice's versions differ by that much.
    errors = [error for memoria in memorias.values() for error in page_errors(memoria)]
    assert len(errors) > 30
    assert max(map(abs, errors)) <= 1
    assert errors.count(0) >= 0.9 * len(errors)


@pytest.mark.parametrize("name", NAMES)
def test_the_plan_is_on_the_page_of_its_heading(memorias, name):
    (page,) = (page for page in memorias[name].pages[2:] if "3.Planodelared" in page)
    assert "Figura1." in page


@pytest.mark.parametrize("name", NAMES)
def test_libreoffice_shows_each_equation_with_its_result(memorias, name):
    shown = "".join(memorias[name].pages)
    assert "¿" not in shown  # its mark for a formula that it cannot parse
    results = [squeezed(lines[-1].rpartition("=")[2]) for lines in equations(memorias[name].document)]
    numbered = [(count, result) for count, result in enumerate(results, 1) if FIGURE.match(result)]
    assert len(numbered) >= 6
    for count, result in numbered:
        assert f"{result}({count})" in shown.replace("−", "-")


@pytest.mark.parametrize("name", NAMES)
def test_each_row_of_figures_in_the_pdf_is_in_word(memorias, name):
    folder = memorias[name].folder
    if not (folder / "memoria.pdf").exists():
        pytest.skip("there is no PDF without Pango")
    # A PDF has no cells, so they are taken from the page that it is printed from.
    page = lxml.html.fromstring((folder / "memoria.html").read_bytes())
    rows = [[squeezed(cell.text_content()) for cell in row.xpath("td")] for row in page.xpath("//tr")]
    counts = Counter("".join(row) for row in rows if any(map(FIGURE.fullmatch, row)))
    assert counts.total() > 40
    printed, shown = "".join(pages_of(folder / "memoria.pdf")), "".join(memorias[name].pages)
    assert [row for row, count in counts.items() if printed.count(row) < count] == []
    assert [row for row, count in counts.items() if shown.count(row) < count] == []
