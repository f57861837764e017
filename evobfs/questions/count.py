"""How many temporal paths lead from a root to each active node."""

import decimal
from typing import NamedTuple

from evobfs.base._vectors import filled, gather, order_by, scatter, sequence
from evobfs.base.arrays import flat, text_array, to_arrow
from evobfs.base.results import BATCH_ROWS, Columns, Result, in_batches
from evobfs.base.wording import literal, plural, short_number
from evobfs.errors import LimitError, UsageError
from evobfs.graph import _derive
from evobfs.graph.lookup import find_active, find_node, find_root, find_time
from evobfs.graph.model import UNREACHED, EvolvingGraph
from evobfs.questions.path import no_path
from evobfs.search import _count, sweep
from evobfs.search._budget import Ledger, TooMuch

# Additions, beyond the few that every edge and active node needs anyway; and bytes of counts.
WORK_LIMIT = 80_000_000
MEMORY_LIMIT = 2_000_000_000
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, traps=[decimal.Inexact])


class Selection(NamedTuple):
    """The rows that are wanted, and what lies on the way to them. _count.pyx gives the details."""

    target: int
    shown: range
    between: memoryview | None


def count(
    graph: EvolvingGraph,
    node: str,
    target: str | None = None,
    *,
    at: str | None = None,
    to_time: str | None = None,
    backward: bool = False,
    shortest: bool = False,
    steps: int | None = None,
) -> Result:
    if shortest and steps is not None:
        raise UsageError("--shortest and --steps count different things.\nGive one of the two.")
    root = find_root(graph, node, at, last=backward)
    selection = _select(graph, target, to_time, backward)
    adjacency = graph.adjacency(backward)
    ledger = Ledger(WORK_LIMIT + 2 * (len(graph.edge_target) + len(graph.node_of)), MEMORY_LIMIT)
    try:
        with decimal.localcontext(_EXACT):
            if steps is not None:
                _count.walks(adjacency, graph.timelines, root, min(steps, UNREACHED), selection, ledger)
            elif shortest:
                _count.shortest_paths(adjacency, sweep.distances(adjacency, root), selection, ledger)
            else:
                _count.all_paths(adjacency, _derive.strong_components(adjacency), root, selection, ledger)
    except TooMuch as limit:
        raise _refusal(graph, ledger, str(limit), shortest, steps) from None
    result = _rows(graph, ledger, "steps" if steps is not None else "distance" if shortest else None)
    kind = "walk" if steps is not None else "shortest path" if shortest else "temporal path"
    ends = [f"{'to' if backward else 'from'} {graph.describe(root)}"]
    ends += [] if target is None else [f"{'from' if backward else 'to'} {literal(target.strip())}"]
    result.summary = lambda: _summary(ledger, kind, " ".join(ends))
    if target is not None and not ledger.counts:
        within = "" if steps is None else f" within {plural(steps, 'step')}"
        result.missed = no_path(graph, root, target, to_time, backward) + within
    return result


def _select(graph: EvolvingGraph, target: str | None, to_time: str | None, backward: bool) -> Selection:
    if target is not None:
        node = find_node(graph, target)
        if to_time is None:
            end, shown = _derive.scan_for(graph.node_of, node, not backward), range(len(graph.node_of))
        else:
            end = find_active(graph, node, to_time, "--to-time")
            shown = range(end, end + 1)
        return Selection(node, shown, sweep.distances(graph.adjacency(not backward), end))
    if to_time is None:
        return Selection(-1, range(len(graph.node_of)), None)
    shown, ends = graph.snapshot(find_time(graph, to_time, "--to-time")), filled(len(graph.node_of), UNREACHED)
    scatter(ends, sequence(shown.start, shown.stop), 0)
    return Selection(-1, shown, sweep.reachable(graph.adjacency(not backward), ends))


def _rows(graph: EvolvingGraph, ledger: Ledger, steps_column: str | None) -> Result:
    actives, steps = flat(ledger.actives, "i"), flat(ledger.steps, "i")
    order = sequence(0, len(actives)) if steps_column == "steps" else order_by(actives)
    fits = ledger.longest < 19 or (ledger.longest == 19 and max(ledger.counts) < 2**63)

    def columns(rows: slice) -> Columns:
        made = graph.columns(gather(actives, order[rows]))
        if steps_column:
            made[steps_column] = to_arrow(gather(steps, order[rows]))
        counts = list(map(ledger.counts.__getitem__, order[rows]))
        made["paths"] = to_arrow(_count.as_int64(counts)) if fits else text_array(list(map(str, counts)))
        return made

    size = max(1, min(BATCH_ROWS, (4 << 20) // max(ledger.longest, 1)))
    return Result(in_batches(len(actives), columns, size, None if fits else "paths"), len(actives))


def _summary(ledger: Ledger, kind: str, origin: str) -> str:
    with decimal.localcontext(_EXACT):
        total = str(sum(ledger.counts))
    return f"{short_number(total)} {kind}{'' if total == '1' else 's'} {origin}."


def _refusal(graph: EvolvingGraph, ledger: Ledger, limit: str, shortest: bool, steps: int | None) -> LimitError:
    amount = f"{WORK_LIMIT:,} additions" if limit == "work" else f"{MEMORY_LIMIT / 1e9:g} GB of counts"
    cause = f"counting passed the work limit of {amount}"
    if steps is not None:
        return LimitError(f"{cause}.\nGive fewer --steps, name a TARGET, or use --shortest.")
    cause += f" in the snapshot at time {literal(graph.times.text(ledger.time))}"
    if ledger.tangle > 8:
        cause += f", where {ledger.tangle:,} nodes can all reach each other"
    others = "" if shortest else "Use --shortest or --steps K, which are not exponential. "
    return LimitError(f"{cause}.\n{others}A TARGET with --to-time, or a window (--since, --until), needs less.")
