"""What the Python API returns."""

from pathlib import Path
from typing import Any

from hydro.analysis import Analysis
from hydro.model.findings import Finding
from hydro.model.language import Words
from hydro.writers.results import results_document


class Report:
    """`ok`, `findings`, `files` and `results()` are the public part."""

    def __init__(self, analysis: Analysis, files: tuple[Path, ...] = (), notes: tuple[Finding, ...] = ()) -> None:
        self._analysis = analysis
        self.findings = (*analysis.findings, *notes)
        self.ok = analysis.ok
        self.files = files

    def results(self, language: str | None = None) -> dict[str, Any]:
        """The results document, with its messages in `es` or `en`; by default, in the project's language."""
        words = Words(language or self._analysis.project.info.language)
        return results_document(self._analysis, words, self.findings, with_period=True)
