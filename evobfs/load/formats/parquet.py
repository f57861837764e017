"""Read the chosen columns of a Parquet file in batches."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

import pyarrow as pa
import pyarrow.parquet as pq

from evobfs.base.wording import quote
from evobfs.errors import InputError
from evobfs.load import batch
from evobfs.load.batch import Batch
from evobfs.load.context import LoadContext
from evobfs.load.detect.sample import Sample
from evobfs.load.files.paths import OpenPart
from evobfs.load.files.stream import corrupt
from evobfs.load.formats.arrow import SAMPLE_ROWS, as_batch, sample_of
from evobfs.load.formats.arrow_types import with_clock_times
from evobfs.load.formats.pandas_metadata import range_index, refuse_periods
from evobfs.load.formats.wide_integers import amended_footer, as_digits
from evobfs.load.layouts import ParquetLayout

_DECRYPT = "Write a copy without encryption, with a program that has its keys."


def read_parquet(part: OpenPart, context: LoadContext) -> Iterator[Batch]:
    name = part.name
    if part.stream.prefix.startswith(b"PARE"):
        raise InputError(f"{name} is encrypted Parquet.\n{_DECRYPT}")
    with explaining_damage(name):
        yield from _batches(part, Columns(part.stream.seekable_file(part.cleanup)), context)


@contextmanager
def explaining_damage(name: str) -> Iterator[None]:
    try:
        yield
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        if "decrypt" in str(error).lower():
            raise InputError(f"{name} is Parquet with encrypted columns.\n{_DECRYPT}") from None
        raise corrupt(name, "Parquet", error) from None


class Columns:
    """The columns of a file, by position. After its own comes any index that pandas left in the metadata."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self._is_signed: dict[int, bool] = {}
        try:
            self.metadata = pq.read_metadata(file)
        except pa.ArrowNotImplementedError:
            footer = amended_footer(file)
            if footer is None:
                raise
            self.metadata, self._is_signed = footer
        # In nanoseconds, INT96 times overflow outside 1677-2262. So a second read gives only their last digits.
        self._table = self.open(int96_unit="ms")
        self.schema = self._table.schema_arrow
        self.index = range_index(self.schema, self.metadata.num_rows)
        self.names: list[str] = self.schema.names + ([self.index.name] if self.index else [])

    def open(self, int96_unit: str) -> pq.ParquetFile:
        # Arrow's own threads must not touch a Python file: they can abort the process as it exits.
        return pq.ParquetFile(
            self._file,
            metadata=self.metadata,
            pre_buffer=False,
            buffer_size=1 << 20,
            page_checksum_verification=True,
            coerce_int96_timestamp_unit=int96_unit,
        )

    def is_empty(self) -> bool:
        groups = map(self.metadata.row_group, range(self.metadata.num_row_groups))
        return not self.metadata.num_rows and not any(group.num_rows for group in groups)

    def sample(self, position: int) -> list[str]:
        if self.index and position == len(self.schema):
            return sample_of(self.index.column(0, SAMPLE_ROWS))
        first = next(self._read(self._table, [position], SAMPLE_ROWS), None)
        return sample_of(self._converted(position, first[0])) if first else []

    def batches(self, positions: list[int]) -> Iterator[dict[int, pa.Array]]:
        stored = [position for position in positions if position < len(self.schema)]
        done = 0
        for rows in self._read(self._table, stored, batch.ROWS):
            columns = {position: self._converted(position, rows[self.names[position]]) for position in stored}
            if self.index and len(self.schema) in positions:
                columns[len(self.schema)] = self.index.column(done, len(rows))
            done += len(rows)
            if done > self.metadata.num_rows:
                raise pa.ArrowInvalid(f"it declares {self.metadata.num_rows:,} rows and holds more")
            yield columns

    def nanosecond_readers(self, positions: list[int]) -> dict[int, Iterator[pa.RecordBatch]]:
        """A second reader for each INT96 column among these."""
        leaves = map(self._table.schema.column, range(len(self._table.schema)))
        int96 = {leaf.path for leaf in leaves if leaf.physical_type == "INT96"}
        return {
            position: self._read(self.open(int96_unit="ns"), [position], batch.ROWS)
            for position in positions
            if self.names[position] in int96
        }

    def _read(self, table: pq.ParquetFile, positions: list[int], rows: int) -> Iterator[pa.RecordBatch]:
        if self.metadata.num_row_groups:
            yield from table.iter_batches(rows, columns=[self.names[p] for p in positions], use_threads=False)

    def _converted(self, position: int, values: pa.Array) -> pa.Array:
        return with_clock_times(self.with_wide_integers(position, values), self.schema.field(position))

    def with_wide_integers(self, position: int, values: pa.Array) -> pa.Array:
        if position in self._is_signed and pa.types.is_fixed_size_binary(values.type):
            return as_digits(values, signed=self._is_signed[position])
        return values


def _batches(part: OpenPart, columns: Columns, context: LoadContext) -> Iterator[Batch]:
    if context.info.files > 1 and columns.is_empty():
        return  # it may lack columns, and it has no values to choose them by
    names = columns.names
    sample = Sample(names, len(names), columns.sample, context.notation)
    selection = context.selector.select(sample, part.partition, part.name)
    for position in selection.positions:
        if names.count(names[position]) > 1:
            raise InputError(f"{part.name} has two columns named {quote(names[position])}.\nRename one.")
    refuse_periods(columns.schema, selection)
    nanosecond_readers = columns.nanosecond_readers(selection.positions)
    done, total, already_read = 0, columns.metadata.num_rows, part.stored.bytes_read
    for arrays in columns.batches(selection.positions):
        result = as_batch(selection, arrays, done, context)
        nanoseconds = {position: next(reader)[0] for position, reader in nanosecond_readers.items()}
        done += len(result.flags)
        # Arrow reads the file behind the stream's back, so progress is estimated from the rows.
        part.stored.bytes_read = max(already_read, part.size * done // max(total, 1))
        yield result._replace(nanoseconds=nanoseconds, layout=ParquetLayout())
    if done != total:
        raise corrupt(part.name, "Parquet", ValueError(f"it declares {total:,} rows and holds {done:,}"))
