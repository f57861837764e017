"""Count the nodes that each of 512 roots reaches, in one sweep: every root is a bit.

`live[v]` holds the roots that may leave v now, and an edge ORs its source's bits into its target. Under
--max-hops K, a node has K + 1 layers of bits: layer h is the roots that are there within h hops.

Under --max-wait, `live[v]` is the OR of v's fresh arrivals. OR cannot be undone when one goes stale, so
arrivals are kept as in a two-stack queue: the older ones each hold the OR from themselves to the last of
the older ones, and `recent[v]` holds the OR of the rest. That is constant work an arrival, amortised.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libc.string cimport memcpy, memset

from evobfs.base._kernel cimport poll_interrupt, i32, prefetch, u8, u64
from evobfs.graph._lists cimport Lists, lists_from, snapshot_at
from evobfs.search._arrivals cimport Arrivals

from evobfs.base._vectors import filled
from evobfs.base.arrays import zeros

cdef enum:
    WORDS = 8

ROOTS = 64 * WORDS


cdef inline void merge(uint64_t* into, const uint64_t* bits, int64_t layers) noexcept nogil:
    # The copy tells the compiler that the two do not overlap, so that it uses vector instructions.
    cdef uint64_t[WORDS] held
    cdef int64_t layer, k
    for layer in range(layers):
        memcpy(held, bits + layer * WORDS, sizeof(held))
        for k in range(WORDS):
            into[layer * WORDS + k] |= held[k]


cdef inline void copy(uint64_t* into, const uint64_t* bits, int64_t layers) noexcept nogil:
    cdef int64_t layer
    for layer in range(layers):
        memcpy(into + layer * WORDS, bits + layer * WORDS, 8 * WORDS)


cdef inline bint any_set(const uint64_t* bits) noexcept nogil:
    cdef uint64_t found = 0
    cdef int k
    for k in range(WORDS):
        found |= bits[k]
    return found != 0


@cython.final
cdef class BitSweep:
    cdef object memory
    cdef Lists lists
    cdef Arrivals fresh
    cdef const int32_t* order
    cdef const uint8_t* closes
    cdef int32_t* bit_of
    cdef uint8_t* summed  # whether an arrival is among the older ones
    # For each node, side by side, so that one prefetch serves: `live`; and under --max-wait also `recent`,
    # and one layer of all that ever arrived.
    cdef uint64_t* records
    cdef uint64_t* carried  # by each fresh arrival
    cdef uint64_t* arrive  # by place in the snapshot
    cdef int64_t layers, width, stride, work
    cdef bint strict, forgets

    def __init__(self, adjacency, rules, components):
        self.lists, self.strict, self.forgets = lists_from(adjacency), rules.strict, rules.oldest is not None
        self.layers = 1 if rules.max_hops is None else rules.max_hops + 1
        self.width = self.layers * WORDS
        self.stride = 2 * self.width + WORDS if self.forgets else self.width
        cdef int64_t nodes = self.lists.nodes
        self.memory = [
            filled(nodes, -1), zeros("B", rules.most_fresh + 1), zeros("Q", nodes * self.stride),
            zeros("Q", (rules.most_fresh + 1) * self.width), zeros("Q", nodes * self.width), adjacency, components,
        ]
        self.bit_of, self.summed, self.records = i32(self.memory[0]), u8(self.memory[1]), u64(self.memory[2])
        self.carried, self.arrive = u64(self.memory[3]), u64(self.memory[4])
        if components is not None:
            self.order, self.closes = i32(components[0]), u8(components[1])
        if self.forgets:
            self.fresh = Arrivals(rules, nodes)

    cdef inline uint64_t* live(self, int32_t node) noexcept nogil:
        return self.records + node * self.stride

    cdef inline uint64_t* live_at(self, int32_t active) noexcept nogil:
        return self.live(self.lists.node_of[active])

    cdef inline void expect(self, int32_t node) noexcept nogil:
        cdef int64_t line
        prefetch(self.live(node))
        for line in range(1, self.stride // WORDS):
            prefetch(self.live(node) + line * WORDS)
        if self.forgets:
            prefetch(self.fresh.head + node)
            prefetch(self.fresh.tail + node)
            prefetch(self.bit_of + node)

    cdef inline void add_own_bit(self, int32_t node) noexcept nogil:
        cdef int32_t bit = self.bit_of[node]
        cdef int64_t layer
        if bit >= 0:
            for layer in range(self.layers):
                self.live(node)[layer * WORDS + (bit >> 6)] |= 1ULL << (bit & 63)

    cdef inline void forget(self, int32_t node) noexcept nogil:
        """Work out `live` again, after the node's oldest arrival has gone stale."""
        cdef int64_t width = self.width
        cdef int32_t entry, head = self.fresh.head[node]
        cdef uint64_t* recent = self.live(node) + width
        if not head or not self.summed[head]:
            copy(recent, self.carried, self.layers)  # entry 0 carries nothing
            entry = self.fresh.tail[node]
            while entry:
                merge(self.carried + entry * width, self.carried + self.fresh.later[entry] * width, self.layers)
                self.summed[entry] = True
                entry = self.fresh.earlier[entry]
        copy(self.live(node), self.carried + head * width, self.layers)
        merge(self.live(node), recent, self.layers)
        self.add_own_bit(node)

    cdef inline void forget_stale(self, int32_t turn) noexcept nogil:
        cdef int32_t soon, node = self.fresh.expire(turn)
        while node >= 0:
            soon = min(self.fresh.front + 8, self.fresh.capacity)
            self.expect(self.fresh.node[soon])
            prefetch(self.carried + self.fresh.later[soon] * self.width)
            self.forget(node)
            node = self.fresh.expire(turn)

    cdef inline void remember(self, int32_t node, int32_t turn, const uint64_t* bits, int64_t first) noexcept nogil:
        """Take in an arrival, whose bits are the layers from `first` on."""
        cdef int64_t layers = self.layers - first
        cdef const uint64_t* any_hops = bits + (layers - 1) * WORDS
        cdef int32_t entry
        if self.forgets and not any_set(any_hops):
            return
        merge(self.live(node) + first * WORDS, bits, layers)
        if self.forgets:
            entry = self.fresh.add(node, turn)
            self.summed[entry] = False
            copy(self.carried + entry * self.width + first * WORDS, bits, layers)
            merge(self.live(node) + self.width + first * WORDS, bits, layers)
            merge(self.live(node) + 2 * self.width, any_hops, 1)

    cdef inline int push(
        self, int32_t active, int32_t low, const uint64_t* bits, int64_t layer, int64_t layers
    ) except -1 nogil:
        """Send bits along an active node's edges, into the arrivals of these layers."""
        cdef int32_t edge, first = self.lists.edge_start[active], stop = self.lists.edge_start[active + 1]
        for edge in range(first, stop):
            merge(self.arrive + (self.lists.edge_target[edge] - low) * self.width + layer * WORDS, bits, layers)
        return poll_interrupt(&self.work, (1 + stop - first) * layers)

    cdef int cross(self, int32_t low, int32_t high) except -1 nogil:
        """Find the bits that arrive at each active node of one snapshot."""
        cdef int32_t active, first, stop = low
        cdef int64_t layer, shift = self.layers > 1
        cdef uint64_t[WORDS] bits
        memset(self.arrive, 0, 8 * self.width * (high - low))
        if self.strict:
            for active in range(low, high):
                self.push(active, low, self.live_at(active), shift, self.layers - shift)
        elif shift:
            for layer in range(self.layers - 1):
                for active in range(low, high):
                    memcpy(bits, self.live_at(active) + layer * WORDS, sizeof(bits))
                    merge(bits, self.arrive + (active - low) * self.width + layer * WORDS, 1)
                    self.push(active, low, bits, layer + 1, 1)
        else:
            # Whatever is anywhere in a strongly connected component gets everywhere in it.
            while stop < high:
                first = stop
                memset(bits, 0, sizeof(bits))
                while stop == first or not self.closes[stop - 1]:
                    merge(bits, self.live_at(self.order[stop]), 1)
                    merge(bits, self.arrive + (self.order[stop] - low) * self.width, 1)
                    stop += 1
                if any_set(bits):
                    for active in range(first, stop):
                        self.push(self.order[active], low, bits, 0, 1)
        return 0

    cdef int sweep(self, int32_t first_turn) except -1 nogil:
        cdef Lists* lists = &self.lists
        cdef int32_t turn, low, high, active, ahead = -16 if lists.backward else 16
        cdef int64_t shift = self.layers > 1  # an edge moves bits one layer up
        for turn in range(first_turn, lists.snapshots):
            low = lists.snapshot_start[snapshot_at(lists, turn)]
            high = lists.snapshot_start[snapshot_at(lists, turn) + 1]
            if 16 <= low < lists.actives - 17:
                self.expect(lists.node_of[low + ahead])
                self.expect(lists.node_of[low + ahead + 1])
            if self.forgets:
                self.forget_stale(turn)
            if high - low == 2 and lists.edge_start[high] - lists.edge_start[low] == 1:
                # A single event, which is most snapshots of most large files.
                active = lists.edge_target[lists.edge_start[low]]
                if self.stride == WORDS:
                    merge(self.live_at(active), self.live_at(low + (active == low)), 1)
                else:
                    self.remember(lists.node_of[active], turn, self.live_at(low + (active == low)), shift)
                poll_interrupt(&self.work, self.layers)
                continue
            if high - low == 2 and self.stride == WORDS:  # the same, both ways
                merge(self.live_at(low), self.live_at(low + 1), 1)
                copy(self.live_at(low + 1), self.live_at(low), 1)
                poll_interrupt(&self.work, 1)
                continue
            self.cross(low, high)
            for active in range(low, high):
                arrived = self.arrive + (active - low) * self.width + shift * WORDS
                self.remember(lists.node_of[active], turn, arrived, shift)
        return 0

    cdef void tally(self, int32_t* counts, int32_t roots) noexcept nogil:
        """Count each root's bits over all nodes, with 512 binary counters that are added to side by side."""
        cdef uint64_t[32][WORDS] planes
        cdef uint64_t[WORDS] carry
        cdef uint64_t both
        cdef int32_t node, k, plane
        memset(planes, 0, sizeof(planes))
        for node in range(self.lists.nodes):
            memcpy(carry, self.live(node) + self.width - WORDS, sizeof(carry))
            if self.forgets:
                merge(carry, self.live(node) + 2 * self.width, 1)
            plane = 0
            while any_set(carry):
                for k in range(WORDS):
                    both = planes[plane][k] & carry[k]
                    planes[plane][k] ^= carry[k]
                    carry[k] = both
                plane += 1
        for k in range(roots):
            counts[k] = -1  # a root has its own bit, but is not in its own reach
            for plane in range(31):
                counts[k] += <int32_t> (planes[plane][k >> 6] >> (k & 63) & 1) << plane

    def count(self, nodes, int32_t first_turn):
        """Return how many other nodes each of up to ROOTS nodes reaches. None is active before `first_turn`."""
        cdef int32_t k, roots = len(nodes)
        result = zeros("i", roots)
        cdef int32_t* counts = i32(result)
        for k in range(roots):
            self.bit_of[<int32_t> nodes[k]] = k
            self.add_own_bit(nodes[k])
        with nogil:
            self.sweep(first_turn)
            self.tally(counts, roots)
        return result
