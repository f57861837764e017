"""Every node, by how many others it reaches."""

from collections.abc import Sequence
from functools import partial

from evobfs.base._vectors import gather, order_by
from evobfs.base.arrays import flat, look_up, packed, to_arrow, zeros
from evobfs.base.monitor import Monitor
from evobfs.base.results import Columns, Result, in_batches
from evobfs.base.threads import Runner
from evobfs.base.wording import literal, plural
from evobfs.graph import _derive
from evobfs.graph.model import Adjacency, EvolvingGraph
from evobfs.search._reach_counts import ROOTS, BitSweep
from evobfs.search.rules import Rules
from evobfs.search.sweep import first_arrivals, turn_of

# Each hop costs a layer of 64 bytes a node, so past this a sweep for each root is the better way.
_MOST_LAYERS = 48


def rank_by_reach(
    graph: EvolvingGraph, backward: bool, rules: Rules, top: int | None, run: Runner, monitor: Monitor
) -> Result:
    adjacency, nodes = graph.adjacency(backward), len(graph.names)
    chained = not rules.strict and rules.max_hops is None
    task = partial(count_batch, adjacency, rules, _derive.strong_components(adjacency) if chained else None)
    # Roots that start late go together, so that their sweeps skip most of the graph.
    firsts = _derive.first_actives(adjacency)
    by_start = order_by(firsts, descending=backward)
    roots = gather(firsts, by_start)
    starts = range(0, nodes, ROOTS)
    counts = zeros("i", nodes)
    monitor.progress("ranking", 0, nodes)
    for index, answer in enumerate(run(task, (roots[start : start + ROOTS].tolist() for start in starts))):
        counts[starts[index] : starts[index] + ROOTS] = flat(answer, "i")
        monitor.progress("ranking", min(starts[index] + ROOTS, nodes), nodes)
    reach = gather(counts, order_by(by_start))
    order = order_by(reach, descending=True)
    result = ranking(graph, order[:top], "reach", reach)
    if nodes:
        verb = "is reached from" if backward else "reaches"
        first = literal(graph.name(order[0]))
        result.summary = lambda: f"{first} {verb} the most: {reach[order[0]]:,} of {plural(nodes - 1, 'other node')}."
    return result


def count_batch(
    adjacency: Adjacency, rules: Rules, components: tuple[memoryview, memoryview] | None, roots: Sequence[int]
) -> bytes:
    """The unit of work for a thread or a cluster. Returns the reach of each root, as int32."""
    if rules.max_hops is not None and not 0 < rules.max_hops < _MOST_LAYERS:
        return bytes(packed("i", (len(first_arrivals(adjacency, rules, root)[0]) for root in roots)))
    nodes = [adjacency.node_of[root] for root in roots]
    return bytes(BitSweep(adjacency, rules, components).count(nodes, turn_of(adjacency, roots[0])))


def ranking(graph: EvolvingGraph, order: memoryview, name: str, values: memoryview) -> Result:
    def columns(rows: slice) -> Columns:
        return {"node": look_up(order[rows], graph.names), name: to_arrow(gather(values, order[rows]))}

    return Result(in_batches(len(order), columns), len(order))
