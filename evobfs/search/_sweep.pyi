from evobfs.graph.model import Adjacency
from evobfs.search.rules import Rules
from evobfs.search.sweep import Costs

def sweep(
    adjacency: Adjacency,
    rules: Rules,
    costs: Costs,
    root: int,
    first_turn: int,
    given: memoryview | None,
    one_hop: bool,
    departs: memoryview | None,
    arrives: memoryview | None,
) -> tuple[memoryview, memoryview]: ...
