"""The whole file: cover, contents, chapters, and what runs along the top and the bottom of each page."""

from hydro.document.blocks import Document
from hydro.drawing.typeface import text_width
from hydro.model.execution import Progress, reported, unseen
from hydro.model.language import Words
from hydro.writers.word.body import Body
from hydro.writers.word.cover import cover_xml
from hydro.writers.word.markup import TAB, field, paragraph, root, run
from hydro.writers.word.package import Package
from hydro.writers.word.page_flow import bookmark_pages
from hydro.writers.word.paper import MM_A_POINT, PAPERS, Paper
from hydro.writers.word.pictures import Pictures
from hydro.writers.word.styles import RUNNING_SIZE, styles_xml

_LOCALES = {"es": "es-MX", "en": "en-US"}  # for the spelling checker
_NAME_SHARE = 0.7  # of the header
_LONGEST_NAME = 300  # characters, which is more than any header holds


def _shortened(name: str, room: float) -> str:
    whole = " ".join(name.split())
    shown = whole[:_LONGEST_NAME]
    while text_width(shown, RUNNING_SIZE * MM_A_POINT) > room:
        shown = shown[:-1]
    return whole if shown == whole else f"{shown}…"


def _page_setup(document: Document, words: Words, paper: Paper, package: Package) -> str:
    header = run(_shortened(document.project, paper.text_width * _NAME_SHARE)) + TAB + run(document.title)
    # These two fields, unlike those of the contents, are worked out whenever a page is shown.
    count = run(f"{words('memoria.page')} ") + field("PAGE") + run(f" {words('memoria.of')} ") + field("NUMPAGES")
    references = []
    for kind, tag, content in (("header", "hdr", header), ("footer", "ftr", run(document.footer) + TAB + count)):
        for number, (pages, shown) in enumerate((("default", content), ("first", "")), 1):
            part = package.add(kind, root(tag, paragraph(kind.capitalize(), shown)), str(number))
            references.append(f'<w:{kind}Reference w:type="{pages}" r:id="{part}"/>')
    return f"<w:sectPr>{''.join(references)}{paper.xml}<w:titlePg/></w:sectPr>"


def docx_bytes(document: Document, words: Words, progress: Progress = unseen) -> bytes:
    paper, locale, package = PAPERS[document.paper], _LOCALES[words.language], Package()
    pictures = Pictures(package)
    cover = cover_xml(document, pictures, paper.text_width)
    body = Body(words, paper, pictures)
    chapters = body.xml(reported("word", document.chapters, progress))
    title = words("memoria.contents")
    # The contents take pages too, and as many without their numbers as with them.
    pages = bookmark_pages(cover + body.contents.xml(title, {}) + chapters, paper)
    contents = body.contents.xml(title, pages)
    package.add("styles", styles_xml(paper, locale))
    package.add("numbering", body.numbering.xml)
    package.describe(f"{document.title}: {document.project}", document.author, locale)
    return package.bytes_with(cover + contents + chapters + _page_setup(document, words, paper, package))
