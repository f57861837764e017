"""From the journey rules that the user gave to those that a search takes."""

from evobfs.base.options import JourneyRules
from evobfs.base.wording import quote
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.search.rules import Rules, wait_limit


def search_rules(graph: EvolvingGraph, given: JourneyRules, backward: bool) -> Rules:
    max_hops = given.max_hops
    if max_hops is not None and max_hops >= _most_hops_needed(graph, given):
        max_hops = None
    if given.max_wait is None or not len(graph.times):
        return Rules(given.strict, max_hops)
    span = graph.times.read_span(given.max_wait, "--max-wait")
    if span.months:
        raise UsageError(
            f"--max-wait {quote(given.max_wait)} has no fixed length, as months and years vary.\n"
            "Give it in days, such as 30d or 365d."
        )
    oldest = graph.times.farthest_within(span.length, later=backward)
    return Rules(given.strict, max_hops, wait_limit(graph.adjacency(backward), oldest))


def _most_hops_needed(graph: EvolvingGraph, given: JourneyRules) -> int:
    """No best journey arrives twice at one active node, or at one node if it may wait there instead."""
    most = len(graph.names) - 1 if given.max_wait is None else len(graph.node_of)
    return min(most, len(graph.times)) if given.strict else most
