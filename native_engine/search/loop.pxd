cimport cython
from native_engine.core.engine cimport Engine
from native_engine.core.store cimport Store
from native_engine.learning.analysis cimport Analysis
from native_engine.learning.deletion cimport Deletion
from native_engine.learning.outbox cimport Outbox
from native_engine.search.variables.heuristic cimport Heuristic

cdef int BINARY, CLAUSE, DECISION, EXHAUSTED, IMPLIED, PAUSED, SOLVED, TRUE, _OVERRUN

@cython.final
cdef class Search:
    cdef Engine engine
    cdef Store store
    cdef Heuristic heuristic
    cdef object runs
    cdef Outbox outbox
    cdef Analysis analysis
    cdef Deletion deletion
    cdef public int gamble
    cdef readonly long long conflicts, decisions, restarts
    cdef long long next_restart
    cpdef int run(self, long long budget) except -1
    cpdef void backtrack(self, int level)
    cdef inline bint _decide(self) except -1
    cdef inline bint _learn(self) except -1
    cdef int _restart(self) except -1
