"""Sweeps from many roots at once, each of which has a lane (_lanes.pxd). They all run one schedule (_schedule.pyx)."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Literal, NamedTuple

from evobfs.base._vectors import gather, sort_order
from evobfs.base.arrays import cache_lines, flat, packed
from evobfs.base.processor import has_avx2
from evobfs.base.threads import equal_parts
from evobfs.graph.model import Adjacency
from evobfs.search import _lane_sweep
from evobfs.search._lane_sweep import LaneSweep
from evobfs.search._schedule import LOOKAHEAD, MOST_REGISTERS, compile_sweep
from evobfs.search._step_order import first_reads, order_for_cache
from evobfs.search.rules import Rules

LINE_BITS = 512
MOST_BYTE_HOPS = 254  # a byte stops counting there
CACHED_NODES = 1 << 14
FEWEST_SWEEPS_TO_REORDER = 64
_WINDOW_STEPS_PER_NODE = 4
_LONGEST_WINDOW = 1 << 24
_MOST_LAYERS = 2**16 - 1


class LaneType(NamedTuple):
    """A bit says whether a root's journeys have come. A wider lane holds their fewest hops or their latest start."""

    bits: int = 1
    counts_hops: bool = False  # down from `own_value`; 1 stands for that many or more
    clock: memoryview | None = None  # for starts: an int64 for each time, rising from 1 in the order of the search
    weights: memoryview | None = None  # for bits: what a first arrival at each time adds to `weight_sums`
    listed_hops: int | None = None  # for bytes of hops: list the first arrivals that take at most so many
    hop_limit: int | None = None  # for plain bits, at least 1: they count down from it in planes (_hop_planes.pxd)

    @property
    def planes(self) -> int:
        return 1 if self.hop_limit is None else self.own_value.bit_length()

    @property
    def holds_hops(self) -> bool:
        return self.counts_hops or self.hop_limit is not None

    @property
    def per_line(self) -> int:
        return LINE_BITS // self.bits

    @property
    def own_value(self) -> int:
        """The largest value, which a root's lane has at the root."""
        return {1: 1 + (self.hop_limit or 0), 8: 255, 32: 2**31 - 1, 64: 2**63 - 1}[self.bits]


class Needs(NamedTuple):
    """What a schedule must keep track of."""

    hops: bool
    labels: Literal["time", "active"] | None


class LanePlan:
    """It serves these lanes, and any that differ only in their width."""

    def __init__(
        self, adjacency: Adjacency, rules: Rules, lanes: LaneType, root_count: int, start_time: int | None = None
    ) -> None:
        self.node_count, self._node_of = adjacency.node_count, adjacency.node_of
        self.top = 0 if lanes.holds_hops else rules.max_hops or 0  # the last layer. A limit of 0 is not for lanes
        start_time = adjacency.times.start if start_time is None else start_time
        self.schedule = compile_sweep(adjacency, rules, self._needs(lanes), start_time)
        self._line_count = (self.top + 1) * lanes.planes * self.schedule.register_count
        if self.top >= _MOST_LAYERS or self._line_count > MOST_REGISTERS:
            raise MemoryError
        if self.node_count > CACHED_NODES and root_count >= FEWEST_SWEEPS_TO_REORDER * lanes.per_line:
            order_for_cache(self.schedule, list(self._windows()))
        self._first_read = first_reads(self.schedule, self.node_count)
        self._spare_memory: list[memoryview] = []  # fresh pages would take as long as the sweep

    def nodes_by_start(self) -> memoryview:
        """In this order, roots that start late go together, and their sweeps skip the steps before them."""
        return sort_order(flat(bytearray(self._first_read), "Q"))  # which sorts its keys too

    def _windows(self) -> Iterator[range]:
        """Stretches of steps between the loops. They are short enough that late roots still start late."""
        size = min(_WINDOW_STEPS_PER_NODE * self.node_count, _LONGEST_WINDOW)
        bounds = [0, *self.schedule.loops, len(self.schedule.steps) - LOOKAHEAD]
        for start, stop in zip(bounds[::2], bounds[1::2], strict=True):
            if stop - start > CACHED_NODES:
                yield from equal_parts(range(start, stop), (stop - start) // size + 1)

    def _needs(self, lanes: LaneType) -> Needs:
        hops = lanes.holds_hops or self.top > 0
        if lanes.listed_hops is not None:
            return Needs(hops, "active")
        return Needs(hops, None if lanes.clock is None and lanes.weights is None else "time")

    @contextmanager
    def sweep(self, lanes: LaneType, roots: Sequence[int]) -> Iterator[LaneSweep]:
        """Each root is an active node: its node's first from the plan's start on. The results are good within."""
        nodes = gather(self._node_of, packed("i", roots))
        try:
            memory = self._spare_memory.pop()
        except IndexError:
            memory = cache_lines(self._line_count)
        sweep = LaneSweep(self, lanes, memory, nodes, first_step=min(gather(self._first_read, nodes)))
        widest_kernel()(sweep)
        yield sweep
        self._spare_memory.append(memory)


def widest_kernel() -> Callable[[LaneSweep], None]:
    """Chosen where it runs, which may be on a cluster."""
    if has_avx2():
        with suppress(ImportError):  # a build for several processors lacks it
            from evobfs.search._lane_sweep_avx2 import run

            return run
    return _lane_sweep.run
