"""Spread contacts over their snapshots, if the graph will fit. _contacts.pyx gives the method."""

from bisect import bisect_left
from typing import TYPE_CHECKING, NamedTuple

from evobfs.base import limits
from evobfs.base.memory import available_memory
from evobfs.base.options import ReadOptions
from evobfs.base.threads import ThreadPool
from evobfs.base.wording import plural
from evobfs.errors import LimitError
from evobfs.graph import _contacts
from evobfs.graph._contacts import Contacts, Merged
from evobfs.graph._rows import EdgeKeys, RowCounts
from evobfs.graph.nodes import Nodes, normalise_names, number_nodes
from evobfs.times.axis import Times
from evobfs.times.cuts import with_cuts
from evobfs.times.given import read_time, time_window
from evobfs.times.grid import BucketGrid, Grid, round_buckets

if TYPE_CHECKING:
    from evobfs.graph.build import Rows

_BYTES_PER_LIST_ENTRY = 4
_BYTES_PER_ACTIVE_NODE = 8
_BUILD_BYTES_PER_LIST_ENTRY = 8  # freed before a search starts
_SEARCH_BYTES_PER_ACTIVE_NODE = 8
_BYTES_PER_SNAPSHOT = 12
_BYTES_PER_WIDE_SNAPSHOT = 320  # these are made from Python's integers

_NEGLIGIBLE_BYTES = 1 << 20
# The bucket on offer should give a quick answer, not fill the machine.
_OFFERED_BYTES = 256 << 20
_OFFERED_BYTES_PER_CONTACT = 200


class SpreadContacts(NamedTuple):
    nodes: Nodes
    times: Times
    edges: EdgeKeys
    counts: RowCounts
    duplicates: int


class _Size(NamedTuple):
    is_countable: bool  # whether 32 bits can number its edges and active nodes
    memory: int

    def fits(self, memory: int) -> bool:
        return self.is_countable and self.memory <= memory


def spread_contacts(rows: "Rows", options: ReadOptions, pool: ThreadPool) -> SpreadContacts:
    """This uses `rows` up. They have at least one time."""
    directed = not options.undirected
    window = time_window(rows.times, options.since, options.until)
    names, canonical_names = normalise_names(rows.names, pool)
    selection = _contacts.select_rows(
        rows, canonical_names, window, _starts_on_bound(rows.times, window, options.since)
    )
    since = options.since if selection.cuts_start else None
    until = options.until if selection.cuts_end else None
    cut_times = with_cuts(rows.times, window, since, until, options.bucket)
    used_times = _contacts.cut(rows, window, cut_times)
    times = cut_times.times.select(used_times)
    del cut_times, rows.times

    nodes = number_nodes(names, selection.counts.name_is_used, pool)
    contacts = _contacts.sort_contacts(rows, selection, nodes, used_times, directed)
    if not rows.edges:
        del rows.sources, rows.targets, rows.time_of_row, rows.second_time_of_row, used_times
    grid = Grid(times) if options.bucket is None else BucketGrid(times, options.bucket)
    merged = _contacts.merge(contacts, grid)

    size = _size(merged, directed, has_wide_buckets=times.is_wide and options.bucket is not None)
    if not size.fits(_NEGLIGIBLE_BYTES) and not size.fits(memory := available_memory()):
        cause = _cause(contacts, merged, size, memory)
        del grid, merged
        raise LimitError(f"{cause}.\n{_remedy(contacts, times, directed, memory)}.")
    if rows.edges:
        rows.edges.keep_contacts(rows, nodes, selection.is_end_excluded, used_times, grid, merged.runs)
    edges = _contacts.spread(contacts, merged, directed)
    return SpreadContacts(nodes, grid.snapshots(merged.runs), edges, selection.counts, merged.duplicates)


def _starts_on_bound(times: Times, window: range, since: str | None) -> bool:
    return since is not None and bool(window) and times.value(window.start) == read_time(times, since, "--since")[0]


def _size(merged: Merged, directed: bool, has_wide_buckets: bool) -> _Size:
    entries = merged.edges * (1 if directed else 2)
    memory = entries * _BYTES_PER_LIST_ENTRY + merged.active_nodes * _BYTES_PER_ACTIVE_NODE
    memory += max(entries * _BUILD_BYTES_PER_LIST_ENTRY, merged.active_nodes * _SEARCH_BYTES_PER_ACTIVE_NODE)
    memory += merged.runs.total * (_BYTES_PER_WIDE_SNAPSHOT if has_wide_buckets else _BYTES_PER_SNAPSHOT)
    return _Size(max(entries, merged.active_nodes) <= limits.MAX_ITEMS, memory)


def _cause(contacts: Contacts, merged: Merged, size: _Size, memory: int) -> str:
    start = (
        f"a contact is an edge of every snapshot that it spans, so {plural(len(contacts.pair), 'contact')} would make"
    )
    if not size.is_countable:
        return f"{start} more edges or active nodes than the limit of {limits.MAX_ITEMS:,}"
    return (
        f"{start} {plural(merged.edges, 'edge')}, which need about {size.memory >> 20:,} MiB of memory, "
        f"and {memory >> 20:,} MiB is available"
    )


def _remedy(contacts: Contacts, times: Times, directed: bool, memory: int) -> str:
    budget = min(memory // 2, max(_OFFERED_BYTES, _OFFERED_BYTES_PER_CONTACT * len(contacts.pair)))

    def fits(bucket: str) -> bool:
        return _size(_contacts.merge(contacts, BucketGrid(times, bucket)), directed, times.is_wide).fits(budget)

    buckets = round_buckets(times)
    shortest = bisect_left(buckets, True, key=fits)
    if shortest == len(buckets):
        return "Keep fewer contacts with --since and --until"
    return f"Give --bucket {buckets[shortest]} for fewer snapshots, or keep a part with --since and --until"
