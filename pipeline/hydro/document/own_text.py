"""The engineer's own Markdown, as blocks."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from hydro.document.blocks import Block, Chapter, Figure, Listing, Paragraph, Row, Section, Span, Table
from hydro.document.columns import Column
from hydro.model.settings import OwnChapter, OwnText

if TYPE_CHECKING:
    from markdown_it.tree import SyntaxTreeNode as Syntax

_BREAKS = {"softbreak": " ", "hardbreak": "\n"}


def _pieces(node: Syntax, bold: bool = False, italic: bool = False) -> Iterator[Span | Syntax]:
    """The text within a node, and its pictures."""
    for child in node.children:
        if child.type == "image":
            yield child
        elif child.children:
            yield from _pieces(child, bold or child.type == "strong", italic or child.type == "em")
        elif child.type in _BREAKS:
            yield Span(_BREAKS[child.type], bold, italic)
        elif child.token and child.content:
            yield Span(child.content, bold, italic)
        if child.type == "link" and child.markup != "autolink":  # paper cannot be clicked
            yield Span(f" ({child.attrs['href']})", bold, italic)


def _plain(node: Syntax) -> str:
    return "".join(piece.text for piece in _pieces(node) if isinstance(piece, Span)).strip()


def _figure(text: OwnText, image: Syntax) -> Figure:
    return Figure(_plain(image) or str(image.attrs.get("title", "")), text.pictures[str(image.attrs["src"])])


def _figures_within(text: OwnText, node: Syntax) -> list[Block]:
    return [_figure(text, piece) for piece in _pieces(node) if not isinstance(piece, Span)]


def _paragraphs(text: OwnText, node: Syntax) -> Iterator[Block]:
    """A picture stands on its own, between what is written before and after it."""
    spans: list[Span] = []
    for piece in (*_pieces(node), None):
        if isinstance(piece, Span):
            spans.append(piece)
            continue
        if any(span.text.strip() for span in spans):
            yield Paragraph(tuple(spans))
        if piece is not None:
            yield _figure(text, piece)
        spans = []


def _table(node: Syntax) -> Table:
    head, *body = (row for part in node.children for row in part.children)
    columns = [Column(_plain(cell), "" if "right" in str(cell.attrs.get("style")) else "<") for cell in head.children]
    return Table("", columns, [Row([_plain(cell) for cell in row.children]) for row in body])


def _block(text: OwnText, node: Syntax) -> Iterator[Block]:
    if node.type == "paragraph":
        yield from _paragraphs(text, node)
    elif node.type in ("bullet_list", "ordered_list"):
        start = int(node.attrs.get("start", 1)) if node.type == "ordered_list" else None
        yield Listing([_blocks(text, item.children) for item in node.children], start)
    elif node.type == "table":
        yield _table(node)
        yield from _figures_within(text, node)
    elif node.type in ("fence", "code_block"):
        yield Paragraph((Span(node.content.rstrip("\n")),))
    else:
        yield from _blocks(text, node.children)


def _blocks(text: OwnText, nodes: Sequence[Syntax]) -> list[Block]:
    """A heading takes all that follows it, up to the next of its rank or higher."""
    blocks: list[Block] = []
    index = 0
    while index < len(nodes):
        node, index = nodes[index], index + 1
        if node.type != "heading":
            blocks += _block(text, node)
            continue
        first = index
        while index < len(nodes) and not (nodes[index].type == "heading" and nodes[index].tag <= node.tag):
            index += 1
        blocks.append(Section(_plain(node), [*_figures_within(text, node), *_blocks(text, nodes[first:index])]))
    return blocks


def own_blocks(text: OwnText) -> list[Block]:
    from hydro.model.markdown import parse_markdown

    return _blocks(text, parse_markdown(text.markdown).children)


def own_chapters(chapter: OwnChapter, number: int) -> Iterator[Chapter]:
    """With no title of its own, each of the text's highest headings opens a chapter."""
    blocks = own_blocks(chapter.text)
    if chapter.title:
        yield Chapter(f"own_{number}", chapter.title, blocks)
        return
    for part, block in enumerate(blocks, 1):
        assert isinstance(block, Section)
        yield Chapter(f"own_{number}_{part}", block.title, block.blocks)
