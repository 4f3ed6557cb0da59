"""The record of what changed and why, cut into decision levels."""

from native_engine.core.arrays import grown, ints, longs

_FIRST_CAPACITY = 256


class Trail:
    """An event is a position in the `event_*` arrays.

    A bound event raised `event_slot` from `event_old` to `event_new`, and `event_previous` is
    the one before it on that slot. Any other event has slot -1 and made `event_literal` true.
    The arrays always have room at position `size`, where a failed change is described.

    A cell is an integer that backtracking restores. Propagators keep their state in cells.
    """

    def __init__(self) -> None:
        self.size = 0
        self.event_slot = ints(_FIRST_CAPACITY)
        self.event_literal = ints(_FIRST_CAPACITY)
        self.event_old = longs(_FIRST_CAPACITY)
        self.event_new = longs(_FIRST_CAPACITY)
        self.event_previous = ints(_FIRST_CAPACITY)
        self.event_cause = ints(_FIRST_CAPACITY)
        self.event_hint = longs(_FIRST_CAPACITY)
        self.event_level = ints(_FIRST_CAPACITY)
        self.level = 0
        self.level_start = ints(_FIRST_CAPACITY)
        self.level_saves = ints(_FIRST_CAPACITY)
        self.cells = longs(_FIRST_CAPACITY)
        self.cell_count = 0
        self.cell_epoch = longs(_FIRST_CAPACITY)
        self.epoch = 0  # changes with the level, so that a cell is saved once in each
        self.saves = longs(_FIRST_CAPACITY)
        self.save_count = 0

    def open_level(self) -> None:
        self.level += 1
        if self.level == len(self.level_start):
            self.level_start = grown(self.level_start, 2 * self.level)
            self.level_saves = grown(self.level_saves, 2 * self.level)
        self.level_start[self.level] = self.size
        self.level_saves[self.level] = self.save_count
        self.epoch += 1

    def new_cells(self, count: int, value: int) -> int:
        """The first of `count` consecutive cells."""
        first = self.cell_count
        self.cell_count += count
        if self.cell_count > len(self.cells):
            self.cells = grown(self.cells, 2 * self.cell_count)
            self.cell_epoch = grown(self.cell_epoch, 2 * self.cell_count)
        for cell in range(first, self.cell_count):
            self.cells[cell] = value
        return first

    def set_cell(self, cell: int, value: int) -> None:
        if self.cell_epoch[cell] != self.epoch and self.level > 0:
            if self.save_count == len(self.saves):
                self.saves = grown(self.saves, 2 * self.save_count)
            self.saves[self.save_count] = cell
            self.saves[self.save_count + 1] = self.cells[cell]
            self.save_count += 2
            self.cell_epoch[cell] = self.epoch
        self.cells[cell] = value

    def _restore_cells(self, level: int) -> None:
        kept = self.level_saves[level + 1]
        for at in range(self.save_count - 2, kept - 2, -2):
            self.cells[self.saves[at]] = self.saves[at + 1]
        self.save_count = kept
        self.epoch += 1

    def _grow_events(self) -> None:
        capacity = 2 * len(self.event_slot)
        self.event_slot = grown(self.event_slot, capacity)
        self.event_literal = grown(self.event_literal, capacity)
        self.event_old = grown(self.event_old, capacity)
        self.event_new = grown(self.event_new, capacity)
        self.event_previous = grown(self.event_previous, capacity)
        self.event_cause = grown(self.event_cause, capacity)
        self.event_hint = grown(self.event_hint, capacity)
        self.event_level = grown(self.event_level, capacity)
