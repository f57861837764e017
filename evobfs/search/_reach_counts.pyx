"""Count the nodes that each of 512 roots reaches, in one sweep: every root is a bit.

`ready[v]` holds the roots that may leave v now, and an edge ORs its source's bits into its target. Under
--max-hops K, a node has K + 1 layers of bits: layer h is the roots that are there within h hops.

The bits of a trip under way, or of an arrival under --min-wait, stay in a slot (_slots.pyx) until they may leave.

Under --max-wait, `ready[v]` is the OR of v's unexpired arrivals. OR cannot be undone when one expires, so
arrivals are kept as in a two-stack queue: each of the older ones holds the OR from itself to the last of
them, and `recent[v]` holds the OR of the rest. That is constant work an arrival, amortised.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from evobfs.base._kernel cimport i32, owned, poll_interrupt, prefetch, u8
from evobfs.graph._lists cimport Lists, comes_before, is_single_event, lists_from, out_degree
from evobfs.search._arrivals cimport NO_NODE, ArrivalQueue
from evobfs.search._bits cimport SET_SIZE, Bits, any_set, clear, copy, has_bit, increment, merge, set_bit
from evobfs.search._components cimport Components, component_stop, components_from

from evobfs.base._vectors import filled
from evobfs.base.arrays import zeros

ROOTS = SET_SIZE

cdef enum:
    NO_BIT = -1
    LOOKAHEAD = 16  # active nodes


@cython.final
cdef class BitSweep:
    cdef list arrays
    cdef Lists lists
    cdef Components components
    cdef bint strict, expires, keeps_ever
    cdef int64_t layers, work
    cdef int64_t hop  # how many layers an edge moves bits up: 1 under --max-hops, and else 0
    cdef int32_t* bit_of  # by node
    cdef const uint8_t* is_stop
    # By node, side by side, so that one prefetch serves: `ready`; under --max-wait `recent`; and `ever`, if
    # `ready` does not keep all arrivals.
    cdef Bits* records
    cdef int64_t record_size
    cdef Bits* arrive  # by slot; or without slots, for the snapshot in hand, from its first active node
    cdef const int32_t* slot_of
    cdef const int32_t* too_recent  # under --min-wait
    # Under --max-wait, by entry: the bits that it carries, and whether it is among the older ones.
    cdef ArrivalQueue unexpired
    cdef Bits* carried
    cdef uint8_t* is_older

    def __init__(self, adjacency, rules, components, slots):
        self.lists, self.strict, self.expires = lists_from(adjacency), rules.strict, rules.max_wait is not None
        self.layers, self.hop = (1, 0) if rules.max_hops is None else (rules.max_hops + 1, 1)
        self.is_stop = u8(rules.stops)
        self.keeps_ever = self.expires or rules.stops is not None
        self.record_size = (2 * self.layers if self.expires else self.layers) + (1 if self.keeps_ever else 0)
        self.arrays = [adjacency, rules, components, slots]
        self.bit_of = i32(owned(self.arrays, filled(self.lists.nodes, NO_BIT)))
        self.records = self.new_bits(self.lists.nodes * self.record_size)
        self.arrive = self.new_bits((self.lists.nodes if slots is None else slots.size) * self.layers)
        if slots is not None:
            self.slot_of, self.too_recent = i32(slots.of_active), i32(rules.min_wait)
        if components is not None:
            self.components = components_from(components)
        if self.expires:
            self.unexpired = ArrivalQueue(adjacency, rules.max_wait)
            self.carried = self.new_bits((rules.max_wait.capacity + 1) * self.layers)
            self.is_older = u8(owned(self.arrays, zeros("B", rules.max_wait.capacity + 1)))

    cdef Bits* new_bits(self, int64_t count) except? NULL:
        return <Bits*> u8(owned(self.arrays, zeros("B", count * sizeof(Bits))))

    cdef inline Bits* ready(self, int32_t node) noexcept nogil:
        return self.records + node * self.record_size

    cdef inline Bits* recent(self, int32_t node) noexcept nogil:
        return self.ready(node) + self.layers

    cdef inline Bits* ever(self, int32_t node) noexcept nogil:
        """One layer: every root that has arrived."""
        return self.ready(node) + self.record_size - 1

    cdef inline Bits* ready_at(self, int32_t active) noexcept nogil:
        return self.ready(self.lists.node_of[active])

    cdef inline void prefetch_node(self, int32_t node) noexcept nogil:
        cdef int64_t line
        prefetch(self.ready(node))
        for line in range(1, self.record_size):
            prefetch(self.ready(node) + line)
        if self.expires:
            prefetch(self.unexpired.head + node)
            prefetch(self.unexpired.tail + node)
            prefetch(self.bit_of + node)

    cdef inline void prefetch_after(self, int32_t active) noexcept nogil:
        cdef int32_t soon
        if LOOKAHEAD <= active < self.lists.actives - LOOKAHEAD - 1:
            soon = active + LOOKAHEAD * self.lists.time_step
            self.prefetch_node(self.lists.node_of[soon])
            self.prefetch_node(self.lists.node_of[soon + 1])

    cdef inline void add_own_bit(self, int32_t node) noexcept nogil:
        cdef int64_t layer
        if self.bit_of[node] != NO_BIT:
            for layer in range(self.layers):
                set_bit(self.ready(node) + layer, self.bit_of[node])

    cdef inline void rebuild_ready(self, int32_t node) noexcept nogil:
        """After the node's oldest arrival has expired."""
        cdef int64_t layers = self.layers
        cdef int32_t entry, head = self.unexpired.head[node]
        if not head or not self.is_older[head]:
            copy(self.recent(node), self.carried, layers)  # entry 0 carries nothing
            entry = self.unexpired.tail[node]
            while entry:
                merge(self.carried + entry * layers, self.carried + self.unexpired.next[entry] * layers, layers)
                self.is_older[entry] = True
                entry = self.unexpired.previous[entry]
        copy(self.ready(node), self.carried + head * layers, layers)
        merge(self.ready(node), self.recent(node), layers)
        self.add_own_bit(node)

    cdef inline void expire_arrivals(self, int32_t time) noexcept nogil:
        cdef int32_t soon, node = self.unexpired.pop_expired(time)
        while node != NO_NODE:
            soon = min(self.unexpired.front + 8, self.unexpired.capacity)
            self.prefetch_node(self.unexpired.node[soon])
            prefetch(self.carried + self.unexpired.next[soon] * self.layers)
            self.rebuild_ready(node)
            node = self.unexpired.pop_expired(time)

    cdef inline void record(self, int32_t node, int32_t time, const Bits* bits) noexcept nogil:
        """Take in an arrival. Its bits are the layers from `hop` on."""
        cdef int64_t hop = self.hop, layers = self.layers - hop
        cdef const Bits* within_limit = bits + layers - 1
        cdef int32_t entry
        if self.expires and not any_set(within_limit):
            return
        if self.keeps_ever:
            merge(self.ever(node), within_limit, 1)
        if self.is_stop and self.is_stop[node]:
            return
        merge(self.ready(node) + hop, bits, layers)
        if self.expires:
            entry = self.unexpired.push(node, time)
            self.is_older[entry] = False
            copy(self.carried + entry * self.layers + hop, bits, layers)
            merge(self.recent(node) + hop, bits, layers)

    cdef inline Bits* arrive_at(self, int32_t active, int32_t first) noexcept nogil:
        return self.arrive + (self.slot_of[active] if self.slot_of else active - first) * self.layers

    cdef inline bint chains_at(self, int32_t active) noexcept nogil:
        return not (self.is_stop and self.is_stop[self.lists.node_of[active]])

    cdef inline int send(
        self, int32_t active, int32_t first, const Bits* bits, int64_t layer, int64_t layers
    ) except -1 nogil:
        """Send bits along an active node's edges, into so many layers from this one."""
        cdef int32_t edge
        for edge in range(self.lists.edge_start[active], self.lists.edge_start[active + 1]):
            merge(self.arrive_at(self.lists.edge_target[edge], first) + layer, bits, layers)
        return poll_interrupt(&self.work, (1 + out_degree(&self.lists, active)) * layers)

    cdef int relax_once(self, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t active
        for active in range(first, stop):
            self.send(active, first, self.ready_at(active), self.hop, self.layers - self.hop)
        return 0

    cdef int relax_by_layers(self, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t active
        cdef int64_t layer
        cdef Bits bits
        for layer in range(self.layers - 1):
            for active in range(first, stop):
                bits = self.ready_at(active)[layer]
                if self.chains_at(active):
                    merge(&bits, self.arrive_at(active, first) + layer, 1)
                self.send(active, first, &bits, layer + 1, 1)
        return 0

    cdef int relax_by_components(self, int32_t first, int32_t stop) except -1 nogil:
        """Whatever is anywhere in a strongly connected component gets everywhere in it."""
        cdef const int32_t* order = self.components.order
        cdef int32_t i, start = first, end
        cdef Bits bits
        while start < stop:
            end = component_stop(&self.components, start)
            clear(&bits, 1)
            for i in range(start, end):
                merge(&bits, self.ready_at(order[i]), 1)
                if self.chains_at(order[i]):
                    merge(&bits, self.arrive_at(order[i], first), 1)
            if any_set(&bits):
                for i in range(start, end):
                    self.send(order[i], first, &bits, 0, 1)
            start = end
        return 0

    cdef inline int relax(self, int32_t first, int32_t stop) except -1 nogil:
        if self.strict:
            return self.relax_once(first, stop)
        if self.hop:
            return self.relax_by_layers(first, stop)
        return self.relax_by_components(first, stop)

    cdef int cross_snapshot(self, int32_t time, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t active
        clear(self.arrive, self.layers * (stop - first))
        self.relax(first, stop)
        for active in range(first, stop):
            self.record(self.lists.node_of[active], time, self.arrive_at(active, first) + self.hop)
        return 0

    cdef int sweep(self, int32_t time) except -1 nogil:
        cdef const Lists* lists = &self.lists
        cdef int32_t first, stop, target
        cdef bint has_one_layer = self.record_size == 1
        while time != lists.end_time:
            first, stop = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            self.prefetch_after(first)
            if self.expires:
                self.expire_arrivals(time)
            if is_single_event(lists, first, stop):
                target = lists.edge_target[lists.edge_start[first]]
                if has_one_layer:
                    merge(self.ready_at(target), self.ready_at(first + (target == first)), 1)
                else:
                    self.record(lists.node_of[target], time, self.ready_at(first + (target == first)))
            elif stop - first == 2 and has_one_layer:  # one edge each way
                merge(self.ready_at(first), self.ready_at(first + 1), 1)
                copy(self.ready_at(first + 1), self.ready_at(first), 1)
            else:
                self.cross_snapshot(time, first, stop)
            poll_interrupt(&self.work, self.layers)
            time += lists.time_step
        return 0

    cdef inline void release(self, int32_t time, bint has_expired) noexcept nogil:
        """Take in the arrivals of one snapshot, and clear their slots."""
        cdef int32_t active, node
        cdef Bits* arrived
        for active in range(self.lists.snapshot_start[time], self.lists.snapshot_start[time + 1]):
            if self.slot_of[active]:
                node, arrived = self.lists.node_of[active], self.arrive + self.slot_of[active] * self.layers
                if has_expired:
                    merge(self.ever(node), arrived + self.layers - 1, 1)
                else:
                    self.record(node, time, arrived + self.hop)
                clear(arrived, self.layers)

    cdef int sweep_with_slots(self, int32_t time) except -1 nogil:
        cdef const Lists* lists = &self.lists
        cdef int32_t first, stop, unreleased = time
        while time != lists.end_time:
            first, stop = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            self.prefetch_after(first)
            if self.expires:
                self.expire_arrivals(time)
            while comes_before(lists, unreleased, self.too_recent[time] if self.too_recent else time):
                self.release(unreleased, self.expires and self.unexpired.has_expired(unreleased, time))
                unreleased += lists.time_step
            if lists.edge_start[first] < lists.edge_start[stop]:
                self.relax(first, stop)
            poll_interrupt(&self.work, self.layers)
            time += lists.time_step
        while unreleased != lists.end_time:  # these never leave, but they have arrived
            self.release(unreleased, self.expires)
            unreleased += lists.time_step
        return 0

    cdef void count_bits(self, int32_t* counts, int32_t roots) noexcept nogil:
        cdef Bits[32] counters
        cdef Bits reached
        cdef int32_t node, root, k
        clear(counters, 32)
        for node in range(self.lists.nodes):
            reached = self.ready(node)[self.layers - 1]
            if self.keeps_ever:
                merge(&reached, self.ever(node), 1)
            increment(counters, reached)
        for root in range(roots):
            counts[root] = -1  # a root has its own bit, but is not in its own reach
            for k in range(31):
                counts[root] += <int32_t> has_bit(counters + k, root) << k

    def count(self, nodes, int32_t start_time):
        """Return how many other nodes each of up to ROOTS nodes reaches. None is active before `start_time`."""
        cdef int32_t bit, node, roots = len(nodes)
        result = zeros("i", roots)
        cdef int32_t* counts = i32(result)
        for bit, node in enumerate(nodes):
            self.bit_of[node] = bit
            self.add_own_bit(node)
        with nogil:
            if self.slot_of:
                self.sweep_with_slots(start_time)
            else:
                self.sweep(start_time)
            self.count_bits(counts, roots)
        return result
