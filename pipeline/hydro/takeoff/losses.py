"""The local losses of the designed cruceros, as fittings on the pipes."""

from collections import defaultdict
from dataclasses import replace

from hydro.design.pumping.stations import not_yet_listed
from hydro.model.network import MinorLoss, Pipe
from hydro.model.project import Project
from hydro.solver.running_network import solve_scenario
from hydro.solver.steady import Solver
from hydro.solver.system import Solution, compile_system
from hydro.supply.isolation import place_valves
from hydro.takeoff.cruceros import Cruceros, design_cruceros

Losses = dict[str, tuple[MinorLoss, ...]]


def _flow_away(project: Project, flow: dict[str, float], link: str | None, node: str | None) -> float:
    if link is None:
        return 0.0
    return flow[link] if project.links[link].start == node else -flow[link]


def crucero_losses(project: Project, cruceros: Cruceros, solution: Solution) -> Losses:
    """A tee or cross is charged to the pipes that leave it; everything else, to the pipe of its arm."""
    flow = dict(zip(project.links, solution.flow.tolist(), strict=True))
    counts: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for crucero in cruceros.all:
        if crucero.is_declared:  # its pipe already loses for it
            continue
        outlets = crucero.assembly.recipe.outlets
        largest = max(outlet.arm.size.flange for outlet in outlets)
        node = None if isinstance(crucero.element, Pipe) else crucero.element.id
        away = [_flow_away(project, flow, name, node) for name in crucero.links]
        fed_from = outlets[away.index(min(away))].port
        for (arm, port, turn, _), name, leaving in zip(outlets, crucero.links, away, strict=True):
            if name is None or name not in project.pipes:
                continue
            own = counts[project.pipes[name].whole]
            own["elbow-90"] += int(abs(turn) // 90)
            own["elbow-45"] += abs(turn) % 90 / 45  # the smaller elbows, in proportion
            own["gate-valve"] += 1 if arm.valve else 0
            own["check-valve"] += 1 if arm.check_valve else 0
            if arm.size.flange < largest:
                own["gradual-contraction" if leaving > 0 else "gradual-expansion"] += 1
            if len(outlets) > 2 and leaving > 0:
                own["tee-run" if abs(port - fed_from) == 180 else "tee-branch"] += 1
    return {
        pipe: tuple(MinorLoss(name, number, is_derived=True) for name, number in own.items() if number)
        for pipe, own in counts.items()
    }


def charge_fittings(project: Project, sized: Project) -> Project:
    """The project with the losses of the cruceros that it has when so sized."""
    design = solve_scenario(Solver(compile_system(sized)), sized.scenarios[0])
    losses = crucero_losses(sized, design_cruceros(sized, place_valves(sized), [], sized.protection), design)
    pipes = {}
    for name, pipe in project.pipes.items():
        charged = losses.get(name, ())
        if project.fittings.rules == "field":  # what the pipe names is the crucero's own piece
            charged = tuple(not_yet_listed(charged, [pipe]))
        pipes[name] = replace(pipe, minor_losses=(*pipe.minor_losses, *charged))
    return replace(project, pipes=pipes)
