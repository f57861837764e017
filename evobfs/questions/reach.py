"""The paper's influence set T(a, t) and its inverse: the nodes that journeys reach, and when."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

import pyarrow as pa

from evobfs.base._vectors import filled
from evobfs.base.arrays import flat, to_arrow
from evobfs.base.monitor import Monitor
from evobfs.base.options import JourneyRules
from evobfs.base.results import BATCH_ROWS, Columns, Result, batch_of, in_batches
from evobfs.base.threads import ONE_THREAD, Runner, in_background
from evobfs.base.wording import plural
from evobfs.graph.lookup import node_number
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.shared.endpoints import reaches
from evobfs.questions.shared.roots import Roots, find_roots
from evobfs.questions.shared.rules import report_on_rules, rules_for_best_journeys
from evobfs.search.batches import ListReach, ListReachInLanes, ReachRows
from evobfs.search.rules import Rules
from evobfs.search.sweep import Arrivals, lazy_first_arrivals

_MOST_ROOTS_PER_BATCH = 512
_WORK_PER_BATCH = 30_000_000  # active nodes and edges swept
_ROWS_PER_BATCH = 2_000_000
_ROWS_PER_LANE_BATCH = 8_000_000
_FEWEST_LANES = 32  # that repay their schedule


@dataclass
class ReachQuestion:
    names: Sequence[str]
    at: str | None = None
    backward: bool = False
    rules: JourneyRules = field(default_factory=JourneyRules)
    parents: bool = False

    def ignores_past(self, graph: EvolvingGraph) -> bool:
        """A search forward from one root looks at nothing earlier, so --since need cut nothing out of a saved graph.

        But the past would show in the messages about stops, waits and --at, in the type of wide times, and as the
        arrivals of trips.
        """
        has_plain_rules = replace(self.rules, strict=False, max_hops=None) == JourneyRules()
        is_plain_search = len(self.names) == 1 and self.at is None and not self.backward and has_plain_rules
        if not is_plain_search or graph.edge_kind != "instant" or graph.times.is_wide:
            return False
        node = node_number(graph, self.names[0])
        return node is not None and graph.is_used(node)

    def roots(self, graph: EvolvingGraph) -> Roots:
        return find_roots(graph, self.names, self.at, self.backward)

    def answer(
        self, graph: EvolvingGraph, roots: Sequence[int], runner: Runner, monitor: Monitor, threads: int = 1
    ) -> Result:
        """The caller decides what to do about unusable `roots`, and passes the rest."""
        rules = rules_for_best_journeys(graph, self.rules, self.backward)
        report_on_rules(graph, self.rules, monitor)
        if len(roots) > 1:
            summary = f"The reach of {len(roots):,} roots; `evobfs rank` counts every node's."
            return Result(self._from_many(graph, rules, roots, runner, monitor), None, summary=lambda: summary)
        (root,) = roots
        search = lazy_first_arrivals(graph.adjacency(self.backward), rules, root, with_parents=self.parents)

        def reached() -> int:
            return len(search(len(graph.names)).actives)

        batches = _from_one(graph, root, search, monitor, threads)
        return Result(batches, None, final_rows=reached, summary=lambda: self._summary(graph, root, reached()))

    def _summary(self, graph: EvolvingGraph, root: int, reached: int) -> str:
        nodes = graph.used_nodes(ONE_THREAD) if graph.window_start else graph.names
        share = f"{reached:,} of {plural(len(nodes) - 1, 'other node')}"
        hint = " --backward finds those that reach it." if not reached and not self.backward else ""
        return f"{graph.describe(root)} {reaches(self.backward)} {share}.{hint}"

    def _task(self, graph: EvolvingGraph, rules: Rules, roots: Sequence[int]) -> tuple[ListReach, int]:
        """Also return the size of a batch: enough to be worth handing over, but with few rows to keep waiting."""
        adjacency, nodes = graph.adjacency(self.backward), len(graph.names)
        lanes = min(ListReachInLanes.most_roots, len(roots) // 2, _ROWS_PER_LANE_BATCH // nodes)
        if lanes >= _FEWEST_LANES and not self.parents:
            return ListReachInLanes(adjacency, rules, roots), lanes
        by_work = _WORK_PER_BATCH // (len(graph.node_of) + len(graph.edge_target))
        size = max(1, min(_MOST_ROOTS_PER_BATCH, len(roots) // 16, by_work, _ROWS_PER_BATCH // nodes))
        return ListReach(adjacency, rules, with_parents=self.parents), size

    def _from_many(
        self, graph: EvolvingGraph, rules: Rules, roots: Sequence[int], runner: Runner, monitor: Monitor
    ) -> Iterator[pa.RecordBatch]:
        task, size = self._task(graph, rules, roots)
        groups = (roots[start : start + size] for start in range(0, len(roots), size))
        for done, rows in enumerate(runner(task, groups)):
            monitor.progress("searching from each root", done * size, len(roots))
            yield from self._batches(graph, rows)

    def _batches(self, graph: EvolvingGraph, found: ReachRows) -> Iterator[pa.RecordBatch]:
        roots, actives, hops, parents = (flat(column, "i") for column in found)
        arrivals = Arrivals(actives, hops, parents if self.parents else None)
        return in_batches(len(roots), lambda rows: _columns(graph, roots[rows], arrivals, rows))


def _from_one(
    graph: EvolvingGraph, root: int, search: Callable[[int], Arrivals], monitor: Monitor, threads: int
) -> Iterator[pa.RecordBatch]:
    """A batch is given as soon as it is found, so that other threads can print it while the search goes on."""
    enough = range(BATCH_ROWS + 1, len(graph.names) + BATCH_ROWS + 1, BATCH_ROWS)  # to tell that another batch follows
    stages = in_background(search, enough) if threads > 1 and len(enough) > 1 else map(search, enough)
    for start in count(step=BATCH_ROWS):
        monitor.progress("reaching nodes", start, len(graph.names))
        rows, found = slice(start, start + BATCH_ROWS), next(stages)
        yield batch_of(_columns(graph, filled(len(found.actives[rows]), root), found, rows))
        if len(found.actives) <= rows.stop:
            return


def _columns(graph: EvolvingGraph, roots: memoryview, found: Arrivals, rows: slice) -> Columns:
    made = {"root": graph.node_column(roots), **graph.columns(found.actives[rows]), "hops": to_arrow(found.hops[rows])}
    if found.parents is not None:
        made["parent"], made["parent_time"] = graph.columns(found.parents[rows]).values()
    return made
