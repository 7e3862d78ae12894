"""The cruceros at a network's nodes, stores and pumping stations."""

from collections.abc import Mapping
from typing import Any

from hydro.design.pumping.stations import PumpingStation, intakes_of, stations_of
from hydro.model.findings import warning
from hydro.model.network import AnyNode, Link, Node, Pipe, Size, Tank, Valve
from hydro.model.project import Project
from hydro.model.settings import CruceroEdit, ExtraPiece
from hydro.supply.isolation import Valves
from hydro.takeoff import station_piping
from hydro.takeoff.bearings import OverlapError, bearings_at, is_buried, is_parallel, slope_at_end
from hydro.takeoff.field_figures import slack_of
from hydro.takeoff.field_layout import Leaving, lay_out_in_space, supposed_bearings
from hydro.takeoff.layout import IN_LINE, Layout, Outlet, lay_out
from hydro.takeoff.named_fittings import declared_intakes
from hydro.takeoff.pieces import IRON, Item, elbow, named
from hydro.takeoff.recipes import Arm, LoosePiece, precedence
from hydro.takeoff.register import Register, Site

_NO_EDIT = CruceroEdit()


def _is_already_there(project: Project, node: str, links: list[Link]) -> bool:
    """Whether only existing pipes meet, and the project asks for nothing new at their node."""
    fittings = project.fittings
    if not all(isinstance(link, Pipe) and link.existing for link in links):
        return False
    asking = fittings.cruceros, fittings.hydrants, fittings.air_valves, fittings.drains, project.protection
    return not any(node in listed for listed in asking)


def _valve_item(valve: Valve, size: Size) -> Item:
    name = (named(size, IRON),)
    if valve.stands_for is None:
        return Item("control-valve", name, detail=valve.type.upper())
    return Item("break-pressure-chamber" if valve.stands_for == "chamber" else "throttle-valve", name)


def _loose_piece(extra: ExtraPiece, main_size: float) -> LoosePiece:
    """One with flanges and no size of its own takes the crucero's."""
    if not extra.flanges:
        return LoosePiece(Item(extra.item, extra.size, extra.angle), extra.quantity)
    return LoosePiece(Item(extra.item, extra.size or (main_size,), extra.angle), extra.quantity, extra.flanges)


class NodeCruceros:
    """`accessories` are the items asked for at each node."""

    def __init__(self, register: Register, valves: Valves, accessories: Mapping[str, list[str]]) -> None:
        self.register, self.project, self.valves, self.accessories = register, register.project, valves, accessories
        self.stations: dict[str, PumpingStation] = {}
        self.intakes: list[tuple[str, Pipe]] = []
        if register.in_the_field:
            self.stations = {station.node: station for station in stations_of(self.project)}
            self.intakes = [*intakes_of(self.project), *declared_intakes(self.project)]

    def _link_arm(self, node: str, link: Link, links: list[Link], edit: CruceroEdit) -> Arm | None:
        if isinstance(link, Pipe) and link.well:  # it hangs from a flange
            return self.register.equipment_arm(link.sized)
        if isinstance(link, Pipe):
            checks = link.status == "check" and link.start == node and node not in self.stations
            return self.register.pipe_arm(
                link,
                valve=(node, link.id) in self.valves,
                check_valve=checks and not link.existing,
                added=edit.add.get(link.id, ()),
                replaced=edit.replace.get(link.id),
            )
        if isinstance(link, Valve):
            return self._valve_arm(link)
        beside = station_piping.sized_links(links)
        return self.register.equipment_arm(beside[0][0]) if beside else None

    def _valve_arm(self, valve: Valve) -> Arm:
        """In the field, a valve that goes by its pipe's name has that pipe's flanges: 110 mm is DN 100."""
        beside = (link for end in (valve.start, valve.end) for link in self.project.links_at[end])
        pipes = (link for link in beside if isinstance(link, Pipe) and self.register.in_the_field)
        sizes = (pipe.sized for pipe in pipes if pipe.sized.nominal == valve.size.nominal)
        return self.register.equipment_arm(next(sizes, valve.size))

    def _name_at(self, node: AnyNode) -> str:
        """That at a throttle goes by its store, as it would with no throttle."""
        for link in self.project.links_at[node.id] if self.project.designed else ():
            if isinstance(link, Valve) and link.stands_for == "throttle" and link.start == node.id:
                is_alone = len(self.project.links_at[link.end]) == 1
                return link.end if is_alone else f"{link.end}@{self.project.owners[link.id].id}"
        return node.id

    def _is_further_inlet(self, link: Link, outlet: AnyNode) -> bool:
        """A chamber has one outlet however many inlets it has. They meet in its water, and need no tee."""
        is_inlet = isinstance(link, Valve) and link.stands_for == "chamber" and link.end == outlet.id
        return is_inlet and link not in self.project.chambers

    def add(self, node: AnyNode) -> None:
        links, edit = self.project.links_at[node.id], self.project.fittings.cruceros.get(node.id, _NO_EDIT)
        if node.id in self.project.stores:  # a throttle's pieces are all on its pipe's side
            links = [link for link in links if not (isinstance(link, Valve) and link.stands_for)]
        links = [link for link in links if not self._is_further_inlet(link, node)]
        if node.id in self.stations:
            self._station(node, self.stations[node.id], edit)
            if isinstance(node, Node):
                return
            links = [link for link in links if link not in self.stations[node.id].feeds]
            edit = edit._replace(loose=(), body=None)
        # Joined to each other, a store's pipes would bypass it. The book joins those of a reservoir all the same.
        is_apart = isinstance(node, Tank) or (self.register.in_the_field and node.id in self.project.stores)
        links, others = (links[:1], links[1:]) if is_apart else (links, [])
        if links or node.id not in self.stations:
            is_first = node.id not in self.stations
            self._junction(self._name_at(node) if is_first else f"{node.id}@{links[0].id}", node, links, edit)
        for link in others:
            self._junction(f"{node.id}@{link.id}", node, [link], edit._replace(loose=(), body=None))

    def _station(self, node: AnyNode, station: PumpingStation, edit: CruceroEdit) -> None:
        register, size = self.register, station_piping.size_of(self.project, station)
        if size is None:
            names = [one.id for one in station.pumps]
            register.findings.append(warning("station-unsized", station.pumps[0], pumps=names))
            return
        mains = [link for _, link in station_piping.sized_links(station.mains)]
        feeds = station_piping.feeds_of(station, size)
        arms = [register.equipment_arm(feed.size, added=feed.pieces) for feed in feeds]
        arms += filter(None, [self._link_arm(node.id, link, mains, edit) for link in mains])
        if not mains:
            arms.append(register.equipment_arm(size))
        run, listed = arms[len(feeds)].size, self.accessories.get(node.id, [])
        items = dict.fromkeys(["air-valve", *listed, *([] if "relief-valve" in listed else ["drain"])])
        loose = [*station_piping.loose_valves(self.project, station, run), *self._loose(node, mains, edit, run)]
        register.add(
            Site(node.id, node, node.point),
            arms,
            [*(link.id for link in (*station.feeds, *mains)), None],
            station_piping.in_a_row(len(arms), len(feeds), isinstance(station.feeds[0], Pipe)),
            accessories=tuple(register.accessory(item, run, item == "air-valve", node.id) for item in items),
            loose=tuple(loose),
            feeds=len(feeds),
        )

    def _loose(self, node: AnyNode, links: list[Link], edit: CruceroEdit, size: Size) -> list[LoosePiece]:
        starting = (link for link in links if isinstance(link, Valve) and link.start == node.id)
        if not getattr(node, "is_chamber", False):  # a chamber with several inlets is counted at the first
            starting = (valve for valve in starting if valve.stands_for != "chamber")
        valves = (_valve_item(valve, self._valve_arm(valve).size) for valve in starting)
        own = [_loose_piece(extra, named(size, IRON)) for extra in edit.loose]
        return [*own, *(LoosePiece(item, 1) for item in valves)]

    def _bearings(self, node: AnyNode, links: list[Link]) -> list[float] | None:
        try:
            return bearings_at(self.project, node, links)
        except OverlapError:
            self.register.findings.append(warning("arms-overlap", node, pipes=[link.id for link in links]))
            return None

    def _saddled(self, arms: list[Arm]) -> list[int]:
        """The small branches of a main. Where it ends, the largest of them carries it on."""
        main, *others = sorted(range(len(arms)), key=lambda index: precedence(arms[index]))
        if arms[main].is_equipment:
            return []
        pipes = (index for index in others if not arms[index].is_equipment)
        small = [index for index in pipes if self.register.takes_saddle(arms[index].size, arms[main].size)]
        return small[1:] if len(small) == len(others) else small

    def _slopes(self, node: AnyNode, links: list[Link], count: int, has_plan: bool) -> list[float]:
        """Of `count` arms. A pump, a valve or a wall is in line with its only pipe."""
        pipes = [link for link in links if isinstance(link, Pipe) and is_buried(link)]
        if not pipes or not (has_plan or any(pipe.profile for pipe in pipes)):
            return [0.0] * count
        slopes = [slope_at_end(self.project, pipe, node.id) for pipe in pipes]
        rest = -slopes[0] if len(pipes) == 1 else 0.0
        by_link = dict(zip((pipe.id for pipe in pipes), slopes, strict=True))
        return [by_link.get(link.id, rest) for link in links] + [rest] * (count - len(links))

    def _layout(self, node: AnyNode, links: list[Link], arms: list[Arm], edit: CruceroEdit) -> Layout:
        bearings, ranks = self._bearings(node, links), [precedence(arm) for arm in arms]
        if bearings and len(arms) > len(links):
            bearings.append(bearings[0] + 180)
        if not self.register.in_the_field:
            if len(arms) == 1:
                return Layout((Outlet(0, 0, 0.0),), bearings[0] if bearings else 0.0)
            return lay_out(bearings, ranks)
        saddled = [] if edit.body else self._saddled(arms)
        slopes = self._slopes(node, links, len(arms), bearings is not None)
        slacks = [slack_of(self.project, link.material) if isinstance(link, Pipe) else IN_LINE for link in links] + [
            IN_LINE
        ]
        leaving = map(Leaving, bearings or supposed_bearings(ranks, saddled), slopes, slacks, ranks, strict=False)
        return lay_out_in_space(list(leaving), saddled)

    def _junction(self, name: str, node: AnyNode, links: list[Link], edit: CruceroEdit) -> None:
        if links and _is_already_there(self.project, node.id, links):
            return
        arms = [arm for link in links if (arm := self._link_arm(node.id, link, links, edit))]
        if not arms:
            return
        names: list[str | None] = [link.id for link in links]
        if len(arms) == 1 and not isinstance(node, Node):
            ends_in = "foot-valve" if (node.id, links[0]) in self.intakes else "equipment"
            arms.append(self.register.equipment_arm(arms[0].size, ends_in=ends_in))
            names.append(None)
        rest: dict[str, Any] = {}
        if name in self.accessories:
            main = min(arms, key=precedence)
            asked = self.accessories[node.id]
            rest["accessories"] = tuple(
                self.register.accessory(one, main.size, not main.is_equipment, name) for one in asked
            )
        if edit is not _NO_EDIT or not isinstance(links[-1], Pipe):
            loose = self._loose(node, links, edit, min(arms, key=precedence).size)
            rest |= {"loose": tuple(loose), "body": edit.body}
        if self.project.designed and (more := self._of_parts(node, links)):
            rest["loose"] = (*rest.get("loose", ()), *more)
        self.register.add(Site(name, node, node.point), arms, names, self._layout(node, links, arms, edit), **rest)

    def _of_parts(self, node: AnyNode, links: list[Link]) -> list[LoosePiece]:
        """A change of class within a pipe, and the elbow of a pipe laid beside another."""
        pipes, loose = [link for link in links if isinstance(link, Pipe)], []
        for arm in map(self.register.pipe_arm, filter(is_parallel, pipes)):
            loose.append(LoosePiece(elbow(arm.size, arm.system, 90.0).counted, 1))
        is_joint = isinstance(node, Node) and node.within and len(pipes) == len(links) == 2
        is_of_one_make = is_joint and pipes[0].whole == pipes[1].whole and pipes[0].material == pipes[1].material
        if is_of_one_make and pipes[0].catalog != pipes[1].catalog:
            loose.append(LoosePiece(Item("class-change", (min(pipe.sized.nominal for pipe in pipes),)), 1))
        return loose
