# A still faster path for bare rows: short plain ones (_fast_path.pxd) that end in a line feed, and whose cells are
# ASCII without quotes or whitespace.
#
# A stop is a delimiter, or a byte that no bare cell has. So a row is bare if its stops are just its delimiters and its
# line feed. The stops of a window are listed first. Then short loops check them and store the cells, column by column.

from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t

from evobfs.base._kernel cimport trailing_zeros
from evobfs.load.tokenizer._fast_path cimport may_be_header, may_start_row, second_stop, stops_in
from evobfs.load.tokenizer._layout cimport Column, Layout

cdef enum:
    WINDOW_BYTES = 8192  # a multiple of 64
    FEWEST_ROWS = 32  # of a window. Longer rows are split faster one by one
    UNROLLED = 8


cdef inline int32_t read_bare_rows(
    const uint8_t* text, int32_t* position, int32_t size, const Layout* wanted
) noexcept nogil:
    """Store bare rows from `position` on as the first rows, and return how many."""
    cdef Layout layout = wanted[0]  # a copy can stay in registers
    cdef int32_t[1 + WINDOW_BYTES + UNROLLED] stops
    cdef int64_t k, listed, bare, rows = 0, width = layout.width
    cdef int32_t end
    while True:
        stops[0] = position[0] - 1  # as each cell starts after a stop
        end = position[0] + min(size - position[0], WINDOW_BYTES)
        bare = listed = min(list_stops(text, position[0], end, &layout, stops + 1) // width, layout.max_rows - rows)
        if not listed:
            return <int32_t> rows
        for k in range(width - 1):
            bare = count_cells(text, stops + k, width, bare, layout.delimiter)
        bare = count_cells(text, stops + width - 1, width, bare, b"\n")
        for k in range(layout.column_count):
            store_column(layout.columns + k, rows, stops, width, bare)
        bare = count_data_rows(text, stops, &layout, rows, bare)
        rows, position[0] = rows + bare, stops[bare * width] + 1
        if bare < listed or listed < FEWEST_ROWS:
            return <int32_t> rows


cdef inline int64_t list_stops(
    const uint8_t* text, int32_t start, int32_t end, const Layout* layout, int32_t* stops
) noexcept nogil:
    """List the positions of the stops, and return their number. Up to 63 zeros of the padding may be among them.

    They are written UNROLLED at a time, which saves a branch.
    """
    cdef uint8_t first = layout.delimiter, second = second_stop(layout)
    cdef int64_t count = 0
    cdef uint64_t bits
    cdef int32_t base
    for base in range(start, end, 64):
        bits = stops_in(text + base, first, second, True)
        while bits:
            for _ in range(UNROLLED):
                stops[count] = base + trailing_zeros(bits | 1ULL << 63)  # trailing_zeros(0) is undefined
                count += bits != 0
                bits &= bits - 1
    return count


cdef inline int64_t count_cells(
    const uint8_t* text, const int32_t* stops, int64_t width, int64_t rows, uint8_t ending
) noexcept nogil:
    """How many of a column's cells, from the first on, have this ending and are not empty."""
    cdef int64_t row
    for row in range(rows):
        if text[stops[row * width + 1]] != ending or stops[row * width + 1] == stops[row * width] + 1:
            return row
    return rows


cdef inline void store_column(
    const Column* column, int64_t first_row, const int32_t* stops, int64_t width, int64_t rows
) noexcept nogil:
    cdef int32_t* starts = column.starts + first_row
    cdef int32_t* ends = column.ends + first_row
    cdef int64_t row
    stops += column.position
    for row in range(rows):
        starts[row], ends[row] = stops[row * width] + 1, stops[row * width + 1]


cdef inline int64_t count_data_rows(
    const uint8_t* text, const int32_t* stops, const Layout* layout, int64_t first_row, int64_t rows
) noexcept nogil:
    """How many stored rows come before any that may be a comment, a table border or the header."""
    cdef int64_t row
    for row in range(rows):
        if not may_start_row(text + stops[row * layout.width] + 1):
            return row
        if layout.has_header and may_be_header(text, layout, <int32_t> (first_row + row)):
            return row
    return rows
