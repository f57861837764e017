"""Searches from a batch of roots: the units of work for a thread or a cluster. Answers are bytes of int32."""

from collections.abc import Sequence
from typing import NamedTuple

from evobfs.base._vectors import filled
from evobfs.base.arrays import packed
from evobfs.graph.model import Adjacency
from evobfs.search._lane_totals import count_bits
from evobfs.search.lanes import LaneType, plan_sweeps
from evobfs.search.rules import Rules
from evobfs.search.sweep import first_arrivals

# Each hop costs a layer of 64 bytes a node, so past this a sweep for each root is the better way.
_MOST_LAYERS = 48


class ReachRows(NamedTuple):
    roots: bytes
    actives: bytes
    hops: bytes
    parents: bytes  # if they were asked for


class ListReach:
    """Where journeys from each root first reach each other node."""

    def __init__(self, adjacency: Adjacency, rules: Rules, *, with_parents: bool) -> None:
        self._adjacency, self._rules, self._with_parents = adjacency, rules, with_parents

    def __call__(self, roots: Sequence[int]) -> ReachRows:
        found = [first_arrivals(self._adjacency, self._rules, root, with_parents=self._with_parents) for root in roots]
        return ReachRows(
            b"".join(filled(len(arrivals.actives), root) for root, arrivals in zip(roots, found, strict=True)),
            b"".join(arrivals.actives for arrivals in found),
            b"".join(arrivals.hops for arrivals in found),
            b"".join(arrivals.parents or b"" for arrivals in found),
        )


class CountReach:
    """How many other nodes each root reaches. The roots are nodes' first active nodes, in the order met."""

    batch_size = LaneType().per_line

    def __init__(self, adjacency: Adjacency, rules: Rules) -> None:
        self._plan = plan_sweeps(adjacency, rules)

    def __call__(self, roots: Sequence[int]) -> bytes:
        adjacency, rules = self._plan.adjacency, self._plan.rules
        if rules.max_hops is not None and not 0 < rules.max_hops < _MOST_LAYERS:
            return bytes(packed("i", (len(first_arrivals(adjacency, rules, root).actives) for root in roots)))
        lines, _ = self._plan.sweep(LaneType(), roots)
        return bytes(count_bits(lines)[: len(roots)])
