"""Every criterion. The judge measures each one in every kind of state that it does not skip, and so does sizing."""

from hydro.design.checks import line_criteria as lines
from hydro.design.checks import pipe_criteria as pipes
from hydro.design.checks import pump_criteria as pumps
from hydro.design.checks import service_criteria as service
from hydro.design.checks.measures import Criterion
from hydro.design.checks.states import Kind


def _all_but(*kinds: Kind) -> frozenset[Kind]:
    return frozenset(Kind) - set(kinds)


_STILL = frozenset({Kind.REST})
_NOT_SERVING = _STILL | {Kind.LEVEL}  # tanks are supposed low and full to try the pumps, not the service
_NOT_ORDINARY = _NOT_SERVING | {Kind.FIRE, Kind.OUTAGE}
_SOLVER_NOISE = 2e-5  # L/s
_HALF_A_PRINTED_DIGIT = 0.005  # L/s, so that a flow typed as it is printed is enough

CRITERIA = [
    Criterion("min-pressure", "m", service.min_pressure, skips=_NOT_SERVING),
    Criterion("max-pressure", "m", service.max_pressure, skips=_STILL),
    Criterion("max-static-pressure", "m", service.static, skips=_all_but(Kind.REST), gaps=service.unknown_static),
    Criterion("lost-demand", "L/s", service.lost_demand, skips=_all_but(Kind.FIRE, Kind.OUTAGE)),
    Criterion("supply", "L/s", service.supply, gaps=service.unknown_supply, slack=_HALF_A_PRINTED_DIGIT),
    Criterion("whole-supply", "L/s", service.whole_supply, "warning", slack=_HALF_A_PRINTED_DIGIT),
    Criterion("yield", "L/s", lines.source_yield, skips=_STILL, gaps=pumps.unknown_yield, slack=_SOLVER_NOISE),
    Criterion("source-filled", "L/s", lines.source_filled, "warning", _NOT_ORDINARY, once=True),
    Criterion("full-tank", "m", lines.full_tank, "warning"),
    Criterion("design-flow", "L/s", lines.design_flow, gaps=lines.closed_lines, slack=_SOLVER_NOISE),
    Criterion("inlet-pressure", "m", lines.inlet_pressure, skips=_NOT_SERVING),
    Criterion("chamber-outlet", "m", lines.chamber_outlet),
    Criterion("low-tank", "m", service.drawn_down, "warning", _all_but(Kind.LEVEL), once=True, worst_only=True),
    Criterion("profile-pressure", "m", pipes.profile_pressure, skips=_NOT_SERVING, gaps=pipes.unknown_outlets),
    Criterion("vapour-limit", "m", pipes.vapour_limit, skips=_NOT_SERVING, worst_only=True),
    Criterion("min-velocity", "m/s", pipes.min_velocity, "warning", _NOT_ORDINARY),
    Criterion("max-velocity", "m/s", pipes.max_velocity, skips=_NOT_ORDINARY),
    Criterion("max-gradient", "m/km", pipes.max_gradient, skips=_NOT_ORDINARY),
    Criterion("min-diameter", "mm", pipes.min_diameter, "warning", _all_but(Kind.SCENARIO), once=True),
    Criterion("pipe-class", "m", pipes.pipe_class, gaps=pipes.unknown_class, once=True),
    Criterion("test-pressure", "m", pipes.test_pressure, "warning", once=True, worst_only=True),
    Criterion("npsh", "m", pumps.npsh, skips=_STILL, gaps=pumps.unknown_npsh),
    Criterion("npsh-range", "L/s", pumps.npsh_range, "warning", _STILL, once=True),
    Criterion("pump-range", "L/s", pumps.flow_range, skips=_STILL),
    Criterion("pump-head", "m", pumps.head_range, skips=_STILL),
    Criterion("submergence", "m", pumps.submergence, skips=_all_but(Kind.SCENARIO), once=True),
    Criterion("pump-flow", "L/s", pumps.needed_flow, slack=_HALF_A_PRINTED_DIGIT),
    Criterion("standby-flow", "L/s", pumps.standby_flow, "warning", slack=_HALF_A_PRINTED_DIGIT),
    Criterion("standby-pressure", "m", service.on_standby, "warning", once=True, worst_only=True),
    Criterion("surge", "m", pumps.surge, "warning", _STILL, pumps.unknown_surge, once=True),
    Criterion("downsurge", "m", pumps.downsurge, "warning", _STILL, pumps.unknown_downsurge, once=True),
]
