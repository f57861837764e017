from libc.stdint cimport int32_t

from evobfs.graph._lists cimport Lists
from evobfs.search._lane_measure cimport Measure
from evobfs.search._lanes cimport Lanes

ctypedef struct Event:
    int32_t source, target  # nodes
    int32_t ways  # 1 or 2; 0 if the snapshot is not just one edge

cdef int32_t sweep_events(
    const Lists* lists, const Event* events, int32_t time, const Measure* measure, Lanes* records, bint keeps_ever
) noexcept nogil

ctypedef enum Step:
    OTHER_STEP, DEPARTURE, ARRIVAL

# A snapshot that is just one end of one trip.
ctypedef struct TripEnd:
    int32_t node, slot
    Step step

cdef int32_t sweep_trip_ends(
    const Lists* lists, const TripEnd* ends, int32_t time, const Measure* measure, Lanes* records, bint keeps_ever,
    Lanes* slots
) noexcept nogil
