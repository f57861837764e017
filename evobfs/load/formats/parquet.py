"""Read the chosen columns of a Parquet file in batches."""

from collections.abc import Iterator
from functools import partial
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

from evobfs.base.wording import quote
from evobfs.errors import InputError, UsageError
from evobfs.load import batch
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.detect.sample import Sample
from evobfs.load.files.paths import OpenPart
from evobfs.load.files.stream import corrupt
from evobfs.load.formats.arrow import SAMPLE_ROWS, as_batch, refuse_periods, sample_of


def read_parquet(part: OpenPart, context: LoadContext) -> Iterator[Batch]:
    options, name = context.options, part.name
    if options.delimiter or options.encoding or options.header is False or options.skip_lines:
        raise UsageError(
            f"{name} is Parquet, and --delimiter, --encoding, --no-header and --skip-lines are for text.\n"
            "Leave them out."
        )
    try:
        yield from _batches(part, part.stream.seekable_file(part.cleanup), context)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise corrupt(name, "Parquet", error) from None


def _open(file: IO[bytes], int96_unit: str) -> pq.ParquetFile:
    # Arrow's own threads must not touch a Python file: they can abort the process as it exits.
    return pq.ParquetFile(
        file,
        pre_buffer=False,
        buffer_size=1 << 20,
        page_checksum_verification=True,
        coerce_int96_timestamp_unit=int96_unit,
    )


def _read(table: pq.ParquetFile, names: list[str], rows: int) -> Iterator[pa.RecordBatch]:
    return table.iter_batches(rows, columns=names, use_threads=False)  # type: ignore[no-any-return]


def _sample_column(table: pq.ParquetFile, names: list[str], position: int) -> list[str]:
    first = next(_read(table, [names[position]], SAMPLE_ROWS), None)
    return sample_of(pa.chunked_array([first[0]])) if first else []


def _is_int96(table: pq.ParquetFile, name: str) -> bool:
    leaves = (table.schema.column(index) for index in range(len(table.schema)))
    return any(leaf.path == name and leaf.physical_type == "INT96" for leaf in leaves)


def _batches(part: OpenPart, file: IO[bytes], context: LoadContext) -> Iterator[Batch]:
    # In nanoseconds, INT96 times overflow outside 1677-2262. So a second read gives only their last digits.
    table = _open(file, int96_unit="ms")
    names = table.schema_arrow.names
    sample = Sample(names, len(names), partial(_sample_column, table, names), context.notation)
    selection = context.selector.select(sample, part.partition, part.name)
    wanted = {position: names[position] for position in selection.positions}
    for name in wanted.values():
        if names.count(name) > 1:
            raise InputError(f"{part.name} has two columns named {quote(name)}.\nRename one.")
    refuse_periods(table.schema_arrow, selection)
    nanosecond_readers = {
        position: _read(_open(file, int96_unit="ns"), [wanted[position]], batch.ROWS)
        for position in selection.choice.time
        if position in wanted and _is_int96(table, wanted[position])
    }
    done, total, already_read = 0, table.metadata.num_rows, part.stored.bytes_read
    for rows in _read(table, list(wanted.values()), batch.ROWS):
        result = as_batch(selection, {position: rows[name] for position, name in wanted.items()}, done)
        nanoseconds = {position: next(reader)[0] for position, reader in nanosecond_readers.items()}
        done += len(rows)
        # Arrow reads the file behind the stream's back, so progress is estimated from the rows.
        part.stored.bytes_read = max(already_read, part.size * done // max(total, 1))
        yield result._replace(nanoseconds=nanoseconds)
    if done != total:
        raise corrupt(part.name, "Parquet", ValueError(f"it declares {total:,} rows and holds {done:,}"))
