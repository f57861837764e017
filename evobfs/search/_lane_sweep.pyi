from collections.abc import Sequence

from evobfs.search.lanes import LanePlan, LaneType

class LaneSweep:
    arrival_weights: memoryview
    def __init__(self, plan: LanePlan, lanes: LaneType) -> None: ...
    def run(self, nodes: Sequence[int], start_time: int) -> memoryview: ...
