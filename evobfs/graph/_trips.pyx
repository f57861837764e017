"""From rows of trips to adjacency lists. A trip's two ends lie in different snapshots, unlike an instant's.

So it is the ends, not the edges, that a counting sort groups by time. Each end holds its node, and a
departure also holds the position of its arrival. Threads then take parts (ranges of snapshots) in three passes:
`count_active` finds the size of a part, `number_active` replaces each end's node by its active node, and once
all ends have theirs, `fill` writes the lists.

As in _adjacency.pyx, a snapshot costs no allocation and no clearing. Here, most are a single end.
"""

from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memmove

from evobfs.base._kernel cimport i32, poll_interrupt, prefetch, u64
from evobfs.base._row_status cimport FILTERED, OUTSIDE_WINDOW, SELF_LOOP, SKIPPED
from evobfs.base._vectors cimport sort_keys
from evobfs.graph._rows cimport ends_to_starts, is_self_loop

from collections import namedtuple

from evobfs.base.arrays import zeros
from evobfs.graph._rows import RowCounts

TripEnds = namedtuple("TripEnds", "node arrival start node_count")

cdef enum:
    NO_ARRIVAL = 0  # an arrival is placed after its departure, so none is at position 0
    LOOK_AHEAD = 16


def count_rows(rows, canonical_names):
    """As `_rows.count_rows`, but `per_time` counts departures and arrivals."""
    per_time, name_is_used = zeros("i", len(rows.times) + 1), zeros("i", len(rows.names))
    cdef const int32_t* source = i32(rows.sources)
    cdef const int32_t* target = i32(rows.targets)
    cdef const int32_t* canonical = i32(canonical_names)
    cdef const int32_t* arrival = i32(rows.second_time_of_row)
    cdef int32_t* time = i32(rows.time_of_row)
    cdef uint32_t* count = <uint32_t*> i32(per_time)  # unsigned, as the limit is checked only afterwards
    cdef int32_t* is_used = i32(name_is_used)
    cdef int64_t i, filtered = 0, skipped = 0, outside = 0, loops = 0, work = 0, row_count = len(rows.time_of_row)
    with nogil:
        for i in range(row_count):
            if time[i] >= 0 and arrival[i] == OUTSIDE_WINDOW:
                time[i] = OUTSIDE_WINDOW
            if time[i] < 0:
                filtered += time[i] == FILTERED
                skipped += time[i] == SKIPPED
                outside += time[i] == OUTSIDE_WINDOW
            elif is_self_loop(canonical, source[i], target[i]):
                time[i] = SELF_LOOP
                loops += 1
            else:
                count[time[i]] += 1
                count[arrival[i]] += 1
                is_used[source[i]] = is_used[target[i]] = 1
            poll_interrupt(&work, 1)
    edges = row_count - filtered - skipped - outside - loops
    return RowCounts(per_time, name_is_used, edges, loops, skipped, outside, filtered)


def group_ends(rows, counts, nodes, bint directed):
    """Return the TripEnds of the rows. `counts.per_time` is used up: its memory becomes the result's `start`."""
    cdef int trips_per_row = 1 if directed else 2
    end_count = 2 * counts.edges * trips_per_row
    node_array, arrival_array = zeros("i", end_count), zeros("i", end_count)
    cdef const int32_t* source_name = i32(rows.sources)
    cdef const int32_t* target_name = i32(rows.targets)
    cdef const int32_t* time = i32(rows.time_of_row)
    cdef const int32_t* second_time = i32(rows.second_time_of_row)
    cdef const int32_t* node_of_name = i32(nodes.node_of_name)
    cdef int32_t* cursor = i32(counts.per_time)  # where each time's next end goes
    cdef int32_t* node = i32(node_array)
    cdef int32_t* arrival = i32(arrival_array)
    cdef int64_t i, snapshots, work = 0, row_count = len(rows.time_of_row), times = len(counts.per_time) - 1
    cdef int32_t source, target, leaves, arrives, at = 0
    with nogil:
        for i in range(times):
            cursor[i], at = at, at + cursor[i] * trips_per_row
        for i in range(row_count):
            if i + LOOK_AHEAD < row_count and time[i + LOOK_AHEAD] >= 0:
                prefetch(cursor + time[i + LOOK_AHEAD])
                prefetch(cursor + second_time[i + LOOK_AHEAD])
            if time[i] >= 0:
                source, target = node_of_name[source_name[i]], node_of_name[target_name[i]]
                leaves = cursor[time[i]]
                cursor[time[i]] = leaves + trips_per_row
                arrives = cursor[second_time[i]]
                cursor[second_time[i]] = arrives + trips_per_row
                node[leaves], node[arrives], arrival[leaves] = source, target, arrives
                if not directed:
                    node[leaves + 1], node[arrives + 1], arrival[leaves + 1] = target, source, arrives + 1
            poll_interrupt(&work, 1)
        snapshots = ends_to_starts(cursor, times)
    return TripEnds(node_array, arrival_array, counts.per_time[:snapshots + 1], len(nodes.names))


def count_active(ends, part):
    """Return a part's numbers of active nodes and of departures."""
    marks_array = zeros("i", ends.node_count)
    cdef const int32_t* start = i32(ends.start)
    cdef const int32_t* node = i32(ends.node)
    cdef const int32_t* arrival = i32(ends.arrival)
    cdef int32_t* marks = i32(marks_array)
    cdef int32_t t, i, active_count = 0, departures = 0, first = part.snapshots.start, stop = part.snapshots.stop
    cdef int64_t work = 0
    with nogil:
        for i in range(start[first], start[stop]):
            departures += arrival[i] != NO_ARRIVAL
        for t in range(first, stop):
            if start[t + 1] - start[t] == 1:
                active_count += 1
                continue
            for i in range(start[t], start[t + 1]):
                active_count += marks[node[i]] != t + 1
                marks[node[i]] = t + 1
            poll_interrupt(&work, start[t + 1] - start[t])
    return active_count, departures


def number_active(ends, part, arrays, int32_t active):
    """Write a part's stretch of `node_of`, from `active` on, and replace each end's node by its active node."""
    active_of_array = zeros("i", ends.node_count)
    nodes_array, buffer_array = zeros("Q", ends.node_count + 1), zeros("Q", ends.node_count)
    cdef const int32_t* start = i32(ends.start)
    cdef int32_t* node = i32(ends.node)
    cdef int32_t* node_of = i32(arrays.node_of)
    cdef int32_t* active_of = i32(active_of_array)  # by node. It also holds the marks, which are negative
    cdef uint64_t* nodes = u64(nodes_array)
    cdef uint64_t* buffer = u64(buffer_array)
    cdef int32_t t, i, found, first = part.snapshots.start, stop = part.snapshots.stop
    cdef int64_t work = 0
    with nogil:
        for t in range(first, stop):
            if start[t + 1] - start[t] == 1:
                node_of[active] = node[start[t]]
                node[start[t]] = active
                active += 1
                continue
            found = 0
            for i in range(start[t], start[t + 1]):
                nodes[found] = node[i]
                found += active_of[node[i]] != -1 - t
                active_of[node[i]] = -1 - t
            sort_keys(nodes, buffer, found)
            for i in range(found):
                node_of[active + i] = <int32_t> nodes[i]
                active_of[nodes[i]] = active + i
            for i in range(start[t], start[t + 1]):
                node[i] = active_of[node[i]]
            active += found
            poll_interrupt(&work, start[t + 1] - start[t])


def fill(ends, part, arrays, actives, room):
    """Write the lists of a part's active nodes into its `room` in `edge_target`. Return how many edges they hold.

    `arrays.snapshot_start` is the memory of `ends.start`: a snapshot's first end is read before its
    first active node is written. The item after the part's last belongs to another thread.
    """
    cdef int32_t* start = i32(arrays.snapshot_start)
    cdef int32_t t, i, low, high, largest = 0, first = part.snapshots.start, stop = part.snapshots.stop
    cdef int32_t last_end = part.keys.stop
    for t in range(first, stop):
        largest = max(largest, (start[t + 1] if t + 1 < stop else last_end) - start[t])
    keys_array, buffer_array = zeros("Q", largest), zeros("Q", largest)
    cdef const int32_t* active_of = i32(ends.node)
    cdef const int32_t* arrival = i32(ends.arrival)
    cdef int32_t* edge_start = i32(arrays.edge_start)
    cdef int32_t* edge_target = i32(arrays.edge_target)
    cdef uint64_t* key = u64(keys_array)  # source << 32 | target
    cdef uint64_t* buffer = u64(buffer_array)
    cdef int32_t count, last_active, active = actives.start, edge = room.start, end_of_room = room.stop
    cdef int64_t work = 0
    with nogil:
        for t in range(first, stop):
            low, high = start[t], start[t + 1] if t + 1 < stop else last_end
            start[t] = active

            if high - low == 1 and edge < end_of_room:
                # Whether a single end is a departure cannot be predicted, so it is added, not branched on.
                edge_start[active] = edge
                edge_target[edge] = active_of[arrival[low] if arrival[low] != NO_ARRIVAL else low]
                edge += arrival[low] != NO_ARRIVAL
                active += 1
                continue

            count, last_active = 0, active
            for i in range(low, high):
                last_active = max(last_active, active_of[i])
                if arrival[i] != NO_ARRIVAL:
                    key[count] = <uint64_t> active_of[i] << 32 | <uint64_t> active_of[arrival[i]]
                    count += 1
            sort_keys(key, buffer, count)

            # Give each active node its run of keys, without the duplicates.
            i = 0
            while active <= last_active:
                edge_start[active] = edge
                while i < count and <int32_t> (key[i] >> 32) == active:
                    if i == 0 or key[i] != key[i - 1]:
                        edge_target[edge] = <int32_t> <uint32_t> key[i]
                        edge += 1
                    i += 1
                active += 1
            poll_interrupt(&work, high - low)
    return edge - room.start


def move_lists(arrays, actives, int32_t old_start, int32_t new_start, int64_t edge_count):
    """Move the lists of a range of active nodes to an earlier place in `edge_target`."""
    cdef int32_t* edge_start = i32(arrays.edge_start)
    cdef int32_t* edge_target = i32(arrays.edge_target)
    cdef int32_t active, first = actives.start, stop = actives.stop
    with nogil:
        memmove(edge_target + new_start, edge_target + old_start, edge_count * sizeof(int32_t))
        for active in range(first, stop):
            edge_start[active] -= old_start - new_start
