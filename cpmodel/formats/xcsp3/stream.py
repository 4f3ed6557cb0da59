"""XML as a stream of events, with libxml2's errors turned into ours."""

import re
from collections.abc import Iterator
from itertools import chain
from typing import TextIO

from lxml import etree

from cpmodel.errors import InputError, ModelError, UnsupportedError

XmlElement = etree._Element
Event = tuple[str, XmlElement]
_CHUNK = 1 << 16
_SHORT_TEXT = 300
_PAST_A_LIMIT = {
    "amplification|entity nesting": "entities that expand to many times the size of the file",
    "Excessive depth": "elements nested more than 2,048 deep",
    "Resource limit|too long|huge text": "a text of more than 1,000,000,000 bytes in one element",
}


def xml_events(stream: TextIO) -> Iterator[Event]:
    """("start" or "end", element) in document order. No outside entity is ever loaded."""
    events = chain.from_iterable(_batches(stream))
    first = next(events)
    _refuse_marked_up_entities(first[1])
    return chain([first], events)


def line_of(element: XmlElement) -> int | None:
    """Past 16 bits, libxml2 gives the line on which the first piece of the element's text ends."""
    line = element.sourceline
    if line is None or line < 0xFFFF:
        return line
    text = element.text or ""
    return line - text.count("\n") if len(text) < _SHORT_TEXT else line


def _batches(stream: TextIO) -> Iterator[Iterator[Event]]:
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
            parser.feed(chunk.encode(errors="replace"))
            yield parser.read_events()
            chunk = stream.read(_CHUNK)
        parser.close()
        yield parser.read_events()
    except etree.XMLSyntaxError as error:
        raise _translated(error) from None


def _translated(error: etree.XMLSyntaxError) -> ModelError:
    for pattern, cause in _PAST_A_LIMIT.items():
        if re.search(pattern, error.msg):
            return UnsupportedError(cause, error.lineno)
    cause = re.sub(r"\s*, line \d+, column \d+$", "", error.msg)
    return InputError(f"malformed XML: {cause}", error.lineno)


def _refuse_marked_up_entities(root: XmlElement) -> None:
    """libxml2 reports the elements in an entity at its first use only, so the others are lost."""
    dtd = root.getroottree().docinfo.internalDTD
    for entity in dtd.iterentities() if dtd else ():
        if "<" in (entity.content or ""):
            raise UnsupportedError(f"the entity {entity.name}, which holds elements", 1)


def _without_declaration(head: str) -> str:
    """The text is decoded already, and XML would forbid blank lines before a declaration."""
    return re.sub(r"\A\s*<\?xml\s[^>]*>", lambda found: "\n" * found[0].count("\n"), head)
