"""A table of three columns, once one of them is fixed. Its reasons are short and cheap."""

from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from native_engine.core.arrays import Ints, longs
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

# A hint is `pivot + 3 * (side + 2 * (keeps + 2 * rank))`: the value of that rank in the column
# `side + 1` places after the pivot was removed or, if it `keeps`, was the only one left.


class Slices(NamedTuple):
    """For each column and value, the ranks that its rows have in the next two columns."""

    starts: Ints  # by column and then by value
    pairs: Ints


def slices(ranks: Ints, sizes: Sequence[int]) -> Slices:
    rows = np.asarray(ranks).reshape(-1, 3)
    pairs = [np.roll(rows[rows[:, c].argsort(kind="stable")], -c, 1)[:, 1:] for c in range(3)]
    counts = [np.bincount(rows[:, c], minlength=sizes[c]) for c in range(3)]
    starts = 2 * np.concatenate([[0], *counts]).cumsum()
    return Slices(array("i", starts.tolist()), array("i", np.concatenate(pairs).tobytes()))


class Triples(Propagator):
    def __init__(self, scope: Sequence[int], table: Slices) -> None:
        super().__init__(scope)
        self.starts, self.pairs = table
        self.origin = longs(4)  # of each column's values in `starts` and `supported`
        self.supported = longs(len(table.starts))
        self.round = 0
        self.known_size = 0
        self.effort = 2 + len(table.starts) // 8

    def attach(self, store: Store, wake: Subscriptions) -> None:
        self.known_size = store.new_cells(1, 0)
        for column in range(3):
            x = self.scope[column]
            size = store.first_entry[x + 1] - store.first_entry[x]
            self.origin[column + 1] = self.origin[column] + size
            wake.on_domain(2 * x, 0)

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        return self._pivot(store) >= 0 and self._size(store) != store.cells[self.known_size]

    def propagate(self, store: Store) -> bool:
        pivot = self._pivot(store)
        if pivot < 0:
            return True
        near, far = (pivot + 1) % 3, (pivot + 2) % 3
        near_first, far_first = (
            store.first_entry[self.scope[near]],
            store.first_entry[self.scope[far]],
        )
        value = self._slice(store, pivot)
        self.round += 1
        for at in range(self.starts[value], self.starts[value + 1], 2):
            a, b = self.pairs[at], self.pairs[at + 1]
            if (
                store.truth[store.entry_literal[near_first + a]] >= 0
                and store.truth[store.entry_literal[far_first + b]] >= 0
            ):
                self.supported[self.origin[near] + a] = self.round
                self.supported[self.origin[far] + b] = self.round
        if not self._filter(store, pivot, 0) or not self._filter(store, pivot, 1):
            return False
        store.set_cell(self.known_size, self._size(store))
        return True

    def _filter(self, store: Store, pivot: int, side: int) -> bool:
        column = (pivot + 1 + side) % 3
        x = self.scope[column]
        first = store.first_entry[x]
        origin, size, left, kept = self.origin[column] - first, store.count[x], 0, 0
        for at in range(first, first + size):
            if self.supported[origin + store.members[at]] == self.round:
                left, kept = left + 1, store.members[at]
        if left == 1:
            hint = pivot + 3 * (side + 2 * (1 + 2 * (kept - first)))
            return store.set_literal(store.entry_literal[kept], self.id, hint)
        for at in range(first + size - 1, first - 1 if left < size else first + size, -1):
            entry = store.members[at]
            if self.supported[origin + entry] != self.round:
                hint = pivot + 3 * (side + 4 * (entry - first))
                if not store.set_literal(store.entry_literal[entry] ^ 1, self.id, hint):
                    return False
        return True

    def explain(self, why: Explanation) -> None:
        """The pivot's value, and for each of its rows that stood in the way, what it had lost."""
        store = why.store
        pivot, side, keeps, rank = (
            why.hint % 3,
            why.hint // 3 & 1,
            why.hint // 6 & 1,
            why.hint // 12,
        )
        own_first = store.first_entry[self.scope[(pivot + 1 + side) % 3]]
        other_first = store.first_entry[self.scope[(pivot + 2 - side) % 3]]
        other_value = store.entry_literal[store.members[other_first]]
        by_value = keeps == 1 and why.was_true(other_value)
        why.add_literal(store.entry_literal[store.members[store.first_entry[self.scope[pivot]]]])
        if by_value:
            why.add_literal(other_value)
        value = self._slice(store, pivot)
        for at in range(self.starts[value], self.starts[value + 1], 2):
            if (self.pairs[at + side] == rank) != (keeps == 1):
                own = store.entry_literal[own_first + self.pairs[at + side]]
                other = store.entry_literal[other_first + self.pairs[at + 1 - side]]
                if keeps == 1 and (why.is_given(own ^ 1) or not why.was_true(other ^ 1)):
                    why.add_literal(own ^ 1)
                elif not by_value:
                    why.add_literal(other ^ 1)

    def _pivot(self, store: Store) -> int:
        for column in range(3):
            if store.count[self.scope[column]] == 1:
                return column
        return -1

    def _slice(self, store: Store, pivot: int) -> int:
        first = store.first_entry[self.scope[pivot]]
        return self.origin[pivot] + store.members[first] - first

    def _size(self, store: Store) -> int:
        return store.count[self.scope[0]] + store.count[self.scope[1]] + store.count[self.scope[2]]
