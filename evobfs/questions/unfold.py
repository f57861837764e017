"""The equivalent static graph: the non-zero entries of the paper's matrix A_n or M_n."""

from collections.abc import Iterator

import pyarrow as pa

from evobfs.base._vectors import filled, sequence
from evobfs.base.arrays import look_up, packed, to_arrow
from evobfs.base.results import BATCH_ROWS, Drawing, Result, batch_of
from evobfs.base.wording import plural
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.shared.subgraph import drawn_nodes, matrix_entries
from evobfs.search import _unfold


def unfold(graph: EvolvingGraph, *, inactive: bool = False) -> Result:
    static, causal = len(graph.edge_target), graph.causal_edge_count
    order = len(graph.names) * len(graph.times) if inactive else len(graph.node_of)

    def batches() -> Iterator[pa.RecordBatch]:
        for sources, targets in _unfold.edges(graph.adjacency(False), graph.timelines, BATCH_ROWS):
            columns = dict(matrix_entries(graph, sources, targets, inactive))
            columns["source"], columns["source_time"] = graph.columns(sources).values()
            columns["target"], columns["target_time"] = graph.columns(targets).values()
            yield batch_of(columns)

    def summary() -> str:
        return f"A matrix of order {order:,}, with {static:,} static and {plural(causal, 'causal edge')}."

    def drawing() -> Drawing:
        return Drawing(_all_nodes(graph) if inactive else drawn_nodes(graph, sequence(0, order)), batches())

    return Result(batches(), static + causal, summary, drawing=drawing, matrix_order=order)


def _all_nodes(graph: EvolvingGraph) -> Iterator[pa.RecordBatch]:
    count = len(graph.names)
    nodes = look_up(sequence(0, count), graph.names)
    for time in range(len(graph.times)):
        ids = to_arrow(packed("q", range(time * count + 1, (time + 1) * count + 1)))
        yield batch_of({"id": ids, "node": nodes, "time": graph.times.column(filled(count, time))})
