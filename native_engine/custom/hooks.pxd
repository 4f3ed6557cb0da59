from native_engine.core.propagator cimport Propagator
from native_engine.core.store cimport Store
from native_engine.learning.nogood cimport Nogood
from native_engine.search.variables.heuristic cimport Heuristic

cdef int TRUE, _STEPS_PER_CALL

cdef class PropagatorHook(Propagator):
    cdef object run

cdef class HeuristicHook(Heuristic):
    cdef object choose
    cdef Heuristic inner
