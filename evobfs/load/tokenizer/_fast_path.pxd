# The tokenizer's fast path for plain rows: no quotes, the usual number of cells, none of them empty.
#
# One comparison marks every stop in 64 bytes, so finding a cell does not wait for the one before it.
# At the first row that is anything else it gives up, and the general path takes that row.

from libc.stdint cimport int32_t, uint8_t, uint64_t

from evobfs.base._cells cimport trim
from evobfs.base._kernel cimport is_digit, is_letter, trailing_zeros
from evobfs.load.tokenizer._bytes cimport is_line_end
from evobfs.load.tokenizer._layout cimport Column, Layout

cdef extern from *:
    """
    #if defined(__SSE2__) || defined(_M_X64)
    #include <emmintrin.h>
    static CYTHON_INLINE uint64_t evobfs_stops(const uint8_t* text, uint8_t first, uint8_t second) {
        uint64_t stops = 0;
        for (int at = 0; at < 64; at += 16) {
            __m128i bytes = _mm_loadu_si128((const __m128i*) (text + at));
            __m128i found = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(13)), bytes);
            found = _mm_or_si128(found, _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')));
            found = _mm_or_si128(found, _mm_cmpeq_epi8(bytes, _mm_set1_epi8((char) first)));
            found = _mm_or_si128(found, _mm_cmpeq_epi8(bytes, _mm_set1_epi8((char) second)));
            stops |= (uint64_t) _mm_movemask_epi8(found) << at;
        }
        return stops;
    }
    #else
    static CYTHON_INLINE uint64_t evobfs_stops(const uint8_t* text, uint8_t first, uint8_t second) {
        uint8_t found[64];
        uint64_t stops = 0, word;
        for (int at = 0; at < 64; at++)
            found[at] = (text[at] <= 13) | (text[at] == '"') | (text[at] == first) | (text[at] == second);
        for (int at = 0; at < 64; at += 8) {
            memcpy(&word, found + at, 8);
            stops |= (word * 0x0102040810204080ULL >> 56) << at;
        }
        return stops;
    }
    #endif
    """
    # A bit for each of 64 bytes that is below 14, a quote, or one of these two.
    uint64_t stops_in "evobfs_stops"(const uint8_t* text, uint8_t first, uint8_t second) noexcept nogil


cdef inline int32_t read_plain_rows(
    const uint8_t* text, int32_t* position, int32_t size, const Layout* wanted, int32_t first_row, int32_t* bounds
) noexcept nogil:
    """Store plain rows from `position` on, and return how many. `bounds` has room for a row's width + 1."""
    cdef Layout layout = wanted[0]  # a copy can stay in registers
    cdef int32_t at = position[0], base = at, row = first_row, stop = 0, cell
    # Between whitespace, a colon may be a clock time that belongs to the cell before it.
    cdef uint8_t also = ord(":") if layout.on_whitespace else 0
    cdef uint64_t stops = stops_in(text + base, layout.delimiter, also)
    cdef bint plain
    while row < layout.max_rows and at < size and (is_digit(text[at]) or is_letter(text[at]) or text[at] > 127):
        bounds[0], plain = at, True
        for cell in range(layout.width):
            while not stops:
                base += 64
                stops = stops_in(text + base, layout.delimiter, also)
            stop = base + trailing_zeros(stops)
            stops &= stops - 1
            bounds[cell + 1] = stop + 1
            plain &= stop > bounds[cell] or not layout.on_whitespace
            if text[stop] != layout.delimiter:
                break
        if not plain or cell != layout.width - 1 or not is_line_end(text[stop]):
            break
        if not store_plain_row(text, bounds, &layout, row):
            break
        at, row = stop + 1, row + 1
        if text[stop] == b"\r" and text[at] == b"\n":
            at += 1
            if not stops:
                base += 64
                stops = stops_in(text + base, layout.delimiter, also)
            stops &= stops - 1
    position[0] = at
    return row - first_row


cdef inline bint store_plain_row(
    const uint8_t* text, const int32_t* bounds, const Layout* layout, int32_t row
) noexcept nogil:
    """Returns False if a wanted cell is empty, or their last letters are those of the header."""
    cdef const Column* column
    cdef int32_t k, start, end, like_names = 0
    cdef bint filled = True
    for k in range(layout.column_count):
        column = layout.columns + k
        start, end = bounds[column.position], bounds[column.position + 1] - 1
        trim(text, &start, &end)
        column.starts[row], column.ends[row] = start, end
        filled &= start < end
        like_names += text[end - (start < end)] | 32 == column.last_letter
    return filled and like_names != layout.name_count
