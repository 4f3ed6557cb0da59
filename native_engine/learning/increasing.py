"""Increasing nogoods (Lee, Schulte and Zhu 2016; Glorian 2019, section 2.4)."""

from collections.abc import Sequence

from native_engine.core.arrays import flags, grown, ints
from native_engine.core.engine import Engine
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class IncreasingNogoods(Propagator):
    """Every sequence of decisions, end to end. A refuted decision is false whenever the positive
    ones before it in its sequence are true.

    A sequence has two cells. Alpha is its first positive decision that is not true, and beta the
    next such one; either may be its end. Only the decisions from alpha to beta are watched.
    A hint is the position of the refuted decision whose nogood applied.
    """

    def __init__(self) -> None:
        super().__init__(())
        self.literal = ints(0)
        self.refuted = flags(0)
        self.owner = ints(0)  # the sequence at each position
        self.start = ints(1)  # by sequence, and one more for the end
        self.alpha = ints(0)  # by sequence: its cell; beta's is the next
        self.sequences = 0
        self.pending = ints(0)
        self.is_pending = flags(0)
        self.pending_count = 0

    def add(self, engine: Engine, decisions: Sequence[tuple[int, bool]]) -> None:
        """At the root: a sequence of (literal, refuted)."""
        sequence, first = self.sequences, self.start[self.sequences]
        self._reserve(sequence + 1, first + len(decisions))
        self.sequences += 1
        self.start[sequence + 1] = first + len(decisions)
        self.alpha[sequence] = engine.store.new_cells(2, first)
        wake = engine.resubscribe(self)
        for at in range(first, self.start[sequence + 1]):
            self.literal[at], self.refuted[at] = decisions[at - first]
            self.owner[at] = sequence
        for at in range(first, self.start[sequence + 1]):
            self.subscribe(engine.store, wake, at)
        self.enqueue(sequence)

    def subscribe(self, store: Store, wake: Subscriptions, at: int) -> None:
        wake.on_literal(self.literal[at], at)

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        cell = self.alpha[self.owner[tag]]
        watched = store.cells[cell] <= tag <= store.cells[cell + 1]
        if watched:
            self.enqueue(self.owner[tag])
        return watched

    def enqueue(self, sequence: int) -> None:
        if not self.is_pending[sequence]:
            self.is_pending[sequence] = True
            self.pending[self.pending_count] = sequence
            self.pending_count += 1

    def propagate(self, store: Store) -> bool:
        while self.pending_count:
            self.pending_count -= 1
            self.is_pending[self.pending[self.pending_count]] = False
            if not self.filter(store, self.pending[self.pending_count]):
                return False
        return True

    def filter(self, store: Store, sequence: int) -> bool:
        cell, end = self.alpha[sequence], self.start[sequence + 1]
        alpha = store.cells[cell]
        while alpha < end and (self.refuted[alpha] or store.truth[self.literal[alpha]] > 0):
            if self.refuted[alpha] and not store.set_literal(
                self.literal[alpha] ^ 1, self.id, alpha
            ):
                return False
            alpha += 1
        beta = min(alpha + 1, end)
        while beta < end and (self.refuted[beta] or store.truth[self.literal[beta]] > 0):
            if self.refuted[beta] and store.truth[self.literal[beta]] > 0:
                if not store.set_literal(self.literal[alpha] ^ 1, self.id, beta):
                    return False
                break
            beta += 1
        if alpha < end and store.truth[self.literal[alpha]] < 0:
            alpha = beta = end  # every nogood left is satisfied
        store.set_cell(cell, alpha)
        store.set_cell(cell + 1, beta)
        return True

    def explain(self, why: Explanation) -> None:
        self.add_true_positives(why, why.hint)
        if why.was_true(self.literal[why.hint]):
            why.add_literal(self.literal[why.hint])

    def explain_generically(self, why: Explanation) -> None:
        self.explain(why)

    def add_true_positives(self, why: Explanation, before: int) -> None:
        for at in range(self.start[self.owner[before]], before):
            if not self.refuted[at] and why.was_true(self.literal[at]):
                why.add_literal(self.literal[at])

    def _reserve(self, sequences: int, positions: int) -> None:
        if sequences >= len(self.start):
            self.start = grown(self.start, 2 * sequences)
            self.alpha = grown(self.alpha, 2 * sequences)
            self.pending = grown(self.pending, 2 * sequences)
            self.is_pending = grown(self.is_pending, 2 * sequences)
        if positions > len(self.literal):
            self.literal = grown(self.literal, 2 * positions)
            self.refuted = grown(self.refuted, 2 * positions)
            self.owner = grown(self.owner, 2 * positions)
