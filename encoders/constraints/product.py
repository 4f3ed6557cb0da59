"""A product is linear for each value of one factor or, in binary, linear in pairs of bits."""

from cpmodel.flat.atoms import EQ, Atom
from cpmodel.flat.kernel import Product
from encoders import gates
from encoders.encoder import Encoder
from encoders.formula import TRUE
from encoders.sums import adder
from encoders.sums.inequality import Inequality

_FEW_VALUES = 4
_MAX_LISTED_PAIRS = 100_000


def size(e: Encoder, c: Product) -> int:
    small, large = _factors(e, c)
    if _is_by_value(e, c):
        factor = max(1, -e.domain(small).min, e.domain(small).max)
        each = Inequality([(factor, large), (-1, c.result)], (), 0).size(e)
        if e.all_unary(c.variables()):  # that one may hold for all values, unlike the others
            each = max(each, e.domain(large).size + e.domain(c.result).size)
        return e.domain(small).size * (1 if small == large else 2 * each)
    bits = [(e.domain(x).max - e.domain(x).min).bit_length() + 1 for x in c.variables()]
    unary = sum(
        e.domain(x).size * n for x, n in zip(c.variables(), bits, strict=True) if e.domains[x].unary
    )
    return 2 * adder.CLAUSES_PER_BIT * (bits[0] * bits[1] + bits[2]) + unary


def encode(e: Encoder, c: Product) -> None:
    small, large = _factors(e, c)
    if not _is_by_value(e, c):
        _multiply_bits(e, c)
        return
    for value in e.domain(small):
        case = e.literal(Atom(small, EQ, value))
        if value == 0 or small == large:
            e.formula.add(-case, e.literal(Atom(c.result, EQ, value * value)))
            continue
        for sign in 1, -1:
            Inequality([(sign * value, large), (-sign, c.result)], (), 0).post(e, case)


def _multiply_bits(e: Encoder, c: Product) -> None:
    """Each variable is its minimum plus its bits, so the equation is one sum over literals."""
    x, y, z = (e.domain(v).min for v in c.variables())
    left, right, result = (e.domains[v].weighted_bits() for v in c.variables())
    signed = [(u * v, gates.all_of(e.formula, (p, q))) for u, p in left for v, q in right]
    signed += [(y * w, p) for w, p in left] + [(x * w, p) for w, p in right]
    signed += [(-w, p) for w, p in result]
    weighted = [(abs(w), p if w > 0 else -p) for w, p in signed if w]
    total = z - x * y - sum(w for w, _ in signed if w < 0)
    adder.encode(e, weighted, total, TRUE)
    adder.encode(e, [(w, -p) for w, p in weighted], sum(w for w, _ in weighted) - total, TRUE)


def _factors(e: Encoder, c: Product) -> list[int]:
    return sorted([c.left, c.right], key=lambda x: e.domain(x).size)


def _is_by_value(e: Encoder, c: Product) -> bool:
    small, large = (e.domain(x).size for x in _factors(e, c))
    pairs = small if c.left == c.right else small * large
    return small <= _FEW_VALUES or (
        e.all_unary([c.left, c.right, c.result]) and pairs <= _MAX_LISTED_PAIRS
    )
