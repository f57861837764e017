from libc.stdint cimport uint8_t, uint32_t

from evobfs.times._parsed cimport Cursor, Stamp


cdef uint32_t read_date(Cursor text, uint32_t order, Stamp* stamp) noexcept nogil
cdef uint32_t read_pattern(Cursor text, const uint8_t* pattern, Stamp* stamp) noexcept nogil
