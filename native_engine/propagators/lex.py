"""Lexicographic order of two lists (Frisch et al. 2002)."""

from collections.abc import Sequence

from native_engine.core.arrays import ints_of
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class Lex(Propagator):
    """A position is tied when `small` cannot be less there. The first that is not decides.

    A hint is `2 * position + gap`, where the gap is 1 if the rest of the lists forbids a tie.
    """

    def __init__(self, small: Sequence[int], large: Sequence[int], strict: bool) -> None:
        super().__init__([*small, *large])
        self.small = ints_of([2 * x for x in small])
        self.large = ints_of([2 * x for x in large])
        self.strict = strict
        self.effort = 1 + len(small) // 4

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for i in range(len(self.small)):
            wake.on_lower(self.small[i])
            wake.on_lower(self.large[i] ^ 1)

    def propagate(self, store: Store) -> bool:
        for i in range(len(self.small)):
            small, large = self.small[i], self.large[i]
            tied = self._excess(store, i) == 0 and i + 1 < len(self.small)
            gap = 0 if tied else self._gap_after(store, i)
            if not (
                store.raise_lower(large, store.lower[small] + gap, self.id, 2 * i + gap)
                and store.raise_lower(small ^ 1, store.lower[large ^ 1] + gap, self.id, 2 * i + gap)
            ):
                return False
            if self._excess(store, i) < 0:
                break
        return True

    def _excess(self, store: Store, i: int) -> int:
        return store.lower[self.small[i]] + store.lower[self.large[i] ^ 1]

    def _gap_after(self, store: Store, position: int) -> int:
        for i in range(position + 1, len(self.small)):
            if self._excess(store, i) != 0:
                return self._excess(store, i) > 0
        return self.strict

    def explain(self, why: Explanation) -> None:
        position, gap = why.hint >> 1, why.hint & 1
        for i in range(len(self.small) if gap else position):
            if i != position:
                low = why.lower(self.small[i])
                exceeds = i > position and low > why.upper(self.large[i])
                why.add_bound(self.small[i], low)
                why.add_bound(self.large[i] ^ 1, 1 - low if exceeds else -low)
                if exceeds:
                    break
        source = (
            self.small[position] if why.slot == self.large[position] else self.large[position] ^ 1
        )
        why.add_bound(source, why.need - gap)
