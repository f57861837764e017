"""The best paths from a root to a target, as rows or as a drawing."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, islice, pairwise
from typing import Literal

import pyarrow as pa

from evobfs.base.arrays import packed, to_arrow
from evobfs.base.results import BATCH_ROWS, Drawing, Result, batch_of
from evobfs.base.wording import literal, plural, quote
from evobfs.graph.lookup import find_active, find_node, find_root
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.shared.subgraph import draw
from evobfs.search.best_paths import Criterion, Leg, PathSearch
from evobfs.search.rules import Rules, journey_rules

_COUNTED = 100  # paths, for the summary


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
    rules = journey_rules(graph, backward, strict, max_wait, max_hops)
    root, search, last_legs = _search(graph, node, target, at, to_time, backward, by, rules)

    def paths() -> Iterator[list[int]]:
        return islice(search.paths(last_legs), None if limit is None else min(limit, 2**62))

    def summary() -> str:
        first, *others = islice(paths(), _COUNTED + 1)
        first = first[::-1] if backward else first
        edges = [a for a, b in pairwise(first) if graph.node_of[a] != graph.node_of[b]]
        line = f"{plural(len(edges), 'edge')} and {plural(len(first) - 1 - len(edges), 'wait')}"
        if edges and graph.times.kind != "label":
            taken = graph.times.value(graph.time_of(edges[-1])) - graph.times.value(graph.time_of(edges[0]))
            length = f"{float(taken):.15g}" if graph.times.kind == "number" else timedelta(seconds=float(taken))
            line += f"; from first edge to last, {length}"
        if not others:
            return f"The path has {line}."
        return f"{f'Over {_COUNTED:,}' if len(others) == _COUNTED else len(others) + 1} paths. The first has {line}."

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


def shortest_path(
    graph: EvolvingGraph, node: str, target: str, at: str | None, to_time: str | None, backward: bool
) -> tuple[list[int], str | None]:
    """Return the active nodes of one shortest path; or none, and why."""
    root, search, last_legs = _search(graph, node, target, at, to_time, backward, "distance", Rules())
    return next(search.paths(last_legs), []), None if last_legs else no_path(graph, root, target, to_time, backward)


def _search(
    graph: EvolvingGraph,
    node: str,
    target: str,
    at: str | None,
    to_time: str | None,
    backward: bool,
    by: Criterion,
    rules: Rules,
) -> tuple[int, PathSearch, list[Leg]]:
    root, goal = find_root(graph, node, at, last=backward), find_node(graph, target)
    end = None if to_time is None else find_active(graph, goal, to_time, "--to-time")
    search = PathSearch(graph, backward, rules, root)
    return root, search, search.last_legs(goal, end, by)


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
