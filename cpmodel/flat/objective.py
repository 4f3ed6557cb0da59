"""Reads from the flat model which way the cost pulls its variables."""

from cpmodel.flat.atoms import LE
from cpmodel.flat.kernel import Linear
from cpmodel.flat.model import FlatModel


def cheaper_when_high(flat: FlatModel) -> set[int]:
    """Variables whose high values lower the cost, as far as the sums that bound it show."""
    if flat.cost is None:
        return set()
    cost, sign, _ = flat.cost
    found = {cost} if sign < 0 else set()
    for c in flat.constraints:
        if isinstance(c, Linear) and any(x == cost and a * sign < 0 for a, x in c.terms):
            found.update(x for a, x in c.terms if a < 0 and x != cost)
            found.update(atom.var for _, atom in c.indicators if atom.op == LE)
    return found
