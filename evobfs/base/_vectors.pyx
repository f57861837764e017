"""Sorting, filling and gathering of flat arrays, without the start-up cost of pyarrow.compute.

Indices are int32, and are not checked. The sort is a least-significant-digit radix sort that skips the
bits on which all keys agree, and whose digit widens with the number of keys, so small sorts stay cheap.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from evobfs.base._kernel cimport poll_interrupt, i32, i64, trailing_zeros, u8, u64

from evobfs.base.arrays import scratch, string_parts, strings, zeros

cdef enum:
    MIN_DIGIT_BITS = 4
    MAX_DIGIT_BITS = 12
    MAX_POOLED_ITEMS = 1 << 17  # more than a batch holds; Arrow's pool is for what will be reused


cdef int radix_sort(
    uint64_t* keys, uint64_t* spare, int32_t* tags, int32_t* spare_tags, int64_t count
) except -1 nogil:
    """Sort keys stably, in place. `tags` move with them, unless NULL. The spare arrays are as long."""
    cdef uint32_t offsets[1 << MAX_DIGIT_BITS]
    cdef uint64_t* original = keys
    cdef uint64_t differing_bits = 0, mask
    cdef int64_t i, work = 0
    cdef uint32_t total, slot
    cdef int shift, digit_bits = MIN_DIGIT_BITS
    while digit_bits < MAX_DIGIT_BITS and count >> digit_bits > 1:
        digit_bits += 1
    mask = (1 << digit_bits) - 1
    for i in range(count):
        differing_bits |= keys[i] ^ keys[0]
    while differing_bits:
        shift = trailing_zeros(differing_bits)
        differing_bits &= ~(mask << shift)
        memset(offsets, 0, sizeof(uint32_t) << digit_bits)
        for i in range(count):
            offsets[(keys[i] >> shift) & mask] += 1
        total = 0
        for i in range(1 << digit_bits):
            offsets[i], total = total, total + offsets[i]
        for i in range(count):
            slot = offsets[(keys[i] >> shift) & mask]
            offsets[(keys[i] >> shift) & mask] = slot + 1
            spare[slot] = keys[i]
            if tags:
                spare_tags[slot] = tags[i]
        keys, spare = spare, keys
        tags, spare_tags = spare_tags, tags
        poll_interrupt(&work, count)
    if keys != original:  # after an odd number of passes
        memcpy(spare, keys, count * sizeof(uint64_t))
        if tags:
            memcpy(spare_tags, tags, count * sizeof(int32_t))
    return 0


def sort_order(keys):
    """Sort uint64 keys in place, stably, and return where each came from."""
    cdef int64_t count = len(keys)
    order, spare, spare_order = sequence(0, count), zeros("Q", count), zeros("i", count)
    cdef uint64_t* key = u64(keys)
    cdef uint64_t* spare_key = u64(spare)
    cdef int32_t* tag = i32(order)
    cdef int32_t* spare_tag = i32(spare_order)
    with nogil:
        radix_sort(key, spare_key, tag, spare_tag, count)
    return order


def order_by(values, bint descending=False):
    """Return the stable order of int32 values that are not negative."""
    keys = widen(values)
    cdef int64_t* key = i64(keys)
    cdef int64_t i
    if descending:
        for i in range(len(values)):
            key[i] = ~key[i]
    return sort_order(keys)


def filled(int64_t count, int32_t value):
    result = zeros("i", count)
    cdef int32_t* out = i32(result)
    cdef int64_t i
    with nogil:
        for i in range(count):
            out[i] = value
    return result


def sequence(int64_t start, int64_t stop):
    result = zeros("i", stop - start)
    cdef int32_t* out = i32(result)
    cdef int64_t i
    for i in range(stop - start):
        out[i] = <int32_t> (start + i)
    return result


def widen(values):
    """Return int32 values as int64."""
    result = scratch("q", len(values))
    cdef const int32_t* value = i32(values)
    cdef int64_t* out = i64(result)
    cdef int64_t i
    for i in range(len(values)):
        out[i] = value[i]
    return result


def differences(values, int32_t divisor=1):
    """Return the gap from each int32 value to the next, over `divisor`."""
    result = scratch("i", len(values) - 1)
    cdef const int32_t* value = i32(values)
    cdef int32_t* out = i32(result)
    cdef int64_t i
    for i in range(len(result)):
        out[i] = (value[i + 1] - value[i]) // divisor
    return result


def gather(values, indices):
    """Return values[index] for each index. The values have 4 or 8 bytes each."""
    cdef int64_t i, count = len(indices)
    cdef bint wide = values.itemsize == 8
    result = zeros(values.format, count) if count > MAX_POOLED_ITEMS else scratch(values.format, count)
    cdef const int32_t* index = i32(indices)
    cdef void* value = <void*> i64(values) if wide else <void*> i32(values)
    cdef void* out = <void*> i64(result) if wide else <void*> i32(result)
    with nogil:
        if wide:
            for i in range(count):
                (<int64_t*> out)[i] = (<int64_t*> value)[index[i]]
        else:
            for i in range(count):
                (<int32_t*> out)[i] = (<int32_t*> value)[index[i]]
    return result


def gather_strings(values, indices):
    """Return values[index] for each index, of a large_string array."""
    offsets, data = string_parts(values)
    cdef int64_t i, count = len(indices)
    new_offsets = zeros("q", count + 1)
    cdef const int32_t* index = i32(indices)
    cdef const int64_t* old = i64(offsets)
    cdef const uint8_t* text = u8(data)
    cdef int64_t* new = i64(new_offsets)
    for i in range(count):
        new[i + 1] = new[i] + old[index[i] + 1] - old[index[i]]
    new_data = zeros("B", new[count])
    cdef uint8_t* out = u8(new_data)
    with nogil:
        for i in range(count):
            memcpy(out + new[i], text + old[index[i]], new[i + 1] - new[i])
    return strings(new_offsets, new_data)


def scatter(values, indices, int32_t value):
    """Set values[index] to `value` for each index."""
    cdef int32_t* out = i32(values)
    cdef const int32_t* index = i32(indices)
    cdef int64_t i
    for i in range(len(indices)):
        out[index[i]] = value


def positions_except(values, int32_t absent):
    """Return, in order, the positions of the int32 values that are not `absent`."""
    cdef int64_t i, found = 0, count = len(values)
    result = zeros("i", count + 1)
    cdef const int32_t* value = i32(values)
    cdef int32_t* out = i32(result)
    with nogil:
        for i in range(count):
            out[found] = <int32_t> i
            found += value[i] != absent
    return result[:found]
