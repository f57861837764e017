"""What the second readers of all formats give."""

from typing import NamedTuple

import pyarrow as pa


class Picked(NamedTuple):
    lines: memoryview  # int64
    names: list[str]  # as the part has them; empty where it has none
    columns: list[pa.Array]
