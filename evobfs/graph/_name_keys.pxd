# A name as the hash table of _intern.pyx sees it.
#
# A name that is a plain integer of 64 bits is known by its value, whether it came as text or as a number. That, or
# a name of up to eight bytes, is one `word`, and needs no text to be compared. A longer name is read in
# rounds of three pairs of words, which overlap at its end: a loop that followed its length would be mispredicted.

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from evobfs.base._kernel cimport digits_value, high_product, is_digit, word_at

cdef enum:
    INTEGER = -1  # in place of a length
    MOST_DIGITS = 19
    PAIRS_PER_ROUND = 3

ctypedef struct Key:
    uint64_t hash
    uint64_t word
    const uint8_t* text  # of a name that is longer than a word
    int32_t length
    int32_t row

ctypedef struct Pair:
    uint64_t first, second


cdef inline uint64_t mix(uint64_t word) noexcept nogil:
    word *= 0x9E3779B97F4A7C15ULL
    return word ^ (word >> 32)


cdef inline uint64_t first_word(const uint8_t* text, int32_t length, int64_t readable) noexcept nogil:
    """Up to eight bytes, padded with zeros. `readable` is how many bytes may be read."""
    cdef uint64_t word = 0
    if readable >= 8 and length:
        return word_at(text) & (~0ULL >> (64 - 8 * length))
    memcpy(&word, text, length)
    return word


cdef inline bint read_integer(const uint8_t* text, int32_t length, int64_t readable, int64_t* value) noexcept nogil:
    """Whether the text is an int64 as it would be printed: 7 or -7, but not 07, +7 or -0."""
    cdef bint is_negative = length > 1 and text[0] == b"-"
    cdef int32_t at
    cdef int64_t group
    cdef uint64_t size
    if is_negative:
        text, length, readable = text + 1, length - 1, readable - 1
    if not 0 < length <= MOST_DIGITS or not is_digit(text[0]) or text[0] == b"0" and (length > 1 or is_negative):
        return False
    at = (length - 1) % 8 + 1
    size = group = digits_value(first_word(text, at, readable), at)
    while at < length and group >= 0:
        group = digits_value(word_at(text + at), 8)
        size, at = size * 100000000 + group, at + 8
    value[0] = <int64_t> (0 - size if is_negative else size)
    return group >= 0 and size <= <uint64_t> INT64_MAX + is_negative


cdef inline Key integer_key(int64_t value, int32_t row, uint64_t seed) noexcept nogil:
    return Key(mix(mix(seed ^ <uint64_t> value)), <uint64_t> value, NULL, INTEGER, row)


cdef inline int rounds_for(uint32_t length) noexcept nogil:
    return (length - 1) // (PAIRS_PER_ROUND * sizeof(Pair)) + 1


cdef inline Pair pair_at(const uint8_t* text, int64_t length, int round, int k) noexcept nogil:
    """A round's k-th pair. Its words move back as far as they must to lie within the name."""
    cdef int64_t at = (round * PAIRS_PER_ROUND + k) * sizeof(Pair)
    return Pair(word_at(text + min(at, length - 8)), word_at(text + min(at + 8, length - 8)))


cdef inline Key text_key(
    const uint8_t* text, int32_t length, int64_t readable, int32_t row, uint64_t seed
) noexcept nogil:
    cdef uint64_t word, first, second, hash = mix(seed + length)
    cdef int round, k
    if length <= 8:
        word = first_word(text, length, readable)
        return Key(mix(mix(hash ^ word)), word, NULL, length, row)
    for round in range(rounds_for(length)):
        for k in range(PAIRS_PER_ROUND):
            pair = pair_at(text, length, round, k)
            first, second = pair.first ^ seed, pair.second ^ hash
            hash = high_product(first, second) ^ first * second
    return Key(mix(hash), 0, text, length, row)


cdef inline bint has_key(const uint8_t* stored, const Key* key) noexcept nogil:
    """Whether these bytes, of a name of the key's length, are the key's."""
    cdef int round, k
    cdef uint64_t differences = 0
    if key.length <= 8:
        return word_at(stored) == key.word
    for round in range(rounds_for(key.length)):
        for k in range(PAIRS_PER_ROUND):
            pair, other = pair_at(stored, key.length, round, k), pair_at(key.text, key.length, round, k)
            differences |= pair.first ^ other.first | pair.second ^ other.second
    return not differences
