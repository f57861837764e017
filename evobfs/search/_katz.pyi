from evobfs.graph.model import Adjacency
from evobfs.search._components import StrongComponents

class NoConvergence(Exception):
    time: int

def katz_scores(adjacency: Adjacency, strong_components: StrongComponents, alpha: float) -> memoryview: ...
