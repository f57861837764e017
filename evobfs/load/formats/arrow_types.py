"""Convert Arrow columns of any type to text, or to times that need no parsing."""

from collections.abc import Sequence

import pyarrow as pa

from evobfs.base import _cells
from evobfs.times._print import as_text
from evobfs.times.notation import Notation
from evobfs.times.spans import UNIT_DECIMALS

ERRORS = (pa.ArrowException, ValueError)  # what a conversion may raise


def to_cells(columns: Sequence[pa.Array]) -> _cells.Cells:
    """One decoded column as text, or several joined with spaces. A null in any of them gives an empty cell."""
    texts = [_as_strings(column) for column in columns]
    if len(texts) == 1:
        return _cells.from_strings(texts[0])
    import pyarrow.compute as pc

    return _cells.from_strings(pc.binary_join_element_wise(*texts, " "))


def typed_times(values: pa.Array, notation: Notation) -> pa.Array | None:
    """Decoded values as int64, date64 or timestamps, or None if they must be parsed as text."""
    kind = values.type
    if pa.types.is_timestamp(kind) or pa.types.is_date(kind):
        if notation.is_label:
            return None
        return values.cast(pa.date64()) if pa.types.is_date32(kind) else values
    as_numbers = notation.name is None or notation.epoch_decimals is not None
    if as_numbers and pa.types.is_integer(kind) and kind != pa.uint64():
        return values if kind == pa.int64() else values.cast(pa.int64())
    return None


def decoded(values: pa.Array) -> pa.Array:
    """The values without a dictionary or an extension type around them."""
    if pa.types.is_dictionary(values.type):
        dictionary = values.dictionary
        if pa.types.is_string_view(dictionary.type):  # which `take` does not know
            dictionary = dictionary.cast(pa.large_string())
        return decoded(dictionary.take(values.indices))
    if isinstance(values, pa.ExtensionArray):
        if values.type.extension_name == "arrow.uuid":
            return pa.array([None if value is None else str(value) for value in values.to_pylist()], pa.string())
        return values.storage
    return values


def _as_strings(values: pa.Array) -> pa.Array:
    kind = values.type
    if kind == pa.int64():
        values = as_text(values)
    elif pa.types.is_duration(kind):  # as seconds
        ticks = values.cast(pa.int64()).cast(pa.decimal128(38, 0))
        values = as_text(ticks.view(pa.decimal128(38, UNIT_DECIMALS[kind.unit])))
    elif pa.types.is_floating(kind):
        import pyarrow.compute as pc

        # pandas turns a column of ids into floats as soon as one is missing.
        values = pc.if_else(pc.is_nan(values), pa.nulls(len(values), kind), values)
        whole = pc.and_(pc.equal(pc.floor(values), values), pc.less(pc.abs(values), 2.0**63))
        integers = values.cast(pa.int64(), safe=False).cast(pa.string())
        return pc.if_else(whole, integers, values.cast(pa.string()))
    elif pa.types.is_timestamp(kind):
        return values.view(pa.timestamp(kind.unit)).cast(pa.string())  # needs no database of zones
    return values if values.type == pa.string() else values.cast(pa.string())
