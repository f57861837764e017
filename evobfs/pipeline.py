"""From an input to a graph: the one place that joins load/ and graph/."""

import os
from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any

from evobfs.base.monitor import Monitor
from evobfs.base.options import ReadOptions
from evobfs.graph.build import Rows, build_graph, intern_names
from evobfs.graph.lookup import find_float_id
from evobfs.graph.model import EvolvingGraph
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.edge_list import EdgeList
from evobfs.load.files.paths import find_parts, opened
from evobfs.load.formats.dispatch import read_parts
from evobfs.times.spans import parse_span

if TYPE_CHECKING:
    from evobfs.graph.mapping import Watcher


def files_of(source: str) -> Iterator[str]:
    """Every file that reading `source` opens, lazily. Standard input is "-"."""
    for part in find_parts(source):
        yield part.path if part.path == "-" else os.path.abspath(part.path)


def read_graph(
    source: Any, options: ReadOptions, monitor: Monitor, threads: int, watch: "Watcher | None" = None
) -> EvolvingGraph:
    """`source` is a path, a glob, "-", or an object with the Arrow C stream interface.

    `watch` is told of a saved graph that is mapped, and so must not change while the graph is used.
    """
    if options.bucket is not None:
        parse_span(options.bucket, "--bucket")  # a typo should not cost a long load
    if not isinstance(source, str | os.PathLike):
        from evobfs.load.formats.arrow import read_table

        context = LoadContext(options, monitor, files=0)
        # DuckDB and others make batches only on the thread that asked for them.
        return _build(read_table(source, context), context, threads, reading_threads=1)
    parts = find_parts(os.fsdecode(source))
    context = LoadContext(options, monitor, files=len(parts))
    monitor.progress("reading")
    with opened(parts[0]) as first:
        if first.format != "saved graph" or len(parts) > 1:
            return _build(read_parts(first, parts, context), context, threads, reading_threads=threads)
        from evobfs.graph.saved import open_graph
        from evobfs.graph.saved_options import with_options

        graph = open_graph(first.stream.seekable_file(first.cleanup), first.name, threads, watch)
        return with_options(graph, options, first.name, threads)


def _build(batches: Iterator[Batch], context: LoadContext, threads: int, reading_threads: int) -> EvolvingGraph:
    options = context.options
    edges = EdgeList(batches, context, reading_threads)
    rows = _rows(edges)
    graph = build_graph(rows, options, threads)
    if name := find_float_id(graph):
        integer = name.removesuffix(".0")
        context.monitor.warn(f"'{name}' and '{integer}' are two nodes, as names are text; write ids one way")
    return replace(graph, reading=asdict(context.info), options=asdict(options))


def _rows(edges: EdgeList) -> Rows:
    names, sources, targets = intern_names(edges)
    numbered, second = edges.times(), edges.second_time
    rows = Rows(names, sources, targets, numbered.times, numbered.time_of_row)
    if second:
        rows.edge_kind, rows.end_excluded = second.edge_kind, second.end_excluded
        rows.second_time_of_row = numbered.second_time_of_row
    return rows
