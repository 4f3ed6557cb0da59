"""Children that several elements share."""

from collections.abc import Iterator, Sized

from cpmodel.constraints.base import Condition, Constraint
from cpmodel.errors import InputError
from cpmodel.expressions import Expr
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.terms import Terms

Constraints = Iterator[Constraint]


def check_lengths(node: Node, *lists: Sized) -> None:
    lengths = [len(items) for items in lists]
    if len(set(lengths)) > 1:
        shown = ", ".join(map(str, dict.fromkeys(lengths)))
        raise InputError(f"<{node.tag}> needs lists of one length, and has lengths {shown}")


def condition(node: Node, terms: Terms) -> Condition:
    return terms.condition(node.child("condition"))


def exempt_values(node: Node, terms: Terms) -> frozenset[int]:
    exempt = node.optional("except")
    return frozenset(terms.integers(exempt) if exempt else ())


def several_lists(node: Node, terms: Terms) -> list[list[Expr]]:
    lists = [terms.exprs(child) for child in node.all("list")]
    check_lengths(node, *lists)
    return lists


def transposed(rows: list[list[Expr]]) -> list[list[Expr]]:
    return [list(column) for column in zip(*rows, strict=True)]
