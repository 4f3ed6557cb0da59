cimport cython
from native_engine.core.engine cimport Engine
from native_engine.core.store cimport Store

cdef int DECISION, TRUE

@cython.final
cdef class Assumptions:
    cdef Engine engine
    cdef Store store
    cdef int[::1] literals
    cdef int made
    cdef int pending(self) except -1
