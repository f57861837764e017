from libc.stdint cimport int32_t, int64_t, uint8_t

# What was seen in a row: one bit each. The whole column's traits decide how times are read.
cpdef enum:
    NUMBER = 1 << 0
    POINT = 1 << 1  # 1.5
    COMMA = 1 << 2  # 1,5
    POINT_OR_GROUP = 1 << 3  # 1.500, which may be fifteen hundred
    COMMA_OR_GROUP = 1 << 4  # 1,500
    HUGE = 1 << 5  # more digits than 64 bits hold
    ZONED = 1 << 6
    UNZONED = 1 << 7
    CLOCK = 1 << 8
    DAY_FIRST = 1 << 9
    MONTH_FIRST = 1 << 10
    DAY_OR_MONTH = 1 << 11
    SHORT_YEAR = 1 << 12
    YEAR_OR_DAY = 1 << 13  # 24/01/15, where the year may be at either end
    YEAR_LAST = 1 << 14  # a short year that can only be at the end
    UNEVEN = 1 << 15  # more or fewer cells than the other rows
    EMPTY = 1 << 16
    BAD_TIME = 1 << 17
    TOO_SHORT = 1 << 18
    OPEN_QUOTE = 1 << 19
    BAD_BYTES = 1 << 20
    LONG_NAME = 1 << 21
    HIDES_ROWS = 1 << 22  # a quoted cell whose lines look like rows
    UNREADABLE = BAD_TIME | TOO_SHORT | OPEN_QUOTE | BAD_BYTES | LONG_NAME
    SKIPPED = EMPTY | UNREADABLE


cdef class Cells:
    cdef readonly object data, starts, ends
    cdef const uint8_t* text
    cdef const int32_t* start
    cdef const int32_t* end
    cdef int64_t count, size


cdef int wide_space(const uint8_t* text, int64_t length) noexcept nogil


cdef inline bint is_space(uint8_t byte) noexcept nogil:
    return byte == 32 or 9 <= byte <= 13


cdef inline void trim(const uint8_t* text, int32_t* start, int32_t* end) noexcept nogil:
    """Move the ends of a cell inward, past ASCII and Unicode white space."""
    cdef int32_t low = start[0], high = end[0]
    cdef int width
    if low < high and <signed char> text[low] > 32 and <signed char> text[high - 1] > 32:
        return
    while low < high:
        width = 1 if is_space(text[low]) else wide_space(text + low, high - low)
        if not width:
            break
        low += width
    while low < high:
        if is_space(text[high - 1]):
            high -= 1
        elif high - low >= 2 and wide_space(text + high - 2, 2):
            high -= 2
        elif high - low >= 3 and wide_space(text + high - 3, 3) == 3:
            high -= 3
        else:
            break
    start[0], end[0] = low, high
