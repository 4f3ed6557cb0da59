"""Which propagators wait for which changes."""

from native_engine.core.codes import FALSE, UNTAGGED
from native_engine.core.pair_lists import PairLists
from native_engine.core.store import Store


class Subscriptions:
    """Lists of (propagator, tag). With a tag, the propagator's `notify` decides whether it runs."""

    def __init__(self, store: Store) -> None:
        self.subscriber = 0  # the propagator being attached
        self.of_bound = PairLists()
        self.of_domain = PairLists()
        self.of_fixing = PairLists()
        self.of_literal = PairLists()
        self.of_bound.reserve(2 * store.variable_count)
        self.of_domain.reserve(store.variable_count)
        self.of_fixing.reserve(store.variable_count)

    def on_lower(self, slot: int, tag: int = UNTAGGED) -> None:
        self.of_bound.append(slot, self.subscriber, tag)

    def on_bounds(self, slot: int) -> None:
        self.on_lower(slot)
        self.on_lower(slot ^ 1)

    def on_domain(self, slot: int, tag: int = UNTAGGED) -> None:
        self.of_domain.append(slot >> 1, self.subscriber, tag)

    def on_fixing(self, slot: int, tag: int = UNTAGGED) -> None:
        self.of_fixing.append(slot >> 1, self.subscriber, tag)

    def on_literal(self, literal: int, tag: int = UNTAGGED) -> None:
        if literal > FALSE:
            self.of_literal.reserve(literal + 1)
            self.of_literal.append(literal, self.subscriber, tag)
