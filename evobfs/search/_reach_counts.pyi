from collections.abc import Sequence

from evobfs.graph.model import Adjacency
from evobfs.search._components import StrongComponents
from evobfs.search._slots import Slots
from evobfs.search.rules import Rules

ROOTS: int

class BitSweep:
    def __init__(
        self, adjacency: Adjacency, rules: Rules, components: StrongComponents | None, slots: Slots | None
    ) -> None: ...
    def count(self, nodes: Sequence[int], start_time: int) -> memoryview: ...
