"""Give each distinct name a number, in order of first appearance.

A hash table with linear probing, at most half full. A slot holds a name's 64-bit key, its length and its
number + 1, so that zeroed memory is an empty table. A name of up to eight bytes is its own key, so finding
it takes one cache miss; a longer one is keyed by its hash and then compared. Names are looked up in
blocks: first every slot of the block is prefetched, then each is probed, so that the misses overlap.

Small integers, the commonest names, are also cached in an array that is indexed by their value.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcmp, memcpy

from evobfs.base._cells cimport Cells
from evobfs.base._kernel cimport poll_interrupt, digits_value, i32, i64, prefetch, u8, word_at

import os

from evobfs.base.arrays import GrowableArray, strings, zeros
from evobfs.errors import LimitError

cdef enum:
    BLOCK = 64
    INITIAL_BITS = 10
    MAX_BITS = 31
    SMALL_DIGITS = 7
    SMALL_LIMIT = 10000000

ctypedef struct Slot:
    uint64_t key
    int32_t length
    int32_t number  # from 1; 0 marks a free slot


cdef inline uint64_t mix(uint64_t word) noexcept nogil:
    word *= 0x9E3779B97F4A7C15ULL
    return word ^ (word >> 32)


cdef inline uint64_t key_of(const uint8_t* name, int32_t length, int64_t readable, uint64_t seed) noexcept nogil:
    """`readable` is how many bytes may be read."""
    cdef uint64_t key = 0
    cdef int32_t at
    if length > 8:
        key = seed
        for at in range(0, length - 8, 8):
            key = mix(key ^ word_at(name + at))
        return mix(key ^ word_at(name + length - 8))
    if readable >= 8 and length:
        return word_at(name) & (~0ULL >> (64 - 8 * length))
    memcpy(&key, name, length)
    return key


@cython.final
cdef class NameTable:
    cdef object slot_memory, text_memory, offset_memory, small_memory
    cdef int32_t* small  # by value: the number, from 1, of a name that has been seen
    cdef Slot* slots
    cdef uint8_t* text
    cdef int64_t* offsets
    cdef int64_t count, capacity
    cdef uint64_t seed
    cdef int bits, shift  # the capacity is 2^bits, and a hash >> shift is a slot

    def __init__(self):
        # A random seed keeps any one file from being slow. Names are sorted later, so it changes no result.
        self.seed = int.from_bytes(os.urandom(8), "little")
        self.text_memory, self.offset_memory = GrowableArray("B"), GrowableArray("q")
        self.small_memory = zeros("i", SMALL_LIMIT)
        self.small = i32(self.small_memory)
        self.resize(INITIAL_BITS)

    cdef inline int64_t first_slot(self, uint64_t key) noexcept nogil:
        return mix(key ^ self.seed) * 0xD6E8FEB86659FD93ULL >> self.shift

    cdef int resize(self, int bits) except -1:
        if bits > MAX_BITS:
            raise LimitError(f"the input has over {self.count:,} names, which is the limit.\nCheck --columns.")
        old_memory = self.slot_memory  # no-cython-lint: keeps the old slots alive
        cdef Slot* old = self.slots
        cdef int64_t i, at, work = 0, old_capacity = self.capacity
        self.slot_memory = zeros("B", (<int64_t> sizeof(Slot)) << bits)
        self.slots = <Slot*> u8(self.slot_memory)
        self.bits, self.capacity, self.shift = bits, 1LL << bits, 64 - bits
        self.offset_memory.extend(self.capacity // 2 + 1 - self.offset_memory.length)
        self.offsets = i64(self.offset_memory.whole())
        with nogil:
            for i in range(old_capacity):
                if old[i].number:
                    at = self.first_slot(old[i].key)
                    while self.slots[at].number:
                        at = (at + 1) & (self.capacity - 1)
                    self.slots[at] = old[i]
                poll_interrupt(&work, 1)
        return 0

    cdef inline int32_t find_or_add(
        self, const uint8_t* name, int32_t length, uint64_t key, int64_t at
    ) noexcept nogil:
        cdef Slot* slot = self.slots + at
        while slot.number:
            if slot.key == key and slot.length == length:
                if length <= 8 or memcmp(self.text + self.offsets[slot.number - 1], name, length) == 0:
                    return slot.number - 1
            at = (at + 1) & (self.capacity - 1)
            slot = self.slots + at
        memcpy(self.text + self.offsets[self.count], name, length)
        self.offsets[self.count + 1] = self.offsets[self.count] + length
        self.count += 1
        slot[0] = Slot(key, length, <int32_t> self.count)
        return <int32_t> self.count - 1

    cdef inline int64_t small_value(self, Cells cells, int64_t row) noexcept nogil:
        """The value of a name that is a small integer without leading zeros, or -1."""
        cdef int32_t start = cells.start[row], length = cells.end[row] - start
        if not 0 < length <= SMALL_DIGITS or start + 8 > cells.size or (cells.text[start] == b"0" and length > 1):
            return -1
        return digits_value(word_at(cells.text + start), length)

    cdef inline void intern_block(self, Cells cells, int64_t first, int size, int32_t* number) noexcept nogil:
        cdef uint64_t[BLOCK] keys
        cdef int64_t[BLOCK] first_slots, values, rows
        cdef int64_t row, start, length, longest = 0
        cdef int i, unknown = 0
        cdef int32_t likely
        # Take what the cache of small integers knows, and list the other rows.
        for i in range(size):
            values[i] = self.small_value(cells, first + i)
        for i in range(size):
            number[first + i] = self.small[values[i]] - 1 if values[i] >= 0 else -1
            rows[unknown] = first + i
            unknown += number[first + i] < 0
        # Prefetch their slots, and for long names the text that they will most likely be compared with.
        for i in range(unknown):
            start, length = cells.start[rows[i]], cells.end[rows[i]] - cells.start[rows[i]]
            keys[i] = key_of(cells.text + start, length, cells.size - start, self.seed)
            first_slots[i], longest = self.first_slot(keys[i]), max(longest, length)
            prefetch(self.slots + first_slots[i])
        if longest > 8:
            for i in range(unknown):
                prefetch(self.offsets + self.slots[first_slots[i]].number)
            for i in range(unknown):
                likely = max(self.slots[first_slots[i]].number, 1)
                prefetch(self.text + self.offsets[likely - 1])
                prefetch(self.text + self.offsets[likely])
        # Probe.
        for i in range(unknown):
            row = rows[i]
            start = cells.start[row]
            number[row] = self.find_or_add(cells.text + start, cells.end[row] - start, keys[i], first_slots[i])
            if values[row - first] >= 0:
                self.small[values[row - first]] = number[row] + 1

    def intern(self, Cells cells, numbers):
        """Write each cell's number into `numbers`."""
        cdef int32_t* number = i32(numbers)
        cdef int64_t i, first = 0, total = 0
        for i in range(cells.count):
            total += cells.end[i] - cells.start[i]
        self.text_memory.extend(max(0, self.offsets[self.count] + total - self.text_memory.length))
        self.text = u8(self.text_memory.whole())
        with nogil:
            while first < cells.count:
                if 2 * (self.count + BLOCK) > self.capacity:
                    with gil:
                        self.resize(self.bits + 1)
                self.intern_block(cells, first, min(BLOCK, cells.count - first), number)
                first += BLOCK

    def release(self):
        """Return the names as large_string, by number. They may not be valid UTF-8."""
        return strings(self.offset_memory.whole()[:self.count + 1], self.text_memory.whole())
