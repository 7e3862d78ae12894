"""What is written without its library's slow way gives what that way gives, and each stage reports its progress."""

import io
import shutil
import subprocess

import ezdxf
import numpy as np
import openpyxl
import pypdf
import pytest
import xlsxwriter
import ziamath
from PIL import Image, ImageFilter

import hydro
from hydro import stages
from hydro.design.checks.survey import Scope
from hydro.document.blocks import Card, Row, Table
from hydro.document.columns import Column
from hydro.drawing.shapes import ACCENT, Disc, Drawing, Path, Text
from hydro.model import settings
from hydro.model.execution import Execution
from hydro.model.language import LANGUAGES, Words
from hydro.model.outputs import chosen_outputs
from hydro.writers.direct.formulas import formula_picture
from hydro.writers.direct.pictures import Pictures, drawing_picture
from hydro.writers.dxf.entities import Entities
from hydro.writers.dxf.pen import Pen
from hydro.writers.html.card_text import card_text
from hydro.writers.html.formulas import typeset
from hydro.writers.html.long_tables import annex_table, chapter_table
from hydro.writers.html.parts import image_source
from hydro.writers.pdf import pdf_bytes
from hydro.writers.worksheet_rows import Formula, QuickWorksheet
from support.projects import network, one_pipe

FORMULAS = [
    r"V = \frac{4\,Q}{\pi\,D^{2}}",
    r"f = \frac{0.25}{\left(\log\left(\frac{e}{3.7\,D} + \frac{2.51}{R\,\sqrt{f}}\right)\right)^{2}}",
    r"h_{f} = \left|\frac{a}{b}\right| + (c + d)^{2} / \sum_{i} \sqrt{\frac{x}{y}}\;\text{m/s}",
]
SHAPES = [
    Path("pipes", [(2, 2), (50, 25), (58, 3)], 0.5, ACCENT, dashed=True),
    Path("flow", [(5, 20), (12, 20), (8, 27)], fill=ACCENT),
    Disc("nodes", (30, 5), 3),
    Text("legend", (30, 20), "Peñón Ø 5", 4, "middle", 25, bold=True),
    Text("legend", (58, 26), "Łąka 12", 3, "end"),
]
DRAWING = Drawing((0, 0, 60, 30), SHAPES)
STYLE = """<style>@page {size: 140mm 40mm; margin: 2mm} body {margin: 0} img {display: block}
@font-face {font-family: "Hydro Text"; src: url(typeface:regular)}
@font-face {font-family: "Hydro Text"; src: url(typeface:bold); font-weight: bold}</style>"""
needs_poppler = pytest.mark.skipif(not shutil.which("pdftoppm"), reason="poppler-utils is not installed")


def page_of(source, pictures=None):
    return pdf_bytes(f'{STYLE}<img src="{source}">', pictures)


def assert_looks_like(picture, svg_source):
    """Blurred, since a shift of a tenth of a dot changes the dots at every edge."""

    def dots(pdf):
        image = subprocess.run(["pdftoppm", "-gray", "-r", "200"], input=pdf, capture_output=True, check=True).stdout
        return np.asarray(Image.open(io.BytesIO(image)).filter(ImageFilter.GaussianBlur(2)), dtype=int)

    pictures = Pictures()
    direct, through_svg = dots(page_of(pictures.add(picture), pictures)), dots(page_of(svg_source))
    assert through_svg.min() < 160
    assert np.abs(direct - through_svg).max() < 50


@pytest.mark.parametrize("latex", FORMULAS)
def test_a_formula_is_laid_out_as_ziamath_alone_lays_it_out(latex):
    assert typeset(latex).svg() == ziamath.Latex(latex, size=13.5).svg()


@needs_poppler
@pytest.mark.parametrize("latex", FORMULAS[1:])
def test_a_formula_looks_like_its_svg(latex):
    formula = typeset(latex)
    assert_looks_like(formula_picture(formula), image_source(settings.Image(formula.svg().encode(), "image/svg+xml")))


@needs_poppler
def test_a_drawing_looks_like_its_svg():
    assert_looks_like(drawing_picture(DRAWING), image_source(DRAWING))


def test_a_drawing_s_text_can_be_searched():
    pictures = Pictures()
    pdf = page_of(pictures.add(drawing_picture(DRAWING)), pictures)
    text = pypdf.PdfReader(io.BytesIO(pdf)).pages[0].extract_text()
    assert "Peñón Ø 5" in text
    assert "Łąka 12" in text


def table_of(cell, count=20):
    return Table("Pipes", [Column("Pipe", "<"), Column("L", ".1f")], [Row([cell, "1.0"], "plain")] * count, "")


def test_letters_of_another_typeface_are_left_to_weasyprint():
    assert drawing_picture(Drawing((0, 0, 9, 9), [Text("legend", (0, 0), "水")])) is None
    assert chapter_table(table_of("水"), Pictures(), "a4") is None
    assert annex_table(table_of("水"), Pictures()) is None
    assert card_text(Card("1", DRAWING, 60, ["水"], []), 3, "a4") is None


def test_text_that_must_wrap_in_a_cell_or_break_in_a_word_is_left_to_weasyprint():
    assert chapter_table(table_of("word " * 60), Pictures(), "a4") is None
    assert card_text(Card("1", DRAWING, 60, ["w" * 60], []), 3, "a4") is None


def test_a_card_s_long_line_wraps():
    short, long = (card_text(Card("1", DRAWING, 60, ["word " * count], []), 3, "a4") for count in (2, 14))
    assert (short.operators.count("Tj"), long.operators.count("Tj")) == (1, 2)


@pytest.mark.parametrize(("rows", "groups"), [(8, 1), (9, 3), (11, 3), (12, 4)])
def test_a_short_table_stays_whole_and_no_page_starts_with_the_last_two_rows(rows, groups):
    assert len(chapter_table(table_of("P", rows), Pictures(), "letter").groups) == groups


def test_entities_are_read_back_as_they_were_drawn():
    document, out = ezdxf.new("R2010"), io.StringIO()
    Pen(document, Words("en")).plot(document.layout("Layout1"), SHAPES)
    document.write(out)
    read = ezdxf.read(io.StringIO(out.getvalue()))
    audit = read.audit()
    assert not audit.errors
    assert not audit.fixes
    line, arrow, dot, slanted, level = (one for one in read.layout("Layout1") if one.dxftype() != "VIEWPORT")
    assert (line.get_points("xy"), line.dxf.lineweight, line.rgb) == (SHAPES[0].points, 50, (0x14, 0x50, 0x7A))
    assert {(corner.x, corner.y) for corner in arrow.vertices()} == set(SHAPES[1].points)
    assert (dot.get_points("xyb"), dot.dxf.const_width, dot.closed) == ([(28.5, 5, 1), (31.5, 5, 1)], 3, True)
    assert (slanted.dxf.text, slanted.dxf.rotation, slanted.dxf.style) == ("Peñón Ø 5", 25, "HYDRO-BOLD")
    assert (level.get_placement()[0].name, level.get_placement()[1]) == ("RIGHT", (58, 26, 0))


def test_model_space_keeps_a_survey_s_coordinates_and_places_its_blocks():
    document, out, east, north = ezdxf.new("R2010"), io.StringIO(), 612345.678901, 9876543.210987
    pen = Pen(document, Words("en"))
    pen.draw(document.blocks.new("CARD"), [Path("cruceros", [(0, 0), (1 / 3, 1000 / 3)])])
    pen.draw(document.modelspace(), [Path("pipes", [(0, 0), (east, north)])])
    Entities(document.modelspace()).insert("CARD", (east, north), 2.5, pen.looks["cruceros"])
    document.write(out)
    read = ezdxf.read(io.StringIO(out.getvalue()))
    audit = read.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    pipe, card = read.modelspace()
    assert pipe.get_points("xy")[1] == (east, north)
    (line,) = card.virtual_entities()
    assert line.get_points("xy")[1] == pytest.approx((east + 2.5 / 3, north + 2500 / 3), abs=2.5 * 0.0005, rel=0)
    assert card.dxf.layer == pen.layers["cruceros"]


def test_rows_are_read_back_as_they_were_put():
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True}) as book:
        sheet, formats = book.add_worksheet("Rows", QuickWorksheet), [book.add_format({"bold": True})] * 3
        sheet.write_row(0, 0, ["a", "b", "c"])
        sheet.put(4, [(2, Formula('IF(B2<1,"<&","")', "<&"))], formats)
        sheet.put(2, [(0, "=1 & <2>"), (1, 0.25), (2, None)], formats)
    formulas, values = (openpyxl.load_workbook(out, data_only=only).active for only in (False, True))
    assert list(values.values) == [("a", "b", "c"), ("=1 & <2>", 0.25, None), (None,) * 3, (None, None, "<&")]
    assert (formulas["C4"].value, formulas["A2"].data_type, formulas["B2"].font.b) == ('=IF(B2<1,"<&","")', "s", True)


def test_every_stage_of_writing_reports_in_words_of_both_languages(write, tmp_path):
    reports = []
    analysis = stages.run(stages.load(write(one_pipe())), Scope(), Execution())
    execution = Execution(1, lambda *report: reports.append(report))
    stages.publish(analysis, chosen_outputs(None, ""), tmp_path / "out", None, execution)
    tasks = {task for task, _, _ in reports}
    assert tasks == {"sheets", "memoria", "documents", "pdf", "word", "workbook", "dxf", "results"}
    assert all(0 <= done <= total for _, done, total in reports)
    assert all(Words(language)(f"cli.task-{task}") for task in tasks for language in LANGUAGES)
    _, done, total = [report for report in reports if report[0] == "dxf"][-1]
    assert done < total  # so the file is still named while it is framed
    pdf = [done / total for task, done, total in reports if task == "pdf"]
    assert len(pdf) > 5
    assert pdf == sorted(pdf)


def test_two_workers_write_the_same_bytes_as_one(write, tmp_path, monkeypatch):
    monkeypatch.setattr("hydro.writers.documents._HEAVY", 0)
    path = write(one_pipe())
    one, two = (stages.build(path, tmp_path / str(workers), workers=workers).files for workers in (1, 2))
    assert [file.read_bytes() for file in one] == [file.read_bytes() for file in two]


def test_a_project_s_own_style_reaches_the_rows_of_the_annex(write, tmp_path):
    """Over 60 rows, the table of sizes goes there."""
    nodes = {f"n{number}": {"elevation": 0, "demand": 1} for number in range(61)}
    pipes = {f"tubo{number}": ("R", f"n{number}", 100, "auto") for number in range(61)}
    write("table.compact td { text-transform: uppercase }", "own/memoria.css")
    project = network(pipes, nodes, defaults={"catalog": "pvc-rd26"}, report={"templates": "own"})
    hydro.build(write(project), tmp_path / "out", only=["memoria.pdf"])
    assert any("TUBO60" in page.extract_text() for page in pypdf.PdfReader(tmp_path / "out" / "memoria.pdf").pages)
