"""One machine: overload, edge finding and detectable precedences (Vilím 2004), in O(n²)."""

from collections.abc import Sequence

from native_engine.core.arrays import ints_of, longs, longs_of
from native_engine.core.codes import FALSE, INFINITY, SLOW
from native_engine.core.explanation import Explanation
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions
from native_engine.propagators.sorted_keys import SortedKeys

# A hint is `rule + 4 * (task + size * witness)`. The witness's latest end is the deadline.
_OVERLOAD = 0
_EDGE = 1
_PRECEDENCE = 2


class Disjunctive(Propagator):
    """Raises earliest starts. A second one, with time reversed, lowers latest ends.

    Task i starts at `slots[i] + offsets[i]`. No set of tasks can end before its completion: the
    greatest sum of an earliest start and the lengths of the tasks that start no earlier.
    """

    def __init__(
        self, slots: Sequence[int], offsets: Sequence[int], lengths: Sequence[int]
    ) -> None:
        super().__init__([slot >> 1 for slot in slots], SLOW)
        self.size = len(slots)
        self.slots = ints_of(slots)
        self.offsets = longs_of(offsets)
        self.lengths = longs_of(lengths)
        self.earliest = SortedKeys(self.size)
        self.latest = longs(self.size)  # starts
        self.pushed_to = longs(self.size)
        self.hints = longs(self.size)
        self.effort = self.size * self.size // 2

    def attach(self, store: Store, wake: Subscriptions) -> None:
        for i in range(self.size):
            wake.on_bounds(self.slots[i])

    def propagate(self, store: Store) -> bool:
        for i in range(self.size):
            self.pushed_to[i] = self.earliest.key[i] = store.lower[self.slots[i]] + self.offsets[i]
            self.latest[i] = self.offsets[i] - store.lower[self.slots[i] ^ 1]
        self.earliest.sort()
        for i in range(self.size):
            if not self._find_edges(i):
                return store.set_literal(FALSE, self.id, _OVERLOAD + 4 * self.size * i)
            self._detect_precedences(i)
        for i in range(self.size):
            if not store.raise_lower(
                self.slots[i], self.pushed_to[i] - self.offsets[i], self.id, self.hints[i]
            ):
                return False
        return True

    def _find_edges(self, witness: int) -> bool:
        """A task that cannot end by the deadline, along with those that must, follows them all."""
        deadline = self.latest[witness] + self.lengths[witness]
        completion, work = -INFINITY, 0
        for at in range(self.size - 1, -1, -1):
            i = self.earliest.order[at]
            if self.latest[i] + self.lengths[i] <= deadline:
                work += self.lengths[i]
                completion = max(completion, self.earliest.key[i] + work)
        if completion > deadline:
            return False
        from_before = -INFINITY
        for at in range(self.size):
            i = self.earliest.order[at]
            from_here = self.earliest.key[i] + work
            if self.latest[i] + self.lengths[i] <= deadline:
                from_before = max(from_before, from_here)
                work -= self.lengths[i]
            elif max(from_before, from_here) + self.lengths[i] > deadline:
                self._push(i, completion, _EDGE + 4 * (i + self.size * witness))
        return True

    def _detect_precedences(self, task: int) -> None:
        """Those that must start before the task can end come before it."""
        end, completion = self.earliest.key[task] + self.lengths[task], -INFINITY
        for at in range(self.size):
            i = self.earliest.order[at]
            if i != task and self.latest[i] < end:
                completion = max(completion, self.earliest.key[i]) + self.lengths[i]
        self._push(task, completion, _PRECEDENCE + 4 * task)

    def _push(self, task: int, start: int, hint: int) -> None:
        if start > self.pushed_to[task]:
            self.pushed_to[task] = start
            self.hints[task] = hint

    def explain(self, why: Explanation) -> None:
        rule, task, witness = (
            why.hint & 3,
            (why.hint >> 2) % self.size,
            (why.hint >> 2) // self.size,
        )
        for i in range(self.size):
            self.earliest.key[i] = why.lower(self.slots[i]) + self.offsets[i]
            self.latest[i] = why.upper(self.slots[i]) + self.offsets[i]
        self.earliest.sort()
        start, deadline = self.earliest.key[task], self.latest[witness] + self.lengths[witness]
        if rule == _OVERLOAD:
            self._add_tasks(why, -1, deadline, True, INFINITY, deadline + 1)
            return
        if rule == _EDGE:
            start = self._add_tasks(
                why, task, deadline, True, start, deadline + 1 - self.lengths[task]
            )
        else:
            deadline = start + self.lengths[task] - 1
        why.add_bound(self.slots[task], start - self.offsets[task])
        self._add_tasks(why, task, deadline, rule == _EDGE, INFINITY, why.need + self.offsets[task])

    def _add_tasks(
        self, why: Explanation, but: int, deadline: int, ending: bool, by: int, completion: int
    ) -> int:
        """The fewest late tasks, of those that end (or else start) by the deadline, whose work
        reaches `completion` from a time no later than `by`. Returns that time.
        """
        at, work = self.size, 0
        start = by if by < INFINITY else -INFINITY
        while start + work < completion:
            at -= 1
            i = self.earliest.order[at]
            if i != but and self.latest[i] + ending * self.lengths[i] <= deadline:
                work += self.lengths[i]
                start = min(by, self.earliest.key[i])
        for later in range(at, self.size):
            i = self.earliest.order[later]
            if i != but and self.latest[i] + ending * self.lengths[i] <= deadline:
                why.add_bound(self.slots[i], completion - work - self.offsets[i])
                why.add_bound(
                    self.slots[i] ^ 1, self.offsets[i] + ending * self.lengths[i] - deadline
                )
        return completion - work
