from collections.abc import Sequence

from evobfs.output.lines import Field

def join(fields: Sequence[Field], suffix: bytes, rows: int) -> memoryview: ...
