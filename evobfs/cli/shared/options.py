"""The options and arguments that commands share."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import click

from evobfs.cli.shared.help import GroupedOption

TABULAR = ("table", "tsv", "csv", "json", "jsonl", "parquet")
PATH = click.Path(readable=False)  # for completion; opening it gives better messages than click's

option: Callable[..., Callable[[Any], Any]] = partial(click.option, cls=GroupedOption)


class Count(click.IntRange):
    name = "whole number"


def _three_columns(context: click.Context, parameter: click.Parameter, text: str | None) -> tuple[str, ...] | None:
    if text is None:
        return None
    import csv

    columns = tuple(name.strip() for name in next(csv.reader([text.replace("\n", " ").replace("\r", " ")]), []))
    if len(columns) != 3 or not all(columns):
        raise click.BadParameter("give three names or positions, such as from,to,date or 1,2,4.")
    return columns


def input_options() -> list[click.Parameter]:
    """One for each field of ReadOptions."""
    add = partial(GroupedOption, group="Input")
    return [
        add(
            ["--columns"],
            metavar="S,T,TIME",
            callback=_three_columns,
            help="The source, target and time columns: names, or positions from 1.",
        ),
        add(["--undirected"], is_flag=True, help="Edges run both ways."),
        add(["--flip"], is_flag=True, help="Edges run from target to source, as influence does in citations."),
        add(["--since"], metavar="TIME", help="Keep only this time and later ones."),
        add(
            ["--until"],
            metavar="TIME",
            help="Keep only this time and earlier ones. A date takes in its whole day.",
        ),
        add(
            ["--bucket"],
            metavar="SPAN",
            help="Round times down into snapshots: a number, or for dates 30s, 5m, 1h, 1d, 1w, 1mo, 1y.",
        ),
        add(
            ["--time-format"],
            metavar="FORMAT",
            help="A strptime pattern, epoch-s, epoch-ms, epoch-us, epoch-ns, day-first, month-first, "
            "decimal-point, decimal-comma or label.",
        ),
        add(
            ["--delimiter"],
            metavar="TEXT",
            help="What parts the cells: a character, tab, or space for any run of it.",
        ),
        add(["--encoding"], metavar="NAME", help="The encoding of the text, such as cp1250 or shift_jis."),
        add(["--header/--no-header"], default=None, help="Whether the first row names the columns."),
        add(["--skip-lines"], metavar="N", type=Count(0), default=0, help="Pass over the first N lines."),
        add(["--skip-bad-rows"], is_flag=True, help="Count and report unreadable rows instead of stopping."),
    ]


def output_options(formats: Sequence[str]) -> list[click.Parameter]:
    """A command without formats writes one kind of file, and has its own -o."""
    add = partial(GroupedOption, group="Output")
    always: list[click.Parameter] = [
        add(["-q", "--quiet"], is_flag=True, help="Show no notes or progress, only warnings and errors."),
        GroupedOption(["--threads"], metavar="N", type=Count(1), help="Use at most N cores."),
    ]
    if not formats:
        return always
    return [
        add(
            ["--format", "form"],
            metavar="FORMAT",
            type=click.Choice(formats),
            help=f"One of {', '.join(formats)}. A terminal gets a table and a pipe gets TSV.",
        ),
        add(["--json"], is_flag=True, help="Short for --format json."),
        add(
            ["-o", "--output"],
            metavar="FILE",
            type=PATH,
            help="Write to FILE, in the format of its ending. It is replaced only on success.",
        ),
        add(["--omit-header"], is_flag=True, help="Leave out the line of column names."),
        add(["--raw"], is_flag=True, help="In CSV, put no apostrophe before names that look like formulas."),
        *always,
    ]


at = option("--at", metavar="TIME", help="Start at this time. By default, the node's first; its last with --backward.")
to_time = option("--to-time", metavar="TIME", help="End at this time.")
backward = option("--backward", is_flag=True, help="Search back in time, for what can reach the node.")

scheduler = option(
    "--scheduler",
    metavar="ADDRESS",
    help="Search on the Dask cluster at this address, such as tcp://host:8786. Needs the extra 'cluster'.",
)


def journey_rules(command: Any) -> Any:
    add = partial(option, group="Journey rules")
    for decorate in (
        add("--max-hops", metavar="K", type=Count(0), help="Take at most K edges."),
        add(
            "--max-wait",
            metavar="SPAN",
            help="Wait at most this long between two edges: a number, or 30m, 2d.",
        ),
        add("--strict", is_flag=True, help="Each edge must be later than the one before."),
    ):
        command = decorate(command)
    return command
