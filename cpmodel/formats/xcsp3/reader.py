"""Walks an XCSP3 document once, holding one constraint's XML at a time."""

from collections.abc import Iterator
from typing import TextIO

from cpmodel.errors import InputError, ModelError, UnsupportedError
from cpmodel.formats.source import FilePath, open_source
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.objective import read_objective
from cpmodel.formats.xcsp3.stream import Event, XmlElement, line_of, xml_events
from cpmodel.formats.xcsp3.templates import Labels, Template, post_slide
from cpmodel.formats.xcsp3.terms import Terms
from cpmodel.formats.xcsp3.variables import declare_all
from cpmodel.limits import allow_deep_expressions
from cpmodel.model import Model


def read_xcsp3(path: FilePath) -> Model:
    with open_source(path) as source:
        return parse_xcsp3(source)


def parse_xcsp3(text: TextIO) -> Model:
    allow_deep_expressions()
    reader = _Reader(xml_events(text))
    try:
        return reader.read_instance()
    except ModelError as error:
        raise error.at(line=reader.line) from None


class _Reader:
    """Recursive descent. A method is entered after its element's start and consumes its end."""

    def __init__(self, events: Iterator[Event]) -> None:
        self.line: int | None = None  # of the last element entered
        self._events = events
        self._model = Model()

    def read_instance(self) -> Model:
        _, root = next(self._events)
        head, self.line = Node(root, shallow=True), root.sourceline
        if head.tag != "instance":
            raise InputError(f"not an XCSP3 instance: it starts with <{head.tag}>", head.line)
        head.choice("format", ("XCSP3",), "XCSP3")
        kind = head.choice("type", ("CSP", "COP"), "CSP")
        head.refuse_unread()
        terms = None
        for section in self._children(root):
            if section.tag == "variables" and terms is None:
                declare_all(self._model, map(self._whole, self._contents(section)))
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

    def _read_section(self, section: XmlElement, terms: Terms) -> None:
        if section.tag == "constraints":
            self._read_block(section, terms, Labels())
        elif section.tag == "objectives":
            self._read_objectives(section, terms)
        elif section.tag == "annotations":  # advice to solvers, without effect on the answer
            self._finish(section)
        else:
            raise UnsupportedError(f"<{section.tag!s}> inside <instance>")

    def _read_block(self, block: XmlElement, terms: Terms, labels: Labels) -> None:
        for child in self._contents(block):
            tag = child.tag
            if tag == "block":
                self._read_block(child, terms, labels.inside(child.get))
            elif tag == "group":
                self._read_group(child, terms, labels.inside(child.get))
            elif tag == "slide":
                post_slide(self._whole(child), terms, labels)
            else:
                Template(self._whole(child), terms, labels).post()

    def _read_group(self, group: XmlElement, terms: Terms, labels: Labels) -> None:
        template = None
        for child in self._contents(group):
            if (child.tag == "args") == (template is None):
                raise InputError("a <group> holds one constraint, then its <args>")
            if template is None:
                template = Template(self._whole(child), terms, labels)
                continue
            self._finish(child)
            own = None
            if len(child) or child.keys():
                Node(child).refuse_unread()
                own = template.labels.inside(child.get)
            template.post(terms.in_text(child.text or ""), self.line, own)

    def _read_objectives(self, section: XmlElement, terms: Terms) -> None:
        section.attrib.pop("combination", "")  # says nothing about a single objective
        for child in self._contents(section):
            if self._model.objective:
                raise UnsupportedError(f"<{child.tag!s}> as a second objective")
            self._model.objective = read_objective(self._whole(child), terms)

    def _contents(self, container: XmlElement) -> Iterator[XmlElement]:
        """The children of an element that has no meaning of its own."""
        Node(container, shallow=True).refuse_unread()
        return self._children(container)

    def _children(self, container: XmlElement) -> Iterator[XmlElement]:
        """Each is freed once the next has begun, so memory stays level."""
        previous = None
        for event, element in self._events:
            text = container.text if previous is None else previous.tail
            if text and not text.isspace():
                raise InputError(f"stray text '{text.strip()[:30]}' inside <{container.tag!s}>")
            if previous is not None:
                previous.clear()
                del container[0]
            if event == "end":
                return
            self.line = line_of(element)
            yield element
            previous = element

    def _whole(self, element: XmlElement) -> Node:
        self._finish(element)
        return Node(element)

    def _finish(self, element: XmlElement) -> None:
        for _, ended in self._events:
            if ended is element:
                break
