"""Where a sweep of many roots keeps the arrivals that cannot leave yet: trips under way, or under --min-wait.

Such an arrival is too large to keep for every active node. So, as registers are allocated, an active node gets a
slot from the first edge that leads to it until it is released, and then the slot is used again.
"""

from libc.stdint cimport int32_t, int64_t

from evobfs.base._kernel cimport i32, poll_interrupt
from evobfs.graph._lists cimport Lists, comes_before, lists_from

from collections import namedtuple

from evobfs.base.arrays import zeros

Slots = namedtuple("Slots", ["of_active", "size"], module=__name__)  # for pickle


def assign_slots(adjacency, rules):
    """Slot 0 is never written, and is that of every active node to which no edge leads."""
    cdef Lists lists = lists_from(adjacency)
    slots, free_slots = zeros("i", lists.actives), zeros("i", lists.actives)
    cdef const int32_t* too_recent = i32(rules.min_wait)
    cdef int32_t* slot = i32(slots)
    cdef int32_t* free = i32(free_slots)  # a stack, so that the slot that was used last is used again
    cdef int32_t time = lists.first_time, unreleased = lists.first_time, free_count = 0, size = 1
    cdef int32_t first, stop, active, edge, target
    cdef int64_t work = 0
    with nogil:
        while time != lists.end_time:
            while comes_before(&lists, unreleased, too_recent[time] if too_recent else time):
                for active in range(lists.snapshot_start[unreleased], lists.snapshot_start[unreleased + 1]):
                    if slot[active]:
                        free[free_count] = slot[active]
                        free_count += 1
                unreleased += lists.time_step
            first, stop = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            for edge in range(lists.edge_start[first], lists.edge_start[stop]):
                target = lists.edge_target[edge]
                if slot[target]:
                    continue
                if free_count:
                    free_count -= 1
                    slot[target] = free[free_count]
                else:
                    slot[target] = size
                    size += 1
            poll_interrupt(&work, lists.edge_start[stop] - lists.edge_start[first] + stop - first)
            time += lists.time_step
    return Slots(slots, size)
