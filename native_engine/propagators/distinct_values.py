"""All-different by values: once an item is fixed, the others lose its value."""

from collections.abc import Collection, Sequence

from native_engine.core.arrays import flags, ints, ints_of, longs_of
from native_engine.core.codes import IMPLIED
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class DistinctValues(Propagator):
    """Item i is `slots[i] + offsets[i]`, and listed. One literal is the reason for each removal."""

    def __init__(
        self, slots: Sequence[int], offsets: Sequence[int], exempt: Collection[int]
    ) -> None:
        super().__init__([slot >> 1 for slot in slots])
        self.slots = ints_of(slots)
        self.offsets = longs_of(offsets)
        self.exempt = longs_of(exempt)
        # Items heard to be fixed. A failure leaves some behind, so each is checked again.
        self.pending = ints(len(slots))
        self.is_pending = flags(len(slots))
        self.pending_count = 0
        self.effort = 1 + len(slots) // 2

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for i in range(len(self.slots)):
            wake.on_fixing(self.slots[i], i)
            self.notify(store, i, 0)

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        if not self.is_pending[tag]:
            self.is_pending[tag] = True
            self.pending[self.pending_count] = tag
            self.pending_count += 1
        return True

    def propagate(self, store: Store) -> bool:
        while self.pending_count:
            self.pending_count -= 1
            i = self.pending[self.pending_count]
            self.is_pending[i] = False
            if store.count[self.slots[i] >> 1] == 1 and not self._claim_value(store, i):
                return False
        return True

    def _claim_value(self, store: Store, owner: int) -> bool:
        value = store.lower[self.slots[owner]] + self.offsets[owner]
        for i in range(len(self.exempt)):
            if value == self.exempt[i]:
                return True
        taken = store.value_literal(self.slots[owner], value - self.offsets[owner])
        for i in range(len(self.slots)):
            slot, own = self.slots[i], value - self.offsets[i]
            if i == owner or own < store.lower[slot] or -own < store.lower[slot ^ 1]:
                continue
            if not store.set_literal(store.value_literal(slot, own) ^ 1, IMPLIED, taken):
                return False
        return True
