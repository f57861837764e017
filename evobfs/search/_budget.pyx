"""The rows of a count so far, and the work and memory that it has used."""

cimport cython
from libc.stdint cimport int64_t

from evobfs.base._kernel cimport poll_interrupt

from array import array


class TooMuch(Exception):
    """A limit was passed. The ledger says where."""


@cython.final
cdef class Ledger:
    """Work is in additions of short numbers; one of 1,000 digits counts twice.

    `time` is the snapshot being counted, and `tangle` the size of its strongly connected component, if
    the count is inside one.
    """

    def __init__(self, int64_t work_limit, int64_t held_limit):
        self.work_limit, self.held_limit = work_limit * 1000, held_limit
        self.counts, self.actives, self.steps = [], array("i"), array("i")

    cdef int64_t digits(self, object count) except -1:
        return count.adjusted() + 1

    cdef int spend(self, int64_t additions, int64_t digits) except -1:
        self.work += additions * (1000 + digits)
        if self.work > self.work_limit:
            raise TooMuch("work")
        return poll_interrupt(&self.unchecked, additions * (16 + digits // 64))

    cdef int hold(self, int64_t size) except -1:
        self.held += size
        if self.held > self.held_limit:
            raise TooMuch("memory")
        return 0

    cdef int keep(self, int active, int64_t steps, object count) except -1:
        cdef int64_t digits = self.digits(count)
        self.longest = max(self.longest, digits)
        self.counts.append(count)
        self.actives.append(active)
        self.steps.append(steps)
        return self.hold(size_of(digits))
