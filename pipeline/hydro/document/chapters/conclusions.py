"""What follows from the results."""

from collections import Counter
from collections.abc import Iterator

from hydro.design.checks.verdict import title_of
from hydro.design.overview import overview_of
from hydro.document.blocks import Block
from hydro.document.chapters.summary import cost_text, low_tank_text, peak_text, simulated_text, verdict_text
from hydro.document.composer import Composer, bullets, present
from hydro.document.remarks import ABOUT_THE_FILE

_PUMPS_SHOWN = 6


def _results(page: Composer) -> Iterator[str]:
    overview, storage = overview_of(page.hydraulics), page.analysis.storage
    if overview.lowest and overview.highest:
        low, high = peak_text(page, overview.lowest), peak_text(page, overview.highest)
        yield page.say("conclusion-pressures", low=low, high=high)
    if low_tank := low_tank_text(page):
        yield page.say("conclusion-low-tank", low=low_tank)
    if simulated := simulated_text(page):
        yield page.say("conclusion-hammer", high=simulated)
    if overview.fastest:
        yield page.say("conclusion-fastest", value=overview.fastest.value, id=overview.fastest.element.id)
    if storage:
        yield page.say("conclusion-storage", volume=storage.whole.total)
    if overview.length:
        yield page.say("conclusion-network", length=overview.length)
    if chambers := page.project.chambers:
        yield page.say("conclusion-chambers", count=len(chambers))
    for name, one in list(page.hydraulics.throttles.items())[:_PUMPS_SHOWN]:
        if one.working:
            yield page.say("conclusion-throttle", name=name, flow=one.flow * 1e3, store=one.store)
    if cost := cost_text(page):
        yield page.say("conclusion-cost", cost=cost)
    for study in page.by_hand.pumps[:_PUMPS_SHOWN]:
        duty, motor = study.duty, ""
        if study.motor and study.motor.hp:
            motor = page.say("conclusion-motor", hp=float(study.motor.hp))
        text = page.say("conclusion-pump", name=duty.pump.id, flow=duty.flow * 1e3, head=duty.head, motor=motor)
        if study.rise_when_full > 0.005:
            text += " " + page.say("conclusion-when-full", rise=study.rise_when_full)
        yield text


def _still_to_do(page: Composer) -> Iterator[str]:
    told = (one for one in page.analysis.findings if one.code not in ABOUT_THE_FILE and one.code != "not-checked")
    counts = Counter(finding.severity for finding in told)
    if counts["error"]:
        yield page.say("conclusion-errors", count=counts["error"])
    if counts["warning"]:
        yield page.say("conclusion-warnings", count=counts["warning"])
    lacking = dict.fromkeys(name for (name, _), status in page.verdict.statuses.items() if status == "not-checked")
    if lacking:
        yield page.say("conclusion-not-checked", criteria=[title_of(name) for name in lacking])
    if not page.analysis.takeoff.complete:
        yield page.words("sheets.incomplete-quantities")


def write(page: Composer) -> list[Block]:
    return present(bullets([verdict_text(page), *_results(page), *_still_to_do(page)], "lines"))
