"""Lays the panels on sheets. Subjects share a sheet only where that spares one."""

from copy import deepcopy
from dataclasses import dataclass, field

from hydro.document.sheets.margin import Margin
from hydro.document.sheets.subjects import Desk, Panel, Sheet, Subject
from hydro.drawing.free_space import FreeSpace
from hydro.drawing.lettering import HEADING, paragraph
from hydro.drawing.shapes import Disc, Path, Shape, Text
from hydro.model.execution import Progress, reported
from hydro.model.network import Point

_STEPS = 1000  # to the millimetre: rounding to a whole number is several times as quick as to digits


@dataclass
class _Draft:
    space: FreeSpace
    subjects: list[Subject] = field(default_factory=list)
    panels: list[tuple[Panel, Point]] = field(default_factory=list)

    def copy(self) -> _Draft:
        return _Draft(deepcopy(self.space), list(self.subjects), list(self.panels))

    def takes(self, panel: Panel, subject: Subject) -> bool:
        corner = self.space.claim(panel.drawing.width, panel.drawing.height)
        if corner is None:
            return False
        self.panels.append((panel, corner))
        if not self.subjects or self.subjects[-1] is not subject:
            self.subjects.append(subject)
        return True


def _with_margin_that_fits(subject: Subject, margin: Margin) -> Subject:
    """On a small sheet the project's data, and then the legend, go among the drawings instead."""
    if not margin.holds([subject]) and (facts := margin.facts(subject)):
        subject = subject._replace(panels=[*subject.panels, Panel(facts)], facts=(), larger=())
    if not margin.holds([subject]) and (legend := margin.legend([subject])):
        subject = subject._replace(panels=[*subject.panels, Panel(legend)], legend=(), larger=())
    return subject


def _laid(desk: Desk, subject: Subject, begun: list[_Draft]) -> list[_Draft]:
    """Cards and profiles keep their order from sheet to sheet. Details fill any gap."""
    drafts, (left, _, _, top) = list(begun), desk.paper.field
    for panel in subject.panels:
        open_drafts = drafts if subject.name == "details" else drafts[-1:]
        if panel.starts_sheet or not any(draft.takes(panel, subject) for draft in open_drafts):
            drafts.append(_Draft(FreeSpace(desk.paper.field)))
            if not drafts[-1].takes(panel, subject):  # larger than any sheet: it is drawn all the same
                drafts[-1] = _Draft(FreeSpace((0, 0, 0, 0)), [subject], [(panel, (left, top))])
    return drafts


def _drafts(desk: Desk, subjects: list[Subject], margin: Margin) -> list[_Draft]:
    drafts: list[_Draft] = []
    for subject in subjects:
        apart = _laid(desk, subject, [])
        if drafts and margin.holds([*drafts[-1].subjects, subject]):
            joined = _laid(desk, subject, [drafts[-1].copy()])
            if len(joined) <= len(apart):
                drafts[-1:] = joined
                continue
        drafts += apart
    return drafts


def _roomiest_drafts(desk: Desk, subjects: list[Subject], margin: Margin) -> list[_Draft]:
    drafts = _drafts(desk, subjects, margin)
    for index, subject in enumerate(subjects):
        for panels in subject.larger:
            trial = [*subjects[:index], subject._replace(panels=panels), *subjects[index + 1 :]]
            if len(roomier := _drafts(desk, trial, margin)) <= len(drafts):
                subjects, drafts = trial, roomier
                break
    return drafts


def _title(desk: Desk, subjects: list[Subject]) -> str:
    names = [subject.name for subject in subjects]
    if names[0] == "profiles" and not desk.drawings.positions.schematic:  # each has its route above it
        names.insert(0, "plan")
    *first, last = (desk.say(f"title-{name}") for name in names)
    title = desk.say("and", first=", ".join(first), last=last) if first else last
    return title[0].upper() + title[1:]


def _scale(desk: Desk, draft: _Draft) -> str:
    scales = {panel.scale for panel, _ in draft.panels if panel.scale}
    if len(scales) == 1 and (len(draft.panels) == 1 or all(panel.scale for panel, _ in draft.panels)):
        return scales.pop()
    return desk.say("as-shown" if scales else "no-scale")


def _rounded(shape: Shape) -> Shape:
    """A thousandth of a millimetre is finer than any plotter, and more digits only make the files larger."""
    if isinstance(shape, Path):
        layer, points, width, colour, fill, dashed, pattern = shape
        points = [(round(x * _STEPS) / _STEPS, round(y * _STEPS) / _STEPS) for x, y in points]
        return Path(layer, points, width, colour, fill, dashed, pattern)
    if isinstance(shape, Disc):
        layer, (x, y), radius, fill, colour = shape
        return Disc(layer, (round(x * _STEPS) / _STEPS, round(y * _STEPS) / _STEPS), radius, fill, colour)
    layer, (x, y), text, size, anchor, angle, colour, bold = shape
    at = round(x * _STEPS) / _STEPS, round(y * _STEPS) / _STEPS
    return Text(layer, at, text, size, anchor, angle, colour, bold)


def impose(desk: Desk, subjects: list[Subject], progress: Progress) -> list[Sheet]:
    progress("sheets", 0, 1)
    margin = Margin(desk)
    if not subjects:
        subjects = [Subject("plan", [Panel(paragraph("title", desk.say("no-network"), desk.width, HEADING))])]
    drafts = _roomiest_drafts(desk, [_with_margin_that_fits(subject, margin) for subject in subjects], margin)
    sheets = []
    for number, draft in enumerate(reported("sheets", drafts, progress), 1):
        title = _title(desk, draft.subjects)
        shapes = [shape for panel, corner in draft.panels for shape in panel.drawing.hung_from(corner)]
        shapes += margin.draw(draft.subjects, title, _scale(desk, draft), number, len(drafts))
        sheets.append(Sheet(title, [*map(_rounded, shapes), *desk.paper.borders()]))
    return sheets
