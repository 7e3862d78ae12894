"""A week of peak days in EPANET, and what it says of hydro's verdict on the same scheme."""

import math
import warnings
from dataclasses import dataclass, field

from support.oracle import en, opened
from support.projects import results_of, write_project
from support.schemes import MIN_PRESSURE, model_of, project_of, random_scheme

DAY = 86400
_FLOAT_SWITCH = 0.05  # m that a full tank falls before its pump starts again


@dataclass
class Week:
    """Pressures are in m, and what a tank keeps is a share of its depth."""

    least_pressure: float = math.inf  # in the towns
    least_at_chamber: float = math.inf
    greatest_pressure: float = -math.inf
    most_of_yield: float = 0.0
    kept: dict = field(default_factory=dict)  # by tank, the least of each day
    shortfall: dict = field(default_factory=dict)  # by throttle, the least that it lacked of its flow
    least_pumped: float = math.inf  # of the pump's flow, while it runs


class _Operator:
    """Opens and shuts the lines and the pump by the clock and by the tank's level."""

    def __init__(self, model, scheme, has_float_switch):
        self.model, self.scheme, self.has_float_switch = model, scheme, has_float_switch
        self.is_full = dict.fromkeys(scheme.pumps, False)

    def node(self, name, value):
        return en.getnodevalue(self.model, en.getnodeindex(self.model, name), value)

    def flow(self, name):
        return en.getlinkvalue(self.model, en.getlinkindex(self.model, name), en.FLOW)

    def level(self, tank):
        return self.node(tank, en.HEAD) - self.scheme.tanks[tank].floor

    def order(self, name, is_open):
        link = en.getlinkindex(self.model, name)
        en.setlinkvalue(self.model, link, en.STATUS, float(is_open))

    def act(self, time):
        is_supplied = self.scheme.is_supplied(time // 3600 % 24)
        for name, pipe in self.scheme.pipes.items():
            if pipe.keeps_hours and pipe.flow:
                throttle = en.getlinkindex(self.model, f"{name}-throttle")
                en.setlinkvalue(self.model, throttle, en.SETTING, pipe.flow * is_supplied)
            elif pipe.keeps_hours:
                self.order(name, is_supplied)
        for name, pump in self.scheme.pumps.items():
            depth, level = self.scheme.tanks[pump.fills].depth, self.level(pump.fills)
            if level >= depth - (0.02 if pump.restarts_below else 1e-3):
                self.is_full[name] = self.has_float_switch
            elif level <= (pump.restarts_below or depth - _FLOAT_SWITCH):
                self.is_full[name] = False
            self.order(name, is_supplied and not self.is_full[name])

    def watch(self, time, week):
        scheme = self.scheme
        is_supplied = scheme.is_supplied(time // 3600 % 24)
        for name, tank in scheme.tanks.items():
            days = week.kept.setdefault(name, [1.0] * 8)
            days[time // DAY] = min(days[time // DAY], self.level(name) / tank.depth)
        pressures = {name: self.node(name, en.PRESSURE) for name in scheme.levels}
        week.least_pressure = min(week.least_pressure, *(pressures[name] for name in scheme.towns))
        week.least_at_chamber = min([week.least_at_chamber, *(pressures[name] for name in scheme.chambers)])
        for name, pipe in scheme.pipes.items():
            if pipe.flow:
                pressures[name] = self.node(f"{name}-in", en.PRESSURE)
                week.shortfall[name] = min(week.shortfall.get(name, math.inf), pipe.flow - self.flow(name))
        week.greatest_pressure = max(week.greatest_pressure, *pressures.values())
        for name, (_, safe_yield) in scheme.sources.items():
            week.most_of_yield = max(week.most_of_yield, -self.node(name, en.DEMAND) / (safe_yield or math.inf))
        for name, pump in scheme.pumps.items():
            if is_supplied and not self.is_full[name]:
                week.least_pumped = min(week.least_pumped, self.flow(name) / pump.flow)


def run_week(scheme, path, with_every_float_switch):
    """A pump with no controls that feeds a floating tank keeps to its hours alone, unless every float switch is asked."""
    pump = scheme.pumps.get("B")
    spills = pump and scheme.floats and not (pump.restarts_below or with_every_float_switch)
    path.write_text(model_of(scheme, "T" if spills else None))
    week = Week()
    with opened(path) as model, warnings.catch_warnings():
        warnings.simplefilter("ignore")
        operator = _Operator(model, scheme, has_float_switch=not spills)
        en.openH(model)
        en.initH(model, 0)
        time, step = 0, 1
        while step > 0:
            operator.act(time)
            en.runH(model)
            operator.watch(time, week)
            step = en.nextH(model)
            time += step
        en.closeH(model)
    return week


def faults_of(scheme, week, may_lack):
    """What went wrong in the week. The towns `may_lack` this much pressure."""
    faults = [f"{name} runs dry" for name, days in week.kept.items() if min(days) < 1e-3]
    if week.least_pressure < MIN_PRESSURE - may_lack - 0.02:
        faults.append(f"a town falls to {week.least_pressure:.2f} m")
    if week.greatest_pressure > scheme.rating + 0.02:
        faults.append(f"the class is passed, with {week.greatest_pressure:.2f} m")
    if week.most_of_yield > 1.002:
        faults.append(f"{week.most_of_yield:.3f} of the yield is drawn")
    return faults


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
    )


def trial(seed, folder):
    """Return whether hydro passes a scheme, whether it has room to spare in EPANET, and where the two disagree."""
    scheme = random_scheme(seed)
    results = results_of(write_project(folder / f"{seed}.yaml", project_of(scheme)))
    codes = {finding["code"]: finding["severity"] for finding in results["findings"]}
    model = folder / f"{seed}.inp"
    has_room = has_room_to_spare(scheme, run_week(scheme, model, with_every_float_switch=True))
    if not results["ok"]:
        errors = [code for code, severity in codes.items() if severity == "error"]
        return False, has_room, [f"hydro fails it for {code}" for code in errors if has_room]
    # A pressure that is missed only with the tanks low is a warning, and then no more may be missing than their depth.
    may_lack = max(tank.level for tank in scheme.tanks.values()) if "low-tank" in codes else 0.0
    return True, has_room, faults_of(scheme, run_week(scheme, model, with_every_float_switch=False), may_lack)
