"""What a reader found out about some rows, so that reread/ can pick them out without detecting anything."""

from typing import NamedTuple

import pyarrow as pa


class TextLayout(NamedTuple):
    delimiter: str
    pattern: bytes  # of times with spaces
    width: int  # of the usual row
    widest: int  # of the rows so far
    time_position: int | None
    lines: range | memoryview  # of each row of the batch


class JsonLayout(NamedTuple):
    keys: list[bytes]
    by_line: bool
    shares_lines: bool  # whether the batch has more rows than lines


class ZeekLayout(NamedTuple):
    pass


class ParquetLayout(NamedTuple):
    pass


class ArrowLayout(NamedTuple):
    schema: pa.Schema


Layout = TextLayout | JsonLayout | ZeekLayout | ParquetLayout | ArrowLayout
