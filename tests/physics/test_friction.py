"""Expected values are those of the source texts, recomputed apart from this code."""

import math

import fluids.friction
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydro.model.settings import Fluid, Headloss
from hydro.physics import water
from hydro.physics.friction import friction_laws
from hydro.physics.friction_factor import FACTORS
from hydro.physics.roots import invert
from support.projects import near

WATER = water.water_of(Fluid())
LAWS = friction_laws(Headloss(), WATER)
COEFFICIENTS = {
    "hazen-williams": 100,
    "darcy-weisbach": 0.15,
    "manning": 0.013,
    "chezy": 50,
    "kutter": 0.25,
    "bazin": 0.16,
}
COEFFICIENTS |= {"flamant": 0.00092, "mougnie": 0.00167, "lang": 0.02, "scobey-concrete": 34, "scobey-metal": 0.000828}
EVERY_LAW = [*LAWS.values(), *(friction_laws(Headloss(friction=f), WATER)["darcy-weisbach"] for f in (*FACTORS, 0.02))]
EVERY_LAW += [
    friction_laws(Headloss(masoni=True), WATER, True)[name] for name in ("manning", "flamant", "hazen-williams")
]


@pytest.mark.parametrize(
    ("name", "diameter", "litres", "slope"),
    [
        ("flamant", 1.072, 125.5, 0.000417),
        ("levy", 1.145, 100.6, 0.000618),
        ("mougnie", 1.167, 98.7, 0.000675),
        ("lang", 1.090, 127.8, 0.000460),
        ("hazen-williams", 1.147, 108.0, 0.000584),
    ],
)
def test_iron_in_use_as_in_curso_95(name, diameter, litres, slope):
    law, c = LAWS[name], COEFFICIENTS.get(name, 1)
    assert invert(lambda d: -law.slope(0.5, d, c), -0.0003, 0.1, 9) == near(diameter, 1e-3)
    assert invert(lambda q: law.slope(q, 0.5, c), 0.001, 1e-3, 9) * 1e3 == near(litres, 0.1)
    assert law.slope(0.5, 1, c) == near(slope, 1e-6)


@pytest.mark.parametrize(("diameter", "ratio"), [(0.1, 0.046536), (0.5, 3.1822), (1, 20.114), (2, 128.81)])
def test_levy_table(diameter, ratio):
    assert LAWS["levy"].slope(1, diameter, 1) ** -0.5 == pytest.approx(ratio, rel=5e-5)


def test_the_other_laws_against_their_formulas_written_out():
    d, u = 0.4, 1.3
    r, q = d / 4, u * math.pi * d * d / 4
    expected = {
        "manning": (0.013 * u / r ** (2 / 3)) ** 2,
        "chezy": u**2 / (50**2 * r),
        "kutter": u**2 / ((100 * r**0.5 / (0.25 + r**0.5)) ** 2 * r),
        "bazin": u**2 / ((87 / (1 + 0.16 / r**0.5)) ** 2 * r),
        "darcy-1857": 4 * (0.000507 + 0.00001294 / d) * u**2 / d,
        "prony": 4 / d * (0.00001733 * u + 0.0003482 * u**2),
        "scobey-concrete": (u / (34 * d**0.625)) ** 2,
        "scobey-metal": 0.000828 * u**1.9 / d**1.1,
        "scobey-wood": (u / (47.75 * d**0.65)) ** (1 / 0.555),
    }
    assert {name: LAWS[name].slope(q, d, COEFFICIENTS.get(name, 1)) for name in expected} == pytest.approx(expected)


def test_masoni_adds_half_above_700_mm():
    corrected = friction_laws(Headloss(masoni=True), WATER)["flamant"]
    assert [corrected.slope(0.5, d, 1) / LAWS["flamant"].slope(0.5, d, 1) for d in (0.7, 0.8)] == pytest.approx(
        [1, 1.5]
    )


@pytest.mark.parametrize(
    ("litres", "bore", "expected"),
    [
        (1.0565653, 0.0508, 0.030342081),
        (1.0565653, 0.0381, 0.031161284),
        (5.0124907, 0.0508, 0.027123900),
        (5.0124907, 0.0381, 0.028959081),
    ],
)
def test_uajms_laboratory_pipes(litres, bore, expected):
    reynolds = 4 * litres / 1e3 / (math.pi * bore * 1.01e-6)
    assert FACTORS["colebrook"](np.array([reynolds]), np.array([0.15e-3 / bore]))[0][0] == near(expected, 1e-9)


@given(st.floats(4e3, 1e8), st.floats(1e-6, 0.05))
def test_factors_against_fluids(reynolds, relative):
    def ours(name):
        return FACTORS[name](np.array([reynolds]), np.array([relative]))[0][0]

    assert ours("colebrook") == pytest.approx(fluids.friction.Clamond(reynolds, relative), rel=1e-10)
    assert ours("swamee-jain") == pytest.approx(fluids.friction.Swamee_Jain_1976(reynolds, relative), rel=1e-4)
    assert ours("altshul") == pytest.approx(fluids.friction.Alshul_1952(reynolds, relative))
    assert ours("blasius") == pytest.approx(fluids.friction.Blasius(reynolds))
    assert ours("smooth") == pytest.approx(fluids.friction.Prandtl_von_Karman_Nikuradse(reynolds))
    assert ours("rough") == pytest.approx((2 * math.log10(3.71 / relative)) ** -2)
    assert ours("guerrero") == pytest.approx(ours("colebrook"), rel=0.03)


def test_guerrero_by_hand():
    expected = 0.25 / math.log10(1e-3 / 3.71 + 6.732 / 2e5**0.9104) ** 2
    assert FACTORS["guerrero"](np.array([2e5]), np.array([1e-3]))[0][0] == pytest.approx(expected)


@pytest.mark.parametrize("law", EVERY_LAW, ids=lambda law: law.name)
def test_loss_rises_and_its_derivative_is_the_numerical_one(law):
    flow = np.geomspace(1e-6, 0.5, 1201)
    slope = law.bind(np.full(1201, 0.1), np.full(1201, COEFFICIENTS.get(law.name, 1)))
    loss, derivative = slope(flow)
    assert (np.diff(loss) > 0).all()
    assert derivative == pytest.approx(
        (slope(flow * (1 + 1e-6))[0] - slope(flow * (1 - 1e-6))[0]) / (2e-6 * flow), rel=1e-5
    )


@pytest.mark.parametrize("law", EVERY_LAW, ids=lambda law: law.name)
@pytest.mark.parametrize(("flow", "bore"), [(0.04, 0.2), (1e-4, 0.2), (4.7e-4, 0.2), (1.0, 0.9)])
def test_the_printed_formula_is_the_one_solved(law, flow, bore):
    c = COEFFICIENTS.get(law.name, 1)
    assert law.show(WATER, flow, bore, 250, c)["h_f"] == pytest.approx(250 * law.slope(flow, bore, c), rel=2e-6)


def test_laminar_flow_is_poiseuille():
    assert LAWS["darcy-weisbach"].slope(1e-5, 0.05, 0.1) == pytest.approx(
        128 * WATER.viscosity * 1e-5 / (math.pi * 9.80665 * 0.05**4)
    )


@pytest.mark.parametrize(
    ("celsius", "density", "viscosity", "vapour"),
    [
        (0, 1000, 1.79e-6, 62.3),
        (20, 998, 1.00e-6, 238.6),
        (40, 992, 6.58e-7, 752.6),
        (80, 972, 3.64e-7, 4833),
        (100, 958, 2.94e-7, 10330),
    ],
)
def test_water_as_in_unam_table_2_3(celsius, density, viscosity, vapour):
    found = water.water_of(Fluid(celsius))
    assert found.density == near(density, 0.5)
    assert (found.viscosity, found.vapour_pressure / 9.80665) == pytest.approx((viscosity, vapour), rel=6e-3)
