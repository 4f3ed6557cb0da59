"""Heuristics that take the variable with the most weight for each value it has left."""

from collections.abc import Sequence

from native_engine.core.arrays import floats, ints_of
from native_engine.core.codes import TRUE
from native_engine.core.engine import Engine
from native_engine.learning.nogood import Nogood
from native_engine.search.values import Values
from native_engine.search.variables.heuristic import Heuristic

_ACTIVITY_DECAY = 0.97
_RESCALE_AT = 1e100


class DomOverWeight(Heuristic):
    """The first `cells[open_count]` candidates include all that are not fixed."""

    def __init__(self, engine: Engine, values: Values, order: Sequence[int]) -> None:
        super().__init__(engine, values, order)
        self.candidates = ints_of(order)
        self.open_count = self.store.new_cells(1, len(order))
        self.weight = floats(len(order))
        for rank in range(len(order)):
            self.weight[self.candidates[rank]] = 1 + 1 / (rank + 2)

    def decide(self) -> int:
        store = self.store
        count = store.cells[self.open_count]
        self.engine.steps += count >> 2
        best, best_weight, best_size = -1, -1.0, 1.0
        for at in range(count - 1, -1, -1):
            x = self.candidates[at]
            span = -store.lower[2 * x + 1] - store.lower[2 * x]
            if span == 0:
                count -= 1
                self.candidates[at] = self.candidates[count]
                self.candidates[count] = x
                continue
            size = store.count[x] or span + 1
            if self.weight[x] * best_size > best_weight * size:
                best, best_weight, best_size = x, self.weight[x], size
        store.set_cell(self.open_count, count)
        return TRUE if best < 0 else self.values.decision(best)


class DomOverWdeg(DomOverWeight):
    """Boussemart et al. 2004, where only the variables that explain a failure gain weight."""

    def on_conflict(self, nogood: Nogood) -> None:
        previous = -1
        for i in range(nogood.failure_size):
            x = self.store.variable_of(nogood.touched[i])
            self.weight[x] += x != previous
            previous = x


class DomOverActivity(DomOverWeight):
    """Every variable that an analysis meets gains weight, and old gains fade."""

    def __init__(self, engine: Engine, values: Values, order: Sequence[int]) -> None:
        super().__init__(engine, values, order)
        self.increment = 1.0
        self.last_increment = floats(len(order))  # tells who has gained in this conflict

    def on_conflict(self, nogood: Nogood) -> None:
        self.increment /= _ACTIVITY_DECAY
        if self.increment > _RESCALE_AT:
            self.increment /= _RESCALE_AT
            for x in range(len(self.weight)):
                self.weight[x] /= _RESCALE_AT
        for i in range(nogood.blamed_size):
            x = self.store.variable_of(nogood.touched[i])
            if self.last_increment[x] != self.increment:
                self.last_increment[x] = self.increment
                self.weight[x] += self.increment
