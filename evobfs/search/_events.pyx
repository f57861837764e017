"""The hot loop of _lane_sweep.pyx: snapshots of one edge or one end of a trip, as most are in most large files.

Finding such an edge in the adjacency lists takes four loads in a row, and longer than merging its lanes. A flat list
takes one.
"""

from libc.stdint cimport int32_t

from evobfs.base._kernel cimport i32, prefetch, u8
from evobfs.graph._lists cimport lists_from, out_degree
from evobfs.search._lane_measure cimport cross_edge, keep_arrival
from evobfs.search._lanes cimport clear, merge_line

from evobfs.base.arrays import zeros

cdef enum:
    LOOKAHEAD = 12
    LONGEST_RUN = 65536  # between two looks for Ctrl-C


def list_events(adjacency):
    """An Event for each snapshot, and some empty ones at both ends to look ahead into. There must be no trips."""
    cdef Lists lists = lists_from(adjacency)
    result = zeros("B", sizeof(Event) * (<size_t> lists.snapshots + 2 * LOOKAHEAD))
    cdef Event* events = <Event*> u8(result) + LOOKAHEAD
    cdef int32_t time, first, source, target
    with nogil:
        for time in range(lists.snapshots):
            first = lists.snapshot_start[time]
            if lists.snapshot_start[time + 1] == first + 2:
                source, target = first, first + 1
                if not out_degree(&lists, source):
                    source, target = target, source
                events[time] = Event(lists.node_of[source], lists.node_of[target], 1 + out_degree(&lists, target))
    return result


cdef inline void arrive(
    const Measure* measure, int32_t time, Lanes* record, Lanes lanes, bint keeps_ever
) noexcept nogil:
    cross_edge(measure, time, &lanes)
    merge_line(measure.lane_bits, record, lanes)
    if keeps_ever:
        keep_arrival(measure, time, record + 1, lanes)


cdef int32_t sweep_events(
    const Lists* lists, const Event* events, int32_t time, const Measure* measure, Lanes* records, bint keeps_ever
) noexcept nogil:
    """Cross the events from this time on, and return the next time. A record is `ready`, and perhaps `ever`."""
    cdef Measure local = measure[0]  # which no store can change, so its tests leave the loop
    cdef size_t size = 2 if keeps_ever else 1
    cdef int32_t step = lists.time_step, left = LONGEST_RUN
    cdef const Event* event = events + LOOKAHEAD + time
    cdef Lanes* source
    cdef Lanes* target
    cdef Lanes returning
    cdef bint is_plain = local.lane_bits == 1 and not keeps_ever  # as for `rank --by reach`
    while event.ways and left:
        prefetch(records + event[LOOKAHEAD * step].source * size)
        prefetch(records + event[LOOKAHEAD * step].target * size)
        prefetch(records + event[LOOKAHEAD * step].target * size + size - 1)
        source, target = records + event.source * size, records + event.target * size
        if event.ways == 1 and is_plain:
            merge_line(1, target, source[0])
        elif event.ways == 2:
            returning = target[0]
            arrive(&local, time, target, source[0], keeps_ever)
            arrive(&local, time, source, returning, keeps_ever)
        else:
            arrive(&local, time, target, source[0], keeps_ever)
        event, time, left = event + step, time + step, left - 1
    return time


def list_trip_ends(adjacency, slot_of_active):
    """As `list_events`, for a graph of trips."""
    cdef Lists lists = lists_from(adjacency)
    result = zeros("B", sizeof(TripEnd) * (<size_t> lists.snapshots + 2 * LOOKAHEAD))
    cdef TripEnd* ends = <TripEnd*> u8(result) + LOOKAHEAD
    cdef const int32_t* slot_of = i32(slot_of_active)
    cdef int32_t time, active
    with nogil:
        for time in range(lists.snapshots):
            active = lists.snapshot_start[time]
            if lists.snapshot_start[time + 1] != active + 1:
                continue
            if not out_degree(&lists, active):
                ends[time] = TripEnd(lists.node_of[active], slot_of[active], ARRIVAL)
            elif out_degree(&lists, active) == 1 and not slot_of[active]:
                ends[time] = TripEnd(
                    lists.node_of[active], slot_of[lists.edge_target[lists.edge_start[active]]], DEPARTURE
                )
    return result


cdef int32_t sweep_trip_ends(
    const Lists* lists, const TripEnd* ends, int32_t time, const Measure* measure, Lanes* records, bint keeps_ever,
    Lanes* slots
) noexcept nogil:
    """As `sweep_events`. All earlier arrivals must have left their slots, and so will all that it passes."""
    cdef Measure local = measure[0]
    cdef size_t size = 2 if keeps_ever else 1
    cdef int32_t step = lists.time_step, left = LONGEST_RUN
    cdef const TripEnd* end = ends + LOOKAHEAD + time
    cdef Lanes* record
    cdef Lanes lanes
    while end.step != OTHER_STEP and left:
        prefetch(records + end[LOOKAHEAD * step].node * size)
        prefetch(records + end[LOOKAHEAD * step].node * size + size - 1)
        prefetch(slots + end[LOOKAHEAD * step].slot)
        record = records + end.node * size
        if end.step == DEPARTURE:
            lanes = record[0]
            cross_edge(&local, time, &lanes)
            merge_line(local.lane_bits, slots + end.slot, lanes)
        else:
            lanes = slots[end.slot]
            clear(slots + end.slot, 1)
            merge_line(local.lane_bits, record, lanes)
            if keeps_ever:
                keep_arrival(&local, time, record + 1, lanes)
        end, time, left = end + step, time + step, left - 1
    return time
