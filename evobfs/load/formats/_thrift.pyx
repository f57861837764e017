"""Read Thrift's compact protocol, as far as the headers of Parquet's pages use it. Anything else is a ValueError."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from evobfs.base._kernel cimport u8

from collections import namedtuple

cdef enum:
    STOP = 0
    TRUE_FIELD = 1
    FALSE_FIELD = 2
    I32 = 5
    I64 = 6
    BINARY = 8
    STRUCT = 12
    DEEPEST = 8

# The fields of three types, each by its number. The others are skipped.
Struct = namedtuple("Struct", ["booleans", "int32s", "structs"])

ctypedef struct Input:
    const uint8_t* data
    int64_t at, size


cdef uint64_t take_varint(Input* source) except? 0:
    cdef uint64_t number = 0, byte
    cdef int shift = 0
    while source.at < source.size and shift < 64:
        byte = source.data[source.at]
        if shift == 63 and byte > 1:
            break
        number |= (byte & 0x7F) << shift
        source.at += 1
        shift += 7
        if byte < 0x80:
            return number
    raise ValueError("a number does not end within 64 bits")


cdef take_struct(Input* source, int depth):
    cdef dict booleans = {}, int32s = {}, structs = {}
    cdef int64_t field = 0
    cdef uint64_t zigzag, length
    cdef int step, kind
    while source.at < source.size:
        step, kind = source.data[source.at] >> 4, source.data[source.at] & 15
        field += step
        source.at += 1
        if kind == STOP:
            return Struct(booleans, int32s, structs)
        if not step:  # the field's number would follow in full
            break
        if kind in (TRUE_FIELD, FALSE_FIELD):
            booleans[field] = kind == TRUE_FIELD
        elif kind == I32:
            zigzag = take_varint(source)
            int32s[field] = <int64_t> (zigzag >> 1) ^ -<int64_t> (zigzag & 1)
        elif kind == I64:
            take_varint(source)
        elif kind == BINARY:
            length = take_varint(source)
            source.at += min(length, <uint64_t> (source.size - source.at))
        elif kind == STRUCT and depth < DEEPEST:
            structs[field] = take_struct(source, depth + 1)
        else:
            break
    raise ValueError("not a simple struct")


def varint(data):
    """Return the unsigned number with which `data` starts, written seven bits to a byte, and where it ends."""
    cdef Input source = Input(u8(data), 0, len(data))
    number = take_varint(&source)
    return number, source.at


def read_struct(data):
    """Return the struct with which `data` starts, and where it ends."""
    cdef Input source = Input(u8(data), 0, len(data))
    found = take_struct(&source, 0)
    return found, source.at
