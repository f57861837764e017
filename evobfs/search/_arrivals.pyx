"""Set-up for the kernels' view of the journey rules. See _rules.pxd."""

cimport cython
from libc.stdint cimport int32_t, int64_t

from evobfs.base._kernel cimport i32

from evobfs.base.arrays import zeros


@cython.final
cdef class Arrivals:
    def __init__(self, rules, int32_t nodes):
        self.capacity, self.front = rules.most_fresh, 1
        self.memory = [rules.oldest, zeros("i", nodes), zeros("i", nodes)]
        self.memory += [zeros("i", self.capacity + 1) for _ in range(4)]
        self.oldest, self.head, self.tail = i32(self.memory[0]), i32(self.memory[1]), i32(self.memory[2])
        self.later, self.earlier = i32(self.memory[3]), i32(self.memory[4])
        self.node, self.turn = i32(self.memory[5]), i32(self.memory[6])


def most_fresh(snapshot_start, oldest_turns, bint backward):
    """Return the most active nodes that any window of fresh turns holds."""
    cdef const int32_t* start = i32(snapshot_start)
    cdef const int32_t* oldest = i32(oldest_turns)
    cdef int64_t turn, count = len(oldest_turns)
    cdef int32_t most = 0
    for turn in range(count):
        if backward:
            most = max(most, start[count - oldest[turn]] - start[count - 1 - turn])
        else:
            most = max(most, start[turn + 1] - start[oldest[turn]])
    return most
