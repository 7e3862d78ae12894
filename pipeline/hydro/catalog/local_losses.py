"""Loss coefficients of fittings, from the tables or from their geometry."""

import math
from typing import NamedTuple

from hydro.catalog.tables import Overrides, built_in, table
from hydro.model.network import Curve, MinorLoss, Pipe
from hydro.physics.curves import clamped

GEOMETRIES = {  # the dimensions that each needs, and those it may take
    "entrance": ((), ("radius", "angle")),
    "bend": (("angle", "radius"), ()),
    "miter": (("angle",), ()),
    "sudden-expansion": (("diameter",), ()),
    "sudden-contraction": (("diameter",), ()),
    "gradual-expansion": (("diameter", "angle"), ()),
    "gradual-contraction": (("diameter", "angle"), ()),
}


class LocalLoss(NamedTuple):
    """On the velocity of the pipe that carries it. A fitting counts by one of the two, never both."""

    k: float = 0.0
    diameters: float = 0.0


def is_short(length: float, bore: float, k: float) -> bool:
    """Whether local losses count: while L/D is under 160·ΣK (Curso §96)."""
    return length / bore < 160 * k


def hydraulic_curve(name: str) -> Curve:
    return tuple((x, y) for x, y in built_in("hydraulics")[name])


def _gradual_expansion(ratio: float, angle: float) -> float:
    cone = built_in("hydraulics")["gradual_expansion"]
    if angle > cone["angles"][-1]:  # so wide a cone no longer guides the flow
        return max((1 - ratio**-2) ** 2, _gradual_expansion(ratio, cone["angles"][-1]))
    rows = ((row[0], clamped(tuple(zip(cone["angles"], row[1:], strict=True)), angle)) for row in cone["rows"])
    return clamped(((1.0, 0.0), *rows), ratio)


def _bend(bore: float, angle: float, radius: float) -> float:
    """K by Crane TP 410, whose table runs from 1 to 20 diameters of radius; a wider bend takes the last row.

    A tighter one lies between the first row and a mitre, which is a bend of no radius.
    """
    from fluids import fittings

    rounded = float(fittings.bend_rounded_Crane(Di=bore, angle=angle, rc=max(radius, bore)))
    sharp = max(float(fittings.bend_miter(angle)), rounded)
    return clamped(((0.0, sharp), (1.0, rounded)), radius / bore)


def geometric_k(fitting: MinorLoss, bore: float) -> float:
    from fluids import fittings

    angle = fitting.angle or 0.0
    if fitting.name == "entrance":
        if fitting.radius is not None:
            return clamped(hydraulic_curve("entrance"), fitting.radius / bore)
        cosine = abs(math.cos(math.radians(angle)))  # a pipe at 135° to its wall is at 45° to it on the other side
        return 0.5 + 0.3 * cosine + 0.2 * cosine**2
    if fitting.name == "bend":
        return _bend(bore, angle, fitting.radius or 0.0)
    if fitting.name == "miter":
        return float(fittings.bend_miter(angle))
    small, large = sorted((bore, fitting.diameter or bore))
    if fitting.name == "sudden-expansion":
        on_small = (1 - (small / large) ** 2) ** 2
    elif fitting.name == "sudden-contraction":
        on_small = clamped(hydraulic_curve("sudden_contraction"), large / small)
    elif fitting.name == "gradual-expansion":
        on_small = _gradual_expansion(large / small, angle)
    else:
        on_small = float(fittings.contraction_conical_Crane(large, small, angle=angle))
    return on_small * (bore / small) ** 4


def fitting_loss(fitting: MinorLoss, bore: float, method: str, overrides: Overrides) -> LocalLoss:
    """One such fitting. Where the table lacks what the method asks for, the other measure is used."""
    if (fitting.diameter, fitting.angle, fitting.radius) != (None, None, None):
        return LocalLoss(k=geometric_k(fitting, bore))
    entry = table("minor_losses", overrides)[fitting.name]
    if "diameters" in entry and (method == "equivalent-length" or "k" not in entry):
        return LocalLoss(diameters=entry["diameters"])
    return LocalLoss(k=entry.get("k", 0.0))


def pipe_loss(pipe: Pipe, bore: float, method: str, overrides: Overrides) -> LocalLoss:
    losses = [(fitting.number, fitting_loss(fitting, bore, method, overrides)) for fitting in pipe.minor_losses]
    return LocalLoss(pipe.k + sum(n * loss.k for n, loss in losses), sum(n * loss.diameters for n, loss in losses))
