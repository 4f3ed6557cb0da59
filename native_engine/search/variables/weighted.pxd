from native_engine.core.engine cimport Engine
from native_engine.learning.nogood cimport Nogood
from native_engine.search.values cimport Values
from native_engine.search.variables.heuristic cimport Heuristic

cdef int TRUE
cdef double _ACTIVITY_DECAY, _RESCALE_AT

cdef class DomOverWeight(Heuristic):
    cdef int[::1] candidates
    cdef int open_count
    cdef double[::1] weight

cdef class DomOverWdeg(DomOverWeight):
    pass

cdef class DomOverActivity(DomOverWeight):
    cdef double increment
    cdef double[::1] last_increment
