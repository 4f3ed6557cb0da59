from native_engine.core.engine cimport Engine
from native_engine.learning.outbox cimport Outbox
from native_engine.search.methods.method cimport Method

cdef int DECISION

cdef class Backtracking(Method):
    cdef int[::1] decision
    cdef signed char[::1] refuted
    cdef int length
