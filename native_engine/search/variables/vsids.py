"""Decides the literal that has been most active in recent conflicts (Moskewicz et al. 2001)."""

from native_engine.core.codes import TRUE
from native_engine.learning.nogood import Nogood
from native_engine.search.heap import ActivityHeap
from native_engine.search.variables.heuristic import Heuristic
from native_engine.search.variables.in_order import InOrder
from native_engine.search.variables.setting import Setting

_DECAY = 0.95


class Vsids(Heuristic):
    """The heap holds `literal >> 1`. When none is undecided, variables are taken in order."""

    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.heap = ActivityHeap(_DECAY)
        self.rest = InOrder(setting)

    def decide(self) -> int:
        store, heap = self.store, self.heap
        while heap.size:
            item = heap.items[0]
            if store.truth[2 * item] == 0:
                return self.values.oriented(2 * item)
            heap.set_first_aside(store.level)
            self.engine.steps += 2
        return self.rest.decide()

    def on_conflict(self, nogood: Nogood) -> None:
        store = self.store
        self.heap.reserve(store.literal_count >> 1)
        for i in range(nogood.blamed_size):
            literal = store.event_literal[nogood.touched[i]]
            if literal != TRUE:
                self.heap.bump(literal >> 1)
        self.heap.age()

    def on_backtrack(self, level: int) -> None:
        self.heap.restore(level)
