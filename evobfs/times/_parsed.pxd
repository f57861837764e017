from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t

# One time as it was read. A number is major / 10^minor. A date-time is major seconds and minor
# nanoseconds from 1970; if day and month could be swapped, the day came first and `swap` is the days
# to add for the other reading.
ctypedef struct Stamp:
    int64_t major
    int32_t minor
    int16_t swap

# The unread part of a cell.
ctypedef struct Cursor:
    const uint8_t* at
    const uint8_t* end


cdef inline uint8_t peek(Cursor* text) noexcept nogil:
    return text.at[0] if text.at < text.end else 0


cdef inline bint take(Cursor* text, uint8_t byte) noexcept nogil:
    if text.at < text.end and text.at[0] == byte:
        text.at += 1
        return True
    return False
