from typing import TYPE_CHECKING

from evobfs.base.limits import ITEMS
from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import Count, option

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Run


@command(
    ("evobfs generate --nodes 1000 --times 10 --edges 5000 -o random.csv", "Write a file to experiment with"),
    ("evobfs generate --nodes 50 --times 3 --edges 40 --seed 7 | evobfs info -", "Pipe one straight in"),
    reads=False,
)
@option("--nodes", metavar="N", type=Count(2, ITEMS), required=True, help="The nodes are 1 to N.")
@option("--times", metavar="T", type=Count(1, ITEMS), required=True, help="The times are 1 to T.")
@option(
    "--edges",
    metavar="M",
    type=Count(0, 2**60),
    required=True,
    help="Write M rows, of which some may repeat.",
)
@option("--seed", metavar="S", type=int, default=0, help="The same seed gives the same rows. The default is 0.")
def generate(run: "Run", **settings: int) -> None:
    """Write a random evolving graph: uniform rows of source, target and time, without self-loops.

    The rows are streamed, so memory does not grow with their number.
    """
    from evobfs.questions.generate import generate

    run.write(generate(**settings))
