"""Reads minimize and maximize into one expression."""

from cpmodel.errors import InputError, UnsupportedError
from cpmodel.expressions import Call, Expr, call
from cpmodel.formats.xcsp3.elements.parts import check_lengths
from cpmodel.formats.xcsp3.node import Node
from cpmodel.formats.xcsp3.terms import Terms
from cpmodel.model import Objective, Origin

_AGGREGATES = {
    "sum": "add",
    "product": "mul",
    "minimum": "min",
    "maximum": "max",
    "nValues": "#distinct",
}


def read_objective(node: Node, terms: Terms) -> Objective:
    if node.tag not in ("minimize", "maximize"):
        raise UnsupportedError(f"<{node.tag}> inside <objectives>")
    kind = node.choice("type", ("expression", *_AGGREGATES), "expression")
    if kind == "expression":
        expr = terms.expr(node.main("function"))
    else:
        expr = Call(_AGGREGATES[kind], tuple(_weighted_items(node, terms)))
    node.refuse_unread()
    return Objective(expr, node.tag == "maximize", Origin(node.tag, node.line))


def _weighted_items(node: Node, terms: Terms) -> list[Expr]:
    items, given = terms.exprs(node.main()), node.optional("coeffs")
    if not items:
        raise InputError(f"<{node.tag}> has an empty list")
    if given is None:
        return items
    coefficients = terms.exprs(given)
    check_lengths(node, items, coefficients)
    return [call("mul", *pair) for pair in zip(coefficients, items, strict=True)]
