"""The Python interface: the commands as methods that return Arrow tables."""

import operator
import os
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from typing import Any, Literal, Protocol, get_args

import pyarrow as pa

from evobfs.base.monitor import Monitor
from evobfs.base.options import ReadOptions
from evobfs.base.threads import in_threads, usable_threads
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.graph.saved import save_graph
from evobfs.output.destination import replacing, require_file, spare_input
from evobfs.pipeline import read_graph
from evobfs.questions import bfs, community, count, info, reach, unfold
from evobfs.questions import path as paths
from evobfs.questions.bfs import Algorithm
from evobfs.questions.rank import Ranking
from evobfs.search.best_paths import Criterion

Node = str | int
Time = str | int | float | Decimal | date
Span = str | int | float | Decimal | timedelta


class ArrowStream(Protocol):
    def __arrow_c_stream__(self, requested_schema: Any = None) -> Any: ...


def read(
    source: str | os.PathLike[str] | ArrowStream,
    *,
    columns: Sequence[str | int] | None = None,
    undirected: bool = False,
    flip: bool = False,
    since: Time | None = None,
    until: Time | None = None,
    bucket: Span | None = None,
    time_format: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    skip_lines: int = 0,
    skip_bad_rows: bool = False,
    threads: int | None = None,
) -> "Graph":
    """Read a file, a folder, a saved graph, or a table of pyarrow, pandas, Polars or DuckDB.

    The arguments are the command line's input options. `columns` holds three names, or positions from 1.
    """
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "__arrow_c_stream__"):
        raise UsageError(f"cannot read a {type(source).__name__}.\nGive a path or a table; collect a lazy one first.")
    names = None if columns is None else tuple(map(str, columns.split(",") if isinstance(columns, str) else columns))
    if names is not None and len(names) != 3:
        raise UsageError(f"columns has {len(names)} entries.\nGive three: source, target and time.")
    options = ReadOptions(
        columns=names,
        undirected=bool(undirected),
        flip=bool(flip),
        since=_text(since),
        until=_text(until),
        bucket=_text(bucket),
        time_format=time_format,
        delimiter=delimiter,
        encoding=encoding,
        header=header,
        skip_lines=_whole("skip_lines", skip_lines) or 0,
        skip_bad_rows=bool(skip_bad_rows),
    )
    messages, threads = _Messages(), usable_threads(_whole("threads", threads, 1))
    path = os.path.abspath(source) if isinstance(source, str | os.PathLike) else None
    return Graph(read_graph(source, options, messages, threads), threads, messages, path)


class Graph:
    """An evolving graph, from `evobfs.read`.

    Each method is the command of the same name: its arguments are that command's options, and its table
    has that command's columns and rows. A target that cannot be reached gives a table with no rows.
    """

    def __init__(self, _graph: EvolvingGraph, _threads: int, _messages: "_Messages", _path: str | None) -> None:
        self._graph, self._threads, self._messages, self._path = _graph, _threads, _messages, _path
        self._run = partial(in_threads, threads=_threads)

    def __repr__(self) -> str:
        graph = self._graph
        return f"<evobfs.Graph: {len(graph.names):,} nodes, {len(graph.times):,} times, {graph.edge_count:,} edges>"

    @property
    def messages(self) -> tuple[str, ...]:
        """The notes and warnings so far, which the command line would have printed."""
        return tuple(self._messages.heard)

    def info(self, *, per_time: bool = False) -> pa.Table:
        """One row of totals; or with `per_time`, each time's active nodes and edges."""
        return (info.per_time if per_time else info.info)(self._graph).table()

    def active(self, *, at: Time | None = None, node: Node | None = None) -> pa.Table:
        """Each node at each time when an edge touches it."""
        return info.active(self._graph, at=_text(at), node=_text(node)).table()

    def bfs(
        self,
        node: Node,
        *,
        at: Time | None = None,
        backward: bool = False,
        max_distance: int | None = None,
        parents: bool = False,
        algorithm: Algorithm = "sweep",
    ) -> pa.Table:
        """Every active node that `node` reaches, and its distance."""
        _check_choice("algorithm", algorithm, get_args(Algorithm))
        return bfs.bfs(
            self._graph,
            str(node),
            at=_text(at),
            backward=backward,
            max_distance=_whole("max_distance", max_distance),
            parents=parents,
            algorithm=algorithm,
        ).table()

    def count(
        self,
        node: Node,
        target: Node | None = None,
        *,
        at: Time | None = None,
        to_time: Time | None = None,
        backward: bool = False,
        shortest: bool = False,
        steps: int | None = None,
    ) -> pa.Table:
        """The number of temporal paths to each active node. If one passes int64, all are strings of digits."""
        settings: dict[str, Any] = _ends(at, to_time) | {"steps": _whole("steps", steps)}
        return count.count(
            self._graph, str(node), _text(target), backward=backward, shortest=shortest, **settings
        ).table()

    def path(
        self,
        node: Node,
        target: Node,
        *,
        at: Time | None = None,
        to_time: Time | None = None,
        backward: bool = False,
        by: Criterion = "distance",
        all: bool = False,
        limit: int | None = None,
        strict: bool = False,
        max_wait: Span | None = None,
        max_hops: int | None = None,
    ) -> pa.Table:
        """The best path. `all` gives its ties too, which may be more than memory holds; `limit` caps them."""
        _check_choice("by", by, get_args(Criterion))
        limit = _whole("limit", limit, 1) or (None if all else 1)
        settings = _ends(at, to_time) | _rules(strict, max_wait, max_hops)
        return paths.path(
            self._graph, str(node), str(target), backward=backward, by=by, limit=limit, **settings
        ).table()

    def reach(
        self,
        nodes: Node | Iterable[Node],
        *,
        at: Time | None = None,
        backward: bool = False,
        strict: bool = False,
        max_wait: Span | None = None,
        max_hops: int | None = None,
    ) -> pa.Table:
        """The nodes that journeys from one root, or from each of several, reach. Every root must be usable."""
        several = isinstance(nodes, Iterable) and not isinstance(nodes, str)
        names = list(map(str, nodes)) if several else [str(nodes)]  # type: ignore[arg-type]
        roots, faults = reach.find_roots(self._graph, names, _text(at), backward)
        if faults:
            raise reach.bad_roots(faults)
        rules = _rules(strict, max_wait, max_hops)
        return reach.reach(self._graph, roots, self._run, self._messages, backward=backward, **rules).table()

    def community(self, node: Node, *, at: Time | None = None) -> pa.Table:
        """All that is reached forward from all that is reached backward from `node`."""
        return community.community(self._graph, str(node), at=_text(at)).table()

    def rank(
        self,
        *,
        by: Literal["reach", "katz"] = "reach",
        backward: bool = False,
        top: int | None = None,
        alpha: float | None = None,
        strict: bool = False,
        max_wait: Span | None = None,
        max_hops: int | None = None,
    ) -> pa.Table:
        """Every node, highest first."""
        _check_choice("by", by, ("reach", "katz"))
        ranking = Ranking(by, backward, _whole("top", top), alpha, **_rules(strict, max_wait, max_hops))
        return ranking.of(self._graph, self._run, self._messages).table()

    def unfold(self, *, inactive: bool = False) -> pa.Table:
        """Every static and causal edge. `info` says how many they are."""
        return unfold.unfold(self._graph, inactive=inactive).table()

    def index(self, path: str | os.PathLike[str]) -> None:
        """Save the graph, for `read` and for every command."""
        spare_input(os.fspath(path), self._path)
        with replacing(require_file(os.fspath(path))) as file:
            save_graph(self._graph, info.tally_of(self._graph), file, self._threads)


class _Messages(Monitor):
    def __init__(self) -> None:
        self.heard: list[str] = []

    def note(self, message: str) -> None:
        self.heard.append(message)

    warn = note


def _text(value: Node | Time | Span | None) -> str | None:
    """A value as it would be typed on the command line."""
    if isinstance(value, timedelta):
        weeks, rest = divmod(value, timedelta(weeks=1))  # buckets of weeks start on Monday
        return f"{value // timedelta(microseconds=1)}us" if rest else f"{weeks}w"
    return None if value is None else str(value)


def _whole(name: str, value: int | None, least: int = 0) -> int | None:
    if value is not None and (not hasattr(value, "__index__") or value < least):
        raise UsageError(f"{name} is {value!r}.\nGive a whole number from {least}.")
    return None if value is None else operator.index(value)


def _check_choice(name: str, value: str, choices: Sequence[str]) -> None:
    if value not in choices:
        raise UsageError(f"{name} is {value!r}.\nGive one of {', '.join(choices)}.")


def _ends(at: Time | None, to_time: Time | None) -> dict[str, Any]:
    return {"at": _text(at), "to_time": _text(to_time)}


def _rules(strict: bool, max_wait: Span | None, max_hops: int | None) -> dict[str, Any]:
    return {"strict": strict, "max_wait": _text(max_wait), "max_hops": _whole("max_hops", max_hops)}
