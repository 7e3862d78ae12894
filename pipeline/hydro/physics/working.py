"""A calculation that shows its working: the formula that is printed is the one that is evaluated."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple

_OPERATORS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {
    "sqrt": math.sqrt,
    "log": math.log10,
    "ln": math.log,
    "exp": math.exp,
    "abs": abs,
    "max": max,
    "sin": lambda degrees: math.sin(math.radians(degrees)),
    "cos": lambda degrees: math.cos(math.radians(degrees)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
}


@cache
def parse(expression: str) -> ast.expr:
    return ast.parse(expression, mode="eval").body


def symbols_in(expression: str) -> list[str]:
    names = sorted((n for n in ast.walk(parse(expression)) if isinstance(n, ast.Name)), key=lambda n: n.col_offset)
    return list(dict.fromkeys(n.id for n in names if n.id not in _FUNCTIONS and n.id != "pi"))


def evaluate(node: Any, values: Mapping[str, float]) -> float:
    if isinstance(node, ast.BinOp):
        return _OPERATORS[type(node.op)](evaluate(node.left, values), evaluate(node.right, values))
    if isinstance(node, ast.UnaryOp):
        return -evaluate(node.operand, values)
    if isinstance(node, ast.Name):
        return math.pi if node.id == "pi" else values[node.id]
    if isinstance(node, ast.Constant):
        return float(str(node.value))
    return _FUNCTIONS[node.func.id](*(evaluate(argument, values) for argument in node.args))


class Term(NamedTuple):
    symbol: str
    value: float
    unit: str
    meaning: str  # a key of the `symbols` words


class Step(NamedTuple):
    result: Term
    expression: str
    values: Mapping[str, float]


class Working:
    """Collects the data and steps of one calculation.

    >>> working = Working()
    >>> working.given("Q", 0.04, "m³/s", "flow")
    0.04
    >>> round(working.step("D", "1.03*sqrt(Q)", "m", "diameter"), 3)
    0.206
    """

    def __init__(self) -> None:
        self.terms: dict[str, Term] = {}
        self.steps: list[Step] = []

    def __getitem__(self, symbol: str) -> float:
        return self.terms[symbol].value

    def given(self, symbol: str, value: float, unit: str, meaning: str) -> float:
        self.terms[symbol] = Term(symbol, float(value), unit, meaning)
        return float(value)

    def step(self, symbol: str, expression: str, unit: str, meaning: str) -> float:
        values = {name: self[name] for name in symbols_in(expression)}
        result = self.given(symbol, evaluate(parse(expression), values), unit, meaning)
        self.steps.append(Step(self.terms[symbol], expression, values))
        return result

    @property
    def used(self) -> list[Term]:
        """The terms that appear in some step, in order of appearance."""
        names = [name for step in self.steps for name in (step.result.symbol, *step.values)]
        return [self.terms[name] for name in dict.fromkeys(names)]
