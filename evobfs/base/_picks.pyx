"""Copy out the rows that were picked."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from evobfs.base._kernel cimport i32, i64, u8

import pyarrow as pa

from evobfs.base.arrays import scratch, strings, zeros


def indices_from(rows, int32_t first):
    """Return row - first for each row."""
    cdef int64_t i, count = len(rows)
    indices = zeros("i", count)
    cdef const int32_t* row = i32(rows)
    cdef int32_t* index = i32(indices)
    for i in range(count):
        index[i] = row[i] - first
    return indices


def numbers_from(indices, int64_t first):
    """Return first + index for each index, as int64."""
    cdef int64_t i, count = len(indices)
    numbers = zeros("q", count)
    cdef const int32_t* index = i32(indices)
    cdef int64_t* number = i64(numbers)
    for i in range(count):
        number[i] = first + index[i]
    return numbers


def copy_spans(data, starts, ends):
    """Return each data[start:end] in a large_string array, unchecked. A negative start gives a null."""
    cdef int64_t i, count = len(starts)
    offsets, validity = zeros("q", count + 1), zeros("B", (count + 7) // 8)
    cdef const uint8_t* text = u8(data)
    cdef const int32_t* start = i32(starts)
    cdef const int32_t* end = i32(ends)
    cdef int64_t* offset = i64(offsets)
    cdef uint8_t* valid = u8(validity)
    with nogil:
        for i in range(count):
            offset[i + 1] = offset[i] + (end[i] - start[i] if start[i] >= 0 else 0)
            valid[i >> 3] |= (start[i] >= 0) << (i & 7)
    copy = scratch("B", offset[count])
    cdef uint8_t* out = u8(copy)
    with nogil:
        for i in range(count):
            if offset[i + 1] > offset[i]:
                memcpy(out + offset[i], text + start[i], offset[i + 1] - offset[i])
    return strings(offsets, copy, pa.py_buffer(validity))
