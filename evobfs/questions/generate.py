"""The paper's random evolving graphs."""

from evobfs.base.arrays import to_arrow
from evobfs.base.results import Columns, Result, in_batches
from evobfs.graph import _random
from evobfs.times._print import as_text


def generate(nodes: int, times: int, edges: int, seed: int) -> Result:
    def columns(rows: slice) -> Columns:
        drawn = _random.rows(nodes, times, seed % 2**64, rows.start, rows.stop - rows.start)
        source, target, time = map(to_arrow, drawn)
        return {"source": as_text(source), "target": as_text(target), "time": time}

    return Result(in_batches(edges, columns), edges)
