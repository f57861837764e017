"""The path of a depth-first search for cycles, with labels that keep it to nodes from which it can get home.

A search back from the start, a level of hops at a time, labels each node with its last edge that leads home by the
deadline, and with the fewest hops that do (as in Kumar and Calders' 2SCENT). Under a limit on hops it goes only half
way, which is far less work; the first half of the path then goes unchecked.

The way home may be blocked by nodes that the path has visited since. So once the search has wasted several times
the cost of the labels, they are made again without those nodes. That bounds the work between two cycles, as Johnson's
blocking does, except under --max-wait, which the labels ignore.
"""

cimport cython
from libc.stdint cimport int32_t

from evobfs.base._kernel cimport UNREACHED, i32, owned, poll_interrupt, u8
from evobfs.search._departures cimport board_from

from evobfs.base._vectors import filled
from evobfs.base.arrays import zeros


@cython.final
cdef class CyclePath:
    """It can be used for one first edge after another. `space` is a CycleSpace."""

    def __init__(self, space):
        arrays = self.arrays = [space]
        self.board = board_from(space.departures)
        self.in_start, self.in_edges = i32(space.in_start), i32(space.in_edges)
        self.deadline_of, self.may_start, self.is_stop = i32(space.deadlines), u8(space.may_start), u8(space.stops)
        self.min_hops, self.max_hops = space.min_hops, space.max_hops
        nodes = self.board.nodes
        self.node_at = i32(owned(arrays, zeros("i", nodes + 1)))
        self.is_on_path = u8(owned(arrays, zeros("B", nodes)))
        self.last_useful = i32(owned(arrays, filled(nodes, NO_EDGE)))
        self.hops_home = i32(owned(arrays, zeros("i", nodes)))
        self.unscanned = i32(owned(arrays, filled(nodes, NO_EDGE)))
        self.queued_for = i32(owned(arrays, zeros("i", nodes)))
        self.labelled = i32(owned(arrays, zeros("i", nodes)))
        self.frontier = i32(owned(arrays, zeros("i", nodes)))
        self.next_frontier = i32(owned(arrays, zeros("i", nodes)))
        self.frontier_limit = i32(owned(arrays, zeros("i", nodes)))

    cdef int begin(self, int32_t edge) except -1 nogil:
        """Make the path this one edge. Return whether a cycle may start with it."""
        cdef int32_t hop
        for hop in range(self.hops + 1):
            self.is_on_path[self.node_at[hop]] = False
        self.hops = self.earlier_starts = 0
        self.start = self.node_at[0] = self.board.source[edge]
        self.first_time = self.board.time[edge]
        self.deadline = self.deadline_of[self.first_time] if self.deadline_of else UNREACHED
        if self.may_start and not self.may_start[self.start] or self.max_hops < max(self.min_hops, 2):
            return False
        if self.board.next[edge] == self.board.next_stop[edge]:
            return False
        if self.board.time[self.board.next[edge]] > self.deadline:
            return False
        self.is_on_path[self.start] = True
        self.wasted_work = 0
        self.push(self.board.target[edge])
        self.label()
        return True

    cdef int push(self, int32_t node) except -1 nogil:
        self.hops += 1
        self.node_at[self.hops], self.is_on_path[node] = node, True
        self.earlier_starts += lists_first(self, node)
        if self.wasted_work > 4 * self.label_work + 4096:
            self.label()
        return poll_interrupt(&self.work, 16)

    cdef int pop(self) except -1 nogil:
        cdef int32_t node = self.node_at[self.hops]
        self.is_on_path[node] = False
        self.earlier_starts -= lists_first(self, node)
        self.hops -= 1
        if 0 < self.hops < self.labelled_at:
            self.label()  # they avoid a node that is free again
        return 0

    cdef int32_t scan_stop(self) noexcept nogil:
        """The end of those edges of the path's last node that may lead home."""
        cdef int32_t node = self.node_at[self.hops]
        if self.max_hops - self.hops <= self.label_range:
            return self.last_useful[node] + 1
        cdef int32_t middle, low = self.board.start[node], high = self.board.start[node + 1]
        while low < high:
            middle = low + (high - low) // 2
            if self.board.time[middle] <= self.deadline:
                low = middle + 1
            else:
                high = middle
        return low

    cdef int label(self) except -1 nogil:
        cdef int32_t i, count, level = 1, hops_left = self.max_hops - self.hops
        cdef int32_t most_levels = hops_left if hops_left <= 1 else hops_left // 2 + 1
        for i in range(self.labelled_count):
            self.last_useful[self.labelled[i]] = self.unscanned[self.labelled[i]] = NO_EDGE
            self.queued_for[self.labelled[i]] = 0
        self.labelled[0], self.labelled_count = self.start, 1
        self.labelled_at, self.label_work, self.wasted_work, self.next_count = self.hops, 0, 0, 0
        self.follow_back(self.start, UNREACHED, level)
        while self.next_count and level < most_levels:
            level += 1
            self.frontier, self.next_frontier = self.next_frontier, self.frontier
            count, self.next_count = self.next_count, 0
            for i in range(count):  # as they are now: a label that this level moves belongs to the next
                self.frontier_limit[i] = self.last_useful[self.frontier[i]]
            for i in range(count):
                self.follow_back(self.frontier[i], self.frontier_limit[i], level)
        self.label_range = level if self.next_count else UNREACHED
        return poll_interrupt(&self.work, self.label_work)

    cdef void follow_back(self, int32_t node, int32_t last_useful, int32_t level) noexcept nogil:
        """Label the sources of the in-edges that arrive in time. They are in order of arrival."""
        cdef const Board* board = &self.board
        cdef int32_t edge, source, middle, at = self.unscanned[node], stop = self.in_start[node + 1], high = stop
        if at == NO_EDGE:
            at = self.in_start[node]
            while at < high:
                middle = at + (high - at) // 2
                if board.arrival[self.in_edges[middle]] < self.first_time:
                    at = middle + 1
                else:
                    high = middle
        self.label_work += 8
        while at < stop:
            edge = self.in_edges[at]
            if board.arrival[edge] > self.deadline or board.next[edge] > last_useful:
                break
            at += 1
            self.label_work += 1
            source = board.source[edge]
            if edge <= self.last_useful[source] or board.time[edge] < self.first_time:
                continue
            if self.is_on_path[source] and source != self.node_at[self.hops]:
                continue
            if self.last_useful[source] == NO_EDGE:
                self.labelled[self.labelled_count], self.hops_home[source] = source, level
                self.labelled_count += 1
            self.last_useful[source] = edge
            if self.queued_for[source] != level and not self.is_on_path[source]:
                self.queued_for[source], self.next_frontier[self.next_count] = level, source
                self.next_count += 1
        self.unscanned[node] = at


cdef inline bint lists_first(CyclePath path, int32_t node) noexcept nogil:
    """Whether a cycle of one instant through this node is listed from there. Only a stop can start one through it."""
    if path.is_stop and path.is_stop[path.start]:
        return False
    return node < path.start and (path.may_start == NULL or path.may_start[node])
