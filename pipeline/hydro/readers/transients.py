"""The events of water hammer and their protection, from the converted document."""

import math
from itertools import pairwise
from typing import Any, Literal

from hydro.model.findings import error
from hydro.model.language import Word
from hydro.model.project import DESIGN
from hydro.model.transients import Event, Manoeuvre, Protection
from hydro.readers.context import Context
from hydro.readers.tree import KeyGroup, frozen

_OF_A_STORE = ("connection", "k_in", "k_out")
_KEYS = {  # of each type, its size first
    "air-vessel": ("volume", "air_volume", "exponent", "level", *_OF_A_STORE),
    "surge-tank": ("diameter", "area", "top", "bottom", *_OF_A_STORE),
    "relief-valve": ("diameter", "setting"),
    "air-valve": ("diameter", "outlet_diameter"),
}
_NARROWEST_TANK = 0.02  # m; a bare diameter is in mm


def _kind_of(name: str, context: Context) -> Literal["valve", "node", "pipe"]:
    if name in context.sections["valves"]:
        return "valve"
    return "node" if name in context.known["junction"] else "pipe"


def _manoeuvre(name: str, entry: KeyGroup, opens: bool, context: Context) -> Manoeuvre | None:
    known = {**context.sections["valves"], **context.sections["nodes"], **context.sections["chambers"]}
    if entry.invalid or not context.exists("manoeuvred", name, entry.source, {**known, **context.sections["pipes"]}):
        return None
    table, time = frozen(entry.get("table", [])), entry.get("time")
    if (time is None) == (not table) or (table and "exponent" in entry):
        context.report(error("time-or-table", entry.source, name=name))
    if any(later[0] <= earlier[0] for earlier, later in pairwise(table)):
        context.report(error("times-not-rising", entry.where("table"), name=name))
    if table and table[0][0] > 0:  # until its first row it moves evenly from where it stood
        table = ((0.0, 0.0 if opens else 1.0), *table)
    law = {key: entry[key] for key in ("exponent", "start") if key in entry}
    manoeuvre = Manoeuvre(name, _kind_of(name, context), entry.source, opens, table=table, **law)
    return manoeuvre._replace(is_auto=True) if time == "auto" else manoeuvre._replace(time=time)


def _event(name: str, entry: KeyGroup, context: Context) -> Event:
    scenario = entry.get("scenario", DESIGN)
    context.exists("scenario", scenario, entry.where("scenario"), [DESIGN, *context.document.section("scenarios")])
    for pump in entry.get("trip", ()):
        context.exists("pump", pump, entry.where("trip"), context.sections["pumps"])
    for node in entry.get("watch", ()):
        context.exists("junction", node, entry.where("watch"))
    closing, opening = entry.section("close"), entry.section("open")
    for both in (target for target in opening if target in closing):
        context.report(error("opens-and-closes", opening.where(both), name=both))
    if not (closing or opening or entry.get("trip")):
        context.report(error("empty-event", entry.source, name=name))
    manoeuvres = [_manoeuvre(target, one, False, context) for target, one in closing.items()]
    manoeuvres += [_manoeuvre(target, one, True, context) for target, one in opening.items()]
    trip, watch = (tuple(dict.fromkeys(entry.get(key, ()))) for key in ("trip", "watch"))
    moved = tuple(one for one in manoeuvres if one)
    bounds = entry.get("max_step"), entry.get("max_repeats")
    return Event(name, entry.source, entry["duration"], scenario, trip, moved, watch, *bounds)


def read_events(context: Context) -> dict[str, Event]:
    entries = context.document.section("transients").items()
    return {name: _event(name, entry, context) for name, entry in entries if not entry.invalid}


def _check_sizes(one: Protection, entry: KeyGroup, context: Context) -> None:
    if one.volume and one.air_volume and one.air_volume >= one.volume:
        context.report(error("limits-crossed", entry.where("air_volume"), low="air_volume", high="volume"))
    elevation = context.sections["nodes"][one.node].get("elevation", -math.inf)
    if one.top is not None and one.top <= (elevation if one.bottom is None else one.bottom):
        context.report(error("limits-crossed", entry.where("top"), low="bottom", high="top"))
    if one.type == "surge-tank" and one.diameter and one.diameter < _NARROWEST_TANK:
        context.report(error("tank-in-millimetres", entry.where("diameter"), value=one.diameter * 1e3))


def _protection(node: str, entry: KeyGroup, context: Context) -> Protection:
    kind, keys = entry["type"], _KEYS[entry["type"]]
    for key in (key for key in entry if key not in ("type", *keys)):
        context.report(error("not-of-this-type", entry.where(key), key=key, what=Word(f"items.{kind}")))
    values: dict[str, Any] = {key: entry[key] for key in keys if key in entry and entry[key] != "auto"}
    sizes = [key for key in ("volume", "diameter", "area") if key in keys and key in entry]
    if len(sizes) != 1:
        context.report(error("one-size", entry.source, name=node, keys=[k for k in keys if k in (keys[0], "area")]))
    is_auto = any(entry[key] == "auto" for key in sizes)
    if entry.get("air_volume") == "auto" and not is_auto:
        context.report(
            error("needs-section", entry.where("air_volume"), key="air_volume: auto", section="volume: auto")
        )
    if is_auto and not context.document.get("transients"):
        context.report(error("needs-section", entry.source, key=f"{keys[0]}: auto", section="transients"))
    if "area" in values:
        values["diameter"] = math.sqrt(4 * values.pop("area") / math.pi)
    one = Protection(node, kind, entry.source, is_auto, **values)
    _check_sizes(one, entry, context)
    return one


def read_protection(context: Context) -> dict[str, Protection]:
    found = {}
    for node, entry in context.document.section("protection").items():
        if context.exists("junction", node, entry.source, context.sections["nodes"]) and not entry.invalid:
            found[node] = _protection(node, entry, context)
    return found
