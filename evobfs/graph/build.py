"""Build the graph from rows. Each large array is let go as soon as it has been used."""

import unicodedata
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import pyarrow as pa

from evobfs.base import limits
from evobfs.base._cells import Cells
from evobfs.base._vectors import gather_strings, positions_except, sequence
from evobfs.base.arrays import Growing, discard, from_arrow, string_bytes, text_array, zeros
from evobfs.base.threads import in_threads
from evobfs.errors import InputError, LimitError
from evobfs.graph import _build
from evobfs.graph._intern import NameTable
from evobfs.graph._order import sort_names
from evobfs.graph.model import EvolvingGraph, Tally
from evobfs.times.axis import Times

_PAIRS_PER_PART = 100_000
_PARTS_PER_THREAD = 5


@dataclass
class Rows:
    """Numbered rows. A row that is not an edge has a RowStatus (base/_row_status.pxd) as its time."""

    names: pa.Array
    sources: memoryview
    targets: memoryview
    times: Times
    time_of_row: memoryview


def intern_names(batches: Iterable[tuple[Cells, Cells]]) -> tuple[pa.Array, memoryview, memoryview]:
    """Return the distinct names, and the numbers of every row's source and target among them."""
    table, sources, targets = NameTable(), Growing("i"), Growing("i")
    for source, target in batches:
        table.intern(source, sources.extend(len(source)))
        table.intern(target, targets.extend(len(target)))
    return table.release(), sources.release(), targets.release()


def build_graph(rows: Rows, directed: bool, threads: int) -> EvolvingGraph:
    """Build the graph. This uses `rows` up."""
    names, same_as = _normalised(rows.names)
    count = len(rows.time_of_row)
    per_time, used, skipped, outside, loops = _build.count_rows(
        rows.sources, rows.targets, rows.time_of_row, same_as, len(rows.times), len(names)
    )
    kept = count - skipped - outside - loops
    _check_size(kept if directed else 2 * kept, "edges, counting each way of an undirected one")
    in_order = positions_except(used, 0)
    ranks, nodes = sort_names(names, in_order)
    names = _checked_text(gather_strings(names, in_order[:nodes]))
    bits = nodes.bit_length()
    times = _with_edges(rows.times, per_time)
    del rows.times
    pairs, starts = _build.group_rows(
        rows.sources,
        rows.targets,
        rows.time_of_row,
        ranks,
        per_time,
        kept << (not directed),
        bits,
        not directed,
    )
    del rows.sources, rows.targets, rows.time_of_row
    node_of, edge_start, edge_target = _adjacency(pairs, starts, nodes, bits, threads)
    edges = len(edge_target) if directed else len(edge_target) // 2
    tally = Tally(loops, kept - edges, skipped, outside)
    return EvolvingGraph(names, times, starts, node_of, edge_start, edge_target, directed, tally)


def _with_edges(times: Times, per_time: memoryview) -> Times:
    if times.ticks.type == pa.int64():
        # There may be a time for every row, so spare the copy.
        return replace(times, ticks=times.ticks[: _build.close_up(from_arrow(times.ticks, "q"), per_time)])
    return times.select(positions_except(per_time, 0))


def _adjacency(
    pairs: memoryview, starts: memoryview, nodes: int, bits: int, threads: int
) -> tuple[memoryview, memoryview, memoryview]:
    """Return node_of, edge_start and edge_target. `starts` becomes snapshot_start."""
    parts = min(threads * _PARTS_PER_THREAD, len(pairs) // _PAIRS_PER_PART + 1)
    threads = min(threads, parts)
    cuts = [bisect_left(starts, len(pairs) * part // parts) for part in range(parts + 1)]
    ranges = [(first, stop, starts[first], starts[stop]) for first, stop in pairwise(cuts)]
    sizes = list(in_threads(lambda r: _build.measure(pairs, starts[r[0] : r[1] + 1], nodes, bits), ranges, threads))
    first_active = list(accumulate((active for active, _ in sizes), initial=0))
    first_edge = list(accumulate((edges for _, edges in sizes), initial=0))
    active, edges = first_active[-1], first_edge[-1]
    _check_size(active, "active nodes")
    lists = zeros("i", active), zeros("i", active + 1), zeros("i", edges)

    def fill(part: int) -> None:
        first, stop, first_row, last_row = ranges[part]
        _build.fill(pairs, starts[first:stop], last_row, nodes, bits, first_active[part], first_edge[part], *lists)
        discard(pairs, first_row, last_row)

    list(in_threads(fill, range(parts), threads))
    starts[-1], lists[1][-1] = active, edges
    return lists


def _normalised(names: pa.Array) -> tuple[pa.Array, memoryview | None]:
    """Return the names in NFC, and if that changed any, a number for each that equal names share."""
    text = string_bytes(names)
    if text.isascii() or unicodedata.is_normalized("NFC", text.decode(errors="replace")):
        return names, None
    raw = names.view(pa.large_binary()).to_pylist()
    names = text_array([unicodedata.normalize("NFC", name.decode(errors="surrogateescape")) for name in raw])
    return names, sort_names(names, sequence(0, len(names)))[0]


def _checked_text(names: pa.Array) -> pa.Array:
    """Text files are checked as they are decoded, but nothing checks the strings of a Parquet file."""
    try:
        names.validate(full=True)
    except pa.ArrowInvalid:
        raise InputError("a node's name is not valid UTF-8.\nWrite the file again, as UTF-8.") from None
    return names


def _check_size(count: int, what: str) -> None:
    if count > limits.ITEMS:
        raise LimitError(
            f"the graph has {count:,} {what}, and the limit is {limits.ITEMS:,}.\nNarrow it with --since and --until."
        )
