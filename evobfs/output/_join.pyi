from collections.abc import Sequence

import pyarrow as pa

from evobfs.output.lines import Field

def needing_escape(texts: pa.Array, special: bytes, special_first: bytes) -> memoryview: ...
def join(fields: Sequence[Field], suffix: bytes, rows: int) -> memoryview: ...
