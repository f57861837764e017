"""The best paths from a root to a target: a sweep for the costs, then a walk back from the end."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from evobfs.base._vectors import gather
from evobfs.errors import UsageError
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.search._bfs_tree import having
from evobfs.search.rules import Rules
from evobfs.search.sweep import Costs, hop_costs, journey_costs, turn_of

Criterion = Literal["distance", "hops", "arrival", "duration"]


class Arrival(NamedTuple):
    """A best journey's arrival at an active node, with at most this many hops behind it."""

    active: int
    hops: int


class Leg(NamedTuple):
    """One move back along a path: the active nodes passed, and the arrival before them, if any."""

    actives: tuple[int, ...]
    previous: Arrival | None


class PathSearch:
    def __init__(self, graph: EvolvingGraph, backward: bool, rules: Rules, root: int) -> None:
        self._graph, self._rules, self._root = graph, rules, root
        self._direction = graph.adjacency(backward)
        self._legs_before = cache(self._find_legs)

    def _sweep(self, costs: Costs, turn: int) -> memoryview:
        self._costs = costs
        self._layers = journey_costs(self._direction, self._rules, costs, self._graph.node_of[self._root], turn)
        return self._layers[-1].arrives

    def _is_after(self, active: int, other: int) -> bool:
        return active < other if self._direction.backward else active > other

    def last_legs(self, goal: int, end: int | None, by: Criterion) -> list[Leg]:
        """Find the costs, and return the ways in which a best path can end, in the order of ties."""
        rules = self._rules
        if rules.max_hops is None or by in ("hops", "arrival"):
            return self._last_legs(goal, end, by)
        # Here a limit costs a sweep for each hop, so first see whether it allows nothing, or changes nothing.
        if not self._last_legs(goal, end, "hops"):
            return []
        self._rules = rules._replace(max_hops=None)
        legs = self._last_legs(goal, end, by)
        if all(leg.previous is None or self._layers[-1].arrives[leg.previous.active] <= rules.max_hops for leg in legs):
            return legs
        self._rules = rules
        return self._last_legs(goal, end, by)

    def _last_legs(self, goal: int, end: int | None, by: Criterion) -> list[Leg]:
        root, rules = self._root, self._rules
        if goal == self._graph.node_of[root]:
            if end is None or end == root:
                return [Leg((root,), None)]
            return [Leg((end, root), None)] if self._is_after(end, root) else []
        costs = {"distance": Costs(), "duration": Costs(0, 0, by_start=True)}.get(by, hop_costs(rules))
        arrives = self._sweep(costs, turn_of(self._direction, root))
        timeline = self._graph.timelines.of(goal)
        reached = {
            active: cost
            for active, cost in zip(timeline, gather(arrives, timeline), strict=True)
            if cost != UNREACHED and (end is None or not self._is_after(active, end))
        }
        if not reached:
            return []
        in_turn = list(reached)[:: -1 if self._direction.backward else 1]
        if by == "distance":
            steps = {active: cost + (end not in (None, active)) for active, cost in reached.items()}
            least = min(steps.values())
            best = [active for active, cost in steps.items() if cost == least][: 1 if end is None else None]
        elif by == "duration":
            best = [min(in_turn, key=lambda active: self._duration(active, reached[active]))]
            self._sweep(hop_costs(rules), len(self._graph.times) - reached[best[0]])
        else:
            best = [min(in_turn, key=reached.__getitem__) if by == "hops" else in_turn[0]]
        hops = UNREACHED if rules.max_hops is None else rules.max_hops
        return [Leg(() if end is None or end == active else (end,), Arrival(active, hops)) for active in best]

    def _duration(self, arrival: int, cost: int) -> int:
        times = self._graph.times
        if times.kind == "label":
            raise UsageError("--by duration needs times that can be measured, and labels cannot.\nUse --by arrival.")
        start = cost - 1 if self._direction.backward else len(times) - cost
        return abs(times.tick(self._graph.time_of(arrival)) - times.tick(start))

    def _find_legs(self, arrival: Arrival) -> list[Leg]:
        """The ways to an arrival that cost no more than its best, by time and then node."""
        graph, root = self._graph, self._root
        # With a single layer, the cost itself bounds the hops, so arrivals need not differ by them.
        layered = len(self._layers) > 1 or self._layers[0].before is not self._layers[0].arrives
        layer = self._layers[min(arrival.hops, len(self._layers)) - 1]
        hops = arrival.hops - layered
        cost = layer.arrives[arrival.active] - 1
        legs = []
        for source in having(
            layer.departs, graph.adjacency(not self._direction.backward).targets(arrival.active), cost
        ):
            if graph.node_of[source] == graph.node_of[root]:
                legs.append(Leg((arrival.active, source, root)[: 2 if source == root else 3], None))
                continue
            before = having(layer.before, self._fresh_at(source), cost - self._costs.wait)
            if not self._rules.strict and layer.before[source] == cost:
                before.append(source)
            for active in sorted(before):
                passed = (arrival.active,) if active == source else (arrival.active, source)
                legs.append(Leg(passed, Arrival(active, hops)))
        return legs

    def _fresh_at(self, active: int) -> memoryview:
        """The active nodes of the same node from which a journey may wait until this one."""
        graph, oldest = self._graph, self._rules.oldest
        timeline = graph.timelines.of(graph.node_of[active])
        turn = 0 if oldest is None else oldest[turn_of(self._direction, active)]
        if self._direction.backward:
            stop = graph.snapshot_start[len(graph.times) - turn]
            return timeline[bisect_right(timeline, active) : bisect_left(timeline, stop)]
        return timeline[bisect_left(timeline, graph.snapshot_start[turn]) : bisect_left(timeline, active)]

    def paths(self, last_legs: list[Leg]) -> Iterator[list[int]]:
        """Every best path, lazily. No leg is a dead end, so each path costs only its length."""
        trail: list[int] = []
        choices = [(iter(last_legs), 0)]
        while choices:
            legs, length = choices[-1]
            leg = next(legs, None)
            if leg is None:
                choices.pop()
                continue
            trail[length:] = leg.actives
            if leg.previous is None:
                yield trail[::-1]
            else:
                choices.append((iter(self._legs_before(leg.previous)), len(trail)))

    def pieces(self, last_legs: list[Leg]) -> Iterator[list[int]]:
        """Stretches of path that together hold every step of every best path."""
        pending, seen = list(last_legs), set()
        while pending:
            actives, previous = pending.pop()
            yield [*actives, *(previous or ())[:1]][::-1]
            if previous is not None and previous not in seen:
                seen.add(previous)
                pending += self._legs_before(previous)
