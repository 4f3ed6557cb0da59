"""result = max(items), by bounds. A minimum is a maximum of negated slots."""

from collections.abc import Sequence

from native_engine.core.arrays import ints_of, longs_of
from native_engine.core.codes import FAST, INFINITY, MEDIUM
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

# A hint is `4 * item + rule`.
_RESULT_AT_LEAST_ITEM = 0
_ITEM_AT_MOST_RESULT = 1
_RESULT_AT_MOST_ALL = 2
_ONLY_CANDIDATE = 3

_FEW = 8


class Maximum(Propagator):
    """Item i is `slots[i] + offsets[i]`."""

    def __init__(self, slots: Sequence[int], offsets: Sequence[int], result: int) -> None:
        priority = FAST if len(slots) <= _FEW else MEDIUM
        super().__init__([slot >> 1 for slot in (*slots, result)], priority)
        self.slots = ints_of(slots)
        self.offsets = longs_of(offsets)
        self.result = result
        self.effort = 1 + len(slots) // 3

    def attach(self, store: Store, wake: Subscriptions) -> None:
        wake.on_bounds(self.result)
        for i in range(len(self.slots)):
            wake.on_bounds(self.slots[i])

    def propagate(self, store: Store) -> bool:
        ceiling = store.upper(self.result)
        floor = highest = runner_up = -INFINITY
        floor_item = highest_item = 0
        for i in range(len(self.slots)):
            slot, offset = self.slots[i], self.offsets[i]
            if offset - store.lower[slot ^ 1] > ceiling and not store.raise_lower(
                slot ^ 1, offset - ceiling, self.id, 4 * i + _ITEM_AT_MOST_RESULT
            ):
                return False
            if store.lower[slot] + offset > floor:
                floor, floor_item = store.lower[slot] + offset, i
            high = offset - store.lower[slot ^ 1]
            runner_up = max(runner_up, min(highest, high))
            if high > highest:
                highest, highest_item = high, i
        if not (
            store.raise_lower(self.result, floor, self.id, 4 * floor_item + _RESULT_AT_LEAST_ITEM)
            and store.raise_lower(self.result ^ 1, -highest, self.id, _RESULT_AT_MOST_ALL)
        ):
            return False
        floor = store.lower[self.result]
        return runner_up >= floor or store.raise_lower(
            self.slots[highest_item],
            floor - self.offsets[highest_item],
            self.id,
            4 * highest_item + _ONLY_CANDIDATE,
        )

    def explain(self, why: Explanation) -> None:
        item, rule = why.hint >> 2, why.hint & 3
        if rule == _RESULT_AT_LEAST_ITEM:
            why.add_bound(self.slots[item], why.need - self.offsets[item])
        elif rule == _ITEM_AT_MOST_RESULT:
            why.add_bound(self.result ^ 1, why.need - self.offsets[item])
        elif rule == _RESULT_AT_MOST_ALL:
            self._add_ceilings(why, -why.need, -1)
        else:
            floor = why.need + self.offsets[item]
            for i in range(len(self.slots)):
                if i != item:
                    floor = max(floor, why.upper(self.slots[i]) + self.offsets[i] + 1)
            why.add_bound(self.result, floor)
            self._add_ceilings(why, floor - 1, item)

    def _add_ceilings(self, why: Explanation, ceiling: int, except_item: int) -> None:
        for i in range(len(self.slots)):
            if i != except_item:
                why.add_bound(self.slots[i] ^ 1, self.offsets[i] - ceiling)
