from decimal import Decimal

from evobfs.graph.model import Adjacency, Timelines
from evobfs.questions.count import Selection
from evobfs.search._budget import Ledger

def all_paths(
    adjacency: Adjacency,
    components: tuple[memoryview, memoryview],
    root: int,
    selection: Selection,
    ledger: Ledger,
) -> None: ...
def shortest_paths(adjacency: Adjacency, distances: memoryview, selection: Selection, ledger: Ledger) -> None: ...
def walks(
    adjacency: Adjacency,
    node_timelines: Timelines,
    root: int,
    steps: int,
    selection: Selection,
    ledger: Ledger,
) -> None: ...
def as_int64(counts: list[Decimal]) -> memoryview: ...
