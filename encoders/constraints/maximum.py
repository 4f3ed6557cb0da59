"""The result is at least each item, and some item reaches it."""

from cpmodel.flat.kernel import Maximum
from encoders.constraints.equality import values_of
from encoders.constraints.linear import below
from encoders.encoder import Encoder


def size(e: Encoder, c: Maximum) -> int:
    return 2 * sum(below(item, c.result).size(e) for item in c.items) + _listed_size(e, c)


def encode(e: Encoder, c: Maximum) -> None:
    for item in c.items:
        below(item, c.result).post(e)
    if e.all_unary(c.variables()):
        for value in values_of(e, c.result):
            reached = [-e.literal(item.below(value)) for item in c.items]
            e.formula.add(e.literal(c.result.below(value)), *reached)
        return
    chosen = e.formula.new_variables(len(c.items))
    e.formula.add(*chosen)
    for item, literal in zip(c.items, chosen, strict=True):
        below(c.result, item).post(e, literal)


def _listed_size(e: Encoder, c: Maximum) -> int:
    return e.domain(c.result.var).size if e.all_unary(c.variables()) else 0
