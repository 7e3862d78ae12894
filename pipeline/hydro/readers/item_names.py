"""The item that a piece or a price names, by its key or by its word in either language."""

from collections.abc import Iterator
from functools import cache

from hydro.catalog.names import folded
from hydro.model.language import LANGUAGES, catalogue
from hydro.readers.tree import KeyGroup

# A project written before these were items may have coined their words for its own pieces, and locked them so.
_ONCE_COINED = frozenset(
    {"threaded-adapter", "union", "class-change", "throttle-valve", "break-pressure-chamber"}
    | {"column-pipe", "foot-valve", "relief-valve", "flow-meter", "pressure-gauge"}
    | {"saddle", "transition", "globe-valve", "angle-valve", "butterfly-valve", "sluice-gate", "strainer", "nozzle"}
    | {"air-vessel", "surge-tank"}
)


@cache
def _item_names() -> dict[str, str]:
    words = {folded(word): item for language in LANGUAGES for item, word in catalogue(language, "items").items()}
    return words | {folded(item): item for item in catalogue("en", "items")} | {"tubo": "pipe", "valvula": "gate-valve"}


def _own_pieces(fittings: KeyGroup) -> Iterator[KeyGroup]:
    for edit in fittings.section("cruceros").values():
        for pieces in (*edit.section("add").values(), *edit.section("replace").values(), edit.get("loose", ())):
            yield from pieces
        yield edit.section("body")


def item_named(typed: str, fittings: KeyGroup) -> str:
    item = _item_names().get(folded(typed), typed)
    may_be_coined = item in _ONCE_COINED and fittings.get("rules") != "field"
    return typed if may_be_coined and any(piece.get("item") == typed for piece in _own_pieces(fittings)) else item
