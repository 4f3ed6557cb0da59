from native_engine.core.propagator cimport Propagator

cdef class GuardedPair(Propagator):
    cdef int left, right, guard
    cdef long long offset
