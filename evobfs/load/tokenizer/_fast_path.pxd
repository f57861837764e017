# The splitter's quick way through plain rows: no quotes, the usual number of cells, none of them empty.
#
# One comparison marks every stop in 64 bytes, so finding a cell does not wait for the one before it.
# At the first row that is anything else it gives up, and the splitter takes that row.

from libc.stdint cimport int32_t, uint8_t, uint64_t

from evobfs.base._cells cimport trim
from evobfs.base._kernel cimport is_digit, is_letter, trailing_zeros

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

cdef enum:
    MOST_PICKED = 3

# Which cells to take from each row, and where to put them: column k of row r goes to k * most + r.
ctypedef struct Picking:
    int32_t[MOST_PICKED] positions
    int32_t[MOST_PICKED] name_ends  # the last letter of each one's header, in lower case
    int32_t columns, width, most
    int32_t* starts
    int32_t* ends
    uint8_t delimiter
    bint is_white_space


cdef inline int32_t plain_rows(
    const uint8_t* text, int32_t* position, int32_t size, const Picking* how, int32_t first_row, int32_t* bounds
) noexcept nogil:
    """Take plain rows from `position` on, and return how many. `bounds` has room for a row's width + 1."""
    cdef Picking picking = how[0]
    cdef int32_t at = position[0], base = at, row = first_row, stop = 0, cell, k, start, end
    # Between white space, a colon may be a clock time that belongs to the cell before it.
    cdef uint8_t also = ord(":") if picking.is_white_space else 0
    cdef uint64_t stops = stops_in(text + base, picking.delimiter, also)
    cdef bint plain, like_header
    while row < picking.most and at < size and (is_digit(text[at]) or is_letter(text[at]) or text[at] > 127):
        bounds[0], plain = at, True
        for cell in range(picking.width):
            while not stops:
                base += 64
                stops = stops_in(text + base, picking.delimiter, also)
            stop = base + trailing_zeros(stops)
            stops &= stops - 1
            bounds[cell + 1] = stop + 1
            plain &= stop > bounds[cell] or not picking.is_white_space
            if text[stop] != picking.delimiter:
                break
        if not plain or cell != picking.width - 1 or text[stop] != 10 and text[stop] != 13:
            break
        like_header = True
        for k in range(picking.columns):
            start, end = bounds[picking.positions[k]], bounds[picking.positions[k] + 1] - 1
            trim(text, &start, &end)
            picking.starts[k * picking.most + row], picking.ends[k * picking.most + row] = start, end
            plain &= start < end
            like_header &= text[end - (start < end)] | 32 == picking.name_ends[k]
        if not plain or like_header:
            break
        at, row = stop + 1, row + 1
        if text[stop] == 13 and text[at] == 10:
            at += 1
            if not stops:
                base += 64
                stops = stops_in(text + base, picking.delimiter, also)
            stops &= stops - 1
    position[0] = at
    return row - first_row
