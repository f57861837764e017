# What an edge and an arrival do to lanes, for each LaneType of lanes.py.

from libc.stdint cimport int32_t, int64_t, uint64_t

from evobfs.base._kernel cimport trailing_zeros
from evobfs.search._lanes cimport WORDS, Lanes, cap, count_down, merge_line, shift

ctypedef struct Measure:
    int lane_bits
    bint counts_hops
    const int64_t* clock  # for durations
    int64_t last_tick
    const double* weight_of_time  # for arrivals
    double* weight_sums


cdef inline void cross_edge(const Measure* measure, int32_t time, Lanes* lanes) noexcept nogil:
    """Journeys get a hop longer, or start now if they were still at their root. Bits stay as they are."""
    if measure.counts_hops:
        count_down(measure.lane_bits, lanes)
    elif measure.clock:
        cap(measure.lane_bits, lanes, measure.clock[time])


cdef inline void keep_arrival(const Measure* measure, int32_t time, Lanes* ever, Lanes arrived) noexcept nogil:
    """Add an arrival to a node's best. For durations, what counts is its start less its time."""
    cdef uint64_t first_arrivals
    cdef int k
    if measure.clock:
        shift(measure.lane_bits, &arrived, measure.last_tick - measure.clock[time])
    elif measure.weight_of_time:
        for k in range(WORDS):
            first_arrivals = arrived.words[k] & ~ever.words[k]
            while first_arrivals:
                measure.weight_sums[64 * k + trailing_zeros(first_arrivals)] += measure.weight_of_time[time]
                first_arrivals &= first_arrivals - 1
    merge_line(measure.lane_bits, ever, arrived)
