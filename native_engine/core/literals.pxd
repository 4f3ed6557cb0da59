from native_engine.core.trail cimport Trail

cdef int TRUE, FALSE

cdef class Literals(Trail):
    cdef readonly int variable_count, literal_count
    cdef readonly long long[::1] lower, root_lower, bound_of
    cdef readonly signed char[::1] truth
    cdef readonly int[::1] slot_of, stronger
    cdef int[::1] latest, reached, frontier, finger, event_of, entry_of, fresh
    cdef int[::1] newest_value, older_value
    cdef int fresh_count
    cdef long long upper(self, int slot) noexcept
    cdef bint is_fixed(self, int slot) noexcept
    cdef int event_reaching(self, int slot, long long bound) noexcept
    cpdef int rung(self, int slot, long long bound) except -1
    cpdef int new_value_literal(self, int x, long long value) except -1
    cdef void _link(self, int literal, int weak, int strong) noexcept
    cdef int _new_literal(self, int slot, long long bound, long long negated_bound) except -1
