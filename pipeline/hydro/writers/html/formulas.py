"""LaTeX laid out by ziamath, without the work that doubles at each level of nesting.

ziamath lays out every row twice: first to learn its height, to which its brackets stretch. Few rows have any.
"""

import contextlib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any
from xml.etree.ElementTree import Element

import ziamath
from ziamath import operators
from ziamath.nodes.mrow import Mrow

_SIZE = 13.5
_MEASURE = "_get_height_nostretch"


def _may_stretch(operator: Element) -> bool:
    if "stretchy" in operator.attrib:
        return operator.get("stretchy") != "false"
    text = (operator.text or "").strip()
    forms = (operators.get_params(text, form) for form in ("prefix", "infix", "postfix"))
    return any(form.get("stretchy", "false") != "false" for form in forms)


def _needs_height(elements: Iterable[Element]) -> bool:
    """An inner row gives its own height to its own operators."""
    for element in elements:
        if element.tag == "mo" and _may_stretch(element):
            return True
        if element.tag != "mrow" and _needs_height(element):
            return True
    return False


@contextlib.contextmanager
def _measuring_only_for_brackets() -> Iterator[None]:
    measure = getattr(Mrow, _MEASURE, None)
    if measure is None:  # a ziamath that works in another way
        yield
        return

    def if_needed(row: Any, line: list[Element], **options: Any) -> Any:
        return measure(row, line, **options) if _needs_height(line) else (0.0, 0.0)

    setattr(Mrow, _MEASURE, if_needed)
    try:
        yield
    finally:
        setattr(Mrow, _MEASURE, measure)


@lru_cache(maxsize=512)
def typeset(latex: str) -> Any:
    ziamath.config.svg2, ziamath.config.precision = False, 2
    with _measuring_only_for_brackets():
        return ziamath.Latex(latex.replace("-", "−").replace(" − ", " - "), size=_SIZE)
