cimport cython
from native_engine.core.store cimport Store

cdef int IMPLIED, LAST_VALUE, OUT_OF_BOUNDS

@cython.final
cdef class Explanation:
    cdef Store store
    cdef int event, slot, count
    cdef long long need, hint
    cdef int[::1] events
    cdef long long[::1] needs
    cdef void focus(self, int event, long long need) noexcept
    cdef long long lower(self, int slot) noexcept
    cdef long long upper(self, int slot) noexcept
    cdef bint was_true(self, int literal) noexcept
    cdef bint is_given(self, int literal) noexcept
    cdef int add_bound(self, int slot, long long bound) except -1
    cdef int add_lower(self, int slot) except -1
    cdef int add_literal(self, int literal) except -1
    cdef int add_absent(self, int slot, long long value) except -1
    cdef int add_fixed(self, int slot) except -1
    cdef void add_domain(self, int x)
    cdef long long removed_value(self, int slot) except *
    cdef inline int add_event(self, int event, long long need) except -1
    cdef int explain_builtin(self, int cause) except -1
    cdef int _explain_skip(self) except -1
