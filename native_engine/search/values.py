"""Chooses the value to try for a variable."""

from collections.abc import Sequence

from native_engine.core.arrays import flags, longs, longs_of
from native_engine.core.codes import INFINITY
from native_engine.core.store import Store
from native_engine.learning.nogood import Nogood


class Values:
    """With saving: the best solution's value, then the last one held, and only then `choose`.

    This heuristic chooses the bound that favours the objective, or else the lower one.
    """

    def __init__(self, store: Store, saving: bool, seed: int) -> None:
        self.store = store
        self.saving = saving
        self.roaming = False  # whether to do without saving for now, once there is a solution
        self.best = longs(store.variable_count, INFINITY)
        self.high_first = flags(store.variable_count)

    def choose(self, x: int) -> int:
        return self.store.upper(2 * x) if self.high_first[x] else self.store.lower[2 * x]

    def on_conflict(self, nogood: Nogood) -> None:
        """Called after the analysis, before the trail is undone."""

    def follow(self, solution: Sequence[int]) -> None:
        self.best = longs_of(solution)

    def preferred(self, x: int) -> int:
        store = self.store
        if self.saving and not (self.roaming and self.best[x] != INFINITY):
            if store.has(2 * x, self.best[x]):
                return self.best[x]
            if store.has(2 * x, store.last_value[x]):
                return store.last_value[x]
        return self.choose(x)

    def decision(self, x: int) -> int:
        return self.toward(x, self.preferred(x))

    def toward(self, x: int, value: int) -> int:
        """A literal that fixes x to the value or, on an interval, closes in on it."""
        store = self.store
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


class Min(Values):
    def choose(self, x: int) -> int:
        return self.store.lower[2 * x]


class Max(Values):
    def choose(self, x: int) -> int:
        return self.store.upper(2 * x)


class First(Values):
    """In the sparse set's present order; the lower bound of an interval."""

    def choose(self, x: int) -> int:
        return self.store.value_at(x, 0)


class Last(Values):
    def choose(self, x: int) -> int:
        return self.store.value_at(x, self.store.domain_size(x) - 1)


class Random(Values):
    def __init__(self, store: Store, saving: bool, seed: int) -> None:
        super().__init__(store, saving, seed)
        self.state = 1 + seed * 7919 % 2147483646

    def choose(self, x: int) -> int:
        self.state = self.state * 48271 % 2147483647  # Park and Miller's generator
        return self.store.value_at(x, self.state % self.store.domain_size(x))


class MinConflicts(Values):
    """The value held in the fewest conflicts; the lower bound of an interval."""

    def __init__(self, store: Store, saving: bool, seed: int) -> None:
        super().__init__(store, saving, seed)
        self.conflicts = longs(len(store.entry_value))

    def on_conflict(self, nogood: Nogood) -> None:
        store = self.store
        for i in range(nogood.blamed_size):
            x = store.variable_of(nogood.touched[i])
            if store.count[x] == 1:
                self.conflicts[store.members[store.first_entry[x]]] += 1

    def choose(self, x: int) -> int:
        store, first = self.store, self.store.first_entry[x]
        if store.count[x] == 0:
            return store.lower[2 * x]
        best = store.members[first]
        for at in range(first + 1, first + store.count[x]):
            if self.conflicts[store.members[at]] < self.conflicts[best]:
                best = store.members[at]
        return store.entry_value[best]


VALUES: dict[str, type[Values]] = {
    "auto": Values,
    "min": Min,
    "max": Max,
    "first": First,
    "last": Last,
    "random": Random,
    "min-conflicts": MinConflicts,
}
