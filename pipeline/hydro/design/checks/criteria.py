"""Every criterion, with the kinds of state in which it applies. The judge measures them all, and so does sizing."""

from hydro.design.checks import line_criteria as lines
from hydro.design.checks import pipe_criteria as pipes
from hydro.design.checks import pump_criteria as pumps
from hydro.design.checks import service_criteria as service
from hydro.design.checks import supply_criteria as supply
from hydro.design.checks.measures import STEADY, Criterion
from hydro.states.state import Kind

_DECLARED = frozenset({Kind.SCENARIO})
_AS_PLANNED = frozenset({Kind.SCENARIO, Kind.FILLING, Kind.STEP})
_ORDINARY = _AS_PLANNED | {Kind.RUNNING}
_EMERGENCY = frozenset({Kind.FIRE, Kind.OUTAGE})
_SERVICE = _ORDINARY | _EMERGENCY
_AT_ANY_LEVEL = _ORDINARY | {Kind.LEVEL}
_FLOWING = STEADY - {Kind.REST}
_TANKS_LOW = frozenset({Kind.LEVEL, Kind.LOW_FIRE})
_REST = frozenset({Kind.REST})
_DAYS = frozenset({Kind.DAYS})
_SOLVER_NOISE = 2e-5  # L/s
_HALF_A_PRINTED_DIGIT = 0.005  # L/s, so that a flow typed as it is printed is enough

CRITERIA = [
    Criterion("min-pressure", "m", service.min_pressure, kinds=_SERVICE),
    Criterion("max-pressure", "m", service.max_pressure, kinds=_FLOWING),
    Criterion("max-static-pressure", "m", service.static, kinds=_REST, gaps=service.unknown_static),
    Criterion("lost-demand", "L/s", service.lost_demand, kinds=_EMERGENCY),
    Criterion("supply", "L/s", supply.supply, kinds=_DAYS, gaps=supply.unknown_supply, slack=_HALF_A_PRINTED_DIGIT),
    Criterion("whole-supply", "L/s", supply.whole_supply, "warning", _DAYS, slack=_HALF_A_PRINTED_DIGIT),
    Criterion("tank-drains", "h", supply.tank_drains, kinds=_DAYS),
    Criterion("yield", "L/s", lines.source_yield, kinds=_FLOWING, gaps=pumps.unknown_yield, slack=_SOLVER_NOISE),
    Criterion("box-outflow", "L/s", supply.box_outflow, kinds=_AS_PLANNED, slack=_HALF_A_PRINTED_DIGIT),
    Criterion("source-filled", "L/s", lines.source_filled, "warning", _ORDINARY, once=True),
    Criterion("full-tank", "m", lines.full_tank, "warning"),
    Criterion("design-flow", "L/s", lines.design_flow, gaps=lines.closed_lines, slack=_SOLVER_NOISE),
    Criterion("inlet-pressure", "m", lines.inlet_pressure, kinds=_SERVICE),
    Criterion("chamber-outlet", "m", lines.chamber_outlet),
    Criterion("low-tank", "m", service.drawn_down, "warning", _TANKS_LOW, once=True, worst_only=True),
    Criterion("profile-pressure", "m", pipes.profile_pressure, kinds=_SERVICE, gaps=pipes.unknown_outlets),
    Criterion("vapour-limit", "m", pipes.vapour_limit, kinds=_SERVICE, worst_only=True),
    Criterion("min-velocity", "m/s", pipes.min_velocity, "warning", _AS_PLANNED),
    Criterion("max-velocity", "m/s", pipes.max_velocity, kinds=_AT_ANY_LEVEL),
    Criterion("max-gradient", "m/km", pipes.max_gradient, kinds=_AT_ANY_LEVEL),
    Criterion("min-diameter", "mm", pipes.min_diameter, "warning", _DECLARED, once=True),
    Criterion("pipe-class", "m", pipes.pipe_class, gaps=pipes.unknown_class, once=True),
    Criterion("test-pressure", "m", pipes.test_pressure, "warning", once=True, worst_only=True),
    Criterion("npsh", "m", pumps.npsh, kinds=_FLOWING, gaps=pumps.unknown_npsh),
    Criterion("npsh-range", "L/s", pumps.npsh_range, "warning", _FLOWING, once=True),
    Criterion("pump-range", "L/s", pumps.flow_range, kinds=_FLOWING),
    Criterion("pump-head", "m", pumps.head_range, kinds=_FLOWING),
    Criterion("submergence", "m", pumps.submergence, kinds=_DECLARED, once=True),
    Criterion("pump-flow", "L/s", pumps.needed_flow, slack=_HALF_A_PRINTED_DIGIT),
    Criterion("standby-flow", "L/s", pumps.standby_flow, "warning", slack=_HALF_A_PRINTED_DIGIT),
    Criterion("standby-pressure", "m", service.on_standby, "warning", once=True, worst_only=True),
    Criterion("surge", "m", pumps.surge, "warning", _FLOWING, pumps.unknown_surge, once=True),
    Criterion("downsurge", "m", pumps.downsurge, "warning", _FLOWING, pumps.unknown_downsurge, once=True),
]
