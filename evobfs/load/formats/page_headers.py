"""Find the pages of a Parquet column chunk. The numbers of the fields are those of the format's parquet.thrift."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import pyarrow.parquet as pq

from evobfs.base.read_at import read_at
from evobfs.load.formats._thrift import Struct, read_struct

_TYPE, _SIZE, _STORED_SIZE, _CRC, _V1_HEADER, _V2_HEADER = 1, 2, 3, 4, 5, 8
_V1_COUNT, _V1_ENCODING, _V1_LEVEL_ENCODING = 1, 2, 3
_V2_COUNT, _V2_ENCODING, _V2_LEVELS_SIZE, _V2_REPETITIONS_SIZE, _V2_IS_COMPRESSED = 1, 4, 5, 6, 7

_DATA_PAGE_V1, _DICTIONARY_PAGE, _DATA_PAGE_V2 = 0, 2, 3
_PLAIN, _RLE = 0, 3
_LONGEST_HEADER = 1 << 12


class DataPage(NamedTuple):
    rows: range
    offset: int  # in the file, after the header
    stored_size: int
    size: int
    crc: int | None
    is_plain: bool  # and any levels are run-length encoded
    # In version 2, the levels are never compressed, and the values need not be. In version 1, all is.
    levels_size: int | None = None
    is_compressed: bool = True


def data_pages(descriptor: int, chunk: pq.ColumnChunkMetaData, has_levels: bool) -> Iterator[DataPage]:
    """Those of a column that is not nested. They stop short at a header that is damaged or unusual."""
    offset, first_row = chunk.data_page_offset, 0
    if 0 < (chunk.dictionary_page_offset or 0) < offset:
        offset = chunk.dictionary_page_offset
    end = offset + chunk.total_compressed_size
    with suppress(ValueError, KeyError):
        while offset < end:
            header, header_size = read_struct(memoryview(read_at(descriptor, offset, _LONGEST_HEADER)))
            offset += header_size
            if not 0 < header.int32s[_STORED_SIZE] <= end - offset:
                return
            if header.int32s[_TYPE] != _DICTIONARY_PAGE or first_row:
                page = _data_page(header, offset, first_row, has_levels)
                yield page
                first_row = page.rows.stop
            offset += header.int32s[_STORED_SIZE]


def _data_page(header: Struct, offset: int, first_row: int, has_levels: bool) -> DataPage:
    common = header.int32s
    place = offset, common[_STORED_SIZE], common[_SIZE], common[_CRC] % 2**32 if _CRC in common else None
    if common[_TYPE] == _DATA_PAGE_V1:
        own = header.structs[_V1_HEADER].int32s
        is_plain = own[_V1_ENCODING] == _PLAIN and (own[_V1_LEVEL_ENCODING] == _RLE or not has_levels)
        page = DataPage(range(first_row, first_row + own[_V1_COUNT]), *place, is_plain)
    elif common[_TYPE] == _DATA_PAGE_V2:
        own = header.structs[_V2_HEADER].int32s
        is_plain = own[_V2_ENCODING] == _PLAIN and not own[_V2_REPETITIONS_SIZE]
        is_compressed = header.structs[_V2_HEADER].booleans.get(_V2_IS_COMPRESSED, True)
        rows = range(first_row, first_row + own[_V2_COUNT])
        page = DataPage(rows, *place, is_plain, own[_V2_LEVELS_SIZE], is_compressed)
    else:
        raise ValueError("another type of page")
    if not page.rows or not 0 <= (page.levels_size or 0) < page.size:
        raise ValueError("impossible sizes")
    if not page.is_compressed and page.size != page.stored_size:
        raise ValueError("two sizes")
    return page
