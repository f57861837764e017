"""From numbered rows to adjacency lists.

Rows are grouped by time with a counting sort, each as one `pair`: source << bits | target. Sorting a
snapshot's pairs then puts its edges in their final order, with repeats side by side. Ranges of snapshots
are independent, so threads `measure` them, and then `fill` their own stretch of the arrays.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from evobfs.base._kernel cimport poll_interrupt, i32, u64
from evobfs.base._row_status cimport OUTSIDE_WINDOW, SELF_LOOP, SKIPPED
from evobfs.base._vectors cimport sort_keys

from evobfs.base.arrays import zeros


def count_rows(sources, targets, time_of_row, same_as, int64_t times, int64_t names):
    """Count the rows that are edges at each time, and mark the names that they use.

    Returns both arrays, and the numbers of skipped rows, rows outside the window and self-loops.
    Any `same_as` maps each name to the first with its spelling. A self-loop's time becomes SELF_LOOP.
    """
    per_time, used = zeros("i", times + 1), zeros("i", names)
    cdef const int32_t* source = i32(sources)
    cdef const int32_t* target = i32(targets)
    cdef const int32_t* same = i32(same_as)
    cdef int32_t* time = i32(time_of_row)
    cdef int32_t* count = i32(per_time)
    cdef int32_t* mark = i32(used)
    cdef int64_t i, skipped = 0, outside = 0, loops = 0, work = 0, rows = len(time_of_row)
    with nogil:
        for i in range(rows):
            if time[i] < 0:
                skipped += time[i] == SKIPPED
                outside += time[i] == OUTSIDE_WINDOW
            elif same[source[i]] == same[target[i]] if same else source[i] == target[i]:
                time[i] = SELF_LOOP
                loops += 1
            else:
                count[time[i]] += 1
                mark[source[i]] = mark[target[i]] = 1
            poll_interrupt(&work, 1)
    return per_time, used, skipped, outside, loops


def close_up(ticks, per_time):
    """Move the ticks of the times that have edges to the front, and return how many they are."""
    cdef uint64_t* tick = u64(ticks)
    cdef const int32_t* count = i32(per_time)
    cdef int64_t i, kept = 0, times = len(ticks)
    with nogil:
        for i in range(times):
            tick[kept] = tick[i]
            kept += count[i] > 0
    return kept


def group_rows(sources, targets, time_of_row, ranks, per_time, int64_t total, int bits, bint both_ways):
    """Return the pairs, by time. `per_time` becomes where each time's pairs start, less the empty times."""
    pairs = zeros("Q", total)
    cdef const int32_t* source = i32(sources)
    cdef const int32_t* target = i32(targets)
    cdef const int32_t* time = i32(time_of_row)
    cdef const int32_t* rank = i32(ranks)
    cdef int32_t* place = i32(per_time)
    cdef uint64_t* pair = u64(pairs)
    cdef uint64_t first, second
    cdef int64_t i, kept = 0, work = 0, rows = len(time_of_row), times = len(per_time) - 1
    cdef int32_t at = 0, end
    with nogil:
        for i in range(times):
            place[i], at = at, at + (place[i] << both_ways)
        for i in range(rows):
            if time[i] >= 0:
                first, second, at = rank[source[i]], rank[target[i]], place[time[i]]
                pair[at] = first << bits | second
                if both_ways:
                    pair[at + 1] = second << bits | first
                place[time[i]] = at + 1 + both_ways
            poll_interrupt(&work, 1)
        # Each place has moved on to the end of its time.
        at = 0
        for i in range(times):
            end = place[i]
            place[kept] = at
            kept += end > at
            at = end
        place[kept] = at
    return pairs, per_time[:kept + 1]


cdef inline int64_t collect_nodes(
    const uint64_t* pair, int64_t count, int bits, int32_t* seen, int32_t stamp, uint64_t* nodes
) noexcept nogil:
    """List the distinct nodes of one snapshot, and return how many they are."""
    cdef int64_t i, found = 0
    cdef uint64_t node, mask = (1ULL << bits) - 1
    cdef uint8_t side
    for i in range(count):
        for side in range(2):
            node = pair[i] & mask if side else pair[i] >> bits
            nodes[found] = node
            found += seen[node] != stamp
            seen[node] = stamp
    return found


def measure(pairs, row_start, int64_t node_count, int bits):
    """Sort the pairs of these snapshots, and return how many active nodes and distinct edges they have."""
    cdef const int32_t* start = i32(row_start)
    cdef int64_t t, i, count, most = 0, active = 0, edges = 0, work = 0, snapshots = len(row_start) - 1
    for t in range(snapshots):
        most = max(most, start[t + 1] - start[t])
    stamps, spares = zeros("i", node_count), zeros("Q", max(most, min(2 * most, node_count)) + 1)
    cdef uint64_t* all_pairs = u64(pairs)
    cdef uint64_t* spare = u64(spares)
    cdef int32_t* seen = i32(stamps)
    cdef uint64_t* pair
    with nogil:
        for t in range(snapshots):
            pair, count = all_pairs + start[t], start[t + 1] - start[t]
            edges += 1
            if count == 1:
                active += 2
                continue
            sort_keys(pair, spare, count)
            for i in range(1, count):
                edges += pair[i] != pair[i - 1]
            active += collect_nodes(pair, count, bits, seen, <int32_t> t + 1, spare)
            poll_interrupt(&work, count)
    return active, edges


def fill(
    pairs, starts, int32_t last_row, int64_t node_count, int bits, int32_t active, int32_t edge,
    node_of_array, edge_start_array, edge_target_array
):
    """Write the lists of these measured snapshots, from this active node and edge on.

    `starts` holds each snapshot's first pair, and is overwritten with its first active node.
    """
    stamps, listed, spares = zeros("i", node_count), zeros("Q", node_count + 1), zeros("Q", node_count)
    cdef const uint64_t* all_pairs = u64(pairs)
    cdef const uint64_t* pair
    cdef int32_t* start = i32(starts)
    cdef int32_t* node_of = i32(node_of_array)
    cdef int32_t* edge_start = i32(edge_start_array)
    cdef int32_t* edge_target = i32(edge_target_array)
    cdef int32_t* local = i32(stamps)  # a node's active node; a stamp is negative, so the two never clash
    cdef uint64_t* nodes = u64(listed)
    cdef uint64_t* spare = u64(spares)
    cdef uint64_t mask = (1ULL << bits) - 1
    cdef int64_t t, i, k, count, size, work = 0, snapshots = len(starts)
    cdef int32_t source, target
    with nogil:
        for t in range(snapshots):
            pair = all_pairs + start[t]
            count = (start[t + 1] if t + 1 < snapshots else last_row) - start[t]
            start[t] = active
            if count == 1:
                source, target = <int32_t> (pair[0] >> bits), <int32_t> (pair[0] & mask)
                node_of[active], node_of[active + 1] = min(source, target), max(source, target)
                edge_start[active], edge_start[active + 1] = edge, edge + (source < target)
                edge_target[edge] = active + (source < target)
                active, edge = active + 2, edge + 1
                continue
            size = collect_nodes(pair, count, bits, local, <int32_t> (-1 - t), nodes)
            sort_keys(nodes, spare, size)
            for k in range(size):
                node_of[active + k] = <int32_t> nodes[k]
                local[nodes[k]] = active + <int32_t> k
            i = 0
            for k in range(size):
                edge_start[active + k] = edge
                while i < count and pair[i] >> bits == nodes[k]:
                    if not i or pair[i] != pair[i - 1]:
                        edge_target[edge] = local[pair[i] & mask]
                        edge += 1
                    i += 1
            active += <int32_t> size
            poll_interrupt(&work, count)
