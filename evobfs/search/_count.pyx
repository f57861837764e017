"""Count temporal paths exactly, into a Ledger.

Counts are Decimals under an unbounded context: unlike ints, they print in linear time at any length.
In every function, only active nodes whose entry in `between` is not UNREACHED are counted through, and only
those of the node `target` (or of any, if it is -1) within the range `shown` are kept as rows.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from evobfs.base._kernel cimport UNREACHED, i32, u8, u64
from evobfs.base._vectors cimport sort_keys
from evobfs.graph._lists cimport Lists, Timelines, along, lists_from, snapshot_at, timeline_length, timelines_of
from evobfs.search._budget cimport Ledger, size_of

from decimal import Decimal

from evobfs.base._vectors import filled
from evobfs.base.arrays import zeros

ONE = Decimal(1)

ctypedef struct Wanted:
    const int32_t* between
    int32_t target, first, stop


cdef Wanted wanted_of(selection) except *:
    return Wanted(i32(selection.between), selection.target, selection.shown.start, selection.shown.stop)


cdef inline bint on_the_way(Wanted* wanted, int32_t active) noexcept:
    return wanted.between == NULL or wanted.between[active] != UNREACHED


cdef inline bint is_shown(Wanted* wanted, Lists* lists, int32_t active) noexcept:
    return wanted.first <= active < wanted.stop and wanted.target in (-1, lists.node_of[active])


cdef inline object plus(object total, object count):
    """None stands for zero."""
    return count if total is None else total + count


cdef int add_waiting(list waiting, int32_t node, object count, Ledger ledger) except -1:
    if waiting[node] is not None:
        ledger.hold(-size_of(ledger.digits(waiting[node])))
    waiting[node] = plus(waiting[node], count)
    return ledger.hold(size_of(ledger.digits(waiting[node])))


cdef int count_within(
    Lists* lists, const int32_t* members, int32_t size, int32_t low, int32_t* member_at, list counts, Ledger ledger
) except -1:
    """Turn the counts of paths that enter a strongly connected component into those of paths that end in it.

    Paths that have visited the same members and stand on the same one have the same futures, so they are
    counted together. A state is that member's number and then a bit for each, as bytes.
    """
    cdef int64_t length = 4 + (size + 7) // 8, digits = 0, held, before = ledger.held
    cdef int32_t i, last, edge, other
    cdef dict states = {}, longer
    cdef bytes state, successor
    cdef const uint8_t* visited
    cdef uint8_t* changed
    ledger.tangle = size
    for i in range(size):
        member_at[members[i] - low] = i
    for i in range(size):
        count = counts[members[i] - low]
        if count is not None:
            digits = max(digits, ledger.digits(count))
            ledger.hold(length)
            states[i.to_bytes(4, "little") + (<object> 1 << i).to_bytes(length - 4, "little")] = count
            counts[members[i] - low] = None
    cdef int64_t state_size = 96 + length + size_of(digits)
    while states:
        longer, held = {}, ledger.held
        for state, count in states.items():
            visited = <const uint8_t*> PyBytes_AS_STRING(state) + 4
            last = members[(<const int32_t*> PyBytes_AS_STRING(state))[0]]
            counts[last - low] = plus(counts[last - low], count)
            ledger.spend(1 + (lists.edge_start[last + 1] - lists.edge_start[last]) // 32, digits)
            for edge in range(lists.edge_start[last], lists.edge_start[last + 1]):
                other = member_at[lists.edge_target[edge] - low]
                if other < 0 or visited[other >> 3] >> (other & 7) & 1:
                    continue
                successor = PyBytes_FromStringAndSize(PyBytes_AS_STRING(state), length)
                changed = <uint8_t*> PyBytes_AS_STRING(successor)
                (<int32_t*> changed)[0] = other
                changed[4 + (other >> 3)] |= 1 << (other & 7)
                total = longer.get(successor)
                if total is None:
                    ledger.hold(state_size)
                    ledger.spend(24, 0)
                longer[successor] = plus(total, count)
                ledger.spend(4, digits // 4 + 2 * length)
        ledger.held += before - held
        states = longer
    for i in range(size):
        member_at[members[i] - low] = -1
    ledger.tangle = 0
    return 0


def all_paths(adjacency, components, int32_t root, selection, Ledger ledger):
    """Count the paths that visit no active node twice.

    A path never returns to a snapshot or to a strongly connected component of one, so those are taken
    in order. `waiting` is the running total of each node, which is what its causal edges carry.
    """
    cdef Lists lists = lists_from(adjacency)
    cdef Wanted wanted = wanted_of(selection)
    members = filled(lists.nodes, -1)
    cdef const int32_t* order = i32(components[0])
    cdef const uint8_t* closes = u8(components[1])
    cdef int32_t* member_at = i32(members)
    cdef list waiting = [None] * lists.nodes, counts = [None] * lists.nodes
    cdef int32_t turn, low, high, first, stop, i, active, edge, other
    cdef bint entered
    for turn in range(lists.snapshots):
        ledger.time = snapshot_at(&lists, turn)
        low, high = lists.snapshot_start[ledger.time], lists.snapshot_start[ledger.time + 1]
        for active in range(low, high):
            count = ONE if active == root else waiting[lists.node_of[active]]
            counts[active - low] = count if on_the_way(&wanted, active) else None
        stop = low
        while stop < high:
            first, entered = stop, False
            while stop == first or not closes[stop - 1]:
                entered |= counts[order[stop] - low] is not None
                stop += 1
            if not entered:
                continue
            if stop - first > 1:
                count_within(&lists, order + first, stop - first, low, member_at, counts, ledger)
            for i in range(first, stop):
                member_at[order[i] - low] = 0
            for i in range(first, stop):
                active = order[i]
                count = counts[active - low]
                ledger.spend(1 + lists.edge_start[active + 1] - lists.edge_start[active], ledger.digits(count))
                for edge in range(lists.edge_start[active], lists.edge_start[active + 1]):
                    other = lists.edge_target[edge]
                    if member_at[other - low] < 0 and on_the_way(&wanted, other):
                        counts[other - low] = plus(counts[other - low], count)
                add_waiting(waiting, lists.node_of[active], count, ledger)
                if is_shown(&wanted, &lists, active):
                    ledger.keep(active, 0, count)
            for i in range(first, stop):
                member_at[order[i] - low] = -1


def shortest_paths(adjacency, distances, selection, Ledger ledger):
    """Count the paths of least steps. `waiting` totals only a node's active nodes of `least` distance."""
    cdef Lists lists = lists_from(adjacency)
    cdef Wanted wanted = wanted_of(selection)
    leasts, keys, spares = filled(lists.nodes, UNREACHED), zeros("Q", lists.nodes), zeros("Q", lists.nodes)
    cdef const int32_t* distance = i32(distances)
    cdef int32_t* least = i32(leasts)
    cdef uint64_t* by_distance = u64(keys)
    cdef list waiting = [None] * lists.nodes, counts = [None] * lists.nodes
    cdef int32_t turn, low, size, i, active, node, edge, other, additions
    for turn in range(lists.snapshots):
        ledger.time = snapshot_at(&lists, turn)
        low, size = lists.snapshot_start[ledger.time], 0
        for active in range(low, lists.snapshot_start[ledger.time + 1]):
            node = lists.node_of[active]
            if distance[active] != UNREACHED and on_the_way(&wanted, active):
                count = waiting[node] if least[node] == distance[active] - 1 else None
                counts[active - low] = count if distance[active] else ONE
                by_distance[size] = <uint64_t> distance[active] << 32 | active
                size += 1
        sort_keys(by_distance, u64(spares), size)
        for i in range(size):
            active, additions = <int32_t> by_distance[i], 1
            node, count = lists.node_of[active], counts[active - low]
            for edge in range(lists.edge_start[active], lists.edge_start[active + 1]):
                other = lists.edge_target[edge]
                if distance[other] == distance[active] + 1 and on_the_way(&wanted, other):
                    counts[other - low] = plus(counts[other - low], count)
                    additions += 1
            ledger.spend(additions, ledger.digits(count))
            if distance[active] < least[node] and waiting[node] is not None:
                ledger.hold(-size_of(ledger.digits(waiting[node])))
                waiting[node] = None
            if distance[active] <= least[node]:
                least[node] = distance[active]
                add_waiting(waiting, node, count, ledger)
            if is_shown(&wanted, &lists, active):
                ledger.keep(active, distance[active], count)


def walks(adjacency, node_timelines, int32_t root, int64_t steps, selection, Ledger ledger):
    """Keep the non-zero entries of the iterates (A_n^T)^k b: the product of _algebraic.pyx, unmasked."""
    cdef Lists lists = lists_from(adjacency)
    cdef Timelines timelines = timelines_of(node_timelines)
    cdef Wanted wanted = wanted_of(selection)
    cdef dict b = {root: ONE} if on_the_way(&wanted, root) else {}, product
    cdef int32_t active, node, edge, other, position
    cdef int64_t k = 0, digits, size = 0
    while b:
        ledger.hold(-size)
        size = digits = 0
        for active in sorted(b):
            count = b[active]
            digits = max(digits, ledger.digits(count))
            if is_shown(&wanted, &lists, active):
                ledger.keep(active, k, count)
        if k == steps:
            break
        product, k = {}, k + 1
        for active, count in b.items():
            ledger.spend(8 + 2 * (lists.edge_start[active + 1] - lists.edge_start[active]), digits // 2)
            for edge in range(lists.edge_start[active], lists.edge_start[active + 1]):
                other = lists.edge_target[edge]
                if on_the_way(&wanted, other):
                    product[other] = plus(product.get(other), count)
        for node in {lists.node_of[<int32_t> key] for key in b}:
            running = None
            ledger.spend(2 * <int64_t> timeline_length(&timelines, node), digits // 2)
            ledger.hold(timeline_length(&timelines, node) * size_of(digits))
            size += timeline_length(&timelines, node) * size_of(digits)
            for position in range(timeline_length(&timelines, node)):
                other = along(&lists, &timelines, node, position)
                if running is not None and on_the_way(&wanted, other):
                    product[other] = plus(product.get(other), running)
                if other in b:
                    running = plus(running, b[other])
        b = product


def as_int64(list counts):
    result = zeros("q", len(counts))
    cdef int64_t* out = <int64_t*> u64(result)
    cdef int64_t i
    for i in range(len(counts)):
        out[i] = int(counts[i])
    return result
