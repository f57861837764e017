from typing import TYPE_CHECKING

from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import PATH, option

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Run


@command(
    (
        "evobfs index sample_data/citations.csv --flip -o citations.evg && evobfs reach citations.evg Abara",
        "Build the graph once, then search it without parsing",
    ),
    formats=(),
)
@option(
    "-o",
    "--output",
    metavar="GRAPH.evg",
    type=PATH,
    required=True,
    help="The file to write. It is replaced only on success.",
)
def index(run: "Run", output: str) -> None:
    """Save the built graph. Every command takes it as FILE, and maps it into memory.

    The graph records the options that it was built with. On a saved graph, --undirected, --flip,
    --since, --until and --bucket act as if they had been added to those; an option that cannot is refused.
    """
    from evobfs.base.wording import plural
    from evobfs.graph.saved import save_graph
    from evobfs.output.destination import require_file
    from evobfs.questions.info import tally_of

    file, graph = run.create(require_file(output)), run.graph()
    run.messages.progress("saving")
    save_graph(graph, tally_of(graph), file, run.threads)
    run.messages.note(f"saved {plural(graph.edge_count, 'edge')} of {plural(len(graph.names), 'node')} to {output}")
