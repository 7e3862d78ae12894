"""The plan of the network, or an overview where its labels need the sheets, and the same coloured by pressure."""

from hydro.document.blocks import Block, Figure
from hydro.document.composer import Composer, present
from hydro.drawing.maps import overview, pressure_map
from hydro.drawing.plan_pages import enlargements, key_map, pages_of, plan_legend


def write(page: Composer) -> list[Block]:
    drawings, words = page.drawings, page.words
    if not page.project.links:
        return []
    plan, positions = drawings.paged_plan, drawings.positions
    pressures = page.figure("pressures", "pressures", pressure_map(page.analysis, positions, words))
    if plan is None:
        whole = Figure(words("drawing.overview"), overview(drawings.content, drawings.styles, words), name="sheets[]")
        return present(page.lead("plan-too-large", "text"), whole, pressures)
    pages, kind = pages_of(plan, positions, words), "schematic" if positions.schematic else "plan"
    is_split = len(pages) > 1
    return present(
        page.lead(f"{kind}-text", "text"),
        Figure("", plan_legend(drawings.content, words), name="legend"),
        page.figure("key-map", "key_map", key_map(plan)) if is_split else None,
        *(
            page.figure("sheet" if is_split else kind, "sheets[]", drawing, number=number, count=len(pages))
            for number, drawing in enumerate(pages, 1)
        ),
        *(
            Figure(words("drawing.enlarged", name=name), drawing, name="sheets[]")
            for name, drawing in enlargements(plan, drawings.content, words)
        ),
        pressures,
    )
