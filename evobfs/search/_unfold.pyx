"""List the edges of the equivalent static graph. This is the only code that visits causal edges singly."""

from libc.stdint cimport int32_t, int64_t

from evobfs.base._kernel cimport i32, i64
from evobfs.graph._lists cimport Lists, Timelines, lists_from, timelines_of

from evobfs.base.arrays import scratch, zeros
from evobfs.graph._derive import owners


def edges(adjacency, node_timelines, int32_t size):
    """Yield the sources and targets of all edges, by source and then target, `size` at a time."""
    cdef Lists lists = lists_from(adjacency)
    cdef Timelines timelines = timelines_of(node_timelines)
    passed_counts, sources, targets = zeros("i", lists.nodes), scratch("i", size), scratch("i", size)
    cdef int32_t* passed = i32(passed_counts)
    cdef int32_t* source = i32(sources)
    cdef int32_t* target = i32(targets)
    cdef const int32_t* others
    cdef int32_t active, node, causal, at, stop, count = 0
    for active in range(lists.actives):
        node = lists.node_of[active]
        passed[node] += 1
        # Targets in the same snapshot have lower numbers than any later active node.
        for causal in range(2):
            if causal:
                others, at, stop = timelines.active, timelines.start[node] + passed[node], timelines.start[node + 1]
            else:
                others, at, stop = lists.edge_target, lists.edge_start[active], lists.edge_start[active + 1]
            while at < stop:
                if count == size:
                    yield sources, targets
                    sources, targets = scratch("i", size), scratch("i", size)
                    source, target, count = i32(sources), i32(targets), 0
                source[count], target[count] = active, others[at]
                count, at = count + 1, at + 1
    yield sources[:count], targets[:count]


def indices(adjacency, actives, bint inactive):
    """Return each active node's index, from 1, in A_n; or with `inactive`, in M_n."""
    cdef Lists lists = lists_from(adjacency)
    result = scratch("q", len(actives))
    times = owners(adjacency.snapshot_start, actives) if inactive else None
    cdef const int32_t* active = i32(actives)
    cdef const int32_t* time = i32(times)
    cdef int64_t* index = i64(result)
    cdef int64_t i
    for i in range(len(actives)):
        index[i] = 1 + (<int64_t> time[i] * lists.nodes + lists.node_of[active[i]] if inactive else active[i])
    return result


def are_causal(node_of, sources, targets):
    result = scratch("i", len(sources))
    cdef const int32_t* node = i32(node_of)
    cdef const int32_t* source = i32(sources)
    cdef const int32_t* target = i32(targets)
    cdef int32_t* causal = i32(result)
    cdef int64_t i
    for i in range(len(sources)):
        causal[i] = node[source[i]] == node[target[i]]
    return result
