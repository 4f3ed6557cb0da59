cimport cython
from native_engine.core.explanation cimport Explanation
from native_engine.core.pair_lists cimport PairLists
from native_engine.core.propagator cimport Propagator
from native_engine.core.store cimport Store

cdef int BINARY, CLAUSE, CURSOR, HEADER, IMPLIED, ORIGIN, PERMANENT, RANK, SIZE, USES

cdef class Clauses(Propagator):
    cdef int[::1] arena
    cdef PairLists watches
    cdef int used, head
    cdef readonly int deletable
    cdef public int origin
    cdef readonly dict helpful
    cdef long long steps
    cdef int add(self, Store store, int[::1] literals, int size, int rank) except -2
    cdef inline bint _visit(self, Store store, int false) except -1
    cdef inline bint _move_watch(self, Store store, int clause) except -1
