"""Node order: plain integers first, by value, then all other names by code point, as UTF-8 sorts."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcmp

from evobfs.base._kernel cimport poll_interrupt, i32, i64, is_digit, u8, u64
from evobfs.base._vectors cimport radix_sort

from evobfs.base.arrays import string_parts, zeros

cdef enum Group:
    NEGATIVE, INTEGER, TEXT

ctypedef struct Name:
    const uint8_t* text
    int64_t length

ctypedef struct Names:
    const uint8_t* text
    const int64_t* offsets


cdef inline Name name_at(Names* names, int64_t index) noexcept nogil:
    return Name(names.text + names.offsets[index], names.offsets[index + 1] - names.offsets[index])


cdef inline Group group_of(Name name) noexcept nogil:
    cdef int64_t i, sign = name.length > 1 and name.text[0] == b"-"
    if not name.length or name.text[sign] == b"0" and name.length > 1:
        return TEXT
    for i in range(sign, name.length):
        if not is_digit(name.text[i]):
            return TEXT
    return NEGATIVE if sign else INTEGER


cdef int compare(Name first, Name second) noexcept nogil:
    cdef Group group = group_of(first), other = group_of(second)
    if group != other:
        return <int> group - <int> other
    cdef int by_length = (first.length > second.length) - (first.length < second.length)
    cdef int by_bytes = memcmp(first.text, second.text, min(first.length, second.length))
    if group == TEXT:
        return by_bytes or by_length
    return by_length or by_bytes if group == INTEGER else -(by_length or by_bytes)


cdef inline uint64_t key_of(Name name, int64_t depth) noexcept nogil:
    """One piece of a key that sorts as `compare` does.

    Depth 0 holds the group and an integer's length. Each later depth holds seven bytes and how many of
    them there are, so a key whose low byte is below 7 is the last.
    """
    cdef Group group = group_of(name)
    cdef uint64_t key = 0, flip = ~0ULL << 8 if group == NEGATIVE else 0
    cdef int64_t i, start = 7 * (depth - 1), used = max(0, min(7, name.length - start))
    if not depth:
        key = 0 if group == TEXT else name.length if group == INTEGER else 0xFFFFFFFFLL - name.length
        return <uint64_t> group << 48 | key << 8 | 7
    for i in range(used):
        key |= <uint64_t> name.text[start + i] << 56 - 8 * i
    return key ^ flip | used


cdef int sort_from(
    Names* names, int64_t depth, int32_t* order, uint64_t* keys, int32_t* spare_order, uint64_t* spare,
    int64_t count, int64_t* work
) except -1 nogil:
    """Sort names that are equal before this depth: by this piece, then each run of ties by the next."""
    cdef int64_t i, j, start = 0
    cdef int32_t index
    poll_interrupt(work, 8 * count)
    if count <= 8:
        for i in range(1, count):
            index, j = order[i], i
            while j and compare(name_at(names, order[j - 1]), name_at(names, index)) > 0:
                order[j] = order[j - 1]
                j -= 1
            order[j] = index
        return 0
    while True:
        j = 0
        for i in range(count):
            keys[i] = key_of(name_at(names, order[i]), depth)
            j += keys[i] == keys[0]
        if j < count or keys[0] & 255 < 7:
            break
        depth += 1  # a shared prefix costs no stack
    radix_sort(keys, spare, order, spare_order, count)
    for i in range(1, count + 1):
        if i == count or keys[i] != keys[start]:
            if i - start > 1 and keys[start] & 255 == 7:
                sort_from(names, depth + 1, order + start, keys + start, spare_order, spare, i - start, work)
            start = i
    return 0


def sort_names(values, indices):
    """Sort `indices` in place by their names, and return each index's rank. Equal names share one.

    The first of each set of equal names is moved to the front: also returns how many those are.
    """
    offsets, data = string_parts(values)
    cdef Names names = Names(u8(data), i64(offsets))
    cdef int64_t i, work = 0, count = len(indices)
    keys, spare, spare_order = zeros("Q", count), zeros("Q", count), zeros("i", count)
    ranks = zeros("i", len(values))
    cdef uint64_t* key = u64(keys)
    cdef uint64_t* spare_key = u64(spare)
    cdef int32_t* spare_index = i32(spare_order)
    cdef int32_t* order = i32(indices)
    cdef int32_t* rank = i32(ranks)
    cdef int32_t index, distinct = 0
    cdef Name name, last = Name(NULL, -1)
    with nogil:
        sort_from(&names, 0, order, key, spare_index, spare_key, count, &work)
        for i in range(count):
            index = order[i]
            name = name_at(&names, index)
            if name.length != last.length or memcmp(name.text, last.text, name.length):
                order[distinct], last = index, name
                distinct += 1
            rank[index] = distinct - 1
            poll_interrupt(&work, 4)
    return ranks, distinct


def find(values, bytes wanted):
    """Return the index of a name among sorted names, or -1."""
    offsets, data = string_parts(values)
    cdef Names names = Names(u8(data), i64(offsets))
    cdef Name name = Name(wanted, len(wanted))
    cdef int64_t middle, low = 0, high = len(values)
    while low < high:
        middle = (low + high) // 2
        side = compare(name_at(&names, middle), name)
        if not side:
            return middle
        low, high = (middle + 1, high) if side < 0 else (low, middle)
    return -1
