from native_engine.learning.nogood cimport Nogood
from native_engine.search.variables.scoring cimport Scoring

cdef double _PROPAGATION_DECAY, _CONFLICT_DECAY

cdef class Decaying(Scoring):
    cdef double[::1] last_increment
    cdef void bump(self, int x) noexcept

cdef class PropagationActivity(Decaying):
    cdef int _count_level(self) except -1

cdef class ConflictActivity(Decaying):
    pass
