"""A path in words. Paths here are lists of active nodes, in time order."""

from collections.abc import Iterator
from itertools import pairwise

from evobfs.base.results import Event
from evobfs.base.wording import plural
from evobfs.graph.model import EvolvingGraph
from evobfs.times.durations import duration_text


def edges_of(graph: EvolvingGraph, path: list[int]) -> list[tuple[int, int]]:
    """Its steps, less the waits."""
    return [(start, end) for start, end in pairwise(path) if graph.node_of[start] != graph.node_of[end]]


def describe_path(graph: EvolvingGraph, path: list[int]) -> str:
    edges = edges_of(graph, path)
    noun = "trip" if graph.edge_kind == "trip" else "edge"
    text = f"{plural(len(edges), noun)} and {plural(len(path) - 1 - len(edges), 'wait')}"
    if not edges:
        return text
    (departure, _), (_, arrival) = edges[0], edges[-1]
    duration = duration_text(graph.times, graph.time_of(departure), graph.time_of(arrival))
    return f"{text}; from first departure to last arrival, {duration}" if duration else text


def itinerary(graph: EvolvingGraph, number: int, path: list[int]) -> Iterator[Event]:
    """The start and the end have lines of their own only if no edge shows their times."""

    def name(active: int) -> str:
        return graph.name(graph.node_of[active])

    def time(active: int) -> str:
        return graph.times.text(graph.time_of(active))

    if not edges_of(graph, path[:2]):
        yield Event(number, "start", name(path[0]), time(path[0]))
    for start, end in pairwise(path):
        duration = duration_text(graph.times, graph.time_of(start), graph.time_of(end))
        if graph.node_of[start] == graph.node_of[end]:
            yield Event(number, "wait", name(start), duration=duration)
        elif graph.edge_kind == "trip":
            yield Event(number, "move", name(start), time(start), name(end), time(end), duration)
        else:
            yield Event(number, "move", name(start), time(start), name(end))
    if len(path) > 1 and not edges_of(graph, path[-2:]):
        yield Event(number, "end", name(path[-1]), time(path[-1]))
