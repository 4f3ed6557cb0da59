from native_engine.core.engine cimport Engine
from native_engine.core.store cimport Store
from native_engine.learning.nogood cimport Nogood
from native_engine.search.values cimport Values

cdef class Heuristic:
    cdef Engine engine
    cdef Store store
    cdef Values values
    cdef int decide(self) except -1
    cdef int on_conflict(self, Nogood nogood) except -1
    cdef int on_backtrack(self, int level) except -1
    cdef int on_restart(self) except -1
