"""A week of peak days in EPANET, and what it says of hydro's verdict on the same scheme."""

import math
import warnings
from dataclasses import dataclass, field

from support.oracle import en, opened
from support.projects import results_of, write_project
from support.schemes import MIN_PRESSURE, model_of, project_of, random_scheme

DAY = 86400
_FLOAT_SWITCH = 1.5e-4  # m that a full tank falls before it takes water again, for each second of the step


@dataclass
class Week:
    """Pressures are in m, and what a tank keeps is a share of its depth."""

    least_pressure: float = math.inf  # in the towns
    least_pressure_as_ordered: float = math.inf  # leaving out the stops that only a float switch makes
    least_at_chamber: float = math.inf
    greatest_pressure: float = -math.inf
    most_of_yield: float = 0.0
    kept: dict = field(default_factory=dict)  # by tank, the least of each day
    shortfall: dict = field(default_factory=dict)  # by throttle, the least that it lacked of its flow
    least_pumped: float = math.inf  # of the pump's flow, while it runs


class _Operator:
    """Opens and shuts the lines and the pump by the clock and by the tank's level."""

    def __init__(self, model, scheme, step):
        self.model, self.scheme, self.step = model, scheme, step
        self.is_full = dict.fromkeys(scheme.tanks, False)
        self.orders = {}

    def node(self, name, value):
        return en.getnodevalue(self.model, en.getnodeindex(self.model, name), value)

    def flow(self, name):
        return en.getlinkvalue(self.model, en.getlinkindex(self.model, name), en.FLOW)

    def level(self, tank):
        return self.node(tank, en.HEAD) - self.scheme.tanks[tank].floor

    def order(self, name, what, value):
        if self.orders.get(name) != value:
            self.orders[name] = value
            en.setlinkvalue(self.model, en.getlinkindex(self.model, name), what, float(value))

    def act(self, time):
        is_supplied = self.scheme.is_supplied(time // 3600 % 24)
        marks = {pump.fills: pump.restarts_below for pump in self.scheme.pumps.values()}
        for name, tank in self.scheme.tanks.items():
            if self.level(name) >= tank.depth - (0.02 if marks.get(name) else 1e-3):
                self.is_full[name] = True
            elif self.level(name) <= (marks.get(name) or tank.depth - _FLOAT_SWITCH * self.step):
                self.is_full[name] = False
        for name, pipe in self.scheme.pipes.items():
            is_open = is_supplied or not pipe.keeps_hours
            if name != "M":
                is_open &= not self.is_full.get(pipe.end)
            if pipe.flow:
                self.order(f"{name}-throttle", en.SETTING, pipe.flow * is_open)
            else:
                self.order(name, en.STATUS, is_open)
        for name, pump in self.scheme.pumps.items():
            self.order(name, en.STATUS, is_supplied and not self.is_full[pump.fills])

    def watch(self, time, week):
        scheme = self.scheme
        is_supplied = scheme.is_supplied(time // 3600 % 24)
        for name, tank in scheme.tanks.items():
            days = week.kept.setdefault(name, [1.0] * 8)
            days[time // DAY] = min(days[time // DAY], self.level(name) / tank.depth)
        pressures = {name: self.node(name, en.PRESSURE) for name in scheme.levels}
        in_towns = min(pressures[name] for name in scheme.towns)
        week.least_pressure = min(week.least_pressure, in_towns)
        # A pump that has neither hours nor controls is promised to be on; docs/checks.md gives that limit.
        is_cut_out = any(self.is_full[pump.fills] and not pump.restarts_below for pump in scheme.pumps.values())
        if not (is_cut_out and scheme.floats and scheme.hours == 24):
            week.least_pressure_as_ordered = min(week.least_pressure_as_ordered, in_towns)
        week.least_at_chamber = min([week.least_at_chamber, *(pressures[name] for name in scheme.chambers)])
        for name, pipe in scheme.pipes.items():
            if pipe.flow:
                pressures[name] = self.node(f"{name}-in", en.PRESSURE)
                week.shortfall[name] = min(week.shortfall.get(name, math.inf), pipe.flow - self.flow(name))
        week.greatest_pressure = max(week.greatest_pressure, *pressures.values())
        for name, (_, safe_yield) in scheme.sources.items():
            week.most_of_yield = max(week.most_of_yield, -self.node(name, en.DEMAND) / (safe_yield or math.inf))
        for name, pump in scheme.pumps.items():
            if is_supplied and not self.is_full[pump.fills]:
                week.least_pumped = min(week.least_pumped, self.flow(name) / pump.flow)


def run_week(scheme, path, step=300):
    path.write_text(model_of(scheme, step))
    week = Week()
    with opened(path) as model, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        operator = _Operator(model, scheme, step)
        en.openH(model)
        en.initH(model, 0)
        time, lasted = 0, 1
        while lasted > 0:
            operator.act(time)
            en.runH(model)
            operator.watch(time, week)
            lasted = en.nextH(model)
            time += lasted
        en.closeH(model)
    return week


def faults_of(scheme, week, may_lack):
    """What went wrong in the week. The towns `may_lack` this much pressure."""
    faults = [f"{name} runs dry" for name, days in week.kept.items() if min(days) < 1e-3]
    if week.least_pressure_as_ordered < MIN_PRESSURE - may_lack - 0.02:
        faults.append(f"a town falls to {week.least_pressure_as_ordered:.2f} m")
    if week.greatest_pressure > scheme.rating + 0.02:
        faults.append(f"the class is passed, with {week.greatest_pressure:.2f} m")
    if week.most_of_yield > 1.002:
        faults.append(f"{week.most_of_yield:.3f} of the yield is drawn")
    return faults


def _stands_its_start(scheme):
    """A project that starts with its tank full, and has no control, says that its pump then runs against that tank."""
    for pump in scheme.pumps.values():
        tank = scheme.tanks[pump.fills]
        if pump.head and tank.level == tank.depth and not pump.restarts_below:
            return 4 / 3 * pump.head + 6 < scheme.rating  # no sump is deeper than 6 m
    return True


def has_room_to_spare(scheme, week):
    """The week seldom has the peak hour with the tanks low, so the pressures must spare a tank's depth."""
    deepest = max(tank.depth for tank in scheme.tanks.values())
    keeps_water = all(min(days) > 0.1 and days[6] > min(days[:6]) - 0.002 for days in week.kept.values())
    return (
        keeps_water
        and all(tank.volume > tank.needed for tank in scheme.tanks.values())
        and week.least_pressure > MIN_PRESSURE + deepest + 1
        and week.least_at_chamber > deepest + 1
        and week.greatest_pressure < scheme.rating - 5
        and week.most_of_yield < 0.8
        and all(lacked < 1e-3 for lacked in week.shortfall.values())
        and week.least_pumped > 0.2
        and _stands_its_start(scheme)
    )


def trial(seed, folder):
    """Return whether hydro passes a scheme, whether it has room to spare in EPANET, and where the two disagree."""
    scheme = random_scheme(seed)
    results = results_of(write_project(folder / f"{seed}.yaml", project_of(scheme)))
    codes = {finding["code"]: finding["severity"] for finding in results["findings"]}
    model = folder / f"{seed}.inp"
    week = run_week(scheme, model)
    has_room = has_room_to_spare(scheme, week)
    if not results["ok"]:
        errors = [code for code, severity in codes.items() if severity == "error"]
        return False, has_room, [f"hydro fails it for {code}" for code in errors if has_room]
    # A pressure that is missed only with the tanks low is a warning, and then no more may be missing than their depth.
    may_lack = max(tank.level for tank in scheme.tanks.values()) if "low-tank" in codes else 0.0
    if faults_of(scheme, week, may_lack):
        # A full tank's inlet stays shut for a whole step, and a small tank may drain in five minutes.
        week = run_week(scheme, model, step=15)
    return True, has_room, faults_of(scheme, week, may_lack)
