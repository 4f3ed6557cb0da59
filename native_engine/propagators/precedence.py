"""One value first occurs before another (Law and Lee 2004)."""

from collections.abc import Iterable, Sequence

from native_engine.core.arrays import ints_of
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions


class Precedence(Propagator):
    """It acts as the clauses "not `later[i]`, or `earlier[j]` for some j < i". A hint is that i."""

    def __init__(self, scope: Iterable[int], earlier: Sequence[int], later: Sequence[int]) -> None:
        super().__init__(scope)
        self.earlier = ints_of(earlier)
        self.later = ints_of(later)
        self.effort = 1 + len(earlier) // 4

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for i in range(len(self.earlier)):
            wake.on_literal(self.earlier[i] ^ 1)
            wake.on_literal(self.later[i])

    def propagate(self, store: Store) -> bool:
        first = -1  # the first position that can hold the earlier value
        for i in range(len(self.earlier)):
            if first < 0:
                if not store.set_literal(self.later[i] ^ 1, self.id, i):
                    return False
            elif store.truth[self.later[i]] > 0:
                return store.set_literal(self.earlier[first], self.id, i)
            if store.truth[self.earlier[i]] >= 0:
                if first >= 0:
                    break
                first = i
        return True

    def explain(self, why: Explanation) -> None:
        """All the clause's literals were false but one, or all of them if it failed."""
        if why.was_true(self.later[why.hint]):
            why.add_literal(self.later[why.hint])
        for i in range(why.hint):
            if why.was_true(self.earlier[i] ^ 1):
                why.add_literal(self.earlier[i] ^ 1)
