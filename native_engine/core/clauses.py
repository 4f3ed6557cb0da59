"""The clause database, propagated with two watched literals."""

from native_engine.core.arrays import Ints, grown, ints
from native_engine.core.codes import (
    BINARY,
    CLAUSE,
    CURSOR,
    HEADER,
    IMPLIED,
    ORIGIN,
    PERMANENT,
    RANK,
    SIZE,
    USES,
)
from native_engine.core.explanation import Explanation
from native_engine.core.pair_lists import PairLists
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store


class Clauses(Propagator):
    """`watches[l]` holds (blocker, clause) for the clauses to visit when l becomes false.

    The watched literals are a clause's first two. While it is a reason, it implied the first.
    """

    def __init__(self) -> None:
        super().__init__(())
        self.id = CLAUSE
        self.arena = ints(1024)
        self.used = 0
        self.watches = PairLists()
        self.head = 0  # the next of the store's fresh literals
        self.deletable = 0
        self.origin = 0  # of the clauses being added
        self.helpful: dict[int, int] = {}  # by origin: the clauses that have explained something
        self.steps = 0

    def add(self, store: Store, literals: Ints, size: int, rank: int) -> int:
        """Watch the first two of at least two literals. Returns the clause, or BINARY."""
        self.watches.reserve(store.literal_count)
        clause = BINARY
        if size > 2 or self.origin:
            clause = self.used
            if clause + HEADER + size > len(self.arena):
                if clause + size >= 1 << 30:
                    raise MemoryError
                self.arena = grown(self.arena, 2 * (clause + HEADER + size))
            self.used += HEADER + size
            self.arena[clause + SIZE] = size
            self.arena[clause + RANK] = rank if size > 2 else PERMANENT
            self.arena[clause + ORIGIN] = self.origin
            self.arena[clause + USES] = 1
            self.arena[clause + CURSOR] = 2
            for i in range(size):
                self.arena[clause + HEADER + i] = literals[i]
            self.deletable += self.arena[clause + RANK] != PERMANENT
        self.watches.append(literals[0], literals[1], clause)
        self.watches.append(literals[1], literals[0], clause)
        return clause

    def propagate(self, store: Store) -> bool:
        self.watches.reserve(store.literal_count)
        while self.head < store.fresh_count:
            false = store.fresh[self.head] ^ 1
            self.head += 1
            if self.watches.start[false] != self.watches.end[false] and not self._visit(
                store, false
            ):
                return False
        return True

    def _visit(self, store: Store, false: int) -> bool:
        watches = self.watches
        kept = at = watches.start[false]
        end = watches.end[false]
        self.steps += 1 + ((end - at) >> 3)
        consistent = True
        while at < end:
            other, clause = watches.data[at], watches.data[at + 1]
            at += 2
            if store.truth[other] <= 0 and consistent:
                if clause == BINARY:
                    consistent = store.set_literal(other, IMPLIED, false ^ 1)
                else:
                    first = clause + HEADER
                    other = self.arena[first] ^ self.arena[first + 1] ^ false
                    if store.truth[other] <= 0:
                        self.arena[first] = other
                        self.arena[first + 1] = false
                        if self._move_watch(store, clause):
                            continue
                        consistent = store.set_literal(other, CLAUSE, clause)
            watches.data[kept] = other
            watches.data[kept + 1] = clause
            kept += 2
        watches.end[false] = kept
        return consistent

    def _move_watch(self, store: Store, clause: int) -> bool:
        """Swap the second literal for one that is not false, searching in a circle (Gent 2013)."""
        first = clause + HEADER
        end = first + self.arena[clause + SIZE]
        start = at = first + self.arena[clause + CURSOR]
        self.steps += 1
        while at < end and store.truth[self.arena[at]] < 0:
            at += 1
        if at == end:
            at = first + 2
            while at < start and store.truth[self.arena[at]] < 0:
                at += 1
            if at == start:
                return False
        literal = self.arena[at]
        self.arena[clause + CURSOR] = at - first
        self.arena[at] = self.arena[first + 1]
        self.arena[first + 1] = literal
        self.watches.append(literal, self.arena[first], clause)
        return True

    def explain(self, why: Explanation) -> None:
        first = why.hint + HEADER
        for at in range(first + 1, first + self.arena[why.hint + SIZE]):
            why.add_literal(self.arena[at] ^ 1)
        origin = self.arena[why.hint + ORIGIN]
        if origin:
            self.helpful[origin] = self.helpful.get(origin, 0) + 1
            self.arena[why.hint + ORIGIN] = 0

    def explain_generically(self, why: Explanation) -> None:
        self.explain(why)
