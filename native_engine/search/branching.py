"""The value choices of a user's `Guidance`."""

from collections.abc import Sequence

from cpmodel.guidance import VALUE_CHOICES
from native_engine.core.arrays import ints_of
from native_engine.core.store import Store

_MIN, _MAX, _MIDDLE, _MEDIAN, _RANDOM, _SPLIT, _REVERSE_SPLIT, _SPLIT_RANDOM = range(8)
_INTERVAL, _NOT_MIN, _NOT_MAX, _NOT_MEDIAN, _NOT_RANDOM, _TOWARD_ZERO = range(8, len(VALUE_CHOICES))


class Branching:
    """An interval has no literal for `x = v`. It gets `x ≥ v`, and `x ≤ v` as the next decision."""

    def __init__(self, store: Store, choices: Sequence[str], seed: int) -> None:
        self.store = store
        self.choice = ints_of([VALUE_CHOICES.index(choice) for choice in choices])
        self.state = 1 + seed * 7919 % 2147483646
        self.pending = -1
        self.pending_value = 0

    def unfinished(self) -> int:
        """The variable that awaits its second decision, or -1."""
        x = self.pending
        if x >= 0 and (self.store.is_fixed(2 * x) or not self.store.has(2 * x, self.pending_value)):
            self.pending = -1
        return self.pending

    def abandon(self) -> None:
        self.pending = -1

    def decision(self, phase: int, x: int) -> int:
        """An undecided literal on x, which is open."""
        store, choice = self.store, self.choice[phase]
        low, high = store.lower[2 * x], store.upper(2 * x)
        half = (low + high) >> 1
        if x == self.pending:
            return self._equal(x, self.pending_value)
        if choice == _SPLIT_RANDOM:
            choice = _SPLIT + self._random(2)
        if choice == _TOWARD_ZERO:
            if low < 0 <= high:
                return store.rung(2 * x, 0)
            choice = _SPLIT if low >= 0 else _REVERSE_SPLIT
        if choice == _MIN:
            return self._equal(x, low)
        if choice == _MAX:
            return self._equal(x, high)
        if choice == _MIDDLE:
            return self._equal(x, self._middle(x))
        if choice == _MEDIAN or choice == _RANDOM:  # noqa: SIM109 (a tuple would be allocated)
            return self._equal(x, self._inner(x, choice == _RANDOM))
        if choice == _SPLIT:
            return store.rung(2 * x, half + 1) ^ 1
        if choice == _REVERSE_SPLIT:
            return store.rung(2 * x, half + 1)
        if choice == _INTERVAL:
            whole = store.domain_size(x) > high - low
            return store.rung(2 * x, half + 1 if whole else self._first_hole(x)) ^ 1
        if choice == _NOT_MIN:
            return self._literal(x, low) ^ 1
        if choice == _NOT_MAX:
            return self._literal(x, high) ^ 1
        return self._literal(x, self._inner(x, choice == _NOT_RANDOM)) ^ 1

    def _equal(self, x: int, value: int) -> int:
        self.pending, self.pending_value = x, value
        return self._literal(x, value)

    def _literal(self, x: int, value: int) -> int:
        store = self.store
        if store.count[x]:
            return store.value_literal(2 * x, value)
        if value > store.lower[2 * x]:
            return store.rung(2 * x, value)
        return store.rung(2 * x + 1, -value)

    def _inner(self, x: int, at_random: bool) -> int:
        size = self.store.domain_size(x)
        if at_random:
            return self.store.value_at(x, self._random(size))
        return self.sorted_value(x, (size - 1) >> 1)

    def sorted_value(self, x: int, rank: int) -> int:
        """The present value that has `rank` smaller ones."""
        store = self.store
        if store.count[x] == 0:
            return store.lower[2 * x] + rank
        entry = store.entry_from(x, store.lower[2 * x])
        while rank:
            entry += 1
            if store.truth[store.entry_literal[entry]] >= 0:
                rank -= 1
        return store.entry_value[entry]

    def _middle(self, x: int) -> int:
        """The value nearest the mean of the bounds, and of two such the smaller."""
        store = self.store
        total = store.lower[2 * x] + store.upper(2 * x)
        if store.count[x] == 0:
            return total >> 1
        best = store.upper(2 * x)
        for at in range(store.count[x]):
            value = store.value_at(x, at)
            gain = abs(2 * best - total) - abs(2 * value - total)
            if gain > 0 or (gain == 0 and value < best):
                best = value
        return best

    def _first_hole(self, x: int) -> int:
        value = self.store.lower[2 * x]
        while self.store.has(2 * x, value):
            value += 1
        return value

    def _random(self, count: int) -> int:
        self.state = self.state * 48271 % 2147483647  # Park and Miller's generator
        return (self.state >> 4) % count
