"""Input options on a saved graph: each acts as it would on the original file, or is refused."""

from collections.abc import Callable
from dataclasses import asdict, replace

from evobfs.base._vectors import gather, sequence
from evobfs.base.options import ReadOptions
from evobfs.base.threads import ThreadPool
from evobfs.base.wording import escape_controls, listing
from evobfs.errors import UsageError
from evobfs.graph import _derive
from evobfs.graph.build import Rows, build_graph
from evobfs.graph.model import DroppedRows, EvolvingGraph
from evobfs.graph.window import within
from evobfs.times.given import time_window

# These change the graph, not how its file was parsed, so they can be added later.
_ADDABLE = {"undirected", "flip", "since", "until", "bucket"}

# Whether a question can be answered from a graph that still holds what comes before its `window_start`.
IgnoresPast = Callable[[EvolvingGraph], bool]


def with_options(
    graph: EvolvingGraph, options: ReadOptions, name: str, pool: ThreadPool, ignores_past: IgnoresPast | None = None
) -> EvolvingGraph:
    """Return the graph that the original file would give with the recorded options and these."""
    _refuse_new_conditions(graph, options, name)
    defaults = asdict(ReadOptions())
    added = {}
    for key, value in asdict(options).items():
        recorded = graph.options.get(key, defaults[key])
        as_json = list(value) if isinstance(value, tuple) else value
        if key == "where" or value == defaults[key] or as_json == recorded:
            continue
        option = "--no-header" if value is False else "--" + key.replace("_", "-")
        if key not in _ADDABLE:
            raise _cannot_apply(name, option, "its file is already parsed")
        if recorded != defaults[key]:
            raise _cannot_apply(name, option, f"it was built with {option} {escape_controls(str(recorded))}")
        if key in ("since", "until") and graph.times.bucket is not None:
            raise _cannot_apply(name, option, "its times are already rounded into buckets")
        if key in ("since", "until", "bucket") and graph.edge_kind == "contact":
            raise _cannot_apply(name, option, "its contacts are already spread over snapshots")
        added[key] = value
    if not added:
        return graph
    if ignores_past and added.keys() == {"since"}:
        window_start = _window(graph, ReadOptions(**added)).start
        uncut = replace(graph, window_start=window_start, dropped=None, options=graph.options | added)
        if ignores_past(uncut):
            return uncut
    change = _windowed if added.keys() <= {"since", "until"} else _rebuild
    return replace(change(graph, ReadOptions(**added), pool), reading=graph.reading, options=graph.options | added)


def _refuse_new_conditions(graph: EvolvingGraph, options: ReadOptions, name: str) -> None:
    recorded = graph.options.get("where")
    recorded = list(map(str, recorded)) if isinstance(recorded, list | tuple) else []
    if new := [condition for condition in options.where if condition not in recorded]:
        kept = f"only the edges that passed --where {listing(recorded)}" if recorded else "only edges"
        raise _cannot_apply(name, f"--where {listing(new)}", f"it holds {kept}, and not the file's rows")


def _cannot_apply(name: str, option: str, reason: str) -> UsageError:
    return UsageError(
        f"{name} is a saved graph, and {option} cannot apply because {reason}.\n"
        "Use it with the original file, or index that again."
    )


def _window(graph: EvolvingGraph, options: ReadOptions) -> range:
    return time_window(graph.times, options.since, options.until) if len(graph.times) else range(0)


def _windowed(graph: EvolvingGraph, options: ReadOptions, pool: ThreadPool) -> EvolvingGraph:
    kept = within(graph, _window(graph, options), pool)
    return replace(kept, dropped=_combined_dropped_rows(graph, kept, graph.edge_count - kept.edge_count))


def _rebuild(graph: EvolvingGraph, options: ReadOptions, pool: ThreadPool) -> EvolvingGraph:
    options = replace(options, undirected=options.undirected or not graph.directed)
    rebuilt = build_graph(_edges_as_rows(graph), options, pool)
    assert rebuilt.dropped is not None
    has_window = options.since is not None or options.until is not None
    outside = rebuilt.dropped.outside_window // graph.entries_per_edge if has_window else None
    dropped = _combined_dropped_rows(graph, rebuilt, outside)
    return replace(rebuilt, dropped=dropped, edge_kind=graph.edge_kind, row_count=graph.row_count)


def _edges_as_rows(graph: EvolvingGraph) -> Rows:
    """An undirected edge gives two rows, and a contact gives an instant for each of its snapshots."""
    active_sources = _derive.find_groups(graph.edge_start, sequence(0, len(graph.edge_target)))
    rows = Rows(
        names=graph.names,
        sources=gather(graph.node_of, active_sources),
        targets=gather(graph.node_of, graph.edge_target),
        times=graph.times.select(sequence(0, len(graph.times))),  # a copy, which the build may use up
        time_of_row=_derive.find_groups(graph.snapshot_start, active_sources),
    )
    if graph.edge_kind == "trip":
        rows.edge_kind = "trip"
        rows.second_time_of_row = _derive.find_groups(graph.snapshot_start, graph.edge_target)
    return rows


def _combined_dropped_rows(saved: EvolvingGraph, rebuilt: EvolvingGraph, outside: int | None) -> DroppedRows | None:
    """What became of the file's rows, if that can be known. With a window, so many edges lie `outside`."""
    dropped = saved.dropped
    assert dropped is not None
    # Only edges keep their times, so a window cannot tell which duplicates and self-loops it has left out.
    if outside is not None and (dropped.self_loops or dropped.duplicates):
        return None
    # Nor can its edges tell whether one contact lies within another that runs the other way.
    if saved.edge_kind == "contact" and saved.directed != rebuilt.directed:
        return None

    outside = outside or 0
    merged = saved.edge_count - outside - rebuilt.edge_count
    return dropped._replace(duplicates=dropped.duplicates + merged, outside_window=dropped.outside_window + outside)
