"""Build the graph from rows. Each large array is freed as soon as it has been used."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import pyarrow as pa

from evobfs.base._cells import Cells
from evobfs.base._vectors import positions_except
from evobfs.base.arrays import GrowableArray, from_arrow
from evobfs.base.limits import check_graph_size
from evobfs.base.options import EdgeKind, ReadOptions
from evobfs.graph import _rows, _trips
from evobfs.graph._intern import NameTable
from evobfs.graph.adjacency import AdjacencyArrays, build_adjacency, build_trip_adjacency
from evobfs.graph.model import DroppedRows, EvolvingGraph
from evobfs.graph.nodes import Nodes, normalise_names, number_nodes
from evobfs.times.axis import Times
from evobfs.times.buckets import choose_snapshots

if TYPE_CHECKING:
    from evobfs.graph.row_edges import RowEdges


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
    end_excluded: bool = False  # whether a contact stops short of its end
    origins: memoryview | None = None  # the input's row of each, if --split made several of one and `edges` is given
    edges: "RowEdges | None" = None  # if it is given, it is told which edges each row made


def intern_names(batches: Iterable[tuple[Cells, Cells]]) -> tuple[pa.Array, memoryview, memoryview]:
    """Return the distinct names, and the numbers of every row's source and target among them."""
    table, sources, targets = NameTable(), GrowableArray("i"), GrowableArray("i")
    for source, target in batches:
        table.intern(source, sources.extend(len(source)))
        table.intern(target, targets.extend(len(target)))
    return table.release(), sources.release(), targets.release()


def build_graph(rows: Rows, options: ReadOptions, threads: int) -> EvolvingGraph:
    """Build the graph, with the window, the buckets and the direction that `options` give. This uses `rows` up."""
    if options.flip:
        rows.sources, rows.targets = rows.targets, rows.sources
    directed = not options.undirected
    if rows.edge_kind == "trip":
        return _build_trips(rows, options, directed, threads)
    if rows.edge_kind == "contact" and len(rows.times):  # without a time, there is nothing to spread
        return _build_contacts(rows, options, directed, threads)
    return _build_instants(rows, options, directed, threads)


def _build_instants(rows: Rows, options: ReadOptions, directed: bool, threads: int) -> EvolvingGraph:
    rows.times = choose_snapshots(rows.times, options, rows.time_of_row)
    names, canonical_names = normalise_names(rows.names)
    counts = _rows.count_rows(rows, canonical_names)
    check_graph_size(counts.edges * (1 if directed else 2), "edges, counting both directions of an undirected one")

    nodes = number_nodes(names, counts.name_is_used)
    times = _times_with_edges(rows.times, counts.per_time)
    del names, rows.times
    if rows.edges:
        rows.edges.keep(rows, nodes, counts.per_time)
    edges = _rows.group_by_time(rows, counts, nodes, directed)
    del rows.sources, rows.targets, rows.time_of_row
    return _graph(rows.edge_kind, nodes, times, build_adjacency(edges, threads), directed, counts)


def _build_trips(rows: Rows, options: ReadOptions, directed: bool, threads: int) -> EvolvingGraph:
    assert rows.second_time_of_row is not None
    rows.times = choose_snapshots(rows.times, options, rows.time_of_row, rows.second_time_of_row)
    names, canonical_names = normalise_names(rows.names)
    counts = _trips.count_rows(rows, canonical_names)
    check_graph_size(counts.edges * (2 if directed else 4), "departures and arrivals")

    nodes = number_nodes(names, counts.name_is_used)
    times = _times_with_edges(rows.times, counts.per_time)
    del names, rows.times
    if rows.edges:
        rows.edges.keep(rows, nodes, counts.per_time)
    ends = _trips.group_ends(rows, counts, nodes, directed)
    del rows.sources, rows.targets, rows.time_of_row, rows.second_time_of_row
    return _graph("trip", nodes, times, build_trip_adjacency(ends, threads), directed, counts)


def _build_contacts(rows: Rows, options: ReadOptions, directed: bool, threads: int) -> EvolvingGraph:
    from evobfs.graph.contacts import spread_contacts

    nodes, times, edges, counts, duplicates = spread_contacts(rows, options)
    return _graph("contact", nodes, times, build_adjacency(edges, threads), directed, counts, duplicates)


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
    if times.ticks.type != pa.int64():
        return times.select(positions_except(edges_per_time, 0))
    # There may be a time for every row, so avoid the copy.
    kept = _rows.compact_ticks(from_arrow(times.ticks, "q"), edges_per_time)
    return replace(times, ticks=times.ticks[:kept])
