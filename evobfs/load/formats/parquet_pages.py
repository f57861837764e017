"""A quick path for most of a large Parquet file as it is usually written: plain values, under Snappy, with no null.

Arrow reads the start of each column chunk, where any dictionary is, and so decides the type. Values further on that are
unusual or damaged are a ValueError here, upon which Arrow reads the rest. So every message is Arrow's.
"""

import zlib
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from evobfs.base._vectors import widen
from evobfs.base.read_at import read_at
from evobfs.load.formats._plain_strings import unpack_strings
from evobfs.load.formats._snappy import decompress
from evobfs.load.formats._thrift import varint
from evobfs.load.formats.page_headers import DataPage, data_pages

_SMALLEST_PAGE_BYTES = 1 << 16  # on average, as each page costs some Python
_LARGEST_PAGE_BYTES = 4 << 20  # as two are held, each up to three times
_FEWEST_PAGES = 4  # which repay decoding again the one in which Arrow stops
# The types that Arrow makes of stored values without changing them.
_UNCHANGED = {
    "BYTE_ARRAY": (pa.string(), pa.large_string()),
    "INT32": (pa.int32(), pa.uint32(), pa.date32()),
    "INT64": (pa.int64(), pa.uint64()),
    "DOUBLE": (pa.float64(),),
}


class ColumnChunk(NamedTuple):
    """A column that is not nested, in one row group."""

    descriptor: int
    group: pq.RowGroupMetaData
    leaf: int
    is_optional: bool

    def read(self, by_arrow: Iterator[pa.Array], batch_rows: int) -> Iterator[pa.Array]:
        """Yield the values that `by_arrow` would, but take from it only those that cannot be decoded here."""
        done, pages = 0, None
        for values in by_arrow:
            yield values
            done += len(values)
            if pages is None:  # not sooner: damaged metadata aborts the process, unless Arrow's reader refuses it first
                pages = self._plain_pages(values.type, done)
            if pages and done >= pages[0].rows.start:
                yield from self._read_on(pages, done, values.type, by_arrow, batch_rows)
                return

    def _read_on(
        self, pages: list[DataPage], start: int, kind: pa.DataType, by_arrow: Iterator[pa.Array], batch_rows: int
    ) -> Iterator[pa.Array]:
        wanted = [page for page in pages if page.rows.stop > start]
        decoded = (
            self._decode(page, *parts, kind)[max(start - page.rows.start, 0) :]
            for pair in (wanted[at : at + 2] for at in range(0, len(wanted), 2))
            for page, parts in zip(pair, self._levels_and_values(pair), strict=True)
        )
        done = 0
        try:
            for values in _in_batches(decoded, batch_rows):
                yield values
                done += len(values)
        except ValueError:
            yield from _skipping(by_arrow, done)

    def _plain_pages(self, kind: pa.DataType, start: int) -> list[DataPage]:
        """The pages with which the chunk ends, as far as they hold rows from `start` on and seem to suit this path."""
        chunk = self.group.column(self.leaf)
        is_timestamp = chunk.physical_type == "INT64" and pa.types.is_timestamp(kind)
        if chunk.compression != "SNAPPY" or not (is_timestamp or kind in _UNCHANGED.get(chunk.physical_type, ())):
            return []
        most_pages = max(chunk.total_uncompressed_size, 0) // _SMALLEST_PAGE_BYTES
        pages = list(islice(data_pages(self.descriptor, chunk, has_levels=self.is_optional), most_pages))
        if not pages or not pages[-1].rows.stop == chunk.num_values == self.group.num_rows:
            return []

        def suits(page: DataPage) -> bool:
            return page.is_plain and page.size <= _LARGEST_PAGE_BYTES and page.rows.stop > start

        last_pages = list(takewhile(suits, reversed(pages)))[::-1]
        return last_pages if len(last_pages) >= _FEWEST_PAGES else []

    def _decode(self, page: DataPage, levels: memoryview, values: memoryview, kind: pa.DataType) -> pa.Array:
        count = len(page.rows)
        if self.is_optional and not _are_all_ones(levels, count):
            raise ValueError("there may be a null")
        if kind in _UNCHANGED["BYTE_ARRAY"]:
            offsets, text = unpack_strings(values, count)
            offsets = widen(offsets) if kind == pa.large_string() else offsets
            return pa.Array.from_buffers(kind, count, [None, pa.py_buffer(offsets), pa.py_buffer(text)])
        if len(values) < count * kind.byte_width:
            raise ValueError("too few values")
        return pa.Array.from_buffers(kind, count, [None, pa.py_buffer(values)])

    def _levels_and_values(self, pages: list[DataPage]) -> Iterator[tuple[memoryview, memoryview]]:
        """Two pages take much less than twice as long to decompress as one."""
        stored = [self._read(page) for page in pages]
        expanded = decompress(
            (body, page.size - len(levels))
            for page, (levels, body) in zip(pages, stored, strict=True)
            if page.is_compressed
        )
        for page, (levels, body) in zip(pages, stored, strict=True):
            data = expanded.pop(0) if page.is_compressed else body
            if page.levels_size is None and self.is_optional:
                end = 4 + int.from_bytes(data[:4], "little")
                levels, data = data[4:end], data[end:]
            yield levels, data

    def _read(self, page: DataPage) -> tuple[memoryview, memoryview]:
        """Any levels that are stored apart, and the rest."""
        stored = memoryview(read_at(self.descriptor, page.offset, page.stored_size))
        if page.crc is not None and page.crc != zlib.crc32(stored):
            raise ValueError("a wrong checksum")
        return stored[: page.levels_size or 0], stored[page.levels_size or 0 :]


def _are_all_ones(levels: memoryview, count: int) -> bool:
    """Definition levels are 1 for a value and 0 for a null. A run is twice its length, and then its level."""
    twice_the_length, end = varint(levels)
    return twice_the_length == 2 * count and list(levels[end:]) == [1]


def _in_batches(arrays: Iterable[pa.Array], rows: int) -> Iterator[pa.Array]:
    """Pages end at other rows in each column, and would cut the table into many small batches."""
    held: list[pa.Array] = []
    missing = rows
    for values in arrays:
        while len(values) >= missing:
            yield pa.concat_arrays([*held, values[:missing]])
            held, values, missing = [], values[missing:], rows
        held.append(values)
        missing -= len(values)
    if missing < rows:
        yield pa.concat_arrays(held)


def _skipping(arrays: Iterable[pa.Array], rows: int) -> Iterator[pa.Array]:
    for values in arrays:
        if rows < len(values):
            yield values[rows:]
        rows = max(rows - len(values), 0)
