cimport cython
from native_engine.core.pair_lists cimport PairLists

cdef int _MAX_DEGREE, _MAX_EXACT_FILL

@cython.final
cdef class Elimination:
    cdef long long count, width, stamp
    cdef signed char[::1] pinned
    cdef long long[::1] seen, key
    cdef list heap
    cdef PairLists neighbours
    @cython.locals(key=cython.longlong, x=int, at=int)
    cpdef list steps(self)
    @cython.locals(cliques=PairLists)
    cdef int _connect(self, int[::1] members, int[::1] starts) except -1
    @cython.locals(at=int)
    cdef void _inherit(self, int x, int gone)
    cdef int _link(self, int x, int y) except -1
    @cython.locals(key=cython.longlong)
    cdef int _rank(self, int x) except -1
    cdef long long _fill(self, int x) noexcept
    cdef void _see_neighbours(self, int x) noexcept
    cdef int _degree(self, int x) noexcept
