"""The files that a build can write."""

from collections.abc import Iterable

from hydro.model.findings import InputError, Source, not_an_option

PDF, WORD, HTML = "memoria.pdf", "memoria.docx", "memoria.html"
RESULTS, WORKBOOK, DRAWING, MODEL = "results.json", "cantidades.xlsx", "plano.dxf", "red.inp"
SHEETS = "planos.pdf"
MEMORIAS = frozenset((PDF, WORD, HTML))
_USUAL = (PDF, WORD, RESULTS, WORKBOOK, SHEETS, DRAWING, MODEL)


def chosen_outputs(only: Iterable[str] | str | None, project_file: str) -> frozenset[str]:
    """Those named, in any case, as Windows takes a file's name; or else the usual ones."""
    names = [only] if isinstance(only, str) else list(only or ())
    known = (*_USUAL, HTML)
    if unknown := [name for name in names if name.lower() not in known]:
        raise InputError(*(not_an_option(Source(project_file), "--only", name, known) for name in unknown))
    return frozenset(name.lower() for name in names or _USUAL)
