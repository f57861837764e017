from typing import TYPE_CHECKING

from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import option

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Invocation


@command(
    ("evobfs active sample_data/figure1.csv", "List all active nodes"),
    ("evobfs active sample_data/contacts.parquet --node Mia", "When was Mia in contact with anyone?"),
)
@option("--at", metavar="TIME", help="Only those at this time.")
@option("--node", metavar="NODE", help="Only those of this node.")
def active(invocation: "Invocation", at: str | None, node: str | None) -> None:
    """List the active nodes: each node at each time when an edge touches it.

    The columns are node and time. Rows are in order of time, then node.
    """
    from evobfs.questions.active import ActiveQuestion

    invocation.write(ActiveQuestion(at, node).answer(invocation.read_graph()))
