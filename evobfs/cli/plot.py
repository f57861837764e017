import os
from typing import TYPE_CHECKING

import click

from evobfs.base.wording import quote
from evobfs.cli.shared import options
from evobfs.cli.shared.command import command
from evobfs.cli.shared.options import PATH, option
from evobfs.errors import UsageError

if TYPE_CHECKING:
    from evobfs.cli.shared.invocation import Run


@command(
    ("evobfs plot sample_data/contacts.parquet -o activity.png", "Show when the edges are"),
    ("evobfs plot sample_data/citations.csv Abara --flip -o search.svg", "Draw the search from Abara"),
    ("evobfs plot sample_data/citations.csv Abara Zhou --flip -o path.pdf", "Pick out the path to Zhou"),
    formats=(),
)
@click.argument("node", required=False)
@click.argument("target", required=False)
@option("-o", "--output", metavar="PICTURE", type=PATH, required=True, help="The .png, .svg or .pdf file to write.")
@options.at
@options.to_time
@options.backward
def plot(
    run: "Run", node: str | None, target: str | None, output: str, at: str | None, to_time: str | None, backward: bool
) -> None:
    """Draw the activity in FILE, the search from NODE, or the shortest path to TARGET.

    A small search is drawn as nodes against time, with edges, dashed waits and colour by distance. A
    large one is drawn as the nodes reached over time, and the spread of distances. This command needs
    the extra 'plot', which installs matplotlib.
    """
    form = os.path.splitext(output)[1][1:].lower()
    if form not in ("png", "svg", "pdf"):
        raise UsageError(f"-o {quote(output, 200)} is no kind of picture.\nEnd it in .png, .svg or .pdf.")
    if (node is None and (at is not None or backward)) or (target is None and to_time is not None):
        raise UsageError("--at and --backward need a NODE, and --to-time a TARGET.\nGive it, or leave them out.")
    from evobfs.output.pictures.save import write_picture
    from evobfs.questions.path import shortest_path
    from evobfs.questions.plot import plot_activity, plot_path, plot_search

    graph = run.graph()
    if node is None:
        picture = plot_activity(graph, run.messages)
    elif target is None:
        picture = plot_search(graph, node, at, backward)
    else:
        path, missed = shortest_path(graph, node, target, at, to_time, backward)
        if missed:
            run.miss(missed)
            return
        picture = plot_path(graph, path, backward)
    run.messages.progress("drawing")
    write_picture(picture, form, run.create(output), run.messages)
