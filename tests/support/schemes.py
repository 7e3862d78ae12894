"""Random supply schemes, each as a project and as an EPANET model that is written here, with none of hydro's code."""

import math
import random
from dataclasses import dataclass, field
from itertools import accumulate

# Made up: almost nothing is drawn at 3:00, and the peaks of 7:00 and 19:00 are the peak hour.
LAW = [40, 30, 19, 1, 40, 80, 130, 180, 160, 130, 110, 120, 130, 120, 100, 100, 110, 130, 160, 180, 140, 90, 60, 40]
PEAK_HOUR = 1.8
PEAK_DAY = 1.3
PER_CAPITA = 120
ROUGHNESS = 140
MIN_PRESSURE = 10
SPELLS = [[(0, 24)], [(0, 24)], [(6, 18)], [(22, 6)], [(5, 9), (14, 18)], [(8, 24)]]


@dataclass
class Pipe:
    start: str
    end: str
    length: float
    diameter: float
    flow: float | None = None  # of its throttle, in L/s
    is_auto: bool = False
    keeps_hours: bool = False


@dataclass
class Tank:
    floor: float
    depth: float
    volume: float
    level: float
    needed: float  # by the mass curve, in m³


@dataclass
class Pump:
    start: str
    end: str
    fills: str
    flow: float
    head: float | None  # of its curve at that flow; None for a duty
    is_auto: bool = False
    restarts_below: float | None = None  # with controls on its tank's level


@dataclass
class Scheme:
    """Flows are in L/s. `towns` has each node's houses, and `sources` each one's head and yield."""

    people: int
    spells: list
    rating: float = math.inf
    is_low_binding: bool = False
    floats: bool = False
    well: str | None = None
    sources: dict = field(default_factory=dict)
    levels: dict = field(default_factory=dict)
    chambers: list = field(default_factory=list)
    towns: dict = field(default_factory=dict)
    tanks: dict = field(default_factory=dict)
    pipes: dict = field(default_factory=dict)
    pumps: dict = field(default_factory=dict)

    @property
    def peak_day(self):
        return self.people * PER_CAPITA * PEAK_DAY / 86400

    @property
    def hours(self):
        return sum(self.is_supplied(hour) for hour in range(24))

    def is_supplied(self, hour):
        return any((hour - start) % 24 < ((end - start) % 24 or 24) for start, end in self.spells)

    def drawn_at(self, node):
        return self.peak_day * self.towns[node] / sum(self.towns.values())


def loss(flow, length, diameter):
    """Hazen-Williams, from L/s, m and mm."""
    return 10.667 * length * (flow / 1e3 / ROUGHNESS) ** 1.852 / (diameter / 1e3) ** 4.871


def bore_losing(flow, length, head):
    return round(1e2 * (loss(flow, length, 100) / head) ** (1 / 4.871), 1)


def swing(scheme, flow, outflow, all_day=False):
    """The volume in m³ that evens out a daily flow that leaves by these 24 weights."""
    entering = [1 / 24 if all_day else scheme.is_supplied(hour) / scheme.hours for hour in range(24)]
    balances = [
        0,
        *accumulate(enters - leaves / sum(outflow) for enters, leaves in zip(entering, outflow, strict=True)),
    ]
    return (max(balances) - min(balances)) * flow * 86.4


class _Drawer:
    """Draws each part near what it needs, so that many schemes pass and many fail."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.scheme = Scheme(self.chance.randrange(300, 4000), self.chance.choice(SPELLS))

    def near(self, low, high):
        """Usually enough: from 1 to `high`. Now and then as little as `low`."""
        return self.chance.uniform(low, 1) if self.chance.random() < 0.12 else self.chance.uniform(1, high)

    def tank(self, name, floor, needed):
        depth = round(self.chance.uniform(1.5, 6), 1)
        volume = max(needed, 3) * self.near(0.5, 2.5)
        level = self.chance.choice([depth, round(self.chance.uniform(0.1, depth), 2)])
        self.scheme.tanks[name] = Tank(floor, depth, volume, level, needed)

    def pipe(self, name, start, end, flow, head, **keys):
        length = self.chance.randrange(200, 2500)
        self.scheme.pipes[name] = Pipe(start, end, length, bore_losing(flow, length, head), **keys)

    def town(self, name, houses, under):
        self.scheme.levels[name] = round(under - MIN_PRESSURE - self.chance.uniform(8, 25), 1)
        self.scheme.towns[name] = houses

    def line(self, name, start, top, tank, flow, keeps_hours=True, may_be_auto=True):
        """A gravity line from a water level of `top`: throttled or open, and perhaps through a chamber."""
        own = self.scheme.tanks[tank]
        fall = top - own.floor - own.depth
        if self.chance.random() < 0.4:
            chamber = f"C{name}"
            self.scheme.chambers.append(chamber)
            fall /= 2
            self.scheme.levels[chamber] = round(top - fall, 2)
            self.pipe(f"{name}a", start, chamber, flow * 1.6, fall / self.near(0.3, 3))
            start = chamber
        kind = self.chance.choice(["auto", "set", "open"] if may_be_auto else ["set", "open"])
        if kind == "open":
            self.pipe(name, start, tank, flow * self.near(0.8, 1.4), fall, keeps_hours=keeps_hours)
            return
        flow = flow if kind == "auto" else round(flow * self.near(0.8, 1.4), 3)
        head = fall / self.near(0.6, 2)
        self.pipe(name, start, tank, flow, head, keeps_hours=keeps_hours)
        self.scheme.pipes[name].flow = flow
        self.scheme.pipes[name].is_auto = kind == "auto"

    def pump(self, start, water, flow, friction):
        tank = self.scheme.tanks["T"]
        kind = self.chance.choice(["auto", "set", "curve", "curve"])
        flow = flow if kind == "auto" else round(flow * self.near(0.75, 1.5), 3)
        head = round(tank.floor + tank.depth / 2 - water + friction, 1) if kind == "curve" else None
        pump = self.scheme.pumps["B"] = Pump(start, "D", "T", flow, head, kind == "auto")
        if kind != "auto" and self.chance.random() < 0.25:
            pump.restarts_below = round(tank.depth * self.chance.uniform(0.5, 0.9), 2)

    def pumped(self, source, inlet, flow):
        scheme = self.scheme
        water = 200 - self.chance.randrange(25, 50)
        scheme.levels["D"] = water + (8 if source == "well" else 0)
        friction = self.chance.uniform(1, 8)
        self.pipe("M", "D", inlet, flow, friction)
        if source == "sump":
            lifted = [scheme.is_supplied(hour) for hour in range(24)]
            self.tank("U", water, swing(scheme, scheme.peak_day, lifted, all_day=True))
            scheme.sources["S"] = (water + 30, None)
            self.line("L", "S", water + 30, "U", scheme.peak_day, keeps_hours=False)
        else:
            scheme.sources["S"] = (water, round(flow * self.near(0.8, 3) * 1.3, 2) if source == "well" else None)
            scheme.well = "S" if source == "well" else None
        self.pump("U" if source == "sump" else "S", water, flow, friction + 4 * scheme.floats)

    def draw(self):
        scheme, chance = self.scheme, self.chance
        source = chance.choice(["spring", "spring", "well", "cistern", "sump"])
        scheme.floats = chance.random() < 0.35
        has_second_tank = chance.random() < 0.35
        first_share = chance.uniform(0.3, 0.8) if has_second_tank else 1.0
        houses = round(100 * first_share)
        peak = scheme.peak_day * houses / 100 * PEAK_HOUR
        supply = scheme.peak_day * 24 / scheme.hours
        self.tank("T", 200, swing(scheme, scheme.peak_day * houses / 100, LAW))
        self.town("A", houses // 2, 200)
        self.town("E", houses - houses // 2, 200)
        self.pipe("P1", "T", "A", max(peak, supply / 2 * scheme.floats), 6 / self.near(0.2, 3))
        self.pipe("P2", "A", "E", peak / 2, 3 / self.near(0.2, 3))
        inlet = "A" if scheme.floats else "T"
        if source != "spring":
            self.pumped(source, inlet, supply)
        else:
            top = 200 + chance.randrange(20, 60)
            scheme.sources["S"] = (top, round(supply * self.near(0.8, 3) * 1.4, 2))
            if scheme.floats:
                self.pipe("L", "S", "A", supply * self.near(0.7, 1.5), top - 208, keeps_hours=True)
            else:
                self.line("L", "S", top, "T", supply)
        if has_second_tank:
            second = scheme.peak_day * (100 - houses) / 100
            self.tank("V", 170, swing(scheme, second, LAW))
            self.town("F", 100 - houses, 170)
            self.pipe("P3", "V", "F", second * PEAK_HOUR, 7 / self.near(0.2, 3))
            self.line("K", "T", 200, "V", second * 24 / scheme.hours)
        deepest = max(head for head, _ in [*scheme.sources.values(), (210, None)]) - min(scheme.levels.values())
        scheme.rating = round(deepest * self.near(0.6, 1.8))
        scheme.is_low_binding = chance.random() < 0.5
        return scheme


def random_scheme(seed):
    return _Drawer(seed).draw()


def _diameter(tank):
    return math.sqrt(4 * tank.volume / (math.pi * tank.depth))


def _pump_keys(pump):
    keys = {"from": pump.start, "to": pump.end}
    if pump.head:
        return keys | {"curve": [[pump.flow, pump.head]]}
    return keys | {"flow": "auto" if pump.is_auto else pump.flow}


def project_of(scheme):
    nodes = {name: {"elevation": level} for name, level in scheme.levels.items()}
    for name, houses in scheme.towns.items():
        nodes[name] |= {"houses": houses, "min_pressure": MIN_PRESSURE}
    pipes = {}
    for name, pipe in scheme.pipes.items():
        pipes[name] = {"from": pipe.start, "to": pipe.end, "length": pipe.length, "diameter": pipe.diameter}
        if pipe.flow:
            pipes[name]["design_flow"] = "auto" if pipe.is_auto else pipe.flow
    demand = {"population": scheme.people, "per_capita": PER_CAPITA, "peak_day": PEAK_DAY, "peak_hour": PEAK_HOUR}
    project = {
        "demand": demand | {"allocation": "houses"},
        "storage": {"hourly_law": LAW, "pumping": [list(spell) for spell in scheme.spells]},
        "chambers": {name: nodes.pop(name) for name in scheme.chambers},
        "tanks": {
            name: {"elevation": tank.floor, "level": tank.level, "max_level": tank.depth, "diameter": _diameter(tank)}
            for name, tank in scheme.tanks.items()
        },
        "pumps": {name: _pump_keys(pump) for name, pump in scheme.pumps.items()},
        "network": {"defaults": {"roughness": ROUGHNESS, "rating": scheme.rating}, "nodes": nodes, "pipes": pipes},
        "controls": [],
    }
    for name, (head, safe_yield) in scheme.sources.items():
        if name == scheme.well:
            levels = {"elevation": head + 8, "static_level": head, "dynamic_level": head, "pump_level": head - 5}
            project["wells"] = {name: levels | {"yield": safe_yield, "column": {"diameter": 600, "rating": 999}}}
        else:
            project["reservoirs"] = {name: {"head": head} | ({"yield": safe_yield} if safe_yield else {})}
    for name, pump in scheme.pumps.items():
        if pump.restarts_below:
            stop = scheme.tanks[pump.fills].depth - 0.02
            project["controls"].append({"link": name, "status": "closed", "node": pump.fills, "above": stop})
            project["controls"].append(
                {"link": name, "status": "open", "node": pump.fills, "below": pump.restarts_below}
            )
    if scheme.is_low_binding:
        project["scenarios"] = {"low": {"tanks": "low"}}
    return project


def model_of(scheme, step):
    """The EPANET file, with every tank full. Its `step` is in seconds.

    A throttle is a flow-control valve, a chamber a reducing valve set to nothing, and a duty a strong pump behind a
    flow-control valve.
    """
    junctions = [
        f"{name} {level} {scheme.drawn_at(name) if name in scheme.towns else 0} day"
        for name, level in scheme.levels.items()
    ]
    pipes, valves, pumps, curves = [], [], [], []
    for name in scheme.chambers:
        junctions.append(f"{name}-out {scheme.levels[name]}")
        valves.append(f"{name}-float {name} {name}-out 300 PRV 0")
    for name, pipe in scheme.pipes.items():
        start = f"{pipe.start}-out" if pipe.start in scheme.chambers else pipe.start
        end = f"{name}-in" if pipe.flow else pipe.end
        pipes.append(f"{name} {start} {end} {pipe.length} {pipe.diameter} {ROUGHNESS}")
        if pipe.flow:
            junctions += [f"{name}-{side} {scheme.tanks[pipe.end].floor}" for side in ("in", "out")]
            valves.append(f"{name}-throttle {name}-in {name}-out 300 FCV {pipe.flow}")
            pipes.append(f"{name}-drop {name}-out {pipe.end} 1 100 {ROUGHNESS} 0 CV")
    for name, pump in scheme.pumps.items():
        curves.append(f"{name} {pump.flow} {pump.head or 400}")
        # EPANET shuts a pump that meets a full tank, even on its suction side, so a short pipe stands between.
        junctions.append(f"{name}-in 0")
        pipes.append(f"{name}-suction {pump.start} {name}-in 1 300 {ROUGHNESS}")
        pumps.append(f"{name} {name}-in {pump.end if pump.head else f'{name}-out'} HEAD {name}")
        if not pump.head:
            junctions.append(f"{name}-out 0")
            valves.append(f"{name}-duty {name}-out {pump.end} 300 FCV {pump.flow}")
    sections = {
        "JUNCTIONS": junctions,
        "RESERVOIRS": [f"{name} {head}" for name, (head, _) in scheme.sources.items()],
        "TANKS": [
            f"{name} {tank.floor} {tank.depth} 0 {tank.depth} {_diameter(tank)} 0"
            for name, tank in scheme.tanks.items()
        ],
        "PIPES": pipes,
        "PUMPS": pumps,
        "VALVES": valves,
        "CURVES": curves,
        "PATTERNS": [f"day {percent / 100}" for percent in LAW],
        "TIMES": ["DURATION 168:00", f"HYDRAULIC TIMESTEP {step} SEC", "PATTERN TIMESTEP 1:00"],
        "OPTIONS": ["UNITS LPS", "HEADLOSS H-W", "TRIALS 200", "UNBALANCED CONTINUE 10", "ACCURACY 0.00001"],
    }
    return "".join(f"[{name}]\n" + "".join(f"{row}\n" for row in rows) for name, rows in sections.items()) + "[END]\n"
