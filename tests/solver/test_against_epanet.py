import random
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hydro
from hydro.solver.period import run_period
from hydro.solver.rules import RuleBook
from hydro.solver.steady import Solver
from hydro.solver.system import compile_system
from support.oracle import epanet_period, epanet_solve
from support.projects import codes, flows, heads, near, one_pipe, pick, results_of
from support.random_networks import as_inp, random_inp, random_project

FORMULAS = st.sampled_from(["hazen-williams", "darcy-weisbach", "manning"])
SEEDS = st.integers(0, 10**6)


@pytest.mark.parametrize(
    ("formula", "pipe", "head"),
    [
        ("hazen-williams", {}, 75.03738),
        ("darcy-weisbach", {"roughness": 0.1}, 73.81602),
        ("manning", {"roughness": 0.009}, 75.35536),
        ("hazen-williams", {"k": 100}, 68.51271),
    ],
)
def test_reference_heads(solve, formula, pipe, head):
    assert heads(solve(one_pipe(pipe=pipe, headloss=formula, compatibility="epanet")))["N"] == near(head, 1e-5)


@given(SEEDS, FORMULAS)
def test_heads_agree_within_a_millimetre(write, seed, formula):
    project = random_project(seed, formula)
    assert heads(results_of(write(project))) == near(epanet_solve(write(as_inp(project), "p.inp")).heads, 1e-3)


@given(SEEDS, FORMULAS)
def test_reordering_and_reversing_pipes_changes_nothing(solve, seed, formula):
    project, chance = random_project(seed, formula), random.Random(seed)
    before, signs = solve(project), {}
    for section in ("nodes", "pipes"):
        rows = list(project["network"][section].items())
        chance.shuffle(rows)
        project["network"][section] = dict(rows)
    for name, pipe in project["network"]["pipes"].items():
        signs[name] = chance.choice([1, -1])
        pipe["from"], pipe["to"] = (pipe["from"], pipe["to"])[:: signs[name]]
    after = solve(project)
    assert heads(after) == near(heads(before), 1e-6)
    assert {name: flow * signs[name] for name, flow in flows(after).items()} == near(flows(before), 1e-4)
    assert after["quantities"] == before["quantities"]


@pytest.mark.parametrize("seed", range(88))
def test_valves_pumps_and_outlets_in_every_flow_unit(write, seed):
    path = write(random_inp(seed), "p.inp")
    results, theirs = results_of(path), epanet_solve(path)
    assert results["scenarios"]["design"]["balance"]["balanced"]
    assert heads(results) == near(theirs.heads, 2e-3)
    assert flows(results) == near(theirs.flows, 0.02)


def compare_period(path, tanks, tolerance):
    period, theirs = results_of(path)["extended_period"], epanet_period(path)
    assert period["times"] == list(range(0, max(theirs) + 1, 3600))
    for tank in tanks:
        assert period["nodes"][tank]["head"] == near([theirs[time].heads[tank] for time in period["times"]], tolerance)
    return period, theirs


@pytest.mark.parametrize("seed", range(100, 112))
def test_tank_levels_over_a_day(write, seed):
    compare_period(write(random_inp(seed, hours=24), "p.inp"), ["T"], 0.02)


OPERATED = """
[JUNCTIONS]
A 10 0
B 12 18 day
C 5 6 day
[RESERVOIRS]
R 8
[TANKS]
T 50 3 0.5 7 1 0 shape
[PIPES]
1 A T 600 250 120
2 T B 400 200 120
3 A B 900 150 120
[PUMPS]
P R A HEAD h
[VALVES]
V B C 100 PRV 25
[CURVES]
h 35 50
shape 0 0
shape 3 200
shape 7 700
e 10 50
e 40 80
[PATTERNS]
day 0.5 0.5 1 1.5 1.4 0.9
tariff 1 1 2
[ENERGY]
GLOBAL PRICE 0.5
GLOBAL PATTERN tariff
PUMP P EFFIC e
[TIMES]
DURATION 48
PATTERN TIMESTEP 4:00
START CLOCKTIME 6 AM
[OPTIONS]
UNITS LPS
"""
RULES = """
[RULES]
RULE full
IF TANK T LEVEL ABOVE 6
THEN PUMP P STATUS IS CLOSED
PRIORITY 3
RULE night
IF SYSTEM CLOCKTIME >= 10 PM
OR SYSTEM CLOCKTIME < 5 AM
AND TANK T LEVEL BELOW 4.5
THEN PUMP P STATUS IS OPEN
AND VALVE V SETTING IS 18
ELSE VALVE V SETTING IS 25
PRIORITY 1
RULE low
IF TANK T DRAINTIME < 2
OR JUNCTION B PRESSURE < 39.5
THEN PUMP P SETTING IS 1.1
PRIORITY 2
RULE shut
IF SYSTEM TIME = 30:10
AND LINK 3 STATUS IS OPEN
THEN PIPE 3 STATUS IS CLOSED
"""
CONTROLS = """
[CONTROLS]
LINK P CLOSED AT CLOCKTIME 5:30 PM
LINK P 0.95 AT TIME 17.25
LINK P OPEN IF NODE B BELOW 39.6
LINK P CLOSED IF NODE T ABOVE 6.5
LINK V 15 AT TIME 20
"""


@pytest.mark.parametrize("orders", [RULES, CONTROLS, ""], ids=["rules", "controls", "until the tank fills"])
def test_operation_and_energy(write, orders):
    period, theirs = compare_period(write(OPERATED + orders, "p.inp"), ["T", "C"], 0.02)
    times = list(theirs)
    energy = {time: theirs[time].power["P"] * (after - time) / 3600 for time, after in pairwise(times)}
    assert period["pumps"]["P"]["energy"] == pytest.approx(sum(energy.values()), rel=2e-3)
    assert period["energy_cost"] == pytest.approx(
        sum(kwh * 0.5 * (1, 1, 2)[time // 14400 % 3] for time, kwh in energy.items()), rel=2e-3
    )


def random_rules(seed):
    """Many of them share their premises."""
    chance = random.Random(seed)
    premises = [f"TANK T LEVEL {side} {level}" for side in ("ABOVE", "BELOW") for level in (2, 4, 6)]
    premises += [f"VALVE V SETTING IS {setting}" for setting in (18, 20, 25)]
    premises += ["JUNCTION B PRESSURE < 39.5", "PUMP P STATUS IS OPEN", "PUMP P FLOW > 30", "TANK T DRAINTIME < 2"]
    premises += ["SYSTEM CLOCKTIME >= 10 PM", "SYSTEM TIME = 30:10"]
    actions = ["PUMP P STATUS IS OPEN", "PUMP P STATUS IS CLOSED", *(f"VALVE V SETTING IS {n}" for n in (18, 20, 25))]
    lines = ["[RULES]"]
    for number in range(8):
        lines += [f"RULE {number}", f"IF {chance.choice(premises)}"]
        lines += [f"{chance.choice(['AND', 'OR'])} {one}" for one in chance.sample(premises, chance.randrange(3))]
        lines.append(f"THEN {chance.choice(actions)}")
        if chance.random() < 0.2:
            lines.append(f"ELSE {chance.choice(actions)}")
        lines.append(f"PRIORITY {chance.randrange(3)}")
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(8))
def test_rules_act_as_if_all_were_judged_afresh_at_every_moment(write, monkeypatch, seed):
    class Forgetful:
        def __init__(self, network):
            self.network = network

        def fire(self, solution, since, now, is_new):
            return RuleBook(self.network).fire(solution, since, now, is_new=True)

    def steps():
        moments = run_period(Solver(compile_system(project)), project.scenarios[0])
        return [(moment.time, moment.solution.flow.tolist()) for moment in moments]

    project = hydro.load(write(OPERATED + random_rules(seed), "p.inp"))
    remembering = steps()
    monkeypatch.setattr("hydro.solver.period.RuleBook", Forgetful)
    assert steps() == remembering


def test_a_failure_late_in_the_period_fails_the_design(solve):
    results = solve(
        one_pipe(
            patterns={"day": [1, 1, 2]},
            operation={"default_pattern": "day"},
            times={"duration": 3},
            criteria={"min_pressure": 50},
        )
    )
    assert codes(results) == {("min-pressure", "N")}
    assert "2:00" in pick(results["findings"][0], ["message"])["message"]
