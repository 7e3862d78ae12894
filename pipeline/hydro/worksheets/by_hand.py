"""Every worksheet of a memoria."""

from collections.abc import Sequence
from typing import NamedTuple

from hydro.design.hydraulics import Hydraulics
from hydro.design.lines.en_route import Service, services
from hydro.design.lines.profiles import Line
from hydro.design.tabulation import LossRow, loss_rows
from hydro.worksheets.economy import Economy
from hydro.worksheets.hardy_cross import Worksheets, hardy_cross
from hydro.worksheets.pump_curves import PumpCurves, pump_curves
from hydro.worksheets.pump_studies import OtherPoint, PumpStudy, other_points, study_pumps
from hydro.worksheets.reduction import Reduction, reduce_network
from hydro.worksheets.routes import routes_of
from hydro.worksheets.surges import Surges, study_surges
from hydro.worksheets.water_hammer import EventSheet, event_sheets
from hydro.worksheets.worked_pipe import Example, by_the_other_law, worked_pipe

_STATIONS_CHARTED = 8


class ByHand(NamedTuple):
    losses: dict[str, LossRow]
    example: Example | None
    services: list[Service]
    reductions: list[Reduction]
    hardy_cross: Worksheets
    pumps: list[PumpStudy]
    curves: list[PumpCurves]
    surges: Surges
    routes: list[Line]
    other_law: Example | None = None
    other_points: Sequence[OtherPoint] = ()
    economy: Economy | None = None
    events: Sequence[EventSheet] = ()


def work_by_hand(hydraulics: Hydraulics, economy: Economy | None = None) -> ByHand:
    system, design = hydraulics.system, hydraulics.design
    if not design.balanced or not system.project.links:
        return ByHand({}, None, [], [], Worksheets(), [], [], Surges([], []), [])
    losses, pumps = loss_rows(system, design), study_pumps(hydraulics)
    example = worked_pipe(system, design, losses)
    return ByHand(
        losses,
        example,
        services(system, design.solution),
        reduce_network(system, design),
        hardy_cross(system, design),
        pumps,
        pump_curves(system, design, pumps[: _STATIONS_CHARTED * 2])[:_STATIONS_CHARTED],
        study_surges(hydraulics),
        routes_of(system.project, hydraulics.lines),
        by_the_other_law(system, design, losses, example),
        other_points(hydraulics),
        economy,
        event_sheets(hydraulics),
    )
