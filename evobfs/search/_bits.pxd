# Sets of 512 roots, a bit each: one cache line. Several sets side by side are layers.

from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, memset

cdef enum:
    WORDS = 8
    SET_SIZE = 512

ctypedef struct Bits:
    uint64_t[WORDS] words


cdef inline void merge(Bits* into, const Bits* bits, int64_t layers) noexcept nogil:
    # The copy tells the compiler that the two do not overlap, so that it uses vector instructions.
    cdef Bits held
    cdef int64_t layer, k
    for layer in range(layers):
        held = bits[layer]
        for k in range(WORDS):
            into[layer].words[k] |= held.words[k]


cdef inline void copy(Bits* into, const Bits* bits, int64_t layers) noexcept nogil:
    cdef int64_t layer
    for layer in range(layers):
        memcpy(into + layer, bits + layer, sizeof(Bits))


cdef inline void clear(Bits* bits, int64_t layers) noexcept nogil:
    memset(bits, 0, layers * sizeof(Bits))


cdef inline bint any_set(const Bits* bits) noexcept nogil:
    cdef uint64_t found = 0
    cdef int k
    for k in range(WORDS):
        found |= bits.words[k]
    return found != 0


cdef inline void set_bit(Bits* bits, int bit) noexcept nogil:
    bits.words[bit >> 6] |= 1ULL << (bit & 63)


cdef inline bint has_bit(const Bits* bits, int bit) noexcept nogil:
    return bits.words[bit >> 6] >> (bit & 63) & 1


cdef inline void increment(Bits* counters, Bits carry) noexcept nogil:
    """Add one to each of 512 counters whose bit is set. They are bit-sliced: counters[k] holds every bit k."""
    cdef uint64_t both
    cdef int k
    while any_set(&carry):
        for k in range(WORDS):
            both = counters.words[k] & carry.words[k]
            counters.words[k] ^= carry.words[k]
            carry.words[k] = both
        counters += 1
