"""Walks an XCSP3 document once, holding one constraint's XML at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from cpmodel.errors import InputError, ModelError, UnsupportedError
from cpmodel.formats.source import FilePath, open_source
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.objective import read_objective
from cpmodel.formats.xcsp3.stream import XmlElement, release, xml_events
from cpmodel.formats.xcsp3.templates import Template, post_slide
from cpmodel.formats.xcsp3.terms import Terms
from cpmodel.formats.xcsp3.variables import declare
from cpmodel.model import Model


def read_xcsp3(path: FilePath) -> Model:
    with open_source(path) as source:
        return parse_xcsp3(source)


def parse_xcsp3(text: TextIO) -> Model:
    return _Reader(xml_events(text)).read_instance()


class _Reader:
    """Recursive descent. A method is entered after its element's start and consumes its end."""

    def __init__(self, events: Iterator[tuple[str, XmlElement]]) -> None:
        self._events = events
        self._model = Model()

    def read_instance(self) -> Model:
        _, root = next(self._events)
        head = Node(root, shallow=True)
        if head.tag != "instance":
            raise InputError(f"not an XCSP3 instance: it starts with <{head.tag}>", head.line)
        head.choice("format", ("XCSP3",), "XCSP3")
        kind = head.choice("type", ("CSP", "COP"), "CSP")
        head.refuse_unread()
        terms = None
        for section in self._children():
            with _located(section):
                if section.tag == "variables" and terms is None:
                    self._read_variables(section)
                    terms = Terms(self._model)
                elif terms is None or section.tag == "variables":
                    raise InputError("an <instance> starts with its one <variables>")
                else:
                    self._read_section(section, terms)
        for _ in self._events:  # a fault after the root's end is still a fault
            pass
        if terms is None:
            raise InputError("<instance> has no <variables>", head.line)
        if kind == "COP" and self._model.objective is None:
            raise InputError('an instance of type="COP" needs an objective', head.line)
        return self._model

    def _read_variables(self, section: XmlElement) -> None:
        for child in self._contents(section):
            with _located(child):
                declare(self._model, self._whole(child))

    def _read_section(self, section: XmlElement, terms: Terms) -> None:
        if section.tag == "constraints":
            self._read_block(section, terms)
        elif section.tag == "objectives":
            self._read_objectives(section, terms)
        elif section.tag == "annotations":  # advice to solvers, without effect on the answer
            self._whole(section)
        else:
            raise UnsupportedError(f"<{section.tag!s}> inside <instance>")

    def _read_block(self, block: XmlElement, terms: Terms) -> None:
        for child in self._contents(block):
            with _located(child):
                if child.tag == "block":
                    self._read_block(child, terms)
                elif child.tag == "group":
                    self._read_group(child, terms)
                elif child.tag == "slide":
                    post_slide(self._whole(child), terms)
                else:
                    Template(self._whole(child), terms).post()

    def _read_group(self, group: XmlElement, terms: Terms) -> None:
        template = None
        for child in self._contents(group):
            node = self._whole(child)
            if (node.tag == "args") == (template is None):
                raise InputError("a <group> holds one constraint, then its <args>", node.line)
            if template is None:
                template = Template(node, terms)
            else:
                node.refuse_unread()
                template.post(terms.terms(node), node.line)

    def _read_objectives(self, section: XmlElement, terms: Terms) -> None:
        section.attrib.pop("combination", "")  # says nothing about a single objective
        for child in self._contents(section):
            with _located(child):
                if self._model.objective:
                    raise UnsupportedError(f"<{child.tag!s}> as a second objective")
                self._model.objective = read_objective(self._whole(child), terms)

    def _contents(self, container: XmlElement) -> Iterator[XmlElement]:
        """The children of an element that has no meaning of its own."""
        Node(container, shallow=True).refuse_unread()
        previous = None
        for child in self._children():
            _refuse_text(container, container.text if previous is None else previous.tail)
            yield child
            previous = child
        _refuse_text(container, container.text if previous is None else previous.tail)

    def _children(self) -> Iterator[XmlElement]:
        for event, element in self._events:
            if event == "end":
                return
            yield element
            release(element)

    def _whole(self, element: XmlElement) -> Node:
        for _, ended in self._events:
            if ended is element:
                break
        return Node(element)


def _refuse_text(container: XmlElement, text: str | None) -> None:
    if text and text.strip():
        cause = f"stray text '{text.strip()[:30]}' inside <{container.tag!s}>"
        raise InputError(cause, container.sourceline)


@contextmanager
def _located(element: XmlElement) -> Iterator[None]:
    line = element.sourceline
    try:
        yield
    except ModelError as error:
        raise error.at(line=line) from None
