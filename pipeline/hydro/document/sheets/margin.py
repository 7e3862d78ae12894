"""The column at the right of a sheet: key map, project data, legend, notes, warnings and the title block."""

import math
from collections.abc import Iterator, Sequence

from hydro.document.sheets.subjects import Desk, Subject
from hydro.drawing.key_map import KeyMap
from hydro.drawing.lettering import HEADING, LETTER, abreast, heading, paragraph, stacked
from hydro.drawing.ruled_tables import Field, titled_tables
from hydro.drawing.shapes import Drawing, Shape, grown, rectangle
from hydro.drawing.title_block import Entry, title_block
from hydro.model.version import __version__

_LAYER = "legend"
_PADDING = 3.0
_SAMPLE = 19.0  # mm for a legend's symbol
_RED = "#a32a1e"


class Margin:
    def __init__(self, desk: Desk) -> None:
        self._desk, self._width = desk, desk.paper.column - 2 * _PADDING
        self._gap = 2.5 if desk.paper.is_small else 7.0
        self._key_size = (self._width, 34.0 if desk.paper.is_small else 100.0)
        self._key_map: KeyMap | None = None  # only the plan has one
        self._warnings = list(self._draw_warnings())
        _, bottom, _, top = desk.paper.frame
        taken = sum(warning.height + _PADDING for warning in self._warnings) + self._title_block("", "", "").height
        self._height = top - bottom - taken - 2 * _PADDING

    def _draw_warnings(self) -> Iterator[Drawing]:
        desk = self._desk
        texts = [desk.say("design-fails")] if desk.fails else []
        if not desk.analysis.takeoff.complete:
            texts.append(desk.say("incomplete"))
        for text in texts:
            written = paragraph("title", text, self._width - 4, LETTER if desk.paper.is_small else HEADING, True, _RED)
            box = grown(written.box, 2.0)
            yield Drawing(box, [*written.shapes, rectangle("title", box, 0.7, _RED)])

    def _title_block(self, title: str, scale: str, number: str) -> Drawing:
        desk, info = self._desk, self._desk.project.info
        large, lines = (3.6, 2) if desk.paper.is_small else (5.5, 2)

        def fact(key: str, share: float, lines: int = 1) -> Entry:
            return Entry(desk.words(f"memoria.{key}"), getattr(info, key, None) or "", share, lines=lines)

        footer = desk.words("memoria.footer", version=__version__, digest=desk.project.digest[:12])
        rows = [
            [Entry(desk.say("project"), info.name, size=large, lines=lines)],
            [fact("location", 0.5, 2), fact("client", 0.5, 2)],
            [Entry(desk.say("sheet-title"), title, size=large, lines=1)],
            [fact("author", 0.38, 2), fact("license", 0.32, 2), fact("signature", 0.3, 2)],
            [
                Entry(desk.say("scale"), scale, 0.36),
                fact("date", 0.3),
                fact("revision", 0.15),
                Entry(desk.say("sheet"), number, 0.19, size=large),
            ],
            [Entry(footer, "", lines=0)],
        ]
        return title_block(rows, desk.paper.column)

    def _legend_entry(self, sample: Drawing, text: str) -> Drawing:
        written = paragraph(_LAYER, text, self._width / 2 - _SAMPLE - 1, most=3)
        height = max(written.height, sample.height)
        shapes = sample.hung_from(((_SAMPLE - 2 - sample.width) / 2, (sample.height - height) / 2))
        shapes += written.hung_from((_SAMPLE, (written.height - height) / 2))
        return Drawing((0, -height, self._width / 2, 0), [shape._replace(layer=_LAYER) for shape in shapes])

    def legend(self, subjects: Sequence[Subject]) -> Drawing | None:
        """In two columns. A thing that the plan and a sketch draw differently is there twice."""
        entries = []
        for entry in (entry for subject in subjects for entry in subject.legend):
            if entry not in entries:
                entries.append(entry)
        if not entries:
            return None
        drawn, half = [self._legend_entry(*entry) for entry in entries], math.ceil(len(entries) / 2)
        columns = (stacked(part, 0.6 if self._desk.paper.is_small else 2.0) for part in (drawn[:half], drawn[half:]))
        return stacked([heading(_LAYER, self._desk.say("legend"), self._width), abreast(columns, 0.0)])

    def _notes(self, subjects: Sequence[Subject]) -> Drawing:
        notes = [note for subject in subjects for note in subject.notes] + [self._desk.say("note-memoria")]
        rows = (
            abreast([paragraph(_LAYER, f"{number}.", 6.0), paragraph(_LAYER, note, self._width - 6, most=6)], 0.0)
            for number, note in enumerate(notes, 1)
        )
        return stacked([heading(_LAYER, self._desk.say("notes"), self._width), *rows], 1.0)

    def facts(self, subject: Subject) -> Drawing | None:
        if not subject.facts:
            return None
        fields = [Field("", 2.2), Field("", 1, True)]
        return titled_tables(self._desk.say("project-data"), fields, subject.facts, self._width, math.inf)[0]

    def _parts(self, subjects: Sequence[Subject]) -> list[Drawing]:
        parts = [*map(self.facts, subjects), self.legend(subjects), self._notes(subjects)]
        return [part for part in parts if part]

    def holds(self, subjects: Sequence[Subject]) -> bool:
        key_maps = sum(self._key_size[1] + 10 + self._gap for subject in subjects if subject.tiles)
        return key_maps + sum(part.height + self._gap for part in self._parts(subjects)) - self._gap <= self._height

    def draw(self, subjects: Sequence[Subject], title: str, scale: str, number: int, count: int) -> list[Shape]:
        desk, parts = self._desk, self._parts(subjects)
        for tiles in (subject.tiles for subject in subjects if subject.tiles):
            self._key_map = self._key_map or KeyMap(desk.drawings.content, tiles, self._key_size)
            key = self._key_map.stressing(number)
            parts.insert(0, stacked([heading(_LAYER, desk.say("key-map"), self._width), key], centred=True))
        _, bottom, right, top = desk.paper.frame
        left = right - desk.paper.column
        block = self._title_block(title, scale, desk.say("sheet-number", number=number, count=count))
        warnings = stacked(self._warnings, _PADDING)
        return [
            *stacked(parts, self._gap).hung_from((left + _PADDING, top - _PADDING)),
            *warnings.hung_from((left + _PADDING, bottom + block.height + _PADDING + warnings.height)),
            *block.hung_from((left, bottom + block.height)),
        ]
