from native_engine.core.explanation cimport Explanation
from native_engine.core.propagator cimport Propagator
from native_engine.core.store cimport Store
from native_engine.core.subscriptions cimport Subscriptions
from native_engine.propagators.sorted_keys cimport SortedKeys

cdef long long INFINITY

cdef class NValues(Propagator):
    cdef int[::1] slots
    cdef int limit
    cdef SortedKeys uppers
