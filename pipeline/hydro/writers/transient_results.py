"""The events of water hammer, as they enter the results document and a terminal."""

from collections.abc import Iterator
from typing import Any

from hydro.design.hydraulics import Hydraulics
from hydro.design.tabulation import listed
from hydro.design.transients.simulation import Simulation
from hydro.design.transients.summary import (
    PipeWaves,
    greatest_adjustment,
    node_heads,
    pipe_waves,
    pressure_range,
    sizes_of,
)
from hydro.model.language import Words
from hydro.model.transients import Protection
from hydro.solver.transient.guards import Worked
from hydro.writers.text import table_text


def _rounded(values: dict[str, Any]) -> dict[str, Any]:
    return {key: round(value, 6) + 0.0 if isinstance(value, float) else value for key, value in values.items()}


def _device(one: Protection, worked: Worked | None = None) -> dict[str, Any]:
    done = {key: value for key, value in (worked or Worked())._asdict().items() if value is not None}
    if "max_flow" in done:
        done["max_flow"] *= 1e3
    return _rounded({"type": one.type, **sizes_of(one), **done})


def _pipes(rows: list[PipeWaves]) -> dict[str, dict[str, Any]]:
    """Each pipe whole; its wave speed is its first part's."""
    parts: dict[str, list[PipeWaves]] = {}
    for row in rows:
        parts.setdefault(row.pipe.whole, []).append(row)
    return {
        name: _rounded(
            {
                "wave_speed": own[0].wave_speed,
                "max_pressure": max(row.max_pressure for row in own),
                "min_pressure": min(row.min_pressure for row in own),
                "separates": any(row.boils for row in own),
            }
        )
        for name, own in parts.items()
    }


def _repeat(hydraulics: Hydraulics, simulation: Simulation) -> dict[str, Any]:
    protection = hydraulics.transients.protection
    return {
        "state": simulation.start.label.name,
        "pipes": _pipes(pipe_waves(hydraulics.places, simulation)),
        "protection": {name: _device(protection[name], worked) for name, worked in simulation.protection.items()},
    }


def _event(hydraulics: Hydraulics, simulation: Simulation) -> dict[str, Any]:
    rows, protection = pipe_waves(hydraulics.places, simulation), hydraulics.transients.protection
    grid = {"duration": simulation.duration, "step": simulation.grid.step, "points": len(simulation.grid.head)}
    heads = node_heads(hydraulics.places, simulation)
    watched = {name: listed(simulation.heads[:, column], 4) for column, name in enumerate(simulation.watched)}
    return {
        "state": simulation.start.label.name,
        **_rounded(grid | {"max_adjustment": greatest_adjustment(rows), "max_void": simulation.max_void}),
        "short_pipes": list(dict.fromkeys(row.pipe.whole for row in rows if row.is_short)),
        "times": {one.target: one.time for one in simulation.event.manoeuvres if one.time is not None},
        "nodes": {name: _rounded({"max_head": most, "min_head": least}) for name, (most, least) in heads.items()},
        "pipes": _pipes(rows),
        "protection": {name: _device(protection[name], worked) for name, worked in simulation.protection.items()},
        "history": {"time": listed(simulation.times, 6), "head": watched},
        "repeats": [_repeat(hydraulics, one) for one in hydraulics.transients.repeats_of(simulation.event.name)],
        "untried_states": hydraulics.transients.left_of(simulation.event.name),
    }


def transient_results(hydraulics: Hydraulics) -> dict[str, Any]:
    simulations, protection, *_ = hydraulics.transients
    return {
        "transients": {name: _event(hydraulics, one) for name, one in simulations.items()},
        "protection": {name: _device(one) for name, one in protection.items()},
    }


def transient_tables(hydraulics: Hydraulics, words: Words) -> Iterator[str]:
    for name, event in transient_results(hydraulics)["transients"].items():
        figures = {key: event[key] for key in ("duration", "step", "points")}
        yield words("cli.event", name=name, adjustment=100 * event["max_adjustment"], **figures)
        yield words("cli.event-state", state=hydraulics.transients.simulations[name].start.label.word)
        if event["short_pipes"]:
            yield words("cli.event-short-pipes", pipes=event["short_pipes"])
        for target, time in event["times"].items():
            yield words("cli.event-time", name=target, time=float(time))
        nodes = ((node, one["max_head"], one["min_head"]) for node, one in event["nodes"].items())
        yield "\n" + table_text("node:< max-head:.2f:m min-head:.2f:m", nodes, words)
        pipes = (
            (pipe, one["wave_speed"], one["max_pressure"], one["min_pressure"]) for pipe, one in event["pipes"].items()
        )
        yield table_text("link:< celerity:.0f:m/s greatest-pressure:.2f:m least-pressure:.2f:m", pipes, words)
        keys = ("volume", "air_volume", "max_air_volume", "diameter", "max_level", "min_level")
        devices = [(at, words(f"items.{one['type']}"), *map(one.get, keys)) for at, one in event["protection"].items()]
        if devices:
            columns = "volume:.4g:m³ air-volume:.4g:m³ max-air:.4g:m³ D:.5g:mm max-level:.2f:m min-level:.2f:m"
            yield table_text(f"node:< protection:< {columns}", devices, words)
        if repeats := hydraulics.transients.repeats_of(name):
            rows = [(words.text(one.start.label.word), *pressure_range(hydraulics.places, one)) for one in repeats]
            yield table_text("repeated-from:< greatest-pressure:.2f:m least-pressure:.2f:m", rows, words)
