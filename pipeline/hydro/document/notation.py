"""How a formula is laid out: its brackets, fractions and digits. Text, LaTeX and Word are written from this tree."""

import ast
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from hydro.model.language import Words

_GREEK = {"alpha": "α", "gamma": "γ", "delta": "δ", "epsilon": "ε", "eta": "η", "theta": "θ", "mu": "μ", "nu": "ν"}
_GREEK |= {"pi": "π", "rho": "ρ", "sigma": "σ", "Delta": "Δ", "Sigma": "Σ"}
_CONSTANT_DIGITS = 10
_EXPONENT_DIGITS = 5


class Sign(Enum):
    PLUS = auto()
    MINUS = auto()
    NEGATIVE = auto()
    TIMES = auto()
    DOT = auto()
    BESIDE = auto()  # a product of symbols needs no sign
    OVER = auto()
    COMMA = auto()
    SEMICOLON = auto()
    EQUALS = auto()
    OPEN = auto()  # brackets that stand on different lines
    CLOSE = auto()


class Letter(NamedTuple):
    text: str
    subscript: str = ""

    @property
    def upright(self) -> bool:
        """In italics, Re or NPSH would read as a product."""
        return len(self.text) > 1 and self.text.isascii()


class Number(NamedTuple):
    text: str


class Series(NamedTuple):
    parts: tuple[Layout, ...]


class Brackets(NamedTuple):
    inside: Layout


class Absolute(NamedTuple):
    inside: Layout


class Root(NamedTuple):
    inside: Layout


class Sum(NamedTuple):
    inside: Layout


class Function(NamedTuple):
    name: str
    inside: Layout


class Fraction(NamedTuple):
    above: Layout
    below: Layout


class Power(NamedTuple):
    base: Layout
    exponent: Layout


Layout = Sign | Letter | Number | Series | Brackets | Absolute | Root | Sum | Function | Fraction | Power


class _Binding(IntEnum):
    """How tightly a part holds together. It takes brackets where its place asks for more."""

    NEGATIVE = auto()
    SUM = auto()
    PRODUCT = auto()
    FRACTION = auto()
    POWER = auto()
    ATOM = auto()


_Bound = tuple[Layout, _Binding]


def figures(value: float, digits: int = 5) -> str:
    """Enough digits to redo the step on a calculator.

    >>> figures(1234567.8), figures(0.000123456), figures(1.2e-6)
    ('1234568', '0.00012346', '1.2e-06')
    """
    return f"{value:.0f}" if 10**digits <= abs(value) < 1e12 else f"{value + 0.0:.{digits}g}"


def symbol_parts(symbol: str) -> tuple[str, str]:
    """The letter and its subscript. Δ and Σ are prefixes, not letters with one."""
    base, _, below = symbol.partition("_")
    letter = _GREEK.get(base, base)
    return (letter + below, "") if base in ("Delta", "Sigma") else (letter, below)


@dataclass(frozen=True)
class Notation:
    """A way to write formulas: `typeset` or on one line of text, and with symbols or their `values`."""

    words: Words
    typeset: bool
    values: Mapping[str, float] | None = None
    digits: int = 5
    in_fraction: bool = False
    in_exponent: bool = False

    def layout(self, node: ast.expr) -> Layout:
        return self._bound(node)[0]

    def number(self, value: float, digits: int = 5) -> Layout:
        text = figures(value, digits)
        if self.words.decimal_comma:
            text = text.replace(".", ",")
        mantissa, _, exponent = text.partition("e")
        if exponent and self.typeset:
            return Series((Number(mantissa), Sign.TIMES, Power(Number("10"), Number(str(int(exponent))))))
        return Number(text)

    def _within(self, node: ast.expr, needed: _Binding) -> Layout:
        layout, binding = self._bound(node)
        return Brackets(layout) if binding < needed else layout

    def _bound(self, node: ast.expr) -> _Bound:
        match node:
            case ast.Name(id=name) if self.values is not None and name != "pi":
                return self._value(self.values[name], self.digits)
            case ast.Name(id=name):
                return Letter(*symbol_parts(name)), _Binding.ATOM
            case ast.Constant(value=int() | float() as value):
                return self._value(value, _CONSTANT_DIGITS)
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, node.args)
            case ast.UnaryOp(op=ast.USub()):
                return Series((Sign.NEGATIVE, self._within(node.operand, _Binding.PRODUCT))), _Binding.NEGATIVE
            case ast.BinOp(op=ast.Add()):
                return Series((self.layout(node.left), Sign.PLUS, self._within(node.right, _Binding.SUM))), _Binding.SUM
            case ast.BinOp(op=ast.Sub()):
                taken = self._within(node.right, _Binding.PRODUCT)
                return Series((self.layout(node.left), Sign.MINUS, taken)), _Binding.SUM
            case ast.BinOp(op=ast.Mult()):
                return self._product(node.left, self._times, self._within(node.right, _Binding.PRODUCT))
            case ast.BinOp(op=ast.Div()):
                return self._quotient(node.left, node.right)
            case ast.BinOp(op=ast.Pow()):
                return Power(self._within(node.left, _Binding.ATOM), self._exponent(node.right)), _Binding.POWER
        raise ValueError(f"no notation for `{ast.unparse(node)}`")

    def _value(self, value: float, digits: int) -> _Bound:
        layout = self.number(value, digits)
        if value < 0:
            return layout, _Binding.NEGATIVE
        return layout, _Binding.ATOM if isinstance(layout, Number) else _Binding.PRODUCT

    @property
    def _times(self) -> Sign:
        if not self.typeset:
            return Sign.DOT
        return Sign.BESIDE if self.values is None else Sign.TIMES

    def _product(self, left: ast.expr, sign: Sign, right: Layout) -> _Bound:
        if self.in_exponent and isinstance(left, ast.UnaryOp):  # -1/n, and not (-1)/n
            return Series((self.layout(left), sign, right)), _Binding.NEGATIVE
        return Series((self._within(left, _Binding.PRODUCT), sign, right)), _Binding.PRODUCT

    def _quotient(self, above: ast.expr, below: ast.expr) -> _Bound:
        if self.typeset and not self.in_fraction:  # a fraction within another would be too small
            inner = replace(self, in_fraction=True)
            return Fraction(inner.layout(above), inner.layout(below)), _Binding.FRACTION
        return self._product(above, Sign.OVER, self._within(below, _Binding.FRACTION))

    def _exponent(self, node: ast.expr) -> Layout:
        if self.typeset:
            return replace(self, typeset=False, digits=_EXPONENT_DIGITS, in_exponent=True).layout(node)
        return self._within(node, _Binding.ATOM)

    def _call(self, name: str, arguments: list[ast.expr]) -> _Bound:
        if name == "sum":
            return Sum(self._within(arguments[0], _Binding.PRODUCT)), _Binding.SUM
        separator = Sign.SEMICOLON if self.words.decimal_comma else Sign.COMMA
        inside = self.layout(arguments[0])
        for argument in arguments[1:]:
            inside = Series((inside, separator, self.layout(argument)))
        if name == "sqrt":
            return Root(inside), _Binding.ATOM
        if name == "abs":
            return Absolute(inside), _Binding.FRACTION
        if name == "sin" and self.words.language == "es":
            name = "sen"
        return Function(name, inside), _Binding.FRACTION
