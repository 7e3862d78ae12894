"""Head loss of all the pipes at once, with its derivative."""

from functools import cache, cached_property

import numpy as np

from hydro.catalog.local_losses import pipe_loss
from hydro.model import epanet_units
from hydro.model.arrays import Floats, Indices
from hydro.model.network import Pipe
from hydro.model.project import Project
from hydro.physics.friction import FrictionLaw, area, friction_law
from hydro.physics.friction_factor import Pair
from hydro.physics.water import water_of

# Below this velocity in m/s the loss is taken as linear, which changes it by nanometres and lets Newton reach zero.
CREEP = 1e-5
_USUAL_VELOCITY = 0.5
_POWER_STEPS = 30
GAUSS_POINTS = 32


@cache
def _quadrature(count: int) -> tuple[Floats, Floats]:
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


class PipeLosses:
    """`length` includes equivalent lengths and `local_share`; `minor` is the local loss over Q²."""

    def __init__(self, law: FrictionLaw, bore: Floats, coefficient: Floats, length: Floats, minor: Floats) -> None:
        self.law, self.bore, self.coefficient, self.length, self.minor = law, bore, coefficient, length, minor
        self.area: Floats = area(bore)
        self._slope = law.bind(bore, coefficient)
        self._least = CREEP * self.area
        self._has_minor = bool(minor.any())

    def __call__(self, flow: Floats) -> Pair:
        size = np.abs(flow)
        magnitude = np.maximum(size, self._least)
        slope, rate = self._slope(magnitude)
        secant, gradient = slope * self.length / magnitude, rate * self.length
        if self._has_minor:
            local = self.minor * magnitude
            secant, gradient = secant + local, gradient + 2 * local
        return secant * flow, np.where(size < self._least, secant, gradient)

    def friction(self, flow: Floats, incrustation: Floats) -> Floats:
        """The loss per metre at a positive flow, without local losses."""
        narrowing = (self.bore / np.maximum(self.bore - 2 * incrustation, 1e-6)) ** 5
        return np.asarray(self._slope(np.maximum(flow, self._least))[0] * narrowing)

    def velocity_losing(self, gradient: float, incrustation: Floats) -> Floats:
        """Every law is nearly a power of the flow, so steps on the logarithms close in quickly."""
        flow = self.area
        for _ in range(_POWER_STEPS):
            flow = flow * (gradient / self.friction(flow, incrustation)) ** (1 / 1.9)
        return np.asarray(flow / self.area)

    @cached_property
    def usual_conductance(self) -> Floats:
        """Flow over loss at a usual velocity."""
        usual = _USUAL_VELOCITY * self.area
        return np.asarray(usual / np.maximum(self(usual)[0], 1e-6 * usual))

    def column(self, pipes: Indices) -> PipeLosses:
        """Some of the pipes, shaped to take a row of flows each."""
        parts = (self.bore, self.coefficient, self.length, self.minor)
        return PipeLosses(self.law, *(part[..., pipes, None] for part in parts))

    def averaged(self, first: Floats, last: Floats, count: int = GAUSS_POINTS) -> Floats:
        """Of a `column`: the loss where the flow falls evenly from `first` to `last` (service en route).

        Each direction of flow is integrated over √Q, where every law is smooth enough for Gauss's rule to be exact.
        """
        points, weights = _quadrature(count)
        total = span = np.zeros_like(first)
        for sign in (1, -1):
            low, high = np.sqrt(np.maximum(sign * last, 0)), np.sqrt(np.maximum(sign * first, 0))
            root = low + (high - low) * points
            measure = 2 * root * np.abs(high - low) * weights
            total = total + (self(sign * root**2)[0] * measure).sum(axis=-1, keepdims=True)
            span = span + measure.sum(axis=-1, keepdims=True)
        return np.where(span > 0, total / np.maximum(span, 1e-300), self(first)[0])

    def en_route(self, first: Floats, drawn: Floats, count: int = GAUSS_POINTS) -> Pair:
        """Of a `column`: loss and derivative with `drawn` taken evenly along each pipe."""
        last = first - drawn
        return self.averaged(first, last, count), (self(first)[0] - self(last)[0]) / drawn


def law_of(project: Project) -> FrictionLaw:
    return friction_law(project.headloss, water_of(project.fluid, project.epanet_constants), project.epanet_constants)


def velocity_head_factor(project: Project) -> float:
    """V²/2g is this times Q²/D⁴."""
    if project.epanet_constants and project.fluid.gravity is None:
        return epanet_units.MINOR_LOSS
    return float(1 / (2 * water_of(project.fluid).gravity * area(1.0) ** 2))


def pipe_losses(project: Project, pipes: list[Pipe], bore: Floats) -> PipeLosses:
    """The losses that these pipes would have with these bores: h = J·L + ΣK·V²/2g, in m.

    An incrustation that leaves a bore D₁ multiplies the friction by (D/D₁)⁵, which is Lang's rule (Curso §93).
    """
    length = np.array([pipe.length for pipe in pipes], dtype=float)
    k = np.array([pipe.k for pipe in pipes], dtype=float)
    for index, pipe in enumerate(pipes):
        if pipe.minor_losses:
            k[index], diameters = pipe_loss(pipe, bore[index], project.headloss.local, project.tables)
            length[index] += diameters * bore[index]
        if pipe.incrustation:
            length[index] *= (bore[index] / max(bore[index] - 2 * pipe.incrustation, 1e-6)) ** 5
    length *= 1 + project.headloss.local_share
    coefficient = np.array([pipe.roughness for pipe in pipes], dtype=float)
    return PipeLosses(law_of(project), bore, coefficient, length, k * velocity_head_factor(project) / bore**4)
