from native_engine.learning.nogood cimport Nogood
from native_engine.search.variables.heuristic cimport Heuristic

cdef long long _FIRST_TURN

cdef class Alternation(Heuristic):
    cdef Heuristic active, waiting
    cdef long long turn_end, turns
