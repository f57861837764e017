"""Turn a batch into lines of text: the part that all text formats share."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import pyarrow as pa

from evobfs.base.arrays import string_bytes, text_array
from evobfs.base.results import DIGITS
from evobfs.output._join import join
from evobfs.output.escapes import CSV, Style, is_formula
from evobfs.times._print import as_text


class Field(NamedTuple):
    before: bytes
    values: pa.Array  # int32, int64 or large_string
    codes: pa.Array  # int32 indices into the values, or None
    nulls: pa.Array  # the array whose validity counts
    quote: bytes
    null: bytes


def printed(column: pa.Array) -> pa.Array:
    """A column of times, scores or truth values, as large_string."""
    kind = column.type
    if pa.types.is_floating(kind):
        return column.cast(pa.large_string())
    if pa.types.is_boolean(kind) or pa.types.is_null(kind):
        return text_array(["true" if value else "false" for value in column.to_pylist()])
    return as_text(column)


def texts_of(column: pa.Array) -> list[str]:
    """Any column as Python text, for the few rows of a table or a drawing. A null is empty."""
    if pa.types.is_dictionary(column.type):
        names = column.dictionary
        return ["" if code is None else names[code].as_py() for code in column.indices.to_pylist()]
    if pa.types.is_null(column.type):
        return [""] * len(column)
    if pa.types.is_integer(column.type):
        return ["" if value is None else str(value) for value in column.to_pylist()]
    return list((column if column.type == pa.large_string() else printed(column)).to_pylist())


class Lines:
    """Makes each row into `befores[0]`, its first value, `befores[1]`, its second, ..., `ending`."""

    def __init__(self, style: Style, befores: Sequence[str], ending: str) -> None:
        self._style, self._ending = style, ending.encode()
        self._befores = [before.encode() for before in befores]
        self._dictionaries: dict[object, tuple[pa.Array, pa.Array, pa.Array]] = {}
        self._lock = threading.Lock()
        self.disarmed_formula = False

    def __call__(self, batch: pa.RecordBatch) -> memoryview:
        fields = list(map(self._field, self._befores, batch.schema, batch.columns))
        return join(fields, self._ending, len(batch))

    def _field(self, before: bytes, field: pa.Field, column: pa.Array) -> Field:
        kind, values, codes, quoted = field.type, column, None, False
        if pa.types.is_dictionary(kind):
            codes, quoted = column.indices, True
            values, formulas = self._escaped_once(column.dictionary)
            if formulas is not None and True in formulas.take(codes).unique().to_pylist():
                self.disarmed_formula = True
        elif kind == pa.large_string():
            quoted = field.metadata != DIGITS
            values = self._escaped(column) if quoted else column
        elif kind not in (pa.int32(), pa.int64()):
            values, quoted = printed(column), pa.types.is_temporal(kind)
        if pa.types.is_null(kind):
            column = pa.nulls(len(column), pa.int32())  # which has a bitmap
        return Field(before, values, codes, column, self._style.quote * quoted, self._style.null)

    def _escaped(self, texts: pa.Array) -> pa.Array:
        whole = string_bytes(texts)
        if not any(byte in whole for byte in self._style.special):
            return texts
        return text_array(list(map(self._style.escape, texts.to_pylist())))

    def _escaped_once(self, texts: pa.Array) -> tuple[pa.Array, pa.Array]:
        """Return a dictionary escaped, and which of its entries are formulas, if any is."""
        key = texts.buffers()[1].address, texts.offset, len(texts)
        with self._lock:
            if key not in self._dictionaries:
                escaped = self._escaped(texts)
                formulas = (
                    list(map(is_formula, texts.to_pylist())) if self._style is CSV and escaped is not texts else []
                )
                # Holding on to the original keeps its address from being used again.
                self._dictionaries[key] = texts, escaped, pa.array(formulas) if any(formulas) else None
            return self._dictionaries[key][1:]
