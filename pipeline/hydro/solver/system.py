"""A project as arrays. Nodes are junctions, reservoirs and tanks in that order; links are pipes, pumps and valves."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from hydro.model.arrays import Floats, Indices, Mask
from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.physics.water import Water, water_of
from hydro.solver.devices import Device, pump_law, valve_law
from hydro.solver.outlets import Outlets, fixed_outlets
from hydro.solver.pipe_losses import PipeLosses, pipe_losses, velocity_head_factor

CLOSED, OPEN, ACTIVE = 0, 1, 2
STATE_NAMES = ("closed", "open", "active")
States = NDArray[np.int8]


@dataclass(frozen=True, eq=False)
class System:
    project: Project
    water: Water
    node_index: dict[str, int]
    link_index: dict[str, int]
    junctions: int
    pipes: int
    elevation: Floats
    start: Indices
    end: Indices
    one_way: Mask
    losses: PipeLosses
    devices: dict[int, Device]  # by link
    outlets: Outlets
    drawn: Floats  # along each link

    @property
    def first_tank(self) -> int:
        return self.junctions + len(self.project.reservoirs)

    @cached_property
    def shared_inlets(self) -> list[dict[int, float]]:
        """For each chamber with several inlets, the share of its draw that each valve brings, by link."""
        by_outlet: dict[str, dict[int, float]] = {}
        for valve in self.project.valves.values():
            if valve.share is not None:
                by_outlet.setdefault(valve.end, {})[self.link_index[valve.id]] = valve.share
        return list(by_outlet.values())

    def sharing(self, state: States) -> Iterator[dict[int, float]]:
        """Yield the shares of the inlets that hold one chamber's level together."""
        for shares in self.shared_inlets:
            holding = {link: share for link, share in shares.items() if state[link] == ACTIVE}
            if len(holding) > 1:
                yield holding

    def net_inflow(self, flow: Floats) -> Floats:
        nodes = len(self.elevation)
        return np.asarray(np.bincount(self.end, flow, nodes) - np.bincount(self.start, flow, nodes), dtype=float)

    def drawn_at_ends(self, drawn: Floats) -> Floats:
        """A link's flow is that at its start, so to continuity its service en route is a demand at its end."""
        return np.asarray(np.bincount(self.end, drawn, len(self.elevation)), dtype=float)


class Conditions(NamedTuple):
    """What is imposed on the network at one moment."""

    demand: Floats
    drawn: Floats
    head: Floats  # read at reservoirs and tanks only
    shut: Mask
    setting: Floats  # a pump's speed or a valve's setting; NaN for a pipe, or a valve fixed open
    forward: Mask  # whether a link may carry flow from its start
    backward: Mask
    stops_at_end: Indices  # pipes with service en route that close at their end, and so are served from their start
    firm: Floats | None = None  # the part of `demand` that is drawn whole at any pressure, such as a fire's

    def drawn_from(self, system: System) -> Indices:
        """By link, the node that serves it while it is closed."""
        if not len(self.stops_at_end):
            return system.end
        nodes = system.end.copy()
        nodes[self.stops_at_end] = system.start[self.stops_at_end]
        return nodes


class Balance(NamedTuple):
    balanced: bool
    flow_residual: float
    head_residual: float
    iterations: int
    blamed: tuple[int, ...] = ()  # links


@dataclass(frozen=True, eq=False)
class Solution:
    conditions: Conditions
    balance: Balance
    head: Floats  # NaN where no source reaches
    shut_in_head: Floats  # the same, with what a sealed pocket would hold between its neighbours
    flow: Floats
    drawn: Floats  # what is really served along each link
    state: States
    outflow: Floats  # all that leaves at a node; at a reservoir or tank, what enters it
    served: Floats  # the part of that which is demand
    gradient: Floats  # of each link's loss
    outlet_conductance: Floats  # by node
    stranded: tuple[int, ...] = ()  # pumps stopped because their water had nowhere to go, or to come from

    @property
    def unserved(self) -> float:
        """Demand that no source reaches."""
        wanted, cut_off = self.conditions, np.isnan(self.head)
        at_nodes = np.maximum(wanted.demand[cut_off], 0).sum() if cut_off.any() else 0.0
        return float(at_nodes + (wanted.drawn - self.drawn).sum())


def compile_system(project: Project, bore: Floats | None = None) -> System:
    """`bore` stands in for the pipes' own, while they are being sized."""
    water = water_of(project.fluid, project.epanet_constants)
    node_index = {name: index for index, name in enumerate(project.all_nodes)}
    pipes: list[Pipe] = list(project.pipes.values())
    links = project.links.values()
    if bore is None:
        bore = np.array([pipe.sized.inner for pipe in pipes], dtype=float)
    devices = [pump_law(pump, water.specific_weight, project.epanet_constants) for pump in project.pumps.values()]
    devices += [valve_law(valve, velocity_head_factor(project)) for valve in project.valves.values()]
    one_way = [pipe.status == "check" for pipe in pipes] + [True] * len(project.pumps)
    one_way += [valve.stands_for == "throttle" for valve in project.valves.values()]  # an inlet gives nothing back
    return System(
        project=project,
        water=water,
        node_index=node_index,
        link_index={name: index for index, name in enumerate(project.links)},
        junctions=len(project.nodes),
        pipes=len(pipes),
        elevation=np.array([node.elevation for node in project.all_nodes.values()], dtype=float),
        start=np.array([node_index[link.start] for link in links], dtype=np.intp),
        end=np.array([node_index[link.end] for link in links], dtype=np.intp),
        one_way=np.array(one_way, dtype=bool),
        losses=pipe_losses(project, pipes, bore),
        devices=dict(enumerate(devices, len(pipes))),
        outlets=fixed_outlets(project, node_index, water.gravity),
        drawn=np.array([pipe.distributed_demand for pipe in pipes] + [0.0] * len(devices), dtype=float),
    )
