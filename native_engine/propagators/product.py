"""left · right = result, by bounds."""

from native_engine.core.arrays import ints_of
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

# A hint is a reading, from 0 to 7, plus a rule.
_FORWARD = 0
_BACKWARD = 8
_MIXED_SIGNS = 16


class Product(Propagator):
    """Swapping and negating the factors gives eight readings `a · b = c` of the constraint.

    Over those where b ≥ 0, two rules on lower bounds cover every case of signs but one: both
    factors may still have either sign.
    """

    def __init__(self, left: int, right: int, result: int) -> None:
        super().__init__([left, right, result])
        readings = [
            (2 * x + flip_a, 2 * y + flip_b, 2 * result + (flip_a ^ flip_b))
            for x, y in ((left, right), (right, left))
            for flip_a in (0, 1)
            for flip_b in (0, 1)
        ]
        self.a = ints_of([slots[0] for slots in readings])
        self.b = ints_of([slots[1] for slots in readings])
        self.c = ints_of([slots[2] for slots in readings])
        self.effort = 4

    def attach(self, store: Store, wake: Subscriptions) -> None:
        wake.on_bounds(self.a[0])
        wake.on_bounds(self.b[0])
        wake.on_bounds(self.c[0])

    def propagate(self, store: Store) -> bool:
        signed = False
        for reading in range(8):
            if store.lower[self.b[reading]] >= 0:
                signed = True
                if not self._bound_product(store, reading) or not self._bound_factor(
                    store, reading
                ):
                    return False
        return signed or (self._bound_mixed(store, 0) and self._bound_mixed(store, 1))

    def _bound_product(self, store: Store, reading: int) -> bool:
        low, b = store.lower[self.a[reading]], self.b[reading]
        bound = low * (store.lower[b] if low >= 0 else store.upper(b))
        return store.raise_lower(self.c[reading], bound, self.id, reading + _FORWARD)

    def _bound_factor(self, store: Store, reading: int) -> bool:
        low, b = store.lower[self.c[reading]], self.b[reading]
        divisor = store.upper(b) if low > 0 else store.lower[b]
        return divisor == 0 or store.raise_lower(
            self.a[reading], -(-low // divisor), self.id, reading + _BACKWARD
        )

    def _bound_mixed(self, store: Store, reading: int) -> bool:
        a, b = self.a[reading], self.b[reading]
        if store.lower[a] >= 0 or store.lower[b] >= 0 or store.upper(a) <= 0 or store.upper(b) <= 0:
            return True  # the result is a factor too, and has just given it a sign
        bound = min(store.lower[a] * store.upper(b), store.upper(a) * store.lower[b])
        return store.raise_lower(self.c[reading], bound, self.id, reading + _MIXED_SIGNS)

    def explain(self, why: Explanation) -> None:
        reading, rule = why.hint & 7, why.hint & ~7
        a, b = self.a[reading], self.b[reading]
        source = self.c[reading] if rule == _BACKWARD else a
        why.add_lower(source)
        if rule == _MIXED_SIGNS:
            why.add_lower(a ^ 1)
            why.add_lower(b)
            why.add_lower(b ^ 1)
        elif why.lower(source) > 0 if rule == _BACKWARD else why.lower(source) < 0:
            why.add_bound(b, 0)
            why.add_lower(b ^ 1)
        elif why.lower(source) == 0:
            why.add_bound(b, 1 if rule == _BACKWARD else 0)
        else:
            why.add_lower(b)
