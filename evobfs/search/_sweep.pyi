from evobfs.graph.model import Direction
from evobfs.search.rules import Rules
from evobfs.search.sweep import Costs

def sweep(
    direction: Direction,
    rules: Rules,
    costs: Costs,
    root: int,
    first_turn: int,
    given: memoryview | None,
    one_hop: bool,
    departs: memoryview | None,
    arrives: memoryview | None,
) -> tuple[memoryview, memoryview]: ...
