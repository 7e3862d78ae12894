"""The conditions under which a check valve, pump or control valve is closed, open or active."""

import math
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats, Mask
from hydro.solver.devices import DutyPump, ValveLaw
from hydro.solver.system import ACTIVE, CLOSED, OPEN, Conditions, States, System

HEAD_SLACK = 1e-6
FLOW_SLACK = 1e-8
_REGULATORS = ("prv", "psv", "fcv")


class Change(NamedTuple):
    urgency: float
    link: int
    state: int


def _is_regulator(law: object) -> bool:
    return isinstance(law, ValveLaw) and law.type in _REGULATORS


def first_states(system: System, conditions: Conditions, previous: tuple[States, Conditions] | None) -> States:
    """Links keep the state they had, unless what is asked of them has changed."""
    state = np.full(len(conditions.shut), OPEN, dtype=np.int8)
    barred = conditions.shut | ~(conditions.forward | conditions.backward)
    if not system.devices and conditions.backward.all() and conditions.forward.all():  # nothing decides for itself
        state[barred] = CLOSED
        return state
    regulates = np.zeros(len(state), dtype=bool)
    for link, law in system.devices.items():
        if isinstance(law, DutyPump):
            state[link] = ACTIVE
        elif _is_regulator(law) and not math.isnan(conditions.setting[link]):
            state[link], regulates[link] = ACTIVE, True
    if previous:
        before, asked = previous
        automatic = regulates | ((state == OPEN) & ~(conditions.forward & conditions.backward))
        state = np.where(automatic & ~asked.shut, before, state)
    state[barred] = CLOSED
    return state


def held_head(system: System, conditions: Conditions, link: int, node: int) -> float:
    return float(system.elevation[node] + conditions.setting[link])


def _pressure_valve(state: int, flow: float, drive: float, margin: float, spare: float) -> int:
    """`margin` is how far the held side is from needing the valve; `spare`, how far the other side can give."""
    if state == CLOSED:
        if drive > HEAD_SLACK and margin > HEAD_SLACK:
            return ACTIVE if spare > 0 else OPEN
        return CLOSED
    if flow < -FLOW_SLACK:
        return CLOSED
    if state == ACTIVE:
        return OPEN if spare < -HEAD_SLACK else ACTIVE
    return ACTIVE if margin < -HEAD_SLACK else OPEN


def _regulator(system: System, conditions: Conditions, link: int, state: int, flow: float, head: Floats) -> int:
    law, setting = system.devices[link], conditions.setting[link]
    assert isinstance(law, ValveLaw)
    start, end = system.start[link], system.end[link]
    upstream, downstream, open_loss = head[start], head[end], law(flow, math.nan)[0]
    if law.type == "prv":
        target = held_head(system, conditions, link, end)
        return _pressure_valve(state, flow, upstream - downstream, target - downstream, upstream - open_loss - target)
    if law.type == "psv":
        target = held_head(system, conditions, link, start)
        return _pressure_valve(state, flow, upstream - downstream, upstream - target, target - downstream - open_loss)
    if state == ACTIVE:
        return OPEN if upstream - downstream < open_loss - HEAD_SLACK else ACTIVE
    return ACTIVE if flow > setting + FLOW_SLACK else OPEN


def _shared_inlet(system: System, link: int, wanted: int, state: States, flow: Floats, spare: float) -> int:
    """Return the state of one inlet of a chamber, while another inlet holds the chamber's level.

    It brings its share where it has the head to `spare`, and all that it can where it has not.
    """
    shares = next((shares for shares in system.shared_inlets if link in shares), {})
    holding = [other for other in shares if other != link and state[other] == ACTIVE and flow[other] > -FLOW_SLACK]
    if not holding or state[link] == ACTIVE:
        return wanted
    if state[link] == CLOSED:
        return ACTIVE if spare > HEAD_SLACK else CLOSED
    if flow[link] < FLOW_SLACK:
        return CLOSED
    its_share = flow[holding[0]] * shares[link] / shares[holding[0]]
    return ACTIVE if flow[link] > its_share + FLOW_SLACK else OPEN


def _must_be_closed(now: int, forward_flow: float, drive: float, is_pump: bool) -> bool:
    """Of a one-way link. `drive` is the head that pushes its own way, with a pump's shut-off head counted."""
    if now == CLOSED:
        return drive <= HEAD_SLACK
    runs_backward = forward_flow < -FLOW_SLACK
    is_overcome = is_pump and drive < -HEAD_SLACK
    return runs_backward or is_overcome


def wanted_changes(
    system: System, conditions: Conditions, state: States, flow: Floats, head: Floats, loss: Floats
) -> list[Change]:
    """The links whose state contradicts these heads and flows, the worst first. None means the states are proved."""
    forward, backward = conditions.forward, conditions.backward
    watched = np.flatnonzero(~conditions.shut[: system.pipes] & (forward != backward)[: system.pipes]).tolist()
    # A device that is open both ways has nothing to decide, unless it regulates.
    is_free = ((state != CLOSED) & forward & backward)[system.pipes :].tolist()
    laws = system.devices.items()
    watched += [link for link, law in laws if _is_regulator(law) or not is_free[link - system.pipes]]
    changes = []
    for link in watched:
        law = system.devices.get(link)
        if conditions.shut[link] or not (forward[link] or backward[link]) or isinstance(law, DutyPump):
            continue
        now, through = int(state[link]), float(flow[link])
        if len(conditions.stops_at_end) and link in conditions.stops_at_end:
            through -= float(conditions.drawn[link])
        drop = float(head[system.start[link]] - head[system.end[link]])
        setting, wanted = float(conditions.setting[link]), now
        if math.isnan(drop):
            continue
        if _is_regulator(law) and not math.isnan(setting):
            wanted = _regulator(system, conditions, link, now, through, head)
            if system.shared_inlets:
                wanted = _shared_inlet(system, link, wanted, state, flow, drop)
        elif now == CLOSED:
            wanted = OPEN
        if forward[link] != backward[link]:
            way = 1 if forward[link] else -1
            is_pump = False
            if law is None and now == CLOSED:
                drive = way * (drop - loss[link])
            elif law is None or isinstance(law, ValveLaw):
                drive = way * drop
            else:
                drive, is_pump = drop + law.shutoff(setting), True
            if _must_be_closed(now, way * through, drive, is_pump):
                wanted = CLOSED
        if wanted != now:
            urgency = 1 / (1 + abs(drop)) if now == CLOSED else -abs(through)
            changes.append(Change(urgency, link, wanted))
    return sorted(changes)


def without_dry_valves(system: System, changes: list[Change], state: States, supplied: Mask) -> list[Change]:
    """An open valve in a pocket with no water has nothing to regulate, whatever head the pocket is given."""
    dry = (state == OPEN) & ~supplied[system.start]
    shared = [link for shares in system.shared_inlets for link in shares]
    dry[shared] = ~supplied[system.start[shared]] & supplied[system.end[shared]]
    return [change for change in changes if not (change.state == ACTIVE and dry[change.link])]
