"""What is drawn at a place on the mean day, the peak day and the peak hour."""

from dataclasses import astuple, dataclass
from statistics import fmean

from hydro.model.network import Demand
from hydro.model.project import Project


@dataclass(frozen=True, slots=True)
class Draw:
    """Flows are in m³/s. The three kinds of demand add up to the mean day, and the peaks include all three."""

    people: float = 0.0
    by_people: float = 0.0
    by_uses: float = 0.0
    own: float = 0.0  # the nodes' own demands and the service en route, which take no peak factor
    peak_day: float = 0.0
    peak_hour: float = 0.0

    @property
    def mean(self) -> float:
        return self.by_people + self.by_uses + self.own

    def __add__(self, other: Draw) -> Draw:
        return Draw(*(mine + theirs for mine, theirs in zip(astuple(self), astuple(other), strict=True)))


def mean_factor(project: Project, pattern: str | None) -> float:
    """Return the mean of a demand's pattern, or of the default pattern where it names none."""
    operation = project.operation
    factors = operation.patterns.get(pattern or operation.default_pattern or "")
    return fmean(factors) if factors else 1.0


def draw_of(project: Project, demands: list[Demand]) -> Draw:
    """Add up demands of any kind. A negative one is water that enters, and is not counted on."""
    people = by_people = by_uses = own = peak_day = peak_hour = 0.0
    peak_day_factor = project.demand.peak_day if project.demand else 1.0
    factors = {pattern: mean_factor(project, pattern) for pattern in {demand.pattern for demand in demands}}
    for demand in demands:
        if demand.peak_day is None:
            own += max(demand.flow * factors[demand.pattern], 0.0)
            continue
        people += demand.people
        peak_day += demand.peak_day
        peak_hour += demand.flow
        if demand.category is None:
            by_people += demand.peak_day / peak_day_factor
        else:
            by_uses += demand.peak_day / peak_day_factor
    return Draw(people, by_people, by_uses, own, peak_day + own, peak_hour + own)


def whole_draw(project: Project) -> Draw:
    """Return all that the project draws."""
    demands = [demand for node in project.nodes.values() for demand in node.demands]
    demands += [Demand(pipe.distributed_demand) for pipe in project.pipes.values() if pipe.distributed_demand]
    return draw_of(project, [*demands, *project.demand_beyond.values()])
