cimport cython

@cython.final
cdef class SortedKeys:
    cdef long long[::1] key
    cdef int[::1] order
    cdef void sort(self) noexcept
