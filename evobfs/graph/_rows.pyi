from typing import NamedTuple

from evobfs.graph.build import Rows
from evobfs.graph.nodes import Nodes

class RowCounts(NamedTuple):
    per_time: memoryview  # the rows that are edges, at each time; then one spare item
    name_is_used: memoryview
    edges: int  # duplicates included
    self_loops: int
    skipped: int
    outside_window: int
    filtered: int

class EdgeKeys(NamedTuple):
    keys: memoryview  # source << node_bits | target, grouped by snapshot
    start: memoryview  # each snapshot's first key, and then their number
    node_count: int
    node_bits: int

def count_rows(rows: Rows, canonical_names: memoryview | None) -> RowCounts: ...
def compact_ticks(ticks: memoryview, per_time: memoryview) -> int: ...
def group_by_time(rows: Rows, counts: RowCounts, nodes: Nodes, directed: bool) -> EdgeKeys: ...
