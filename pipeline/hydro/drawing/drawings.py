"""The geometry that the memoria, the sheets and the DXF share. Each part is drawn when it is first asked for."""

from collections.abc import Mapping
from functools import cached_property

from hydro.analysis import Analysis
from hydro.drawing.backdrop import Contours
from hydro.drawing.cruceros import legend_symbols, sketch
from hydro.drawing.pipe_styles import PipeStyles
from hydro.drawing.plan import Plan, paged_plan, whole_plan
from hydro.drawing.plan_content import PlanContent
from hydro.drawing.positions import Positions, positions_of
from hydro.drawing.shapes import Drawing
from hydro.model.language import Words
from hydro.takeoff.cruceros import Crucero

_SKETCHES_KEPT = 600  # more than the sheets and the memoria show: only the DXF has the rest


class Drawings:
    def __init__(self, analysis: Analysis, words: Words) -> None:
        self._analysis, self._words = analysis, words
        self._sketches: dict[int, Drawing] = {}

    @cached_property
    def positions(self) -> Positions:
        return positions_of(self._analysis)

    @cached_property
    def content(self) -> PlanContent:
        return PlanContent(self._analysis, self.positions, self._words)

    @cached_property
    def styles(self) -> PipeStyles:
        return PipeStyles(self._analysis.project.pipes.values())

    @cached_property
    def contours(self) -> Contours | None:
        terrain = self._analysis.project.terrain
        return None if terrain is None or self.positions.schematic else Contours(terrain)

    @cached_property
    def paged_plan(self) -> Plan | None:
        """For the memoria. None where its labels need more pages than that gives it."""
        return paged_plan(self.content) if self.positions.routes else None

    @cached_property
    def plan(self) -> Plan | None:
        """In one piece, for CAD. None where there is no network."""
        return (self.paged_plan or whole_plan(self.content)) if self.positions.routes else None

    def sketch_of(self, crucero: Crucero) -> Drawing:
        drawing = self._sketches.get(crucero.number) or sketch(crucero, self._words)
        if len(self._sketches) < _SKETCHES_KEPT:
            self._sketches[crucero.number] = drawing
        return drawing

    @cached_property
    def symbols(self) -> Mapping[str, Drawing]:
        return legend_symbols([group[0].assembly for group in self._analysis.takeoff.cruceros.groups])
