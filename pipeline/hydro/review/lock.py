"""What a lock records of a design, and what has moved since."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from hydro.analysis import Analysis
from hydro.model.findings import Finding, Source, error, in_scenario
from hydro.model.language import Word
from hydro.model.settings import Lock
from hydro.takeoff.pieces import Item

TOLERANCE = {"flow": 0.01, "pressure": 0.01, "quantity": 0.01}
_MOVES_SHOWN = 200


class Move(NamedTuple):
    what: str  # diameter, pressure, flow or quantity
    scenario: str | None
    name: str
    old: float | Word
    new: float | Word


def item_key(item: Item) -> str:
    size = "x".join(f"{size:g}" for size in item.size)
    return " ".join(
        part for part in (item.item, size, item.angle and f"{item.angle:g}deg", item.material, item.detail) if part
    )


def snapshot(analysis: Analysis) -> Lock:
    project, system = analysis.project, analysis.hydraulics.system
    flows: dict[str, dict[str, float | None]] = {}
    pressures: dict[str, dict[str, float | None]] = {}
    for name, outcome in analysis.hydraulics.outcomes.items():
        scale = 1.0 if outcome.balanced else math.nan
        for table, ids, values in (
            (flows, project.links, outcome.solution.flow * 1e3),
            (pressures, project.nodes, outcome.solution.head - system.elevation),
        ):
            table[name] = {
                key: None if math.isnan(v) else v for key, v in zip(ids, (values * scale).tolist(), strict=False)
            }
    diameters = {pipe.id: pipe.sized.nominal for pipe in project.pipes.values()}
    quantities = {item_key(quantity.item): quantity.quantity for quantity in analysis.takeoff.quantities}
    return Lock(Source(project.file), TOLERANCE, diameters, flows, pressures, quantities)


def _moved(
    what: str, scenario: str | None, old: Mapping[str, float | None], new: Mapping[str, float | None], tolerance: float
) -> Iterator[Move]:
    def shown(values: Mapping[str, float | None], name: str) -> float | Word:
        value = values.get(name)
        return (
            Word("terms.absent" if name not in values else "terms.no-value") if value is None else round(value, 3) + 0.0
        )

    for name in dict.fromkeys((*new, *old)):
        before, after = old.get(name), new.get(name)
        if before is None or after is None:
            if shown(old, name) != shown(new, name):
                yield Move(what, scenario, name, shown(old, name), shown(new, name))
        elif abs(round(after, 3) - round(before, 3)) > tolerance + 1e-9:
            yield Move(what, scenario, name, shown(old, name), shown(new, name))


def moves(old: Lock, new: Lock) -> Iterator[Move]:
    tolerance = TOLERANCE | dict(old.tolerance)
    yield from _moved("diameter", None, old.diameters, new.diameters, 0.0)
    for what, before, after in (("pressure", old.pressures, new.pressures), ("flow", old.flows, new.flows)):
        for scenario in dict.fromkeys((*after, *before)):
            yield from _moved(what, scenario, before.get(scenario, {}), after.get(scenario, {}), tolerance[what])
    yield from _moved("quantity", None, old.quantities, new.quantities, tolerance["quantity"])


def drift_from_lock(analysis: Analysis) -> tuple[Finding, ...]:
    project = analysis.project
    if project.lock is None:
        return ()
    moved, findings = list(moves(project.lock, snapshot(analysis))), []
    for move in moved[:_MOVES_SHOWN]:
        element = project.nodes.get(move.name) if move.what == "pressure" else project.links.get(move.name)
        values = {"what": Word(f"terms.moved-{move.what}"), "name": move.name, "old": move.old, "new": move.new}
        found = error("lock-drift", element or project.lock.source, **values)
        findings += in_scenario(move.scenario, [found]) if move.scenario else [found]
    if len(moved) > _MOVES_SHOWN:
        findings.append(error("lock-drift-more", project.lock.source, count=len(moved) - _MOVES_SHOWN))
    return tuple(findings)
