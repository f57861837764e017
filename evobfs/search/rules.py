"""The rules of a journey, stated once for `reach`, `path` and `rank`.

A journey that has arrived at a node may leave it again

- in the same snapshot, unless the rules are `strict`;
- in a later one, for as long as the arrival is fresh: always, or for at most `max_wait`;
- only while it has taken fewer than `max_hops` edges.

Only an arrival restarts the clock. The root may leave at any time from its start.
Kernels see the rules through _rules.pxd.
"""

from typing import NamedTuple

from evobfs.base.wording import quote
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.search import _arrivals as _rules


class Rules(NamedTuple):
    strict: bool = False
    max_hops: int | None = None
    # For each turn of a sweep, the earliest turn whose arrivals are still fresh. None if all are.
    oldest: memoryview | None = None
    most_fresh: int = 0  # the most active nodes that such a window of turns holds


def journey_rules(
    graph: EvolvingGraph, backward: bool, strict: bool, max_wait: str | None, max_hops: int | None
) -> Rules:
    if max_hops is not None and max_hops >= len(graph.node_of):
        max_hops = None  # no best journey arrives at one active node twice
    if max_wait is None or not len(graph.times):
        return Rules(strict, max_hops)
    span = graph.times.read_span(max_wait, "--max-wait")
    if span.months:
        raise UsageError(
            f"--max-wait {quote(max_wait)} has no fixed length, as months and years differ.\n"
            "Give it in days, such as 30d or 365d."
        )
    oldest = graph.times.oldest_within(span.length, backward)
    if oldest[-1] == 0:
        return Rules(strict, max_hops)
    return Rules(strict, max_hops, oldest, _rules.most_fresh(graph.snapshot_start, oldest, backward))
