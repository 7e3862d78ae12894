"""Every document of a build, made in memory and then written together."""

from collections.abc import Callable, Collection
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from hydro.analysis import Analysis
from hydro.design.epanet_equivalents import Equivalent
from hydro.document.blocks import Document
from hydro.document.sheets import SheetSet
from hydro.document.sources import confirmation_notes
from hydro.drawing.drawings import Drawings
from hydro.model.execution import Execution, Progress, can_fork, unseen
from hydro.model.findings import Finding, Source, warning
from hydro.model.language import Words
from hydro.model.outputs import DRAWING, HTML, MODEL, PDF, RESULTS, SHEETS, WORD, WORKBOOK
from hydro.writers.files import write_all
from hydro.writers.findings import as_json
from hydro.writers.report import Report
from hydro.writers.results import results_document

_HEAVY = 200  # links, past which a second core repays its start
_SLOWEST = (PDF, DRAWING)


class Material(NamedTuple):
    """What the documents are made from. What no chosen one needs is None."""

    analysis: Analysis
    words: Words  # the same in every country, for the files that programs read
    local_words: Words
    equivalent: Equivalent | None
    drawings: Drawings
    sheets: SheetSet | None
    memoria: Document | None
    progress: Progress = unseen


class Made(NamedTuple):
    name: str
    content: bytes
    notes: tuple[Finding, ...] = ()


# Each writer's libraries are slow to load, and are imported only if it is chosen.
def _html(material: Material) -> Made:
    from hydro.writers.html import html_text

    assert material.memoria
    return Made(HTML, html_text(material.memoria, material.analysis.project, material.local_words).encode())


def _pdf(material: Material) -> Made:
    from hydro.writers.direct.pictures import Pictures
    from hydro.writers.html import html_text
    from hydro.writers.pdf import NoPdfError, pdf_bytes

    assert material.memoria
    material.progress("pdf", 0, 1)
    pictures = Pictures()
    html = html_text(material.memoria, material.analysis.project, material.local_words, pictures)
    try:
        return Made(PDF, pdf_bytes(html, pictures, material.progress))
    except NoPdfError as problem:
        found = warning("no-pdf", Source(material.analysis.project.file), advice=problem.advice)
    return _html(material)._replace(notes=(found,))


def _word(material: Material) -> Made:
    from hydro.writers.word import docx_bytes

    assert material.memoria
    return Made(WORD, docx_bytes(material.memoria, material.local_words, material.progress))


def _workbook(material: Material) -> Made:
    from hydro.writers.workbook import workbook_bytes

    return Made(WORKBOOK, workbook_bytes(material.analysis, material.words, material.progress))


def _sheets(material: Material) -> Made:
    from hydro.writers.sheets_pdf import sheets_pdf_bytes

    assert material.sheets
    return Made(SHEETS, sheets_pdf_bytes(material.sheets, material.progress))


def _drawing(material: Material) -> Made:
    from hydro.writers.dxf import dxf_bytes

    assert material.sheets
    content = dxf_bytes(material.analysis, material.drawings, material.sheets, material.local_words, material.progress)
    return Made(DRAWING, content)


def _model(material: Material) -> Made:
    from hydro.writers.epanet import inp_text

    assert material.equivalent
    text, notes = inp_text(material.equivalent, material.words)
    return Made(MODEL, text.encode(), tuple(notes))


_WRITERS: dict[str, Callable[[Material], Made]] = {
    PDF: _pdf,
    HTML: _html,
    WORD: _word,
    WORKBOOK: _workbook,
    SHEETS: _sheets,
    DRAWING: _drawing,
    MODEL: _model,
}


def _maker(material: Material) -> Callable[[str], Made]:
    return lambda name: _WRITERS[name](material)


def _results(material: Material, notes: tuple[Finding, ...]) -> bytes:
    analysis = material.analysis
    folder = PurePosixPath(analysis.project.file).parent
    results = results_document(analysis, material.words, (*analysis.findings, *notes), folder=folder)
    return as_json(results, ascii_only=False).encode()


def write_documents(material: Material, chosen: Collection[str], out: Path | None, execution: Execution) -> Report:
    analysis, project = material.analysis, material.analysis.project
    heavy = len(project.links) > _HEAVY and can_fork()
    # The results tell what the export changes, whether or not it is written.
    needed = {*chosen, MODEL} if RESULTS in chosen else chosen
    names = [name for name in _WRITERS if name in needed]
    if not heavy or min(execution.workers, len(names)) < 2:  # a worker has no way to report
        material = material._replace(progress=execution.progress)
    in_turn = sorted(names, key=lambda name: name not in _SLOWEST)  # so that none of those is left to run alone
    by_name = dict(zip(in_turn, execution.map("documents", _maker, (material,), in_turn, heavy), strict=True))
    made = [by_name[name] for name in names]
    notes = (*(note for one in made for note in one.notes), *confirmation_notes(analysis))
    files = {one.name: one.content for one in made if one.name != MODEL or MODEL in chosen}
    if RESULTS in chosen:
        execution.progress("results", 0, 1)
        files[RESULTS] = _results(material, notes)
        execution.progress("results", 1, 1)
    # A memoria of the other kind is from an earlier design, and must not be signed by mistake.
    stale = [name for name in (PDF, HTML) if PDF in chosen and name not in files]
    folder = out or Path("build", Path(project.file).stem)
    return Report(analysis, write_all(folder, files, stale, project.inputs), notes)
