from typing import NamedTuple

from evobfs.graph.model import Adjacency
from evobfs.search.rules import Rules

class Departures(NamedTuple):
    start: memoryview
    source: memoryview
    target: memoryview
    time: memoryview
    arrival: memoryview
    next: memoryview
    next_stop: memoryview
    target_active: memoryview
    of_edge: memoryview

def list_departures(adjacency: Adjacency, rules: Rules) -> Departures: ...
