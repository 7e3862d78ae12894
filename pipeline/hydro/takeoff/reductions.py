"""The reducers between an outlet and a smaller arm."""

from itertools import pairwise

from hydro.catalog.series import Series, differ_outside, equivalent, is_metric, usual_sizes
from hydro.catalog.tables import built_in
from hydro.model.network import Size
from hydro.takeoff import pieces
from hydro.takeoff.pieces import IRON, Piece
from hydro.takeoff.recipes import Arm, Recipe


def in_series_of(recipe: Recipe, main: Arm, arm: Arm) -> Size:
    """The arm's size as the fittings of the main are made. A transition or a pair of flanges then meets the arm."""
    if main.system == IRON or "dn" in (main.series, arm.series):
        return arm.size
    is_of_its_name = arm.size.trade == main.size.trade and differ_outside(arm.size, main.size)
    if is_of_its_name and arm.size.flange == main.size.flange:
        return main.size
    if is_metric(main.series) == is_metric(arm.series):
        return arm.size
    if arm.size.flange == main.size.flange:
        return main.size
    return recipe.as_joined(equivalent(arm.size, main.series))


def _steps(recipe: Recipe, first: Size, last: Size, made_of: str, series: Series) -> list[Size]:
    """From the first size to the last, through the fewest stocked ones. The book has one reducer for any two."""
    if not recipe.field_rules:
        return [first, last]

    def name(size: Size) -> float:
        return size.flange if made_of == IRON else size.trade

    least = built_in("field_rules")["least_reduction"]
    stocked = [recipe.as_joined(size) for size in usual_sizes("dn" if made_of == IRON else series)]
    small, large = sorted((first, last), key=name)
    steps = [large]
    while name(small) < least * name(steps[-1]):
        within_reach = [size for size in stocked if least * name(steps[-1]) <= name(size) < name(steps[-1])]
        if not within_reach:
            break
        steps.append(within_reach[0])
    steps.append(small)
    return steps if large is first else steps[::-1]


def reducers(recipe: Recipe, first: Size, last: Size, made_of: str, series: Series = "dn") -> list[Piece]:
    steps = _steps(recipe, first, last, made_of, series)
    return [pieces.reducer(one, following, made_of) for one, following in pairwise(steps)]


def reduction(recipe: Recipe, outlet: Arm, arm: Arm) -> list[Piece]:
    """`outlet` has the size, system and series of the body's outlet."""
    made_of = IRON if IRON in (outlet.system, arm.system) else outlet.system
    target = arm.size
    if made_of != IRON and (outlet.system == arm.system or recipe.field_rules):
        target = in_series_of(recipe, outlet, arm)
    if made_of == IRON or outlet.system != arm.system:
        is_same = outlet.size.flange == target.flange
    else:
        is_same = outlet.size.trade == target.trade
    series = arm.series if outlet.series == "dn" else outlet.series
    return [] if is_same else reducers(recipe, outlet.size, target, made_of, series)
