cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t

from evobfs.search._departures cimport Board

cdef enum:
    NO_EDGE = -1


@cython.final
cdef class CyclePath:
    cdef list arrays
    cdef Board board
    cdef const int32_t* in_start
    cdef const int32_t* in_edges
    cdef const int32_t* deadline_of
    cdef const uint8_t* may_start
    cdef const uint8_t* is_stop
    cdef int32_t min_hops, max_hops

    # The path: `hops` edges from `start`, of which the first left at `first_time`.
    cdef int32_t start, first_time, deadline, hops
    cdef int32_t* node_at  # by hop, from 1
    cdef uint8_t* is_on_path
    cdef int32_t earlier_starts  # how many of its nodes would list a cycle of one instant before `start` does

    # The labels, by node.
    cdef int32_t* last_useful  # of its edges, or NO_EDGE
    cdef int32_t* hops_home
    cdef int32_t* unscanned  # the first of its in-edges that has not been followed back
    cdef int32_t* queued_for
    cdef int32_t* labelled
    cdef int32_t* frontier
    cdef int32_t* next_frontier
    cdef int32_t* frontier_limit
    cdef int32_t labelled_count, next_count
    cdef int32_t labelled_at  # the hops of the path whose nodes the labels avoid
    cdef int32_t label_range  # the labels hold for ways home of up to so many hops
    cdef int64_t label_work, wasted_work, work

    cdef int begin(self, int32_t edge) except -1 nogil
    cdef int label(self) except -1 nogil
    cdef void follow_back(self, int32_t node, int32_t last_useful, int32_t level) noexcept nogil
    cdef int push(self, int32_t node) except -1 nogil
    cdef int pop(self) except -1 nogil
    cdef int32_t scan_stop(self) noexcept nogil

    cdef inline bint may_enter(self, int32_t edge) noexcept nogil:
        """Whether the path may go on by this edge, and perhaps still get home."""
        cdef int32_t node = self.board.target[edge], hops_left = self.max_hops - self.hops - 1
        if self.is_on_path[node] or hops_left < 1 or self.board.next[edge] == self.board.next_stop[edge]:
            return False
        if hops_left > self.label_range:
            return self.board.arrival[edge] <= self.deadline
        return self.board.next[edge] <= self.last_useful[node] and self.hops_home[node] <= hops_left

    cdef inline bint closes(self, int32_t edge) noexcept nogil:
        """Whether this edge leads home in time, and makes a cycle that is listed from this start."""
        cdef int32_t arrival = self.board.arrival[edge]
        if self.board.target[edge] != self.start or arrival > self.deadline:
            return False
        self.wasted_work = 0
        return self.hops + 1 >= self.min_hops and (arrival != self.first_time or not self.earlier_starts)
