"""KML, KMZ and GPX: lines and points in longitude and latitude."""

import html
import posixpath
import re
from collections.abc import Iterator
from itertools import batched
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from hydro.model.findings import InputError, Source, error, warning
from hydro.readers import limits
from hydro.readers.archives import open_archive, unpacked, xml_events
from hydro.readers.files import decode
from hydro.readers.survey.features import GLOBE, Features

_TABLE_ROW = re.compile(r"<tr[^<>]*>\s*<t[dh][^<>]*>([^<]*)</t[dh]>\s*<td[^<>]*>([^<]*)</td>\s*</tr>", re.IGNORECASE)


def _text(data: bytes, source: Source) -> str:
    """Decoded here, since what a file declares of its encoding is often wrong."""
    return decode(data, source._replace(line=1)).lstrip()


def _attributes(placemark: Element) -> dict[str, str]:
    """ArcGIS writes the attributes only into the description, as a table of two columns."""
    rows = _TABLE_ROW.findall(placemark.findtext("{*}description", ""))
    told = {html.unescape(name).strip(): html.unescape(value).strip().replace("<Null>", "") for name, value in rows}
    told |= {data.get("name", ""): data.findtext("{*}value", "") for data in placemark.iterfind(".//{*}Data")}
    told |= {data.get("name", ""): data.text or "" for data in placemark.iterfind(".//{*}SimpleData")}
    return {"label": placemark.findtext("{*}name", "").strip(), **told}


def _corners(text: str) -> Iterator[list[float]]:
    """Some programs join the corners with commas too. Decimal points tell that from decimal commas."""
    for joined in re.sub(r"\s*,\s*", ",", text).split():
        parts = joined.removesuffix(",").split(",")
        size = len(parts)
        if size > 3 and all("." in part for part in parts[0::3] + parts[1::3]) and _is_one_place(parts, 3):
            size = 3
        elif size > 3 and all("." in part for part in parts) and _is_one_place(parts, 2):
            size = 2
        yield from (list(map(float, corner)) for corner in batched(parts, size, strict=True))


def _is_one_place(parts: list[str], size: int) -> bool:
    """Tell whether corners of this many numbers would all lie within a degree of the first."""
    offsets = (abs(float(part) - float(parts[axis])) for axis in (0, 1) for part in parts[axis::size])
    return len(parts) % size == 0 and max(offsets) < 1


def _geometries(placemark: Element) -> Iterator[tuple[Element, list[list[float]]]]:
    for kind, within in (("LineString", ""), ("Point", ""), ("Polygon", "{*}outerBoundaryIs//")):
        for shape in placemark.iterfind(f".//{{*}}{kind}"):
            yield shape, list(_corners(shape.findtext(within + "{*}coordinates", "")))
    for track in placemark.iterfind(".//{*}Track"):
        yield track, [list(map(float, (corner.text or "").split())) for corner in track.iterfind("{*}coord")]


def _add_placemark(placemark: Element, layer: str, features: Features) -> None:
    attributes = _attributes(placemark)
    with features.reading(attributes["label"] or placemark.get("id") or layer):
        for shape, rows in _geometries(placemark):
            if any(not 2 <= len(row) <= 3 for row in rows):
                raise ValueError("a corner has two or three numbers")
            is_relative = shape.findtext("{*}altitudeMode", "").strip().startswith("relative")
            if is_relative and any(any(row[2:]) for row in rows):
                rows = [row[:2] for row in rows]
                if not any(finding.code == "heights-relative" for finding in features.findings):
                    features.findings.append(warning("heights-relative", features.source, name=attributes["label"]))
            features.add(rows, layer, attributes, is_area=shape.tag.endswith("Polygon"))


def _with_prefixes_declared(text: str) -> str:
    """Google Earth opens, and has written, files that use a prefix such as `xsi` and never declare it."""
    used = re.findall(r"<([A-Za-z]\w*):\w|\s([A-Za-z]\w*):\w+\s*=", text)
    root = re.search(r"<[A-Za-z][\w:.-]*([^>]*)", text)
    if root is None:
        return text
    lacking = set(map("".join, used)) - {"xml", "xmlns", *re.findall(r"xmlns:(\w+)", root[1])}
    declared = "".join(f' xmlns:{prefix}="urn:undeclared"' for prefix in sorted(lacking))
    return text[: root.start(1)] + declared + text[root.start(1) :]


def _add_document(data: bytes, features: Features) -> list[str]:
    """Add a KML document, in which a placemark's layer is its folder. Return the addresses that it links to."""
    source, folders, links = features.source, list[Element](), []
    for event, name, element in xml_events(_with_prefixes_declared(_text(data, source)), source):
        if name in ("Folder", "Document"):
            folders = [*folders, element] if event == "start" else folders[:-1]
        elif event == "end" and name == "NetworkLink":
            links.append(element.findtext(".//{*}href", "").strip())
        elif event == "end" and name == "Placemark":
            titles = (child for child in (folders[-1][:5] if folders else ()) if child.tag.rpartition("}")[2] == "name")
            _add_placemark(element, next(((child.text or "").strip() for child in titles), ""), features)
            element.clear()
    return links


def read_kml(data: bytes, source: Source) -> Features:
    features = Features(source, GLOBE)
    links = _add_document(data, features)
    features.findings += [warning("link-not-followed", source, name=link[:200]) for link in links]
    return features


def read_kmz(data: bytes, source: Source) -> Features:
    """Read the archive's main document, and those inside it to which that links."""
    archive, features = open_archive(data, source, limits.FILE_BYTES), Features(source, GLOBE)
    names = sorted((name for name in archive.namelist() if name.lower().endswith(".kml")), key=lambda n: n != "doc.kml")
    if not names:
        raise InputError(error("not-a-drawing", source, kind="KMZ"))
    queue = names[:1]
    for name in queue:
        for link in _add_document(unpacked(archive, name), features):
            inside = posixpath.normpath(posixpath.join(posixpath.dirname(name), unquote(link)))
            if inside not in names:
                features.findings.append(warning("link-not-followed", source, name=link[:200]))
            elif inside not in queue:
                queue.append(inside)
    return features


def read_gpx(data: bytes, source: Source) -> Features:
    """A track's layer is its name."""
    features = Features(source, GLOBE)

    def corner(point: Element) -> tuple[float, float, float]:
        return float(point.attrib["lon"]), float(point.attrib["lat"]), float(point.findtext("{*}ele") or 0.0)

    for event, name, element in xml_events(_text(data, source), source):
        if event == "end" and name in ("wpt", "rte", "trk"):
            label = element.findtext("{*}name", "").strip()
            with features.reading(label or name):
                if name == "wpt":
                    features.add([corner(element)], "waypoints", {"label": label})
                for part in [element] if name == "rte" else element.iterfind("{*}trkseg"):
                    features.add(map(corner, part.iterfind(f"{{*}}{name}pt")), label)
            element.clear()
    return features
