"""Chooses the value to try for a variable."""

from collections.abc import Sequence

from native_engine.core.arrays import flags, longs, longs_of
from native_engine.core.codes import INFINITY
from native_engine.core.store import Store


class Values:
    """Prefers the best solution's value, then the last one held (phase saving), then a bound."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self.best = longs(store.variable_count, INFINITY)
        self.high_first = flags(store.variable_count)

    def follow(self, solution: Sequence[int]) -> None:
        self.best = longs_of(solution)

    def preferred(self, x: int) -> int:
        store = self.store
        if store.has(2 * x, self.best[x]):
            return self.best[x]
        if store.has(2 * x, store.last_value[x]):
            return store.last_value[x]
        return store.upper(2 * x) if self.high_first[x] else store.lower[2 * x]

    def decision(self, x: int) -> int:
        """A literal that fixes x to its preferred value or, on an interval, closes in on it."""
        store, value = self.store, self.preferred(x)
        if store.count[x]:
            return store.value_literal(2 * x, value)
        return (
            store.rung(2 * x, value)
            if value > store.lower[2 * x]
            else store.rung(2 * x + 1, -value)
        )

    def oriented(self, literal: int) -> int:
        """An undecided literal or its negation: the one that the preferred value satisfies."""
        store, positive = self.store, literal & ~1
        value, bound = self.preferred(store.slot_of[positive] >> 1), store.bound_of[positive]
        holds = value >= bound if store.stronger[positive] >= 0 else value == bound
        return positive if holds else positive ^ 1
