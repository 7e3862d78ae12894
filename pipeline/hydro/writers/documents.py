"""Every document of a build, made in memory and then written together."""

from pathlib import Path, PurePosixPath

from hydro.analysis import Analysis
from hydro.drawing.set import draw
from hydro.model.execution import Execution
from hydro.model.language import LANGUAGES, Words
from hydro.writers.dxf import dxf_bytes
from hydro.writers.epanet import inp_text
from hydro.writers.files import write_all
from hydro.writers.findings import as_json
from hydro.writers.memoria import memoria_file
from hydro.writers.report import Report
from hydro.writers.results import results_document
from hydro.writers.workbook import workbook_bytes


def write_documents(analysis: Analysis, out: Path | None, language: str | None, execution: Execution) -> Report:
    project = analysis.project
    if language not in (None, *LANGUAGES):
        raise ValueError(f"language must be one of {LANGUAGES}")
    words = Words(language or project.info.language, project.report.decimal == "comma")
    execution.progress("documents", 0, 4)
    drawings = draw(analysis, words)
    inp, about_export = inp_text(analysis.hydraulics, words)
    files = {"red.inp": inp.encode(), "cantidades.xlsx": workbook_bytes(analysis, words)}
    execution.progress("documents", 1, 4)
    files["plano.dxf"] = dxf_bytes(analysis, drawings, words)
    execution.progress("documents", 2, 4)
    name, memoria, about_pdf = memoria_file(analysis, drawings, words)
    notes = (*about_pdf, *about_export)
    results = results_document(analysis, words, (*analysis.findings, *notes), folder=PurePosixPath(project.file).parent)
    files = {name: memoria, "results.json": as_json(results, ascii_only=False).encode(), **files}
    # A memoria of the other kind is from an earlier design, and must not be signed by mistake.
    stale = [other for other in ("memoria.pdf", "memoria.html") if other != name]
    written = write_all(out or Path("build", Path(project.file).stem), files, stale)
    execution.progress("documents", 4, 4)
    return Report(analysis, written, notes)
