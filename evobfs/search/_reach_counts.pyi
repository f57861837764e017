from collections.abc import Sequence

from evobfs.graph.model import Adjacency
from evobfs.search.rules import Rules

ROOTS: int

class BitSweep:
    def __init__(
        self, adjacency: Adjacency, rules: Rules, components: tuple[memoryview, memoryview] | None
    ) -> None: ...
    def count(self, nodes: Sequence[int], first_turn: int) -> memoryview: ...
