"""Open Parquet files with the 128-bit integers of Polars.

Their values are plain 16-byte strings, but pyarrow refuses the whole file for the Arrow schema in its footer.
That schema cannot just be dropped, since only it tells durations from integers. So a copy is amended.
"""

import base64
import os
import re
import struct
from collections.abc import Iterator
from typing import IO, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

# The slots of flatbuffer tables in Arrow's Message.fbs and Schema.fbs.
_MESSAGE_HEADER, _SCHEMA_FIELDS = 2, 1
_FIELD_TYPE_TAG, _FIELD_TYPE, _FIELD_CHILDREN = 2, 3, 5
_INT_BIT_WIDTH, _INT_IS_SIGNED = 0, 1
_INT_TAG = 2
_MESSAGE_START = 8  # after a marker and a length
_TRAILER = struct.Struct("<I4s")  # of a Parquet file: the footer's length, and the signature
# In Thrift: the key, a field's tag, a length, and the value.
_STORED_SCHEMA = re.compile(rb"ARROW:schema\x18[\x80-\xff]*[\0-\x7f]([A-Za-z0-9+/=]+)")


class Footer(NamedTuple):
    metadata: pq.FileMetaData
    is_signed: dict[int, bool]  # for each column of wide integers, by position


def amended_footer(file: IO[bytes]) -> Footer | None:
    """The footer with its wide integers declared as 64-bit, which pyarrow then ignores. None if it has no schema."""
    file.seek(-_TRAILER.size, os.SEEK_END)
    length, _ = _TRAILER.unpack(file.read(_TRAILER.size))
    file.seek(-_TRAILER.size - length, os.SEEK_END)
    footer = bytearray(file.read())
    stored = _STORED_SCHEMA.search(footer)
    if not stored:
        return None
    try:
        schema = bytearray(base64.b64decode(stored[1]))
        is_signed = _narrow(schema)
    except (ValueError, IndexError, struct.error):
        return None
    footer[stored.start(1) : stored.end(1)] = base64.b64encode(schema)
    return Footer(pq.read_metadata(pa.BufferReader(b"PAR1" + footer)), is_signed)


def as_digits(values: pa.Array, *, signed: bool) -> pa.Array:
    digits = [raw and str(int.from_bytes(raw, "little", signed=signed)) for raw in values.to_pylist()]
    return pa.array(digits, pa.string())


def _narrow(schema: bytearray) -> dict[int, bool]:
    header = _Table(schema, _follow(schema, _MESSAGE_START)).table(_MESSAGE_HEADER)
    is_signed, seen = {}, set()
    columns = list(header.tables(_SCHEMA_FIELDS))
    for position, column in enumerate(columns):
        if integer := _wide_integer(column):
            is_signed[position] = bool(integer.byte(_INT_IS_SIGNED))
    fields, integers = columns, []
    while fields:
        field = fields.pop()
        if field.start not in seen:  # a damaged schema may have a cycle
            seen.add(field.start)
            fields.extend(field.tables(_FIELD_CHILDREN))
            integers.append(_wide_integer(field))
    for integer in filter(None, integers):
        schema[integer.address(_INT_BIT_WIDTH)] = 64
    return is_signed


def _wide_integer(field: "_Table") -> "_Table | None":
    if field.byte(_FIELD_TYPE_TAG) != _INT_TAG:
        return None
    integer = field.table(_FIELD_TYPE)
    return integer if integer.byte(_INT_BIT_WIDTH) == 128 else None


class _Table(NamedTuple):
    """A table of a flatbuffer."""

    data: bytearray
    start: int

    def address(self, slot: int) -> int:
        """Where a slot's value is. An absent one has the table's own address."""
        vtable = self.start - _number("<i", self.data, self.start)
        entry = 4 + 2 * slot
        if entry >= _number("<H", self.data, vtable):
            return self.start
        return self.start + _number("<H", self.data, vtable + entry)

    def byte(self, slot: int) -> int:
        address = self.address(slot)
        return 0 if address == self.start else self.data[address]

    def table(self, slot: int) -> "_Table":
        return _Table(self.data, _follow(self.data, self.address(slot)))

    def tables(self, slot: int) -> Iterator["_Table"]:
        address = self.address(slot)
        if address != self.start:
            vector = _follow(self.data, address)
            for index in range(_number("<I", self.data, vector)):
                yield _Table(self.data, _follow(self.data, vector + 4 + 4 * index))


def _follow(data: bytearray, address: int) -> int:
    return address + _number("<I", data, address)


def _number(layout: str, data: bytearray, address: int) -> int:
    return int(struct.unpack_from(layout, data, address)[0])
