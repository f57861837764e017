"""The best paths from a root to a target: a sweep for the costs, then a walk back from the end."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from functools import cache
from itertools import chain, islice, pairwise
from typing import Literal, NamedTuple

import pyarrow as pa

from evobfs._vectors import gather
from evobfs.arrays import packed, to_arrow
from evobfs.errors import UsageError
from evobfs.graph.lookup import find_active, find_node, find_root
from evobfs.graph.model import FAR, EvolvingGraph
from evobfs.results import BATCH_ROWS, Drawing, Result, batch_of
from evobfs.search._tree import having
from evobfs.search.drawing import draw
from evobfs.search.rules import Rules, journey_rules
from evobfs.search.sweep import Costs, hop_costs, journey_costs, turn_of
from evobfs.wording import literal, plural, quote

Criterion = Literal["distance", "hops", "arrival", "duration"]


class Arrival(NamedTuple):
    """A best journey's arrival at an active node, with at most this many hops behind it."""

    active: int
    hops: int


class Leg(NamedTuple):
    """One move back along a path: the active nodes passed, and the arrival before them, if any."""

    actives: tuple[int, ...]
    previous: Arrival | None


def path(
    graph: EvolvingGraph,
    node: str,
    target: str,
    *,
    at: str | None = None,
    to_time: str | None = None,
    backward: bool = False,
    by: Criterion = "distance",
    limit: int | None = 1,
    strict: bool = False,
    max_wait: str | None = None,
    max_hops: int | None = None,
) -> Result:
    """Up to `limit` of the best paths; all of them if it is None."""
    root = find_root(graph, node, at, last=backward)
    goal = find_node(graph, target)
    end = None if to_time is None else find_active(graph, goal, to_time, "--to-time")
    rules = journey_rules(graph, backward, strict, max_wait, max_hops)
    search = _PathSearch(graph, backward, rules, root)
    last_legs = search.last_legs(goal, end, by)

    def paths() -> Iterator[list[int]]:
        return islice(search.paths(last_legs), None if limit is None else min(limit, 2**62))

    def summary() -> str:
        first = next(paths())
        waits = sum(graph.node_of[a] == graph.node_of[b] for a, b in pairwise(first))
        ends = (first[-1], root) if backward else (root, first[-1])
        return (
            f"{' to '.join(map(graph.describe, ends))}: {plural(len(first) - 1, 'step')} "
            f"({plural(len(first) - 1 - waits, 'edge')}, {plural(waits, 'wait')})."
        )

    def drawing() -> Drawing:
        # There may be 2^70 paths, but their steps are few.
        pieces = search.pieces(last_legs) if limit is None else paths()
        steps = sorted({pair[::-1] if backward else pair for piece in pieces for pair in pairwise(piece)})
        actives = sorted({*chain.from_iterable(steps), root} if last_legs else ())
        return draw(graph, packed("i", actives), *(packed("i", (step[k] for step in steps)) for k in (0, 1)))

    shape: Literal["backward path", "path"] = "backward path" if backward else "path"
    if last_legs:
        return Result(_batches(graph, paths()), None, summary, shape, drawing)
    under_rules = " under these rules" if strict or max_wait is not None or max_hops is not None else ""
    missed = no_path(graph, root, target, to_time, backward) + under_rules
    return Result(_batches(graph, paths()), 0, None, shape, drawing, missed=missed)


def no_path(graph: EvolvingGraph, root: int, target: str, to_time: str | None, backward: bool) -> str:
    here = f"{quote(graph.name(graph.node_of[root]))} at {literal(graph.times.text(graph.time_of(root)))}"
    there = quote(target) + ("" if to_time is None else f" at {literal(to_time)}")
    return f"no path from {there} to {here}" if backward else f"no path from {here} to {there}"


def _batches(graph: EvolvingGraph, paths: Iterator[list[int]]) -> Iterator[pa.RecordBatch]:
    """The first path is a batch of its own, so that it prints at once; later batches grow."""
    numbered, size = enumerate(paths, 1), 1
    while True:
        numbers: list[int] = []
        steps: list[int] = []
        actives: list[int] = []
        for number, one in numbered:
            numbers += [number] * len(one)
            steps += range(len(one))
            actives += one
            if len(actives) >= size:
                break
        if actives or size == 1:
            counters = {"path": to_arrow(packed("q", numbers)), "step": to_arrow(packed("i", steps))}
            yield batch_of(counters | graph.columns(packed("i", actives)))
        if not actives:
            return
        size = min(8 * size, BATCH_ROWS)


class _PathSearch:
    def __init__(self, graph: EvolvingGraph, backward: bool, rules: Rules, root: int) -> None:
        self._graph, self._rules, self._root = graph, rules, root
        self._direction = graph.direction(backward)
        self._legs_before = cache(self._find_legs)

    def _sweep(self, costs: Costs, turn: int) -> memoryview:
        self._costs = costs
        self._layers = journey_costs(
            self._direction, self._rules, costs, self._graph.node_of[self._root], turn
        )
        return self._layers[-1].arrives

    def _is_after(self, active: int, other: int) -> bool:
        return active < other if self._direction.backward else active > other

    def last_legs(self, goal: int, end: int | None, by: Criterion) -> list[Leg]:
        """Find the costs, and return the ways in which a best path can end, in the order of ties."""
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
            if cost != FAR and (end is None or not self._is_after(active, end))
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
        hops = FAR if rules.max_hops is None else rules.max_hops
        return [Leg(() if end is None or end == active else (end,), Arrival(active, hops)) for active in best]

    def _duration(self, arrival: int, cost: int) -> int:
        times = self._graph.times
        if times.kind == "label":
            raise UsageError(
                "--by duration needs times that can be measured, and labels cannot.\nUse --by arrival."
            )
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
            layer.departs, graph.direction(not self._direction.backward).targets(arrival.active), cost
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
