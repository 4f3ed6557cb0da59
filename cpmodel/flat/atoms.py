"""The vocabulary that all workers share."""

from __future__ import annotations

from typing import NamedTuple

from cpmodel.domain import Domain
from cpmodel.expressions import Assignment

EQ, NE, LE, GT = range(4)  # `op ^ 1` is the opposite of `op`

# Each comparison as an atom's operator, and what to add to the value.
AS_ATOM = {
    "eq": (EQ, 0),
    "ne": (NE, 0),
    "le": (LE, 0),
    "lt": (LE, -1),
    "gt": (GT, 0),
    "ge": (GT, -1),
}


class Atom(NamedTuple):
    """`x = value`, `x ≠ value`, `x ≤ value` or `x > value`."""

    var: int
    op: int
    value: int

    def __invert__(self) -> Atom:
        var, op, value = self
        return tuple.__new__(Atom, (var, op ^ 1, value))  # twice as fast as the constructor

    def holds(self, assignment: Assignment) -> bool:
        return self.holds_for(assignment[self.var])

    def holds_for(self, x: int) -> bool:
        return (x == self.value if self.op < LE else x <= self.value) != bool(self.op & 1)

    def within(self, domain: Domain) -> Domain:
        """The values of its variable's domain for which it holds."""
        positive = Domain.between(self.value if self.op < LE else domain.min, self.value)
        return domain - positive if self.op & 1 else domain & positive

    def __repr__(self) -> str:
        return f"x{self.var} {'=≠≤>'[self.op]} {self.value}"


class View(NamedTuple):
    """`sign * x + offset`, where `sign` is 1 or -1."""

    var: int
    sign: int = 1
    offset: int = 0

    def __neg__(self) -> View:
        return View(self.var, -self.sign, -self.offset)

    def value(self, assignment: Assignment) -> int:
        return self.sign * assignment[self.var] + self.offset

    def values(self, domain: Domain) -> Domain:
        """What it comes to over its variable's domain."""
        signed = domain if self.sign > 0 else -domain
        return signed.shifted(self.offset) if self.offset else signed

    def equals(self, value: int) -> Atom:
        return Atom(self.var, EQ, self.sign * (value - self.offset))

    def below(self, value: int) -> Atom:
        if self.sign > 0:
            return Atom(self.var, LE, value - self.offset - 1)
        return Atom(self.var, GT, self.offset - value)
