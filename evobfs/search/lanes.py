"""What the lanes of _lane_sweep.pyx may hold, and what its sweeps of one graph share."""

from collections.abc import Sequence
from typing import NamedTuple

from evobfs.graph.model import Adjacency
from evobfs.search._components import StrongComponents, strong_components
from evobfs.search._events import list_events, list_trip_ends
from evobfs.search._lane_sweep import LaneSweep
from evobfs.search._slots import Slots, assign_slots
from evobfs.search.rules import Rules

LINE_BITS = 512


class LaneType(NamedTuple):
    """A bit says whether a root's journeys have come. A wider lane holds their fewest hops or their latest start."""

    bits: int = 1
    counts_hops: bool = False  # down from `own_value`; 1 stands for that many or more
    clock: memoryview | None = None  # for starts: an int64 for each time, rising from 1 in the order of the search
    weights: memoryview | None = None  # for bits: what a first arrival at each time adds to `arrival_weights`

    @property
    def per_line(self) -> int:
        return LINE_BITS // self.bits

    @property
    def own_value(self) -> int:
        """The largest value, which a root's lane has at the root."""
        return {1: 1, 8: 255, 32: 2**31 - 1, 64: 2**63 - 1}[self.bits]


class LanePlan(NamedTuple):
    adjacency: Adjacency
    rules: Rules
    components: StrongComponents | None
    slots: Slots | None
    events: memoryview | None  # or with slots, the ends of trips

    def sweep(self, lanes: LaneType, roots: Sequence[int]) -> tuple[memoryview, memoryview]:
        """Return each node's lanes, and each root's `arrival_weights`.

        The roots are nodes' first active nodes, in the order met.
        """
        sweep = LaneSweep(self, lanes)
        lines = sweep.run([self.adjacency.node_of[root] for root in roots], self.adjacency.time_of(roots[0]))
        return lines, sweep.arrival_weights


def plan_sweeps(adjacency: Adjacency, rules: Rules) -> LanePlan:
    components = slots = events = None
    if not rules.strict and rules.max_hops is None:
        components = strong_components(adjacency, rules.stops)
    if adjacency.has_trips or rules.min_wait is not None:
        slots = assign_slots(adjacency, rules)
    if rules.min_wait is None and rules.max_wait is None and rules.stops is None:
        events = list_events(adjacency) if slots is None else list_trip_ends(adjacency, slots.of_active)
    return LanePlan(adjacency, rules, components, slots, events)
