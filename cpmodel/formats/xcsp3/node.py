"""A copy of an XML element that remembers which of its parts have been read.

Whatever no reader asked for may change the meaning, so `refuse_unread` rejects it.
"""

from collections.abc import Callable, Collection, Iterator
from typing import Any, TypeVar

from cpmodel.errors import InputError, UnsupportedError
from cpmodel.formats.xcsp3.stream import XmlElement, line_of
from cpmodel.formats.xcsp3.syntax import is_integer, parse_integer

T = TypeVar("T")
_REMARKS = frozenset({"id", "class", "note"})
# Children that take the place of the usual ones in valid XCSP3 beyond the core.
_FOREIGN_FORMS = frozenset({"set", "mset", "matrix", "graph", "row", "machines", "total"})


class Node:
    __slots__ = ("_asked", "_cache", "_unread", "attributes", "children", "line", "tag", "text")

    def __init__(self, element: XmlElement, *, shallow: bool = False) -> None:
        self.tag = str(element.tag)
        self.line = line_of(element)
        self.attributes = dict(element.items())
        self.text = "" if shallow else element.text or ""
        self.children = [] if shallow or not len(element) else list(map(Node, element))
        if self.children and (self.text + "".join(c.tail or "" for c in element)).strip():
            raise InputError(f"<{self.tag}> mixes text with elements", self.line)
        self._asked: dict[str, list[Node]] = {}  # the children, by the tags that were asked for
        self._unread = self.attributes.keys() - _REMARKS
        self._cache: Any = None

    def all(self, tag: str) -> list["Node"]:
        if tag not in self._asked:
            self._asked[tag] = [child for child in self.children if child.tag == tag]
        return self._asked[tag]

    def optional(self, tag: str) -> "Node | None":
        found = self.all(tag)
        if len(found) > 1:
            raise UnsupportedError(f"<{self.tag}> with more than one <{tag}>", found[1].line)
        return found[0] if found else None

    def child(self, tag: str) -> "Node":
        found = self.optional(tag)
        if found is not None:
            return found
        for child in self.children:
            if child.tag in _FOREIGN_FORMS:
                raise UnsupportedError(f"<{child.tag}> inside <{self.tag}>", child.line)
        raise InputError(f"<{self.tag}> needs a <{tag}>", self.line)

    def main(self, tag: str = "list") -> "Node":
        """The child `tag`, whose tags may be left out when it stands alone."""
        return self.child(tag) if self.children else self

    def attribute(self, name: str, default: str | None = None) -> str:
        self._unread.discard(name)
        value = self.attributes.get(name, default)
        if value is None:
            raise InputError(f"<{self.tag}> needs the attribute {name}", self.line)
        return value.strip()

    def choice(self, name: str, allowed: Collection[str], default: str | None = None) -> str:
        value = self.attribute(name, default)
        if value not in allowed:
            raise UnsupportedError(f'<{self.tag} {name}="{value}">', self.line)
        return value

    def flag(self, name: str, *, default: bool = False) -> bool:
        value = self.attribute(name, str(default)).lower()
        if value not in ("true", "false", "1", "0"):
            raise InputError(f"{name} is true or false, not '{value}'", self.line)
        return value in ("true", "1")

    def integer(self, name: str, default: int = 0) -> int:
        value = self.attribute(name, str(default))
        if not is_integer(value):
            raise InputError(f"{name} is an integer, not '{value}'", self.line)
        return parse_integer(value)

    def parsed(self, parse: Callable[[str], T]) -> T:
        """`parse(text)`, computed once however many constraints a template yields."""
        if self._cache is None:
            self._cache = parse(self.text)
        result: T = self._cache
        return result

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def refuse_unread(self) -> None:
        for name in sorted(self._unread):
            if name[0] != "{":  # one with a namespace, such as the place of a schema, is not ours
                raise UnsupportedError(f'<{self.tag} {name}="{self.attributes[name]}">', self.line)
        for child in self.children:
            if child.tag not in self._asked:
                raise UnsupportedError(f"<{child.tag}> inside <{self.tag}>", child.line)
            child.refuse_unread()
