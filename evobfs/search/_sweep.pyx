"""The sweep: least costs from a root, one snapshot after another.

This is block forward substitution on the paper's matrix A_n. All causal edges into an active node come
from earlier ones of the same node, so one number a node stands for them: its best arrival so far. That
plus the cost of a wait seeds the active node, and a multi-source BFS does the rest of the snapshot.
The work is linear in the static edges, and a snapshot costs no allocation and no Python call.

Each active node has two costs: `arrive`, of journeys whose last edge ends there, and `depart`, of those
that may take their next edge there. Without rules, `depart` is the paper's distance.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from evobfs.base._kernel cimport UNREACHED, poll_interrupt, i32, prefetch, u8, u64
from evobfs.base._vectors cimport sort_keys
from evobfs.graph._lists cimport Lists, lists_from, snapshot_at
from evobfs.search._arrivals cimport Arrivals

from evobfs.base._vectors import filled
from evobfs.base.arrays import scratch, zeros

# What the BFS inside a snapshot needs. `depart` and `arrive` are indexed from the snapshot's start.
ctypedef struct Search:
    int32_t* depart
    int32_t* arrive
    uint64_t* seeds  # cost << 32 | place in the snapshot
    uint64_t* spare
    int32_t* queue
    int64_t edge_cost, limit, work
    bint chains  # whether an arrival may leave again within the snapshot


cdef inline void expect(const Lists* lists, int32_t soon, int32_t later) noexcept nogil:
    """Lists are read in order of cost, not of memory, so fetch them ahead."""
    prefetch(lists.edge_start + later)
    prefetch(lists.edge_target + lists.edge_start[soon])
    prefetch(lists.edge_target + lists.edge_start[soon + 1])


cdef inline int spread(const Lists* lists, Search* search, int32_t low, int32_t size) except -1 nogil:
    """Merge the seeds, sorted by cost, with a FIFO queue, so that edges are taken in order of cost."""
    cdef int32_t* depart = search.depart
    cdef int32_t* arrive = search.arrive
    cdef int32_t here, there, edge, first, stop, seeds = 0, seed = 0, head = 0, tail = 0
    cdef int64_t cost
    for here in range(size):
        search.seeds[seeds] = <uint64_t> depart[here] << 32 | here
        seeds += (depart[here] != UNREACHED) & (lists.edge_start[low + here] < lists.edge_start[low + here + 1])
    sort_keys(search.seeds, search.spare, seeds)
    while seed < seeds or head < tail:
        if head < tail and (seed == seeds or depart[search.queue[head]] <= <int64_t> (search.seeds[seed] >> 32)):
            here = search.queue[head]
            expect(lists, low + search.queue[min(head + 8, tail - 1)], low + search.queue[min(head + 16, tail - 1)])
            head += 1
        else:
            here = <int32_t> search.seeds[seed]
            expect(
                lists, low + <int32_t> search.seeds[min(seed + 8, seeds - 1)],
                low + <int32_t> search.seeds[min(seed + 16, seeds - 1)],
            )
            seed += 1
            if depart[here] < <int64_t> (search.seeds[seed - 1] >> 32):
                continue  # an edge got here more cheaply, so it has been through the queue
        cost = depart[here] + search.edge_cost
        if cost > search.limit:
            break
        first, stop = lists.edge_start[low + here], lists.edge_start[low + here + 1]
        for edge in range(first, stop):
            there = lists.edge_target[edge] - low
            if arrive[there] == UNREACHED:
                arrive[there] = <int32_t> cost
                if search.chains and cost < depart[there]:
                    depart[there] = <int32_t> cost
                    search.queue[tail] = there
                    tail += 1
        poll_interrupt(&search.work, stop - first)
    return 0


cdef inline void take_only_edge(Search* search, int32_t there) noexcept nogil:
    """What `spread` does for a single event, without its branches, which no processor can predict."""
    cdef int64_t cost = search.depart[1 - there] + search.edge_cost
    search.arrive[there] = <int32_t> cost if cost <= search.limit else UNREACHED
    if search.chains:
        search.depart[there] = min(search.depart[there], search.arrive[there])


def sweep(adjacency, rules, costs, int32_t root, int32_t first_turn, given, bint one_hop, departs, arrives):
    """Sweep from the node `root` (or -1), which may leave at any turn from `first_turn`.

    `given` may hold, by active node, the costs of more arrivals to go on from. With `one_hop`, only
    those and the root go on, by one edge. `departs` and `arrives` are filled if they are not None.

    Returns each other node's first arrival, in the order met: its active node, and its cost.
    """
    cdef Lists lists = lists_from(adjacency)
    cdef int64_t nodes = lists.nodes
    bests, seens, firsts, first_costs = filled(nodes, UNREACHED), zeros("B", nodes), zeros("i", nodes), zeros("i", nodes)
    memory = [scratch(code, nodes) for code in "iiQQi"] + [zeros("i", rules.most_fresh + 1)]
    cdef Search search = Search(
        i32(memory[0]), i32(memory[1]), u64(memory[2]), u64(memory[3]), i32(memory[4]),
        costs.edge, min(costs.limit, UNREACHED - 1), 0, not rules.strict and not one_hop,
    )
    cdef bint forgets = rules.oldest is not None, strict = rules.strict, by_start = costs.by_start
    cdef bint keeps_all = departs is not None
    cdef Arrivals fresh = Arrivals(rules, nodes) if forgets else None
    cdef int32_t* cost_of = i32(memory[5])  # of each fresh arrival; a node's are rising, so its first is best
    cdef int32_t* all_depart = i32(departs)
    cdef int32_t* all_arrive = i32(arrives)
    cdef const int32_t* outside = i32(given)
    cdef int32_t* best = i32(bests)
    cdef uint8_t* seen = u8(seens)
    cdef int32_t* first = i32(firsts)
    cdef int32_t* first_cost = i32(first_costs)
    cdef int64_t cost, wait = costs.wait
    cdef int32_t turn, low, size, i, node, found = 0, others = lists.nodes - (root >= 0)
    cost_of[0] = UNREACHED
    with nogil:
        for turn in range(first_turn, lists.snapshots):
            low = lists.snapshot_start[snapshot_at(&lists, turn)]
            size = lists.snapshot_start[snapshot_at(&lists, turn) + 1] - low
            poll_interrupt(&search.work, size)
            if keeps_all:
                search.depart = all_depart + low
            if all_arrive:
                search.arrive = all_arrive + low
            while forgets:
                node = fresh.expire(turn)
                if node < 0:
                    break
                best[node] = cost_of[fresh.head[node]]

            for i in range(size):
                node = lists.node_of[low + i]
                cost = best[node] + wait
                if node == root:
                    cost = lists.snapshots - turn if by_start else 0 if turn == first_turn else wait
                if outside and not strict:
                    cost = min(cost, outside[low + i])
                search.depart[i] = <int32_t> cost if cost <= search.limit else UNREACHED
                search.arrive[i] = UNREACHED
            if lists.edge_start[low + size] - lists.edge_start[low] == 1 and size == 2:
                take_only_edge(&search, lists.edge_target[lists.edge_start[low]] - low)
            else:
                spread(&lists, &search, low, size)

            for i in range(size):
                node, cost = lists.node_of[low + i], search.arrive[i]
                if outside:
                    cost = outside[low + i] if one_hop else min(cost, outside[low + i])
                best[node] = min(best[node], <int32_t> cost)
                if (not seen[node]) & (cost != UNREACHED) and node != root:
                    seen[node], first[found], first_cost[found] = True, low + i, <int32_t> cost
                    found += 1
                if forgets and cost != UNREACHED:
                    while fresh.tail[node] and cost_of[fresh.tail[node]] >= cost:
                        fresh.forget_last(node)
                    cost_of[fresh.add(node, turn)] = <int32_t> cost
            # Costs can still improve after every node is seen, but first arrivals cannot.
            if found == others and not keeps_all:
                break
    return firsts[:found], first_costs[:found]
