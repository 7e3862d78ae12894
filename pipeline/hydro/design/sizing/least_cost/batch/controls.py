"""The links that open, throttle or shut by themselves, each as one more unknown and one more equation.

The unknown is a throttle: a loss added to the link's own, which is negative where it holds back a flow or lifts one.
The equation is one of three, that of a link that is shut, that is open, or that holds its setting.
"""

import math
from typing import NamedTuple

import numpy as np

from hydro.model.arrays import Floats, Indices, Mask
from hydro.solver.devices import DutyPump, ValveLaw
from hydro.solver.outlets import Outlets
from hydro.solver.states import held_head
from hydro.solver.system import Conditions, System

_SHUT, _OPEN, _HOLDING = range(3)
_HEAD_A_FLOW = 1e6  # m that 1 m³/s weighs in the choice of an equation; with less, the choices go round in circles
_GIVE = 1e-9  # m of error for a metre of throttle: keeps the matrix regular where no throttle can meet an equation


class Control(NamedTuple):
    """In the link's own way: its flow stays over `least`, and it throttles to keep under `most` or to hold a head."""

    link: int
    way: int = 1
    least: float = -math.inf
    most: float = math.inf
    held: tuple[int, float, int] | None = None  # the node, its head, and 1 for a greatest head or −1 for a least
    is_duty: bool = False  # its flow is always `least`


def _control_of(system: System, conditions: Conditions, link: int) -> Control | None:
    law, setting = system.devices.get(link), float(conditions.setting[link])
    if isinstance(law, DutyPump):
        return Control(link, least=law.usual_flow(setting), is_duty=True)
    control = None
    if conditions.forward[link] != conditions.backward[link]:
        way = 1 if conditions.forward[link] else -1
        control = Control(link, way, way * conditions.drawn[link] if link in conditions.stops_at_end else 0.0)
    if not isinstance(law, ValveLaw) or math.isnan(setting):
        return control
    if law.type == "fcv":
        return (control or Control(link))._replace(most=setting)
    if law.type in ("prv", "psv"):
        node, sense = (system.end[link], 1) if law.type == "prv" else (system.start[link], -1)
        return Control(link, least=0.0, held=(node, held_head(system, conditions, link, node), sense))
    return control


def controls_of(system: System, conditions: Conditions, conducting: Mask, outlets: Outlets) -> list[Control]:
    """The outlets count as links, after the others."""
    controls = [_control_of(system, conditions, link) for link in np.flatnonzero(conducting).tolist()]
    limits = enumerate(zip(outlets.least.tolist(), outlets.most.tolist(), strict=True), len(conducting))
    controls += [Control(link, least=least, most=most) for link, (least, most) in limits]
    return [control for control in controls if control]


class Equations(NamedTuple):
    """The one that stands for each control, by design and control."""

    errors: Floats
    on_flows: Floats  # and by link
    on_losses: Floats
    on_throttle: Floats


class Controls:
    """Each equation's error is linear in the flows, the losses and its own throttle. A head is `tops` less its path."""

    def __init__(self, controls: list[Control], paths: Floats, tops: Floats) -> None:
        self.links: Indices = np.array([control.link for control in controls], dtype=np.intp)
        shape = 3, len(controls)
        self._constant, self._on_throttle = np.zeros(shape), np.zeros(shape)
        self._on_flows, self._on_losses = np.zeros((2, *shape, paths.shape[1]))
        for index, (link, way, least, most, held, is_duty) in enumerate(controls):
            self._constant[:, index] = -_HEAD_A_FLOW * least, -math.inf if is_duty else 0.0, _HEAD_A_FLOW * most
            self._on_throttle[:, index] = -way * _GIVE, way, way * _GIVE
            self._on_flows[_SHUT, index, link] = way * _HEAD_A_FLOW
            if held:
                node, head, sense = held
                self._constant[_HOLDING, index] = sense * (head - tops[node])
                self._on_losses[_HOLDING, index] = sense * paths[node]
            else:
                self._on_flows[_HOLDING, index, link] = -way * _HEAD_A_FLOW

    def equations(self, flow: Floats, loss: Floats, throttle: Floats) -> Equations:
        """A link that passes water throttles just enough to hold its setting, or not at all.

        So min(shut, −min(open, holding)) is zero, and Newton's method takes the term that gives that least.
        """
        links = flow.shape[1]
        errors = flow @ self._on_flows.reshape(-1, links).T + loss @ self._on_losses.reshape(-1, links).T
        errors = (
            errors.reshape(len(flow), *self._constant.shape) + self._constant + self._on_throttle * throttle[:, None]
        )
        chosen = np.where(errors[:, _HOLDING] < errors[:, _OPEN], _HOLDING, _OPEN)
        chosen[errors[:, _SHUT] < -np.minimum(errors[:, _OPEN], errors[:, _HOLDING])] = _SHUT
        at = chosen, np.arange(len(self.links))
        error = np.take_along_axis(errors, chosen[:, None], axis=1)[:, 0]
        return Equations(error, self._on_flows[at], self._on_losses[at], self._on_throttle[at])
