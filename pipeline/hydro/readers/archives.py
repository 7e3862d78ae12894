"""ZIP archives and XML, opened within the limits and with nothing fetched or expanded."""

import io
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.parsers import expat

from hydro.model.findings import InputError, Source, error
from hydro.readers import limits


class _PastTheProlog(Exception):
    pass


def open_archive(data: bytes, source: Source, most: int | None = None) -> zipfile.ZipFile:
    """No entry unpacks to more than it declares, so their declared sizes bound the memory."""
    archive, most = zipfile.ZipFile(io.BytesIO(data)), most or limits.UNPACKED_BYTES
    if len(archive.infolist()) > limits.ARCHIVED_FILES:
        raise limits.past("files", limits.ARCHIVED_FILES, source)
    if sum(entry.file_size for entry in archive.infolist()) > most:
        raise limits.past("bytes", most, source)
    return archive


def unpacked(archive: zipfile.ZipFile, name: str) -> bytes:
    with archive.open(name) as entry:
        return entry.read(archive.getinfo(name).file_size)


def refuse_entities(xml: bytes | str, source: Source) -> None:
    """A document type may name outside files, or entities that swell without end. It can only stand first."""

    def doctype(*_: object) -> None:
        raise InputError(error("xml-doctype", source))

    def first_element(*_: object) -> None:
        raise _PastTheProlog

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = doctype, first_element
    try:
        parser.Parse(xml, True)
    except _PastTheProlog, expat.ExpatError:  # whoever reads it whole reports bad syntax
        return


def xml_events(xml: bytes | str, source: Source) -> Iterator[tuple[str, str, ElementTree.Element]]:
    """`start` or `end`, the element's name without its namespace, and the element."""
    refuse_entities(xml, source)
    depth = count = 0
    try:
        stream = io.BytesIO(xml) if isinstance(xml, bytes) else io.StringIO(xml)
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            depth, count = depth + (1 if event == "start" else -1), count + (event == "start")
            if depth > limits.NESTING:
                raise limits.past("nesting", limits.NESTING, source)
            if count > limits.VALUES:
                raise limits.past("values", limits.VALUES, source)
            yield event, element.tag.rpartition("}")[2], element
    except ElementTree.ParseError as problem:
        raise InputError(error("xml-syntax", source._replace(line=problem.position[0]))) from None
