"""Help that starts from examples and shows the options in groups."""

from collections.abc import Sequence
from typing import Any

import click

Example = tuple[str, str]  # a command line, and what it does


class GroupedOption(click.Option):
    def __init__(self, *args: Any, group: str = "Options", **settings: Any) -> None:
        super().__init__(*args, **settings)
        self.group = group


def option_groups(command: click.Command, context: click.Context) -> dict[str, list[tuple[str, str]]]:
    """Each option's spelling and help, by the title of its group."""
    groups: dict[str, list[tuple[str, str]]] = {"Options": []}
    for parameter in command.get_params(context):
        if isinstance(parameter, click.Option) and (record := parameter.get_help_record(context)):
            groups.setdefault(getattr(parameter, "group", "Options"), []).append((record[0], parameter.help or ""))
    return groups


class ExampleHelp(click.Command):
    examples: Sequence[Example] = ()

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        self.format_usage(ctx, formatter)
        with formatter.section("Examples"):
            for line, meaning in self.examples:
                formatter.write(f"  # {meaning}\n  {line}\n")
        self.format_help_text(ctx, formatter)
        if isinstance(self, click.Group):
            self.format_commands(ctx, formatter)
        for title, options in option_groups(self, ctx).items():
            with formatter.section(title):
                formatter.write_dl(options, col_max=22)
        self.format_epilog(ctx, formatter)
