"""guard → left = right + offset, on whole domains where both are listed."""

from native_engine.core.explanation import Explanation
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.propagators.guarded_pair import GuardedPair
from native_engine.propagators.pairs import can_match, explain_mismatch, explain_narrowing, narrow

_LEFT = 0
_RIGHT = 4
_GUARD = 8


class Equal(GuardedPair):
    def attach(self, store: Store, wake: Subscriptions) -> None:
        wake.on_domain(self.left)
        wake.on_domain(self.right)
        wake.on_literal(self.guard)

    def propagate(self, store: Store) -> bool:
        if store.truth[self.guard] > 0:
            return narrow(store, self.left, self.right, self.offset, self.id, _LEFT) and narrow(
                store, self.right, self.left, -self.offset, self.id, _RIGHT
            )
        if store.truth[self.guard] < 0 or can_match(store, self.left, self.right, self.offset):
            return True
        return store.set_literal(self.guard ^ 1, self.id, _GUARD)

    def explain(self, why: Explanation) -> None:
        if why.hint == _GUARD:
            explain_mismatch(why, self.left, self.right, self.offset)
            return
        why.add_literal(self.guard)
        if why.hint < _RIGHT:
            explain_narrowing(why, self.left, self.right, self.offset)
        else:
            explain_narrowing(why, self.right, self.left, -self.offset)
