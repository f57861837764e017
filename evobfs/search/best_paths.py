"""The best paths from a root to a target: a sweep finds the costs, and a walk back from the end finds the paths.

"Before" and "after" are in the order of the search, so going backward they are the other way round in time.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from evobfs.base._vectors import gather
from evobfs.base.options import PathMeasure
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.search._bfs_tree import indices_with
from evobfs.search.rules import Rules
from evobfs.search.sweep import START_TIME, STEPS, Costs, JourneyCosts, hop_costs, journey_costs


class Route(NamedTuple):
    """Where paths must start and end."""

    root: int  # an active node
    target: int  # a node
    end: int | None  # one of the target's active nodes; None for any
    backward: bool


class Arrival(NamedTuple):
    """A best journey's arrival at an active node, with at most this many hops behind it."""

    active: int
    hops: int


class Segment(NamedTuple):
    """A stretch of path, from its end back: the active nodes passed, and the arrival before them, if any."""

    actives: tuple[int, ...]
    previous: Arrival | None


class Predecessors:
    """The shortest-path DAG that a sweep's costs imply. Only the parts that are asked for are worked out."""

    def __init__(self, graph: EvolvingGraph, route: Route, rules: Rules, swept: JourneyCosts) -> None:
        self._graph, self._route, self._rules, self.swept = graph, route, rules, swept
        self.of = cache(self._segments_into)

    def _segments_into(self, arrival: Arrival) -> list[Segment]:
        """The ways to an arrival that cost no more than its best, by time and then node."""
        graph, root, swept = self._graph, self._route.root, self.swept
        if swept.has_layer_per_hop:
            layer, hops = swept.layers[min(arrival.hops, len(swept.layers)) - 1], arrival.hops - 1
        else:  # the cost itself bounds the hops
            layer, hops = swept.layers[0], arrival.hops
        cost = layer.arrives[arrival.active] - swept.costs.edge
        sources = graph.adjacency(not self._route.backward).targets(arrival.active)
        segments = []
        for source in indices_with(layer.departs, sources, cost):
            if source == root:
                segments.append(Segment((arrival.active, root), None))
            elif graph.node_of[source] == graph.node_of[root]:
                segments.append(Segment((arrival.active, source, root), None))
            else:
                previous = indices_with(layer.before, self._may_wait_until(source), cost - swept.costs.wait)
                if not self._rules.strict and layer.before[source] == cost:
                    previous.append(source)
                for active in sorted(previous):
                    passed = (arrival.active,) if active == source else (arrival.active, source)
                    segments.append(Segment(passed, Arrival(active, hops)))
        return segments

    def _may_wait_until(self, active: int) -> memoryview:
        """The active nodes of the same node from which a journey may wait until this one."""
        graph, backward, max_wait = self._graph, self._route.backward, self._rules.max_wait
        timeline = graph.timelines.of(graph.node_of[active])
        if max_wait is None:
            oldest = graph.snapshot(graph.adjacency(backward).times[0])
        else:
            oldest = graph.snapshot(max_wait.oldest[graph.time_of(active)])
        if backward:
            return timeline[bisect_right(timeline, active) : bisect_left(timeline, oldest.stop)]
        return timeline[bisect_left(timeline, oldest.start) : bisect_left(timeline, active)]


class BestPaths(NamedTuple):
    last_segments: list[Segment]  # the ways in which a best path can end, in the order of ties
    predecessors: Predecessors | None = None  # None if no path takes an edge

    @property
    def exist(self) -> bool:
        return bool(self.last_segments)

    def paths(self) -> Iterator[list[int]]:
        """Every best path, lazily, by depth-first search. There is no dead end, so each costs only its length."""
        path: list[int] = []
        stack = [(iter(self.last_segments), 0)]
        while stack:
            segments, length = stack[-1]
            segment = next(segments, None)
            if segment is None:
                stack.pop()
                continue
            path[length:] = segment.actives
            if segment.previous is None:
                yield path[::-1]
            else:
                stack.append((iter(self._into(segment.previous)), len(path)))

    def pieces(self) -> Iterator[list[int]]:
        """Stretches of path that together hold every step of every best path."""
        pending, seen = list(self.last_segments), set()
        while pending:
            actives, previous = pending.pop()
            if previous is None:
                yield [*reversed(actives)]
                continue
            yield [previous.active, *reversed(actives)]
            if previous not in seen:
                seen.add(previous)
                pending += self._into(previous)

    def _into(self, arrival: Arrival) -> list[Segment]:
        assert self.predecessors is not None
        return self.predecessors.of(arrival)


def best_paths(graph: EvolvingGraph, route: Route, rules: Rules, measure: PathMeasure) -> BestPaths:
    if route.target == graph.node_of[route.root]:
        return _without_edges(route)
    if rules.max_hops is None or measure in ("hops", "arrival"):
        return _search(graph, route, rules, measure)
    # Here a limit costs a sweep for each hop, so first see whether it allows nothing, or changes nothing.
    if not _search(graph, route, rules, "hops").exist:
        return BestPaths([])
    unlimited = _search(graph, route, rules._replace(max_hops=None), measure)
    if _stay_within(unlimited, rules.max_hops):
        return unlimited
    return _search(graph, route, rules, measure)


def _stay_within(best: BestPaths, max_hops: int) -> bool:
    """Whether no best path can have more hops. Each edge costs 1, so their cost is a bound."""
    assert best.predecessors is not None
    arrives = best.predecessors.swept.arrives
    return all(arrives[last.previous.active] <= max_hops for last in best.last_segments if last.previous)


def _without_edges(route: Route) -> BestPaths:
    if route.end is None or route.end == route.root:
        return BestPaths([Segment((route.root,), None)])
    if _is_after(route, route.end, route.root):
        return BestPaths([Segment((route.end, route.root), None)])
    return BestPaths([])


def _search(graph: EvolvingGraph, route: Route, rules: Rules, measure: PathMeasure) -> BestPaths:
    adjacency = graph.adjacency(route.backward)

    def sweep(costs: Costs, start_time: int) -> JourneyCosts:
        return journey_costs(adjacency, rules, costs, graph.node_of[route.root], start_time)

    costs = {"distance": STEPS, "duration": START_TIME}.get(measure, hop_costs(rules))
    swept = sweep(costs, graph.time_of(route.root))
    cost_of = _arrivals_at_target(graph, route, swept.arrives)
    if not cost_of:
        return BestPaths([])
    # `min` takes the first on a tie, which is the earliest arrival.
    if measure == "distance":
        best = _fewest_steps(cost_of, route.end)
    elif measure == "hops":
        best = [min(cost_of, key=cost_of.__getitem__)]
    elif measure == "arrival":
        best = [next(iter(cost_of))]
    else:
        start_of = {active: adjacency.times[-cost] for active, cost in cost_of.items()}
        tick = graph.times.tick
        best = [min(start_of, key=lambda active: abs(tick(graph.time_of(active)) - tick(start_of[active])))]
        swept = sweep(hop_costs(rules), start_of[best[0]])  # to break ties by the fewest edges
    hops = UNREACHED if rules.max_hops is None else rules.max_hops
    last_segments = []
    for active in best:
        final_wait = () if route.end is None or route.end == active else (route.end,)
        last_segments.append(Segment(final_wait, Arrival(active, hops)))
    return BestPaths(last_segments, Predecessors(graph, route, rules, swept))


def _arrivals_at_target(graph: EvolvingGraph, route: Route, arrives: memoryview) -> dict[int, int]:
    """The cost of each arrival at the target that is not after the end, in the order of the search."""
    timeline = graph.timelines.of(route.target)
    arrivals = sorted(zip(timeline, gather(arrives, timeline), strict=True), reverse=route.backward)
    return {
        active: cost
        for active, cost in arrivals
        if cost != UNREACHED and (route.end is None or not _is_after(route, active, route.end))
    }


def _fewest_steps(distance_of: dict[int, int], end: int | None) -> list[int]:
    """The arrivals with which shortest paths end, by time."""
    if end is None:
        return [min(sorted(distance_of), key=distance_of.__getitem__)]
    steps = {active: distance if active == end else distance + 1 for active, distance in distance_of.items()}
    fewest = min(steps.values())
    return sorted(active for active in steps if steps[active] == fewest)


def _is_after(route: Route, active: int, other: int) -> bool:
    return active < other if route.backward else active > other
