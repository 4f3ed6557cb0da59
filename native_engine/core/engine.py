"""Runs clauses and propagators to a fixed point, and asks them why."""

from collections.abc import Callable, Iterable

from native_engine.core.agenda import Agenda
from native_engine.core.arrays import grown, ints, ints_of, longs
from native_engine.core.clauses import Clauses
from native_engine.core.codes import DECISION, FALSE, FULL_LOOKAHEAD, PERMANENT, UNTAGGED
from native_engine.core.explanation import Explanation
from native_engine.core.pair_lists import PairLists
from native_engine.core.propagator import Propagator
from native_engine.core.store import Store
from native_engine.core.subscriptions import Subscriptions

_MAX_IDLENESS = 2000
_IDLE_RUNS_PER_SKIP = 8


class Engine:
    """A level may be opened only at a fixed point, and must be left after a failure in it."""

    def __init__(self, store: Store, lookahead: int) -> None:
        self.store = store
        self.lookahead = lookahead
        self.clauses = Clauses()
        self.why = Explanation(store)
        self.propagators: list[Propagator] = [self.clauses]
        self.subscriptions = Subscriptions(store)
        self.agenda = Agenda()
        self.refuted = False  # it failed at the root, for good
        self.generic = False  # whether to pass over the propagators' own explanations
        self.checker: Callable[[int, int, int, int], None] | None = None  # sees each explanation
        self.keeps_root_events = False
        self.head = 0  # the first event that subscribers have not heard of
        self.round = 0
        self.heard = longs(store.variable_count)  # the last round in which each variable changed
        self.idleness = ints(0)  # by optional propagator: how long it has found nothing
        self.skips = ints(0)
        self.steps = 0

    def work(self) -> int:
        """A measure of the time spent, the same on every run."""
        return self.steps + self.clauses.steps

    def effort_of(self, number: int) -> int:
        propagator = self.propagators[number]
        return propagator.effort

    def add_propagator(self, propagator: Propagator) -> None:
        # It starts from the current domains, so it must not hear of what led to them.
        self.refuted = self.refuted or not self._dispatch()
        propagator.id = self.subscriptions.subscriber = len(self.propagators)
        self.propagators.append(propagator)
        if propagator.id >= len(self.skips):
            self.skips = grown(self.skips, 2 * propagator.id)
            self.idleness = grown(self.idleness, 2 * propagator.id)
        propagator.attach(self.store, self.subscriptions)
        if self.lookahead != FULL_LOOKAHEAD:
            for i in range(len(propagator.scope)):
                self.subscriptions.on_fixing(2 * propagator.scope[i])
        self.agenda.register(propagator.id, propagator.priority)
        self.agenda.push(propagator.id)

    def resubscribe(self, propagator: Propagator) -> Subscriptions:
        """For a propagator that grows at the root. It will run again."""
        self.subscriptions.subscriber = propagator.id
        self.agenda.push(propagator.id)
        return self.subscriptions

    def add_clause(self, literals: Iterable[int], rank: int = PERMANENT) -> None:
        """At the root only."""
        store = self.store
        undecided: dict[int, None] = {}
        for literal in literals:
            if store.truth[literal] > 0 or literal ^ 1 in undecided:
                return
            if store.truth[literal] == 0:
                undecided[literal] = None
        if len(undecided) > 1:
            self.clauses.add(store, ints_of(undecided), len(undecided), rank)
        elif not store.set_literal(next(iter(undecided), FALSE), DECISION, 0):
            self.refuted = True

    def propagate(self) -> bool:
        while not self.refuted and self._dispatch():
            number = self.agenda.pop()
            if number < 0:
                return True
            if not self._run(self.propagators[number]):
                break
        self.refuted = self.refuted or self.store.level == 0
        return False

    def backtrack(self, level: int) -> None:
        if level < self.store.level:
            self.store.backtrack(level)
            self.agenda.clear()
            self.head = self.store.size
            self.clauses.head = 0

    def explain(self, event: int, need: int) -> None:
        """Append to `why` the premises of an event that is no decision."""
        self.why.focus(event, need)
        cause = self.store.event_cause[event]
        if cause < 0:
            self.why.explain_builtin(cause)
            return
        propagator = self.propagators[cause]
        self.steps += propagator.effort
        first_premise = self.why.count
        if self.generic:
            propagator.explain_generically(self.why)
        else:
            propagator.explain(self.why)
        if self.checker is not None:
            self.checker(cause, event, need, first_premise)

    def explain_failure(self) -> None:
        """Fill `why` with events that cannot all hold: why a change was due, and what barred it."""
        store, failed = self.store, self.store.size
        self.why.count = 0
        if store.event_cause[failed] != DECISION:
            self.explain(failed, store.event_new[failed])
        if store.event_slot[failed] < 0:
            self.why.add_literal(store.event_literal[failed] ^ 1)
        else:
            self.why.add_bound(store.event_slot[failed] ^ 1, 1 - store.event_new[failed])

    def _run(self, propagator: Propagator) -> bool:
        """The longer an optional propagator has found nothing, the more of its turns it skips."""
        number, before = propagator.id, self.store.size
        if propagator.optional and self.skips[number] > 0 and self.store.level > 0:
            self.skips[number] -= 1
            return True
        self.steps += propagator.effort
        if self.lookahead != FULL_LOOKAHEAD and self._looks_too_far(propagator):
            return True
        consistent = propagator.propagate(self.store)
        if propagator.optional:
            if consistent and self.store.size == before:
                self.idleness[number] = min(self.idleness[number] + 1, _MAX_IDLENESS)
                self.skips[number] = self.idleness[number] // _IDLE_RUNS_PER_SKIP
            else:
                self.idleness[number] >>= 1
        return consistent

    def _looks_too_far(self, propagator: Propagator) -> bool:
        last_open, open_count = -1, 0
        for i in range(len(propagator.scope)):
            if propagator.scope[i] != last_open and not self.store.is_fixed(
                2 * propagator.scope[i]
            ):
                last_open, open_count = propagator.scope[i], open_count + 1
        return (min(open_count, 1) if propagator.pairwise else open_count) > self.lookahead

    def _dispatch(self) -> bool:
        """Propagate the clauses, then tell subscribers of all that is new."""
        store, wake = self.store, self.subscriptions
        if self.head == store.size:
            return True
        if not self.clauses.propagate(store):
            return False
        for at in range(store.fresh_count):
            if store.fresh[at] < len(wake.of_literal.start):
                self._wake(wake.of_literal, store.fresh[at], 1)
        self.round += 1
        for event in range(self.head, store.size):
            slot = store.event_slot[event]
            if slot >= 0:
                self._wake(wake.of_bound, slot, store.event_new[event] - store.event_old[event])
            else:
                slot = store.slot_of[store.event_literal[event]]
            if self.heard[slot >> 1] != self.round:
                self.heard[slot >> 1] = self.round
                self._wake(wake.of_domain, slot >> 1, 0)
                if store.lower[slot] == -store.lower[slot ^ 1]:
                    self._wake(wake.of_fixing, slot >> 1, 0)
        self.steps += store.size - self.head
        if store.level == 0 and not self.keeps_root_events:
            store.size = 0  # nothing at the root is ever undone or explained
        self.head = store.size
        store.fresh_count = self.clauses.head = 0
        return True

    def _wake(self, lists: PairLists, key: int, gain: int) -> None:
        self.steps += (lists.end[key] - lists.start[key]) >> 2
        for at in range(lists.start[key], lists.end[key], 2):
            number, tag = lists.data[at], lists.data[at + 1]
            if tag != UNTAGGED:
                propagator = self.propagators[number]
                if not propagator.notify(self.store, tag, gain):
                    continue
            self.agenda.push(number)
