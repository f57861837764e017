import pyarrow as pa

PER_SECOND: dict[str, int]

def as_text(values: pa.Array) -> pa.Array: ...
