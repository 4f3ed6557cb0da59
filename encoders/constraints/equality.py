"""Two views are equal, or differ: value by value, or by comparing them."""

from cpmodel.domain import Domain
from cpmodel.flat.atoms import View
from cpmodel.flat.kernel import Equality
from encoders.constraints.linear import below
from encoders.encoder import Encoder

_FEW_VALUES = 32  # worth a literal each, even under the log encoding


def size(e: Encoder, c: Equality) -> int:
    return (equal_size if c.equal else different_size)(e, View(c.left), c.right)


def encode(e: Encoder, c: Equality) -> None:
    (post_equal if c.equal else post_different)(e, View(c.left), c.right, e.literal(c.guard))


def equal_size(e: Encoder, a: View, b: View) -> int:
    by_value, by_bound = _ways(e, a, b)
    values = e.domain(a.var).size + e.domain(b.var).size
    return by_value * values + (below(a, b).size(e) + below(b, a).size(e) if by_bound else 0)


def post_equal(e: Encoder, a: View, b: View, guard: int) -> None:
    by_value, by_bound = _ways(e, a, b)
    for one, other in (a, b), (b, a):
        if by_value:
            pairs = [(one.equals(v), other.equals(v)) for v in values_of(e, one)]
            e.formula.extend([(-e.literal(p), e.literal(q)) for p, q in pairs], guard)
        if by_bound:
            below(one, other).post(e, guard)


def different_size(e: Encoder, a: View, b: View) -> int:
    shared = values_of(e, a) & values_of(e, b)
    if _is_listable(e, a, b, shared):
        return shared.size
    return below(a, b, 1).size(e) + below(b, a, 1).size(e)


def post_different(e: Encoder, a: View, b: View, guard: int) -> None:
    shared = values_of(e, a) & values_of(e, b)
    if _is_listable(e, a, b, shared):
        e.formula.extend(
            [(-e.literal(a.equals(v)), -e.literal(b.equals(v))) for v in shared], guard
        )
        return
    less, greater = e.formula.new_variables(2)
    e.formula.add(-guard, less, greater)
    below(a, b, 1).post(e, less)
    below(b, a, 1).post(e, greater)


def values_of(e: Encoder, view: View) -> Domain:
    return view.values(e.domain(view.var))


def _ways(e: Encoder, a: View, b: View) -> tuple[bool, bool]:
    """Whether to tie the values, and whether to tie the bounds."""
    one, other = e.domains[a.var], e.domains[b.var]
    if not (one.unary and other.unary):
        return False, True
    by_bound = one.by_bound and other.by_bound
    return not by_bound or (one.by_value and other.by_value), by_bound


def _is_listable(e: Encoder, a: View, b: View, shared: Domain) -> bool:
    return shared.size <= _FEW_VALUES or e.all_unary([a.var, b.var])
