cdef class Trail:
    cdef readonly int size, level
    cdef int[::1] event_slot, event_literal, event_previous, event_cause, event_level
    cdef long long[::1] event_old, event_new, event_hint
    cdef int[::1] level_start, level_saves
    cdef long long[::1] cells, cell_epoch, saves
    cdef int cell_count, save_count
    cdef long long epoch
    cpdef void open_level(self)
    cdef int new_cells(self, int count, long long value) except -1
    cdef int set_cell(self, int cell, long long value) except -1
    cdef void _restore_cells(self, int level) noexcept
    cdef int _grow_events(self) except -1
