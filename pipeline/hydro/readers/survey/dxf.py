"""The lines and points of a DXF's model space."""

import codecs
import io
import logging
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from ezdxf import path as paths
from ezdxf import recover
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader

from hydro.model.findings import InputError, Source, error, note, warning
from hydro.model.settings import NOTHING
from hydro.model.units import FOOT, INCH
from hydro.readers import limits
from hydro.readers.survey.features import Features
from hydro.readers.survey.labels import level_in

_METRES = {1: INCH, 2: FOOT, 4: 1e-3, 5: 1e-2, 6: 1.0, 7: 1e3, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}  # by $INSUNITS
_BINARY = b"AutoCAD Binary DXF"
_CURVES = ("LWPOLYLINE", "POLYLINE", "ARC", "SPLINE", "ELLIPSE")
_SAG = 2e-4  # of a curve's size, between it and its chords
_SYMBOL = 10.0  # m across, up to which a block is a symbol and counts as a point
_CONTROL_POINT = 16  # the flag of a vertex that shapes a spline and is not on it


class _Drawn(NamedTuple):
    corners: list[Any]
    layer: str
    attributes: Mapping[str, Any] = NOTHING


def _mesh_corners(entity: Any) -> list[Any]:
    if entity.dxftype() == "MESH":
        return [tuple(corner) for corner in entity.vertices]
    return [vertex.dxf.location.xyz for vertex in entity.vertices if not vertex.is_face_record]


def _drop_control_points(polyline: Any) -> None:
    on_the_line = [vertex for vertex in polyline.vertices if not vertex.dxf.flags & _CONTROL_POINT]
    polyline.vertices[:] = on_the_line or polyline.vertices


def _curve(entity: Any) -> list[Any]:
    """Corners are kept as they are, and only arcs become chords."""
    path = paths.make_path(entity)
    corners = path.control_vertices()
    if not path.has_curves:
        return [vertex.xyz for vertex in corners]
    parts = entity.virtual_entities() if entity.dxftype() in ("LWPOLYLINE", "POLYLINE") else [entity]
    sizes = [part.dxf.radius for part in parts if part.dxftype() == "ARC"]
    size = min(sizes, default=float(np.ptp([vertex.xyz for vertex in corners], axis=0).max()))
    return [vertex.xyz for vertex in path.flattening(max(size, 1e-6) * _SAG, segments=1)]


class _Walker:
    def __init__(self, document: Drawing, features: Features) -> None:
        self.features, self.left_out = features, Counter[str]()
        self.foreign, self.references = Counter[str](), set[str]()
        self._sizes: dict[str, int] = {}
        self.hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}

    def _size(self, entity: Any, depth: int) -> int:
        """Return how many entities this one would expand into, without expanding it."""
        if depth > limits.NESTING:
            raise limits.past("nesting", limits.NESTING, self.features.source)
        is_shown = entity.dxftype() == "INSERT" and entity.dxf.layer.casefold() not in self.hidden - {"0"}
        if not is_shown or (block := entity.block()) is None:
            return 1
        if block.name not in self._sizes:
            self._sizes[block.name] = 1 + sum(self._size(part, depth + 1) for part in block)
        return int(entity.mcount * self._sizes[block.name])

    def refuse_if_huge(self, entities: Iterable[Any]) -> None:
        inserts = (entity for entity in entities if entity.dxftype() == "INSERT")
        if sum(self._size(insert, 0) for insert in inserts) > limits.DRAWN_LINES:
            raise limits.past("lines", limits.DRAWN_LINES, self.features.source)

    def _block(self, insert: Any, layer: str, depth: int) -> Iterator[_Drawn]:
        block = insert.block()
        if block is not None and (block.block.is_xref or block.block.is_xref_overlay) and not len(block):
            self.references.add(block.block.dxf.get("xref_path") or block.name)
            return
        told = {attribute.dxf.tag: attribute.dxf.text for attribute in insert.attribs}
        is_surveyed = level_in(told) is not None  # a survey's mark may be drawn at any size
        for one in insert.multi_insert() if insert.mcount > 1 else [insert]:
            drawn = list(self.walk(one.virtual_entities(), layer, depth + 1))
            corners = np.array([corner[:2] for part in drawn for corner in part.corners] or [(0.0, 0.0)])
            if is_surveyed or np.hypot(*np.ptp(corners, axis=0)) * self.scale <= _SYMBOL:
                yield _Drawn([one.ocs().to_wcs(one.dxf.insert).xyz], layer, told)
            else:
                yield from drawn

    @property
    def scale(self) -> float:
        return 1e-3 if self.features.unit == 1e-3 else 1.0  # any other declared unit is too often wrong

    def _shapes(self, entity: Any) -> Iterator[list[Any]]:
        """Yield the corners of each line or point that an entity draws. A face or a mesh gives its corners."""
        kind = entity.dxftype()
        if kind == "POLYLINE":
            _drop_control_points(entity)
        if kind == "LINE":
            yield [entity.dxf.start.xyz, entity.dxf.end.xyz]
        elif kind == "MLINE":
            corners = [corner.xyz for corner in entity.get_locations()]
            yield corners + corners[:1] * entity.is_closed
        elif kind.startswith(("AECC", "ACAD_PROXY")):
            self.foreign[kind] += 1
        elif kind == "POINT":
            yield [entity.dxf.location.xyz]
        elif kind == "CIRCLE":
            yield [entity.ocs().to_wcs(entity.dxf.center).xyz]
        elif kind == "3DFACE":
            yield from ([corner.xyz] for corner in entity.wcs_vertices())
        elif kind == "MESH" or (kind == "POLYLINE" and not (entity.is_2d_polyline or entity.is_3d_polyline)):
            yield from ([corner] for corner in _mesh_corners(entity))
        elif kind in _CURVES:
            yield _curve(entity)

    def walk(self, entities: Iterable[Any], inherited: str = "0", depth: int = 0) -> Iterator[_Drawn]:
        for entity in entities:
            kind, layer = entity.dxftype(), entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
            layer = inherited if layer == "0" else layer
            if layer.casefold() in self.hidden:
                self.left_out[layer] += 1
                continue
            with self.features.reading(f"{kind} {entity.dxf.handle or ''}, {layer}"):
                if kind == "INSERT":
                    yield from self._block(entity, layer, depth)
                else:
                    yield from (_Drawn(corners, layer) for corners in self._shapes(entity))


def read_dxf(data: bytes, source: Source) -> Features:
    logging.getLogger("ezdxf").setLevel(logging.CRITICAL)
    if sum(data.count(b"\n" + kind) for kind in (b"LINE", b"LWPOLYLINE", b"POLYLINE")) > limits.DRAWN_LINES:
        raise limits.past("lines", limits.DRAWN_LINES, source)  # before they are all made objects
    if data.startswith(_BINARY):
        document = Drawing.load(binary_tags_loader(data))
    elif b"EOF" not in data[-200:]:  # what was read of a cut file would pass for the whole network
        raise InputError(error("not-a-drawing", source, kind="DXF"))
    else:
        lines = (line.rstrip() for line in data.removeprefix(codecs.BOM_UTF8).splitlines())
        document = recover.read(io.BytesIO(b"\n".join(lines)), errors="replace")[0]
    features = Features(source, unit=_METRES.get(document.header.get("$INSUNITS", 0)))
    walker = _Walker(document, features)
    walker.refuse_if_huge(document.modelspace())
    for drawn in walker.walk(document.modelspace()):
        features.add(*drawn)
    if walker.references:
        features.findings.append(warning("references-unread", source, names=sorted(walker.references)))
    if walker.foreign:
        features.findings.append(warning("entities-unread", source, names=sorted(walker.foreign)))
    if walker.left_out:
        features.findings.append(note("layers-off", source, names=sorted(walker.left_out)))
    return features
