"""The ways in which commands call the sweep of _sweep.pyx."""

from bisect import bisect_right
from typing import NamedTuple

from evobfs.base._vectors import filled, gather, order_by
from evobfs.graph.model import UNREACHED, Adjacency
from evobfs.search._sweep import sweep
from evobfs.search.rules import Rules


class Costs(NamedTuple):
    edge: int = 1
    wait: int = 1
    limit: int = UNREACHED  # anything dearer is not reached
    by_start: bool = False  # a journey costs the more, the earlier it leaves the root


class Swept(NamedTuple):
    """Costs by active node. `departs` were reached from the arrivals `before`, and lead to `arrives`."""

    before: memoryview
    departs: memoryview
    arrives: memoryview


def hop_costs(rules: Rules) -> Costs:
    return Costs(wait=0, limit=UNREACHED if rules.max_hops is None else rules.max_hops)


def turn_of(adjacency: Adjacency, active: int) -> int:
    """How many snapshots a sweep meets before this active node's."""
    after = bisect_right(adjacency.snapshot_start, active)
    return len(adjacency.snapshot_start) - 1 - after if adjacency.backward else after - 1


def distances(adjacency: Adjacency, root: int, limit: int = UNREACHED) -> memoryview:
    """The paper's distance from the root to every active node, or UNREACHED."""
    result = filled(len(adjacency.node_of), UNREACHED)
    node, turn = adjacency.node_of[root], turn_of(adjacency, root)
    sweep(adjacency, Rules(), Costs(limit=limit), node, turn, None, False, result, None)
    return result


def reachable(adjacency: Adjacency, starts: memoryview) -> memoryview:
    """For each active node, UNREACHED unless a path leads to it from one whose entry in `starts` is not UNREACHED."""
    result = filled(len(adjacency.node_of), UNREACHED)
    sweep(adjacency, Rules(), Costs(0, 0), -1, 0, starts, False, result, None)
    return result


def first_reached(adjacency: Adjacency, starts: memoryview) -> memoryview:
    """Of what `reachable` would give, each node's first active node in this direction."""
    return sweep(adjacency, Rules(), Costs(0, 0), -1, 0, starts, False, None, None)[0]


def first_arrivals(adjacency: Adjacency, rules: Rules, root: int) -> tuple[memoryview, memoryview]:
    """Where journeys first reach each other node, by time and node, and in how few hops."""
    node, turn = adjacency.node_of[root], turn_of(adjacency, root)
    actives, hops = sweep(adjacency, rules, hop_costs(rules), node, turn, None, False, None, None)
    if not adjacency.backward:
        return actives, hops
    order = order_by(actives)
    return gather(actives, order), gather(hops, order)


def journey_costs(adjacency: Adjacency, rules: Rules, costs: Costs, node: int, turn: int) -> list[Swept]:
    """The costs of journeys of at most 1, 2, ... hops. The last entry also serves for any more hops.

    One sweep is enough unless the hops are limited and are not themselves the cost.
    """
    count = len(adjacency.node_of)
    if rules.max_hops is None or costs == hop_costs(rules):
        departs, arrives = filled(count, UNREACHED), filled(count, UNREACHED)
        sweep(adjacency, rules, costs, node, turn, None, False, departs, arrives)
        return [Swept(arrives, departs, arrives)]
    nothing = filled(count, UNREACHED)
    layers: list[Swept] = []
    while len(layers) < rules.max_hops and not (layers and layers[-1].before == layers[-1].arrives):
        layer = Swept(layers[-1].arrives if layers else nothing, filled(count, UNREACHED), filled(count, UNREACHED))
        sweep(adjacency, rules, costs, node, turn, layer.before, True, layer.departs, layer.arrives)
        layers.append(layer)
    return layers or [Swept(nothing, nothing, nothing)]
