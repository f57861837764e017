cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Ledger:
    cdef readonly list counts
    cdef readonly object actives, steps
    cdef readonly int64_t longest, time, tangle
    cdef int64_t work, work_limit, held, held_limit, unchecked

    cdef int64_t digits(self, object count) except -1
    cdef int spend(self, int64_t additions, int64_t digits) except -1
    cdef int hold(self, int64_t size) except -1
    cdef int keep(self, int active, int64_t steps, object count) except -1


cdef inline int64_t size_of(int64_t digits) noexcept:
    """About how many bytes a count takes."""
    return 112 + digits * 8 // 19
