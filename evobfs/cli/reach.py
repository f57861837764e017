from typing import TYPE_CHECKING, Any

import click

from evobfs.cli.shared import options
from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import PATH, option
from evobfs.errors import UsageError

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Run


@command(
    ("evobfs reach sample_data/citations.csv Abara --flip", "Whom did Abara's work influence?"),
    (
        "evobfs reach sample_data/contacts.parquet Ana Mia --undirected --strict --max-wait 2d",
        "Trace two people's contacts, if nothing stays live for more than two days",
    ),
)
@click.argument("nodes", metavar="[NODE]...", nargs=-1)
@option(
    "--roots",
    metavar="FILE",
    type=PATH,
    help="Also start from each node in FILE, one a line; - is standard input.",
)
@options.at
@options.backward
@options.scheduler
@options.journey_rules
def reach(
    run: "Run", nodes: tuple[str, ...], roots: str | None, at: str | None, scheduler: str | None, **settings: Any
) -> None:
    """List the nodes that journeys from each NODE reach: its influence.

    A journey is a sequence of edges, each starting where the last ended, at times that never decrease.
    The columns are root, node, time (the earliest arrival) and hops (the fewest edges that arrive by
    then). With --backward, they are the nodes that reach NODE, and their latest departures.
    """
    from evobfs.load.node_list import read_names
    from evobfs.output.destination import spare_input
    from evobfs.questions.reach import find_roots, reach

    if roots == run.file == "-":
        raise UsageError("FILE and --roots cannot both be standard input.\nPut one of them in a file.")
    if run.output is not None:
        spare_input(run.output, roots)
    names = [*nodes, *(read_names(roots) if roots is not None else ())]
    if not names:
        raise UsageError("there is no root to start from.\nGive a NODE, or --roots FILE with one node a line.")
    runner, graph = run.runner(scheduler), run.graph()
    found, faults = find_roots(graph, names, at, settings["backward"])
    result = reach(graph, found, runner, run.messages, **settings)
    for fault in faults:
        run.miss(fault)
    run.write(result)
