"""Compact-table for forbidden rows (Verhaeghe et al. 2017)."""

from collections.abc import Sequence

from native_engine.core.arrays import ints_of
from native_engine.core.explanation import Explanation
from native_engine.core.store import Store
from native_engine.propagators.row_masks import RowMasks
from native_engine.propagators.table import Table

_ONES_IN_BYTE = ints_of([byte.bit_count() for byte in range(256)])


class ConflictTable(Table):
    """A value goes when its valid rows are as many as the other columns have combinations."""

    def __init__(self, scope: Sequence[int], masks: RowMasks) -> None:
        super().__init__(scope, masks)
        self.ones = _ONES_IN_BYTE

    def propagate(self, store: Store) -> bool:
        for column in range(len(self.scope)):
            if store.count[self.scope[column]] != store.cells[self.known_sizes + column]:
                self._update(store, column)
        for column in range(len(self.scope)):
            x, needed = self.scope[column], self._combinations(store, column)
            first, size = store.first_entry[x], store.count[x]
            if not needed:
                continue
            for at in range(first + size - 1, first - 1, -1):
                entry = store.members[at]
                if self._rows_with(
                    store, (self.origin[column] + entry) * self.words
                ) == needed and not store.set_literal(
                    store.entry_literal[entry] ^ 1, self.id, column
                ):
                    return False
            if store.count[x] != size:
                self._update(store, column)
        return True

    def _combinations(self, store: Store, column: int) -> int:
        """Of the other columns' values; 0 if they outnumber the valid rows."""
        product = 1
        for other in range(len(self.scope)):
            if other != column:
                product *= store.count[self.scope[other]]
                if product > 64 * store.cells[self.live_count]:
                    return 0
        return product

    def _rows_with(self, store: Store, mask: int) -> int:
        count = 0
        for i in range(store.cells[self.live_count]):
            rows = store.cells[self.valid + self.live[i]] & self.naming[mask + self.live[i]]
            if rows:
                for byte in range(8):
                    count += self.ones[(rows >> 8 * byte) & 255]
        return count

    def explain(self, why: Explanation) -> None:
        """Every combination that the other columns had left is forbidden with this value."""
        for column in range(len(self.scope)):
            if column != why.hint:
                why.add_domain(self.scope[column])
