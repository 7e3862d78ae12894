"""The commands and their options, with help in the reader's language."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer
from typer.core import TyperCommand, TyperGroup

from hydro.model.language import Words, catalogue
from hydro.model.version import __version__

Language = Literal["es", "en"] | None


def _translated(text: str, words: Words) -> str:
    """The parser's own phrases are English; the catalogue has them in both languages under the same keys."""
    for key, english in catalogue("en", "parser").items() if words.language != "en" else ():
        text = text.replace(english, words(f"parser.{key}"))
    return text


def _app(words: Words, chosen: str | None) -> typer.Typer:
    class Command(TyperCommand):
        def get_help(self, ctx: Any) -> str:
            return _translated(super().get_help(ctx), words)

    class Group(TyperGroup):
        def get_help(self, ctx: Any) -> str:
            return _translated(super().get_help(ctx), words)

    def command(name: str, **settings: Any) -> Callable[[Callable[..., None]], Callable[..., None]]:
        text = words(f"help.{name}")
        return app.command(name, cls=Command, help=text, short_help=text.split("\n")[0], **settings)

    def call(name: str, *arguments: Any) -> None:
        from hydro.cli import commands

        raise typer.Exit(getattr(commands.Commands(words, chosen), name)(*arguments))

    def option(key: str, *flags: str, **settings: Any) -> Any:
        return typer.Option(*flags, help=words(f"help.{key}"), show_default=False, **settings)

    def argument(key: str, name: str) -> Any:
        return typer.Argument(help=words(f"help.{key}"), metavar=name, show_default=False)

    project, lang = argument("project", "PROJECT"), option("lang", "--lang")
    outside, json = option("allow-outside", "--allow-outside"), option("json", "--json")
    force = option("force", "--force")
    app = typer.Typer(
        cls=Group, help=words("help.hydro"), add_completion=False, rich_markup_mode=None, pretty_exceptions_enable=False
    )

    @app.callback(invoke_without_command=True)
    def root(
        context: typer.Context,
        _: Annotated[Language, lang] = None,
        version: Annotated[bool, option("version", "--version")] = False,
    ) -> None:
        if version or context.invoked_subcommand is None:
            print(f"hydro {__version__}" if version else context.get_help())
            raise typer.Exit(0 if version else 2)

    @command("build")
    def build(
        path: Annotated[Path, project],
        out: Annotated[Path | None, option("out-folder", "-o", "--out", metavar="DIR")] = None,
        only: Annotated[list[str] | None, option("only", "--only", metavar="NAME")] = None,
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("build", path, out, only, allow)

    @command("check")
    def check(
        paths: Annotated[list[Path], argument("paths", "PATH...")],
        form: Annotated[Literal["text", "json", "github", "junit"], option("format", "--format")] = "text",
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("check", paths, form, allow)

    @command("solve")
    def solve(
        path: Annotated[Path, project],
        as_json: Annotated[bool, json] = False,
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("solve", path, as_json, allow, False)

    @command("simulate")
    def simulate(
        path: Annotated[Path, project],
        as_json: Annotated[bool, json] = False,
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("solve", path, as_json, allow, True)

    @command("surge")
    def surge(
        path: Annotated[Path, project],
        as_json: Annotated[bool, json] = False,
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("surge", path, as_json, allow)

    @command("view")
    def view(
        path: Annotated[Path, project],
        port: Annotated[int, option("port", "--port", metavar="N", min=0, max=65535)] = 0,
        no_browser: Annotated[bool, option("no-browser", "--no-browser")] = False,
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("view", path, port, not no_browser, allow)

    @command("lock")
    def lock(
        path: Annotated[Path, project], allow: Annotated[bool, outside] = False, _: Annotated[Language, lang] = None
    ) -> None:
        call("lock", path, allow)

    @command("diff")
    def diff(
        old: Annotated[str, argument("old", "OLD")],
        new: Annotated[str | None, argument("new", "[NEW]")] = None,
        form: Annotated[Literal["text", "markdown"], option("format", "--format")] = "text",
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("diff", old if new else "HEAD", new or old, form == "markdown", allow)

    @command("init")
    def init(
        template: Annotated[str, argument("template", "[TEMPLATE]")] = "network",
        out: Annotated[Path, option("out-project", "-o", "--out", metavar="FILE")] = Path("project.yaml"),
        ci: Annotated[bool, option("ci", "--ci")] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("init", template, out, ci)

    @command("import")
    def import_(
        path: Annotated[Path, argument("inp", "FILE")],
        out: Annotated[Path | None, option("out-import", "-o", "--out", metavar="PROJECT")] = None,
        replace: Annotated[bool, force] = False,
        layers: Annotated[list[str] | None, option("layer", "--layer", metavar="NAME")] = None,
        snap: Annotated[float | None, option("snap", "--snap", metavar="METRES")] = None,
        crs: Annotated[str | None, option("crs", "--crs", metavar="CODE")] = None,
        terrain: Annotated[str | None, option("terrain", "--terrain", metavar="FILE")] = None,
        _: Annotated[Language, lang] = None,
    ) -> None:
        options = {"layers": layers or None, "snap": snap, "crs": crs, "terrain": terrain}
        given = {key: value for key, value in options.items() if value is not None}
        call("import_", path, out or path.with_suffix(".yaml"), replace, given)

    @command("export")
    def export(
        path: Annotated[Path, project],
        out: Annotated[Path, option("out-export", "-o", "--out", metavar="FILE")],
        allow: Annotated[bool, outside] = False,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("export", path, out, allow)

    @command("calc", add_help_option=False, context_settings={"allow_extra_args": True, "ignore_unknown_options": True})
    def calc(
        context: typer.Context,
        as_json: Annotated[bool, json] = False,
        chart: Annotated[Path | None, option("chart", "--chart")] = None,
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("calc", context.args, as_json, chart)

    @command("schema")
    def schema(
        name: Annotated[Literal["project", "results", "lock"], argument("schema-name", "[NAME]")] = "project",
        _: Annotated[Language, lang] = None,
    ) -> None:
        call("schema", name)

    return app


def run_app(arguments: list[str], words: Words, chosen: str | None) -> int:
    try:
        return int(_app(words, chosen)(arguments, prog_name="hydro", standalone_mode=False) or 0)
    except typer.Abort:
        return 130
    except Exception as problem:
        if not hasattr(problem, "format_message"):  # the parser's errors, whichever copy of Click Typer uses
            raise
        print(f"hydro: {_translated(problem.format_message(), words)}\n{words('cli.see-help')}", file=sys.stderr)
        return 2
