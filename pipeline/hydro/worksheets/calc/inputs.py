"""A calculation's options, read with their units, and the answer that it fills in."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from hydro.catalog.tables import Overrides
from hydro.model import units
from hydro.model.findings import Finding, InputError, closest, error
from hydro.model.language import Word
from hydro.model.network import Curve
from hydro.model.settings import NOTHING, Calculation, Fluid
from hydro.physics.water import Water, water_of
from hydro.physics.working import Working

Cell = float | str | Word | None


class Option(NamedTuple):
    kind: str  # of quantity, or `text`
    sign: Literal["positive", "not-negative", "any"] = "positive"
    choices: tuple[str, ...] = ()


WATER = {"temperature": Option("temperature", "not-negative"), "density": Option("density")}
VISCOUS_WATER = WATER | {"viscosity": Option("viscosity")}


class Setting(NamedTuple):
    """What a calculation takes from its project, where it has one."""

    fluid: Fluid = Fluid()
    altitude: float = 0.0
    tables: Overrides = NOTHING


class AnswerTable(NamedTuple):
    columns: tuple[tuple[str, str, str], ...]  # key, word of its meaning, unit
    rows: list[tuple[Cell, ...]]


class Moody(NamedTuple):
    curves: dict[float, Curve]  # by relative roughness
    point: tuple[float, float]


@dataclass
class Answer:
    calculation: Calculation
    working: Working = field(default_factory=Working)
    # By key: value and unit, as in the results document.
    results: dict[str, tuple[Cell, str]] = field(default_factory=dict)
    table: AnswerTable | None = None
    moody: Moody | None = None
    findings: list[Finding] = field(default_factory=list)

    def report(self, key: str, value: Cell, unit: str = "") -> None:
        self.results[key] = value, unit


class Spec(NamedTuple):
    run: Callable[[Inputs, Answer], None]
    options: Mapping[str, Option]


class Impossible(Exception):
    def __init__(self, code: str, **values: Any) -> None:
        super().__init__(code)
        self.code, self.values = code, values


class Inputs:
    def __init__(self, calculation: Calculation, spec: Spec, setting: Setting) -> None:
        self.source, self.name, self.setting = calculation.source, calculation.name, setting
        self.answer = Answer(calculation)
        self._values: dict[str, Any] = {}
        problems = []
        for typed, text in calculation.inputs.items():
            key = typed.replace("-", "_")
            if key not in spec.options:
                advice = Word("findings.known-keys", {"keys": ", ".join(spec.options)})
                problems.append(
                    error("unknown-key", self.source, key=typed, suggestion=closest(key, spec.options), advice=advice)
                )
                continue
            try:
                self._values[key] = self._read(str(text), spec.options[key])
            except units.QuantityError as problem:
                problems.append(error(problem.code, self.source, key=typed, text=text, **problem.values))
        if self._values.get("temperature", 0) > 100:
            problems.append(error("temperature", self.source, value=self._values["temperature"]))
        if problems:
            raise InputError(*problems)

    @staticmethod
    def _read(text: str, option: Option) -> Any:
        if option.kind == "text":
            if option.choices and text not in option.choices:
                raise units.QuantityError(
                    "not-an-option", options=", ".join(option.choices), suggestion=closest(text, option.choices)
                )
            return text
        value = float(units.quantity(text, option.kind))
        if abs(value) > 1e12:
            raise units.QuantityError("not-a-number")
        if option.sign == "positive" and value <= 0:
            raise units.QuantityError("out-of-range", sign=">", bound=0)
        if option.sign == "not-negative" and value < 0:
            raise units.QuantityError("out-of-range", sign="≥", bound=0)
        if option.kind == "fraction" and value > 1:
            raise units.QuantityError("out-of-range", sign="≤", bound=1, advice=Word("findings.as-fraction"))
        return value

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def __getitem__(self, key: str) -> Any:
        if key not in self._values:
            raise InputError(error("missing-key", self.source, key=key, name=self.name))
        return self._values[key]

    def get(self, key: str, default: Any = None) -> Any:
        return self._values.get(key, default)

    def exactly(self, count: int, *keys: str) -> None:
        if sum(key in self for key in keys) != count:
            raise InputError(error("one-of" if count == 1 else "two-of", self.source, keys=keys))

    @property
    def water(self) -> Water:
        fluid = self.setting.fluid
        return water_of(
            fluid._replace(
                temperature=self.get("temperature", fluid.temperature),
                density=self.get("density", fluid.density),
                kinematic_viscosity=self.get("viscosity", fluid.kinematic_viscosity),
            )
        )

    @property
    def altitude(self) -> float:
        altitude = float(self.get("altitude", self.setting.altitude))
        if not -500 <= altitude <= 20000:
            raise Impossible("no-answer")
        return altitude

    def given(self, symbol: str, key: str, unit: str, meaning: str, default: float | None = None) -> float:
        """Puts an option among the working's data."""
        return self.answer.working.given(
            symbol, self[key] if default is None else self.get(key, default), unit, meaning
        )

    def gravity(self) -> float:
        return self.answer.working.given("g", self.water.gravity, "m/s²", "gravity")

    def specific_weight(self) -> float:
        return self.answer.working.given("gamma", self.water.specific_weight / 1e3, "kN/m³", "specific-weight")
