"""What a material gives a pipe: its friction coefficient, its fittings and its stiffness."""

from hydro.catalog.tables import Overrides, built_in, provenance, table
from hydro.model.network import Provenance
from hydro.physics.curves import clamped

YEARS_UNTIL_USED = 2


def coefficient(
    formula: str, material: str | None, age: float | None, overrides: Overrides
) -> tuple[float, Provenance] | None:
    """The material's coefficient at that age, else the law's own default, else None."""
    entry = table("materials", overrides).get(material or "", {}).get(formula) or built_in("laws").get(formula, {})
    if not isinstance(entry, dict):
        return float(entry), provenance({"source": "project"})
    if "value" not in entry:
        return None
    if age is None:
        value = entry["value"]
    elif "by_age" in entry:
        value = clamped(tuple(map(tuple, entry["by_age"])), age)
    else:
        value = entry.get("new" if age < YEARS_UNTIL_USED else "used", entry["value"])
    return float(value), provenance(entry)


def plausible_range(formula: str) -> tuple[float, float]:
    low, high = built_in("laws")[formula]["plausible"]
    return low, high


def fitting_system(material: str | None, overrides: Overrides) -> str:
    return str(table("materials", overrides).get(material or "", {}).get("system", "cast-iron"))


def elastic_modulus(material: str | None, overrides: Overrides) -> float | None:
    gigapascals = table("materials", overrides).get(material or "", {}).get("modulus")
    return gigapascals * 1e9 if gigapascals else None
