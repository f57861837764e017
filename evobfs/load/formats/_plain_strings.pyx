"""Parquet's plain encoding of strings: each has its length in the four bytes before it."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memcpy

from evobfs.base._kernel cimport i32, u8

from evobfs.base.arrays import scratch

cdef enum:
    SHORT = 48  # a fixed number of bytes is the quickest to copy. The next string overwrites the excess


def unpack_strings(page, int64_t count):
    """Return Arrow's offsets and bytes for the first `count`, or raise ValueError. The page must be under 2 GiB."""
    offsets, text = scratch("i", count + 1), scratch("B", len(page))
    cdef const uint8_t* data = u8(page)
    cdef int32_t* offset = i32(offsets)
    cdef uint8_t* out = u8(text)
    cdef int64_t found = 0, at = 0, done = 0, size = len(page)
    cdef uint32_t length
    with nogil:
        offset[0] = 0
        while found < count and size - at >= 4:
            memcpy(&length, data + at, 4)
            at += 4
            if length <= SHORT <= size - at:
                memcpy(out + done, data + at, SHORT)
            elif length <= size - at:
                memcpy(out + done, data + at, length)
            else:
                break
            found, at, done = found + 1, at + length, done + length
            offset[found] = <int32_t> done
    if found < count:
        raise ValueError("too few strings")
    return offsets, text
