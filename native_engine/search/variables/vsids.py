"""Decides the literal that has been most active in recent conflicts (Moskewicz et al. 2001)."""

from native_engine.core.arrays import grown, ints, ints_of
from native_engine.core.codes import TRUE
from native_engine.learning.nogood import Nogood
from native_engine.search.heap import ActivityHeap
from native_engine.search.variables.heuristic import Heuristic
from native_engine.search.variables.setting import Setting

_DECAY = 0.95


class Vsids(Heuristic):
    """The heap holds `literal >> 1`. When none is undecided, variables are taken in order."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.heap = ActivityHeap(_DECAY)
        self.aside = ints(64)  # pairs: an item found decided, and the level at which it was
        self.aside_size = 0
        self.order = ints_of(setting.order)
        self.fixed_prefix = self.store.new_cells(1, 0)

    def decide(self) -> int:
        store, heap = self.store, self.heap
        while heap.size:
            item = heap.items[0]
            if store.truth[2 * item] == 0:
                return self.values.oriented(2 * item)
            heap.pop()
            self.engine.steps += 2
            if self.aside_size == len(self.aside):
                self.aside = grown(self.aside, 2 * self.aside_size)
            self.aside[self.aside_size] = item
            self.aside[self.aside_size + 1] = store.level
            self.aside_size += 2
        for at in range(store.cells[self.fixed_prefix], len(self.order)):
            if not store.is_fixed(2 * self.order[at]):
                store.set_cell(self.fixed_prefix, at)
                return self.values.decision(self.order[at])
        return TRUE

    def on_conflict(self, nogood: Nogood) -> None:
        store = self.store
        self.heap.reserve(store.literal_count >> 1)
        for i in range(nogood.blamed_size):
            literal = store.event_literal[nogood.touched[i]]
            if literal != TRUE:
                self.heap.bump(literal >> 1)
        self.heap.age()

    def on_backtrack(self, level: int) -> None:
        while self.aside_size and self.aside[self.aside_size - 1] > level:
            self.aside_size -= 2
            self.heap.insert(self.aside[self.aside_size])
