"""Takes the first variable that is open."""

from native_engine.core.arrays import ints_of
from native_engine.core.codes import TRUE
from native_engine.search.variables.heuristic import Heuristic
from native_engine.search.variables.setting import Setting


class InOrder(Heuristic):
    def __init__(self, setting: Setting) -> None:
        super().__init__(setting)
        self.order = ints_of(setting.order)
        self.fixed_prefix = self.store.new_cells(1, 0)

    def decide(self) -> int:
        store = self.store
        for at in range(store.cells[self.fixed_prefix], len(self.order)):
            if not store.is_fixed(2 * self.order[at]):
                store.set_cell(self.fixed_prefix, at)
                return self.values.decision(self.order[at])
        return TRUE
