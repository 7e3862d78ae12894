"""The envelope by element, in the units of the documents: m and kW. None is a value that does not exist."""

from typing import NamedTuple

import numpy as np

from hydro.design.hydraulics import Hydraulics
from hydro.design.tabulation import Value, listed


class NodeExtremes(NamedTuple):
    min_pressure: Value
    max_pressure: Value
    static_pressure: Value


class PipeExtremes(NamedTuple):
    min_pressure: Value
    max_pressure: Value
    static_pressure: Value  # the greatest along it
    rating: Value
    surge_max: Value
    surge_min: Value


class PumpExtremes(NamedTuple):
    max_shaft_power: Value
    min_npsh_available: Value
    motor_kw: Value
    motor_hp: Value


def node_extremes(hydraulics: Hydraulics) -> dict[str, NodeExtremes]:
    envelope = hydraulics.envelope
    columns = envelope.node_low.value, envelope.node_high.value, envelope.node_static
    # The nodes that the project does not name come last, and are left out.
    return dict(
        zip(
            hydraulics.system.project.as_designed.nodes,
            map(NodeExtremes, *map(listed, columns), strict=True),
            strict=False,
        )
    )


def part_extremes(hydraulics: Hydraulics) -> dict[str, PipeExtremes]:
    envelope, places = hydraulics.envelope, hydraulics.places
    columns = (
        envelope.pipe_low(places),
        places.points.by_pipe(envelope.point_high.value, np.fmax),
        places.points.by_pipe(envelope.point_static, np.fmax),
        places.ratings,
        places.points.by_pipe(envelope.with_surge[0], np.fmax),
        places.points.by_pipe(envelope.with_surge[1], np.fmin),
    )
    return dict(zip(places.project.pipes, map(PipeExtremes, *map(listed, columns), strict=True), strict=True))


def pipe_extremes(hydraulics: Hydraulics) -> dict[str, PipeExtremes]:
    """Each pipe whole. Of several classes, the rating is that of the part with the greatest pressure."""
    project, rows = hydraulics.system.project, part_extremes(hydraulics)
    for name, parts in project.parts.items():
        own = [rows.pop(part.id) for part in parts]
        low, high, static, _, surge_high, surge_low = (
            [v for v in column if v is not None] for column in zip(*own, strict=True)
        )
        rating = max(own, key=lambda row: row.max_pressure or 0.0).rating
        pressures = min(low, default=None), max(high, default=None), max(static, default=None)
        rows[name] = PipeExtremes(*pressures, rating, max(surge_high, default=None), min(surge_low, default=None))
    return {name: rows[name] for name in project.as_designed.pipes}


def pump_extremes(hydraulics: Hydraulics) -> dict[str, PumpExtremes]:
    envelope, rows = hydraulics.envelope, {}
    powers, suctions = listed(envelope.shaft_power.value / 1e3), listed(envelope.npsh.value)
    for name, power, npsh in zip(hydraulics.system.project.pumps, powers, suctions, strict=True):
        motor = hydraulics.motors.get(name)
        rows[name] = PumpExtremes(power, npsh, motor.kw if motor else None, motor.hp if motor else None)
    return rows
