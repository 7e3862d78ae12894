"""What the templates are given, and the page that they make of it."""

from collections.abc import Iterator, Sequence

from hydro.document.blocks import Block, Chapter, Document, Paragraph
from hydro.model.language import Words
from hydro.model.project import Project
from hydro.writers.direct.pictures import Pictures
from hydro.writers.html.named_parts import named_parts
from hydro.writers.html.parts import Part, Parts, image_source
from hydro.writers.html.templates import Templates


def _own_paragraphs(chapter: Chapter, parts: Parts, templates: Templates) -> list[str]:
    def paragraph(block: Block) -> str:
        if isinstance(block, Paragraph) and isinstance(block.text, str):
            return block.text
        return templates.fragment(parts.content([block]))

    return list(map(paragraph, chapter.own_text))


def _headed(content: Sequence[Part]) -> Iterator[object]:
    for kind, section in content:
        if kind == "section" and section["title"]:
            yield section
        elif kind == "section":
            yield from _headed(section["content"])


def html_text(document: Document, project: Project, words: Words, pictures: Pictures | None = None) -> str:
    """With `pictures`, the page is for the PDF, and they receive what its images refer to."""
    overrides = project.report.templates
    parts = Parts(words, pictures, document.paper, built_in=not overrides)
    texts = {key.replace("-", "_"): text for key, text in words.entries("memoria").items()}
    texts |= {f"chapter_{chapter.name}": chapter.title for chapter in document.chapters}
    chapters: dict[str, dict[str, object]] = {chapter.name: {} for chapter in document.chapters}
    paragraphs: dict[str, list[str]] = {}
    context = {
        "t": texts,
        "language": words.language,
        "project": project.info._asdict(),
        "ok": not document.cover.failure,
        "paper": document.paper,
        "logo": image_source(document.cover.logo) if document.cover.logo else None,
        "footer": document.footer,
        "for_pdf": pictures is not None,
        "has_own_templates": bool(overrides),
        "chapters": chapters,
        "paragraphs": paragraphs,
    }
    templates = Templates(overrides, project.where("report.templates"), context, list(chapters))
    for chapter in document.chapters:
        own_text, content = parts.content(chapter.own_text), parts.content(chapter.blocks)
        # A project's own template has headings of its own, which the contents could not point to.
        is_built_in = f"{chapter.name}.html" not in overrides
        sections = list(_headed(own_text + content)) if is_built_in else []
        chapters[chapter.name] |= {"own_text": own_text, "content": content, "sections": sections}
        if overrides:
            chapters[chapter.name] |= named_parts(chapter, parts, templates)
            paragraphs[chapter.name] = _own_paragraphs(chapter, parts, templates)
    return templates.page()
