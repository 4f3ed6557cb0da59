"""Bin packing by lower bounds, after Martello and Toth 1990: the large items left must fit."""

from collections.abc import Sequence

from native_engine.core.arrays import ints_of, longs, longs_of
from native_engine.core.codes import FALSE, SLOW
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class BinPacking(Propagator):
    """For each size s, take the unpacked items of at least s. Room under s is of no use to them,
    and room r takes at most r // s of them.
    """

    def __init__(self, bins: Sequence[int], sizes: Sequence[int], limits: Sequence[int]) -> None:
        super().__init__(dict.fromkeys([*bins, *limits]), SLOW)
        items = sorted(zip(sizes, bins, strict=True), reverse=True)
        self.sizes = longs_of([size for size, _ in items])
        self.slots = ints_of([2 * x for _, x in items])
        self.limits = ints_of([2 * x for x in limits])
        self.total = sum(sizes)
        self.room = longs(len(limits))
        self.effort = 1 + len(set(sizes)) * len(limits) // 4

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for i in range(len(self.slots)):
            wake.on_fixing(self.slots[i])
        for b in range(len(self.limits)):
            wake.on_lower(self.limits[b] ^ 1)

    def propagate(self, store: Store) -> bool:
        for b in range(len(self.limits)):
            self.room[b] = min(store.upper(self.limits[b]), self.total)
        for i in range(len(self.slots)):
            if store.is_fixed(self.slots[i]):
                self.room[store.lower[self.slots[i]]] -= self.sizes[i]
        count = volume = 0
        for i in range(len(self.slots)):
            if not store.is_fixed(self.slots[i]):
                count, volume = count + 1, volume + self.sizes[i]
            last_of_size = i + 1 == len(self.slots) or self.sizes[i + 1] < self.sizes[i]
            if last_of_size and count and not self._fits(self.sizes[i], count, volume):
                return store.set_literal(FALSE, self.id, 0)
        return True

    def _fits(self, size: int, count: int, volume: int) -> bool:
        for b in range(len(self.limits)):
            if self.room[b] >= size:
                count -= self.room[b] // size
                volume -= self.room[b]
        return count <= 0 and volume <= 0

    def explain(self, why: Explanation) -> None:
        for b in range(len(self.limits)):
            why.add_lower(self.limits[b] ^ 1)
        for i in range(len(self.slots)):
            if why.lower(self.slots[i]) == why.upper(self.slots[i]):
                why.add_fixed(self.slots[i])
