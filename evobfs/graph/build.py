"""Build the graph from rows. Each large array is freed as soon as it has been used."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import pyarrow as pa

from evobfs.base._cells import Cells
from evobfs.base._vectors import positions_except
from evobfs.base.arrays import GrowableArray, from_arrow
from evobfs.base.limits import check_graph_size
from evobfs.base.options import EdgeKind
from evobfs.graph import _rows
from evobfs.graph._intern import NameTable
from evobfs.graph.adjacency import build_adjacency
from evobfs.graph.model import DroppedRows, EvolvingGraph
from evobfs.graph.nodes import normalise_names, number_nodes
from evobfs.times.axis import Times


@dataclass
class Rows:
    """Numbered rows. A row that is not an edge has a RowStatus (base/_row_status.pxd) as its time."""

    names: pa.Array
    sources: memoryview
    targets: memoryview
    times: Times
    time_of_row: memoryview
    edge_kind: EdgeKind = "instant"
    # For trips and contacts: each row's arrival or end, among the same times. It is not before the row's time.
    second_time_of_row: memoryview | None = None


def intern_names(batches: Iterable[tuple[Cells, Cells]]) -> tuple[pa.Array, memoryview, memoryview]:
    """Return the distinct names, and the numbers of every row's source and target among them."""
    table, sources, targets = NameTable(), GrowableArray("i"), GrowableArray("i")
    for source, target in batches:
        table.intern(source, sources.extend(len(source)))
        table.intern(target, targets.extend(len(target)))
    return table.release(), sources.release(), targets.release()


def build_graph(rows: Rows, directed: bool, threads: int) -> EvolvingGraph:
    """Build the graph. This uses `rows` up."""
    entries_per_edge = 1 if directed else 2
    names, canonical_names = normalise_names(rows.names)
    counts = _rows.count_rows(rows, canonical_names)
    check_graph_size(counts.edges * entries_per_edge, "edges, counting both directions of an undirected one")

    nodes = number_nodes(names, counts.name_is_used)
    times = _times_with_edges(rows.times, counts.per_time)
    del names, rows.times
    edges = _rows.group_by_time(rows, counts, nodes, directed)
    del rows.sources, rows.targets, rows.time_of_row
    arrays = build_adjacency(edges, threads)

    dropped = DroppedRows(
        self_loops=counts.self_loops,
        duplicates=counts.edges - len(arrays.edge_target) // entries_per_edge,
        skipped_rows=counts.skipped,
        outside_window=counts.outside_window,
    )
    return EvolvingGraph(nodes.names, times, *arrays, directed=directed, dropped=dropped)


def _times_with_edges(times: Times, edges_per_time: memoryview) -> Times:
    if times.ticks.type != pa.int64():
        return times.select(positions_except(edges_per_time, 0))
    # There may be a time for every row, so avoid the copy.
    kept = _rows.compact_ticks(from_arrow(times.ticks, "q"), edges_per_time)
    return replace(times, ticks=times.ticks[:kept])
