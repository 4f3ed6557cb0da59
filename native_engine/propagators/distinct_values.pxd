from native_engine.core.explanation cimport Explanation
from native_engine.core.propagator cimport Propagator
from native_engine.core.store cimport Store
from native_engine.core.subscriptions cimport Subscriptions

cdef int IMPLIED

cdef class DistinctValues(Propagator):
    cdef int[::1] slots
    cdef long long[::1] offsets, exempt
    cdef int open_count
    cdef inline bint _claim_value(self, Store store, int owner) except -1
