"""Share out the building of the adjacency lists among threads. _adjacency.pyx and _trips.pyx give the method."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import partial
from itertools import accumulate, pairwise
from typing import NamedTuple

from evobfs.base.arrays import discard, zeros
from evobfs.base.limits import check_graph_size
from evobfs.base.threads import thread_map
from evobfs.graph import _adjacency, _trips
from evobfs.graph._rows import EdgeKeys
from evobfs.graph._trips import TripEnds

_KEYS_PER_PART = 100_000
_PARTS_PER_THREAD = 5


class AdjacencyArrays(NamedTuple):
    """The fields of EvolvingGraph that have these names."""

    snapshot_start: memoryview
    node_of: memoryview
    edge_start: memoryview
    edge_target: memoryview


class Part(NamedTuple):
    """One thread's task: some whole snapshots, and the positions of their keys, or of their trips' ends."""

    snapshots: range
    keys: range


def build_adjacency(edges: EdgeKeys, threads: int) -> AdjacencyArrays:
    """This uses `edges` up: its keys are freed part by part, and its `start` becomes `snapshot_start`."""
    parts = _partition(edges.start, threads)
    threads = min(threads, len(parts))

    first_active, first_edge = [0], [0]  # of each part, and then the totals
    for active_count, edge_count in thread_map(partial(_adjacency.sort_and_count, edges), parts, threads):
        first_active.append(first_active[-1] + active_count)
        first_edge.append(first_edge[-1] + edge_count)
    active_count, edge_count = first_active[-1], first_edge[-1]
    check_graph_size(active_count, "active nodes")

    arrays = AdjacencyArrays(
        snapshot_start=edges.start,
        node_of=zeros("i", active_count),
        edge_start=zeros("i", active_count + 1),
        edge_target=zeros("i", edge_count),
    )

    def fill(index: int) -> None:
        part = parts[index]
        _adjacency.fill(edges, part, arrays, first_active[index], first_edge[index])
        discard(edges.keys, part.keys.start, part.keys.stop)

    list(thread_map(fill, range(len(parts)), threads))
    arrays.snapshot_start[-1] = active_count
    arrays.edge_start[-1] = edge_count
    return arrays


def build_trip_adjacency(ends: TripEnds, threads: int) -> AdjacencyArrays:
    """This uses `ends` up, as `build_adjacency` does its edges."""
    parts = _partition(ends.start, threads)
    threads, indices = min(threads, len(parts)), range(len(parts))

    active_counts, departures = zip(*thread_map(partial(_trips.count_active, ends), parts, threads), strict=True)
    actives, rooms = _end_to_end(active_counts), _end_to_end(departures)
    active_count = actives[-1].stop
    arrays = AdjacencyArrays(
        snapshot_start=ends.start,
        node_of=zeros("i", active_count),
        edge_start=zeros("i", active_count + 1),
        edge_target=zeros("i", rooms[-1].stop),
    )

    def number(index: int) -> None:
        _trips.number_active(ends, parts[index], arrays, actives[index].start)

    def fill(index: int) -> int:
        return _trips.fill(ends, parts[index], arrays, actives[index], rooms[index])

    list(thread_map(number, indices, threads))
    edge_count = 0
    for index, count in enumerate(thread_map(fill, indices, threads)):
        if edge_count < rooms[index].start:  # duplicates have left a gap
            _trips.move_lists(arrays, actives[index], rooms[index].start, edge_count, count)
        edge_count += count
        for array in (ends.node, ends.arrival):  # only earlier parts have trips that arrive here, and they are done
            discard(array, 0, parts[index].keys.stop)
    discard(arrays.edge_target, edge_count, rooms[-1].stop)
    arrays.snapshot_start[-1] = active_count
    arrays.edge_start[-1] = edge_count
    return arrays._replace(edge_target=arrays.edge_target[:edge_count])


def _end_to_end(lengths: Iterable[int]) -> list[range]:
    return [range(start, stop) for start, stop in pairwise(accumulate(lengths, initial=0))]


def _partition(start: memoryview, threads: int) -> list[Part]:
    """Cut the snapshots into parts that have about as many keys each."""
    key_count = start[-1]
    parts = min(threads * _PARTS_PER_THREAD, key_count // _KEYS_PER_PART + 1)
    cuts = [bisect_left(start, key_count * part // parts) for part in range(parts + 1)]
    return [Part(range(first, stop), range(start[first], start[stop])) for first, stop in pairwise(cuts)]
