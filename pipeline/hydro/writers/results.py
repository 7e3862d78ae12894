"""The results document. `schemas/results.schema.json` defines it."""

from collections.abc import Mapping, Sequence
from pathlib import PurePosixPath
from typing import Any

from hydro.analysis import Analysis
from hydro.design.checks.period import Period
from hydro.design.checks.sweep_results import CaseResult
from hydro.design.checks.verdict import Check
from hydro.design.demand.balance import SectorBalance
from hydro.design.extremes import node_extremes, pipe_extremes, pump_extremes
from hydro.design.hydraulics import Hydraulics
from hydro.design.lines.building import beside
from hydro.design.lines.reach_rows import chambers_of, reaches_of
from hydro.design.lines.stations import first_station
from hydro.design.outcomes import Outcome
from hydro.design.pumping.selection import PumpChoice
from hydro.design.tabulation import listed, own_link_rows, own_node_rows
from hydro.model.findings import Finding, has_errors
from hydro.model.language import Word, Words
from hydro.model.network import Pipe
from hydro.model.version import FORMAT
from hydro.physics.friction_factor import regime
from hydro.solver.system import System
from hydro.takeoff.budget import Estimate
from hydro.takeoff.pieces import Item
from hydro.takeoff.quantities import in_order
from hydro.worksheets.calc.inputs import Answer
from hydro.writers.findings import finding_entry
from hydro.writers.transient_results import transient_results


def _number(value: float | None, scale: float = 1.0) -> float | None:
    if value is None or value != value:
        return None
    rounded = round(float(value) * scale, 9) + 0.0
    return int(rounded) if rounded.is_integer() else rounded


def _numbers(record: object, names: Sequence[str], scale: float = 1.0) -> dict[str, float | None]:
    return {name: _number(getattr(record, name), scale) for name in names}


def _item(item: Item, quantity: float) -> dict[str, Any]:
    optional = {"angle": _number(item.angle), "material": item.material, "detail": item.detail}
    told: dict[str, Any] = {key: value for key, value in optional.items() if value is not None}
    if item.outside:
        told["outside"] = list(item.outside)
    return {"item": item.item, "size": [_number(size) for size in item.size], **told, "quantity": _number(quantity)}


def _scenario(system: System, outcome: Outcome) -> dict[str, Any]:
    links: dict[str, dict[str, Any]] = {}
    project = system.project
    for name, row in own_link_rows(system, outcome).items():
        entry = links[name] = {
            "flow": row.flow,
            "velocity": row.velocity,
            "headloss": row.headloss,
            "status": row.status,
        }
        if system.drawn.item(system.link_index[name]):
            entry["flow_end"] = row.flow_end
        if row.reynolds is not None:
            entry |= {"reynolds": int(row.reynolds), "regime": regime(row.reynolds)}
    for name, point in outcome.dead_points.items():
        along = point._replace(distance=point.distance + first_station(project.pipes[name]))
        links[project.pipes[name].whole]["dead_point"] = _numbers(along, along._fields)
    nodes = {name: row._asdict() for name, row in own_node_rows(system, outcome).items()}
    for valve in project.chambers:
        if valve.start in nodes:
            leaving = min(outcome.solution.head.item(system.node_index[valve.end]), project.nodes[valve.end].elevation)
            nodes[valve.start]["outlet_head"] = _number(leaving) if outcome.balanced else None
    pumps = {name: dict.fromkeys(("flow", "head", "shaft_power", "npsh_available")) for name in system.project.pumps}
    for name, duty in outcome.duties.items():
        pumps[name] = {
            "flow": _number(duty.flow, 1e3),
            "head": _number(duty.head),
            "shaft_power": _number(duty.shaft_power, 1e-3),
            "npsh_available": _number(duty.npsh_available),
        }
    balance = outcome.solution.balance
    flow, head = (
        float(f"{r:.3g}") if r < 1e300 else None for r in (balance.flow_residual * 1e3, balance.head_residual)
    )
    return {
        "balance": {
            "flow_residual": flow,
            "head_residual": head,
            "iterations": balance.iterations,
            "balanced": outcome.balanced,
        },
        "nodes": nodes,
        "links": links,
        "pumps": pumps,
    }


def _period(system: System, period: Period) -> dict[str, Any]:
    heads, pressures = period.heads.T, (period.heads - system.elevation).T
    project = system.project
    flows = {name: period.flows[:, system.link_index[name]] for name in project.as_designed.links}
    for name, parts in project.parts.items():
        if project.as_designed.pipes[name].parallel:
            flows[name] = flows[name] + period.flows[:, system.link_index[parts[-1].id]]
    return {
        "times": period.times,
        "nodes": {
            name: {"head": listed(heads[i], 6), "pressure": listed(pressures[i], 6)}
            for name, i in system.node_index.items()
            if name not in project.owners
        },
        "links": {name: {"flow": listed(flow * 1e3, 6)} for name, flow in flows.items()},
        "pumps": {
            name: {key: _number(value) for key, value in use._asdict().items()} for name, use in period.pumps.items()
        },
        "energy_cost": _number(period.energy_cost),
    }


def _case(result: CaseResult) -> dict[str, Any]:
    entry = {"id": result.case.id, "ok": result.ok, "min_pressure": None, "node": None, "fails": list(result.failures)}
    if lowest := result.lowest:
        entry["min_pressure"] = _number(lowest.value)
        if lowest.station is None:
            entry["node"] = lowest.element.id
        else:
            entry |= {"pipe": lowest.element.id, "station": _number(lowest.station)}
    if result.case.kind == "fire":
        available = None if result.available_flow is None else round(result.available_flow, 6)
        return entry | {"available_flow": _number(available, 1e3)}
    return entry | {
        "kind": result.case.kind,
        "pipes": list(result.case.named),
        "lost_demand": _number(result.lost_demand),
    }


def _check(check: Check) -> dict[str, Any]:
    return {
        "criterion": check.criterion,
        "status": check.status,
        "limit": _number(check.limit),
        "value": _number(check.value),
        "element": check.subject.id if check.subject else None,
        "station": _number(check.station),
        "state": check.label.name if check.label else None,
    }


def _envelope(hydraulics: Hydraulics) -> dict[str, Any]:
    parts: dict[str, Mapping[str, Any]] = {
        "nodes": node_extremes(hydraulics),
        "pipes": pipe_extremes(hydraulics),
        "pumps": pump_extremes(hydraulics),
    }
    return {part: {name: row._asdict() for name, row in rows.items()} for part, rows in parts.items()}


def answer_document(answer: Answer, words: Words) -> dict[str, Any]:
    def plain(cell: Any) -> Any:
        return cell.key.split(".")[1] if isinstance(cell, Word) else cell

    document = {
        "name": answer.calculation.name,
        "ok": not has_errors(answer.findings),
        "findings": [finding_entry(finding, words) for finding in answer.findings],
        "results": {key: plain(value) for key, (value, _) in answer.results.items()},
        "units": {key: unit for key, (_, unit) in answer.results.items()},
        "steps": [
            {
                "symbol": s.result.symbol,
                "formula": s.expression,
                "values": dict(s.values),
                "value": s.result.value,
                "unit": s.result.unit,
            }
            for s in answer.working.steps
        ],
    }
    if answer.table:
        keys = [column[0] for column in answer.table.columns]
        document["table"] = [dict(zip(keys, map(plain, row), strict=True)) for row in answer.table.rows]
    return document


def _choice(choice: PumpChoice) -> dict[str, Any]:
    scales = {"flow": 1e3, "head": 1.0, "efficiency": 1.0, "shaft_power": 1e-3}
    candidates = {
        one.name: {key: _number(getattr(one.duty, key, None), scale) for key, scale in scales.items()}
        | {"energy": _number(one.energy), "fails": one.fails}
        for one in choice.tried
    }
    return {"chosen": choice.chosen and choice.chosen.name, "candidates": candidates}


def _sector(row: SectorBalance) -> dict[str, Any]:
    return {
        "population": _number(row.sector.draw.people),
        **_numbers(row.sector.draw, ("mean", "peak_day", "peak_hour"), 1e3),
        **_numbers(row.sector, ("passes_on", "supply_needed"), 1e3),
        "supply": _number(row.supply, 1e3),
        "volume_needed": _number(row.needed.total) if row.needed else None,
        "volume": _number(row.held),
    }


def _studies(analysis: Analysis, words: Words) -> dict[str, Any]:
    """The parts that only some projects have."""
    demand, storage, search, hydraulics = analysis.demand, analysis.storage, analysis.sizes.search, analysis.hydraulics
    parts: dict[str, Any] = {}
    if demand:
        parts["demand"] = {"population": demand.population, **_numbers(demand, ("mean", "peak_day", "peak_hour"), 1e3)}
    if storage:
        parts["storage"] = _numbers(storage.whole, ("coefficient", "regulation", "reserve", "fire", "total"))
        parts["storage"]["built"] = _number(storage.built)
    parts["sectors"] = {row.sector.name: _sector(row) for row in analysis.balance}
    if chlorine := analysis.disinfection:
        named = {"product_per_day": "P_d", "product_per_batch": "P", "stock_volume": "V_s", "drip": "q"}
        parts["disinfection"] = {key: _number(chlorine[symbol]) for key, symbol in named.items()}
    if search:
        parts["sizing"] = {"objective": _number(search.cost), "dupuit": _number(search.dupuit_cost), "gap": search.gap}
    parts["pump_choices"] = {pump.id: _choice(one) for one in analysis.pumping.choices for pump in one.pumps}
    parts |= transient_results(hydraulics)
    parts["fire"] = [_case(result) for result in hydraulics.sweeps.fire]
    parts["outages"] = [_case(result) for result in hydraulics.sweeps.outages]
    levels = ("station", "axis", "head", "pressure", "static_pressure")
    parts["profiles"] = [
        {"pipe": analysis.project.pipes[point.pipe].whole, "accessory": point.accessory, **_numbers(point, levels)}
        for line in hydraulics.lines
        for point in line.points
    ]
    parts["calculations"] = [answer_document(answer, words) | {"findings": []} for answer in analysis.answers]
    return {name: part for name, part in parts.items() if part}


def _make(pipe: Pipe) -> dict[str, Any]:
    size = {"diameter": _number(pipe.sized.nominal), "inner_diameter": _number(pipe.sized.inner, 1e3)}
    return size | {"catalog": pipe.catalog, "rating": _number(pipe.rating or pipe.sized.rating)}


def _line(analysis: Analysis, pipe: Pipe) -> dict[str, Any]:
    project, hydraulics = analysis.project.as_designed, analysis.hydraulics
    entry: dict[str, Any] = {
        "reaches": [_numbers(one, ("start", "end", "length")) | _make(one.pipe) for one in reaches_of(project, pipe)],
        "chambers": [
            {"station": _number(at.distance), "elevation": _number(at.axis)} for at in chambers_of(project, pipe)
        ],
        "parallel": _make(beside(pipe, pipe.parallel)) if pipe.parallel else None,
    }
    if throttle := hydraulics.throttles.get(pipe.id):
        entry |= {"capacity": _number(throttle.capacity, 1e3), "residual_head": _number(throttle.residual)}
        entry["throttle"] = {"k": _number(throttle.loss_coefficient), "orifice": _number(throttle.orifice, 1e3)}
    return entry


def _pipe(analysis: Analysis, pipe: Pipe) -> dict[str, Any]:
    sized = analysis.sizes.sized.get(pipe.id)
    entry = {
        "diameter": _number(pipe.sized.nominal),
        "inner_diameter": _number(pipe.sized.inner, 1e3),
        "theoretical_diameter": _number(sized.theoretical, 1e3) if sized else None,
        "length": _number(pipe.length),
    }
    return entry | _line(analysis, pipe) if analysis.project.designed else entry


def _cost(estimate: Estimate | None) -> dict[str, Any]:
    amounts = ("pipes", "subtotal", "tax", "total")
    if estimate is None:
        return {**dict.fromkeys(amounts), "complete": False}
    return {**_numbers(estimate, amounts), "complete": estimate.complete}


def results_document(
    analysis: Analysis,
    words: Words,
    findings: Sequence[Finding],
    with_period: bool = False,
    folder: PurePosixPath | None = None,
) -> dict[str, Any]:
    """Files are named from `folder`, so that a build's bytes do not depend on where it was run."""
    hydraulics, takeoff = analysis.hydraulics, analysis.takeoff
    pieces = {
        (assembly := group[0].assembly): [
            _item(item, assembly.counts[item]) for item in sorted(assembly.counts, key=in_order)
        ]
        for group in takeoff.cruceros.groups
    }
    period, annual = {}, {}
    if analysis.pumping.annual:
        annual["annual"] = _numbers(analysis.pumping.annual, ("capital", "energy", "total"))
    if with_period and hydraulics.period:
        period["extended_period"] = _period(hydraulics.system, hydraulics.period)
    return {
        "hydro": FORMAT,
        "ok": not has_errors(findings),
        "findings": [finding_entry(finding, words, folder) for finding in findings],
        "pipes": {name: _pipe(analysis, pipe) for name, pipe in analysis.project.as_designed.pipes.items()},
        "scenarios": {name: _scenario(hydraulics.system, outcome) for name, outcome in hydraulics.outcomes.items()},
        **period,
        "envelope": _envelope(hydraulics),
        "checks": [_check(check) for check in analysis.verdict.checks],
        **_studies(analysis, words),
        "cruceros": {
            crucero.name: {"number": crucero.number, "pieces": pieces[crucero.assembly]}
            for crucero in takeoff.cruceros.all
        },
        "quantities": [_item(row.item, row.quantity) | {"unit": row.unit} for row in takeoff.quantities],
        "quantities_complete": takeoff.complete,
        "cost": _cost(takeoff.estimate) | annual,
    }
