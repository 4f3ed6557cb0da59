"""Two lists are each other's inverse: `left[i] = j` exactly when `right[j] = i`."""

from collections.abc import Sequence

from native_engine.core.codes import IMPLIED
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class Channel(Propagator):
    """All variables are listed. Each literal that changes is the reason for its twin's change."""

    def __init__(self, left: Sequence[int], right: Sequence[int]) -> None:
        super().__init__([*left, *right])
        self.size = len(left)
        self.known_sizes = 0  # cells: each domain's size when it was last mirrored, or 0
        self.pairwise = True
        self.effort = 1 + self.size // 2

    def attach(self, store: Store, wake: Subscriptions) -> None:
        self.known_sizes = store.new_cells(2 * self.size, 0)
        for k in range(2 * self.size):
            wake.on_domain(2 * self.scope[k])

    def propagate(self, store: Store) -> bool:
        for k in range(2 * self.size):
            x, known = self.scope[k], store.cells[self.known_sizes + k]
            if store.count[x] == known:
                continue
            store.set_cell(self.known_sizes + k, store.count[x])
            first = store.first_entry[x]
            start = first if store.count[x] == 1 else first + store.count[x]
            for at in range(start, first + known if known else store.first_entry[x + 1]):
                if not self._mirror(store, k, store.members[at]):
                    return False
        return True

    def _mirror(self, store: Store, k: int, entry: int) -> bool:
        side = self.size if k < self.size else 0
        other = self.scope[side + store.entry_value[entry]]
        own, twin = store.entry_literal[entry], store.value_literal(2 * other, k % self.size)
        lost = store.truth[own] < 0
        return store.set_literal(twin ^ lost, IMPLIED, own ^ lost)
