"""Breadth-first search from a root: every active node that it reaches, and how far that is."""

from typing import Literal

import pyarrow as pa

from evobfs.base._vectors import gather, positions_except
from evobfs.base.arrays import to_arrow
from evobfs.base.results import Columns, Drawing, Result, in_batches
from evobfs.base.wording import plural
from evobfs.graph.lookup import find_root
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.questions.shared.subgraph import draw
from evobfs.search import _algebraic, _bfs_tree, _frontier, sweep

Algorithm = Literal["sweep", "frontier", "algebraic"]


def bfs(
    graph: EvolvingGraph,
    node: str,
    *,
    at: str | None = None,
    backward: bool = False,
    max_distance: int | None = None,
    parents: bool = False,
    algorithm: Algorithm = "sweep",
) -> Result:
    root = find_root(graph, node, at, last=backward)
    adjacency = graph.adjacency(backward)
    limit = UNREACHED - 1 if max_distance is None else min(max_distance, UNREACHED - 1)
    if algorithm == "sweep":
        distances = sweep.distances(adjacency, root, limit)
    else:
        kernel = _frontier.distances if algorithm == "frontier" else _algebraic.distances
        distances = kernel(adjacency, graph.timelines, root, limit)
    order = _bfs_tree.by_distance(distances)
    parent_of = _bfs_tree.parents(adjacency, distances) if parents else None

    def columns(rows: slice) -> Columns:
        actives = order[rows]
        made = graph.columns(actives) | {"distance": to_arrow(gather(distances, actives))}
        if parent_of is not None:
            above = graph.columns(gather(parent_of, actives)).values()
            made["parent"], made["parent_time"] = above if rows.start else map(_null_first, above)
        return made

    def summary() -> str:
        nodes = _bfs_tree.distinct_nodes(graph.node_of, order, len(graph.names))
        return (
            f"{graph.describe(root)} {'is reached from' if backward else 'reaches'} "
            f"{plural(len(order) - 1, 'active node')} and {nodes - 1:,} of {plural(len(graph.names) - 1, 'other node')}"
            f", within {plural(distances[order[-1]], 'step')}."
        )

    def drawing() -> Drawing:
        tree = gather(_bfs_tree.parents(adjacency, distances), order[1:]), order[1:]
        return draw(graph, positions_except(distances, UNREACHED), *(tree[::-1] if backward else tree), distances)

    return Result(in_batches(len(order), columns), len(order), summary, drawing=drawing)


def _null_first(column: pa.Array) -> pa.Array:
    """The root, which is the first row, has no parent."""
    buffers = [pa.py_buffer(b"\xfe" + b"\xff" * (len(column) // 8)), column.buffers()[1]]
    if pa.types.is_dictionary(column.type):
        return pa.DictionaryArray.from_buffers(column.type, len(column), buffers, column.dictionary)
    return pa.Array.from_buffers(column.type, len(column), buffers)
