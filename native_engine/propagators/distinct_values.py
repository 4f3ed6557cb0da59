"""All-different by values: once an item is fixed, the others lose its value."""

from collections.abc import Collection, Sequence

from native_engine.core.arrays import ints_of, longs_of
from native_engine.core.codes import IMPLIED
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class DistinctValues(Propagator):
    """Item i is `slots[i] + offsets[i]`, and listed. One literal is the reason for each removal.

    Only the first `cells[open_count]` items have not claimed a value yet.
    """

    def __init__(
        self, slots: Sequence[int], offsets: Sequence[int], exempt: Collection[int]
    ) -> None:
        super().__init__([slot >> 1 for slot in slots])
        self.slots = ints_of(slots)
        self.offsets = longs_of(offsets)
        self.exempt = longs_of(exempt)
        self.open_count = 0
        self.pairwise = True
        self.effort = 1 + len(slots) // 3

    def attach(self, store: Store, wake: Subscriptions) -> None:
        self.open_count = store.new_cells(1, len(self.slots))
        for i in range(len(self.slots)):
            wake.on_fixing(self.slots[i])

    def propagate(self, store: Store) -> bool:
        count = store.cells[self.open_count]
        for i in range(count - 1, -1, -1):
            slot, offset = self.slots[i], self.offsets[i]
            if store.count[slot >> 1] == 1:
                count -= 1
                self.slots[i], self.offsets[i] = self.slots[count], self.offsets[count]
                self.slots[count], self.offsets[count] = slot, offset
                store.set_cell(self.open_count, count)
                if not self._claim_value(store, count):
                    return False
        return True

    def _claim_value(self, store: Store, owner: int) -> bool:
        value = store.lower[self.slots[owner]] + self.offsets[owner]
        for i in range(len(self.exempt)):
            if value == self.exempt[i]:
                return True
        taken = store.value_literal(self.slots[owner], value - self.offsets[owner])
        for i in range(owner):
            slot, own = self.slots[i], value - self.offsets[i]
            if own < store.lower[slot] or -own < store.lower[slot ^ 1]:
                continue
            if not store.set_literal(store.value_literal(slot, own) ^ 1, IMPLIED, taken):
                return False
        return True
