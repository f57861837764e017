"""Give each part file to the reader of its format."""

from collections.abc import Iterable, Iterator
from itertools import chain

from evobfs.base.options import ReadOptions
from evobfs.errors import InputError
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.detect.dialect import parse_delimiter
from evobfs.load.files.input_file import changed
from evobfs.load.files.paths import OpenPart, Part, opened
from evobfs.load.files.table_formats import table_warning
from evobfs.load.formats.foreign_options import refuse_foreign_options
from evobfs.load.formats.text import TextReader


def read_parts(first: OpenPart, parts: list[Part], context: LoadContext) -> Iterator[Batch]:
    """Read each part in turn. The first is open already, since a pipe can be opened only once."""
    if warning := table_warning(part.path for part in parts):
        context.monitor.warn(warning)
    sizes = [first.size, *(part.size for part in parts[1:])]
    total, done = sum(sizes), 0
    for part, size in zip(chain([first], _open_each(parts[1:])), sizes, strict=True):
        if part.size < size:
            raise changed(part.name)
        if context.info.columns is None:  # an empty part shows no format
            context.info.format = part.format
            context.info.compression = "+".join(part.stream.compression) or None
        for batch in _read_unchanged(part, context):
            context.monitor.progress("reading", done + part.stored.bytes_read, total or None)
            yield batch
        done += size
    if context.info.columns is None:
        raise InputError(f"{first.name} and the other parts are all empty.\nCheck the program that wrote them.")


def _open_each(parts: list[Part]) -> Iterator[OpenPart]:
    for part in parts:
        with opened(part) as open_part:
            yield open_part


def _read_unchanged(part: OpenPart, context: LoadContext) -> Iterator[Batch]:
    file = part.stored.file
    try:
        for batch in _read_part(part, context):
            file.check_unchanged()
            yield batch
    except InputError:
        file.check_unchanged()  # the likelier cause of what looks like damage
        raise
    file.check_unchanged()
    if file.grew:
        context.monitor.warn(f"{part.name} grew while it was read; it was read up to its last whole line at the time")


def _read_part(part: OpenPart, context: LoadContext) -> Iterable[Batch]:
    if part.format == "saved graph":
        raise InputError(f"{part.name} is a saved graph among other parts.\nName it alone.")
    options = context.options
    refuse_foreign_options(part.format, options, part.name)
    if part.format == "parquet":
        from evobfs.load.formats.parquet import read_parquet

        return read_parquet(part, context)
    if part.format == "arrow":
        from evobfs.load.formats.ipc import read_ipc

        return read_ipc(part, context)
    if part.format == "json":
        from evobfs.load.formats.json_rows import JsonReader

        return JsonReader(part, context)
    if part.format == "xlsx":
        from evobfs.load.formats.workbook import read_workbook

        return read_workbook(part, context)
    if part.format == "zeek" and not _overrides_layout(options):
        from evobfs.load.formats.zeek import ZeekReader

        return ZeekReader(part, context)
    return TextReader(part, context)


def _overrides_layout(options: ReadOptions) -> bool:
    """Whether the user reads a Zeek log as the plain text that it also is."""
    has_other_delimiter = options.delimiter is not None and parse_delimiter(options.delimiter) != "\t"
    return has_other_delimiter or options.header is False or options.skip_lines > 0
