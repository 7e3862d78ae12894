"""What a lock records of a design, and what has moved since."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal, NamedTuple

from hydro.analysis import Analysis
from hydro.design.checks.verdict import title_of
from hydro.design.tabulation import own_link_rows, own_node_rows
from hydro.design.transients.summary import sizes_of
from hydro.model.findings import Element, Finding, Source, error, note
from hydro.model.language import Word
from hydro.model.settings import Lock, LockedLine, Recorded
from hydro.model.version import __version__
from hydro.supply.draws import whole_draw
from hydro.takeoff.pieces import Item

TOLERANCE = {"flow": 0.01, "pressure": 0.01, "quantity": 0.01}
What = Literal["diameter", "line", "pressure", "flow", "quantity", "storage", "motor", "protection", "check"]
_MOVES_SHOWN = 200
_CENSUS_ONLY = "0.2.0"  # its volumes left out the nodes' own demands
_TOLERANCE_BY_UNIT = {"m": "pressure", "m/s": "pressure", "L/s": "flow"}
# The criteria whose limits the user gives. Those of the first set may differ from one place or state to the next.
_LIMITS_BY_PLACE = frozenset({"min-pressure", "max-pressure", "max-velocity", "max-gradient", "pipe-class", "yield"})
_TYPED_LIMITS = _LIMITS_BY_PLACE | {"max-static-pressure", "min-velocity", "min-diameter", "isolation", "submergence"}
_FROM_THE_ENVELOPE = ("thrust-block",)  # quantities that depend on which states were run


class Move(NamedTuple):
    what: What
    owner: str | None  # the scenario of a pressure or flow, the pump of a motor, the criterion of a check, a pipe
    name: str
    old: float | Word
    new: float | Word


def item_key(item: Item) -> str:
    size = "x".join(f"{size:g}" for size in item.size)
    angle = f"{item.angle:g}deg" if item.angle else None
    outside = "x".join(f"{one:g}od" for one in item.outside)
    return " ".join(part for part in (item.item, size, angle, item.material, item.detail, outside) if part)


def _lines(analysis: Analysis) -> dict[str, LockedLine]:
    """What a pipe's one diameter does not say."""
    lines = {}
    for pipe in analysis.project.as_designed.pipes.values() if analysis.project.designed else ():
        line = LockedLine()
        if pipe.reaches and (pipe.classes or len(pipe.reaches) > 1):
            made = ((length, size.nominal, size.catalog or pipe.catalog or "") for length, size in pipe.reaches if size)
            line = line._replace(reaches=tuple(made))
        if pipe.chambers or pipe.places_chambers:
            line = line._replace(chambers=pipe.chambers)
        if pipe.existing and pipe.classes:
            line = line._replace(
                parallel=tuple((one.nominal, one.catalog or "") for one in filter(None, [pipe.parallel]))
            )
        if line != LockedLine():
            lines[pipe.id] = line
    return lines


def _closing_times(analysis: Analysis) -> dict[str, dict[str, float]]:
    events = (simulation.event for simulation in analysis.hydraulics.transients.simulations.values())
    times = {event.name: {one.target: one.time or 0.0 for one in event.manoeuvres if one.is_auto} for event in events}
    return {name: found for name, found in times.items() if found}


def snapshot(analysis: Analysis) -> Lock:
    project, system, study = analysis.project.as_designed, analysis.hydraulics.system, analysis.storage
    flows, pressures = {}, {}
    for name, outcome in analysis.hydraulics.outcomes.items():
        nodes = own_node_rows(system, outcome)
        flows[name] = {link: row.flow for link, row in own_link_rows(system, outcome).items()}
        pressures[name] = {node: nodes[node].pressure for node in project.nodes}
    volumes = ("regulation", "reserve", "fire", "total")
    return Lock(
        source=Source(project.file),
        tolerance=TOLERANCE,
        diameters={pipe.id: pipe.sized.nominal for pipe in project.pipes.values()},
        flows=flows,
        pressures=pressures,
        quantities={item_key(quantity.item): quantity.quantity for quantity in analysis.takeoff.quantities},
        version=__version__,
        storage={name: getattr(study.whole, name) for name in volumes} if study else {},
        motors={name: {"kw": motor.kw, "hp": motor.hp} for name, motor in analysis.hydraulics.motors.items()},
        checks={
            check.criterion: {"status": check.status, "limit": check.limit, "value": check.value}
            for check in analysis.verdict.checks
        },
        lines=_lines(analysis),
        protection={name: sizes_of(one) for name, one in analysis.hydraulics.transients.protection.items()},
        closing_times=_closing_times(analysis),
    )


def _shown(values: Recorded, name: str) -> float | Word:
    value = values.get(name)
    if value is None:
        return Word("terms.no-value" if name in values else "terms.absent")
    if isinstance(value, str):
        return Word(f"checks.status-{value}")
    return round(value, 3) + 0.0


def _moved(what: What, owner: str | None, old: Recorded, new: Recorded, tolerance: float) -> Iterator[Move]:
    for name in dict.fromkeys((*new, *old)):
        before, after = _shown(old, name), _shown(new, name)
        if isinstance(before, Word) or isinstance(after, Word):
            has_moved = before != after
        else:
            has_moved = abs(after - before) > tolerance + 1e-9
        if has_moved:
            yield Move(what, owner, name, before, after)


def _moved_checks(old: Lock, new: Lock, tolerance: Mapping[str, float], units: Mapping[str, str]) -> Iterator[Move]:
    for criterion in dict.fromkeys((*new.checks, *old.checks)):
        before, after = old.checks.get(criterion), new.checks.get(criterion)
        allowed = tolerance[_TOLERANCE_BY_UNIT.get(units.get(criterion, ""), "quantity")]
        found = list(_moved("check", criterion, before or {}, after or {}, allowed))
        if old.version == new.version:
            yield from found if before and after else found[:1]
        elif before and criterion in _TYPED_LIMITS:
            # Another version judged other states, so only a limit that the user has since changed or removed is drift.
            moved = {move.name for move in found}
            if after is None:
                yield from found[:1]
            elif "value" not in moved or criterion not in _LIMITS_BY_PLACE:
                yield from (move for move in found if move.name == "limit")


def _line_in_words(line: LockedLine) -> dict[str, float | Word]:
    """By the key of what each is, and its number."""
    told: dict[str, float | Word] = {}
    for number, (length, diameter, catalog) in enumerate(line.reaches or (), 1):
        told[f"reach {number}"] = Word(
            "checks.reach-of", {"length": round(length, 2), "diameter": diameter, "catalog": catalog}
        )
    for number, station in enumerate(line.chambers or (), 1):
        told[f"chamber {number}"] = round(station, 2)
    for diameter, catalog in line.parallel or ():
        told["parallel 1"] = Word("checks.size-of", {"diameter": diameter, "catalog": catalog})
    return told


def _moved_lines(old: Lock, new: Lock) -> Iterator[Move]:
    for pipe in dict.fromkeys((*new.lines, *old.lines)):
        before, after = (_line_in_words(lock.lines.get(pipe, LockedLine())) for lock in (old, new))
        for name in dict.fromkeys((*after, *before)):
            if before.get(name) != after.get(name):
                yield Move("line", pipe, name, *(side.get(name, Word("terms.absent")) for side in (before, after)))


def _with_bolt_lengths(old: Mapping[str, float], new: Mapping[str, float]) -> dict[str, float]:
    """An older lock names the bolts of a PN flange with no length. They are the same bolts."""
    by_short_name = {key.partition(" × ")[0]: key for key in new if key.startswith("bolt ")}
    return {key if key in new else by_short_name.get(key, key): number for key, number in old.items()}


def moves(old: Lock, new: Lock, units: Mapping[str, str]) -> Iterator[Move]:
    """`units` are those of the criteria. What a lock of 0.1.0 could not record has not moved."""
    tolerance = TOLERANCE | dict(old.tolerance)
    yield from _moved("diameter", None, old.diameters, new.diameters, 0.0)
    yield from _moved_lines(old, new)
    for name in dict.fromkeys((*new.pressures, *old.pressures)):
        yield from _moved(
            "pressure", name, old.pressures.get(name, {}), new.pressures.get(name, {}), tolerance["pressure"]
        )
    for name in dict.fromkeys((*new.flows, *old.flows)):
        yield from _moved("flow", name, old.flows.get(name, {}), new.flows.get(name, {}), tolerance["flow"])
    quantities = _with_bolt_lengths(old.quantities, new.quantities)
    for move in _moved("quantity", None, quantities, new.quantities, tolerance["quantity"]):
        # 0.1.0 left out the whole pipes of a built-in catalogue, which only count the same metres another way.
        if old.version or move.name in old.quantities or not move.name.startswith("pipe-length "):
            yield move
    if old.version is None:
        return
    yield from _moved("storage", None, old.storage, new.storage, tolerance["quantity"])
    for pump in dict.fromkeys((*new.motors, *old.motors)):
        yield from _moved("motor", pump, old.motors.get(pump, {}), new.motors.get(pump, {}), 0.0)
    for before, after in ((old.protection, new.protection), (old.closing_times, new.closing_times)):
        for owner in dict.fromkeys((*after, *before)):
            yield from _moved("protection", owner, before.get(owner, {}), after.get(owner, {}), 0.001)
    yield from _moved_checks(old, new, tolerance, units)


def subject_of(move: Move) -> Word | str:
    """What has moved, in words."""
    if move.what == "storage":
        return Word(f"checks.volume-{move.name}")
    if move.what == "line":
        kind, number = move.name.split()
        return Word(f"checks.its-{kind}", {"id": move.owner, "number": number})
    if move.what == "motor":
        return Word(f"checks.motor-{move.name}", {"id": move.owner})
    if move.what == "protection":
        return f"{move.owner}.{move.name}"
    if move.what == "check":
        return Word(f"checks.its-{move.name}", {"criterion": title_of(move.owner or "")})
    return move.name


def _element(analysis: Analysis, move: Move) -> Element | None:
    project = analysis.project
    if move.what == "check":
        check = next((one for one in analysis.verdict.checks if one.criterion == move.owner), None)
        return check.subject if check else None
    if move.what == "motor":
        return project.pumps.get(move.owner or "")
    if move.what == "line":
        return project.pipes.get(move.owner or "")
    if move.what == "pressure":
        return project.nodes.get(move.name)
    return project.links.get(move.name) if move.what in ("diameter", "flow") else None


def _needs_every_state(move: Move) -> bool:
    return move.what in ("motor", "protection", "check") or (
        move.what == "quantity" and move.name in _FROM_THE_ENVELOPE
    )


def _detail(analysis: Analysis, lock: Lock, move: Move) -> Finding:
    values = {"what": Word(f"terms.moved-{move.what}"), "name": subject_of(move), "old": move.old, "new": move.new}
    found = note("lock-moved", _element(analysis, move) or lock.source, **values)
    return replace(found, scenario=move.owner) if move.what in ("pressure", "flow") else found


def drift_from_lock(analysis: Analysis) -> tuple[Finding, ...]:
    """Return one finding for all that has moved, with each move among its details, or none."""
    project, lock = analysis.project, analysis.project.lock
    if lock is None:
        return ()
    moved = list(moves(lock, snapshot(analysis), {one.criterion: one.unit for one in analysis.verdict.checks}))
    if not analysis.hydraulics.scope.is_whole(project):
        moved = [move for move in moved if not _needs_every_state(move)]
    if lock.version == _CENSUS_ONLY and whole_draw(project).own:
        moved = [move for move in moved if move.what != "storage"]
    if not moved:
        return ()
    details = [_detail(analysis, lock, move) for move in moved[:_MOVES_SHOWN]]
    if len(moved) > _MOVES_SHOWN:
        details.append(note("lock-drift-more", lock.source, count=len(moved) - _MOVES_SHOWN))
    advice = None
    if lock.version != __version__:
        advice = Word("checks.older-lock", {"version": lock.version or "0.1.0"})
    subjects = {str(subject): subject for subject in map(subject_of, moved)}
    values = {"count": len(moved), "subjects": list(subjects.values()), "advice": advice}
    found = error("lock-drift", _element(analysis, moved[0]) or lock.source, **values)
    return (replace(found, details=tuple(details)),)
