from native_engine.core.engine cimport Engine
from native_engine.core.store cimport Store

cdef class Audit:
    cdef Engine engine
    cdef Store store
    cpdef list nogoods(self, int event)
    cdef list _premises(self, int event)
    cdef object _atom(self, int event, long long need)
