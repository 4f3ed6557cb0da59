cimport cython

cdef double _RESCALE_AT

@cython.final
cdef class ActivityHeap:
    cdef double[::1] activity
    cdef int[::1] place, items, aside
    cdef int size, aside_size
    cdef double increment, decay
    cdef int reserve(self, Py_ssize_t count) except -1
    cdef void bump(self, int item) noexcept
    cdef int age(self) except -1
    cdef void insert(self, int item) noexcept
    cdef void raise_to(self, int item, double activity) noexcept
    cdef void lower_first(self, double activity) noexcept
    cdef int set_first_aside(self, int level) except -1
    cdef void restore(self, int level) noexcept
    cdef inline void _sink(self, int item) noexcept
    cdef inline void _rise(self, int item, int at) noexcept
    cdef inline bint _above(self, int item, int other) noexcept
    cdef inline void _put(self, int item, int at) noexcept
