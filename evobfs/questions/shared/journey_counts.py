"""How many journeys from a root end at each node."""

from decimal import Decimal

from evobfs.base.options import JourneyRules
from evobfs.base.wording import escape_controls
from evobfs.errors import LimitError
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.shared.exact import exact_count
from evobfs.questions.shared.rules import search_rules
from evobfs.search._budget import Budget
from evobfs.search._components import strong_components
from evobfs.search._count_journeys import Endless, JourneyCounter
from evobfs.search._departures import list_departures
from evobfs.search.sweep import hops_before


def journey_counts(
    graph: EvolvingGraph, root: int, target: int | None, backward: bool, given: JourneyRules
) -> dict[int, Decimal]:
    """By node, in order, without zeros. With a target, journeys that cannot lead there cost nothing."""
    adjacency, rules = graph.adjacency(backward), search_rules(graph, given, backward)
    hops_after = None
    if target is not None:
        last_active = graph.first_active(target, not backward)
        hops_after = hops_before(graph.adjacency(not backward), search_rules(graph, given, not backward), [last_active])
    with exact_count(graph, _refusal) as budget:
        counter = JourneyCounter(adjacency, list_departures(adjacency, rules), hops_after, root, budget)
        if rules.max_hops is not None:
            counts = counter.by_hops(rules.max_hops)
        else:
            try:
                counts = counter.by_time(None if rules.strict else strong_components(adjacency, rules.stops))
            except Endless as endless:
                when = escape_controls(graph.times.text(endless.args[0]))
                raise LimitError(
                    f"the journeys are infinitely many, as they can go round a cycle at time {when}.\n"
                    "Add --strict, or --max-hops K."
                ) from None
    return {node: count for node, count in enumerate(counts) if count and target in (None, node)}


def _refusal(cause: str, _: Budget) -> LimitError:
    return LimitError(f"{cause}.\nName a TARGET, or give a window (--since, --until) or a small --max-hops.")
