"""Linear constraints, and comparisons of views for the other encodings to build on."""

from cpmodel.flat.atoms import View
from cpmodel.flat.kernel import Linear
from encoders.encoder import Encoder
from encoders.sums.inequality import Inequality


def size(e: Encoder, c: Linear) -> int:
    return Inequality(c.terms, [(weight, 0) for weight, _ in c.indicators], c.bound).size(e)


def encode(e: Encoder, c: Linear) -> None:
    weighted = [(weight, e.literal(atom)) for weight, atom in c.indicators]
    Inequality(c.terms, weighted, c.bound).post(e, e.literal(c.guard))


def below(small: View, large: View, gap: int = 0) -> Inequality:
    """`small + gap ≤ large`."""
    terms = (small.sign, small.var), (-large.sign, large.var)
    return Inequality(terms, (), large.offset - small.offset - gap)
