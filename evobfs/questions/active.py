"""The active nodes: each node at each time when an edge touches it."""

from dataclasses import dataclass

from evobfs.base._vectors import sequence
from evobfs.base.arrays import packed
from evobfs.base.results import Columns, Result, in_batches
from evobfs.base.wording import plural
from evobfs.graph import _derive
from evobfs.graph.lookup import active_at, find_node, locate_time, nearest_times
from evobfs.graph.model import EvolvingGraph


@dataclass
class ActiveQuestion:
    at: str | None = None
    node: str | None = None

    def answer(self, graph: EvolvingGraph) -> Result:
        """A time at which nothing is active is an answer, not an error: no rows."""
        if self.at is None:
            if self.node is None:
                return _listed(graph, range(len(graph.node_of)))
            return _listed(graph, _derive.positions_of(graph.node_of, find_node(graph, self.node)))
        time, exists = locate_time(graph, self.at, "--at")
        node = None if self.node is None else find_node(graph, self.node)
        if not exists:
            return _listed(graph, range(0), f" {nearest_times(graph, time)}")
        if node is None:
            return _listed(graph, graph.snapshot(time))
        active = active_at(graph, node, time)
        return _listed(graph, packed("i", [] if active is None else [active]))


def _listed(graph: EvolvingGraph, actives: range | memoryview, hint: str = "") -> Result:
    def columns(rows: slice) -> Columns:
        some = actives[rows]
        return graph.columns(sequence(some.start, some.stop) if isinstance(some, range) else some)

    count = len(actives)
    return Result(in_batches(count, columns), count, summary=lambda: f"{plural(count, 'active node')}.{hint}")
