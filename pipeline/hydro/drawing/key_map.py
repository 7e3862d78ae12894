"""The sheets of the plan, over the network."""

from hydro.drawing import backdrop
from hydro.drawing.lettering import LETTER
from hydro.drawing.plan_content import PlanContent
from hydro.drawing.plan_view import View
from hydro.drawing.shapes import ACCENT, GREY, Box, Drawing, Path, Shape, Text, fitted, middle, rectangle
from hydro.drawing.tiling import Tiles
from hydro.model.network import Point


def _numbered(boxes: list[Box], current: int | None) -> list[Shape]:
    shapes: list[Shape] = []
    for number, box in enumerate(boxes, 1):
        shapes.append(rectangle("legend", box, 1.0 if number == current else 0.2, ACCENT))
        side, (x, y) = min(box[2] - box[0], box[3] - box[1]), middle(box)
        if side > LETTER:
            size = min(max(side / 4, LETTER), 8.0)
            shapes.append(Text("legend", (x, y - size / 3), str(number), size, "middle", colour=ACCENT, bold=True))
    return shapes


class KeyMap:
    def __init__(self, content: PlanContent, tiles: Tiles, size: Point) -> None:
        grounds = [view.ground for view in tiles.values()]
        left, bottom, right, top = fitted([rectangle("frame", ground) for ground in grounds], 0.0).box
        scale = max((right - left) / size[0], (top - bottom) / size[1])
        whole = View((left, bottom), scale, (0, 0, (right - left) / scale, (top - bottom) / scale))
        lines = [Path("legend", list(map(whole.on_paper, one.route)), 0.13, GREY) for one in content.strokes.values()]
        self._boxes = [(*whole.on_paper(ground[:2]), *whole.on_paper(ground[2:])) for ground in grounds]
        self._network = Drawing(whole.box, backdrop.cleared(lines, _numbered(self._boxes, None), []))

    def stressing(self, sheet: int) -> Drawing:
        return Drawing(self._network.box, [*self._network.shapes, *_numbered(self._boxes, sheet)])
