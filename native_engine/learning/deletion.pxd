cimport cython
from native_engine.core.clauses cimport Clauses
from native_engine.core.store cimport Store

cdef int BINARY, CLAUSE, CURSOR, HEADER, PERMANENT, RANK, SIZE, USES, _LIMIT_STEP, _GLUE, _DELETED

@cython.final
cdef class Deletion:
    cdef Store store
    cdef Clauses clauses
    cdef int limit
    cdef int reduce_if_due(self) except -1
    cdef double _merit(self, int clause) except -1
    cdef double _median_merit(self) except -1
    cdef int _condemn(self, double threshold) except -1
    cdef void _spare_reasons(self) noexcept
    cdef int _compact(self) except -1
    cdef int _redirect_watches(self) except -1
