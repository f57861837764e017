"""Give each part file to the reader of its format."""

from collections.abc import Iterable, Iterator
from itertools import chain

from evobfs.errors import InputError
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.files.paths import OpenPart, Part, opened
from evobfs.load.formats.text import TextReader


def read_parts(first: OpenPart, parts: list[Part], context: LoadContext) -> Iterator[Batch]:
    """Read each part in turn. The first is open already, since a pipe can be opened only once."""
    context.info.format = first.format
    context.info.compression = "+".join(first.stream.compression) or None
    total, done = sum(part.size for part in parts), 0
    for part in chain([first], _open_each(parts[1:])):
        for batch in _read_part(part, context):
            context.monitor.progress("reading", done + part.stored.bytes_read, total or None)
            yield batch
        done += part.size
    if context.info.columns is None:
        raise InputError(f"{first.name} and the other parts are all empty.\nCheck the program that wrote them.")


def _open_each(parts: list[Part]) -> Iterator[OpenPart]:
    for part in parts:
        with opened(part) as open_part:
            yield open_part


def _read_part(part: OpenPart, context: LoadContext) -> Iterable[Batch]:
    if part.format == "parquet":
        from evobfs.load.formats.parquet import read_parquet

        return read_parquet(part, context)
    if part.format == "arrow":
        raise InputError(f"{part.name} is a saved graph or Arrow file among other parts.\nName it alone.")
    return TextReader(part, context)
