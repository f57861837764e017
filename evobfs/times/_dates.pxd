from libc.stdint cimport uint8_t, uint32_t

from evobfs.times._parsed cimport Cursor, ParsedTime


cdef uint32_t read_date(Cursor text, uint32_t order, ParsedTime* parsed) noexcept nogil
cdef uint32_t read_pattern(Cursor text, const uint8_t* pattern, ParsedTime* parsed) noexcept nogil
