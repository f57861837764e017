# What the kernels that count and group rows have in common.

from libc.stdint cimport int32_t, int64_t


cdef inline bint is_self_loop(const int32_t* canonical, int32_t source, int32_t target) noexcept nogil:
    """`canonical` gives equal names one number. It is NULL if all the names differ."""
    return canonical[source] == canonical[target] if canonical else source == target


cdef inline int64_t ends_to_starts(int32_t* offsets, int64_t groups) noexcept nogil:
    """Replace where each group ends with where each non-empty one starts, and return how many those are."""
    cdef int64_t i, kept = 0
    cdef int32_t start = 0, end
    for i in range(groups):
        end = offsets[i]
        offsets[kept] = start
        kept += end > start
        start = end
    offsets[kept] = start
    return kept
