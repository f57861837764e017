"""Every node, highest first: by how many others it reaches, or by its dynamic communicability."""

from dataclasses import dataclass, field
from numbers import Real

from evobfs.base._vectors import gather, order_by
from evobfs.base.arrays import dictionary_array, flat, to_arrow, zeros
from evobfs.base.checks import check_choice, optional_whole_number
from evobfs.base.monitor import Monitor
from evobfs.base.options import JourneyRules, RankMeasure
from evobfs.base.results import Columns, Result, in_batches
from evobfs.base.threads import Runner
from evobfs.base.wording import escape_controls, plural
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.questions.shared.endpoints import reaches
from evobfs.questions.shared.rules import rules_for_best_journeys, warn_of_unknown_stops
from evobfs.search._components import strong_components
from evobfs.search._katz import KatzSolver, NoConvergence
from evobfs.search._reach_counts import ROOTS
from evobfs.search._scores import highest_first, round_scores
from evobfs.search._spectral_radius import radius_bounds
from evobfs.search.batches import CountReach


@dataclass
class RankQuestion:
    by: RankMeasure = "reach"
    backward: bool = False
    top: int | None = None
    alpha: float | None = None
    rules: JourneyRules = field(default_factory=JourneyRules)

    def __post_init__(self) -> None:
        check_choice("--by", self.by, RankMeasure)
        self.top = optional_whole_number("--top", self.top)
        if self.by != "katz" and self.alpha is not None:
            raise UsageError("--alpha applies only to Katz scores.\nAdd --by katz, or remove it.")
        if self.by == "katz" and self.rules.are_given:
            raise UsageError(
                "journey rules, such as --strict and --max-hops, do not apply to --by katz, which sums "
                "over all journeys.\nRemove them, or rank --by reach."
            )
        if self.alpha is not None and not (isinstance(self.alpha, Real) and 0 < self.alpha <= 1e100):
            raise UsageError(f"--alpha {self.alpha!r} is out of range.\nGive a number above 0, up to 1e100.")

    def answer(self, graph: EvolvingGraph, runner: Runner, monitor: Monitor) -> Result:
        if self.by == "katz":
            return self._by_katz(graph, monitor)
        warn_of_unknown_stops(graph, self.rules, monitor)
        return self._by_reach(graph, runner, monitor)

    def _by_reach(self, graph: EvolvingGraph, runner: Runner, monitor: Monitor) -> Result:
        nodes = len(graph.names)
        task = CountReach(graph.adjacency(self.backward), rules_for_best_journeys(graph, self.rules, self.backward))
        # Roots that start late go together, so that their sweeps skip most of the graph.
        first_actives = graph.first_actives(self.backward)
        by_start = order_by(first_actives, descending=self.backward)
        roots = gather(first_actives, by_start)
        batches = [slice(start, min(start + ROOTS, nodes)) for start in range(0, nodes, ROOTS)]
        counts = zeros("i", nodes)
        monitor.progress("ranking", 0, nodes)
        for batch, answer in zip(batches, runner(task, (roots[batch].tolist() for batch in batches)), strict=True):
            counts[batch] = flat(answer, "i")
            monitor.progress("ranking", batch.stop, nodes)
        reach = gather(counts, order_by(by_start))
        order = order_by(reach, descending=True)
        most = reach[order[0]] if nodes else 0
        claim = f"{reaches(self.backward)} the most: {most:,} of {plural(nodes - 1, 'other node')}"
        return self._ranking(graph, order, "reach", reach, claim)

    def _by_katz(self, graph: EvolvingGraph, monitor: Monitor) -> Result:
        monitor.progress("ranking")
        forward, adjacency = graph.adjacency(backward=False), graph.adjacency(self.backward)
        components = strong_components(forward)
        radius = radius_bounds(forward, components)
        # Half of the limit: long walks still count, and each solve takes a few dozen iterations.
        safe_alpha = float(f"{0.5 / max(radius.upper, 1):.2g}")
        alpha = safe_alpha if self.alpha is None else self.alpha

        def refusal(problem: str, time: int) -> UsageError:
            when = escape_controls(graph.times.text(time))
            return UsageError(
                f"--alpha {alpha} {problem} in the snapshot at time {when}: it must be "
                f"below 1 over the spectral radius, which is about {radius.upper:.4g}.\n"
                f"Use --alpha {safe_alpha:g}, for example."
            )

        if self.alpha is None:
            monitor.note(
                f"using --alpha {alpha:g} (the largest spectral radius of a snapshot is about {radius.upper:.4g})"
            )
        if alpha * radius.lower >= 1 - 1e-9:
            raise refusal("diverges" if alpha * radius.lower >= 1 else "nearly diverges", radius.time_of_lower)
        solver = KatzSolver(
            adjacency,
            graph.adjacency(not self.backward) if radius.upper else None,
            strong_components(adjacency) if self.backward else components,
            alpha,
            may_diverge=alpha * radius.upper > 0.99,  # or take so long that it might as well
        )
        try:
            scores = solver.scores()
        except NoConvergence as failure:
            raise refusal("does not converge", failure.time) from None
        round_scores(scores)
        claim = f"{'receives' if self.backward else 'broadcasts'} best, with alpha {alpha:g}"
        return self._ranking(graph, highest_first(scores), "score", scores, claim)

    def _ranking(self, graph: EvolvingGraph, order: memoryview, name: str, values: memoryview, claim: str) -> Result:
        """`claim` is what the summary says of the first node."""
        shown = order[: self.top]

        def columns(rows: slice) -> Columns:
            return {"node": dictionary_array(shown[rows], graph.names), name: to_arrow(gather(values, shown[rows]))}

        summary = f"{escape_controls(graph.name(order[0]))} {claim}." if order else ""
        return Result(in_batches(len(shown), columns), len(shown), summary=lambda: summary)
