"""Coordinate systems: from a file's own to metres on the ground."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hydro.model.arrays import Floats
from hydro.model.findings import InputError, Source, error
from hydro.readers.survey.features import GLOBE

_EASTINGS, _NORTHINGS = (1e5, 9e5), (1e4, 1e7)  # of UTM
_SHARE_IN_UTM = 0.9
_MOST_DEGREES = 2.0  # that one network spans
_WIDEST_DEGREES = 10.0  # that it may span where it is said to be in degrees
_HAND = 0.1  # m


class Frame(NamedTuple):
    """A system whose coordinates, as hydro keeps them, are metres."""

    name: str | None
    into: Callable[[Floats], Floats]  # rows of x and y, from the system that they came in


def system_named(name: str, place: Source) -> Any:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        if "+" in name and "[" not in name:  # a PROJ string may name files
            raise CRSError(name)
        return CRS.from_user_input(f"EPSG:{name}" if name.isdecimal() else name)
    except CRSError:
        raise InputError(error("unknown-crs", place, crs=name[:80])) from None


def distorts_lengths(system: Any) -> bool:
    """Degrees do, and so does the Mercator of web maps."""
    method = system.coordinate_operation.method_name if system.coordinate_operation else ""
    return bool(
        system.is_geographic or ("Mercator" in method and "Transverse" not in method and "Oblique" not in method)
    )


def _metres(system: Any) -> float:
    return float(system.axis_info[0].unit_conversion_factor) if system.is_projected else 1.0


def is_in_feet(name: str | None, place: Source) -> bool:
    return name is not None and _metres(system_named(name, place)) != 1


def between(first: Any, second: Any, place: Source) -> Callable[[Floats], Floats]:
    """From the first system's own unit to the second, in metres if it is projected."""
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        transformer = None if first == second else Transformer.from_crs(first, second, always_xy=True)
    except ProjError:
        raise InputError(error("unknown-crs", place, crs=first.name)) from None

    def convert(points: Floats) -> Floats:
        moved = points[:, :2]
        if transformer is not None:
            moved = np.column_stack(transformer.transform(points[:, 0].tolist(), points[:, 1].tolist()))
        is_off_the_globe = first.is_geographic and (np.abs(points[:, :2]) > (360, 90)).any()
        if is_off_the_globe or not np.isfinite(moved).all():
            raise InputError(error("unknown-crs", place, crs=first.name))
        return np.asarray(moved * _metres(second))

    return convert


def out_of(name: str, other: Any, place: Source) -> Callable[[Floats], Floats]:
    """From metres in the project's system to another system's own unit."""
    own = system_named(name, place)
    convert = between(own, other, place)
    return lambda points: convert(points / _metres(own)) / _metres(other)


def frame_for(name: str, points: Floats, place: Source, wanted: str | None = None) -> Frame:
    """Without one `wanted`: its own system, or the UTM zone of its middle where that distorts lengths."""
    system = target = system_named(name, place)
    if wanted:
        target = system_named(wanted, place)
    if distorts_lengths(target) and len(points):
        longitude, latitude = np.median(between(system, system_named(GLOBE, place), place)(points), axis=0)
        target = system_named(str((32600 if latitude >= 0 else 32700) + int((longitude + 180) % 360 // 6) + 1), place)
    authority = target.to_authority()
    return Frame(":".join(authority) if authority else target.to_wkt(), between(system, target, place))


def look_like_utm(points: Floats) -> bool:
    """And lie far from the origin for their spread, which a drawing in millimetres does not."""
    if not len(points):
        return False
    x, y = points[:, 0], points[:, 1]
    inside = (x > _EASTINGS[0]) & (x < _EASTINGS[1]) & (y > _NORTHINGS[0]) & (y < _NORTHINGS[1])
    return bool(inside.mean() >= _SHARE_IN_UTM and np.ptp(x[inside]) < x[inside].min() / 4)


def look_like_degrees(points: Floats) -> bool:
    if len(points) < 2 or (np.abs(points[:, :2]) > (180, 90)).any():
        return False
    return bool(0 < np.ptp(points[:, :2], axis=0).max() < min(_MOST_DEGREES, np.abs(points[:, :2]).max() / 10))


def may_be_degrees(points: Floats) -> bool:
    """Tell whether they lie on the globe, and within the length of the longest aqueduct."""
    if not len(points):
        return True
    return bool((np.abs(points[:, :2]) <= (360, 90)).all() and np.ptp(points[:, :2], axis=0).max() < _WIDEST_DEGREES)


def are_finer_than_a_survey(points: Floats) -> bool:
    """Tell whether, as metres, they would hold fractions of a millimetre, or all lie within a hand's width."""
    has_more_decimals = not np.allclose(points[:, :2], points[:, :2].round(3), rtol=0, atol=1e-9)
    return has_more_decimals or bool(np.ptp(points[:, :2], axis=0).max() < _HAND)
