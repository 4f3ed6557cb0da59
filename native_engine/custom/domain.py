"""A variable's present domain, as a user's function sees it."""

from collections.abc import Iterator
from operator import index

from cpmodel import domain
from native_engine.core.store import Store


class WipeOutError(Exception):
    """A change would have left no value."""


class Domain:
    """The values that a variable may still take. Only a propagator may narrow it.

    One of more than 4,096 values may be kept as a range, which loses values only at its ends.
    """

    __slots__ = ("_cause", "_declared", "_slot", "_store")

    def __init__(self, store: Store, x: int, declared: domain.Domain, cause: int | None) -> None:
        self._store = store
        self._slot = 2 * x
        self._declared = declared
        self._cause = cause

    @property
    def min(self) -> int:
        return self._store.lower[self._slot]

    @property
    def max(self) -> int:
        return -self._store.lower[self._slot + 1]

    @property
    def is_fixed(self) -> bool:
        return self.min == self.max

    def __len__(self) -> int:
        return self._store.count[self._slot >> 1] or self._within_bounds().size

    def __contains__(self, value: int) -> bool:
        inside = self.min <= value <= self.max and value in self._declared
        return inside and self._store.has(self._slot, index(value))

    def __iter__(self) -> Iterator[int]:
        """In increasing order. Values may be removed on the way."""
        return (value for value in self._within_bounds() if self._store.has(self._slot, value))

    def __repr__(self) -> str:
        listed = self._store.count[self._slot >> 1]
        return repr(domain.Domain.of(self) if listed else self._within_bounds())

    def at_least(self, bound: int) -> None:
        self._raise(self._slot, min(max(index(bound), self.min), self.max + 1))

    def at_most(self, bound: int) -> None:
        self._raise(self._slot + 1, -max(min(index(bound), self.max), self.min - 1))

    def remove(self, value: int) -> None:
        if value == self.min:
            self.at_least(value + 1)
        elif value == self.max:
            self.at_most(value - 1)
        elif self._store.count[self._slot >> 1] and value in self:
            literal = self._store.value_literal(self._slot, value)
            self._store.set_literal(literal ^ 1, self._narrower(), 0)

    def fix(self, value: int) -> None:
        self.at_least(value)
        self.at_most(value)

    def _raise(self, slot: int, bound: int) -> None:
        if not self._store.raise_lower(slot, bound, self._narrower(), 0):
            raise WipeOutError

    def _narrower(self) -> int:
        if self._cause is None:
            raise TypeError("a heuristic cannot change a domain: it returns its decision")
        return self._cause

    def _within_bounds(self) -> domain.Domain:
        return self._declared & domain.Domain.between(self.min, self.max)
