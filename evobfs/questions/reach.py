"""The paper's influence set T(a, t) and its inverse: the nodes that journeys reach, and when."""

from collections.abc import Iterator, Sequence
from functools import partial

import pyarrow as pa

from evobfs.base._vectors import filled
from evobfs.base.arrays import flat, to_arrow
from evobfs.base.monitor import Monitor
from evobfs.base.results import Columns, Result, in_batches
from evobfs.base.threads import Runner
from evobfs.base.wording import listing, literal, plural
from evobfs.errors import UsageError
from evobfs.graph import _derive
from evobfs.graph.lookup import active_at, close_names, find_root, node_number, time_number
from evobfs.graph.model import Adjacency, EvolvingGraph
from evobfs.search.rules import Rules, journey_rules
from evobfs.search.sweep import first_arrivals

_WORK_PER_BATCH = 30_000_000  # active nodes and edges swept
_ROWS_PER_BATCH = 2_000_000


def find_roots(
    graph: EvolvingGraph, names: Sequence[str], at: str | None, backward: bool
) -> tuple[list[int], list[str]]:
    """Return the roots that can be searched from, and a line for each kind that cannot."""
    if len(names) == 1:
        return [find_root(graph, names[0], at, last=backward)], []
    if at is None:
        firsts = _derive.first_actives(graph.adjacency(False)._replace(backward=backward))
    else:
        time, found = time_number(graph, at, "--at")
    roots, unknown, inactive = [], [], []
    for name in names:
        node = node_number(graph, name)
        if node is None:
            unknown.append(name)
        elif at is None:
            roots.append(firsts[node])
        elif found and (active := active_at(graph, node, time)) is not None:
            roots.append(active)
        else:
            inactive.append(name)
    faults = [f"{plural(len(unknown), 'unknown root')}: {listing(unknown, 1000)}"] if unknown else []
    if 0 < len(unknown) <= 3 and (close := [text for name in unknown for text in close_names(graph, name)[:1]]):
        faults[0] += f" (did you mean {listing(close)}?)"
    if inactive:
        faults.append(f"{plural(len(inactive), 'root')} not active at {literal(str(at))}: {listing(inactive, 1000)}")
    if faults and not roots:
        raise bad_roots(faults)
    return roots, faults


def bad_roots(faults: Sequence[str]) -> UsageError:
    return UsageError("; ".join(faults) + ".\n`evobfs active` lists the nodes and their times.")


def reach(
    graph: EvolvingGraph,
    roots: Sequence[int],
    run: Runner,
    monitor: Monitor,
    *,
    backward: bool = False,
    strict: bool = False,
    max_wait: str | None = None,
    max_hops: int | None = None,
) -> Result:
    """`roots` are active nodes, from `find_roots`."""
    rules = journey_rules(graph, backward, strict, max_wait, max_hops)
    task = partial(reach_batch, graph.adjacency(backward), rules)
    if len(roots) <= 1:
        answer = task(roots)
        count = len(flat(answer[0], "i"))
        return Result(_rows(graph, answer), count, lambda: _summary(graph, roots[0], count, backward))
    by_work = _WORK_PER_BATCH // (len(graph.node_of) + len(graph.edge_target))
    # Small enough to share out and to keep few rows waiting, and large enough to be worth handing over.
    size = max(1, min(512, len(roots) // 16, by_work, _ROWS_PER_BATCH // len(graph.names)))

    def batches() -> Iterator[pa.RecordBatch]:
        groups = (roots[start : start + size] for start in range(0, len(roots), size))
        for done, answer in enumerate(run(task, groups)):
            monitor.progress("searching from each root", done * size, len(roots))
            yield from _rows(graph, answer)

    return Result(batches(), None, lambda: f"The reach of {len(roots):,} roots; `evobfs rank` counts every node's.")


def reach_batch(adjacency: Adjacency, rules: Rules, roots: Sequence[int]) -> tuple[bytes, ...]:
    """The unit of work for a thread or a cluster. Returns int32 rows: root, first arrival, hops."""
    found = [first_arrivals(adjacency, rules, root) for root in roots]
    repeated = [filled(len(actives), root) for root, (actives, _) in zip(roots, found, strict=True)]
    return b"".join(repeated), b"".join(actives for actives, _ in found), b"".join(hops for _, hops in found)


def _rows(graph: EvolvingGraph, answer: tuple[bytes, ...]) -> Iterator[pa.RecordBatch]:
    roots, actives, hops = (flat(column, "i") for column in answer)

    def columns(rows: slice) -> Columns:
        return {
            "root": graph.node_column(roots[rows]),
            **graph.columns(actives[rows]),
            "hops": to_arrow(hops[rows]),
        }

    return in_batches(len(roots), columns)


def _summary(graph: EvolvingGraph, root: int, count: int, backward: bool) -> str:
    verb = "is reached from" if backward else "reaches"
    return f"{graph.describe(root)} {verb} {count:,} of {plural(len(graph.names) - 1, 'other node')}."
