"""At most so many values: items whose ranges do not meet all differ (Beldiceanu 2001)."""

from collections.abc import Sequence

from native_engine.core.arrays import ints_of
from native_engine.core.codes import INFINITY, SLOW
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.propagators.sorted_keys import SortedKeys


class NValues(Propagator):
    """Taking the items by increasing upper bound finds the most such ranges."""

    def __init__(self, items: Sequence[int], limit: int) -> None:
        super().__init__([*items, limit], SLOW)
        self.slots = ints_of([2 * x for x in items])
        self.limit = 2 * limit
        self.uppers = SortedKeys(len(items))
        self.effort = len(items)

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for i in range(len(self.slots)):
            wake.on_bounds(self.slots[i])

    def propagate(self, store: Store) -> bool:
        for i in range(len(self.slots)):
            self.uppers.key[i] = -store.lower[self.slots[i] ^ 1]
        self.uppers.sort()
        count, end = 0, -INFINITY
        for at in range(len(self.slots)):
            i = self.uppers.order[at]
            if store.lower[self.slots[i]] > end:
                count, end = count + 1, self.uppers.key[i]
        return store.raise_lower(self.limit, count, self.id, 0)

    def explain(self, why: Explanation) -> None:
        for i in range(len(self.slots)):
            self.uppers.key[i] = why.upper(self.slots[i])
        self.uppers.sort()
        count, end = 0, -INFINITY
        for at in range(len(self.slots)):
            i = self.uppers.order[at]
            if count < why.need and why.lower(self.slots[i]) > end:
                why.add_bound(self.slots[i], end + 1)
                count, end = count + 1, self.uppers.key[i]
                if count < why.need:
                    why.add_bound(self.slots[i] ^ 1, -end)
