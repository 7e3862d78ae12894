"""All that the page shows of a design, in named parts. A part is made when it is first asked for."""

import json
import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from pathlib import PurePosixPath
from typing import Any

from hydro.analysis import Analysis
from hydro.design.lines.labels import made_up_labels
from hydro.document.cards import CardWriter
from hydro.document.trade_names import TradeNames
from hydro.drawing.cruceros import arm_letter
from hydro.drawing.drawings import Drawings
from hydro.drawing.svg import to_svg
from hydro.model.language import LANGUAGES
from hydro.writers.viewer.network import links_of, nodes_of, points_of
from hydro.writers.viewer.states import states_of
from hydro.writers.viewer.verdict import checks_of, in_both, marks_of, told, translated

MOST_IN_A_FILE = 400_000  # links times moments of the period


def as_script_json(value: Any) -> str:
    """It can stand inside a script element, whatever a user's text holds."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


class Content:
    def __init__(self, analysis: Analysis, is_a_file: bool = False) -> None:
        self._analysis, self._made = analysis, dict[str, str]()
        self._drawings = Drawings(analysis, analysis.project.words(None, local=True))
        states = list(states_of(analysis.hydraulics))
        moments = [state for state in states if state.group == "period"]
        self._stride = math.ceil(len(moments) * len(analysis.project.links) / MOST_IN_A_FILE) if is_a_file else 1
        self._states = states[: len(states) - len(moments)] + moments[:: self._stride or 1]
        self._makers: dict[str, Callable[[], Any]] = {"design": self._design, "cruceros": self._cruceros}
        self._makers |= {f"state-{number}": state.figures for number, state in enumerate(self._states)}
        self._makers |= {f"card-{n}": partial(self._card, n) for n in range(len(analysis.takeoff.cruceros.groups))}

    @property
    def title(self) -> str:
        project = self._analysis.project
        return project.info.name or PurePosixPath(project.file).name

    def names(self) -> Iterator[str]:
        return iter(self._makers)

    def part(self, name: str) -> str | None:
        """As JSON."""
        if name not in self._made and name in self._makers:
            self._made[name] = as_script_json(self._makers[name]())
        return self._made.get(name)

    def _design(self) -> dict[str, Any]:
        analysis, project, positions = self._analysis, self._analysis.project, self._drawings.positions
        findings = analysis.findings
        return {
            "title": self.title,
            **told(project.file, findings, decimal_comma=project.report.decimal == "comma"),
            "marks": marks_of(findings),
            "checks": checks_of(analysis),
            "states": [{"key": one.key, "group": one.group, "title": translated(one.title)} for one in self._states],
            "stride": self._stride,
            "decimal": "," if project.report.decimal == "comma" else ".",
            "toScale": positions.to_scale,
            "schematic": positions.schematic,
            "labels": in_both(lambda words: made_up_labels(project, words)),
            "nodes": nodes_of(analysis, positions),
            "links": links_of(analysis, positions),
            "points": points_of(analysis),
        }

    def _cruceros(self) -> dict[str, list[Any]]:
        """By the kind and ID of the element that has them."""
        found, project = defaultdict(list), self._analysis.project
        for card, group in enumerate(self._analysis.takeoff.cruceros.groups):
            for crucero in group:
                element = crucero.element
                name = project.pipes[element.id].whole if element.kind == "link" else element.id
                arms = [(arm_letter(index), link) for index, link in enumerate(crucero.links)]
                entry = {"number": crucero.number, "card": card, "station": crucero.station, "arms": arms}
                found[f"{element.kind}:{name}"].append(entry)
        return found

    @cached_property
    def _writers(self) -> dict[str, CardWriter]:
        names = (TradeNames(self._analysis, self._analysis.project.words(one, local=True)) for one in LANGUAGES)
        return {one.words.language: CardWriter(one, self._drawings) for one in names}

    def _card(self, number: int) -> dict[str, Any]:
        first = self._analysis.takeoff.cruceros.groups[number][0]
        pieces = {language: writer.card([first]).pieces for language, writer in self._writers.items()}
        return {"sketch": to_svg(self._drawings.sketch_of(first)), "pieces": pieces}
