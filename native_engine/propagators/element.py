"""items[index] = result, on whole domains where they are listed (Glorian 2019, section 7.1)."""

from collections.abc import Sequence

from native_engine.core.arrays import ints, ints_of
from native_engine.core.codes import MEDIUM
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.propagators.pairs import can_match, explain_mismatch, explain_narrowing, narrow

# Hints. From _INDEX on, they count the position that the index lost.
_RESULT_FROM_ITEM = 0
_ITEM_FROM_RESULT = 4
_RESULT_BOUND = 8
_RESULT_VALUE = 9
_INDEX = 10


class Element(Propagator):
    """All arguments are variables, and the index is listed."""

    def __init__(self, index: int, items: Sequence[int], result: int) -> None:
        super().__init__(dict.fromkeys([index, *items, result]), MEDIUM)
        self.index = index
        self.items = ints_of([2 * x for x in items])
        self.result = 2 * result
        self.witness = ints(0)  # by entry of the result: the index entry that last supported it
        self.effort = len(items)

    def attach(self, store: Store, wake: Subscriptions) -> None:
        wake.on_domain(2 * self.index)
        wake.on_domain(self.result)
        for entry in range(store.first_entry[self.index], store.first_entry[self.index + 1]):
            wake.on_domain(self._item(store, entry), store.entry_literal[entry])
        x = self.result >> 1
        self.witness = ints(
            store.first_entry[x + 1] - store.first_entry[x], store.first_entry[self.index]
        )

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        return store.truth[tag] >= 0

    def propagate(self, store: Store) -> bool:
        first = store.first_entry[self.index]
        for at in range(first + store.count[self.index] - 1, first - 1, -1):
            entry = store.members[at]
            if store.count[self.index] > 1 and not can_match(
                store, self._item(store, entry), self.result, 0
            ):
                store.set_literal(store.entry_literal[entry] ^ 1, self.id, _INDEX + entry)
        if store.count[self.index] == 1:
            item = self._item(store, store.members[first])
            return item == self.result or (
                narrow(store, self.result, item, 0, self.id, _RESULT_FROM_ITEM)
                and narrow(store, item, self.result, 0, self.id, _ITEM_FROM_RESULT)
            )
        if store.count[self.result >> 1]:
            return self._prune_values(store)
        return self._prune_bound(store, 0) and self._prune_bound(store, 1)

    def _item(self, store: Store, entry: int) -> int:
        return self.items[store.entry_value[entry]]

    def _prune_bound(self, store: Store, side: int) -> bool:
        first = store.first_entry[self.index]
        least = store.lower[self._item(store, store.members[first]) ^ side]
        for at in range(first + 1, first + store.count[self.index]):
            least = min(least, store.lower[self._item(store, store.members[at]) ^ side])
        return store.raise_lower(self.result ^ side, least, self.id, _RESULT_BOUND)

    def _prune_values(self, store: Store) -> bool:
        first = store.first_entry[self.result >> 1]
        for at in range(first + store.count[self.result >> 1] - 1, first - 1, -1):
            value = store.entry_value[store.members[at]]
            if not self._is_supported(store, value, store.members[at] - first) and not store.remove(
                self.result, value, self.id, _RESULT_VALUE
            ):
                return False
        return True

    def _is_supported(self, store: Store, value: int, rank: int) -> bool:
        entry = self.witness[rank]
        if store.truth[store.entry_literal[entry]] >= 0 and store.has(
            self._item(store, entry), value
        ):
            return True
        first = store.first_entry[self.index]
        for at in range(first, first + store.count[self.index]):
            if store.has(self._item(store, store.members[at]), value):
                self.witness[rank] = store.members[at]
                return True
        return False

    def explain(self, why: Explanation) -> None:
        if why.hint >= _INDEX:
            explain_mismatch(why, self._item(why.store, why.hint - _INDEX), self.result, 0)
        elif why.hint == _RESULT_BOUND:
            self._explain_bound(why)
        elif why.hint == _RESULT_VALUE:
            self._explain_value(why)
        else:
            why.add_fixed(2 * self.index)
            item = self.items[why.lower(2 * self.index)]
            if why.hint < _ITEM_FROM_RESULT:
                explain_narrowing(why, self.result, item, 0)
            else:
                explain_narrowing(why, item, self.result, 0)

    def _explain_bound(self, why: Explanation) -> None:
        """Each item had the bound, or was ruled out."""
        store = why.store
        for entry in range(store.first_entry[self.index], store.first_entry[self.index + 1]):
            item, excluded = (
                self._item(store, entry) ^ (why.slot & 1),
                store.entry_literal[entry] ^ 1,
            )
            if store.root_lower[item] >= why.need:
                continue
            if why.was_true(excluded):
                why.add_literal(excluded)
            else:
                why.add_bound(item, why.need)

    def _explain_value(self, why: Explanation) -> None:
        """Each item lacked the value, or was ruled out."""
        store, value = why.store, why.removed_value(self.result)
        for entry in range(store.first_entry[self.index], store.first_entry[self.index + 1]):
            item, excluded = self._item(store, entry), store.entry_literal[entry] ^ 1
            if store.count[item >> 1] and why.is_given(store.value_literal(item, value) ^ 1):
                continue
            if why.was_true(excluded):
                why.add_literal(excluded)
            else:
                why.add_absent(item, value)
