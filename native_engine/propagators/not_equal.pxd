cimport cython
from native_engine.core.explanation cimport Explanation
from native_engine.core.propagator cimport Propagator
from native_engine.core.store cimport Store
from native_engine.core.subscriptions cimport Subscriptions

cdef int _LEFT, _RIGHT, _GUARD

cdef class NotEqual(Propagator):
    cdef int left, right, guard
    cdef long long offset
    @cython.locals(x=int)
    cdef int attach(self, Store store, Subscriptions wake) except -1
