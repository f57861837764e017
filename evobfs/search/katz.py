"""Every node, by its dynamic communicability: broadcast, or with `backward`, receive."""

from evobfs.base._vectors import sort_order
from evobfs.base.monitor import Monitor
from evobfs.base.results import Result
from evobfs.base.wording import literal
from evobfs.errors import UsageError
from evobfs.graph import _derive
from evobfs.graph.model import EvolvingGraph
from evobfs.search import _katz
from evobfs.search.reach_counts import ranking


def rank_by_katz(
    graph: EvolvingGraph, backward: bool, alpha: float | None, top: int | None, monitor: Monitor
) -> Result:
    monitor.progress("ranking")
    forward = graph.adjacency(False)
    components = _derive.strong_components(forward)
    lower, upper, worst = _katz.radius_bounds(forward, components)
    # Half of the limit: long walks still count, and each solve takes a few dozen rounds.
    safe = float(f"{0.5 / max(upper, 1):.2g}")

    def refusal(fault: str, time: int) -> UsageError:
        return UsageError(
            f"--alpha {alpha} {fault} in the snapshot at time {literal(graph.times.text(time))}: it must be "
            f"below 1 over the spectral radius, which is about {upper:.4g}.\nUse --alpha {safe:g}, for example."
        )

    if alpha is None:
        alpha = safe
        monitor.note(f"using --alpha {alpha:g} (the largest spectral radius of a snapshot is about {upper:.4g})")
    elif alpha * lower >= 1 - 1e-9:
        raise refusal("diverges" if alpha * lower >= 1 else "all but diverges", worst)
    adjacency = graph.adjacency(backward)
    scores = _katz.scores(adjacency, _derive.strong_components(adjacency) if backward else components, alpha)
    if isinstance(scores, int):
        raise refusal("diverges, or nearly so,", scores)
    order = sort_order(_katz.descending_keys(scores))
    result = ranking(graph, order[:top], "score", scores)
    if order:
        verb = "receives" if backward else "broadcasts"
        result.summary = lambda: f"{literal(graph.name(order[0]))} {verb} best, with alpha {alpha:g}."
    return result
