"""XML as a stream of events, with libxml2's errors turned into ours."""

import re
from collections.abc import Iterator
from typing import TextIO

from lxml import etree

from cpmodel.errors import InputError

XmlElement = etree._Element
_CHUNK = 1 << 16


def xml_events(stream: TextIO) -> Iterator[tuple[str, XmlElement]]:
    """("start" or "end", element) in document order. No outside entity is ever loaded."""
    parser = etree.XMLPullParser(
        events=("start", "end"),
        huge_tree=True,  # a table is one text node
        remove_comments=True,
        remove_pis=True,
        resolve_entities="internal",
        no_network=True,
    )
    chunk = _without_declaration(stream.read(_CHUNK))
    if not chunk.strip():
        raise InputError("the file is empty")
    try:
        while chunk:
            parser.feed(chunk.encode())
            yield from parser.read_events()
            chunk = stream.read(_CHUNK)
        parser.close()
    except etree.XMLSyntaxError as error:
        cause = re.sub(r", line \d+, column \d+$", "", error.msg)
        raise InputError(f"malformed XML: {cause}", error.lineno) from None


def _without_declaration(head: str) -> str:
    """The text is decoded already, and XML would forbid blank lines before a declaration."""
    return re.sub(r"\A\s*<\?xml\s[^>]*>", lambda found: "\n" * found[0].count("\n"), head)


def release(element: XmlElement) -> None:
    """Free an element that has been read, and those before it, so memory stays level."""
    element.clear(keep_tail=True)
    parent = element.getparent()
    while parent is not None and element.getprevious() is not None:
        del parent[0]
