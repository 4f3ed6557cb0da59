"""guard → left ≠ right + offset."""

from native_engine.core.explanation import Explanation
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.propagators.guarded_pair import GuardedPair

_LEFT = 0
_RIGHT = 1
_GUARD = 2


class NotEqual(GuardedPair):
    def attach(self, store: Store, wake: Subscriptions) -> None:
        for x in (self.left >> 1, self.right >> 1):
            if store.count[x]:
                wake.on_fixing(2 * x)
            else:
                wake.on_bounds(2 * x)  # an interval can lose the value once a bound reaches it
        wake.on_literal(self.guard)

    def propagate(self, store: Store) -> bool:
        if store.truth[self.guard] > 0:
            if store.is_fixed(self.left):
                return store.remove(
                    self.right, store.lower[self.left] - self.offset, self.id, _RIGHT
                )
            if store.is_fixed(self.right):
                return store.remove(
                    self.left, store.lower[self.right] + self.offset, self.id, _LEFT
                )
        elif (
            store.lower[self.left] == store.lower[self.right] + self.offset
            and store.is_fixed(self.left)
            and store.is_fixed(self.right)
        ):
            return store.set_literal(self.guard ^ 1, self.id, _GUARD)
        return True

    def explain(self, why: Explanation) -> None:
        if why.hint == _GUARD:
            why.add_fixed(self.left)
            why.add_fixed(self.right)
        else:
            why.add_literal(self.guard)
            why.add_fixed(self.right if why.hint == _LEFT else self.left)
            why.removed_value(self.left if why.hint == _LEFT else self.right)
