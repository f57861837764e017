# The rules of rules.py, as kernels use them.

cimport cython
from libc.stdint cimport int32_t


# The fresh arrivals of a sweep under --max-wait. Arrivals come in time order and go stale in that order,
# so they stand in one ring; each node's are also linked. Entries count from 1, and 0 is none. What an
# arrival carries, such as its hops, is the kernel's to keep, by entry.
@cython.final
cdef class Arrivals:
    cdef object memory
    cdef const int32_t* oldest
    cdef int32_t* head
    cdef int32_t* tail
    cdef int32_t* later
    cdef int32_t* earlier
    cdef int32_t* node
    cdef int32_t* turn
    cdef int32_t capacity, front, back, size

    cdef inline int32_t add(self, int32_t node, int32_t turn) noexcept nogil:
        """Record an arrival, and return its entry."""
        cdef int32_t entry = 1 if self.back == self.capacity else self.back + 1
        cdef int32_t last = self.tail[node]
        self.back, self.size = entry, self.size + 1
        self.node[entry], self.turn[entry], self.earlier[entry], self.later[entry] = node, turn, last, 0
        self.later[last] = self.tail[node] = entry
        if not last:
            self.head[node] = entry
        return entry

    cdef inline void forget_last(self, int32_t node) noexcept nogil:
        """Unlink a node's latest arrival, because a new one is at least as good."""
        self.tail[node] = self.earlier[self.tail[node]]
        self.later[self.tail[node]] = 0
        if not self.tail[node]:
            self.head[node] = 0

    cdef inline int32_t expire(self, int32_t turn) noexcept nogil:
        """Drop one arrival that is stale at this turn and return its node, or -1 if there is none."""
        cdef int32_t entry, node
        while self.size and self.turn[self.front] < self.oldest[turn]:
            entry, node = self.front, self.node[self.front]
            self.front, self.size = 1 if entry == self.capacity else entry + 1, self.size - 1
            if self.head[node] == entry:
                self.head[node] = self.later[entry]
                self.earlier[self.head[node]] = 0
                if not self.head[node]:
                    self.tail[node] = 0
                return node
        return -1
