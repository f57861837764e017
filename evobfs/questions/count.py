"""How many temporal paths lead from a root to each active node."""

import decimal
from dataclasses import dataclass

from evobfs.base._vectors import gather, order_by, sequence
from evobfs.base.arrays import flat, text_array, to_arrow
from evobfs.base.checks import optional_whole_number
from evobfs.base.results import BATCH_ROWS, Columns, Result, in_batches
from evobfs.base.wording import escape_controls, plural, short_number
from evobfs.errors import LimitError, UsageError
from evobfs.graph.lookup import find_active, find_node, find_time
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.questions.shared.endpoints import Root, no_path
from evobfs.search import selection, sweep
from evobfs.search._budget import Budget, OutOfMemory, OutOfWork
from evobfs.search._components import strong_components
from evobfs.search._count_paths import count_paths
from evobfs.search._count_shortest import count_shortest_paths
from evobfs.search._count_walks import count_walks
from evobfs.search._counts import Counts, as_int64

WORK_LIMIT = 80_000_000  # additions, beyond the few that every edge and active node needs anyway
MEMORY_LIMIT = 2_000_000_000  # bytes of counts
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])
_BATCH_DIGITS = 4 << 20
_LARGE_COMPONENT = 8  # nodes; a smaller one is not what makes a count slow


@dataclass
class CountQuestion:
    root: Root
    target: str | None = None
    to_time: str | None = None
    shortest: bool = False
    steps: int | None = None

    def __post_init__(self) -> None:
        self.steps = optional_whole_number("--steps", self.steps)
        if self.shortest and self.steps is not None:
            raise UsageError("--shortest and --steps count different things.\nGive one of the two.")

    def answer(self, graph: EvolvingGraph) -> Result:
        root = self.root.find(graph)
        budget = Budget(WORK_LIMIT + 2 * (len(graph.edge_target) + len(graph.node_of)), MEMORY_LIMIT)
        try:
            counts = self._count(graph, root, budget)
        except OutOfWork:
            raise self._refusal(graph, budget, f"{WORK_LIMIT:,} additions") from None
        except OutOfMemory:
            raise self._refusal(graph, budget, f"{MEMORY_LIMIT / 1e9:g} GB of counts") from None
        result = self._rows(graph, counts)
        result.summary = lambda: self._summary(graph, root, counts)
        if self.target is not None and not counts.counts:
            within = "" if self.steps is None else f" within {plural(self.steps, 'step')}"
            result.unanswered = no_path(graph, root, self.target, self.to_time, self.root.backward) + within
        return result

    def _count(self, graph: EvolvingGraph, root: int, budget: Budget) -> Counts:
        adjacency = graph.adjacency(self.root.backward)
        counts = Counts(adjacency, self._selection(graph), budget)
        with decimal.localcontext(_EXACT):
            if self.steps is not None:
                count_walks(adjacency, graph.timelines, root, min(self.steps, UNREACHED), counts)
            elif self.shortest:
                count_shortest_paths(adjacency, sweep.distances(adjacency, root), counts)
            else:
                count_paths(adjacency, strong_components(adjacency), root, counts)
        return counts

    def _selection(self, graph: EvolvingGraph) -> selection.Selection:
        backward = self.root.backward
        if self.target is None:
            if self.to_time is None:
                return selection.everything(graph)
            return selection.of_actives(graph, graph.snapshot(find_time(graph, self.to_time, "--to-time")), backward)
        node = find_node(graph, self.target)
        if self.to_time is None:
            return selection.of_node(graph, node, backward)
        end = find_active(graph, node, self.to_time, "--to-time")
        return selection.of_actives(graph, range(end, end + 1), backward)

    def _rows(self, graph: EvolvingGraph, counts: Counts) -> Result:
        actives, steps = flat(counts.actives, "i"), flat(counts.steps, "i")
        order = order_by(actives) if self.steps is None else sequence(0, len(actives))
        fit_int64 = counts.most_digits < 19 or (counts.most_digits == 19 and max(counts.counts) < 2**63)

        def columns(rows: slice) -> Columns:
            made = graph.columns(gather(actives, order[rows]))
            if self.shortest or self.steps is not None:
                made["distance" if self.shortest else "steps"] = to_arrow(gather(steps, order[rows]))
            paths = [counts.counts[row] for row in order[rows]]
            made["paths"] = to_arrow(as_int64(paths)) if fit_int64 else text_array(list(map(str, paths)))
            return made

        size = max(1, min(BATCH_ROWS, _BATCH_DIGITS // max(counts.most_digits, 1)))
        return Result(in_batches(len(actives), columns, size, digits=None if fit_int64 else "paths"), len(actives))

    def _summary(self, graph: EvolvingGraph, root: int, counts: Counts) -> str:
        with decimal.localcontext(_EXACT):
            total = str(sum(counts.counts))
        kind = "shortest path" if self.shortest else "temporal path"
        if self.steps is not None:
            kind = "walk"
        root_word, target_word = ("to", "from") if self.root.backward else ("from", "to")
        ends = f"{root_word} {graph.describe(root)}"
        if self.target is not None:
            ends += f" {target_word} {escape_controls(self.target.strip())}"
        return f"{short_number(total)} {kind}{'' if total == '1' else 's'} {ends}."

    def _refusal(self, graph: EvolvingGraph, budget: Budget, limit: str) -> LimitError:
        cause = f"counting exceeded the work limit of {limit}"
        if self.steps is not None:
            return LimitError(f"{cause}.\nGive fewer --steps, name a TARGET, or use --shortest.")
        cause += f" in the snapshot at time {escape_controls(graph.times.text(budget.time))}"
        if budget.component_size > _LARGE_COMPONENT:
            cause += f", where {budget.component_size:,} nodes can all reach each other"
        others = "" if self.shortest else "Use --shortest or --steps K, which are not exponential. "
        return LimitError(f"{cause}.\n{others}A TARGET with --to-time, or a window (--since, --until), needs less.")
