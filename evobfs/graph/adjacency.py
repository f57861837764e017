"""Share out the building of the adjacency lists among threads. _adjacency.pyx gives the method."""

from bisect import bisect_left
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from evobfs.base.arrays import discard, zeros
from evobfs.base.limits import check_graph_size
from evobfs.base.threads import thread_map
from evobfs.graph import _adjacency
from evobfs.graph._rows import EdgeKeys

_KEYS_PER_PART = 100_000
_PARTS_PER_THREAD = 5


class AdjacencyArrays(NamedTuple):
    """The fields of EvolvingGraph that have these names."""

    snapshot_start: memoryview
    node_of: memoryview
    edge_start: memoryview
    edge_target: memoryview


class Part(NamedTuple):
    """One thread's task: some whole snapshots, and the positions of their keys."""

    snapshots: range
    keys: range


def build_adjacency(edges: EdgeKeys, threads: int) -> AdjacencyArrays:
    """This uses `edges` up: its keys are freed part by part, and its `start` becomes `snapshot_start`."""
    parts = _partition(edges, threads)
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


def _partition(edges: EdgeKeys, threads: int) -> list[Part]:
    """Cut the snapshots into parts that have about as many keys each."""
    key_count = len(edges.keys)
    parts = min(threads * _PARTS_PER_THREAD, key_count // _KEYS_PER_PART + 1)
    cuts = [bisect_left(edges.start, key_count * part // parts) for part in range(parts + 1)]
    return [Part(range(first, stop), range(edges.start[first], edges.start[stop])) for first, stop in pairwise(cuts)]
