"""What makes a function a subcommand: the shared options go into a Run, which it gets first."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import click

from evobfs.cli.shared.help import Example, ExampleHelp
from evobfs.cli.shared.options import PATH, TABULAR, input_options, output_options

_RULES = ("--strict", "--max-wait", "--max-hops")


class Subcommand(ExampleHelp):
    def __init__(
        self, *args: Any, examples: Sequence[Example], formats: Sequence[str], reads: bool, **settings: Any
    ) -> None:
        super().__init__(*args, **settings)
        self.examples, self.formats = examples, formats
        self._inputs = input_options() if reads else []
        self._outputs = output_options(formats)
        self.params = [click.Argument(["file"], type=PATH)] * reads + self.params + self._inputs + self._outputs

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        # Names and times are trimmed, so a space keeps the node -5 from being taken for an option.
        args = [f" {arg}" if re.fullmatch(r"-\d[\d.]*", arg) else arg for arg in args]
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            if error.option_name not in _RULES:
                raise
            message = f"{error.option_name} is a journey rule, which only reach, path and rank take."
            raise click.UsageError(message, ctx) from None

    def invoke(self, ctx: click.Context) -> int:
        from evobfs.cli.shared.invocation import Run

        own = dict(ctx.params)
        inputs, outputs = (
            {str(p.name): own.pop(str(p.name)) for p in group} for group in (self._inputs, self._outputs)
        )
        assert self.callback is not None
        with Run(own.pop("file", None), inputs, self.formats, **outputs) as run:
            self.callback(run, **own)
        return run.status


def command(
    *examples: Example, formats: Sequence[str] = TABULAR, reads: bool = True
) -> Callable[[Callable[..., None]], click.Command]:
    return click.command(cls=Subcommand, examples=examples, formats=formats, reads=reads)
