"""The rules by which this project's cruceros were designed, in words."""

from collections.abc import Iterator

from hydro.catalog.tables import built_in
from hydro.document.blocks import ADDED, Block
from hydro.document.composer import Composer, paragraph
from hydro.takeoff.field_figures import largest_on_saddle, slack_of


def _has_junction(page: Composer, name: str) -> bool:
    joined = (one for one in page.analysis.takeoff.cruceros.all if one.name == name)
    return any(sum(link is not None for link in one.links) > 1 for one in joined)


def _deflections(page: Composer) -> str:
    project, words, told = page.project, page.words, []
    for material in dict.fromkeys(pipe.material for pipe in project.pipes.values()):
        angle = f"{words.number(slack_of(project, material))}°"
        told.append(f"{angle} ({words.name('materials', material)})" if material else angle)
    return "; ".join(told)


def _on_accessories(page: Composer, items: set[str]) -> Iterator[str]:
    fittings = page.project.fittings
    if "saddle" in items:
        yield page.say("field-saddles", largest=largest_on_saddle(page.project))
    if "air-valve" in items and not fittings.air_valve_size:
        yield page.say("field-air-size")
    if "drain" in items and not fittings.drain_size:
        yield page.say("field-drain-size")
    if fittings.air_valve_spacing:
        yield page.say("field-own-spacing", spacing=fittings.air_valve_spacing)
    else:
        yield page.say("field-spacing", **built_in("field_rules")["air-valve"]["spacing"])


def crucero_rules(page: Composer) -> Iterator[Block | None]:
    project, fittings = page.project, page.project.fittings
    items = {row.item.item for row in page.analysis.takeoff.quantities}
    if fittings.valves == "auto":
        rule = "valves-by-length" if fittings.max_isolated_length else "valves-by-rule"
        yield page.text(rule, "valves", length=fittings.max_isolated_length, count=len(page.hydraulics.valves))
    if joined := [name for name in project.reservoirs if _has_junction(page, name)]:
        yield page.text("joined-at-reservoirs", "at_reservoirs", names=joined)
    if "transition" in items:
        yield page.text("transitions", ADDED)
    if fittings.rules == "field":
        yield page.text("field-rules", ADDED)
        yield page.text("field-bends", ADDED, limits=_deflections(page))
        yield paragraph(" ".join(_on_accessories(page, items)), ADDED)
        if project.pumps:
            yield page.text("station-piping", ADDED)
    if any(pipe.existing for pipe in project.pipes.values()):
        yield page.text("existing-uncounted", ADDED)
    if not project.has_plan:
        yield paragraph(page.words("findings.no-elbows"), "no_plan")
