"""The flows of `auto`, for pumps and for throttled lines: each brings its share of the peak day within its hours."""

from dataclasses import replace

from hydro.model.network import Link, Pump
from hydro.model.project import Project
from hydro.model.units import DAY
from hydro.supply.districts import Part, districts_of
from hydro.supply.draws import whole_draw
from hydro.supply.flows import WaterFlows
from hydro.supply.hours import pumping_seconds

Entering = tuple[Link, Part]  # a link, and the store or the zone that it brings water to


def _whole_supply(project: Project) -> float:
    return whole_draw(project).peak_day * DAY / pumping_seconds(project)


def _flows_for(project: Project, links: list[Entering]) -> WaterFlows:
    """A store that shows no users, and that one of these links is to fill, is taken to serve everyone."""
    flows = WaterFlows(project)
    supposed: dict[Part, float] = {}
    for link, target in links:
        inlet = flows.inlet_by(link, target)
        if inlet and not flows.need(flows.unit_of[target]):
            last = [unit[0] for unit in flows.downstream(inlet) if not flows.outlets[unit]]
            supposed |= {part: whole_draw(project).peak_day / len(last) for part in last}
    return WaterFlows(project, supposed) if supposed else flows


def asked_of(project: Project, links: list[Entering]) -> list[float]:
    """Return the flow that each link must bring. One that shows no users is asked for everyone's."""
    flows = _flows_for(project, links)
    asked = []
    for link, target in links:
        inlet = flows.inlet_by(link, target)
        if inlet and (share := flows.asked(inlet)):
            asked.append(share)
        else:
            asked.append(_as_its_fellows(flows, target) or _whole_supply(project))
    return asked


def _as_its_fellows(flows: WaterFlows, target: Part) -> float:
    """A standby, or a link that is shut at times, takes the place of any other that enters there."""
    unit = flows.unit_of[target]
    if flows.inlets[unit]:
        return max(map(flows.asked, flows.inlets[unit]))
    return flows.need(unit) * DAY / pumping_seconds(flows.project)


def with_pumped_flows(project: Project) -> Project:
    """Give each pump with `flow: auto` its flow."""
    waiting: list[Pump] = [pump for pump in project.pumps.values() if pump.is_auto]
    if not waiting:
        return project
    zone = districts_of(project).zone
    flows = asked_of(project, [(pump, zone[pump.end]) for pump in waiting])
    given = {pump.id: replace(pump, flow=flow) for pump, flow in zip(waiting, flows, strict=True)}
    return replace(project, pumps={**project.pumps, **given})
