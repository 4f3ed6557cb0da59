"""Bounds, and the literals that stand for atoms."""

from collections.abc import Sequence

from cpmodel.domain import Domain
from native_engine.core.arrays import flags, grown, ints, longs_of
from native_engine.core.codes import FALSE, INFINITY, TRUE
from native_engine.core.trail import Trail


class Literals(Trail):
    """Variable x has two slots: `2x` for x and `2x + 1` for -x. So every bound is a lower bound.

    A rung is the literal `slot_of ≥ bound_of`; its negation is a rung of the opposite slot.
    Rungs are made on demand, so a domain costs nothing for its size. Those of one slot form a
    ladder, linked by `stronger` and ending in FALSE; the true ones run up to `reached[slot]`.

    A value literal, whose `stronger` is -1, says `x = bound_of` if even and `x ≠ bound_of` if odd.
    """

    def __init__(self, domains: Sequence[Domain]) -> None:
        super().__init__()
        self.variable_count = len(domains)
        self.lower = longs_of([bound for d in domains for bound in (d.min, -d.max)])
        self.root_lower = grown(self.lower, len(self.lower))
        self.latest = ints(len(self.lower), -1)  # each slot's last event above the root
        self.reached = ints(len(self.lower), TRUE)
        self.frontier = ints(len(self.lower), FALSE)  # the rung after `reached`
        self.finger = ints(len(domains), TRUE)  # a rung of slot 2x, where the last look-up ended
        self.literal_count = 2
        self.truth = flags(2)  # 1, -1, or 0 while unknown
        self.slot_of = ints(2)
        self.bound_of = longs_of([-INFINITY, INFINITY])
        self.stronger = ints(2, FALSE)
        self.event_of = ints(1, -1)  # by `literal >> 1`; -1 if it was settled at the root
        self.entry_of = ints(1, -1)  # likewise: the domain entry of a value literal, if it has one
        self.newest_value = ints(len(domains), TRUE)  # each variable's value literals, in a chain
        self.older_value = ints(1)
        self.fresh = ints(1)  # the literals that became true since the engine last looked
        self.fresh_count = 0
        self.truth[TRUE] = 1
        self.truth[FALSE] = -1

    def upper(self, slot: int) -> int:
        return -self.lower[slot ^ 1]

    def is_fixed(self, slot: int) -> bool:
        return self.lower[slot] == -self.lower[slot ^ 1]

    def event_reaching(self, slot: int, bound: int) -> int:
        """The event that first made `slot ≥ bound` true, as it now is; -1 if the root did."""
        if bound <= self.root_lower[slot]:
            return -1
        event = self.latest[slot]
        while self.event_old[event] >= bound:
            event = self.event_previous[event]
        return event

    def rung(self, slot: int, bound: int) -> int:
        """The literal `slot ≥ bound`, made now if need be."""
        if slot & 1:
            return self.rung(slot ^ 1, 1 - bound) ^ 1
        if bound <= self.root_lower[slot]:
            return TRUE
        if bound > -self.root_lower[slot ^ 1]:
            return FALSE
        weak = self.finger[slot >> 1]
        strong = FALSE if weak == TRUE else self.stronger[weak]
        while self.bound_of[weak] >= bound:
            strong = weak
            weak = self.stronger[weak ^ 1] ^ 1
        while self.bound_of[strong] < bound:
            weak = strong
            strong = self.stronger[strong]
        if self.bound_of[strong] > bound:
            literal = self._new_literal(slot, bound, 1 - bound)
            self._link(literal, weak, strong)
            self._link(literal ^ 1, strong ^ 1, weak ^ 1)
            strong = literal
        self.finger[slot >> 1] = strong
        return strong

    def new_value_literal(self, x: int, value: int) -> int:
        literal = self._new_literal(2 * x, value, value)
        self.stronger[literal] = self.stronger[literal ^ 1] = -1
        self.older_value[literal >> 1], self.newest_value[x] = self.newest_value[x], literal
        return literal

    def _link(self, literal: int, weak: int, strong: int) -> None:
        slot = self.slot_of[literal]
        self.stronger[literal] = strong
        if weak != TRUE:
            self.stronger[weak] = literal
        holds = self.bound_of[literal] <= self.lower[slot]
        if holds:
            self.truth[literal] = 1
            self.truth[literal ^ 1] = -1
            self.event_of[literal >> 1] = self.event_reaching(slot, self.bound_of[literal])
        if weak == self.reached[slot]:
            if holds:
                self.reached[slot] = literal
            else:
                self.frontier[slot] = literal

    def _new_literal(self, slot: int, bound: int, negated_bound: int) -> int:
        literal = self.literal_count
        if literal == len(self.truth):
            self.truth = grown(self.truth, 2 * literal)
            self.slot_of = grown(self.slot_of, 2 * literal)
            self.bound_of = grown(self.bound_of, 2 * literal)
            self.stronger = grown(self.stronger, 2 * literal)
            self.event_of = grown(self.event_of, literal, -1)
            self.entry_of = grown(self.entry_of, literal, -1)
            self.older_value = grown(self.older_value, literal)
            self.fresh = grown(self.fresh, literal)
        self.literal_count += 2
        self.slot_of[literal] = slot
        self.slot_of[literal + 1] = slot + 1
        self.bound_of[literal] = bound
        self.bound_of[literal + 1] = negated_bound
        return literal
