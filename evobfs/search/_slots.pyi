from typing import NamedTuple

from evobfs.graph.model import Adjacency
from evobfs.search.rules import Rules

class Slots(NamedTuple):
    of_active: memoryview
    size: int

def assign_slots(adjacency: Adjacency, rules: Rules) -> Slots: ...
