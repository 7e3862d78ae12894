"""A tank's volume at a depth, and its depth at a volume."""

from hydro.model.network import Tank
from hydro.physics.curves import clamped
from hydro.physics.friction import area


def volume_at(tank: Tank, level: float) -> float:
    """In m³ at a depth in m: from its curve, or as a cylinder. As in EPANET, a least volume of 0 is one not given."""
    if tank.volume_curve:
        return clamped(tank.volume_curve, level)
    section = float(area(tank.diameter))
    least = section * tank.min_level if tank.min_volume == 0 else tank.min_volume
    return least + section * (level - tank.min_level)


def usable_volume(tank: Tank) -> float:
    """Return what a tank holds between its least and its greatest level, in m³."""
    return volume_at(tank, tank.max_level) - volume_at(tank, tank.min_level)


def level_at(tank: Tank, volume: float) -> float:
    if tank.volume_curve:
        return clamped(tuple((stored, level) for level, stored in tank.volume_curve), volume)
    return tank.min_level + (volume - volume_at(tank, tank.min_level)) / float(area(tank.diameter))
