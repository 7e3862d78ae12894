"""A tank's volume at a depth, and its depth at a volume."""

from hydro.model.network import Tank
from hydro.physics.curves import clamped
from hydro.physics.friction import area


def volume_at(tank: Tank, level: float) -> float:
    if tank.volume_curve:
        return clamped(tank.volume_curve, level)
    section = float(area(tank.diameter))
    return (tank.min_volume or section * tank.min_level) + section * (level - tank.min_level)


def level_at(tank: Tank, volume: float) -> float:
    if tank.volume_curve:
        return clamped(tuple((stored, level) for level, stored in tank.volume_curve), volume)
    return tank.min_level + (volume - volume_at(tank, tank.min_level)) / float(area(tank.diameter))
