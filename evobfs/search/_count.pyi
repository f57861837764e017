from decimal import Decimal

from evobfs.graph.model import Direction, Timelines
from evobfs.questions.count import Selection
from evobfs.search._budget import Ledger

def all_paths(
    direction: Direction,
    components: tuple[memoryview, memoryview],
    root: int,
    selection: Selection,
    ledger: Ledger,
) -> None: ...
def shortest_paths(direction: Direction, distances: memoryview, selection: Selection, ledger: Ledger) -> None: ...
def walks(
    direction: Direction,
    node_timelines: Timelines,
    root: int,
    steps: int,
    selection: Selection,
    ledger: Ledger,
) -> None: ...
def as_int64(counts: list[Decimal]) -> memoryview: ...
