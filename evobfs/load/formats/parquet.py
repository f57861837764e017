"""Read the three columns of a Parquet file in batches."""

from collections.abc import Iterator
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

from evobfs.base.wording import quote
from evobfs.errors import InputError, UsageError
from evobfs.load import batch
from evobfs.load.batch import Batch
from evobfs.load.detect.sample import Sample
from evobfs.load.files.compression import damaged
from evobfs.load.files.paths import OpenPart
from evobfs.load.formats.arrow import SAMPLE_ROWS, as_batch, refuse_periods, sample_of
from evobfs.load.job import Job


def read_parquet(part: OpenPart, job: Job) -> Iterator[Batch]:
    options, name = job.options, part.stream.name
    if options.delimiter or options.encoding or options.header is False or options.skip_lines:
        raise UsageError(
            f"{name} is Parquet, and --delimiter, --encoding, --no-header and --skip-lines are for text.\n"
            "Leave them out."
        )
    try:
        yield from _batches(part, part.stream.seekable_file(part.cleanup), job)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise damaged(name, "Parquet", error) from None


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


def _batches(part: OpenPart, file: IO[bytes], job: Job) -> Iterator[Batch]:
    name = part.stream.name
    # In nanoseconds, INT96 times wrap round outside 1677-2262. So those give only the last digits.
    table = _open(file, "ms")
    names = table.schema_arrow.names

    def fetch(column: int) -> list[str]:
        first = next(_read(table, [names[column]], SAMPLE_ROWS), None)
        return sample_of(pa.chunked_array([first[0]])) if first else []

    sample = Sample(names, len(names), fetch, job.notation)
    choice, constants = job.choose(sample, part.partition, name)
    picked = {c: names[c] for c in choice.read if c not in constants}
    for column in picked.values():
        if names.count(column) > 1:
            raise InputError(f"{name} has two columns named {quote(column)}.\nRename one.")
    if choice.time in picked:
        refuse_periods(table.schema_arrow.field(choice.time), name)
    leaves = (table.schema.column(index) for index in range(len(table.schema)))
    int96 = any(leaf.path == picked.get(choice.time) and leaf.physical_type == "INT96" for leaf in leaves)
    fractions = _read(_open(file, "ns"), [picked[choice.time]], batch.ROWS) if int96 else None
    row, total, size = 0, table.metadata.num_rows, part.stored.bytes_read
    for rows in _read(table, list(picked.values()), batch.ROWS):
        columns = {c: rows[column] for c, column in picked.items()}
        made = as_batch(columns, constants, sample, choice, job.notation, name, row)
        row += len(rows)
        part.stored.bytes_read = max(size, part.size * row // max(total, 1))
        yield made._replace(nanoseconds=next(fractions)[0]) if fractions else made
    if row != total:
        raise damaged(name, "Parquet", ValueError(f"it promises {total:,} rows and holds {row:,}"))
