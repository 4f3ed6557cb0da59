"""Compact-table (Demeulenaere et al. 2016), with stars (Verhaeghe et al. 2017)."""

from collections.abc import Sequence

from native_engine.core.arrays import grown, ints, ints_of, longs
from native_engine.core.codes import FALSE, MEDIUM
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.propagators.row_masks import RowMasks

_NO_ROW = -1  # the hint of a failure; any other is `column + arity * entry`


class Table(Propagator):
    """The rows that are still valid form a bit set in cells, from `valid` on.

    Its non-zero words are the first `cells[live_count]` of `live`. The bit set of an entry in
    column c starts at `(origin[c] + entry) * words` in the masks.
    """

    def __init__(self, scope: Sequence[int], masks: RowMasks) -> None:
        super().__init__(scope, MEDIUM)
        self.words = masks.words
        self.allowing = masks.allowing
        self.naming = masks.naming
        self.ranks = masks.ranks
        self.valid_at_root = grown(masks.every_row, masks.words)
        self.origin = ints(len(scope))
        self.residue = ints(len(self.naming) // self.words)  # the word that last held a support
        self.live = ints_of(range(self.words))
        self.scratch = longs(self.words)
        self.open_words = ints(self.words)
        self.valid = self.live_count = self.known_sizes = 0
        self.effort = 2 + len(self.residue) // 4 + self.words // 2

    def attach(self, store: Store, wake: Subscriptions) -> None:
        self.valid = store.new_cells(self.words, 0)
        for word in range(self.words):
            store.set_cell(self.valid + word, self.valid_at_root[word])
        self.live_count = store.new_cells(1, self.words)
        self.known_sizes = store.new_cells(len(self.scope), 0)
        entries = 0
        for column in range(len(self.scope)):
            x = self.scope[column]
            self.origin[column] = entries - store.first_entry[x]
            entries += store.first_entry[x + 1] - store.first_entry[x]
            store.set_cell(
                self.known_sizes + column, store.first_entry[x + 1] - store.first_entry[x]
            )
            wake.on_domain(2 * x)

    def propagate(self, store: Store) -> bool:
        changed = last_changed = 0
        for column in range(len(self.scope)):
            if store.count[self.scope[column]] != store.cells[self.known_sizes + column]:
                self._update(store, column)
                changed += 1
                last_changed = column
        if store.level == 0:
            last_changed = -1
            for word in range(self.words):
                self.valid_at_root[word] = store.cells[self.valid + word]
        elif changed == 0:
            return True
        if store.cells[self.live_count] == 0:
            return store.set_literal(FALSE, self.id, _NO_ROW)
        for column in range(len(self.scope)):
            if (changed > 1 or column != last_changed) and not self._filter(store, column):
                return False
        return True

    def _update(self, store: Store, column: int) -> None:
        """Go by the values lost or by the values left, whichever are fewer."""
        x = self.scope[column]
        start = store.first_entry[x]
        middle, end = start + store.count[x], start + store.cells[self.known_sizes + column]
        live_count = store.cells[self.live_count]
        by_loss = end - middle < middle - start
        for i in range(live_count):
            self.scratch[i] = 0
        for at in range(middle if by_loss else start, end if by_loss else middle):
            mask = self._mask(column, store.members[at])
            for i in range(live_count):
                at_word = mask + self.live[i]
                self.scratch[i] |= self.naming[at_word] if by_loss else self.allowing[at_word]
        for i in range(live_count - 1, -1, -1):
            word = self.live[i]
            rows = store.cells[self.valid + word] & (
                ~self.scratch[i] if by_loss else self.scratch[i]
            )
            if rows != store.cells[self.valid + word]:
                store.set_cell(self.valid + word, rows)
            if rows == 0:
                live_count -= 1
                self.live[i] = self.live[live_count]
                self.live[live_count] = word
        store.set_cell(self.live_count, live_count)
        store.set_cell(self.known_sizes + column, store.count[x])

    def _filter(self, store: Store, column: int) -> bool:
        x = self.scope[column]
        first, size = store.first_entry[x], store.count[x]
        if size == 1 and store.level > 0:
            return True
        for at in range(first + size - 1, first - 1, -1):
            entry = store.members[at]
            if not self._is_supported(store, column, entry):
                hint = column + len(self.scope) * entry
                if not store.set_literal(store.entry_literal[entry] ^ 1, self.id, hint):
                    return False
        if store.count[x] != size:
            store.set_cell(self.known_sizes + column, store.count[x])
        return True

    def _is_supported(self, store: Store, column: int, entry: int) -> bool:
        mask = self._mask(column, entry)
        word = self.residue[self.origin[column] + entry]
        if store.cells[self.valid + word] & self.allowing[mask + word]:
            return True
        for i in range(store.cells[self.live_count]):
            word = self.live[i]
            if store.cells[self.valid + word] & self.allowing[mask + word]:
                self.residue[self.origin[column] + entry] = word
                return True
        return False

    def _mask(self, column: int, entry: int) -> int:
        return (self.origin[column] + entry) * self.words

    def explain(self, why: Explanation) -> None:
        """Gather earlier changes until each row that would have been a support is ruled out."""
        arity = len(self.scope)
        own = -1 if why.hint == _NO_ROW else why.hint % arity
        mask = 0 if own < 0 else self._mask(own, why.hint // arity)
        remaining = 0
        for word in range(self.words):
            rows = self.valid_at_root[word] & (-1 if own < 0 else self.allowing[mask + word])
            if rows:
                self.scratch[remaining] = rows
                self.open_words[remaining] = word
                remaining += 1
        for i in range(remaining):
            while self.scratch[i]:
                row = 64 * self.open_words[i] + self._lowest_bit(self.scratch[i])
                self._rule_out(why, row, own, i, remaining)

    def _rule_out(self, why: Explanation, row: int, own: int, start: int, end: int) -> None:
        """Blame the first loss that the row suffered, and strike all the rows that this covers."""
        store, arity = why.store, len(self.scope)
        column, entry, earliest = -1, -1, why.event
        for other in range(arity):
            rank = self.ranks[row * arity + other]
            if other != own and rank >= 0:
                literal = store.entry_literal[store.first_entry[self.scope[other]] + rank]
                if store.truth[literal] < 0 and store.event_of[literal >> 1] < earliest:
                    column, earliest = other, store.event_of[literal >> 1]
                    entry = store.first_entry[self.scope[other]] + rank
        kept = store.members[store.first_entry[self.scope[column]]]
        if earliest >= 0 and why.was_true(store.entry_literal[kept]):
            why.add_literal(store.entry_literal[kept])
            mask = self._mask(column, kept)
            for i in range(start, end):
                self.scratch[i] &= self.allowing[mask + self.open_words[i]]
        else:
            why.add_literal(store.entry_literal[entry] ^ 1)
            mask = self._mask(column, entry)
            for i in range(start, end):
                self.scratch[i] &= ~self.naming[mask + self.open_words[i]]

    def _lowest_bit(self, word: int) -> int:
        bit = 0
        while not (word >> bit) & 255:
            bit += 8
        while not (word >> bit) & 1:
            bit += 1
        return bit
