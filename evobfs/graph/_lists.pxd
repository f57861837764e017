# The adjacency lists as kernels see them: a Adjacency, taken apart.

from libc.stdint cimport int32_t

from evobfs.base._kernel cimport i32

ctypedef struct Lists:
    const int32_t* snapshot_start
    const int32_t* node_of
    const int32_t* edge_start
    const int32_t* edge_target
    int32_t snapshots, nodes, actives
    bint backward

ctypedef struct Timelines:
    const int32_t* start
    const int32_t* active


cdef inline Lists lists_from(object adjacency) except *:
    return Lists(
        i32(adjacency.snapshot_start), i32(adjacency.node_of),
        i32(adjacency.edge_start), i32(adjacency.edge_target),
        len(adjacency.snapshot_start) - 1, adjacency.node_count, len(adjacency.node_of), adjacency.backward,
    )


cdef inline Timelines timelines_of(object timelines) except *:
    return Timelines(i32(timelines.start), i32(timelines.active))


cdef inline int32_t snapshot_at(const Lists* lists, int32_t turn) noexcept nogil:
    """The snapshot that a search meets at this turn; also the turn at which it meets this snapshot."""
    return lists.snapshots - 1 - turn if lists.backward else turn


cdef inline bint precedes(const Lists* lists, int32_t active, int32_t other) noexcept nogil:
    """Of two active nodes of one node, whether a causal edge leads from the first to the second."""
    return active > other if lists.backward else active < other


cdef inline int32_t along(
    const Lists* lists, const Timelines* timelines, int32_t node, int32_t position
) noexcept nogil:
    """The active node at this position of a node's timeline, counted in the direction of the search."""
    if lists.backward:
        return timelines.active[timelines.start[node + 1] - 1 - position]
    return timelines.active[timelines.start[node] + position]


cdef inline int32_t timeline_length(const Timelines* timelines, int32_t node) noexcept nogil:
    return timelines.start[node + 1] - timelines.start[node]
