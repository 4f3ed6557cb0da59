"""What the SAT solver has told of its assignment, and reasons in terms that it knows."""

from native_engine.core.arrays import grown, ints, longs
from native_engine.core.codes import DECISION, INFINITY
from native_engine.core.engine import Engine

_FACT = 1  # the time of what holds for good
_MAX_WANTED = 500


class Mirror:
    """Only some of the store's literals have a SAT variable. The others stay hidden: a premise
    that the SAT solver does not hold is replaced by its own premises, until all are held.

    What the SAT solver assigns enters the store as a decision, with its SAT literal as the hint.
    """

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.store = engine.store
        self.sat_of = ints(2)  # by store literal; 0 if it is hidden
        self.native_of = ints(2)  # by SAT variable
        self.held = ints(2)  # by SAT variable: its true literal, or 0
        self.time = longs(2)  # by SAT variable: when we were told
        self.clock = _FACT
        self.told = ints(2)  # the SAT variables that backtracking will free
        self.told_count = 0
        self.covered = longs(0)  # by event: how much of it the clause in hand accounts for
        self.visited = longs(0)
        self.round = 0
        self.wanted: set[tuple[int, int]] = set()  # some (slot, bound) that were hidden premises

    def link(self, variable: int, literal: int) -> None:
        if variable >= len(self.held):
            self.native_of = grown(self.native_of, 2 * variable)
            self.held = grown(self.held, 2 * variable)
            self.time = grown(self.time, 2 * variable)
            self.told = grown(self.told, 2 * variable)
        if self.store.literal_count > len(self.sat_of):
            self.sat_of = grown(self.sat_of, 2 * self.store.literal_count)
        self.native_of[variable] = literal
        self.sat_of[literal] = variable
        self.sat_of[literal ^ 1] = -variable

    def native(self, sat: int) -> int:
        return self.native_of[sat] if sat > 0 else self.native_of[-sat] ^ 1

    def sat(self, literal: int) -> int:
        return self.sat_of[literal] if literal < len(self.sat_of) else 0

    def hold(self, sat: int, for_good: bool) -> None:
        variable = abs(sat)
        if not for_good and self.held[variable] == 0:
            self.clock += 1
            self.time[variable] = self.clock
            self.told[self.told_count] = variable
            self.told_count += 1
        elif for_good:
            self.time[variable] = _FACT
        self.held[variable] = sat

    def forget(self, count: int) -> None:
        while self.told_count > count:
            self.told_count -= 1
            if self.time[self.told[self.told_count]] != _FACT:
                self.held[self.told[self.told_count]] = 0

    def news(self, event: int) -> int:
        """The strongest SAT literal that the event made true, or 0 if there is none to tell."""
        store = self.store
        literal = store.event_literal[event]
        if store.event_slot[event] >= 0:
            while store.bound_of[literal] > store.event_old[event] and self.sat(literal) == 0:
                literal = store.stronger[literal ^ 1] ^ 1
        sat = self.sat(literal)
        return sat if self.held[abs(sat)] == 0 else 0

    def reason(self, sat: int) -> list[int]:
        """A clause of `sat` and literals that were false before the SAT solver assigned it."""
        self.engine.why.count = 0
        self.engine.why.add_literal(self.native(sat))
        variable = abs(sat)
        return self._complete([sat], self.time[variable] if self.held[variable] else INFINITY)

    def conflict(self) -> list[int]:
        """A clause of false literals, for the store's failure."""
        store = self.store
        refused = store.event_cause[store.size] == DECISION
        self.engine.explain_failure()
        return self._complete([-store.event_hint[store.size]] if refused else [], INFINITY)

    def _complete(self, clause: list[int], before: int) -> list[int]:
        store, why = self.store, self.engine.why
        if len(self.visited) < store.size:
            self.visited = grown(self.visited, 2 * store.size)
            self.covered = grown(self.covered, 2 * store.size)
        self.round += 1
        while why.count:
            why.count -= 1
            event, need = why.events[why.count], why.needs[why.count]
            if self.visited[event] == self.round:
                if self.covered[event] >= need:
                    continue
                need = store.event_new[event]  # so that no event is visited a third time
            self.visited[event] = self.round
            self.covered[event] = need
            sat = self._held_literal(event, need, before)
            if sat:
                clause.append(-sat)
            elif store.event_cause[event] == DECISION:
                clause.append(-store.event_hint[event])
            else:
                if store.event_slot[event] >= 0 and len(self.wanted) < _MAX_WANTED:
                    self.wanted.add((store.event_slot[event], need))
                self.engine.explain(event, need)
        return clause

    def _held_literal(self, event: int, need: int, before: int) -> int:
        """The weakest literal of the event that suffices and that the SAT solver had by then."""
        store, found = self.store, 0
        literal = store.event_literal[event]
        while store.bound_of[literal] >= need:
            sat = self.sat(literal)
            if sat and self.held[abs(sat)] == sat and self.time[abs(sat)] < before:
                found = sat
            if store.event_slot[event] < 0:
                break
            literal = store.stronger[literal ^ 1] ^ 1
        return found
