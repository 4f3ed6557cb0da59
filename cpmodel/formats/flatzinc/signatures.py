"""The kinds of constraint that a file may call, and the check of their arguments."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from cpmodel.constraints.base import Constraint
from cpmodel.domain import Domain
from cpmodel.errors import InputError
from cpmodel.expressions import Expr
from cpmodel.formats.flatzinc.values import Numbers, Sets, Unknown, Value


class Builtin(NamedTuple):
    """`signature` has a letter of `_KINDS` for each argument.

    If there is a `function`, the last argument equals it, of the others, for any values of theirs.
    """

    signature: str
    post: Callable[..., Iterable[Constraint]]
    function: Callable[..., Expr] | None = None


class Item(NamedTuple):
    """A constraint of the file."""

    name: str
    builtin: Builtin
    args: Sequence[Any]
    line: int
    label: str | None = None


_KINDS: dict[str, tuple[str, tuple[type, ...]]] = {
    "i": ("a constant integer", (int,)),
    "v": ("an integer", (int, Unknown)),
    "b": ("a Boolean", (int, Unknown)),
    "s": ("a constant set", (Domain,)),
    "I": ("an array of constant integers", (Numbers,)),
    "V": ("an array of integers", (Numbers, list)),
    "B": ("an array of Booleans", (Numbers, list)),
    "S": ("an array of constant sets", (Sets,)),
}


def check_arguments(name: str, signature: str, args: Sequence[Value]) -> None:
    for place, (kind, arg) in enumerate(zip(signature, args, strict=True), 1):
        description, types = _KINDS[kind]
        fits = type(arg) in types or (kind == "S" and arg == ())
        if not fits or (kind in "bB" and not are_boolean(arg if kind == "B" else [arg])):
            raise InputError(f"argument {place} of {name} must be {description}")


def are_boolean(terms: Any) -> bool:
    for term in terms:
        if type(term) is int:
            if not 0 <= term <= 1:
                return False
        elif term.domain.min < 0 or term.domain.max > 1:
            return False
    return True


def unknowns_in(args: Iterable[Value]) -> Iterator[Unknown]:
    for arg in args:
        if type(arg) is Unknown:
            yield arg
        elif type(arg) is list:
            yield from [term for term in arg if type(term) is Unknown]


def same_length(*arrays: Sequence[object]) -> None:
    if len(set(map(len, arrays))) > 1:
        sizes = ", ".join(str(len(array)) for array in arrays)
        raise InputError(f"arrays that must have one length have {sizes} items")
