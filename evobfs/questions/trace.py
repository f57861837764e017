"""The rows that some journey from the roots takes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import pyarrow as pa

from evobfs.base._vectors import gather, positions_except
from evobfs.base.arrays import to_arrow
from evobfs.base.monitor import Monitor
from evobfs.base.options import JourneyRules
from evobfs.base.results import Columns, Result, in_batches
from evobfs.base.wording import plural, quote
from evobfs.graph import _derive
from evobfs.graph.lookup import find_node
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.questions.shared.endpoints import no_path
from evobfs.questions.shared.roots import Roots, find_roots
from evobfs.questions.shared.rules import search_rules, warn_of_unknown_stops
from evobfs.search.trace import Origin, edge_hops


@dataclass
class TraceQuestion:
    names: Sequence[str]
    to: str | None = None
    at: str | None = None
    backward: bool = False
    rules: JourneyRules = field(default_factory=JourneyRules)

    def roots(self, graph: EvolvingGraph) -> Roots:
        return find_roots(graph, self.names, self.at, self.backward)

    def answer(self, graph: EvolvingGraph, roots: Sequence[int], monitor: Monitor) -> Result:
        """The caller decides what to do about unusable `roots`, and passes the rest."""
        hops = self.edge_hops(graph, roots)
        warn_of_unknown_stops(graph, self.rules, monitor)
        edges = positions_except(hops, UNREACHED)

        def columns(rows: slice) -> Columns:
            sources = _derive.find_groups(graph.edge_start, edges[rows])
            targets = gather(graph.edge_target, edges[rows])
            made = {
                "hop": to_arrow(gather(hops, edges[rows])),
                "line": pa.nulls(len(sources), pa.int64()),
                "source": graph.node_column(sources),
                "target": graph.node_column(targets),
                "time": graph.time_column(sources),
            }
            if graph.edge_kind == "trip":
                made["arrival"] = graph.time_column(targets)
            return made

        return Result(
            in_batches(len(edges), columns), len(edges), unanswered=None if edges else self._unanswered(graph, roots)
        )

    def edge_hops(self, graph: EvolvingGraph, roots: Sequence[int]) -> memoryview:
        """For each entry of `graph.edge_target`, the fewest hops of a journey that ends with it, or UNREACHED."""
        target = None
        if self.to is not None:
            last_active = graph.first_active(find_node(graph, self.to), not self.backward)
            target = self._origin(graph, [last_active], not self.backward)
        return edge_hops(graph.adjacency(backward=False), self._origin(graph, roots, self.backward), target)

    def _origin(self, graph: EvolvingGraph, actives: Sequence[int], backward: bool) -> Origin:
        return Origin(graph.adjacency(backward), search_rules(graph, self.rules, backward), actives)

    def _unanswered(self, graph: EvolvingGraph, roots: Sequence[int]) -> str | None:
        if self.to is None:
            return None
        if len(roots) == 1:
            return no_path(graph, roots[0], self.to, None, self.backward)
        ends = (f"any of the {plural(len(roots), 'root')}", quote(self.to))
        return "no path from {} to {}".format(*(reversed(ends) if self.backward else ends))
