"""What a graph holds: its totals, its snapshots and its active nodes."""

from typing import Any

import pyarrow as pa

from evobfs.base._vectors import differences, gather, sequence
from evobfs.base.arrays import look_up, packed, text_array, to_arrow
from evobfs.base.results import Columns, Result, batch_of, in_batches
from evobfs.base.wording import plural
from evobfs.errors import UsageError
from evobfs.graph import _derive
from evobfs.graph.lookup import active_at, find_node, nearest_times, time_number
from evobfs.graph.model import EvolvingGraph, Tally
from evobfs.questions.shared.activity import activity, bucket_advice


def tally_of(graph: EvolvingGraph) -> Tally:
    if graph.tally is None:
        raise UsageError(
            "a saved graph does not keep the times of repeated rows and self-loops, so the rows of a window "
            "cannot be accounted for.\nGive --since and --until with the original file."
        )
    return graph.tally


def is_acyclic(graph: EvolvingGraph) -> bool:
    if not graph.directed:
        return not graph.edge_count
    _, closes = _derive.strong_components(graph.adjacency(False))
    return 0 not in bytes(closes)


def info(graph: EvolvingGraph) -> Result:
    tally, times = tally_of(graph), graph.times

    def time(index: int) -> pa.Array:
        return times.column(packed("i", [index])) if len(times) else pa.nulls(1, pa.int64())

    record = {
        "rows": graph.edge_count + sum(tally),
        "edges": graph.edge_count,
        **tally._asdict(),
        "nodes": len(graph.names),
        "times": len(times),
        "active_nodes": len(graph.node_of),
        "causal_edges": graph.causal_edge_count,
        "first_time": time(0),
        "last_time": time(len(times) - 1),
        "directed": graph.directed,
        "acyclic": is_acyclic(graph),
        **graph.reading,
    }
    batch = batch_of({key: _one(value) for key, value in record.items()})
    return Result([batch], 1, lambda: bucket_advice(graph), "record", activity=lambda: activity(graph, 56).edges)


def _one(value: Any) -> pa.Array:
    if value is None:
        return pa.nulls(1)
    if isinstance(value, bool):
        return pa.Array.from_buffers(pa.bool_(), 1, [None, pa.py_buffer(bytes([value]))])
    if isinstance(value, int):
        return to_arrow(packed("q", [value]))
    return look_up(packed("i", [0]), text_array([value])) if isinstance(value, str) else value


def per_time(graph: EvolvingGraph) -> Result:
    def columns(rows: slice) -> Columns:
        starts = graph.snapshot_start[rows.start : rows.stop + 1]
        return {
            "time": graph.times.column(sequence(rows.start, rows.stop)),
            "active_nodes": to_arrow(differences(starts)),
            "edges": to_arrow(differences(gather(graph.edge_start, starts), 1 if graph.directed else 2)),
        }

    return Result(in_batches(len(graph.times), columns), len(graph.times))


def active(graph: EvolvingGraph, *, at: str | None = None, node: str | None = None) -> Result:
    """A time at which nothing is active is an answer, not an error: no rows."""
    span = range(len(graph.node_of))
    if at is not None:
        time, found = time_number(graph, at, "--at")
        span = graph.snapshot(time) if found else range(0)
    chosen = None
    if node is not None:
        number = find_node(graph, node)
        if at is None:
            chosen = _derive.positions_of(graph.node_of, number)
        else:
            one = active_at(graph, number, time) if span else None
            span = range(0) if one is None else range(one, one + 1)
    count = len(span if chosen is None else chosen)

    def columns(rows: slice) -> Columns:
        return graph.columns(sequence(span[rows].start, span[rows].stop) if chosen is None else chosen[rows])

    hint = f" {nearest_times(graph, time)}" if at is not None and not found else ""
    return Result(in_batches(count, columns), count, lambda: f"{plural(count, 'active node')}.{hint}")
