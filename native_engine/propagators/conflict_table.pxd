from native_engine.core.explanation cimport Explanation
from native_engine.core.store cimport Store
from native_engine.propagators.table cimport Table

cdef class ConflictTable(Table):
    cdef int[::1] ones
    cdef inline long long _combinations(self, Store store, int column) noexcept
    cdef inline long long _rows_with(self, Store store, long long mask) noexcept
