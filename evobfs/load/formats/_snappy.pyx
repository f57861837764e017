"""Decompress raw Snappy. On names and random numbers, this is quicker than the copy in pyarrow's wheels.

The data is its own decompressed size, and then elements. Each is a literal, whose bytes follow, or a copy of bytes
that came out `offset` bytes earlier. An element starts with a tag, whose low two bits give its kind.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.string cimport memcpy, memmove

from evobfs.base._kernel cimport u8

from evobfs.base.arrays import scratch
from evobfs.load.formats.thrift import varint

cdef enum:
    LITERAL = 0
    NEAR_COPY = 1
    COPY = 2
    LONGEST_IN_TAG = 60  # a longer literal has its length in the next one to four bytes
    # Most elements are short, and a fixed number of bytes is the quickest to copy. The next overwrites the excess.
    SHORT_LITERAL = 32
    SHORT_COPY = 16


def decompress(data, int64_t size):
    """Return `size` bytes. Raise ValueError if the data is damaged, or holds any other number."""
    declared, start = varint(data, 0)
    if declared != size:
        raise ValueError("Snappy data of another size")
    result = scratch("B", size + SHORT_LITERAL)
    cdef const uint8_t* first = u8(data) + <int64_t> start
    cdef const uint8_t* end = u8(data) + len(data)
    cdef uint8_t* out = u8(result)
    cdef bint is_whole
    with nogil:
        is_whole = expand(first, end, out, size)
    if not is_whole:
        raise ValueError("damaged Snappy data")
    return result[:size]


cdef inline int64_t number_at(const uint8_t* start, int width) noexcept nogil:
    cdef uint32_t number = 0
    memcpy(&number, start, width)
    return number


cdef bint expand(const uint8_t* data, const uint8_t* end, uint8_t* out, int64_t size) noexcept nogil:
    """`out` has room for SHORT_LITERAL more bytes than `size`."""
    cdef int64_t i, length, offset, width, done = 0
    cdef uint8_t tag
    while data < end:
        tag, data = data[0], data + 1
        length = (tag >> 2) + 1
        if tag & 3 == LITERAL:
            if length > LONGEST_IN_TAG:
                width = length - LONGEST_IN_TAG
                if width > end - data:
                    return False
                length, data = number_at(data, width) + 1, data + width
            if length > size - done:
                return False
            if length <= SHORT_LITERAL <= end - data:
                memcpy(out + done, data, SHORT_LITERAL)
            elif length <= end - data:
                memcpy(out + done, data, length)
            else:
                return False
            data, done = data + length, done + length
            continue

        if tag & 3 == NEAR_COPY and end - data >= 1:
            length, offset, data = 4 + (tag >> 2 & 7), tag >> 5 << 8 | data[0], data + 1
        elif tag & 3 == COPY and end - data >= 2:
            offset, data = number_at(data, 2), data + 2
        elif end - data >= 4:
            offset, data = number_at(data, 4), data + 4
        else:
            return False
        if not 0 < offset <= done or length > size - done:
            return False
        if 8 <= offset < length:  # it repeats bytes that it writes itself
            for i in range(done, done + length, 8):
                memcpy(out + i, out + i - offset, 8)
        elif offset < length:
            for i in range(done, done + length):
                out[i] = out[i - offset]
        elif length <= SHORT_COPY:
            memmove(out + done, out + done - offset, SHORT_COPY)
        else:
            memcpy(out + done, out + done - offset, length)
        done += length
    return done == size
