"""The figures of the field rules, as a project may have changed them."""

from hydro.catalog.materials import fitting_system
from hydro.catalog.sizes import make_size, size_name
from hydro.catalog.tables import built_in
from hydro.model.project import Project
from hydro.takeoff.layout import IN_LINE


def slack_of(project: Project, material: str | None) -> float:
    """The deflection that a pipe takes with no elbow, in degrees."""
    given, by_material = project.fittings.max_deflection, built_in("field_rules")["deflection"]
    if given is not None:
        return given
    return float(by_material.get(material, by_material.get(fitting_system(material, project.tables), IN_LINE)))


def largest_on_saddle(project: Project) -> float:
    """A DN, in mm."""
    given = project.fittings.max_saddle
    if given is None:
        return float(built_in("field_rules")["saddle"]["largest"])
    return make_size(size_name(given), None).flange
