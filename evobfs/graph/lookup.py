"""From the names and times that users give to nodes and active nodes, or to a helpful refusal."""

import unicodedata
from bisect import bisect_left
from collections.abc import Sequence

from evobfs.base.arrays import string_bytes
from evobfs.base.wording import listing, literal, quote
from evobfs.errors import UsageError
from evobfs.graph import _derive, _order
from evobfs.graph.model import EvolvingGraph
from evobfs.times.buckets import bucket_of

_NAMES_COMPARED = 20_000


def node_number(graph: EvolvingGraph, name: str) -> int | None:
    text = unicodedata.normalize("NFC", name.strip())
    node = _order.find(graph.names, text.encode(errors="surrogatepass"))
    return None if node < 0 else node


def find_node(graph: EvolvingGraph, name: str) -> int:
    node = node_number(graph, name)
    if node is not None:
        return node
    windowed = graph.tally is None or graph.tally.outside_window
    where = " between --since and --until" if windowed else ""
    if not len(graph.names):
        remedy = "The graph has no edges: `evobfs info` shows what became of the rows."
    elif close := close_names(graph, name):
        remedy = f"Did you mean {' or '.join(map(quote, close))}?"
    else:
        remedy = f"Its nodes include {listing(graph.names[:3].to_pylist())}; `evobfs active` lists them all."
    raise UsageError(f"unknown node {quote(name)}: no edge{where} touches it.\n{remedy}")


def close_names(graph: EvolvingGraph, name: str) -> list[str]:
    from difflib import get_close_matches

    wanted, names = name.strip().casefold()[:100], graph.names
    if len(names) > _NAMES_COMPARED:
        import pyarrow.compute as pc

        # Comparing every name would take seconds. One slip leaves at least one half of a name whole.
        plain = wanted.encode(errors="replace").decode()
        start, end = plain[: len(plain) // 2 + 1], plain[len(plain) // 2 :]
        lowered = pc.utf8_lower(names)
        tests = pc.equal(lowered, plain), pc.starts_with(lowered, start), pc.ends_with(lowered, end)
        texts = [text for test in tests for text in names.filter(test)[: _NAMES_COMPARED // 4].to_pylist()]
    else:
        texts = names.to_pylist()
    folded = {text.casefold()[:100]: text for text in texts}
    close = get_close_matches(wanted, folded, 3) or [text for text in folded if wanted and wanted in text][:3]
    return [folded[text] for text in close]


def split_id(graph: EvolvingGraph) -> str | None:
    """Find a name such as 7.0 beside 7: pandas writes a column of ids that way once one is missing."""
    if b".0" not in string_bytes(graph.names):
        return None
    for name in graph.names[-_NAMES_COMPARED:].to_pylist():
        if name.endswith(".0") and name[:-2].isdecimal() and node_number(graph, name[:-2]) is not None:
            return str(name)
    return None


def time_number(graph: EvolvingGraph, text: str, option: str) -> tuple[int, bool]:
    """Return the first snapshot that is not before this time, and whether it is this time's."""
    times = graph.times
    if not len(times):
        return 0, False
    value = bucket_of(times, times.read(text, option)[0])
    index = times.count_before(value)
    return index, index < len(times) and times.value(index) == value


def find_time(graph: EvolvingGraph, text: str, option: str) -> int:
    time, found = time_number(graph, text, option)
    if not found:
        raise UsageError(f"no edge has the time {literal(text)} ({option}).\n{nearest_times(graph, time)}")
    return time


def nearest_times(graph: EvolvingGraph, position: int) -> str:
    return _nearest(graph, range(len(graph.times)), position)


def active_at(graph: EvolvingGraph, node: int, time: int) -> int | None:
    snapshot = graph.snapshot(time)
    active = bisect_left(graph.node_of, node, snapshot.start, snapshot.stop)
    return active if active in snapshot and graph.node_of[active] == node else None


def find_active(graph: EvolvingGraph, node: int, text: str, option: str) -> int:
    time, found = time_number(graph, text, option)
    active = active_at(graph, node, time) if found else None
    if active is None:
        times = _derive.owners(graph.snapshot_start, _derive.positions_of(graph.node_of, node))
        remedy = _nearest(graph, times, bisect_left(times, time))
        if option == "--at":
            remedy += " To start from any instant, use --since or --until."
        raise UsageError(f"node {quote(graph.name(node))} is not active at {literal(text)} ({option}).\n{remedy}")
    return active


def find_root(graph: EvolvingGraph, name: str, at: str | None, last: bool) -> int:
    """Return the active node of this name at this time; without one, at its first time, or its last."""
    node = find_node(graph, name)
    return _derive.scan_for(graph.node_of, node, last) if at is None else find_active(graph, node, at, "--at")


def _nearest(graph: EvolvingGraph, times: Sequence[int], position: int) -> str:
    near = [literal(graph.times.text(time)) for time in times[max(position - 1, 0) : position + 1]]
    if not near:
        return "The graph has no edges."
    return f"The nearest active {'times are' if len(near) > 1 else 'time is'} {' and '.join(near)}."
