"""The text inside XCSP3 elements, cut into trees before any name is looked up."""

import re
from typing import NamedTuple

from cpmodel.domain import MAX_MAGNITUDE, Domain
from cpmodel.errors import InputError, UnsupportedError
from cpmodel.limits import check_depth

_TOKEN = re.compile(r"[(){},]|[^ (){},]+")
_SPACE_IN_WORD = re.compile(r" (?:(?=[\[\]]|\.\.)|(?<=\[ )|(?<=\.\. ))")
_INTEGER = re.compile(r"[+-]?[0-9]+")
_CLOSER = {"(": ")", "{": "}"}


class Group(NamedTuple):
    """`head(items)`. A tuple has an empty head, and `{items}` has the head `set`."""

    head: str
    items: list["Tree"]


Tree = str | Group


def parse_trees(text: str) -> list[Tree]:
    """The words, calls, tuples and sets of `text`, in order."""
    text = tidied(text)
    if "(" not in text and "{" not in text:
        return list(text.split())
    items: list[Tree] = []
    enclosing: list[tuple[list[Tree], str]] = []  # the outer items, and the bracket that ends these
    previous = ","
    for token in _TOKEN.findall(text):
        if token in _CLOSER:
            head = "set" if token == "{" else ""
            if token == "(" and previous not in "(){},":
                head = str(items.pop())
            group = Group(head, [])
            items.append(group)
            enclosing.append((items, _CLOSER[token]))
            items = group.items
            check_depth(len(enclosing))
        elif token in ")}":
            if not enclosing or enclosing[-1][1] != token or previous == ",":
                raise InputError(f"unexpected '{token}'")
            items = enclosing.pop()[0]
        elif token == ",":
            if not enclosing or previous in "({,":
                raise InputError("unexpected ','")
        elif enclosing and previous not in "({,":
            raise InputError(f"a ',' is missing before '{token}'")
        else:
            items.append(token)
        previous = token
    if enclosing:
        raise InputError(f"a '{enclosing[-1][1]}' is missing")
    return items


def tidied(text: str) -> str:
    """With single spaces between words, and none inside one such as `x[ 1 .. 3 ]`."""
    return _SPACE_IN_WORD.sub("", " ".join(text.split()))


def is_integer(word: str) -> bool:
    return _INTEGER.fullmatch(word) is not None


def parse_integer(word: str) -> int:
    if not is_integer(word):
        if re.fullmatch(r"[+-]?(infinity|[0-9]+[./][0-9]+)", word):
            raise UnsupportedError(f"the value {word}: only finite integers are supported")
        raise InputError(f"'{word[:40]}' is not an integer")
    if len(word) > 40 or abs(int(word)) > MAX_MAGNITUDE:
        raise UnsupportedError(f"the integer {word[:40]}, which is beyond ±2^60")
    return int(word)


def parse_interval(word: str) -> tuple[int, int]:
    """`a..b`, or `a` for `a..a`."""
    low, dots, high = word.partition("..")
    return parse_integer(low), parse_integer(high if dots else low)


def parse_domain(text: str) -> Domain:
    return Domain(map(parse_interval, tidied(text).split()))
