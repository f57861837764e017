"""Cut UTF-8 text into records and cells, and keep the file's own line numbers.

Arrow's CSV reader cannot do this job: it has no runs of white space, ragged rows or comments, does not
number lines, and lets an unclosed quote swallow the rows after it.

The buffer always ends with a line end and then padding, so scans read many bytes at a time and need
no test for the end.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memcmp, memset, strchr, strlen, strncmp

from evobfs.base cimport _cells as traits
from evobfs.base._cells cimport Cells, trim
from evobfs.base._kernel cimport i32, i64, is_digit, is_letter, trailing_zeros, u8, u32, word_at
from evobfs.load.tokenizer._fast_path cimport MOST_PICKED, Picking, plain_rows

from evobfs.base import limits
from evobfs.base.arrays import scratch, zeros

cdef enum:
    PADDING = 80
    # What a scan can find instead of a position or a count.
    UNFINISHED = -1
    STRAY_QUOTE = -2
    TOO_WIDE = -3
    LITERAL = -4

cdef enum Escapes:
    NONE, DOUBLED, BACKSLASHED

ctypedef struct Cell:
    int32_t start, end
    Escapes escapes


# Words that belong to the clock time before them. Most of the zones are refused later, but none is lost.
cdef const char* HALVES = b"AM PM am pm a.m. p.m. A.M. P.M. "
cdef const char* ZONES = (
    b"Z UTC GMT BST WET WEST CET CEST EET EEST MSK IST JST KST HKT SGT AEST AEDT NZST NZDT "
    b"EST EDT CST CDT MST MDT PST PDT "
)


class TooManyCells(Exception):
    pass


cdef inline uint8_t escape_of(Escapes style) noexcept nogil:
    return ord('"') if style == DOUBLED else ord("\\")


cdef inline bint is_line_end(uint8_t byte) noexcept nogil:
    return byte == 10 or byte == 13


cdef inline bint is_marker(uint8_t byte) noexcept nogil:
    return byte == b"#" or byte == b"%"


cdef inline int32_t next_stop(const uint8_t* text, int32_t at, uint8_t delimiter) noexcept nogil:
    """Find the next byte that is the delimiter or below 14, as tabs and line ends are."""
    cdef uint64_t ones = 0x0101010101010101ULL, word, other, found
    while True:
        word = word_at(text + at)
        other = word ^ ones * delimiter
        found = ((other - ones) & ~other | (word - ones * 14) & ~word) & ones << 7
        if found:
            return at + (trailing_zeros(found) >> 3)
        at += 8


cdef bint looks_like_date(const uint8_t* text, Cell cell) noexcept nogil:
    cdef int32_t i, marks = 0
    for i in range(cell.start, cell.end):
        marks += text[i] in b"-/."
    return marks == 2 and is_digit(text[cell.start]) and is_digit(text[cell.end - 1])


cdef bint is_among(const uint8_t* word, int32_t length, const char* words) noexcept nogil:
    cdef const char* at = words
    while at[0]:
        if strncmp(at, <const char*> word, length) == 0 and strlen(at) > <size_t> length and at[length] == 32:
            return True
        at = strchr(at, 32) + 1
    return False


cdef int32_t past_clock(const uint8_t* text, int32_t start) noexcept nogil:
    """Find the end of a clock time, with any AM, PM or zone after it. Returns `start` if none is here."""
    cdef const uint8_t* word
    cdef int32_t length, at = next_stop(text, start, 32)
    cdef bint found = text[start + 1] == b":" or text[start + 2] == b":"
    while text[at] == 32:
        word = text + at + 1
        length = next_stop(text, at + 1, 32) - at - 1
        if memchr(word, 0, length):
            break
        if is_among(word, length, HALVES) and (found or at - start <= 2):
            found = True
        elif not found or not (
            is_among(word, length, ZONES)
            or length == 5 and (word[0] == b"+" or word[0] == b"-" and word[1] == b"0") and is_digit(word[2])
            or length == 6 and word[0] in b"+-" and word[3] == b":"
        ):
            break
        at += 1 + length
    return at if found else start


@cython.final
cdef class Splitter:
    """Takes blocks of whole lines, and gives their records. An empty delimiter means white space."""

    cdef readonly int64_t line
    cdef readonly int32_t position
    cdef object data, cell_memory
    cdef bytes delimiter_bytes
    cdef const uint8_t* delimiter
    cdef uint8_t* text
    cdef Cell* cells
    cdef int32_t delimiter_length, size, most_cells, longest, record_end, breaks, unended
    cdef bint final

    def __init__(self, bytes delimiter, int64_t line):
        self.delimiter_bytes = delimiter or b" "
        self.delimiter, self.delimiter_length = self.delimiter_bytes, len(delimiter)
        self.line, self.most_cells, self.longest = line, limits.COLUMNS, limits.LINE_BYTES
        self.cell_memory = scratch("B", self.most_cells * sizeof(Cell))
        self.cells = <Cell*> u8(self.cell_memory)
        self.data = zeros("B", 0)

    def feed(self, block, bint final):
        """Add a block after whatever is left of the last: a record whose quote is still open."""
        rest = self.data[self.position:self.size]
        self.size, self.position, self.final = len(rest) + len(block), 0, final
        self.data = scratch("B", self.size + PADDING)
        self.data[:len(rest)] = rest
        self.data[len(rest):self.size] = block
        self.text = u8(self.data)
        memset(self.text + self.size, 0, PADDING)
        self.unended = -1
        if self.size and not is_line_end(self.text[self.size - 1]):
            self.text[self.size] = 10
            self.size = self.unended = self.size + 1

    cdef inline bint at_delimiter(self, int32_t at) noexcept nogil:
        if not self.delimiter_length:
            return self.text[at] == 32 or self.text[at] == 9
        return self.text[at] == self.delimiter[0] and (
            self.delimiter_length == 1
            or at + self.delimiter_length <= self.size
            and memcmp(self.text + at, self.delimiter, self.delimiter_length) == 0
        )

    cdef inline int32_t past_blanks(self, int32_t at) noexcept nogil:
        while self.text[at] == 32 or self.text[at] == 9 and self.delimiter[0] != 9:
            at += 1
        return at

    cdef inline int32_t past_line(self, int32_t at) noexcept nogil:
        while not is_line_end(self.text[at]):
            at += 1
        return at + 1 + (self.text[at] == 13 and self.text[at + 1] == 10)

    cdef int32_t scan_quoted(self, int32_t opening, Cell* cell, Escapes style) noexcept nogil:
        """Scan a cell that starts with a quote, and return where it ends."""
        cdef const uint8_t* text = self.text
        cdef int32_t at = opening + 1, after, breaks = 0
        cell.escapes = NONE
        while True:
            at = at if style == BACKSLASHED or at >= self.size else next_stop(text, at, b'"')
            if at >= self.size:
                return STRAY_QUOTE if self.final or at - self.position > self.longest else UNFINISHED
            if text[at] == escape_of(style) and text[at + 1] in (34, text[at]):
                cell.escapes = style
                at += 2
            elif text[at] == b'"':
                break
            else:
                breaks += text[at] == 10 or text[at] == 13 and text[at + 1] != 10
                at += 1
        after = self.past_blanks(at + 1) if self.delimiter_length else at + 1
        if at - self.position > self.longest:
            return STRAY_QUOTE
        if is_line_end(text[after]) or self.at_delimiter(after):
            cell.start, cell.end = opening + 1, at
            self.breaks += breaks
            return after
        if style == DOUBLED and text[at - 1] == b"\\":
            return self.scan_quoted(opening, cell, BACKSLASHED)  # as Spark writes
        if breaks or memchr(text + opening, self.delimiter[0], at - opening):
            return STRAY_QUOTE
        return LITERAL  # as in: "Big" Jim

    cdef inline bint is_clock_of(self, int32_t at, Cell date) noexcept nogil:
        """Whether white space has cut a date from the clock time that starts here."""
        return (
            date.end - date.start >= 6 and is_digit(self.text[at]) and self.text[date.end] != b'"'
            and looks_like_date(self.text, date) and past_clock(self.text, at) > at
        )

    cdef bint hides_rows(self, int32_t width) noexcept nogil:
        """Whether each line of the record just scanned has as many delimiters as a whole row."""
        cdef int32_t at
        cdef int64_t marks = 0
        for at in range(self.position, self.record_end):
            marks += self.text[at] == self.delimiter[0]
        return self.delimiter_length and marks >= <int64_t> (self.breaks + 1) * (width - 1)

    cdef inline int32_t scan(self) noexcept nogil:
        """Find the cells and the end of the record at `position`, and return how many cells there are."""
        cdef const uint8_t* text = self.text
        cdef Cell* cells = self.cells
        cdef int32_t at = self.position, count = 0, after, step = self.delimiter_length
        cdef uint8_t delimiter = self.delimiter[0]
        self.breaks = 0
        while True:
            after = LITERAL
            if text[at] <= b'"':
                at = self.past_blanks(at)
                if not step and is_line_end(text[at]):
                    break
                if text[at] == b'"':
                    after = self.scan_quoted(at, cells + count, DOUBLED)
                    if after == UNFINISHED or after == STRAY_QUOTE:
                        return after
            if after != LITERAL:
                at = after
            elif not step and count and self.is_clock_of(at, cells[count - 1]):
                at = cells[count - 1].end = past_clock(text, at)
                continue
            else:
                cells[count].start, cells[count].escapes = at, NONE
                at = next_stop(text, at, delimiter)
                while not (is_line_end(text[at]) or self.at_delimiter(at)):
                    at = next_stop(text, at + 1, delimiter)
                cells[count].end = at
            count += 1
            if is_line_end(text[at]):
                break
            if count == self.most_cells:
                return TOO_WIDE
            at += step or 1
        self.record_end = at + 1 + (text[at] == 13 and text[at + 1] == 10)
        return count

    cdef inline Cell cell(self, int32_t index) noexcept nogil:
        """Return a cell of the record just scanned, unescaped in place and trimmed."""
        cdef Cell* cell = self.cells + index
        cdef int32_t read = cell.start, write = cell.start
        cdef uint8_t escape = escape_of(cell.escapes)
        if cell.escapes != NONE:
            while read < cell.end:
                read += self.text[read] == escape and self.text[read + 1] in (34, escape)
                self.text[write] = self.text[read]
                read += 1
                write += 1
            cell.end, cell.escapes = write, NONE
        trim(self.text, &cell.start, &cell.end)
        return cell[0]

    cdef bint any_filled(self, int32_t first, int32_t count) noexcept nogil:
        cdef int32_t i
        for i in range(first, count):
            cell = self.cell(i)
            if cell.end - cell.start > (self.text[cell.start] == 26):  # DOS ends a file with Ctrl-Z
                return True
        return False

    cdef bint is_rule(self) noexcept nogil:
        """Whether the line is one that is drawn in or round a printed table: ---+--- or ```."""
        cdef int32_t at = self.position, run = 0, longest = 0
        while self.text[at] in b"-=`+|: \t":
            run = run + 1 if self.text[at] in b"-=`" else 0
            longest = max(run, longest)
            at += 1
        return longest >= 2 and is_line_end(self.text[at])

    cdef bint is_comment(self, int32_t count, int32_t needed, int32_t width, int32_t time) noexcept nogil:
        """Whether a line that starts with # or % is a comment. A full row is not."""
        cdef int32_t at = self.past_blanks(self.position), i
        if not is_marker(self.text[at]):
            return False
        while is_marker(self.text[at]):
            at += 1
        cdef bint spaced = self.text[at] == 32 or self.text[at] == 9
        if count < needed or spaced and not self.delimiter_length:
            return True
        if time < 0 or count == width and not spaced:
            return False
        cell = self.cell(time)
        for i in range(cell.start, cell.end):
            if is_digit(self.text[i]):
                return count != width and spaced
        return True

    cdef bint says(self, Cell cell, const uint8_t* name, int32_t length) noexcept nogil:
        """Whether a cell is this name, but for case, and a # or the quotes that a byte-order mark hid."""
        cdef int32_t i
        while cell.end - cell.start > length and self.text[cell.start] in b'#% "':
            cell.start += 1
        cell.end -= cell.end - cell.start > length and self.text[cell.end - 1] == b'"'
        if cell.end - cell.start != length:
            return False
        for i in range(length):
            if self.text[cell.start + i] != name[i]:
                if not is_letter(name[i]) or self.text[cell.start + i] != name[i] ^ 32:
                    return False
        return True

    def record(self):
        """Return the next record's cells: none if it is blank or a rule, and None at the end."""
        if self.position >= self.size:
            return None
        cdef int32_t count = self.scan()
        if count == UNFINISHED:
            return None
        if count == TOO_WIDE:
            raise TooManyCells
        if count == STRAY_QUOTE:
            self.breaks, self.record_end = 0, self.past_line(self.position)
            cells = self.text[self.position:self.record_end].decode("utf-8", "replace").strip()
            cells = cells.split(self.delimiter_bytes.decode() if self.delimiter_length else None)
        elif self.is_rule() or not self.any_filled(0, count):
            cells = []
        else:
            cells = [
                self.text[self.cell(i).start:self.cell(i).end].decode("utf-8", "replace")
                for i in range(count)
            ]
        self.position = self.record_end
        self.line += 1 + self.breaks
        return cells

    def split(self, picked, names, int32_t width, int32_t time, bint clock_follows, int32_t most):
        """Cut up to `most` rows, and return the `picked` columns' Cells, the rows' traits and their lines.

        A record that repeats `names` in the picked columns is a header again, and no row. `width` is how
        many cells a row usually has, and `time` the position of the time, or -1.
        """
        cdef Picking picking
        cdef const uint8_t* name[MOST_PICKED]
        cdef int32_t[MOST_PICKED] name_length
        cdef int32_t k, count, rows = 0, columns = len(picked), needed = max(picked) + 1
        cdef bint named = names is not None, empty, header
        cdef uint8_t first
        cdef uint32_t found
        cdef Cell cell
        if clock_follows:
            needed = max(needed, time + 2)
        cdef int32_t* pick = picking.positions
        for k in range(columns):
            pick[k] = picked[k]
            picking.name_ends[k] = -1
            if named:
                name[k], name_length[k] = <bytes?> names[k], len(names[k])
                picking.name_ends[k] = name[k][name_length[k] - 1] | 32 if name_length[k] else 0
        most = min(most, self.size - self.position)
        spans, row_traits, lines = scratch("i", 2 * columns * most), scratch("I", most), scratch("q", most)
        cdef int32_t* start = i32(spans)
        cdef int32_t* end = start + columns * most
        cdef uint32_t* trait = u32(row_traits)
        cdef int64_t* line = i64(lines)
        picking.columns, picking.width, picking.most, picking.starts, picking.ends = columns, width, most, start, end
        picking.delimiter, picking.is_white_space = self.delimiter[0], not self.delimiter_length
        cdef bint may_be_plain = self.delimiter_length <= 1 and needed <= width <= self.most_cells and not clock_follows
        with nogil:
            while rows < most and self.position < self.size:
                if may_be_plain:
                    count = plain_rows(self.text, &self.position, self.size, &picking, rows, <int32_t*> self.cells)
                    for k in range(count):
                        trait[rows + k], line[rows + k] = 0, self.line + k
                    rows, self.line = rows + count, self.line + count
                    if rows == most or self.position == self.size:
                        break
                first = self.text[self.position]
                count = self.scan()
                if count == UNFINISHED:
                    break
                if count == TOO_WIDE:
                    raise TooManyCells
                found, empty, header = 0, False, named
                if count == STRAY_QUOTE:
                    found, self.breaks, self.record_end = traits.OPEN_QUOTE, 0, self.past_line(self.position)
                elif count < needed:
                    found = traits.TOO_SHORT
                elif count > width and self.any_filled(width, count):
                    found = traits.UNEVEN
                elif count < width and (not self.delimiter_length or self.record_end == self.unended):
                    found = traits.UNEVEN  # a cell is missing somewhere, or the file is cut short
                elif self.breaks and self.hides_rows(width):
                    found = traits.HIDES_ROWS
                for k in range(columns):
                    if count < needed:
                        # The whole line stands in for the cells, for the message.
                        cell = Cell(self.position, min(self.record_end, self.position + 200), NONE)
                        trim(self.text, &cell.start, &cell.end)
                    else:
                        cell = self.cell(pick[k])
                    empty |= cell.start == cell.end
                    header = header and count >= needed and self.says(cell, name[k], name_length[k])
                    if clock_follows and pick[k] == time and count >= needed:
                        cell = self.with_clock(cell, self.cell(time + 1))
                    start[k * most + rows], end[k * most + rows] = cell.start, cell.end
                trait[rows], line[rows] = found, self.line
                if not (
                    header
                    or (empty or 0 <= count < needed) and count >= 0 and not self.any_filled(0, count)
                    or first <= b"%" and self.is_comment(count, needed, width, time)
                    or not is_digit(first) and self.is_rule()
                ):
                    rows += 1
                self.position = self.record_end
                self.line += 1 + self.breaks
        cells = [
            Cells(self.data, spans[k * most:][:rows], spans[(columns + k) * most:][:rows])
            for k in range(columns)
        ]
        return cells, row_traits[:rows], lines[:rows]

    cdef Cell with_clock(self, Cell date, Cell clock) noexcept nogil:
        if date.start < date.end and clock.start < clock.end:
            memset(self.text + date.end, 32, clock.start - date.end)
            date.end = clock.end
        return date
