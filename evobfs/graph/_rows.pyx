"""Count the rows of an edge list, and group its edges by time.

A row is three int32s: the numbers of its source's and its target's names, and the index of its time.
A row that is not an edge has a negative RowStatus as its time.

Grouping is a counting sort: `count_rows` takes the histogram, and `group_by_time` scatters the edges.
Each edge becomes one uint64 key, source << node_bits | target, so that keys sort by source, then target.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t

from evobfs.base._kernel cimport i32, poll_interrupt, u64
from evobfs.base._row_status cimport FILTERED, OUTSIDE_WINDOW, SELF_LOOP, SKIPPED

from collections import namedtuple

from evobfs.base.arrays import zeros

RowCounts = namedtuple("RowCounts", "per_time name_is_used edges self_loops skipped outside_window filtered")
EdgeKeys = namedtuple("EdgeKeys", "keys start node_count node_bits")


def count_rows(rows, canonical_names):
    """Count the rows that are edges at each time, flag the names that they use, and mark the self-loops.

    `canonical_names` gives equal names one number. It is None if all the names differ.
    """
    per_time, name_is_used = zeros("i", len(rows.times) + 1), zeros("i", len(rows.names))
    cdef const int32_t* source = i32(rows.sources)
    cdef const int32_t* target = i32(rows.targets)
    cdef const int32_t* canonical = i32(canonical_names)
    cdef int32_t* time = i32(rows.time_of_row)
    cdef int32_t* count = i32(per_time)
    cdef int32_t* is_used = i32(name_is_used)
    cdef int64_t i, filtered = 0, skipped = 0, outside = 0, loops = 0, work = 0, row_count = len(rows.time_of_row)
    with nogil:
        for i in range(row_count):
            if time[i] < 0:
                filtered += time[i] == FILTERED
                skipped += time[i] == SKIPPED
                outside += time[i] == OUTSIDE_WINDOW
            elif is_self_loop(canonical, source[i], target[i]):
                time[i] = SELF_LOOP
                loops += 1
            else:
                count[time[i]] += 1
                is_used[source[i]] = is_used[target[i]] = 1
            poll_interrupt(&work, 1)
    edges = row_count - filtered - skipped - outside - loops
    return RowCounts(per_time, name_is_used, edges, loops, skipped, outside, filtered)


def compact_ticks(ticks, per_time):
    """Move the ticks of the times that have edges to the front, and return how many they are."""
    cdef uint64_t* tick = u64(ticks)
    cdef const int32_t* count = i32(per_time)
    cdef int64_t i, kept = 0, times = len(ticks)
    with nogil:
        for i in range(times):
            tick[kept] = tick[i]
            kept += count[i] > 0
    return kept


def group_by_time(rows, counts, nodes, bint directed):
    """Return the EdgeKeys of the rows. An undirected edge gets a key for each direction.

    `counts.per_time` is used up: its memory becomes the result's `start`.
    """
    cdef int keys_per_row = 1 if directed else 2
    cdef int node_bits = len(nodes.names).bit_length()
    keys = zeros("Q", counts.edges * keys_per_row)
    cdef const int32_t* source_name = i32(rows.sources)
    cdef const int32_t* target_name = i32(rows.targets)
    cdef const int32_t* time = i32(rows.time_of_row)
    cdef const int32_t* node_of_name = i32(nodes.node_of_name)
    cdef int32_t* cursor = i32(counts.per_time)  # where each time's next key goes
    cdef uint64_t* key = u64(keys)
    cdef uint64_t source, target
    cdef int64_t i, snapshots, work = 0, row_count = len(rows.time_of_row), times = len(counts.per_time) - 1
    cdef int32_t at = 0
    with nogil:
        for i in range(times):
            cursor[i], at = at, at + cursor[i] * keys_per_row
        for i in range(row_count):
            if time[i] >= 0:
                source, target, at = node_of_name[source_name[i]], node_of_name[target_name[i]], cursor[time[i]]
                key[at] = source << node_bits | target
                if not directed:
                    key[at + 1] = target << node_bits | source
                cursor[time[i]] = at + keys_per_row
            poll_interrupt(&work, 1)
        snapshots = ends_to_starts(cursor, times)
    return EdgeKeys(keys, counts.per_time[:snapshots + 1], len(nodes.names), node_bits)
