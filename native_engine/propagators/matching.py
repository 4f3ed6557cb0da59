"""All-different and cardinality by matching (Régin 1994, 1996), explained by Hall sets."""

from collections.abc import Iterable, Sequence

from native_engine.core.arrays import ints, ints_of, longs
from native_engine.core.codes import FALSE, SLOW
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store

_DONE = 1 << 30  # the rank of a value whose component is complete


class Matching(Propagator):
    """Each item takes one of its edges, and each value at most its capacity of items.

    A value leads to the other values of the items that hold it. If all that it leads to are full,
    they are a Hall set, and no other item may enter it. A hint is the edge removed or, written
    `~item`, the item that found no place.
    """

    def __init__(
        self,
        scope: Iterable[int],
        edges: Sequence[Sequence[tuple[int, int]]],
        limits: Sequence[int],
    ) -> None:
        """Each item's edges are (value, literal). A limit is a slot, or `~capacity` if constant."""
        super().__init__(scope, SLOW)
        self.items = len(edges)
        self.value = ints_of([edge[0] for own in edges for edge in own])
        self.literal = ints_of([edge[1] for own in edges for edge in own])
        self.first_edge = ints(self.items + 1)
        for item in range(self.items):
            self.first_edge[item + 1] = self.first_edge[item] + len(edges[item])
        self.limits = ints_of(limits)
        # The last complete matching. It stays valid on backtracking, and so for every explanation.
        self.matched = ints(self.items, -1)
        self.trial = ints(self.items, -1)
        self.next_holder = ints(self.items)
        self.first_holder = ints(len(limits))
        self.room = longs(len(limits))
        self.seen = longs(len(limits))
        self.round = 0
        self.rank = ints(len(limits))
        self.component = ints(len(limits))  # -1 if it leads to a value with room
        self.stack = ints(len(limits))
        self.stack_size = self.visits = 0
        self.effort = 1 + len(self.value) // 2

    def propagate(self, store: Store) -> bool:
        for value in range(len(self.limits)):
            limit = self.limits[value]
            self.room[value] = ~limit if limit < 0 else store.upper(limit)
            self.first_holder[value] = -1
            self.rank[value] = 0
        for item in range(self.items):
            edge = self.matched[item]
            self.trial[item] = -1
            if (
                edge >= 0
                and store.truth[self.literal[edge]] >= 0
                and self.room[self.value[edge]] > 0
            ):
                self._take(item, edge)
        for item in range(self.items):
            self.round += 1
            if self.trial[item] < 0 and not self._augment(store, item):
                return store.set_literal(FALSE, self.id, ~item)
        for item in range(self.items):
            self.matched[item] = self.trial[item]
        self.visits = 0
        for value in range(len(self.limits)):
            if self.rank[value] == 0:
                self._visit(store, value)
        return self._prune(store)

    def _take(self, item: int, edge: int) -> None:
        value = self.value[edge]
        self.trial[item] = edge
        self.room[value] -= 1
        self.next_holder[item] = self.first_holder[value]
        self.first_holder[value] = item

    def _augment(self, store: Store, item: int) -> bool:
        """Find the item a value, moving others on if need be. The values tried are `seen`."""
        for edge in range(self.first_edge[item], self.first_edge[item + 1]):
            if self.room[self.value[edge]] > 0 and store.truth[self.literal[edge]] >= 0:
                self._take(item, edge)
                return True
        for edge in range(self.first_edge[item], self.first_edge[item + 1]):
            value = self.value[edge]
            if self.seen[value] == self.round or store.truth[self.literal[edge]] < 0:
                continue
            self.seen[value] = self.round
            previous, holder = -1, self.first_holder[value]
            while holder >= 0:
                following = self.next_holder[holder]
                if self._augment(store, holder):
                    if previous < 0:
                        self.first_holder[value] = following
                    else:
                        self.next_holder[previous] = following
                    self.room[value] += 1
                    self._take(item, edge)
                    return True
                previous, holder = holder, following
        return False

    def _visit(self, store: Store, value: int) -> int:
        """Tarjan's components. Returns the least rank on the stack that the value leads to."""
        self.visits += 1
        low = self.rank[value] = self.visits
        self.stack[self.stack_size] = value
        self.stack_size += 1
        escapes = self.room[value] > 0
        self.component[value] = -1 if escapes else value
        holder = -1 if escapes else self.first_holder[value]
        while holder >= 0:
            for edge in range(self.first_edge[holder], self.first_edge[holder + 1]):
                if store.truth[self.literal[edge]] >= 0:
                    other = self.value[edge]
                    low = min(low, self.rank[other] or self._visit(store, other))
                    escapes = escapes or self.component[other] < 0
            holder = self.next_holder[holder]
        if escapes:
            self.component[value] = -1
        while low == self.rank[value]:
            self.stack_size -= 1
            self.rank[self.stack[self.stack_size]] = _DONE
            self.component[self.stack[self.stack_size]] = -1 if escapes else value
        return low

    def _prune(self, store: Store) -> bool:
        for item in range(self.items):
            own = self.component[self.value[self.matched[item]]]
            for edge in range(self.first_edge[item], self.first_edge[item + 1]):
                hall = self.component[self.value[edge]]
                if (
                    hall >= 0
                    and hall != own
                    and not store.set_literal(self.literal[edge] ^ 1, self.id, edge)
                ):
                    return False
        return True

    def explain(self, why: Explanation) -> None:
        if why.hint < 0:
            self._add_confinement(why, ~why.hint)
        else:
            self._close_over(why, self.value[why.hint])
        for item in range(self.items):
            edge = self.trial[item] if why.hint < 0 else self.matched[item]
            if edge >= 0 and self.seen[self.value[edge]] == self.round:
                self._add_confinement(why, item)
        for value in range(len(self.limits)):
            if self.seen[value] == self.round and self.limits[value] >= 0:
                why.add_lower(self.limits[value] ^ 1)

    def _close_over(self, why: Explanation, start: int) -> None:
        """Mark as `seen` all the values that this one led to."""
        for value in range(len(self.limits)):
            self.first_holder[value] = -1
        for item in range(self.items):
            self._take(item, self.matched[item])
        self.round += 1
        self.seen[start], self.stack[0], size = self.round, start, 1
        while size:
            size -= 1
            holder = self.first_holder[self.stack[size]]
            while holder >= 0:
                for edge in range(self.first_edge[holder], self.first_edge[holder + 1]):
                    value = self.value[edge]
                    if self.seen[value] != self.round and not why.was_true(self.literal[edge] ^ 1):
                        self.seen[value], self.stack[size] = self.round, value
                        size += 1
                holder = self.next_holder[holder]

    def _add_confinement(self, why: Explanation, item: int) -> None:
        """The item had no value outside the Hall set."""
        for edge in range(self.first_edge[item], self.first_edge[item + 1]):
            if why.was_true(self.literal[edge]):
                why.add_literal(self.literal[edge])
                return
        for edge in range(self.first_edge[item], self.first_edge[item + 1]):
            if self.seen[self.value[edge]] != self.round:
                why.add_literal(self.literal[edge] ^ 1)
