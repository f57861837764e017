"""What every loader gives: batches of rows, and an account of how it read them."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import pyarrow as pa

from evobfs.base._cells import Cells

ROWS = 1 << 16


class Batch(NamedTuple):
    source: Cells
    target: Cells
    time: Cells | pa.Array  # text, or Arrow integers, dates or timestamps
    traits: memoryview  # for each row, the bits of _cells.pxd
    place: Callable[[int], str]  # where a row is, for messages
    undecoded: bool = False  # whether bytes that fit no encoding may be marked in the cells
    nanoseconds: pa.Array = None  # for INT96 times: their last digits


@dataclass
class Reading:
    """How the input was read, as `info` shows it. For part files, how the first was."""

    format: str = "text"
    files: int = 0
    compression: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    header: bool | None = None
    skipped_lines: int = 0
    columns: str | None = None
    time_format: str | None = None
