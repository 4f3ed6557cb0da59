cimport cython
from native_engine.core.literals cimport Literals

cdef int TRUE, FALSE, IMPLIED, LAST_VALUE, OUT_OF_BOUNDS, SKIPPED

@cython.final
cdef class Store(Literals):
    cdef readonly int[::1] count, first_entry, entry_literal
    cdef readonly long long[::1] entry_value, last_value
    cdef int[::1] members, place
    cdef int _list_values(self, int x, domain) except -1
    cdef inline int entry_from(self, int x, long long value) noexcept
    cpdef int value_literal(self, int slot, long long value) noexcept
    cdef long long domain_size(self, int x) noexcept
    cdef long long value_at(self, int x, long long index) noexcept
    cpdef bint has(self, int slot, long long value) noexcept
    cdef bint remove(self, int slot, long long value, int cause, long long hint) except -1
    cpdef bint raise_lower(self, int slot, long long bound, int cause, long long hint) except -1
    cpdef bint set_literal(self, int literal, int cause, long long hint) except -1
    cdef void backtrack(self, int level) noexcept
    cdef int _settle(self, int slot, long long old) except -1
    cdef int _keep_only(self, int x, int literal) except -1
    cdef inline int _assign(self, int literal, int cause, long long hint) except -1
    cdef inline int _move_bound(self, int slot, long long bound, int cause, long long hint) except -1
    cdef inline void _undo_bound(self, int event) noexcept
    cdef inline bint _is_boolean(self, int x) noexcept
    cdef inline void _drop(self, int x, int entry) noexcept
    cdef inline void _mark_true(self, int literal) noexcept
    cdef inline void _describe(self, int slot, int literal, int cause, long long hint) noexcept
    cdef inline int _commit(self) except -1
    cdef int variable_of(self, int event) noexcept
