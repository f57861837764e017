"""Read Thrift's compact protocol, as far as the headers of Parquet's pages use it. Anything else is a ValueError."""

from typing import NamedTuple

_STOP, _TRUE, _FALSE, _I32, _I64, _BINARY, _STRUCT = 0, 1, 2, 5, 6, 8, 12
_DEEPEST = 8


class Struct(NamedTuple):
    """The fields of three types, each by its number. The others are skipped."""

    booleans: dict[int, bool]
    int32s: dict[int, int]
    structs: dict[int, "Struct"]


def varint(data: bytes | memoryview, at: int) -> tuple[int, int]:
    """Return an unsigned number, written seven bits to a byte, and where it ends."""
    number = 0
    for count, byte in enumerate(data[at : at + 10]):
        number |= (byte & 0x7F) << 7 * count
        if byte < 0x80:
            return number, at + count + 1
    raise ValueError("a number does not end")


def read_struct(data: bytes, at: int = 0, depth: int = 0) -> tuple[Struct, int]:
    """Also return where it ends."""
    found = Struct({}, {}, {})
    field = 0
    while at < len(data):
        step, kind = divmod(data[at], 16)
        field, at = field + step, at + 1
        if kind == _STOP:
            return found, at
        if not step:  # the field's number would follow in full
            break
        if kind in (_TRUE, _FALSE):
            found.booleans[field] = kind == _TRUE
        elif kind == _I32:
            zigzag, at = varint(data, at)
            found.int32s[field] = (zigzag >> 1) ^ -(zigzag & 1)
        elif kind == _I64:
            _, at = varint(data, at)
        elif kind == _BINARY:
            length, at = varint(data, at)
            at += length
        elif kind == _STRUCT and depth < _DEEPEST:
            found.structs[field], at = read_struct(data, at, depth + 1)
        else:
            break
    raise ValueError("not a simple struct")
