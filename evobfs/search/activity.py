"""A first look at when the edges are."""

from fractions import Fraction
from itertools import pairwise

from evobfs.graph.model import EvolvingGraph
from evobfs.times.spans import DAY

_SPANS = {"1ms": 0.001, "1s": 1, "1m": 60, "10m": 600, "1h": 3600, "1d": DAY, "1w": 7 * DAY, "1mo": 30 * DAY}
_EPOCHS = {"epoch-s": 1, "epoch-ms": 10**3, "epoch-us": 10**6, "epoch-ns": 10**9}
_MOST_SNAPSHOTS = 1000


def activity(graph: EvolvingGraph, most: int) -> list[int]:
    """The edges in each of up to `most` equal spans from the first time to the last."""
    times, count = graph.times, len(graph.times)
    if count < 2:
        return []
    if times.kind == "label":
        bins = min(most, count)
        cuts = [count * index // bins for index in range(bins)]
    else:
        first, length = times.value(0), times.value(count - 1) - times.value(0)
        # Spans shorter than the data's own step would show gaps that are not there.
        step = min(times.value(index + 1) - times.value(index) for index in range(min(count - 1, 200)))
        steps = round(length / step) + 1
        each = -(-steps // most)
        width = (length + step) / steps * each
        cuts = [times.count_before(first + index * width - step / 2) for index in range(-(-steps // each))]
    edges = [graph.edge_start[graph.snapshot_start[cut]] for cut in (*cuts, count)]
    return [(stop - start) // (1 if graph.directed else 2) for start, stop in pairwise(edges)]


def bucket_advice(graph: EvolvingGraph) -> str:
    """A bucket that gives up to a thousand snapshots, if nearly every edge has a time of its own."""
    times = graph.times
    if times.kind == "label" or times.bucket or len(times) < max(20, 0.6 * graph.edge_count):
        return ""
    first, last = times.value(0), times.value(len(times) - 1)
    wanted = (last - first) / min(_MOST_SNAPSHOTS, len(times) // 4)
    epoch = next((name for name, unit in _EPOCHS.items() if 3e8 * unit < first and last < 4e9 * unit), None)
    if times.kind != "number":
        option = f"--bucket {_span(wanted)}"
    elif epoch:
        option = f"--time-format {epoch} --bucket {_span(wanted / _EPOCHS[epoch])}"
    else:
        power = next(power for power in range(-times.scale, 80) if Fraction(10) ** power >= wanted)
        option = f"--bucket {10**power if power >= 0 else f'1e{power}'}"
    return f"Nearly every edge has a time of its own. To group them into snapshots, try {option}"


def _span(seconds: Fraction) -> str:
    return next((name for name, length in _SPANS.items() if length >= seconds), "1y")
