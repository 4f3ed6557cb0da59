from native_engine.core.explanation cimport Explanation
from native_engine.core.propagator cimport Propagator
from native_engine.core.store cimport Store
from native_engine.core.subscriptions cimport Subscriptions

cdef class Precedence(Propagator):
    cdef int[::1] earlier, later
