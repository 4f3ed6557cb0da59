"""What a propagator sees when asked why: the domains just before one event, and a list to fill."""

from native_engine.core.arrays import grown, ints, longs
from native_engine.core.codes import IMPLIED, LAST_VALUE, OUT_OF_BOUNDS
from native_engine.core.store import Store


class Explanation:
    """A premise is an earlier event and, if that raised a bound, how much of the bound is needed.

    Likewise, of the bound event in question only `slot ≥ need` has to follow, which may be less
    than was propagated. What holds at the root is never listed.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self.event = 0
        self.slot = 0
        self.need = 0
        self.hint = 0
        self.events = ints(64)
        self.needs = longs(64)
        self.count = 0

    def focus(self, event: int, need: int) -> None:
        self.event = event
        self.need = need
        self.slot = self.store.event_slot[event]
        self.hint = self.store.event_hint[event]

    def lower(self, slot: int) -> int:
        bound, event = self.store.lower[slot], self.store.latest[slot]
        while event >= self.event:
            bound = self.store.event_old[event]
            event = self.store.event_previous[event]
        return bound

    def upper(self, slot: int) -> int:
        return -self.lower(slot ^ 1)

    def was_true(self, literal: int) -> bool:
        return self.store.truth[literal] > 0 and self.store.event_of[literal >> 1] < self.event

    def is_given(self, literal: int) -> bool:
        """True at the root."""
        return self.store.truth[literal] > 0 and self.store.event_of[literal >> 1] < 0

    def add_bound(self, slot: int, bound: int) -> None:
        if bound > self.store.root_lower[slot]:
            self.add_event(self.store.event_reaching(slot, bound), bound)

    def add_lower(self, slot: int) -> None:
        self.add_bound(slot, self.lower(slot))

    def add_literal(self, literal: int) -> None:
        event = self.store.event_of[literal >> 1]
        if event >= 0:
            self.add_event(event, self.store.bound_of[literal])

    def add_absent(self, slot: int, value: int) -> None:
        if self.store.count[slot >> 1]:
            self.add_literal(self.store.value_literal(slot, value) ^ 1)
        elif value < self.lower(slot):
            self.add_bound(slot, value + 1)
        else:
            self.add_bound(slot ^ 1, 1 - value)

    def add_fixed(self, slot: int) -> None:
        if self.store.count[slot >> 1]:
            self.add_literal(self.store.value_literal(slot, self.lower(slot)))
        else:
            self.add_lower(slot)
            self.add_lower(slot ^ 1)

    def add_domain(self, x: int) -> None:
        """All that x had lost."""
        store = self.store
        low, high = self.lower(2 * x), self.upper(2 * x)
        if low == high:
            self.add_fixed(2 * x)
            return
        self.add_bound(2 * x, low)
        self.add_bound(2 * x + 1, -high)
        for at in range(store.first_entry[x] + store.count[x], store.first_entry[x + 1]):
            entry = store.members[at]
            if low < store.entry_value[entry] < high and self.was_true(
                store.entry_literal[entry] ^ 1
            ):
                self.add_literal(store.entry_literal[entry] ^ 1)
        literal = 0 if store.count[x] else store.newest_value[x]
        while literal:  # an interval has no holes, but a value literal on it may be false
            if low <= store.bound_of[literal] <= high and self.was_true(literal ^ 1):
                self.add_literal(literal ^ 1)
            literal = store.older_value[literal >> 1]

    def removed_value(self, slot: int) -> int:
        """For an event made by `Store.remove`. If it moved a bound, the old one is a premise."""
        if self.slot < 0:
            value = self.store.bound_of[self.store.event_literal[self.event]]
            return -value if slot & 1 else value
        old = self.store.event_old[self.event]
        self.add_bound(self.slot, old)
        return old if slot == self.slot else -old

    def add_event(self, event: int, need: int) -> None:
        if self.count == len(self.events):
            self.events = grown(self.events, 2 * self.count)
            self.needs = grown(self.needs, 2 * self.count)
        self.events[self.count] = event
        self.needs[self.count] = need
        self.count += 1

    def explain_builtin(self, cause: int) -> None:
        """Explain an event that no propagator made."""
        store = self.store
        literal = store.event_literal[self.event]
        if cause == IMPLIED:
            self.add_literal(self.hint)
        elif cause == OUT_OF_BOUNDS:
            value = store.bound_of[literal]
            self.add_bound(self.hint, 1 - value if self.hint & 1 else 1 + value)
        elif cause == LAST_VALUE:
            self.add_bound(store.slot_of[literal], store.bound_of[literal])
            self.add_bound(store.slot_of[literal ^ 1], -store.bound_of[literal])
        else:
            self._explain_skip()

    def _explain_skip(self) -> None:
        """The old bound, and the absence of each value from there up to the bound needed."""
        store = self.store
        old = store.event_old[self.event]
        self.add_bound(self.slot, old)
        step = -1 if self.slot & 1 else 1
        entry = store.entry_from(self.slot >> 1, step * old)
        if step * store.entry_value[entry] < old:
            entry += step
        while step * store.entry_value[entry] < self.need:
            self.add_literal(store.entry_literal[entry] ^ 1)
            entry += step
