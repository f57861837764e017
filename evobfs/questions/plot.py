"""Choose what `plot` shows, and work it out."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise

from evobfs.base.monitor import Monitor
from evobfs.base.picture_data import ActivityChart, Diagram, Link, Mark, Picture, SpreadChart, TimeAxis
from evobfs.base.wording import plural
from evobfs.errors import UsageError
from evobfs.graph.lookup import find_root
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.shared.activity import activity, epoch_unit
from evobfs.search import _bfs_tree, sweep
from evobfs.search.rules import Rules

# A diagram of more than this could not be read on a page.
_MOST_NODES, _MOST_TIMES, _MOST_EDGES = 40, 70, 300
_MOST_STEPS = 2000
_CURVE_POINTS = 2000


def plot_activity(graph: EvolvingGraph, monitor: Monitor) -> Picture:
    if not graph.edge_count:
        raise UsageError("the graph has no edges, so there is nothing to draw.\n`evobfs info` shows why.")
    axis, position = _time_axis(graph)
    borders, edges, span = activity(graph, 200)
    if len(edges) > 50 and sum(sorted(edges)[-3:]) > 0.98 * graph.edge_count:
        monitor.note("nearly all edges are in a sliver of the time; --since and --until leave stray times out")
    title = f"{plural(graph.edge_count, 'edge')} among {plural(len(graph.names), 'node')}"
    return ActivityChart(title, axis, list(map(position, borders)), edges, span)


def plot_search(graph: EvolvingGraph, node: str, at: str | None, backward: bool) -> Picture:
    root = find_root(graph, node, at, last=backward)
    adjacency = graph.adjacency(backward)
    distances = sweep.distances(adjacency, root)
    reached = _bfs_tree.by_distance(distances)
    title = f"{'Backward search' if backward else 'Search'} from {graph.describe(root)}"
    for shown in (range(len(graph.node_of)), reached):
        if _is_small(graph, shown):
            parents = _bfs_tree.parents(adjacency, distances)
            tree = [(parents[active], active) for active in reached[1:]]
            return _diagram(graph, title, shown, {active: distances[active] for active in reached}, tree, backward)
    axis, position = _time_axis(graph)
    arrivals = sweep.first_arrivals(adjacency, Rules(), root)[0][:: -1 if backward else 1]
    counts = sorted({*range(1, len(arrivals), len(arrivals) // _CURVE_POINTS + 1), len(arrivals)} - {0})
    snapshots = [graph.time_of(active) for active in (root, *(arrivals[count - 1] for count in counts))]
    snapshots.append(0 if backward else len(graph.times) - 1)
    times = [position(Fraction(time) if axis.labels else graph.times.value(time)) for time in snapshots]
    starts = [bisect_left(reached, steps, key=distances.__getitem__) for steps in range(distances[reached[-1]] + 2)]
    at_distance = [stop - start for start, stop in pairwise(starts)]
    return SpreadChart(title, axis, times, [0, *counts, len(arrivals)], len(graph.names) - 1, backward, at_distance)


def plot_path(graph: EvolvingGraph, path: Sequence[int], backward: bool) -> Picture:
    """`path` is its active nodes, from the root."""
    if len(path) > _MOST_STEPS:
        raise UsageError(f"the path has {len(path) - 1:,} steps, too many to draw.\nList them with `evobfs path`.")
    everything = range(len(graph.node_of))
    ends = (path[-1], path[0]) if backward else (path[0], path[-1])
    title = f"Shortest path from {' to '.join(map(graph.describe, ends))}"
    steps = {active: step for step, active in enumerate(path)}
    shown = everything if _is_small(graph, everything) else path
    return _diagram(graph, title, shown, steps, list(pairwise(path)), backward)._replace(is_path=True)


def _time_axis(graph: EvolvingGraph) -> tuple[TimeAxis, Callable[[Fraction], float]]:
    times = graph.times
    if times.kind == "label":
        return TimeAxis("time", labels=times.ticks.to_pylist()), float
    if epoch := epoch_unit(times):
        return TimeAxis(f"time (the file's numbers read as {epoch[0]}, UTC)", True), lambda t: float(t / epoch[1])
    return TimeAxis("time (UTC)" if times.zoned else "time", times.kind != "number"), float


def _is_small(graph: EvolvingGraph, actives: Sequence[int]) -> bool:
    if len(actives) > 2 * _MOST_EDGES:
        return False
    edges = sum(graph.edge_start[active + 1] - graph.edge_start[active] for active in actives)
    nodes, times = {graph.node_of[active] for active in actives}, set(map(graph.time_of, actives))
    return len(nodes) <= _MOST_NODES and len(times) <= _MOST_TIMES and edges <= _MOST_EDGES * (2 - graph.directed)


def _diagram(
    graph: EvolvingGraph,
    title: str,
    shown: Sequence[int],
    distances: dict[int, int],
    steps: list[tuple[int, int]],
    backward: bool,
) -> Diagram:
    """`steps` are the edges that the search took, as it walked them."""
    # Nodes stand in the order in which they come up, so that most edges are short.
    rows = {node: row for row, node in enumerate(dict.fromkeys(graph.node_of[active] for active in sorted(shown)))}
    columns = {time: column for column, time in enumerate(sorted(set(map(graph.time_of, shown))))}
    marks = {a: Mark(columns[graph.time_of(a)], rows[graph.node_of[a]], distances.get(a)) for a in sorted(shown)}
    taken = {step[::-1] if backward else step for step in steps}
    forward = graph.adjacency(False)
    others = {(a, b) for a in marks for b in forward.targets(a) if b in marks and (a, b) not in taken}
    if not graph.directed:
        others = {(a, b) for a, b in others if a < b and (b, a) not in taken}
    links = [Link(marks[a], marks[b], (a, b) in taken) for a, b in [*sorted(others), *sorted(taken)]]
    names, times = list(map(graph.name, rows)), list(map(graph.times.text, columns))
    return Diagram(title, names, times, list(marks.values()), links, graph.directed, False)
