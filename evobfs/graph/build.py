"""Build the graph from rows. Each large array is freed as soon as it has been used."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pyarrow as pa

from evobfs.base._vectors import positions_except
from evobfs.base.limits import check_graph_size
from evobfs.base.options import EdgeKind, ReadOptions
from evobfs.base.threads import ThreadPool
from evobfs.graph import _rows
from evobfs.graph.adjacency import AdjacencyArrays, build_adjacency, build_trip_adjacency
from evobfs.graph.grouping import Grouping
from evobfs.graph.model import DroppedRows, EvolvingGraph
from evobfs.graph.nodes import Nodes, normalise_names, number_nodes
from evobfs.times.axis import Times

if TYPE_CHECKING:
    from evobfs.graph.row_edges import RowEdges


@dataclass(eq=False, repr=False)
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
    end_excluded: bool = False  # whether a contact stops short of its end
    origins: memoryview | None = None  # the input's row of each, if --split made several of one and `edges` is given
    edges: "RowEdges | None" = None  # if it is given, it is told which edges each row made

    @property
    def arrivals(self) -> memoryview | None:
        return self.second_time_of_row if self.edge_kind == "trip" else None


def build_graph(rows: Rows, options: ReadOptions, pool: ThreadPool) -> EvolvingGraph:
    """Build the graph, with the window, the buckets and the direction that `options` give. This uses `rows` up."""
    if options.flip:
        rows.sources, rows.targets = rows.targets, rows.sources
    directed = not options.undirected
    if rows.edge_kind == "contact" and len(rows.times):  # without a time, there is nothing to spread
        return _build_contacts(rows, options, directed, pool)

    if len(rows.times) and (options.since, options.until, options.bucket) != (None, None, None):
        from evobfs.times.buckets import choose_snapshots

        rows.times = choose_snapshots(rows.times, options, rows.time_of_row, rows.arrivals)
    rows.names, canonical_names = normalise_names(rows.names, pool)
    grouping = Grouping(rows, canonical_names, pool)
    counts = grouping.counts
    if rows.edge_kind == "trip":
        check_graph_size(counts.edges * (2 if directed else 4), "departures and arrivals")
    else:
        check_graph_size(counts.edges * (1 if directed else 2), "edges, counting both directions of an undirected one")

    nodes = number_nodes(rows.names, counts.name_is_used, pool)
    times = _times_with_edges(rows.times, counts.per_time)
    del rows.names, rows.times
    if rows.edges:
        rows.edges.keep(rows, nodes, counts.per_time)
    if rows.edge_kind == "trip":
        arrays = build_trip_adjacency(grouping.trip_ends(nodes, directed), pool)
    else:
        arrays = build_adjacency(grouping.edge_keys(nodes, directed), pool)
    return _graph(rows.edge_kind, nodes, times, arrays, directed, counts)


def _build_contacts(rows: Rows, options: ReadOptions, directed: bool, pool: ThreadPool) -> EvolvingGraph:
    from evobfs.graph.contacts import spread_contacts

    nodes, times, edges, counts, duplicates = spread_contacts(rows, options, pool)
    return _graph("contact", nodes, times, build_adjacency(edges, pool), directed, counts, duplicates)


def _graph(
    kind: EdgeKind,
    nodes: Nodes,
    times: Times,
    arrays: AdjacencyArrays,
    directed: bool,
    counts: _rows.RowCounts,
    duplicates: int | None = None,
) -> EvolvingGraph:
    """Unless their number is given, the duplicates are the rows in excess of the edges."""
    if duplicates is None:
        duplicates = counts.edges - len(arrays.edge_target) // (1 if directed else 2)
    return EvolvingGraph(
        nodes.names,
        times,
        *arrays,
        directed=directed,
        dropped=DroppedRows(counts.self_loops, duplicates, counts.skipped, counts.outside_window, counts.filtered),
        edge_kind=kind,
        row_count=counts.edges + counts.self_loops + counts.skipped + counts.outside_window + counts.filtered,
    )


def _times_with_edges(times: Times, edges_per_time: memoryview) -> Times:
    if not pa.types.is_integer(times.ticks.type):
        return times.select(positions_except(edges_per_time, 0))
    # There may be a time for every row, so avoid the copy.
    kept = _rows.compact_ticks(times.flat_ticks(), edges_per_time)
    return replace(times, ticks=times.ticks[:kept])
