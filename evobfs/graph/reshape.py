"""Input options on a saved graph: each acts as it would on the original file, or is refused."""

from dataclasses import asdict, replace

from evobfs.base._vectors import gather, sequence
from evobfs.base.options import ReadOptions
from evobfs.base.wording import literal
from evobfs.errors import UsageError
from evobfs.graph import _derive
from evobfs.graph.build import Rows, build_graph
from evobfs.graph.model import EvolvingGraph
from evobfs.times.buckets import choose_snapshots

# These change the graph, not how its file was parsed, so they can be added later.
_ADDABLE = {"undirected", "flip", "since", "until", "bucket"}


def with_options(graph: EvolvingGraph, options: ReadOptions, name: str, threads: int) -> EvolvingGraph:
    """Return the graph that the original file would give with the recorded options and these."""
    unset = asdict(ReadOptions())
    new = {}
    for key, value in asdict(options).items():
        recorded = graph.options.get(key, unset[key])
        if value == unset[key] or recorded == (list(value) if key == "columns" else value):
            continue
        option = "--no-header" if value is False else "--" + key.replace("_", "-")
        if key not in _ADDABLE:
            reason = "its file is already parsed"
        elif recorded != unset[key]:
            reason = f"it was built with {option} {literal(str(recorded))}"
        elif key in ("since", "until") and graph.times.bucket is not None:
            reason = "its times are already rounded into buckets"
        else:
            new[key] = value
            continue
        raise UsageError(
            f"{name} is a saved graph, and {option} cannot apply because {reason}.\n"
            "Give it with the original file, or index that again."
        )
    return _rebuilt(graph, ReadOptions(**new), new, threads) if new else graph


def _rebuilt(graph: EvolvingGraph, options: ReadOptions, new: dict[str, object], threads: int) -> EvolvingGraph:
    sources = _derive.owners(graph.edge_start, sequence(0, len(graph.edge_target)))
    ends = gather(graph.node_of, sources), gather(graph.node_of, graph.edge_target)
    times = graph.times.select(sequence(0, len(graph.times)))  # a copy, which the build may use up
    rows = Rows(
        graph.names,
        ends[options.flip],
        ends[not options.flip],
        times,
        _derive.owners(graph.snapshot_start, sources),
    )
    del sources, ends
    rows.times = choose_snapshots(rows.times, rows.time_of_row, options)
    built = build_graph(rows, graph.directed and not options.undirected, threads)
    old, tally = graph.tally, None
    assert old is not None and built.tally is not None
    # Only edges keep their times, so a window cannot tell which repeats and self-loops it has left out.
    if (options.since, options.until) == (None, None) or not (old.self_loops or old.duplicates):
        outside = built.tally.outside_window // (1 if graph.directed else 2)
        merged = graph.edge_count - outside - built.edge_count
        tally = old._replace(duplicates=old.duplicates + merged, outside_window=old.outside_window + outside)
    return replace(built, tally=tally, reading=graph.reading, options=graph.options | new)
