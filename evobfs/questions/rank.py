"""What `rank` is asked for, checked before any file is read."""

from dataclasses import dataclass
from numbers import Real
from typing import Literal

from evobfs.base.monitor import Monitor
from evobfs.base.results import Result
from evobfs.base.threads import Runner
from evobfs.errors import UsageError
from evobfs.graph.model import EvolvingGraph
from evobfs.search.katz import rank_by_katz
from evobfs.search.reach_counts import rank_by_reach
from evobfs.search.rules import journey_rules


@dataclass(frozen=True)
class Ranking:
    by: Literal["reach", "katz"] = "reach"
    backward: bool = False
    top: int | None = None
    alpha: float | None = None
    strict: bool = False
    max_wait: str | None = None
    max_hops: int | None = None

    def __post_init__(self) -> None:
        if self.by == "reach" and self.alpha is not None:
            raise UsageError("--alpha has no use in a ranking by reach.\nAdd --by katz, or leave it out.")
        if self.by == "katz" and (self.strict or self.max_wait is not None or self.max_hops is not None):
            raise UsageError(
                "--strict, --max-wait and --max-hops have no use with --by katz, which sums over all walks.\n"
                "Leave them out, or rank --by reach."
            )
        if self.alpha is not None and not (isinstance(self.alpha, Real) and 0 < self.alpha <= 1e100):
            raise UsageError(f"--alpha {self.alpha!r} is out of range.\nGive a number above 0, up to 1e100.")

    def of(self, graph: EvolvingGraph, run: Runner, monitor: Monitor) -> Result:
        if self.by == "katz":
            return rank_by_katz(graph, self.backward, self.alpha, self.top, monitor)
        rules = journey_rules(graph, self.backward, self.strict, self.max_wait, self.max_hops)
        return rank_by_reach(graph, self.backward, rules, self.top, run, monitor)
