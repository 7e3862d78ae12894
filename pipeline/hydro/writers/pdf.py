"""HTML to PDF with WeasyPrint, which may read the typeface and embedded data and nothing else."""

import contextlib
import io
import logging
from pathlib import Path
from typing import Any

from hydro.drawing.typeface import FILES, font_file
from hydro.model.execution import Progress, unseen
from hydro.model.language import Word
from hydro.writers.direct.pictures import Pictures
from hydro.writers.pango import make_font_folder, pango_in_reach, this_system
from hydro.writers.scratch import remove_scratch

__all__ = ["NoPdfError", "can_write_pdf", "pdf_bytes", "this_system"]

_OLDEST_PANGO = 14400  # 1.44.0: an older one loads, and then lacks functions that WeasyPrint calls


class NoPdfError(Exception):
    """No PDF can be made here. `advice` is for the `no-pdf` warning."""

    def __init__(self, advice: Word) -> None:
        super().__init__(advice)
        self.advice = advice


def _weasyprint() -> Any:
    """None where its system libraries are missing, broken or too old."""
    try:
        with pango_in_reach(), contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            import weasyprint
            from weasyprint.text.ffi import pango

            recent_enough = pango.pango_version() >= _OLDEST_PANGO
    except Exception:  # a missing library is an OSError, a missing function an AttributeError, and cffi has its own
        return None
    return weasyprint if recent_enough else None


def can_write_pdf() -> bool:
    return _weasyprint() is not None


def _typeset(html: str, pictures: Pictures, font_folder: Path, progress: Progress) -> bytes:
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher, URLFetcherResponse

    class Fetcher(URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            scheme, _, name = url.partition(":")
            if scheme == "typeface" and name in FILES:
                return URLFetcherResponse(url, font_file(name).read_bytes())
            if scheme != "data":
                raise ValueError("a memoria fetches nothing")
            return super().fetch(url, headers)

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    fonts = FontConfiguration()
    fonts._folder = font_folder  # WeasyPrint has no option for it, and removes its own only if garbage is collected
    page = _weasyprint().HTML(string=html, url_fetcher=Fetcher())
    return bytes(page.write_pdf(font_config=fonts, cache=pictures.images(progress), finisher=pictures.embed_fonts))


def pdf_bytes(html: str, pictures: Pictures | None = None, progress: Progress = unseen) -> bytes:
    """Raises NoPdfError whatever stops the PDF, so that the other documents can still be written."""
    if not can_write_pdf():
        raise NoPdfError(Word(f"findings.install-{this_system()}"))
    font_folder = None
    try:
        font_folder = make_font_folder()
        if font_folder is not None:
            return _typeset(html, pictures or Pictures(), font_folder, progress)
        advice = Word("findings.install-font-folder")
    except Exception as problem:
        # Raised below, since this traceback would keep the fonts open while their folder is removed.
        advice = Word("findings.install-failed", {"cause": f"{type(problem).__name__}: {problem}"})
    finally:
        if font_folder is not None:
            remove_scratch(font_folder)
    raise NoPdfError(advice)
