cimport cython
from native_engine.core.store cimport Store

@cython.final
cdef class Values:
    cdef Store store
    cdef long long[::1] best
    cdef readonly signed char[::1] high_first
    cdef long long preferred(self, int x) noexcept
    cdef int decision(self, int x) except -1
    cdef int oriented(self, int literal) except -1
