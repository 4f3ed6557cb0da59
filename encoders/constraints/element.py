"""Each value of the index makes its item equal to the result."""

from cpmodel.flat.atoms import EQ, Atom, View
from cpmodel.flat.kernel import Element
from encoders.constraints.equality import equal_size, post_equal
from encoders.encoder import Encoder


def size(e: Encoder, c: Element) -> int:
    return sum(equal_size(e, View(c.items[i]), View(c.result)) for i in e.domain(c.index))


def encode(e: Encoder, c: Element) -> None:
    for i in e.domain(c.index):
        post_equal(e, View(c.items[i]), View(c.result), e.literal(Atom(c.index, EQ, i)))
