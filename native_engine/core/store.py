"""The current domains: how they shrink, and how they grow back."""

from collections.abc import Sequence

from cpmodel.domain import Domain
from native_engine.core.arrays import ints, ints_of, longs
from native_engine.core.codes import (
    FALSE,
    IMPLIED,
    INFINITY,
    LAST_VALUE,
    OUT_OF_BOUNDS,
    SKIPPED,
    TRUE,
)
from native_engine.core.literals import Literals


class Store(Literals):
    """A domain is an interval, or it is listed: a sparse set of entries, one for each value.

    The entries of x are `first_entry[x]` up to `first_entry[x + 1]`, by increasing value. Those
    still present lead `members[first_entry[x]:]`, and there are `count[x]` of them. Between calls,
    the bounds of a listed variable are present values and its literals agree with its entries.
    A variable with two adjacent values has one literal, which serves as rung and as value literal.

    Each change takes a cause and a hint, from which the cause can explain it later. A change that
    would empty a domain returns False, alters nothing, and is described at the trail's end.
    """

    def __init__(self, domains: Sequence[Domain], listed: Sequence[bool]) -> None:
        super().__init__(domains)
        self.count = ints_of(
            [d.size if flag else 0 for d, flag in zip(domains, listed, strict=True)]
        )
        self.first_entry = ints(len(domains) + 1)
        for x in range(self.variable_count):
            self.first_entry[x + 1] = self.first_entry[x] + self.count[x]
        entries = self.first_entry[self.variable_count]
        self.entry_value = longs(entries)
        self.entry_literal = ints(entries)
        self.members = ints_of(range(entries))
        self.place = ints_of(range(entries))  # of each entry in `members`
        self.last_value = longs(len(domains), INFINITY)  # when it was last fixed, if ever
        for x in range(self.variable_count):
            if self.count[x]:
                self._list_values(x, domains[x])

    def _list_values(self, x: int, domain: Domain) -> None:
        first = entry = self.first_entry[x]
        for value in domain:
            self.entry_value[entry] = value
            entry += 1
        if self.count[x] == 1:
            self.entry_literal[first] = TRUE
        elif self.upper(2 * x) - self.lower[2 * x] == 1:
            self.entry_literal[first + 1] = self.rung(2 * x, self.upper(2 * x))
            self.entry_literal[first] = self.entry_literal[first + 1] ^ 1
        else:
            for entry in range(first, self.first_entry[x + 1]):
                literal = self.new_value_literal(x, self.entry_value[entry])
                self.entry_literal[entry] = literal
                self.entry_of[literal >> 1] = entry

    def entry_from(self, x: int, value: int) -> int:
        """The first entry of x with at least this value, which is within its first bounds."""
        low, high = self.first_entry[x], self.first_entry[x + 1] - 1
        if self.entry_value[high] - self.entry_value[low] == high - low:
            return low + (value - self.entry_value[low])
        while low < high:
            middle = (low + high) >> 1
            if self.entry_value[middle] < value:
                low = middle + 1
            else:
                high = middle
        return low

    def value_literal(self, slot: int, value: int) -> int:
        """The literal `slot = value` of a listed variable."""
        if value < self.root_lower[slot] or -value < self.root_lower[slot ^ 1]:
            return FALSE
        if slot & 1:
            value = -value
        entry = self.entry_from(slot >> 1, value)
        return self.entry_literal[entry] if self.entry_value[entry] == value else FALSE

    def domain_size(self, x: int) -> int:
        return self.count[x] or 1 - self.lower[2 * x + 1] - self.lower[2 * x]

    def value_at(self, x: int, index: int) -> int:
        """A present value, by its place in the sparse set or in the interval."""
        if self.count[x]:
            return self.entry_value[self.members[self.first_entry[x] + index]]
        return self.lower[2 * x] + index

    def has(self, slot: int, value: int) -> bool:
        if value < self.lower[slot] or -value < self.lower[slot ^ 1]:
            return False
        return self.count[slot >> 1] == 0 or self.truth[self.value_literal(slot, value)] >= 0

    def remove(self, slot: int, value: int, cause: int, hint: int) -> bool:
        """An interval only loses the values at its ends."""
        if self.count[slot >> 1]:
            return self.set_literal(self.value_literal(slot, value) ^ 1, cause, hint)
        if value == self.lower[slot]:
            return self.raise_lower(slot, value + 1, cause, hint)
        if -value == self.lower[slot ^ 1]:
            return self.raise_lower(slot ^ 1, 1 - value, cause, hint)
        return True

    def raise_lower(self, slot: int, bound: int, cause: int, hint: int) -> bool:
        old = self.lower[slot]
        if bound <= old:
            return True
        if bound > -self.lower[slot ^ 1]:
            self._describe(slot, TRUE, cause, hint)
            self.event_old[self.size] = old
            self.event_new[self.size] = bound
            return False
        self._move_bound(slot, bound, cause, hint)
        if self._is_boolean(slot >> 1):
            self._drop(slot >> 1, self.first_entry[slot >> 1] + (slot & 1))
        elif self.count[slot >> 1]:
            self._settle(slot, old)
        return True

    def set_literal(self, literal: int, cause: int, hint: int) -> bool:
        if self.truth[literal] > 0:
            return True
        slot = self.slot_of[literal]
        if self.stronger[literal] >= 0 and literal != FALSE:
            return self.raise_lower(slot, self.bound_of[literal], cause, hint)
        if self.truth[literal] < 0:
            self._describe(-1, literal, cause, hint)
            return False
        self._assign(literal, cause, hint)
        if self.entry_of[literal >> 1] < 0:
            return True  # on an interval, clauses tie a value literal to the rungs
        value = self.bound_of[literal]
        if not literal & 1:
            self._keep_only(slot >> 1, literal)
        elif value == -self.lower[slot]:
            self._settle(slot, -value)
        elif value == self.lower[slot ^ 1]:
            self._settle(slot ^ 1, value)
        return True

    def backtrack(self, level: int) -> None:
        if level >= self.level:
            return
        kept = self.level_start[level + 1]
        for event in range(self.size - 1, kept - 1, -1):
            if self.event_slot[event] >= 0:
                self._undo_bound(event)
                continue
            literal = self.event_literal[event]
            self.truth[literal] = self.truth[literal ^ 1] = 0
            if literal & 1 and self.entry_of[literal >> 1] >= 0:
                self.count[self.slot_of[literal] >> 1] += 1
        self._restore_cells(level)
        self.size = kept
        self.level = level
        self.fresh_count = 0

    def _settle(self, slot: int, old: int) -> None:
        """Make the entries agree with a bound that was `old`, and the bound with the entries."""
        x = slot >> 1
        step = -1 if slot & 1 else 1
        entry = self.entry_from(x, step * old)
        while step * self.entry_value[entry] < self.lower[slot]:
            if self.truth[self.entry_literal[entry]] == 0:
                self._assign(self.entry_literal[entry] ^ 1, OUT_OF_BOUNDS, slot)
            entry += step
        while self.truth[self.entry_literal[entry]] < 0:
            entry += step
        if step * self.entry_value[entry] > self.lower[slot]:
            self._move_bound(slot, step * self.entry_value[entry], SKIPPED, 0)
        if self.count[x] == 1:
            self._assign(self.entry_literal[entry], LAST_VALUE, 0)

    def _keep_only(self, x: int, literal: int) -> None:
        first = self.first_entry[x]
        for at in range(first + self.count[x] - 1, first - 1, -1):
            other = self.entry_literal[self.members[at]]
            if other != literal:
                self._assign(other ^ 1, IMPLIED, literal)
        value = self.bound_of[literal]
        if value > self.lower[2 * x]:
            self._move_bound(2 * x, value, IMPLIED, literal)
        if -value > self.lower[2 * x + 1]:
            self._move_bound(2 * x + 1, -value, IMPLIED, literal)

    def _assign(self, literal: int, cause: int, hint: int) -> None:
        self._describe(-1, literal, cause, hint)
        self._mark_true(literal)
        if literal & 1 and self.entry_of[literal >> 1] >= 0:
            self._drop(self.slot_of[literal] >> 1, self.entry_of[literal >> 1])
        self._commit()

    def _move_bound(self, slot: int, bound: int, cause: int, hint: int) -> None:
        """The event's literal is the strongest rung that it passes, or TRUE."""
        passed = TRUE
        rung = self.frontier[slot]
        while self.bound_of[rung] <= bound:
            self._mark_true(rung)
            self.reached[slot] = passed = rung
            rung = self.stronger[rung]
        self.frontier[slot] = rung
        self._describe(slot, passed, cause, hint)
        self.event_old[self.size] = self.lower[slot]
        self.event_new[self.size] = bound
        self.event_previous[self.size] = self.latest[slot]
        self.lower[slot] = bound
        if self.level > 0:
            self.latest[slot] = self.size
        else:
            self.root_lower[slot] = bound
        if bound == -self.lower[slot ^ 1]:
            self.last_value[slot >> 1] = self.lower[slot & ~1]
        self._commit()

    def _undo_bound(self, event: int) -> None:
        slot, old = self.event_slot[event], self.event_old[event]
        self.lower[slot] = old
        self.latest[slot] = self.event_previous[event]
        rung = self.reached[slot]
        while self.bound_of[rung] > old:
            self.truth[rung] = self.truth[rung ^ 1] = 0
            self.frontier[slot] = rung
            rung = self.stronger[rung ^ 1] ^ 1
        self.reached[slot] = rung
        if self._is_boolean(slot >> 1):
            self.count[slot >> 1] = 2

    def _is_boolean(self, x: int) -> bool:
        return self.count[x] > 0 and self.stronger[self.entry_literal[self.first_entry[x]]] >= 0

    def _drop(self, x: int, entry: int) -> None:
        self.count[x] -= 1
        last = self.first_entry[x] + self.count[x]
        moved = self.members[last]
        self.members[self.place[entry]] = moved
        self.place[moved] = self.place[entry]
        self.members[last] = entry
        self.place[entry] = last

    def _mark_true(self, literal: int) -> None:
        self.truth[literal] = 1
        self.truth[literal ^ 1] = -1
        self.event_of[literal >> 1] = self.size if self.level > 0 else -1
        self.fresh[self.fresh_count] = literal
        self.fresh_count += 1

    def _describe(self, slot: int, literal: int, cause: int, hint: int) -> None:
        self.event_slot[self.size] = slot
        self.event_literal[self.size] = literal
        self.event_cause[self.size] = cause
        self.event_hint[self.size] = hint
        self.event_level[self.size] = self.level

    def _commit(self) -> None:
        self.size += 1
        if self.size == len(self.event_slot):
            self._grow_events()

    def variable_of(self, event: int) -> int:
        slot = self.event_slot[event]
        return (slot if slot >= 0 else self.slot_of[self.event_literal[event]]) >> 1
