"""Increasing nogoods reasoned on together with the domains (Glorian 2019, chapter 5)."""

from native_engine.core.arrays import grown, ints, longs
from native_engine.core.codes import FALSE
from native_engine.core.explanation import Explanation
from native_engine.core.pair_lists import PairLists
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.learning.increasing import IncreasingNogoods


class CombinedNogoods(IncreasingNogoods):
    """A sequence says: if alpha, then no refuted decision before beta. Three rules follow.

    - `negatives`: if those cover all that is left of a domain, alpha is false.
    - `alphas`: likewise for all the sequences with one alpha, taken together.
    - `pivots`: if each value of a variable is an alpha that rules out a decision, that is false.

    A sentinel is a value that shows a rule not to apply, so it is tried again only when that goes.
    A hint `~x` stands for a rule applied to the domain of x.
    """

    def __init__(self, negatives: bool, alphas: bool, pivots: bool) -> None:
        super().__init__()
        self.negatives = negatives or alphas
        self.alphas = alphas
        self.pivots = pivots
        self.sentinel = ints(0)  # by position: a value literal of its variable
        self.positives = PairLists()  # by literal: (sequence, position) where it is a positive one
        self.stamp = longs(0)  # by literal: the last round that ruled it out
        self.round = 0

    def subscribe(self, store: Store, wake: Subscriptions, at: int) -> None:
        """Tags are doubled, and odd for a change in the domain."""
        literal = self.literal[at]
        if at >= len(self.sentinel):
            self.sentinel = grown(self.sentinel, len(self.literal), FALSE)
        if len(self.stamp) < store.literal_count:
            self.stamp = grown(self.stamp, 2 * store.literal_count)
            self.positives.reserve(len(self.stamp))
        wake.on_literal(literal, 2 * at)
        if not self.refuted[at]:
            self.positives.append(literal, self.owner[at], at)
        if store.count[store.slot_of[literal] >> 1] and (
            self.negatives if self.refuted[at] else self.pivots
        ):
            wake.on_domain(store.slot_of[literal], 2 * at + 1)

    def notify(self, store: Store, tag: int, gain: int) -> bool:
        if tag & 1 and store.truth[self.sentinel[tag >> 1]] >= 0:
            return False
        return IncreasingNogoods.notify(self, store, tag >> 1, gain)

    def filter(self, store: Store, sequence: int) -> bool:
        if not IncreasingNogoods.filter(self, store, sequence):
            return False
        if store.cells[self.alpha[sequence]] == self.start[sequence + 1]:
            return True
        return (not self.negatives or self._check_negatives(store, sequence)) and (
            not self.pivots or self._check_pivot(store, sequence)
        )

    def _check_negatives(self, store: Store, sequence: int) -> bool:
        """Algorithms 5.1 and 5.2."""
        alpha, beta = store.cells[self.alpha[sequence]], store.cells[self.alpha[sequence] + 1]
        self.round += 1
        self._stamp_window(store, sequence, 0)
        if self.alphas:
            self._stamp_group(store, self.literal[alpha], 0)
        for at in range(alpha + 1, beta):
            x = store.slot_of[self.literal[at]] >> 1
            if self.refuted[at] and store.count[x]:
                self.sentinel[at] = self._unstamped_value(store, x)
                if self.sentinel[at] == FALSE:
                    return store.set_literal(self.literal[alpha] ^ 1, self.id, ~x)
        return True

    def _unstamped_value(self, store: Store, x: int) -> int:
        for at in range(store.first_entry[x], store.first_entry[x] + store.count[x]):
            if self.stamp[store.entry_literal[store.members[at]]] != self.round:
                return store.entry_literal[store.members[at]]
        return FALSE

    def _check_pivot(self, store: Store, sequence: int) -> bool:
        """Algorithm 5.3. A decision keeps pace with the round while every value rules it out."""
        alpha, beta = store.cells[self.alpha[sequence]], store.cells[self.alpha[sequence] + 1]
        x = store.slot_of[self.literal[alpha]] >> 1
        if not store.count[x]:
            return True
        self.round += 1
        self._stamp_window(store, sequence, 0)
        for at in range(store.first_entry[x], store.first_entry[x] + store.count[x]):
            value = store.entry_literal[store.members[at]]
            self.round += 1
            if not self._stamp_group(store, value, self.round - 1):
                self.sentinel[alpha] = value
                return True
        self.sentinel[alpha] = FALSE
        for at in range(alpha + 1, beta):
            common = self.refuted[at] != 0 and self.stamp[self.literal[at]] == self.round
            if common and not store.set_literal(self.literal[at] ^ 1, self.id, ~x):
                return False
        return True

    def _stamp_group(self, store: Store, literal: int, only_from: int) -> bool:
        """Stamp the windows of all sequences with this alpha. True if anything is stamped."""
        found = False
        for at in range(self.positives.start[literal], self.positives.end[literal], 2):
            sequence = self.positives.data[at]
            if store.cells[self.alpha[sequence]] == self.positives.data[at + 1]:
                found = self._stamp_window(store, sequence, only_from) or found
        return found

    def _stamp_window(self, store: Store, sequence: int, only_from: int) -> bool:
        """Stamp the refuted decisions between alpha and beta: all, or those with a given stamp."""
        found = False
        for at in range(
            store.cells[self.alpha[sequence]] + 1, store.cells[self.alpha[sequence] + 1]
        ):
            if self.refuted[at] and (only_from == 0 or self.stamp[self.literal[at]] == only_from):
                self.stamp[self.literal[at]] = self.round
                found = True
        return found

    def explain(self, why: Explanation) -> None:
        """For a rule: the domain, and what made each watched window apply."""
        if why.hint >= 0:
            IncreasingNogoods.explain(self, why)
            return
        why.add_domain(~why.hint)
        for sequence in range(self.sequences):
            self.add_true_positives(why, self.start[sequence + 1] - 1)
