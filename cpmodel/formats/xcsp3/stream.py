"""XML as a stream of events, with libxml2's errors turned into ours."""

import codecs
import re
from collections.abc import Iterator
from io import BufferedIOBase

from lxml import etree

from cpmodel.errors import InputError

XmlElement = etree._Element
_CHUNK_BYTES = 1 << 16


def xml_events(stream: BufferedIOBase) -> Iterator[tuple[str, XmlElement]]:
    """("start" or "end", element) in document order. No outside entity is ever loaded."""
    parser = etree.XMLPullParser(
        events=("start", "end"),
        huge_tree=True,  # a table is one text node
        remove_comments=True,
        remove_pis=True,
        resolve_entities="internal",
        no_network=True,
    )
    chunk = _declaration_first(stream.read(_CHUNK_BYTES))
    if not chunk.strip():
        raise InputError("the file is empty")
    try:
        while chunk:
            parser.feed(chunk)
            yield from parser.read_events()  # type: ignore[misc]
            chunk = stream.read(_CHUNK_BYTES)
        parser.close()
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        raise InputError(f"malformed XML: {cause}", error.lineno) from None


def _declaration_first(head: bytes) -> bytes:
    """XML forbids blank lines before its declaration. Moving them behind it keeps line numbers."""
    return re.sub(rb"\A(\s+)(<\?xml.*?\?>)", rb"\2\1", head.removeprefix(codecs.BOM_UTF8))


def release(element: XmlElement) -> None:
    """Free an element that has been read, and those before it, so memory stays level."""
    element.clear(keep_tail=True)
    parent = element.getparent()
    while parent is not None and element.getprevious() is not None:
        del parent[0]
