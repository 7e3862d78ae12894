"""Special pieces by system, their ends, and what joins two ends that do not meet."""

from typing import Literal, NamedTuple

from hydro.catalog.series import differ_outside, with_trade_dn
from hydro.catalog.tables import built_in
from hydro.model.network import Size

IRON = "cast-iron"
THREADED_IRON = "galvanized-steel"
# Ends that meet, and what the joint is. A Gibault's sleeve slides over a plain iron end.
JOINTS = {
    ("flange", "flange"): "flanged",
    ("thread", "thread"): "threaded",
    ("weld", "weld"): "fused",
    ("bell", "spigot"): "push-fit",
    ("plain", "sleeve"): "gibault",
    ("barrel", "barrel"): "uncut",  # the pipe runs on under a saddle
}
_FITTING_END = {IRON: "flange", "pvc": "bell", "hdpe": "weld"}
_PIPE_END = {IRON: "plain", "pvc": "spigot", "hdpe": "weld"}
_MATES = {"bell": "spigot", "spigot": "bell", "weld": "weld", "plain": "sleeve"}
_SYSTEM_OF_END = {"bell": "pvc", "spigot": "pvc", "weld": "hdpe", "plain": IRON, "sleeve": IRON}
UNCOUNTED = ("pipe", "equipment")
Plane = Literal["horizontal", "vertical", "combined"]


class Item(NamedTuple):
    """A line of the quantities."""

    item: str
    size: tuple[float, ...] = ()
    angle: float | None = None
    material: str | None = None
    detail: str | None = None
    outside: tuple[float, ...] = ()  # in mm, where its size's name does not say which pipe it takes


class End(NamedTuple):
    kind: str
    size: Size
    direction: float  # outward, in degrees from the piece's axis

    @property
    def name(self) -> float:
        return self.size.trade if self.kind in ("bell", "spigot", "weld") else self.size.flange

    @property
    def goes_by_outside(self) -> bool:
        """A flange or a thread of one DN is the same for every pipe."""
        return self.kind not in ("flange", "thread")


class Piece(NamedTuple):
    counted: Item
    ends: tuple[End, ...]
    arm: int | None = None  # of a pipe or equipment
    plane: Plane = "horizontal"  # of an elbow


def named(size: Size, system: str | None) -> float:
    """Plastic fittings go by the pipe's name and flanged ones by their DN; 75 is a usual name for DN 80."""
    if system in ("pvc", "hdpe") or (size.trade, size.flange) == (75, 80):
        return size.trade
    return size.flange


def as_in_the_field(size: Size) -> Size:
    size = with_trade_dn(size)
    return size._replace(threaded=size.flange < built_in("field_rules")["threaded_under"])


def end_of(kind: str, size: Size, direction: float) -> End:
    """A size that is threaded has a thread wherever a larger one has a flange or a plain iron end."""
    return End("thread" if size.threaded and kind in ("flange", "plain") else kind, size, direction)


def _made_of(system: str | None, *sizes: Size) -> str | None:
    return THREADED_IRON if system == IRON and all(size.threaded for size in sizes) else system


def joint_kind(first: End, second: End) -> str | None:
    return JOINTS.get((first.kind, second.kind)) or JOINTS.get((second.kind, first.kind))


def fit(first: End, second: End) -> bool:
    """Whether two ends can be joined as they are."""
    if not joint_kind(first, second) or first.name != second.name:
        return False
    return not (first.goes_by_outside and differ_outside(first.size, second.size))


def outsides(*sizes: Size) -> tuple[float, ...]:
    """In mm, each once, the largest first."""
    return tuple(sorted({round(size.outside * 1e3, 1) for size in sizes}, reverse=True))


def in_line(item: str, size: Size, system: str | None, first: str, second: str, detail: str | None = None) -> Piece:
    return Piece(
        Item(item, (named(size, system),), None, _made_of(system, size), detail),
        (end_of(first, size, 180), end_of(second, size, 0)),
    )


def flanged(item: str, size: Size, system: str | None = None) -> Piece:
    return in_line(item, size, system, "flange", "flange")


def terminal(item: str, size: Size, system: str | None = None, detail: str | None = None) -> Piece:
    return Piece(
        Item(item, (named(size, system),), None, _made_of(system, size), detail),
        (end_of(_FITTING_END[system or IRON], size, 180),),
    )


def tapped_spool(size: Size, outlet: End) -> Piece:
    spool = flanged("spool", size, IRON)
    return spool._replace(ends=(*spool.ends, outlet))


def saddle(pipe: End, branch: Size, side: float) -> Piece:
    """With the stub of pipe that it sits on, which begins at that end. Its third end is the outlet."""
    return Piece(
        Item("saddle", (pipe.size.trade, named(branch, IRON))),
        (pipe, End("barrel", pipe.size, 0), end_of("flange", branch, side)),
    )


def gauge(size: Size) -> Piece:
    """`size` is that of the spool into which it is screwed."""
    return Piece(Item("pressure-gauge"), (End("thread", size, 180),))


def pipe_end(size: Size, system: str, arm: int) -> Piece:
    return Piece(Item("pipe", (size.nominal,)), (end_of(_PIPE_END[system], size, 180),), arm)


def uncut_pipe(size: Size, arm: int) -> Piece:
    return Piece(Item("pipe", (size.nominal,)), (End("barrel", size, 180),), arm)


def plug(size: Size, system: str) -> Piece:
    return terminal("blind-flange" if system == IRON and not size.threaded else "cap", size, system)


def elbow(size: Size, system: str, turn: float, plane: Plane = "horizontal") -> Piece:
    kind = _FITTING_END[system]
    return Piece(
        Item("elbow", (named(size, system),), abs(turn), _made_of(system, size)),
        (end_of(kind, size, 180), end_of(kind, size, turn)),
        plane=plane,
    )


def reducer(first: Size, second: Size, system: str) -> Piece:
    """In PVC its first end is a spigot, which goes straight into the body's bell."""
    kind = _FITTING_END[system]
    sizes = tuple(sorted((named(first, system), named(second, system)), reverse=True))
    return Piece(
        Item("reducer", sizes, None, _made_of(system, first, second)),
        (end_of("spigot" if system == "pvc" else kind, first, 180), end_of(kind, second, 0)),
    )


def body(run: Size, branch: Size, system: str, ports: tuple[int, ...]) -> Piece:
    """A tee or a cross. Its ends are the back and front of the run, and then the branches."""
    kind = _FITTING_END[system]
    ends = (end_of(kind, run, 180), end_of(kind, run, 0), *(end_of(kind, branch, port) for port in ports))
    return Piece(
        Item(
            "tee" if len(ports) == 1 else "cross",
            (named(run, system), named(branch, system)),
            None,
            _made_of(system, run, branch),
        ),
        ends,
    )


def flipped(piece: Piece) -> Piece:
    return piece._replace(ends=(piece.ends[1], piece.ends[0], *piece.ends[2:]))


def _to_flange(end: End) -> list[Piece]:
    """Or to a thread, in a size that takes threads."""
    if end.kind in ("flange", "thread"):
        return []
    if end.size.threaded:
        if end.kind == "weld":
            return [in_line("threaded-adapter", end.size, "hdpe", "weld", "flange")]
        return [in_line("threaded-adapter", end.size, "pvc", "bell" if end.kind == "spigot" else "spigot", "flange")]
    if end.kind == "plain":
        return [
            in_line("gibault", end.size, IRON, "sleeve", "sleeve"),
            in_line("flanged-end", end.size, IRON, "plain", "flange"),
        ]
    if end.kind == "weld":
        return [in_line("stub-end", end.size, "hdpe", "weld", "flange")]
    own = "bell" if end.kind == "spigot" else "spigot"
    return [in_line("flanged-adapter", end.size, "pvc", own, "flange", own)]


def _transition(first: End, second: End) -> Piece:
    system = _SYSTEM_OF_END[first.kind]
    names = tuple(sorted({named(first.size, system), named(second.size, system)}, reverse=True))
    return Piece(
        Item("transition", names, None, system, outside=outsides(first.size, second.size)),
        (End(_MATES[first.kind], first.size, 180), End(_MATES[second.kind], second.size, 0)),
    )


def adapters(first: End, second: End) -> list[Piece]:
    """The pieces between two ends, from the first. Unlike materials meet through a pair of flanges."""
    are_of_one_system = first.kind in _MATES and _SYSTEM_OF_END[first.kind] == _SYSTEM_OF_END.get(second.kind)
    if are_of_one_system and differ_outside(first.size, second.size):
        return [_transition(first, second)]
    if joint_kind(first, second):
        return []
    if first.kind == second.kind and first.name == second.name:
        item, system, own = {
            "bell": ("nipple", "pvc", "spigot"),
            "spigot": ("coupling", "pvc", "bell"),
            "plain": ("gibault", IRON, "sleeve"),
        }[first.kind]
        return [in_line(item, first.size, system, own, own)]
    return [*_to_flange(first), *(flipped(piece) for piece in reversed(_to_flange(second)))]
