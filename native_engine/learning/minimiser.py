"""Drops from a nogood what the rest of it implies (Glorian 2019, section 7.2.2)."""

from native_engine.core.arrays import grown, ints, longs
from native_engine.core.codes import (
    BLAMED,
    BY_DOMAIN,
    BY_EXPLANATION,
    CLAUSE,
    DECISION,
    ESSENTIAL,
    LOCALLY,
    REDUNDANT,
    UNSEEN,
)
from native_engine.core.engine import Engine
from native_engine.learning.nogood import Nogood

_MAX_DEPTH = 30
_CHEAP_EFFORT = 8  # a dearer propagator is asked only about the members themselves


class Minimiser:
    """By domain, a member goes if another on its variable implies it. Locally, if its premises are
    members. By explanation, premises are followed further back, and all that was derived on the
    first levels is implied when their decisions are members.
    """

    def __init__(self, engine: Engine, nogood: Nogood, depth: int) -> None:
        self.depth = depth
        self.decided = 0  # the decisions up to this level are all members
        self.absent = ints(engine.store.variable_count)  # how many members say x ≠ v
        self.engine = engine
        self.store = engine.store
        self.nogood = nogood
        self.strongest = ints(2 * engine.store.variable_count, -1)  # the last member on each slot
        self.fixing = ints(engine.store.variable_count, -1)  # the member that says x = v
        self.level_seen = longs(0)
        self.round = 0

    def minimise(self, last: int) -> None:
        """`last` is the one event of the conflict's level, and stays."""
        self.decided = 0
        while self.depth >= BY_EXPLANATION and self._has_decision(self.decided + 1):
            self.decided += 1
        if self.depth >= LOCALLY:
            self._drop(last, True)
        if self.depth >= BY_DOMAIN:
            self._name_last_values()
            self._drop(last, False)

    def _has_decision(self, level: int) -> bool:
        store, nogood = self.store, self.nogood
        event = store.level_start[level]
        if level == nogood.level or nogood.mark[event] != BLAMED:
            return False
        return store.event_slot[event] < 0 or nogood.need[event] == store.event_new[event]

    def _drop(self, last: int, by_premises: bool) -> None:
        nogood = self.nogood
        self._index(last, True)
        kept = 0
        for i in range(nogood.size):
            event = nogood.members[i]
            if by_premises:
                implied = self._follows(event, nogood.need[event], 0)
            else:
                implied = self._is_subsumed(event, nogood.need[event], self.store.size)
            if not implied:
                nogood.members[i] = nogood.members[kept]
                nogood.members[kept] = event
                kept += 1
        self._index(last, False)
        nogood.size = kept

    def _name_last_values(self) -> None:
        """Where members rule out all the values of x but v, the last of them becomes x = v."""
        store, nogood = self.store, self.nogood
        for i in range(nogood.size):
            event, x = nogood.members[i], store.variable_of(nogood.members[i])
            if store.count[x] != 1 or store.event_slot[event] >= 0:
                continue
            first = store.first_entry[x]
            fixing = store.event_of[store.entry_literal[store.members[first]] >> 1]
            self.absent[x] += store.event_literal[event] & 1
            if (
                first + self.absent[x] + 1 == store.first_entry[x + 1]
                and nogood.mark[fixing] != BLAMED
            ):
                nogood.members[i] = fixing
        for i in range(nogood.size):
            self.absent[store.variable_of(nogood.members[i])] = 0

    def _index(self, last: int, present: bool) -> None:
        """Enter the nogood into the tables by level, slot and variable, or take it out."""
        store, nogood = self.store, self.nogood
        if len(self.level_seen) <= store.level:
            self.level_seen = grown(self.level_seen, 2 * store.level + 1)
        self.round += 1
        for i in range(nogood.size + 1):
            event = nogood.members[i] if i < nogood.size else last
            slot, literal = store.event_slot[event], store.event_literal[event]
            self.level_seen[store.event_level[event]] = self.round
            if slot >= 0:
                self.strongest[slot] = max(self.strongest[slot], event) if present else -1
            elif not literal & 1 and store.entry_of[literal >> 1] >= 0:
                self.fixing[store.slot_of[literal] >> 1] = event if present else -1

    def _is_subsumed(self, event: int, need: int, before: int) -> bool:
        """Whether another member on its variable, earlier than `before`, implies it."""
        store = self.store
        other = self.fixing[store.variable_of(event)]
        if 0 <= other < before:
            return other != event
        slot, literal = store.event_slot[event], store.event_literal[event]
        if slot >= 0:
            return self._is_passed(slot, need, event, before)
        slot, value = store.slot_of[literal], store.bound_of[literal]
        return slot & 1 == 1 and (
            self._is_passed(slot ^ 1, value + 1, event, before)
            or self._is_passed(slot, 1 - value, event, before)
        )

    def _is_passed(self, slot: int, bound: int, event: int, before: int) -> bool:
        other = self.strongest[slot]
        return 0 <= other < before and other != event and self.nogood.need[other] >= bound

    def _follows(self, event: int, need: int, depth: int) -> bool:
        """Whether earlier members imply the event. Only ever looking back rules out circles."""
        store, why = self.store, self.engine.why
        cause = store.event_cause[event]
        if cause == DECISION or depth > _MAX_DEPTH:
            return False
        if store.event_level[event] <= self.decided:
            return True
        if depth > 0 and cause > CLAUSE and self.engine.effort_of(cause) > _CHEAP_EFFORT:
            return False
        start = why.count
        self.engine.explain(event, need)
        at, end = start, why.count
        while at < end and self._is_covered(why.events[at], why.needs[at], event, depth):
            at += 1
        why.count = start
        return at == end

    def _is_covered(self, premise: int, need: int, event: int, depth: int) -> bool:
        store, nogood = self.store, self.nogood
        mark = nogood.mark[premise]
        if mark == REDUNDANT or (mark == BLAMED and nogood.need[premise] >= need):
            return True
        if self._is_subsumed(premise, need, event):
            return True
        if store.event_level[premise] <= self.decided:
            return True
        if self.depth < BY_EXPLANATION:
            return False
        if mark != UNSEEN or self.level_seen[store.event_level[premise]] != self.round:
            return False
        covered = self._follows(premise, store.event_new[premise], depth + 1)
        nogood.set_mark(premise, REDUNDANT if covered else ESSENTIAL)
        return covered
