"""What each command does. Every one returns its exit status, and imports only what it needs."""

import math
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hydro.cli.collector import collector_paused
from hydro.cli.console import working
from hydro.cli.faults import findings_of
from hydro.cli.lazy_numpy import put_off_unused_numpy
from hydro.cli.streams import print_as_utf8
from hydro.model.findings import Finding, InputError, Source, error, has_errors, warning
from hydro.model.language import Words
from hydro.model.outputs import chosen_outputs
from hydro.model.resources import resource_folder
from hydro.model.version import FORMAT
from hydro.writers.files import write_one
from hydro.writers.findings import (
    FORMATS,
    Checked,
    as_json,
    finding_lines,
    refusal_document,
    report_lines,
    verdict_line,
)

if TYPE_CHECKING:
    from hydro.analysis import Analysis
    from hydro.model.execution import Execution


def _refusing(command: Callable[..., int]) -> Callable[..., int]:
    @wraps(command)
    def guarded(self: Commands, *arguments: Any) -> int:
        try:
            return command(self, *arguments)
        except Exception as problem:
            findings = findings_of(problem)
            if self.as_json:
                sys.stdout.write(as_json(refusal_document(findings, self.words)))
            self.complain(finding_lines(findings, self.words, everything=True))
            return 2

    return guarded


def _analyse(path: Path, allow_outside: bool, execution: Execution, use_lock: bool = True, **scope: Any) -> Analysis:
    put_off_unused_numpy()
    from hydro.design.checks.survey import Scope
    from hydro.readers.project import read_project
    from hydro.stages import run

    return run(read_project(path, allow_outside, use_lock, execution.progress), Scope(**scope), execution)


class Commands:
    def __init__(self, words: Words, chosen_language: str | None) -> None:
        self.words, self.chosen_language = words, chosen_language
        self.as_json = False

    def complain(self, lines: Iterable[str]) -> None:
        for line in lines:
            print(line, file=sys.stderr)

    def _conclude(self, path: Path, findings: Sequence[Finding], written: Iterable[Path] = ()) -> int:
        checked = Checked(path.as_posix(), findings)
        wrote = (self.words("cli.wrote", file=file.as_posix()) for file in written)
        print(*report_lines(checked, self.words), *wrote, verdict_line(checked, self.words), sep="\n")
        return checked.status

    def _print_results(self, analysis: Analysis, with_period: bool) -> int:
        from hydro.writers.results import results_document

        sys.stdout.write(as_json(results_document(analysis, self.words, analysis.findings, with_period)))
        return int(not analysis.ok)

    @_refusing
    def build(self, path: Path, out: Path | None, only: list[str] | None, allow_outside: bool) -> int:
        outputs = chosen_outputs(only, path.as_posix())
        with working(self.words) as execution:
            analysis = _analyse(path, allow_outside, execution)
            from hydro.stages import publish

            with collector_paused():
                report = publish(analysis, outputs, out, self.chosen_language, execution)
        return self._conclude(path, report.findings, report.files)

    def check(self, paths: list[Path], form: str, allow_outside: bool) -> int:
        from hydro.cli.projects import projects_in

        found = {path: projects_in(path) for path in paths}
        checks = [
            Checked(p.as_posix(), [error("no-projects", Source(p.as_posix()))], False)
            for p, files in found.items()
            if not files
        ]
        with working(self.words) as execution:
            for file in dict.fromkeys(file for files in found.values() for file in files):
                try:
                    checks.append(Checked(file.as_posix(), _analyse(file, allow_outside, execution).findings))
                except Exception as problem:
                    checks.append(Checked(file.as_posix(), findings_of(problem, file.as_posix()), False))
        if form == "github":
            print_as_utf8()
        sys.stdout.write(FORMATS[form](checks, self.words))
        return max(checked.status for checked in checks)

    @_refusing
    def solve(self, path: Path, json: bool, allow_outside: bool, over_time: bool) -> int:
        self.as_json = json
        with working(self.words) as execution:
            analysis = _analyse(path, allow_outside, execution, period=over_time, sweeps=not over_time)
        if json:
            return self._print_results(analysis, over_time)
        from hydro.writers.text import period_tables, scenario_tables

        print(*(period_tables if over_time else scenario_tables)(analysis, self.words), sep="\n")
        return self._conclude(path, analysis.findings)

    @_refusing
    def surge(self, path: Path, json: bool, allow_outside: bool) -> int:
        self.as_json = json
        with working(self.words) as execution:
            analysis = _analyse(path, allow_outside, execution)
        if not analysis.project.transients:
            raise InputError(error("no-events", analysis.project.where("transients")))
        if json:
            return self._print_results(analysis, with_period=False)
        from hydro.writers.transient_results import transient_tables

        print(*transient_tables(analysis.hydraulics, self.words), sep="\n")
        return self._conclude(path, analysis.findings)

    @_refusing
    def view(self, path: Path, port: int, opens_browser: bool, allow_outside: bool) -> int:
        from hydro.cli.view import view

        view(path, port, opens_browser, allow_outside, self.words)
        return 0

    @_refusing
    def lock(self, path: Path, allow_outside: bool) -> int:
        from hydro.readers.lock import lock_path, tolerance_of
        from hydro.review.lock import snapshot
        from hydro.writers.yaml_text import lock_text

        with working(self.words) as execution:
            analysis = _analyse(path, allow_outside, execution, use_lock=False)
        if not all(outcome.balanced for outcome in analysis.hydraulics.outcomes.values()):
            return self._conclude(path, analysis.findings)
        lock = snapshot(analysis)
        lock = lock._replace(tolerance={**lock.tolerance, **tolerance_of(path)})
        in_file = Words(analysis.project.info.language)
        comment = in_file("cli.lock-comment" if analysis.ok else "cli.lock-comment-failing")
        write_one(lock_path(path), lock_text(lock, comment).encode())
        failing = [] if analysis.ok else [warning("locked-failing", Source(lock_path(path).as_posix()))]
        return self._conclude(path, [*analysis.findings, *failing], [lock_path(path)])

    @_refusing
    def diff(self, old: str, new: str, markdown: bool, allow_outside: bool) -> int:
        from hydro.cli.projects import file_in, version_of
        from hydro.readers.project import read_inputs
        from hydro.review.diff import compare
        from hydro.writers.text import diff_text

        with (
            working(self.words) as execution,
            version_of(old, file_in(new)) as first,
            version_of(new, file_in(old)) as second,
        ):
            before, after = (_analyse(path, allow_outside, execution)._replace(drift=()) for path in (first, second))
            typed, meant = zip(read_inputs(first, allow_outside), read_inputs(second, allow_outside), strict=True)
        if markdown:
            print_as_utf8()
        sys.stdout.write(
            diff_text(compare(before, after, (typed[0], typed[1]), (meant[0], meant[1])), self.words, markdown)
        )
        return 0

    @_refusing
    def init(self, template: str, out: Path, with_ci: bool) -> int:
        from hydro.cli.starters import write_starter

        written, kept = write_starter(template, out, self.chosen_language or "es", with_ci)
        for key, paths in (("wrote", written), ("kept", kept)):
            print(
                *(self.words(f"cli.{key}", file=path.as_posix()) for path in paths), sep="\n", end="\n" if paths else ""
            )
        print(
            self.words(
                "cli.init-next",
                file=next(
                    p for p in (*written, *kept) if p.parent.name != "workflows" and p.suffix != ".json"
                ).as_posix(),
            )
        )
        return 0

    @_refusing
    def import_(self, path: Path, out: Path, replace: bool, options: dict[str, Any]) -> int:
        """`options` are those of a drawing that were given."""
        from hydro.readers.survey.drawings import KINDS

        is_a_model = path.suffix.lower() in (".inp", ".net") and not options
        if not (is_a_model or path.suffix.lower() in KINDS) or out.suffix.lower() not in (".yaml", ".yml"):
            raise InputError(error("import-usage", Source(path.as_posix())))
        if out.exists() and not replace:
            raise InputError(error("already-exists", Source(out.as_posix())))
        return self._import_model(path, out) if is_a_model else self._import_drawing(path, out, options)

    def _import_drawing(self, path: Path, out: Path, options: dict[str, Any]) -> int:
        from hydro.readers.survey.importing import Request, import_drawing
        from hydro.writers.yaml_text import yaml_text

        if not 0 <= options.get("snap", 0) < math.inf:
            raise InputError(error("out-of-range", None, key="--snap", text=options["snap"], sign="≥", bound=0))
        document, to_fill_in, findings = import_drawing(Request(path, out, **options))
        to_do = [self.words("cli.to-fill-in"), *(f"- {self.words.text(word)}" for word in to_fill_in)]
        doubts = [finding.message(self.words) for finding in findings if finding.severity == "warning"]
        comment = [self.words("cli.import-comment", file=path.name), *to_do, *(f"- {text}" for text in doubts)]
        write_one(out, yaml_text(document, "\n".join(comment)).encode())
        print(
            *finding_lines(findings, self.words, everything=True),
            self.words("cli.wrote", file=out.as_posix()),
            *to_do,
            sep="\n",
        )
        return 0

    def _import_model(self, path: Path, out: Path) -> int:
        from hydro.readers.project import read_inputs, read_project
        from hydro.writers.yaml_text import yaml_text

        project = read_project(path, use_lock=False)
        write_one(
            out, yaml_text(read_inputs(path, False)[0], self.words("cli.import-comment", file=path.name)).encode()
        )
        print(*finding_lines(project.findings, self.words), self.words("cli.wrote", file=out.as_posix()), sep="\n")
        return 0

    @_refusing
    def export(self, path: Path, out: Path, allow_outside: bool) -> int:
        if out.suffix.lower() not in (".inp", ".geojson", ".json", ".kmz", ".html", ".htm"):
            raise InputError(
                error(
                    "not-an-option",
                    Source(out.as_posix()),
                    key="--out",
                    text=out.suffix,
                    options=".inp, .geojson, .kmz, .html",
                )
            )
        if out.exists() and path.exists() and out.samefile(path):
            raise InputError(error("already-exists", Source(out.as_posix())))
        if out.suffix.lower().startswith(".htm"):
            return self._export_page(path, out, allow_outside)
        with working(self.words) as execution:
            analysis = _analyse(path, allow_outside, execution, sweeps=False, period=False)
        if out.suffix.lower() == ".inp":
            from hydro.design.epanet_equivalents import for_epanet
            from hydro.writers.epanet import inp_text

            words = Words(self.chosen_language or analysis.project.info.language)
            text, notes = inp_text(for_epanet(analysis.hydraulics), words)
            data = text.encode()
        elif out.suffix.lower() == ".kmz":
            from hydro.writers.kmz import kmz_file

            data, notes = kmz_file(analysis, analysis.project.words(self.chosen_language)), []
        else:
            from hydro.writers.geojson import geojson_document

            data, notes = as_json(geojson_document(analysis), ascii_only=False).encode(), []
        write_one(out, data, analysis.project.inputs)
        print(*finding_lines(notes, self.words), self.words("cli.wrote", file=out.as_posix()), sep="\n")
        return 0

    def _export_page(self, path: Path, out: Path, allow_outside: bool) -> int:
        from hydro.writers.viewer.content import Content
        from hydro.writers.viewer.page import page_text

        with working(self.words) as execution:
            analysis = _analyse(path, allow_outside, execution, keeps_moments=True)
            content = Content(analysis, is_a_file=True)
            text = page_text(content, content.names(), self.chosen_language or analysis.project.info.language)
        write_one(out, text.encode(errors="replace"), analysis.project.inputs)
        self._conclude(path, analysis.findings, [out])
        return 0

    @_refusing
    def calc(self, arguments: list[str], json: bool, chart: Path | None) -> int:
        from hydro.cli.calc import calculation_of, help_lines
        from hydro.worksheets.calc import calculate
        from hydro.worksheets.calc.inputs import Setting
        from hydro.writers.results import answer_document
        from hydro.writers.text import answer_text

        self.as_json = json
        if not arguments or "--help" in arguments:
            print(*help_lines(arguments[0] if arguments else None, self.words), sep="\n")
            return 0 if arguments else 2
        answer = calculate(calculation_of(arguments), Setting())
        if chart and answer.moody:
            from hydro.drawing.charts import moody_chart

            write_one(chart, moody_chart(answer.moody, self.words).file(chart.suffix))
        if json:
            sys.stdout.write(as_json({"hydro": FORMAT, **answer_document(answer, self.words)}))
        else:
            print(answer_text(answer, self.words), *finding_lines(answer.findings, self.words), sep="\n")
        return int(has_errors(answer.findings))

    def schema(self, name: str) -> int:
        sys.stdout.buffer.write((resource_folder("schemas") / f"{name}.schema.json").read_bytes())
        return 0
