"""Circuit, given that successors are all different: no cycle may leave out a needed node."""

from collections.abc import Sequence

from native_engine.core.arrays import flags, ints, ints_of
from native_engine.core.codes import MEDIUM
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

# A hint is `rule + 2 * (head + size * outsider)`, for the chain of fixed arcs that starts at head.
_KEEP_OPEN = 0
_LOOP_OUTSIDE = 1


class Subtours(Propagator):
    """A node is needed once it cannot be its own successor (Francis and Stuckey 2014)."""

    def __init__(self, successors: Sequence[int]) -> None:
        super().__init__(successors, MEDIUM)
        self.size = len(successors)
        self.slots = ints_of([2 * x for x in successors])
        self.loops = ints(self.size)  # the literal "is its own successor"
        self.has_predecessor = flags(self.size)
        self.chain = ints(self.size)  # the head of the chain through each node, or -1
        self.effort = self.size

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for node in range(self.size):
            self.loops[node] = store.value_literal(self.slots[node], node)
            wake.on_fixing(self.slots[node])
            wake.on_literal(self.loops[node] ^ 1)

    def propagate(self, store: Store) -> bool:
        for node in range(self.size):
            self.has_predecessor[node] = False
            self.chain[node] = -1
        for node in range(self.size):
            if self._has_arc(store, node):
                self.has_predecessor[store.lower[self.slots[node]]] = True
        for node in range(self.size):
            if not self.has_predecessor[node] and not self._follow(store, node):
                return False
        for node in range(self.size):  # the arcs left over form cycles
            if self.chain[node] < 0 and not self._follow(store, node):
                return False
        return True

    def _has_arc(self, store: Store, node: int) -> bool:
        return store.count[self.slots[node] >> 1] == 1 and store.lower[self.slots[node]] != node

    def _follow(self, store: Store, head: int) -> bool:
        if self.chain[head] >= 0 or not self._has_arc(store, head):
            return True
        node = head
        while self.chain[node] < 0 and self._has_arc(store, node):
            self.chain[node] = head
            node = store.lower[self.slots[node]]
        if node == head:
            return self._close(store, head)
        if self.chain[node] >= 0 or not store.has(self.slots[node], head):
            return True
        for outsider in range(self.size):
            if (
                outsider != node
                and self.chain[outsider] != head
                and store.truth[self.loops[outsider]] < 0
            ):
                hint = _KEEP_OPEN + 2 * (head + self.size * outsider)
                return store.remove(self.slots[node], head, self.id, hint)
        return True

    def _close(self, store: Store, head: int) -> bool:
        for node in range(self.size):
            if self.chain[node] != head and not store.set_literal(
                self.loops[node], self.id, _LOOP_OUTSIDE + 2 * head
            ):
                return False
        return True

    def explain(self, why: Explanation) -> None:
        head, outsider = (why.hint >> 1) % self.size, (why.hint >> 1) // self.size
        if why.hint & 1 == _KEEP_OPEN:
            why.add_literal(self.loops[outsider] ^ 1)
        node = head
        while why.lower(self.slots[node]) == why.upper(self.slots[node]):
            why.add_fixed(self.slots[node])
            if why.lower(self.slots[node]) in (head, node):
                break
            node = why.lower(self.slots[node])
