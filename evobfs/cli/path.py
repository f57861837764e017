from typing import TYPE_CHECKING, Any

import click

from evobfs.cli.shared import options
from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import TABULAR, Count, option

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Run


@command(
    ("evobfs path sample_data/figure1.csv 1 3 --to-time 3 --all", "Show both shortest paths"),
    (
        "evobfs path sample_data/contacts.parquet Ana Mia --undirected --by arrival",
        "How could something have got from Ana to Mia soonest?",
    ),
    formats=(*TABULAR, "dot"),
)
@click.argument("node")
@click.argument("target")
@options.at
@options.to_time
@options.backward
@option(
    "--by",
    metavar="MEASURE",
    type=click.Choice(["distance", "hops", "arrival", "duration"]),
    default="distance",
    help="distance (fewest steps; the default), hops (fewest edges), arrival (earliest) or duration "
    "(least time from first edge to last).",
)
@option("--all", "every", is_flag=True, help="Show every path that is as good and has the same end.")
@option("--limit", metavar="N", type=Count(1), help="Show at most N such paths.")
@options.journey_rules
def path(run: "Run", node: str, target: str, every: bool, limit: int | None, **settings: Any) -> None:
    """Show the best path from NODE to TARGET.

    The columns are path (from 1), step (from 0), node and time; a terminal shows which edge is taken
    when, and where the path waits. A shortest path ends at TARGET's nearest active time, the earliest
    on a tie. With --backward, the path leads from TARGET to NODE, and is listed from NODE back.
    """
    from evobfs.questions.path import path

    run.write(path(run.graph(), node, target, limit=limit or (None if every else 1), **settings))
