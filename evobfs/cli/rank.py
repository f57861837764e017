from typing import TYPE_CHECKING, Any

import click

from evobfs.cli.shared import options
from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import Count, option
from evobfs.errors import UsageError

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Run


@command(
    ("evobfs rank sample_data/citations.csv --flip --top 5", "Who influenced the most others?"),
    ("evobfs rank sample_data/contacts.parquet --undirected --by katz", "Who spreads things best?"),
)
@option(
    "--by",
    metavar="MEASURE",
    type=click.Choice(["reach", "katz"]),
    default="reach",
    help="reach (how many nodes it reaches; the default) or katz (dynamic communicability).",
)
@option("--backward", is_flag=True, help="Rank by what reaches the node, not by what it reaches.")
@option("--top", metavar="N", type=Count(0), help="Show only the first N nodes.")
@option(
    "--alpha",
    metavar="A",
    type=float,
    help="For katz, the weight of an edge. The default converges, and is reported.",
)
@options.scheduler
@options.journey_rules
def rank(run: "Run", scheduler: str | None, **settings: Any) -> None:
    """Rank every node, highest first.

    By reach, the columns are node and reach: exactly the number of rows that 'evobfs reach' gives for
    it. By katz, they are node and score: Grindrod and Higham's sum over all walks that respect time,
    each weighed by alpha to the power of its edges, scaled so that the largest is 1.
    """
    from evobfs.questions.rank import Ranking

    ranking = Ranking(**settings)
    if scheduler is not None and ranking.by != "reach":
        raise UsageError("--scheduler has no use with --by katz, which is one pass over the graph.\nLeave it out.")
    runner = run.runner(scheduler)
    run.write(ranking.of(run.graph(), runner, run.messages), ranking.top)
