"""Each reach takes the size that spends the head it has, and still clears every point downstream (Curso §101.1)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np

from hydro.design.checks.judge import Judge
from hydro.design.checks.limits import Limits
from hydro.design.checks.places import Places
from hydro.design.checks.tally import Mark
from hydro.design.sizing.choices import Choices, Sized, Sizes, middle_sizes, round_up, with_sizes, within_limits
from hydro.design.sizing.culprits import losses_upstream
from hydro.design.sizing.flows import DesignFlows, working_state
from hydro.design.sizing.reaches import Run, Span, fitted, gradients
from hydro.model.findings import InputError, error
from hydro.model.network import Pipe, Reach, Size
from hydro.model.project import Project
from hydro.model.settings import NOTHING
from hydro.physics.roots import invert
from hydro.solver.pipe_losses import law_of, pipe_losses
from hydro.solver.system import Solution, System, compile_system
from hydro.states.peak_day import LABEL as PEAK_DAY
from hydro.states.state import Kind

_BORES = (1e-3, 20.0)
_ENLARGEMENTS = 50
_NOISE = 1e-6  # m
_MENDED_BY_SIZE = ("min-pressure", "profile-pressure", "supply", "design-flow", "inlet-pressure")


class Descent(NamedTuple):
    pipe: Pipe
    upstream: str
    downstream: str
    flow: float  # at the pipe's start, signed as the pipe runs


class Need(NamedTuple):
    """The head that some point downstream asks here, before the losses of this much pipe still to be sized."""

    head: float
    length: float
    point: str


def _loss(project: Project, reach: Descent, bore: float) -> float:
    losses, flow = pipe_losses(project, [reach.pipe], np.array([bore])).column(np.array([0])), np.array([[reach.flow]])
    return abs(float(losses.averaged(flow, flow - reach.pipe.distributed_demand)[0, 0]))


def _bore_losing(project: Project, reach: Descent, head: float) -> float | None:
    return invert(lambda bore: -_loss(project, reach, bore), -head, *_BORES)


def _governing(needs: list[Need]) -> list[Need]:
    """Drops each need that another both higher and farther makes idle."""
    kept: list[Need] = []
    for need in sorted(needs, reverse=True):
        if not kept or need.length > kept[-1].length:
            kept.append(need)
    return kept


def _stations(limits: Limits, reach: Descent, margin: float) -> Iterator[tuple[float, float, str]]:
    """Each that needs a head: its share of the pipe's length from upstream, that head, and its name."""
    pipe, points, least = reach.pipe, limits.places.points, limits.station_minimum
    for point in points.of_pipe(limits.places.system.link_index[pipe.id]):
        share = float(points.share[point] if reach.upstream == pipe.start else 1 - points.share[point])
        if least is not None and least[point] > -math.inf and share > 0:
            head = float(points.level[point] + least[point]) + (0.0 if points.at_surface[point] else margin)
            yield share, head, f"{pipe.whole} ({pipe.own_station(points.station.item(point)):g} m)"


def _through(limits: Limits, reach: Descent, beyond: list[Need], margin: float) -> list[Need]:
    if reach.pipe.size:
        loss, length = _loss(limits.project, reach, reach.pipe.size.inner), 0.0
    else:
        loss, length = 0.0, reach.pipe.length
    needs = [Need(need.head + loss, need.length + length, need.point) for need in beyond]
    needs += [Need(head + share * loss, share * length, name) for share, head, name in _stations(limits, reach, margin)]
    return _governing(needs)


def _split(
    limits: Limits, reach: Descent, run: Run, head: float, beyond: list[Need], margin: float
) -> tuple[list[Reach], float]:
    """The reaches that spend this pipe's share of the head and clear its own crests, and what they lose."""
    project, pipe = limits.project, reach.pipe
    flow = max(abs(reach.flow), abs(reach.flow - pipe.distributed_demand))
    spans = [Span(span.length, within_limits(project, pipe, span.options, flow)) for span in run.spans]
    every = list(dict.fromkeys(size for span in spans for size in span.options))
    gradient = gradients(project, pipe, every, reach.flow, pipe.distributed_demand)
    caps = [(share * pipe.length, head - least - _NOISE) for share, least, _ in _stations(limits, reach, margin)]
    caps += [(pipe.length, (head - need.head) * pipe.length / (pipe.length + need.length) - _NOISE) for need in beyond]
    reaches = fitted(Run(spans, run.one_pipe), gradient, caps, reach.upstream == pipe.start)
    return reaches, sum(length * gradient[size] for length, size in reaches if size)


def _culprit(system: System, solution: Solution, lacking: Mark, can_grow: set[str]) -> str | None:
    """The steepest pipe that could be larger, upstream of a place that lacks pressure or a tank that lacks water."""
    losses = losses_upstream(system, solution, lacking.element)
    slopes = {name: loss / system.project.pipes[name].length for name, loss in losses.items() if name in can_grow}
    return max(slopes, key=slopes.__getitem__, default=None)


def _with_crests_kept(project: Project, choices: Choices, sizes: dict[str, Size]) -> Project:
    """Rounding up beyond a crest draws more than the design flow and lowers the crest, so the line before it grows."""
    for _ in range(_ENLARGEMENTS):
        sized = with_sizes(project, sizes)
        judge, state = Judge(Places(compile_system(sized))), working_state(sized)
        worst = judge.see(state._replace(shows_supply=True)).worst
        worst |= judge.see(state._replace(label=PEAK_DAY, day_corrections={})).worst
        can_grow = {name for name, size in sizes.items() if size != choices[name][-1]}
        lacking = (worst[name] for name in _MENDED_BY_SIZE if name in worst and worst[name].broken)
        culprits = (_culprit(judge.places.system, state.solution, mark, can_grow) for mark in lacking)
        name = next((name for name in culprits if name is not None), None)
        if name is None:
            break
        sizes = sizes | {name: choices[name][choices[name].index(sizes[name]) + 1]}
    return with_sizes(project, sizes)


def _reaches_leaving(project: Project, flows: list[float]) -> dict[str, list[Descent]]:
    """By node. A pipe runs the way of its mean flow, and one with none is no reach."""
    leaving: dict[str, list[Descent]] = defaultdict(list)
    for pipe, flow in zip(project.pipes.values(), flows, strict=False):
        mean = flow - pipe.distributed_demand / 2
        if mean > 1e-9:
            leaving[pipe.start].append(Descent(pipe, pipe.start, pipe.end, flow))
        elif mean < -1e-9:
            leaving[pipe.end].append(Descent(pipe, pipe.end, pipe.start, flow))
    return leaving


def _downstream_order(project: Project, leaving: dict[str, list[Descent]]) -> list[str]:
    """Every node, each junction after all that feed it."""
    feeders: dict[str, set[str]] = {name: set() for name in project.all_nodes}
    for upstream, reaches in leaving.items():
        for reach in reaches:
            if reach.downstream in project.nodes:
                feeders[reach.downstream].add(upstream)
    try:
        return list(TopologicalSorter({name: sorted(before) for name, before in feeders.items()}).static_order())
    except CycleError as cycle:
        raise InputError(error("flows-circle", project.where("sizing"), nodes=cycle.args[1])) from None


def _needs_by_pipe(
    limits: Limits, leaving: dict[str, list[Descent]], order: list[str], known: dict[str, float], margin: float
) -> tuple[dict[str, list[Need]], dict[str, list[Need]]]:
    """What is asked at each pipe's upstream end and at each node, gathered from the far ends back.

    `known` are the stores' heads.
    """
    system = limits.places.system
    lowest = system.elevation[: system.junctions] + np.maximum(limits.node_minimum, limits.places.vapour_limit) + margin
    names = dict(zip(system.project.all_nodes, system.project.all_nodes, strict=True))
    for valve in (*limits.places.chambers, *limits.places.throttles):
        inlet = system.node_index[valve.start]
        lowest[inlet] = max(lowest[inlet], known.get(valve.end, system.elevation[inlet]) + limits.residual + _NOISE)
        if valve.end in known:
            names[valve.start] = valve.end
    needs = {name: [Need(head, 0.0, name)] for name, head in known.items()}
    asked: dict[str, list[Need]] = {}
    junctions = [name for name in reversed(order) if name not in known]
    for name in (*junctions, *known):
        asked |= {reach.pipe.id: _through(limits, reach, needs[reach.downstream], margin) for reach in leaving[name]}
        if name not in known:
            own = Need(float(lowest[system.node_index[name]]), 0.0, names[name])
            needs[name] = _governing([own, *(need for reach in leaving[name] for need in asked[reach.pipe.id])])
    return asked, needs


def size_by_available_head(
    project: Project, choices: Choices, runs: Mapping[str, Run] = NOTHING, margin: float = 0.0
) -> Sizes:
    """A pipe among `runs` may take several sizes. `margin` is added to every least pressure."""
    sizes, design_flows = middle_sizes(choices), DesignFlows(project, choices)
    system = compile_system(with_sizes(project, sizes))
    trial = working_state(system.project).solution
    leaving = _reaches_leaving(project, design_flows(sizes).tolist())
    order = _downstream_order(project, leaving)
    known = {name: float(trial.conditions.head[system.node_index[name]]) for name in project.stores}
    limits = Limits(Places(system), Kind.SCENARIO, project.scenarios[0])
    asked, needs = _needs_by_pipe(limits, leaving, order, known, margin)
    sizes = {name: options[0] for name, options in choices.items()}
    sized, findings, example = dict.fromkeys(choices, Sized(0.0, 0.0, is_by_head=True)), [], None
    heads = known | {valve.end: project.nodes[valve.end].elevation for valve in limits.places.chambers}
    reaches = {name: [Reach(span.length, span.options[0]) for span in run.spans] for name, run in runs.items()}
    for name in order:
        head = heads.get(name, float(trial.head[system.node_index[name]]))  # behind a pump or valve, what it gives
        for reach in leaving[name]:
            pipe = reach.pipe
            if pipe.size is None:
                slope, point, needed = min(((head - n.head) / n.length, n.point, n.head) for n in asked[pipe.id])
                bore = _bore_losing(project, reach, slope * pipe.length)
                flow = max(abs(reach.flow), abs(reach.flow - pipe.distributed_demand))
                if bore is None and slope > 0:
                    bore = _BORES[0]
                sized[pipe.id] = Sized(flow, bore, slope if math.isfinite(slope) else None, point, is_by_head=True)
                if bore is None:
                    sizes[pipe.id] = choices[pipe.id][-1]
                    findings.append(error("no-head-available", pipe, point=point, missing=max(needed - head, 0.0)))
                else:
                    sizes[pipe.id], found = round_up(project, pipe, choices[pipe.id], bore, flow)
                    findings += found
                    if example is None:
                        working = law_of(project).show(system.water, flow, bore, pipe.length, pipe.roughness)
                        example = pipe.whole, working
            if pipe.id in runs:
                reaches[pipe.id], lost = _split(limits, reach, runs[pipe.id], head, needs[reach.downstream], margin)
            else:
                size = pipe.size or sizes[pipe.id]
                lost = _loss(project, reach._replace(pipe=pipe.in_size(size)), size.inner)
            if reach.downstream not in known:
                heads[reach.downstream] = min(head - lost, heads.get(reach.downstream, math.inf))
    if findings or runs:
        return Sizes(with_sizes(project, sizes), sized, findings, example, reaches=reaches)
    kept = _with_crests_kept(project, choices, sizes)
    sized = {name: one._replace(was_enlarged=kept.pipes[name].size != sizes[name]) for name, one in sized.items()}
    return Sizes(kept, sized, findings, example)
