"""Friction laws. The solver, the worksheets, `hydro calc` and the memoria all use these objects.

J is the loss per metre of pipe; Q is in m³/s, V in m/s, and D and the hydraulic radius R = D/4 in m.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from hydro.model import epanet_units
from hydro.model.arrays import Floats
from hydro.model.settings import Headloss
from hydro.model.units import FOOT
from hydro.physics import friction_factor
from hydro.physics.friction_factor import FACTORS, FrictionFactor, Pair
from hydro.physics.water import Water
from hydro.physics.working import Working, symbols_in

Slope = Callable[[Floats], Pair]
Resistance = Callable[[Floats, Floats], Floats]
MASONI_DIAMETER = 0.7
SMALL_BORE = 0.05 + 1e-9  # m, up to which Fair-Whipple holds


def area(diameter: Any) -> Any:
    return math.pi / 4 * diameter**2


@dataclass(frozen=True)
class FrictionLaw:
    """`bind(D, coefficient)` gives the function from a positive flow to the loss per metre and its derivative."""

    name: str
    bind: Callable[[Floats, Floats], Slope]
    expression: str  # of the loss in m, from L, D, and Q or V
    citation: str
    symbol: str | None = None  # of the coefficient, where the law has one
    exponent: float | None = None  # of the flow, where the loss is a plain power of it
    limits: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    before: Callable[[Working], object] | None = None  # adds the steps that the expression needs
    small: FrictionLaw | None = None  # takes its place up to `SMALL_BORE`

    def of(self, bore: float) -> FrictionLaw:
        return self.small if self.small and bore <= SMALL_BORE else self

    @property
    def hand_exponent(self) -> float:
        """The n of h = R·Qⁿ in the methods worked by hand: 2 where the loss is no plain power of the flow."""
        return 2.0 if self.exponent is None else self.exponent

    def slope(self, flow: float, diameter: float, coefficient: float) -> float:
        return float(self.bind(np.array([diameter]), np.array([coefficient]))(np.array([flow]))[0][0])

    def show(self, water: Water, flow: float, diameter: float, length: float, coefficient: float) -> Working:
        """The working of one pipe's friction loss `h_f`."""
        if self.of(diameter) is not self:
            return self.of(diameter).show(water, flow, diameter, length, coefficient)
        working = Working()
        working.given("Q", flow, "m³/s", "flow")
        working.given("D", diameter, "m", "bore")
        working.given("L", length, "m", "length")
        working.given("g", water.gravity, "m/s²", "gravity")
        working.given("nu", water.viscosity, "m²/s", "viscosity")
        if self.symbol == "epsilon":
            working.given("epsilon", coefficient / 1e3, "m", "absolute-roughness")
        elif self.symbol:
            working.given(self.symbol, coefficient, "", "coefficient")
        if "V" in symbols_in(self.expression):
            working.step("V", "4*Q/(pi*D**2)", "m/s", "velocity")
        if self.before:
            self.before(working)
        working.step("h_f", self.expression, "m", "friction-loss")
        return working


def _power_law(
    name: str, resistance: Resistance, exponent: float, expression: str, citation: str, symbol: str | None, **rest: Any
) -> FrictionLaw:
    def bind(diameter: Floats, coefficient: Floats) -> Slope:
        unit_loss = resistance(diameter, coefficient)

        def slope(flow: Floats) -> Pair:
            secant = unit_loss * flow ** (exponent - 1)
            return secant * flow, exponent * secant

        return slope

    return FrictionLaw(name, bind, expression, citation, symbol, exponent, **rest)


def _hazen_williams(options: Headloss, epanet: bool) -> FrictionLaw:
    """J = k·Qⁿ/(Cⁿ·Dᵐ), for D ≥ 50 mm, V ≤ 3 m/s and 0 to 30 °C (UNAM §3.9). The usual k, n and m are EPANET's."""
    k = options.constant
    if k is None:
        k = epanet_units.HAZEN_WILLIAMS if epanet else 10.66672
    n, m = options.flow_exponent, options.diameter_exponent
    return _power_law(
        "hazen-williams",
        lambda d, c: k / (c**n * d**m),
        n,
        f"{k:.10g}*L*Q**{n:g}/(C**{n:g}*D**{m:g})",
        "UNAM 3.9",
        "C",
        limits={"diameter": (0.05, math.inf), "velocity": (0, 3), "temperature": (0, 30)},
    )


def _manning(epanet: bool) -> FrictionLaw:
    """J = 4^(10/3)·n²·Q²/(π²·D^(16/3)) (UMSNH §5.4.3), or with EPANET's rounded 1.49 and 1.333.

    It is taken to hold in turbulent flow.
    """
    k, m, printed = 4 ** (10 / 3) / math.pi**2, 16 / 3, "(16/3)"
    if epanet:
        m, printed = 5.333, "5.333"
        k = (4 / (1.49 * math.pi)) ** 2 * 4**1.333 * FOOT**m / epanet_units.CFS**2
    expression = f"{k:.7g}*n**2*L*Q**2/D**{printed}"
    return _power_law("manning", lambda d, n: k * n**2 / d**m, 2, expression, "UMSNH 5.4.3", "n", limits=_TURBULENT)


def _chezy(name: str, symbol: str, chezy: Resistance, printed: str | None) -> FrictionLaw:
    """V = C·√(R·J), with C in m½/s from `chezy(R, coefficient)` (UMSNH §5.4.3). It is taken to hold in turbulent flow.

    `printed` is the formula for C, where C is not itself the coefficient.
    """

    def before(working: Working) -> None:
        if printed:
            working.step("C", printed, "m½/s", "chezy")

    return _power_law(
        name,
        lambda d, c: 4 / (d * (chezy(d / 4, c) * area(d)) ** 2),
        2,
        "4*L*V**2/(C**2*D)",
        "UMSNH 5.4.3",
        symbol,
        limits=_TURBULENT,
        before=before,
    )


def show_factor(working: Working, factor: FrictionFactor) -> float:
    """Adds the friction factor `f` to a working that has Re, D and epsilon."""
    reynolds = working["Re"]
    relative = working["epsilon"] / working["D"] if factor.needs_roughness else 0.0
    value = working.given("f", factor(np.array([reynolds]), np.array([relative]))[0][0], "", "friction-factor")
    regime = friction_factor.regime(reynolds)
    if factor.turbulent is friction_factor.rough:
        regime = "turbulent"
    if regime == "transitional":
        return working.given("f", value, "", "transitional-factor")
    if factor.turbulent is friction_factor.guerrero:
        for symbol, constant in zip("GT", friction_factor.guerrero_constants(reynolds), strict=True):
            working.given(symbol, constant, "", "guerrero")
    return working.step("f", "64/Re" if regime == "laminar" else factor.expression, "", "friction-factor")


def _darcy_weisbach(options: Headloss, water: Water, epanet: bool) -> FrictionLaw:
    """J = f·V²/(2·g·D) (UNAM §3.5). The range is that of the formula for f, which takes the roughness in mm."""
    choice = options.friction
    if choice is None:
        choice = "swamee-jain" if epanet else "colebrook"
    rounding = epanet_units.FLOW_ROUNDING if epanet else 1.0
    expression = "f*(L/D)*(V**2/(2*g))"

    def unit_loss(diameter: Floats) -> Floats:
        return np.asarray(rounding**2 / (2 * water.gravity * diameter * area(diameter) ** 2))

    if not isinstance(choice, str):
        fixed = choice
        return _power_law(
            "darcy-weisbach",
            lambda d, _: fixed * unit_loss(d),
            2,
            expression,
            "UNAM 3.7",
            None,
            before=lambda working: working.given("f", fixed, "", "friction-factor"),
        )
    factor = FACTORS[choice]

    def bind(diameter: Floats, millimetres: Floats) -> Slope:
        resistance, relative = unit_loss(diameter), millimetres / 1e3 / diameter
        reynolds_per_flow = rounding * diameter / (area(diameter) * water.viscosity)

        def slope(flow: Floats) -> Pair:
            f, rate = factor(flow * reynolds_per_flow, relative)
            secant = resistance * flow
            return f * secant * flow, (2 * f + rate) * secant

        return slope

    def before(working: Working) -> None:
        working.step("Re", "V*D/nu", "", "reynolds")
        show_factor(working, factor)

    limits = {"reynolds": factor.reynolds}
    if factor.needs_roughness:
        limits["relative-roughness"] = factor.relative_roughness
    symbol = "epsilon" if factor.needs_roughness else None
    return FrictionLaw("darcy-weisbach", bind, expression, factor.citation, symbol, None, limits, before)


def _flamant(masoni: bool) -> FrictionLaw:
    """J = α·V^1.75/D^1.25, for D up to 0.7 m. Above that, Masoni's correction takes 1.5·α (Curso §93)."""

    def correction(diameter: Any) -> Any:
        return np.where(masoni & (diameter > MASONI_DIAMETER), 1.5, 1.0)

    return _power_law(
        "flamant",
        lambda d, alpha: correction(d) * alpha / (area(d) ** 1.75 * d**1.25),
        1.75,
        ("k_M*" if masoni else "") + "alpha*L*V**1.75/D**1.25",
        "Curso §93",
        "alpha",
        limits={} if masoni else {"diameter": (0, MASONI_DIAMETER)},
        before=lambda working: working.given("k_M", correction(working["D"]), "", "masoni"),
    )


def _lang(gravity: float) -> FrictionLaw:
    """J = (a + 0.0018/√(D·V))·V²/(2·g·D), with a 0.012 in smooth pipe and 0.020 in iron (Curso §93, eq. 15).

    It is taken to hold in turbulent flow, from 0.004 to 53 m/s.
    """

    def bind(diameter: Floats, a: Floats) -> Slope:
        section = area(diameter)

        def slope(flow: Floats) -> Pair:
            velocity = flow / section
            viscous, scale = 0.0018 / np.sqrt(diameter * velocity), velocity / (2 * gravity * diameter)
            return (a + viscous) * scale * velocity, (2 * a + 1.5 * viscous) * scale / section

        return slope

    expression = "(a + 0.0018/sqrt(D*V))*(L/D)*(V**2/(2*g))"
    return FrictionLaw("lang", bind, expression, "Curso §93", "a", limits={"velocity": (0.004, 53)} | _TURBULENT)


def _prony(diameter: Floats, _: Floats) -> Slope:
    """D·J/4 = 0.00001733·V + 0.0003482·V² (Curso §93). It is taken to hold in turbulent flow."""
    section = area(diameter)
    linear, square = 4 * 0.00001733 / (diameter * section), 4 * 0.0003482 / (diameter * section**2)
    return lambda flow: ((linear + square * flow) * flow, linear + 2 * square * flow)


def _curso(
    name: str,
    resistance: Resistance,
    exponent: float,
    expression: str,
    symbol: str | None,
    diameters: tuple[float, float] | None = None,
) -> FrictionLaw:
    """A law of Curso §93, J = resistance·Q^exponent, for turbulent flow and any range of `diameters` in m."""
    limits = {"diameter": diameters} if diameters else {}
    return _power_law(name, resistance, exponent, expression, "Curso §93", symbol, limits=_TURBULENT | limits)


_TURBULENT = {"reynolds": (friction_factor.TURBULENT_LIMIT, math.inf)}
_FIXED_LAWS = (
    _chezy("chezy", "C", lambda _, c: c, None),
    _chezy("kutter", "m", lambda r, m: 100 * np.sqrt(r) / (m + np.sqrt(r)), "100*sqrt(D/4)/(m + sqrt(D/4))"),
    _chezy("bazin", "gamma", lambda r, gamma: 87 / (1 + gamma / np.sqrt(r)), "87/(1 + gamma/sqrt(D/4))"),
    _curso("mougnie", lambda d, k: 0.0027 * k / 0.00167 / d**5.25, 2, "0.0027*(K/0.00167)*(L*Q**2/D**5.25)", "K"),
    _curso(
        "levy",
        lambda d, _: 1 / ((20.5 * area(d)) ** 2 * d / 2 * (1 + 3 * np.sqrt(d / 2))),
        2,
        "2*L*V**2/(20.5**2*D*(1 + 3*sqrt(D/2)))",
        None,
    ),
    _curso(
        "darcy-1857",
        lambda d, k: 4 * k * (0.000507 + 0.00001294 / d) / (d * area(d) ** 2),
        2,
        "k*(0.000507 + 0.00001294/D)*(4*L*V**2/D)",
        "k",
        diameters=(0.06, 0.5),
    ),
    FrictionLaw("prony", _prony, "(4*L/D)*(0.00001733*V + 0.0003482*V**2)", "Curso §93", limits=_TURBULENT),
    _curso(
        "scobey-concrete",
        lambda d, k: (k * d**0.625 * area(d)) ** -2,
        2,
        "L*(V/(K*D**0.625))**2",
        "K",
        diameters=(0.2, 3),
    ),
    _curso("scobey-metal", lambda d, k: k / (area(d) ** 1.9 * d**1.1), 1.9, "K_1*L*V**1.9/D**1.1", "K_1"),
    _curso(
        "scobey-wood",
        lambda d, _: (47.75 * d**0.65 * area(d)) ** (-1 / 0.555),
        1 / 0.555,
        "L*(V/(47.75*D**0.65))**(1/0.555)",
        None,
        diameters=(0.1, 4.5),
    ),
)


def _fair_whipple() -> FrictionLaw:
    """h = 676.745·L·Q^1.751/D^4.753 in m, with Q in L/min and D in mm, for smooth pipe of up to 50 mm.

    Attributed to Peru's rural standard, and not confirmed in its text.
    """
    return _power_law(
        "fair-whipple",
        lambda d, _: 676.745 * 60_000**1.751 / (1000 * d) ** 4.753,
        1.751,
        "676.745*L*(60000*Q)**1.751/(1000*D)**4.753",
        "RM 192-2018-VIVIENDA",
        None,
        limits={"diameter": (0, 0.05)},
    )


def _by_bore(usual: FrictionLaw, small: FrictionLaw) -> FrictionLaw:
    def bind(diameter: Floats, coefficient: Floats) -> Slope:
        is_small, under, over = (
            diameter <= SMALL_BORE,
            small.bind(diameter, coefficient),
            usual.bind(diameter, coefficient),
        )

        def slope(flow: Floats) -> Pair:
            (small_loss, small_rate), (loss, rate) = under(flow), over(flow)
            return np.where(is_small, small_loss, loss), np.where(is_small, small_rate, rate)

        return slope

    return replace(usual, bind=bind, exponent=None, small=small)


def friction_laws(options: Headloss, water: Water, epanet: bool = False) -> dict[str, FrictionLaw]:
    laws = (
        _hazen_williams(options, epanet),
        _darcy_weisbach(options, water, epanet),
        _manning(epanet),
        _flamant(options.masoni),
        _lang(water.gravity),
        *_FIXED_LAWS,
        _fair_whipple(),
    )
    return {law.name: law for law in laws}


def friction_law(options: Headloss, water: Water, epanet: bool = False) -> FrictionLaw:
    laws = friction_laws(options, water, epanet)
    if options.small_pipes in (None, options.formula):
        return laws[options.formula]
    return _by_bore(laws[options.formula], laws[options.small_pipes])
