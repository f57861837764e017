"""Active nodes and the edges between them, as the tables from which DOT is written."""

from collections.abc import Iterator

import pyarrow as pa

from evobfs.base._vectors import gather
from evobfs.base.arrays import look_up, text_array, to_arrow
from evobfs.base.results import Columns, Drawing, in_batches
from evobfs.graph.model import EvolvingGraph
from evobfs.search import _unfold

KINDS = text_array(["static", "causal"])


def matrix_entries(graph: EvolvingGraph, sources: memoryview, targets: memoryview, inactive: bool) -> Columns:
    """The `row`, `column` and `kind` of these edges in A_n, or with `inactive` in M_n."""
    adjacency = graph.adjacency(False)
    return {
        "row": to_arrow(_unfold.indices(adjacency, sources, inactive)),
        "column": to_arrow(_unfold.indices(adjacency, targets, inactive)),
        "kind": look_up(_unfold.are_causal(graph.node_of, sources, targets), KINDS),
    }


def drawn_nodes(
    graph: EvolvingGraph, actives: memoryview, distances: memoryview | None = None
) -> Iterator[pa.RecordBatch]:
    def columns(rows: slice) -> Columns:
        ids = _unfold.indices(graph.adjacency(False), actives[rows], False)
        made = {"id": to_arrow(ids), **graph.columns(actives[rows])}
        return made if distances is None else made | {"distance": to_arrow(gather(distances, actives[rows]))}

    return in_batches(len(actives), columns)


def draw(
    graph: EvolvingGraph,
    actives: memoryview,
    sources: memoryview,
    targets: memoryview,
    distances: memoryview | None = None,
) -> Drawing:
    """`actives` are in rising order."""
    edges = in_batches(len(sources), lambda rows: matrix_entries(graph, sources[rows], targets[rows], False))
    return Drawing(drawn_nodes(graph, actives, distances), edges)
