"""Decompress raw Snappy. On names and random numbers, this is quicker than the copy in pyarrow's wheels.

The data is its own decompressed size, and then elements. Each is a literal, whose bytes follow, or a copy of bytes
that came out `offset` bytes earlier. An element starts with a tag, whose low two bits give its kind.
"""

from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uintptr_t
from libc.string cimport memcpy, memmove

from evobfs.base._kernel cimport u8

from evobfs.base.arrays import scratch
from evobfs.load.formats._thrift import varint

cdef enum:
    LITERAL = 0
    NEAR_COPY = 1
    COPY = 2
    LONGEST_IN_TAG = 60  # a longer literal has its length in the next one to four bytes
    SHORT = 16  # most elements are, and a fixed number of bytes is the quickest to copy. The next overwrites the excess

ctypedef struct Stream:
    const uint8_t* data  # the next element
    const uint8_t* end
    uint8_t* out  # has room for SHORT more bytes than `size`
    int64_t done, size

# What a tag says of a short element. A literal counts as having an offset of 0.
ctypedef struct Tag:
    uint8_t length, stored_length
    uint16_t offset_mask, offset_bits  # for the next two bytes, and from the tag itself
    uint16_t least_offset  # at which a copy does not overlap itself. If it is not short, more than it can have

cdef Tag[256] TAGS


cdef Tag describe(int tag) noexcept:
    cdef int length = 4 + (tag >> 2 & 7) if tag & 3 == NEAR_COPY else (tag >> 2) + 1
    if length <= SHORT and tag & 3 == LITERAL:
        return Tag(length, stored_length=1 + length, offset_mask=0, offset_bits=0, least_offset=0)
    if length <= SHORT and tag & 3 == NEAR_COPY:
        return Tag(length, stored_length=2, offset_mask=0xFF, offset_bits=tag >> 5 << 8, least_offset=length)
    if length <= SHORT and tag & 3 == COPY:
        return Tag(length, stored_length=3, offset_mask=0xFFFF, offset_bits=0, least_offset=length)
    return Tag(0, stored_length=0, offset_mask=0, offset_bits=0, least_offset=1)


for _tag in range(256):
    TAGS[_tag] = describe(_tag)


def decompress(pieces):
    """Return the bytes of up to two pieces, given as data and size. Raise ValueError for damage, or another size."""
    cdef Stream[2] streams = [Stream(NULL, NULL, NULL, 0, 0), Stream(NULL, NULL, NULL, 0, 0)]
    cdef bint is_whole
    pieces, results = list(pieces), []
    assert len(pieces) <= 2
    for data, size in pieces:
        declared, start = varint(data)
        if declared != size:
            raise ValueError("Snappy data of another size")
        out = scratch("B", size + SHORT)
        streams[len(results)] = Stream(u8(data) + <int64_t> start, u8(data) + len(data), u8(out), 0, size)
        results.append(out[:size])
    with nogil:
        is_whole = expand_both(streams[0], streams[1])
    if not is_whole:
        raise ValueError("damaged Snappy data")
    return results


cdef bint expand_both(Stream first, Stream second) noexcept nogil:
    """Where an element starts is known only once the last has been read. The other stream fills that wait."""
    while has_room(&first) and has_room(&second):
        if not (take_short_element(&first) or take_element(&first)):
            return False
        if not (take_short_element(&second) or take_element(&second)):
            return False
    return expand(first) and expand(second)


cdef bint expand(Stream stream) noexcept nogil:
    while stream.data != stream.end:
        if not take_element(&stream):
            return False
    return stream.done == stream.size


cdef inline bint has_room(const Stream* stream) noexcept nogil:
    return stream.end - stream.data > SHORT and stream.size - stream.done >= SHORT


cdef inline int64_t number_at(const uint8_t* start, int width) noexcept nogil:
    cdef uint32_t number = 0
    memcpy(&number, start, width)
    return number


cdef inline bint take_short_element(Stream* stream) noexcept nogil:
    """Return False if it is another. There is no branch on its kind, which could not be predicted."""
    cdef const Tag* tag = TAGS + stream.data[0]
    cdef int64_t offset = number_at(stream.data + 1, 2) & tag.offset_mask | tag.offset_bits
    if not tag.least_offset <= offset <= stream.done:
        return False
    cdef uint8_t* out = stream.out + stream.done
    cdef uintptr_t if_literal = -<uintptr_t> (offset == 0)
    cdef uintptr_t source = <uintptr_t> (stream.data + 1) & if_literal | <uintptr_t> (out - offset) & ~if_literal
    memmove(out, <const uint8_t*> source, SHORT)
    stream.data += tag.stored_length
    stream.done += tag.length
    return True


cdef inline bint take_element(Stream* stream) noexcept nogil:
    """Return False if it is damaged."""
    cdef uint8_t tag = stream.data[0]
    cdef int64_t offset, length = (tag >> 2) + 1, left = stream.end - stream.data - 1
    stream.data += 1
    if tag & 3 == LITERAL:
        return take_literal(stream, length)
    if tag & 3 == NEAR_COPY and left >= 1:
        length, offset = 4 + (tag >> 2 & 7), tag >> 5 << 8 | take_number(stream, 1)
    elif tag & 3 == COPY and left >= 2:
        offset = take_number(stream, 2)
    elif left >= 4:
        offset = take_number(stream, 4)
    else:
        return False
    if not 0 < offset <= stream.done or length > stream.size - stream.done:
        return False
    copy_earlier(stream.out + stream.done, offset, length)
    stream.done += length
    return True


cdef inline int64_t take_number(Stream* stream, int width) noexcept nogil:
    stream.data += width
    return number_at(stream.data - width, width)


cdef inline bint take_literal(Stream* stream, int64_t length) noexcept nogil:
    if length > LONGEST_IN_TAG:
        if length - LONGEST_IN_TAG > stream.end - stream.data:
            return False
        length = take_number(stream, <int> (length - LONGEST_IN_TAG)) + 1
    if length > stream.size - stream.done:
        return False
    if length <= SHORT <= stream.end - stream.data:
        memcpy(stream.out + stream.done, stream.data, SHORT)
    elif length <= stream.end - stream.data:
        memcpy(stream.out + stream.done, stream.data, length)
    else:
        return False
    stream.data += length
    stream.done += length
    return True


cdef inline void copy_earlier(uint8_t* out, int64_t offset, int64_t length) noexcept nogil:
    cdef int64_t i
    if 8 <= offset < length:  # it repeats bytes that it writes itself
        for i in range(0, length, 8):
            memcpy(out + i, out + i - offset, 8)
    elif offset < length:
        for i in range(length):
            out[i] = out[i - offset]
    elif length <= SHORT:
        memmove(out, out - offset, SHORT)
    else:
        memcpy(out, out - offset, length)
