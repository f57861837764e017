"""From the journey rules that the user gave to those that a search takes."""

from fractions import Fraction

from evobfs.base.options import JourneyRules
from evobfs.base.wording import quote
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.search.rules import Rules, wait_limit
from evobfs.times.axis import Times


def search_rules(graph: EvolvingGraph, given: JourneyRules, backward: bool) -> Rules:
    times, rules = graph.times, Rules(strict=given.strict)
    if not len(times):
        return rules
    if given.max_hops is not None and given.max_hops < _most_hops_needed(graph, given):
        rules = rules._replace(max_hops=given.max_hops)
    if given.max_wait is not None:
        oldest = times.farthest_within(fixed_span(times, given.max_wait, "--max-wait"), later=backward)
        rules = rules._replace(max_wait=wait_limit(graph.adjacency(backward), oldest))
    if given.min_wait is not None and (length := fixed_span(times, given.min_wait, "--min-wait")):
        rules = rules._replace(strict=True, min_wait=times.farthest_within(length, later=backward, exclusive=True))
    return rules


def fixed_span(times: Times, text: str, option: str) -> Fraction:
    span = times.read_span(text, option)
    if span.months:
        raise UsageError(
            f"{option} {quote(text)} has no fixed length, as months and years vary.\n"
            "Give it in days, such as 30d or 365d."
        )
    return span.length


def _most_hops_needed(graph: EvolvingGraph, given: JourneyRules) -> int:
    """No best journey arrives twice at one active node, or at one node if it may wait there instead."""
    most = len(graph.names) - 1 if given.max_wait is None else len(graph.node_of)
    return min(most, len(graph.times)) if given.strict else most
