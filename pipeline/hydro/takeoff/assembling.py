"""Puts a crucero together from its recipe, piece by piece."""

from collections import Counter
from collections.abc import Mapping

from hydro.catalog.bolts import Bolts
from hydro.model.network import Size
from hydro.model.settings import ExtraPiece
from hydro.takeoff import pieces
from hydro.takeoff.assembly import Assembly, Face
from hydro.takeoff.layout import difference, elbows_for
from hydro.takeoff.pieces import IRON, UNCOUNTED, End, Item, Piece
from hydro.takeoff.recipes import Accessory, Arm, PlacedArm, Recipe, host_of, precedence
from hydro.takeoff.reductions import in_series_of, reducers, reduction


class _AssemblyBuilder:
    def __init__(self, first: Piece) -> None:
        self.pieces = [first]
        self.joints: list[tuple[Face, Face]] = []

    def attach(self, face: Face, chain: list[Piece]) -> Face:
        """Joins pieces one after another, with any adapters between. Returns the face left open."""
        for piece in chain:
            for part in (*pieces.adapters(self.pieces[face.piece].ends[face.end], piece.ends[0]), piece):
                self.joints.append((face, Face(len(self.pieces), 0)))
                face = Face(len(self.pieces), 1)
                self.pieces.append(part)
        return face

    def add_saddle(self, arm: int, branch: Size, side: float) -> Face:
        """On that arm's pipe, beyond its pieces. Returns the saddle's outlet."""
        index = next(index for index, piece in enumerate(self.pieces) if piece.arm == arm)
        end = self.pieces[index].ends[0]
        self.pieces[index] = pieces.saddle(end, branch, side)
        self.attach(Face(index, 1), [pieces.uncut_pipe(end.size, arm)])
        return Face(index, 2)


def _extra(recipe: Recipe, extras: tuple[ExtraPiece, ...], arm: Arm, entering: Size) -> list[Piece]:
    chain = []
    for extra in extras:
        sizes = [recipe.size(size) for size in extra.size] or [arm.size]
        for _ in range(extra.quantity):
            if extra.item == "reducer" and len(sizes) == 2:
                first, second = sorted(sizes, key=lambda size: size.flange != entering.flange)
                chain.append(pieces.reducer(first, second, IRON))
            elif extra.item == "elbow":
                angle = 90.0 if extra.angle is None else extra.angle
                chain.append(pieces.elbow(sizes[0], IRON, angle))
            else:
                chain.append(pieces.flanged(extra.item, sizes[0], IRON if extra.item == "spool" else None))
            entering = chain[-1].ends[1].size
    return chain


def _elbows(arm: Arm, placed: PlacedArm) -> list[Piece]:
    return [pieces.elbow(arm.size, arm.system, angle, placed.plane) for angle in elbows_for(placed.turn)]


def _arm_pieces(recipe: Recipe, index: int, outlet: Arm, with_elbows: bool = True) -> list[Piece]:
    """From the body outward, ending in the pipe. `outlet` has the size, system and series of the body's outlet."""
    placed = recipe.outlets[index]
    arm = placed.arm
    if arm.replaced is not None:
        chain = _extra(recipe, arm.replaced, arm, outlet.size)
    else:
        chain = reduction(recipe, outlet, arm)
        if with_elbows:
            chain += _elbows(arm, placed)
        if arm.check_valve:
            chain.append(pieces.flanged("check-valve", arm.size))
        if arm.valve:
            chain.append(pieces.flanged("gate-valve", arm.size))
            if arm.system == IRON and not arm.size.threaded:
                chain.append(pieces.flanged("spool", arm.size, IRON))
    chain += _extra(recipe, arm.added, arm, arm.size)
    if arm.is_equipment:
        last = pieces.terminal(arm.ends_in, arm.size)._replace(arm=index)
    else:
        last = pieces.pipe_end(arm.size, arm.system, index)
    return [*chain, last]


def _from_first_arm(recipe: Recipe, outlet: Arm) -> tuple[_AssemblyBuilder, Face]:
    """Inward from the first arm's pipe."""
    *inward, pipe = _arm_pieces(recipe, 0, outlet, with_elbows=False)
    builder = _AssemblyBuilder(pipe)
    return builder, builder.attach(Face(0, 0), [pieces.flipped(piece) for piece in reversed(inward)])


def _with_its_valve(accessory: Accessory, size: Size) -> list[Piece]:
    return [pieces.flanged("gate-valve", size), pieces.terminal(accessory.item, size, detail=accessory.detail)]


def _on_tees(builder: _AssemblyBuilder, face: Face, recipe: Recipe, main: Arm, some: tuple[Accessory, ...]) -> Face:
    """Each takes its own tee on the main, and a valve."""
    for number, accessory in enumerate(one for one in some if not one.on_saddle):
        item, size = accessory.item, accessory.size
        branch = main.size if size.nominal >= main.size.flange or item == "cap" else size
        tee_reduces = recipe.reducing and main.system == IRON
        port = 270 if number % 2 else 90
        tee = pieces.body(main.size, branch if tee_reduces else main.size, main.system, (port,))
        face = builder.attach(face, [tee])
        chain = [pieces.plug(branch, main.system)] if item == "cap" else _with_its_valve(accessory, branch)
        if not tee_reduces and branch is not main.size:
            chain = [*reducers(recipe, main.size, branch, IRON), *chain]
        builder.attach(Face(face.piece, 2), chain)
    return face


def _along_one_line(recipe: Recipe) -> _AssemblyBuilder:
    """One arm or two: no body, only elbows at the larger size."""
    main = recipe.outlets[0].arm
    builder, face = _from_first_arm(recipe, main)
    face = _on_tees(builder, face, recipe, main, recipe.accessories)
    if len(recipe.on_body) == 1:
        builder.attach(face, [pieces.plug(main.size, main.system)])
        return builder
    other = recipe.outlets[1]
    elbows = _elbows(main, other) if other.arm.replaced is None else []
    builder.attach(face, [*elbows, *_arm_pieces(recipe, 1, main, with_elbows=False)])
    return builder


def _with_bodies(recipe: Recipe, main: Arm) -> _AssemblyBuilder:
    """Tees and crosses in a row, from the front of the run to its back."""
    outlets, system = recipe.on_body, main.system
    by_port = {port: [i for i, outlet in enumerate(outlets) if outlet.port == port] for port in (0, 90, 180, 270)}
    builder, faces = None, {}
    for number, left in enumerate(by_port[90]):
        branches = [left, *by_port[270][::-1][number : number + 1]]
        arms = [outlets[index].arm for index in branches]
        reduces = recipe.reducing and all(system in (IRON, arm.system) for arm in arms)
        branch = main.size
        if reduces:
            branch = in_series_of(recipe, main, max(arms, key=lambda arm: (arm.size.flange, arm.size.trade)))
        piece = pieces.body(main.size, branch, system, (90, 270)[: len(branches)])
        if builder is None:
            builder = _AssemblyBuilder(pieces.flipped(piece))
            faces[by_port[0][0]], back = Face(0, 0), Face(0, 1)
        else:
            back = builder.attach(back, [pieces.flipped(piece)])
        faces |= {index: Face(back.piece, 2 + side) for side, index in enumerate(branches)}
    assert builder is not None
    faces[by_port[180][0]] = _on_tees(builder, back, recipe, main, recipe.accessories)
    for index in range(len(outlets)):
        piece_index, end = faces[index]
        outlet = main._replace(size=builder.pieces[piece_index].ends[end].size)
        builder.attach(faces[index], _arm_pieces(recipe, index, outlet))
    return builder


def _discharge_train(recipe: Recipe) -> _AssemblyBuilder:
    """In iron, in a row: the pumps, the air valve, the gauge, the meter, the other accessories, and the mains."""
    last = recipe.feeds
    run = Arm(recipe.outlets[last].arm.size, IRON)
    builder, face = _from_first_arm(recipe, run)

    def branches(face: Face, indices: range) -> Face:
        for index in indices:
            tee = pieces.body(run.size, run.size, IRON, (270,))
            face = builder.attach(face, [pieces.flanged("spool", run.size, IRON), tee])
            builder.attach(Face(face.piece, 2), _arm_pieces(recipe, index, run))
        return face

    def tapped(face: Face, outlet: End, chain: list[Piece]) -> Face:
        face = builder.attach(face, [pieces.tapped_spool(run.size, outlet)])
        builder.attach(Face(face.piece, 2), chain)
        return face

    def accessories(face: Face, some: tuple[Accessory, ...]) -> Face:
        for one in (one for one in some if one.on_saddle):
            face = tapped(face, pieces.end_of("flange", one.size, 90), _with_its_valve(one, one.size))
        return _on_tees(builder, face, recipe, run, some)

    face = accessories(branches(face, range(1, last)), recipe.accessories[:1])
    face = tapped(face, End("thread", run.size, 90), [pieces.gauge(run.size)])
    face = accessories(builder.attach(face, [pieces.flanged("flow-meter", run.size)]), recipe.accessories[1:])
    builder.attach(branches(face, range(last + 1, len(recipe.outlets))), _arm_pieces(recipe, last, run))
    return builder


def _directions_on_own_body(outlets: tuple[PlacedArm, ...]) -> list[float]:
    """Two arms leave as they lie, up to four by their ports, and more are spread evenly."""
    count = len(outlets)
    if count == 2:
        return [outlet.port + outlet.turn for outlet in outlets]
    if count <= 4:
        return [outlet.port for outlet in outlets]
    return [360 * index / count for index in range(count)]


def _with_own_body(recipe: Recipe, given: ExtraPiece, main: Arm) -> _AssemblyBuilder:
    sizes = [recipe.size(size) for size in given.size] or [main.size]
    ends = tuple(
        pieces.end_of("flange", sizes[-1] if outlet.port in (90, 270) else sizes[0], direction)
        for outlet, direction in zip(recipe.outlets, _directions_on_own_body(recipe.outlets), strict=True)
    )
    builder = _AssemblyBuilder(
        Piece(Item(given.item, tuple(pieces.named(size, IRON) for size in sizes), given.angle, IRON), ends)
    )
    for index, end in enumerate(ends):
        face = Face(0, index)
        if index == 0:
            face = _on_tees(builder, face, recipe, Arm(sizes[0], IRON), recipe.accessories)
        builder.attach(face, _arm_pieces(recipe, index, Arm(end.size, IRON), with_elbows=len(ends) > 2))
    return builder


def _uncut_if_plain(builder: _AssemblyBuilder) -> _AssemblyBuilder:
    """A saddle needs no joint in the pipe that it sits on."""
    items = [piece.counted.item for piece in builder.pieces]
    if items not in (["pipe", "pipe"], ["pipe", "gibault", "pipe"], ["pipe", "coupling", "pipe"]):
        return builder
    size = builder.pieces[0].ends[0].size
    uncut = _AssemblyBuilder(pieces.uncut_pipe(size, 0))
    uncut.attach(Face(0, 0), [pieces.uncut_pipe(size, 1)])
    return uncut


def _with_saddles(builder: _AssemblyBuilder, recipe: Recipe) -> _AssemblyBuilder:
    accessories, host = [one for one in recipe.accessories if one.on_saddle], host_of(recipe.on_body)
    if host is None or not (accessories or recipe.saddled):
        return builder
    builder, along = _uncut_if_plain(builder), recipe.outlets[host].port + recipe.outlets[host].turn
    side = 90.0
    for index in range(len(recipe.on_body), len(recipe.outlets)):
        arm, side = recipe.outlets[index].arm, difference(recipe.outlets[index].port, along)
        builder.attach(builder.add_saddle(host, arm.size, side), _arm_pieces(recipe, index, Arm(arm.size, IRON)))
    for one in accessories:
        side = -side
        builder.attach(builder.add_saddle(host, one.size, side), _with_its_valve(one, one.size))
    return builder


def _told_apart(piece: Piece, shared_names: frozenset[float]) -> Piece:
    """With the outside diameters that it takes, where its name alone could order the wrong one."""
    sizes = [end.size for end in piece.ends if end.goes_by_outside and end.size.outer is not None]
    if piece.counted.item in UNCOUNTED or all(size.trade not in shared_names for size in sizes):
        return piece
    return piece._replace(counted=piece.counted._replace(outside=pieces.outsides(*sizes)))


def _main_of(outlets: tuple[PlacedArm, ...]) -> Arm:
    """The largest. Among those of one name, that whose outside diameter leaves the fewest transitions."""
    first = min((outlet.arm for outlet in outlets), key=precedence)
    alike = [arm for arm, *_ in outlets if (arm.system, arm.size.trade) == (first.system, first.size.trade)]
    how_many = Counter(arm.size.outer for arm in alike)
    return max([first, *alike], key=lambda arm: how_many[arm.size.outer])


def assemble(recipe: Recipe, bolts: Mapping[str, Bolts]) -> Assembly:
    if recipe.feeds:
        builder = _discharge_train(recipe)
    elif recipe.body:
        builder = _with_saddles(_with_own_body(recipe, recipe.body, _main_of(recipe.outlets)), recipe)
    elif len(recipe.on_body) > 2:
        builder = _with_saddles(_with_bodies(recipe, _main_of(recipe.on_body)), recipe)
    else:
        builder = _with_saddles(_along_one_line(recipe), recipe)
    made = builder.pieces
    if recipe.shared_names:
        made = [_told_apart(piece, recipe.shared_names) for piece in made]
    return Assembly(recipe, tuple(made), tuple(builder.joints), bolts)
