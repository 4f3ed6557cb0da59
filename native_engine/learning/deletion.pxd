from native_engine.core.clauses cimport Clauses
from native_engine.core.store cimport Store

cdef int BINARY, CLAUSE, CURSOR, HEADER, PERMANENT, RANK, SIZE, USES, _LAST_LIMIT, _LIMIT_STEP, _DELETED

cdef class Deletion:
    cdef Store store
    cdef Clauses clauses
    cdef int limit
    cdef int reduce_if_due(self) except -1
    cdef double merit(self, int clause) except *
    cdef double _score(self, int clause) except *
    cdef double _median_merit(self) except *
    cdef int _condemn(self, double threshold) except -1
    cdef void _spare_reasons(self) noexcept
    cdef int _compact(self) except -1
    cdef int _redirect_watches(self) except -1
