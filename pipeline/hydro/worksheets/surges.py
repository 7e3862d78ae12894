"""Each pipe's surge and downsurge, worked in the state and at the point where they govern."""

import math
from typing import NamedTuple

import numpy as np

from hydro.design.checks.envelope import Extreme
from hydro.design.hydraulics import Hydraulics
from hydro.design.pumping.surge import Mains, celerity_of
from hydro.model.network import Pipe
from hydro.physics.working import Working
from hydro.states.state import Label


class Surge(NamedTuple):
    pipe: Pipe
    station: float
    label: Label
    origin: Pipe  # the pipe whose water stops: itself, or the main that it branches from
    working: Working
    reached: float  # the pressure with the surge
    limit: float  # the class, which may be infinite, or the vapour pressure

    @property
    def margin(self) -> float:
        return self.limit - self.reached if "p_max" in self.working.terms else self.reached - self.limit


class Surges(NamedTuple):
    """Each list starts with the one that governs."""

    rises: list[Surge]
    falls: list[Surge]


def _halted_at(hydraulics: Hydraulics, node: str) -> list[Pipe]:
    project, index = hydraulics.system.project, hydraulics.system.link_index
    links = project.links_at[node] if node in project.nodes else []
    pipes = (link for link in links if isinstance(link, Pipe) and not link.well)
    return [pipe for pipe in pipes if hydraulics.envelope.halted[index[pipe.id]]]


def _origin(hydraulics: Hydraulics, pipe: Pipe, point: int) -> Pipe:
    system, points = hydraulics.system, hydraulics.places.points
    link = system.link_index[pipe.id]
    if hydraulics.envelope.halted[link]:
        return pipe
    node = pipe.start if point == link else pipe.end

    def surge_there(main: Pipe) -> float:
        own = points.of_pipe(system.link_index[main.id])
        return float(hydraulics.envelope.surge_high.beside[own[0] if main.start == node else own[-1]])

    return max(_halted_at(hydraulics, node), key=surge_there)


def _worked(mains: Mains, link: int, line: list[int], surge: float) -> Working | None:
    """For the velocity that gives this surge. On a line of several pipes, Michaud's is their mean by length."""
    system, closing = mains.system, mains.system.project.surge.closing_time
    working = celerity_of(system, list(system.project.pipes.values())[link])
    if working is None:
        return None
    length = working.given("L", math.fsum(mains.length[line]), "m", "length")
    critical = mains.critical_time(line)
    if math.isnan(critical) or math.isclose(critical, 2 * length / working["a"]):
        working.step("T", "2*L/a", "s", "pipe-period")
    else:
        working.given("a_m", 2 * length / critical, "m/s", "mean-celerity")
        working.step("T", "2*L/a_m", "s", "pipe-period")
    if closing and closing > critical:
        working.given("t_c", closing, "s", "closing-time")
        working.given("V", surge * working["g"] * closing / (2 * length), "m/s", "mean-velocity")
        working.step("Delta_H", "2*L*V/(g*t_c)", "m", "slow-surge")
    else:
        working.given("V", surge * working["g"] / working["a"], "m/s", "velocity")
        working.step("Delta_H", "a*V/g", "m", "surge")
    return working


def _with_pressure(working: Working, pressure: float, sign: int, relief: float) -> float:
    working.given("p", pressure, "m", "working-pressure")
    if sign < 0:
        return working.step("p_min", "p - Delta_H", "m", "downsurge-pressure")
    working.given("r", relief, "", "relief-share")
    reached = working.step("p_max", "p + (1 - r)*Delta_H" if relief else "p + Delta_H", "m", "surge-pressure")
    working.step("p_k", "p_max/10", "kg/cm²", "surge-pressure")
    return reached


def _extremes(hydraulics: Hydraulics, extreme: Extreme, sign: int, mains: Mains) -> list[Surge]:
    places, envelope, values, found = hydraulics.places, hydraulics.envelope, extreme.value, []
    if np.isnan(values).all():
        return []
    line_of = {link: line for line in mains.lines(envelope.halted) for link in line}
    for link in np.unique(places.points.link[~np.isnan(values)]).tolist():
        pipe, points = places.pipes[link], places.points.of_pipe(link)
        point = points[int(np.nanargmax(sign * values[points]))]
        surge, origin = float(extreme.beside[point]), _origin(hydraulics, pipe, point)
        halted = hydraulics.system.link_index[origin.id]
        is_suction = envelope.feeding[halted] and not envelope.pumped[halted]
        left = 1.0 if sign < 0 or is_suction else mains.unrelieved.item(halted)
        working = _worked(mains, halted, line_of[halted], surge / left)
        if working is None:
            continue
        reached = _with_pressure(working, values[point] - sign * surge, sign, round(1 - left, 9))
        limit = float(places.ratings[link]) if sign > 0 else places.vapour_limit
        station, label = float(places.points.station[point]), envelope.label_of(extreme, point)
        found.append(Surge(pipe, station, label, origin, working, reached, limit))
    return sorted(found, key=lambda one: (round(one.margin, 6), -sign * one.reached))


def study_surges(hydraulics: Hydraulics) -> Surges:
    envelope, mains = hydraulics.envelope, Mains(hydraulics.system)
    return Surges(
        _extremes(hydraulics, envelope.surge_high, 1, mains), _extremes(hydraulics, envelope.surge_low, -1, mains)
    )
