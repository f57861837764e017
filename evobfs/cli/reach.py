from typing import TYPE_CHECKING

import click

from evobfs.base.options import JourneyRules
from evobfs.cli.shared import options
from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import option

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Invocation


@command(
    ("evobfs reach sample_data/citations.csv Abara --flip", "Whom did Abara's work influence?"),
    (
        "evobfs reach sample_data/contacts.parquet Ana Mia --undirected --strict --max-wait 2d",
        "Trace two people's contacts, if an infection lasts at most two days",
    ),
    takes_rules=True,
)
@click.argument("nodes", metavar="[NODE]...", nargs=-1)
@options.roots
@options.at
@options.backward
@option("--parents", is_flag=True, help="Add parent and parent_time: where and when the last edge leaves.")
@options.scheduler
def reach(
    invocation: "Invocation",
    nodes: tuple[str, ...],
    roots: str | None,
    at: str | None,
    backward: bool,
    parents: bool,
    scheduler: str | None,
    rules: JourneyRules,
) -> None:
    """List the nodes that journeys from each NODE reach: its influence.

    A journey is a sequence of edges, each starting where the last ended, at times that never decrease.
    The columns are root, node, time (the earliest arrival) and hops (the fewest edges that arrive by
    then). With --backward, they are the nodes that reach NODE, and their latest departures.
    """
    from evobfs.questions.reach import ReachQuestion

    question = ReachQuestion(invocation.root_names(nodes, roots), at, backward, rules, parents)
    runner = invocation.runner(scheduler)
    graph = invocation.read_graph(question.ignores_past)
    usable = invocation.usable(question.roots(graph))
    invocation.write(question.answer(graph, usable, runner, invocation.messages, invocation.threads))
