"""Join columns into lines of text."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from evobfs.base._kernel cimport i32, i64, is_valid, prefetch, u8
from evobfs.times._digits cimport INTEGER_ROOM, put_integer

import pyarrow as pa

from evobfs.base.arrays import flat, from_arrow, scratch, string_parts

cdef enum:
    MOST_COLUMNS = 64
    SHORT = 16  # text up to this long is copied as one fixed block, which needs no call

ctypedef struct Piece:
    const uint8_t* text
    int64_t length

ctypedef struct Column:
    Piece before, null, quote
    const int32_t* narrow  # integers; or, with `offsets`, the codes of a dictionary
    const int64_t* wide
    const int64_t* offsets
    const uint8_t* text
    const uint8_t* validity
    int64_t text_size, first


cdef inline uint8_t* put(uint8_t* out, const uint8_t* text, int64_t length, int64_t room) noexcept nogil:
    if length <= SHORT <= room:
        memcpy(out, text, SHORT)
    elif length:
        memcpy(out, text, length)
    return out + length


cdef inline uint8_t* put_piece(uint8_t* out, Piece piece) noexcept nogil:
    return put(out, piece.text, piece.length, SHORT)


cdef Piece piece_of(bytes text, list alive) except *:
    alive.append(text + bytes(SHORT))
    return Piece(<bytes> alive[-1], len(text))


def join(fields, bytes ending, int64_t count):
    """Return `count` lines: of each Field its `before` and its value, and then the ending."""
    cdef Column[MOST_COLUMNS] columns
    cdef Column* column
    cdef list alive = []
    cdef Piece last = piece_of(ending, alive)
    cdef int64_t row, code, start, k, width = len(fields), size = SHORT + count * last.length
    if width > MOST_COLUMNS:
        raise ValueError("too many columns")
    for k, field in enumerate(fields):
        values = field.values
        views = [None, None, None, None, flat(field.nulls.buffers()[0], "B") if field.nulls.null_count else None]
        if values.type == pa.large_string():
            views[2:4] = string_parts(values)
            views[0] = None if field.codes is None else from_arrow(field.codes, "i")
        elif values.type == pa.int32():
            views[0] = from_arrow(values, "i")
        else:
            views[1] = from_arrow(values, "q")
        alive.append(views)
        column = columns + k
        column[0] = Column(
            piece_of(field.before, alive), piece_of(field.null, alive), piece_of(field.quote, alive),
            i32(views[0]), i64(views[1]), i64(views[2]), u8(views[3]), u8(views[4]),
            len(views[3] or b""), field.nulls.offset,
        )
        size += count * (column.before.length + column.null.length + 2 * column.quote.length)
        if not column.offsets:
            size += count * INTEGER_ROOM
        elif not column.narrow:
            size += column.offsets[count] - column.offsets[0]
        else:
            with nogil:
                for row in range(count):
                    size += column.offsets[column.narrow[row] + 1] - column.offsets[column.narrow[row]]
    result = scratch("B", size)
    cdef uint8_t* begin = u8(result)
    cdef uint8_t* out = begin
    with nogil:
        for row in range(count):
            for k in range(width):
                column = columns + k
                out = put_piece(out, column.before)
                if not is_valid(column.validity, column.first + row):
                    out = put_piece(out, column.null)
                elif not column.offsets:
                    out = put_integer(out, column.narrow[row] if column.narrow else column.wide[row])
                else:
                    code = row
                    if column.narrow:
                        code = column.narrow[row]
                        prefetch(column.text + column.offsets[column.narrow[min(row + 8, count - 1)]])
                    start = column.offsets[code]
                    out = put_piece(out, column.quote)
                    out = put(out, column.text + start, column.offsets[code + 1] - start, column.text_size - start)
                    out = put_piece(out, column.quote)
            out = put_piece(out, last)
    return result[:out - begin]
