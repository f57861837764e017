"""Choose what `plot` shows, and work it out: the activity, a search or a path."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from evobfs.base.monitor import Monitor
from evobfs.base.picture_data import ActivityChart, Picture, SpreadChart, TimeAxis
from evobfs.base.wording import plural
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.path import PathQuestion
from evobfs.questions.shared.activity import activity, epoch_unit
from evobfs.questions.shared.diagram import diagram, fits_a_diagram
from evobfs.questions.shared.endpoints import Root
from evobfs.search import _bfs_tree, sweep
from evobfs.search.rules import Rules

_MOST_BARS = 200
_MOST_STEPS = 2000
_CURVE_POINTS = 2000


class NoPath(Exception):
    """There is nothing to draw, which is an answer and not an error. The message says between what."""


@dataclass
class PlotQuestion:
    node: str | None = None
    target: str | None = None
    at: str | None = None
    to_time: str | None = None
    backward: bool = False

    def __post_init__(self) -> None:
        if self.node is None and (self.at is not None or self.backward):
            raise UsageError("--at and --backward need a NODE.\nGive one, or remove them.")
        if self.target is None and self.to_time is not None:
            raise UsageError("--to-time needs a TARGET.\nGive one, or remove it.")

    def answer(self, graph: EvolvingGraph, monitor: Monitor) -> Picture:
        if self.node is None:
            return _activity(graph, monitor)
        root = Root(self.node, self.at, self.backward)
        if self.target is None:
            return _search(graph, root.find(graph), self.backward)
        return _path(graph, PathQuestion(root, self.target, self.to_time))


def _activity(graph: EvolvingGraph, monitor: Monitor) -> Picture:
    if not graph.edge_count:
        raise UsageError("the graph has no edges, so there is nothing to draw.\n`evobfs info` shows why.")
    borders, edges, span = activity(graph, _MOST_BARS)
    if len(edges) > 50 and sum(sorted(edges)[-3:]) > 0.98 * graph.edge_count:
        monitor.note("nearly all edges are in a tiny part of the time range; --since and --until remove outliers")
    title = f"{plural(graph.edge_count, 'edge')} among {plural(len(graph.names), 'node')}"
    return ActivityChart(title, _time_axis(graph), _positions(graph, borders), edges, span)


def _search(graph: EvolvingGraph, root: int, backward: bool) -> Picture:
    adjacency = graph.adjacency(backward)
    distances = sweep.distances(adjacency, root)
    reached = _bfs_tree.by_distance(distances)
    title = f"{'Backward search' if backward else 'Search'} from {graph.describe(root)}"
    for shown in (range(len(graph.node_of)), reached):
        if fits_a_diagram(graph, shown):
            parents = _bfs_tree.parents(adjacency, distances)
            tree = {(child, parents[child]) if backward else (parents[child], child) for child in reached[1:]}
            return diagram(graph, title, shown, {active: distances[active] for active in reached}, tree)
    times, nodes = _growth(graph, root, backward)
    starts = [bisect_left(reached, steps, key=distances.__getitem__) for steps in range(distances[reached[-1]] + 2)]
    at_distance = [stop - start for start, stop in pairwise(starts)]
    return SpreadChart(title, _time_axis(graph), times, nodes, len(graph.names) - 1, backward, at_distance)


def _growth(graph: EvolvingGraph, root: int, backward: bool) -> tuple[list[float], list[int]]:
    """Points of the curve of nodes reached: their places on the time axis, and their heights."""
    adjacency = graph.adjacency(backward)
    arrivals = sweep.first_arrivals(adjacency, Rules(), root).actives
    if backward:
        arrivals = arrivals[::-1]
    counts = list(range(1, len(arrivals), len(arrivals) // _CURVE_POINTS + 1))
    if arrivals:
        counts.append(len(arrivals))
    snapshots = [graph.time_of(root), *(graph.time_of(arrivals[count - 1]) for count in counts), adjacency.times[-1]]
    times = map(Fraction if graph.times.kind == "label" else graph.times.value, snapshots)
    return _positions(graph, times), [0, *counts, len(arrivals)]


def _path(graph: EvolvingGraph, question: PathQuestion) -> Picture:
    path = next(question.search(graph).paths(), None)
    if path is None:
        raise NoPath(question.why_none(graph))
    if len(path) > _MOST_STEPS:
        raise UsageError(f"the path has {len(path) - 1:,} steps, too many to draw.\nList them with `evobfs path`.")
    steps = {active: step for step, active in enumerate(path)}
    if question.root.backward:
        path.reverse()
    title = f"Shortest path from {graph.describe(path[0])} to {graph.describe(path[-1])}"
    everything = range(len(graph.node_of))
    shown = everything if fits_a_diagram(graph, everything) else path
    return diagram(graph, title, shown, steps, set(pairwise(path)))._replace(is_path=True)


def _time_axis(graph: EvolvingGraph) -> TimeAxis:
    times = graph.times
    if times.kind == "label":
        return TimeAxis("time", labels=times.ticks.to_pylist())
    if times.kind == "clock":
        return TimeAxis("time", has_clock_times=True)
    if epoch := epoch_unit(times):
        return TimeAxis(f"time (the file's numbers read as {epoch.time_format}, UTC)", has_dates=True)
    return TimeAxis("time (UTC)" if times.zoned else "time", has_dates=times.kind != "number")


def _positions(graph: EvolvingGraph, times: Iterable[Fraction]) -> list[float]:
    epoch = epoch_unit(graph.times)
    return [float(time / epoch.per_second if epoch else time) for time in times]
