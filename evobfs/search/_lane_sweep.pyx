"""The sweep from many roots at once: every root has a lane (_lanes.pxd). lanes.py says what a lane may hold.

`ready[v]` is for the journeys that may leave v now, and an edge merges its source's lanes into its target. If the
limit of K hops is not itself in the lanes, a node has K + 1 layers: layer h is for the journeys of at most h hops.

The lanes of a trip under way, or of an arrival under --min-wait, stay in a slot (_slots.pyx) until they may leave.

Under --max-wait, `ready[v]` is the maximum of v's unexpired arrivals. That cannot be undone when one expires, so
arrivals are kept as in a two-stack queue: each of the older ones holds the maximum from itself to the last
of them, and `recent[v]` holds that of the rest. That is constant work an arrival, amortised.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcmp

from evobfs.base._kernel cimport f64, i32, i64, owned, poll_interrupt, prefetch, u8
from evobfs.graph._lists cimport Lists, comes_before, is_single_event, is_within, lists_from, out_degree
from evobfs.search._arrivals cimport NO_NODE, ArrivalQueue
from evobfs.search._components cimport Components, component_stop, components_from
from evobfs.search._events cimport Event, TripEnd, sweep_events, sweep_trip_ends
from evobfs.search._lane_measure cimport Measure, cross_edge, keep_arrival
from evobfs.search._lanes cimport Lanes, any_set, clear, copy, merge_line, set_lane

from evobfs.base._vectors import filled
from evobfs.base.arrays import zeros

cdef enum:
    NO_LANE = -1
    LOOKAHEAD = 16  # active nodes


@cython.final
cdef class LaneSweep:
    cdef list arrays
    cdef Measure measure
    cdef const Event* events
    cdef const TripEnd* trip_ends
    cdef int64_t own_value  # of a root's lane at the root
    cdef int32_t now
    cdef readonly object arrival_weights
    cdef Lanes* crossed
    cdef Lists lists
    cdef Components components
    cdef bint strict, expires, keeps_ever
    cdef int64_t layers, work
    cdef int64_t hop  # how many layers an edge moves lanes up: 1 under --max-hops, and else 0
    cdef int32_t* lane_of  # by node
    cdef const uint8_t* is_stop
    # By node, side by side, so that one prefetch serves: `ready`; under --max-wait `recent`; and `ever`, if
    # `ready` does not keep all arrivals.
    cdef object record_bytes
    cdef Lanes* records
    cdef int64_t record_size
    cdef Lanes* arrive  # by slot; or without slots, for the snapshot in hand, from its first active node
    cdef const int32_t* slot_of
    cdef const int32_t* too_recent  # under --min-wait
    # Under --max-wait, by entry: the lanes that it carries, and whether it is among the older ones.
    cdef ArrivalQueue unexpired
    cdef Lanes* carried
    cdef uint8_t* is_older
    # For hops within a snapshot: a ring of the active nodes whose lanes have risen.
    cdef int32_t* queue
    cdef uint8_t* is_queued

    def __init__(self, plan, lanes):
        adjacency, rules, components, slots, events = plan
        self.arrays = [plan, lanes]
        self.own_value, self.arrival_weights = lanes.own_value, zeros("d", lanes.per_line)
        last_tick = 0 if lanes.clock is None else lanes.clock[adjacency.times[-1]]
        self.measure = Measure(
            lanes.bits, lanes.counts_hops, i64(lanes.clock), last_tick, f64(lanes.weights), f64(self.arrival_weights)
        )
        self.lists, self.strict, self.expires = lists_from(adjacency), rules.strict, rules.max_wait is not None
        has_layers = rules.max_hops is not None and not lanes.counts_hops
        self.layers, self.hop = (rules.max_hops + 1, 1) if has_layers else (1, 0)
        self.is_stop = u8(rules.stops)
        self.keeps_ever = self.expires or self.is_stop or self.measure.clock or self.measure.weight_of_time
        self.record_size = (2 * self.layers if self.expires else self.layers) + (1 if self.keeps_ever else 0)
        self.lane_of = i32(owned(self.arrays, filled(self.lists.nodes, NO_LANE)))
        self.record_bytes = zeros("B", self.lists.nodes * self.record_size * sizeof(Lanes))
        self.records, self.crossed = <Lanes*> u8(self.record_bytes), self.new_lanes(self.layers)
        self.arrive = self.new_lanes((self.lists.nodes if slots is None else slots.size) * self.layers)
        if slots is not None:
            self.slot_of, self.too_recent = i32(slots.of_active), i32(rules.min_wait)
        if components is not None:
            self.components = components_from(components)
        if self.measure.counts_hops and not self.strict:
            self.queue = i32(owned(self.arrays, zeros("i", self.lists.nodes)))
            self.is_queued = u8(owned(self.arrays, zeros("B", self.lists.nodes)))
        if self.layers == 1 and slots is None:
            self.events = <const Event*> u8(events)
        elif self.layers == 1:
            self.trip_ends = <const TripEnd*> u8(events)
        if self.expires:
            self.unexpired = ArrivalQueue(adjacency, rules.max_wait)
            self.carried = self.new_lanes((rules.max_wait.capacity + 1) * self.layers)
            self.is_older = u8(owned(self.arrays, zeros("B", rules.max_wait.capacity + 1)))

    cdef Lanes* new_lanes(self, int64_t count) except? NULL:
        return <Lanes*> u8(owned(self.arrays, zeros("B", count * sizeof(Lanes))))

    cdef inline void merge(self, Lanes* into, const Lanes* lanes, int64_t layers) noexcept nogil:
        cdef int64_t layer
        for layer in range(layers):
            merge_line(self.measure.lane_bits, into + layer, lanes[layer])

    cdef inline const Lanes* cross(self, const Lanes* lanes, int64_t layers) noexcept nogil:
        """What these lanes become along an edge of the snapshot in hand."""
        cdef int64_t layer
        if self.measure.lane_bits == 1:
            return lanes
        for layer in range(layers):
            self.crossed[layer] = lanes[layer]
            cross_edge(&self.measure, self.now, self.crossed + layer)
        return self.crossed

    cdef inline Lanes* ready(self, int32_t node) noexcept nogil:
        return self.records + node * self.record_size

    cdef inline Lanes* recent(self, int32_t node) noexcept nogil:
        return self.ready(node) + self.layers

    cdef inline Lanes* ever(self, int32_t node) noexcept nogil:
        """One layer: the best of all arrivals."""
        return self.ready(node) + self.record_size - 1

    cdef inline Lanes* ready_at(self, int32_t active) noexcept nogil:
        return self.ready(self.lists.node_of[active])

    cdef inline void prefetch_node(self, int32_t node) noexcept nogil:
        cdef int64_t line
        prefetch(self.ready(node))
        for line in range(1, self.record_size):
            prefetch(self.ready(node) + line)
        if self.expires:
            prefetch(self.unexpired.head + node)
            prefetch(self.unexpired.tail + node)
            prefetch(self.lane_of + node)

    cdef inline void prefetch_after(self, int32_t active) noexcept nogil:
        cdef int32_t soon
        if LOOKAHEAD <= active < self.lists.actives - LOOKAHEAD - 1:
            soon = active + LOOKAHEAD * self.lists.time_step
            self.prefetch_node(self.lists.node_of[soon])
            self.prefetch_node(self.lists.node_of[soon + 1])

    cdef inline void add_own_lane(self, int32_t node) noexcept nogil:
        cdef int64_t layer
        if self.lane_of[node] != NO_LANE:
            for layer in range(self.layers):
                set_lane(self.measure.lane_bits, self.ready(node) + layer, self.lane_of[node], self.own_value)

    cdef inline void rebuild_ready(self, int32_t node) noexcept nogil:
        """After the node's oldest arrival has expired."""
        cdef int64_t layers = self.layers
        cdef int32_t entry, head = self.unexpired.head[node]
        if not head or not self.is_older[head]:
            copy(self.recent(node), self.carried, layers)  # entry 0 carries nothing
            entry = self.unexpired.tail[node]
            while entry:
                self.merge(self.carried + entry * layers, self.carried + self.unexpired.next[entry] * layers, layers)
                self.is_older[entry] = True
                entry = self.unexpired.previous[entry]
        copy(self.ready(node), self.carried + head * layers, layers)
        self.merge(self.ready(node), self.recent(node), layers)
        self.add_own_lane(node)

    cdef inline void expire_arrivals(self, int32_t time) noexcept nogil:
        cdef int32_t soon, node = self.unexpired.pop_expired(time)
        while node != NO_NODE:
            soon = min(self.unexpired.front + 8, self.unexpired.capacity)
            self.prefetch_node(self.unexpired.node[soon])
            prefetch(self.carried + self.unexpired.next[soon] * self.layers)
            self.rebuild_ready(node)
            node = self.unexpired.pop_expired(time)

    cdef inline void record(self, int32_t node, int32_t time, const Lanes* lanes) noexcept nogil:
        """Take in an arrival. Its lanes are the layers from `hop` on."""
        cdef int64_t hop = self.hop, layers = self.layers - hop
        cdef const Lanes* within_limit = lanes + layers - 1
        cdef int32_t entry
        if self.expires and not any_set(within_limit):
            return
        if self.keeps_ever:
            keep_arrival(&self.measure, time, self.ever(node), within_limit[0])
        if self.is_stop and self.is_stop[node]:
            return
        self.merge(self.ready(node) + hop, lanes, layers)
        if self.expires:
            entry = self.unexpired.push(node, time)
            self.is_older[entry] = False
            copy(self.carried + entry * self.layers + hop, lanes, layers)
            self.merge(self.recent(node) + hop, lanes, layers)

    cdef inline Lanes* arrive_at(self, int32_t active, int32_t first) noexcept nogil:
        return self.arrive + (self.slot_of[active] if self.slot_of else active - first) * self.layers

    cdef inline bint chains_at(self, int32_t active) noexcept nogil:
        return not (self.is_stop and self.is_stop[self.lists.node_of[active]])

    cdef inline int send(
        self, int32_t active, int32_t first, const Lanes* lanes, int64_t layer, int64_t layers
    ) except -1 nogil:
        """Send lanes along an active node's edges, into so many layers from this one."""
        cdef int32_t edge
        lanes = self.cross(lanes, layers)
        for edge in range(self.lists.edge_start[active], self.lists.edge_start[active + 1]):
            self.merge(self.arrive_at(self.lists.edge_target[edge], first) + layer, lanes, layers)
        return poll_interrupt(&self.work, (1 + out_degree(&self.lists, active)) * layers)

    cdef int relax_once(self, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t active
        for active in range(first, stop):
            self.send(active, first, self.ready_at(active), self.hop, self.layers - self.hop)
        return 0

    cdef int relax_by_layers(self, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t active
        cdef int64_t layer
        cdef Lanes lanes
        for layer in range(self.layers - 1):
            for active in range(first, stop):
                lanes = self.ready_at(active)[layer]
                if self.chains_at(active):
                    self.merge(&lanes, self.arrive_at(active, first) + layer, 1)
                self.send(active, first, &lanes, layer + 1, 1)
        return 0

    cdef int relax_by_components(self, int32_t first, int32_t stop) except -1 nogil:
        """Whatever is anywhere in a strongly connected component gets everywhere in it."""
        cdef const int32_t* order = self.components.order
        cdef int32_t i, start = first, end
        cdef Lanes lanes
        while start < stop:
            end = component_stop(&self.components, start)
            clear(&lanes, 1)
            for i in range(start, end):
                self.merge(&lanes, self.ready_at(order[i]), 1)
                if self.chains_at(order[i]):
                    self.merge(&lanes, self.arrive_at(order[i], first), 1)
            if any_set(&lanes):
                for i in range(start, end):
                    self.send(order[i], first, &lanes, 0, 1)
            start = end
        return 0

    cdef int relax_until_stable(self, int32_t first, int32_t stop) except -1 nogil:
        """Bellman-Ford with a queue, since hops grow along every edge, within a component too."""
        cdef int32_t size = stop - first, head = 0, waiting = size, i, edge, target
        cdef const Lanes* sent
        cdef Lanes lanes
        for i in range(size):
            self.queue[i], self.is_queued[i] = i, True
        while waiting:
            i = self.queue[head]
            self.is_queued[i] = False
            head, waiting = (head + 1) % size, waiting - 1
            lanes = self.ready_at(first + i)[0]
            if self.chains_at(first + i):
                self.merge(&lanes, self.arrive_at(first + i, first), 1)
            sent = self.cross(&lanes, 1)
            for edge in range(self.lists.edge_start[first + i], self.lists.edge_start[first + i + 1]):
                target = self.lists.edge_target[edge]
                lanes = self.arrive_at(target, first)[0]
                self.merge(self.arrive_at(target, first), sent, 1)
                if not is_within(target, first, stop) or self.is_queued[target - first]:
                    continue
                if memcmp(&lanes, self.arrive_at(target, first), sizeof(Lanes)):
                    self.queue[(<int64_t> head + waiting) % size], self.is_queued[target - first] = target - first, True
                    waiting += 1
            poll_interrupt(&self.work, 1 + out_degree(&self.lists, first + i))
        return 0

    cdef inline int relax(self, int32_t first, int32_t stop) except -1 nogil:
        if self.strict:
            return self.relax_once(first, stop)
        if self.hop:
            return self.relax_by_layers(first, stop)
        if self.measure.counts_hops:
            return self.relax_until_stable(first, stop)
        return self.relax_by_components(first, stop)

    cdef int cross_snapshot(self, int32_t time, int32_t first, int32_t stop) except -1 nogil:
        cdef int32_t active
        clear(self.arrive, self.layers * (stop - first))
        self.relax(first, stop)
        for active in range(first, stop):
            self.record(self.lists.node_of[active], time, self.arrive_at(active, first) + self.hop)
        return 0

    cdef inline void begin_snapshot(self, int32_t time) noexcept nogil:
        self.prefetch_after(self.lists.snapshot_start[time])
        self.now = time
        if self.expires:
            self.expire_arrivals(time)

    cdef int sweep(self, int32_t time) except -1 nogil:
        cdef const Lanes* sent
        cdef const Lists* lists = &self.lists
        cdef int32_t first, stop, target
        cdef int32_t before
        while time != lists.end_time:
            if self.events:
                before = time
                time = sweep_events(lists, self.events, time, &self.measure, self.records, self.keeps_ever)
                poll_interrupt(&self.work, (time - before) * lists.time_step)
                if time != before:
                    continue
            first, stop = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            self.begin_snapshot(time)
            if is_single_event(lists, first, stop):
                target = lists.edge_target[lists.edge_start[first]]
                sent = self.cross(self.ready_at(first + (target == first)), self.layers)
                self.record(lists.node_of[target], time, sent)
            else:
                self.cross_snapshot(time, first, stop)
            poll_interrupt(&self.work, self.layers)
            time += lists.time_step
        return 0

    cdef inline void release(self, int32_t time, bint has_expired) noexcept nogil:
        """Take in the arrivals of one snapshot, and clear their slots."""
        cdef int32_t active, node
        cdef Lanes* arrived
        for active in range(self.lists.snapshot_start[time], self.lists.snapshot_start[time + 1]):
            if self.slot_of[active]:
                node, arrived = self.lists.node_of[active], self.arrive + self.slot_of[active] * self.layers
                if has_expired:
                    keep_arrival(&self.measure, time, self.ever(node), arrived[self.layers - 1])
                else:
                    self.record(node, time, arrived + self.hop)
                clear(arrived, self.layers)

    cdef int sweep_with_slots(self, int32_t time) except -1 nogil:
        cdef const Lists* lists = &self.lists
        cdef int32_t first, stop, unreleased = time
        while time != lists.end_time:
            first, stop = lists.snapshot_start[time], lists.snapshot_start[time + 1]
            self.begin_snapshot(time)
            while comes_before(lists, unreleased, self.too_recent[time] if self.too_recent else time):
                self.release(unreleased, self.expires and self.unexpired.has_expired(unreleased, time))
                unreleased += lists.time_step
            if self.trip_ends:
                unreleased = sweep_trip_ends(
                    lists, self.trip_ends, time, &self.measure, self.records, self.keeps_ever, self.arrive
                )
                if unreleased != time:
                    poll_interrupt(&self.work, (unreleased - time) * lists.time_step)
                    time = unreleased
                    continue
            if lists.edge_start[first] < lists.edge_start[stop]:
                self.relax(first, stop)
            poll_interrupt(&self.work, self.layers)
            time += lists.time_step
        while unreleased != lists.end_time:  # these never leave, but they have arrived
            self.release(unreleased, self.expires)
            unreleased += lists.time_step
        return 0

    cdef void gather_results(self) noexcept nogil:
        """Put each node's best lanes at the start of `records`. A root does not count as reaching itself."""
        cdef Lanes best
        cdef int32_t node
        for node in range(self.lists.nodes):
            best = self.ever(node)[0] if self.measure.clock else self.ready(node)[self.layers - 1]
            if self.keeps_ever:
                self.merge(&best, self.ever(node), 1)
            if self.lane_of[node] != NO_LANE:
                set_lane(self.measure.lane_bits, &best, self.lane_of[node], 0)
            self.records[node] = best

    def run(self, nodes, int32_t start_time):
        """Sweep from these nodes, of which none is active before `start_time`. Return each node's lanes, as bytes."""
        cdef int32_t lane, node
        for lane, node in enumerate(nodes):
            self.lane_of[node] = lane
            self.add_own_lane(node)
            if self.measure.weight_of_time:
                set_lane(self.measure.lane_bits, self.ever(node), lane, self.own_value)
        with nogil:
            if self.slot_of:
                self.sweep_with_slots(start_time)
            else:
                self.sweep(start_time)
            self.gather_results()
        return self.record_bytes[:self.lists.nodes * sizeof(Lanes)]
