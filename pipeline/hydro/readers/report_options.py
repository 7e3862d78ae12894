"""The `report` section, with the logo, templates, texts and pictures that it names."""

import contextlib
import io
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import unquote

from hydro.catalog.borrowed import confirmable_keys
from hydro.model.findings import InputError, Source, closest, error, warning
from hydro.model.images import whole_images_only
from hydro.model.settings import Image, OwnChapter, OwnText, ReportOptions
from hydro.readers.context import Context
from hydro.readers.files import Folder
from hydro.readers.tree import KeyGroup

_IMAGE_TYPES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_MARKDOWN_SUFFIXES = (".md", ".markdown")


@contextlib.contextmanager
def _reporting(context: Context) -> Iterator[None]:
    """One file's fault does not hide the next one's."""
    try:
        yield
    except InputError as problem:
        context.findings += problem.findings


def _image(folder: Folder, name: str, named_at: Source) -> Image:
    data = folder.data(folder.locate(name, named_at), named_at)
    for mark, media_type in _IMAGE_TYPES.items():
        if data.startswith(mark):
            return Image(data, media_type)
    raise InputError(error("not-an-image", named_at, path=name))


def _whole_image(folder: Folder, name: str, named_at: Source) -> Image:
    """A damaged one would leave a gap in the memoria, and no word of it."""
    import PIL.Image

    image = _image(folder, name, named_at)
    try:
        with whole_images_only():
            PIL.Image.open(io.BytesIO(image.data)).load()
    except OSError, ValueError, SyntaxError, PIL.Image.DecompressionBombError:
        raise InputError(error("not-an-image", named_at, path=name)) from None
    return image


def _templates(context: Context, folder: Folder, name: str, named_at: Source) -> dict[str, str]:
    names = sorted(path.name for path in folder.locate(name, named_at).glob("*") if path.suffix in (".html", ".css"))
    if not names:
        context.report(warning("no-templates", named_at, path=name))
    return {file: folder.text(folder.locate(f"{name}/{file}", named_at), named_at) for file in names}


def _own_text(context: Context, folder: Folder, given: str, named_at: Source) -> OwnText:
    """`given` is the name of a Markdown file, or the text itself."""
    from hydro.model.markdown import parse_markdown

    text, file, beside = given, None, PurePosixPath()
    if "\n" not in given.strip() and given.strip().lower().endswith(_MARKDOWN_SUFFIXES):
        path = folder.locate(given.strip(), named_at)
        text, file = folder.text(path, named_at), path.as_posix()
        beside = PurePosixPath(given.strip().replace("\\", "/")).parent
    pictures, line = {}, 0
    for node in parse_markdown(text).walk(include_self=False):
        if node.map:
            line = node.map[0] + 1
        if node.type == "image":
            address, place = str(node.attrs["src"]), Source(file, line) if file else named_at
            with _reporting(context):
                pictures[address] = _whole_image(folder, str(beside / unquote(address)), place)
    return OwnText(text, pictures)


def _own_chapter(context: Context, folder: Folder, entry: KeyGroup) -> OwnChapter:
    from hydro.model.markdown import parse_markdown

    text = _own_text(context, folder, entry["text"], entry.where("text"))
    starts_with_heading = any(node.type == "heading" for node in parse_markdown(text.markdown).children[:1])
    if not entry.get("title") and not starts_with_heading:
        context.report(error("untitled-chapter", entry.where("text")))
    return OwnChapter(text, entry.get("title") or None, entry.get("after", "conclusions"))


def _confirmed(context: Context, entry: KeyGroup) -> dict[str, str]:
    for key, standard in entry.items():
        if key not in (known := confirmable_keys()):
            context.report(error("not-confirmable", entry.where(key), key=key, suggestion=closest(key, known)))
        elif not standard.strip():
            context.report(error("empty-value", entry.where(key), key=key))
    return dict(entry)


def read_report(context: Context, folder: Folder) -> ReportOptions:
    entry = context.document.section("report")
    values: dict[str, Any] = {key: entry[key] for key in ("paper", "decimal", "sheet") if key in entry}
    if "logo" in entry:
        with _reporting(context):
            values["logo"] = _image(folder, entry["logo"], entry.where("logo"))
    if "templates" in entry:
        with _reporting(context):
            values["templates"] = _templates(context, folder, entry["templates"], entry.where("templates"))
    texts, chapters = {}, []
    for name, given in entry.section("text").items():
        with _reporting(context):
            texts[name] = _own_text(context, folder, given, entry.section("text").where(name))
    for chapter in entry.get("chapters", ()):
        with _reporting(context):
            chapters.append(_own_chapter(context, folder, chapter))
    return ReportOptions(
        paragraphs=dict(entry.section("paragraphs")),
        text=texts,
        chapters=tuple(chapters),
        confirmed=_confirmed(context, entry.section("confirmed")),
        country=context.document.get("preset", "").partition("-")[0] or None,
        **values,
    )
