"""Split UTF-8 text into records and cells, and keep the file's own line numbers.

Arrow's CSV reader cannot do this job: it has no runs of whitespace, ragged rows or comments, does not
number lines, and lets an unclosed quote swallow the rows after it.

`read_rows` gives plain rows to _fast_path.pxd. Any other record is scanned into `cells`, from which the
wanted columns are stored, unless it turns out to be blank, a comment or a repeated header.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libc.string cimport memchr, memcmp, memset

from evobfs.base cimport _flags
from evobfs.base._cells cimport Cells, trim
from evobfs.base._kernel cimport i32, i64, is_digit, u8, u32
from evobfs.load.tokenizer._bytes cimport is_blank, is_line_end, next_stop, past_line_end
from evobfs.load.tokenizer._fast_path cimport read_plain_rows
from evobfs.load.tokenizer._layout cimport ABSENT, BACKSLASHED, DOUBLED, NONE, Cell, Column, Escapes, Layout
from evobfs.load.tokenizer._non_rows cimport has_digit, is_comment_char, is_table_border, matches_name
from evobfs.load.tokenizer._spaced_times cimport Words, join_dates

from evobfs.base import limits
from evobfs.base.arrays import scratch, zeros

cdef enum:
    PADDING = 80
    EXCERPT_BYTES = 200
    CTRL_A = 1  # Hive's delimiter
    CTRL_Z = 26  # DOS ends a file with it

# What a scan can find instead of a position or a count.
cdef enum:
    INCOMPLETE = -1  # the record goes on in the next block
    UNCLOSED_QUOTE = -2
    TOO_MANY_CELLS = -3
    NOT_QUOTED = -4  # the quotes are part of the text, as in: "Big" Jim

# The ways to read a record's quotes. The first is tried first.
cdef enum Quoting:
    STANDARD  # "" is a quote
    ESCAPED  # \" is a quote, as Spark writes
    LITERAL  # a quote that its field does not close is text, as in plain TSV

# What speaks against a reading of a record, least first.
cdef enum:
    HAS_LOOSE_QUOTE = 1
    SPANS_LINES = 2
    HAS_WRONG_WIDTH = 4
    IS_UNREADABLE = 8


class TooManyCells(Exception):
    pass


cdef inline uint8_t escape_char(Escapes style) noexcept nogil:
    return ord('"') if style == DOUBLED else ord("\\")


cdef inline bint is_escape(const uint8_t* text, uint8_t escape) noexcept nogil:
    return text[0] == escape and (text[1] == b'"' or text[1] == escape)


cdef Column new_column(int32_t position, bytes name, starts, ends) except *:
    cdef Column column = Column(position, False, NULL, 0, ABSENT, i32(starts), i32(ends))
    if name is not None:
        column.name, column.name_length = name, len(name)
    if name:
        column.last_letter = column.name[column.name_length - 1] | 32
    return column


@cython.final
cdef class Tokenizer:
    """Takes blocks of whole lines, and gives their records.

    An empty delimiter means runs of whitespace, which do not cut a date: one in a usual spelling, or in `pattern`.
    """

    cdef readonly int64_t line
    cdef readonly int32_t position
    cdef readonly int32_t widest  # of the ragged rows so far
    cdef int32_t max_cells, max_record_bytes

    cdef bytes delimiter_bytes
    cdef const uint8_t* delimiter
    cdef int32_t delimiter_length
    cdef bint on_whitespace, may_be_unquoted
    cdef bytes pattern_bytes
    cdef const uint8_t* pattern

    # The buffer.
    cdef object data
    cdef uint8_t* text
    cdef int32_t size
    cdef bint final, lacks_line_end

    # The record that was scanned last.
    cdef object cell_memory
    cdef Cell* cells
    cdef int32_t record_end, quoted_line_breaks
    cdef bint has_backslashed_quote, has_stray_quote

    def __init__(self, bytes delimiter, int64_t line, bytes pattern=b""):
        self.on_whitespace = not delimiter
        self.may_be_unquoted = delimiter in (b"\t", bytes([CTRL_A]))
        self.pattern_bytes = pattern
        self.pattern = self.pattern_bytes
        self.delimiter_bytes = delimiter or b" "
        self.delimiter, self.delimiter_length = self.delimiter_bytes, len(self.delimiter_bytes)
        self.line, self.max_cells, self.max_record_bytes = line, limits.COLUMNS, limits.LINE_BYTES
        self.cell_memory = scratch("B", self.max_cells * sizeof(Cell))
        self.cells = <Cell*> u8(self.cell_memory)
        self.data = zeros("B", 0)

    def feed(self, block, *, bint final):
        """Add a block after whatever is left of the last: a record whose quote is still open."""
        rest = self.data[self.position:self.size]
        self.size, self.position, self.final = len(rest) + len(block), 0, final
        self.data = scratch("B", self.size + PADDING)
        self.data[:len(rest)] = rest
        self.data[len(rest):self.size] = block
        self.text = u8(self.data)
        memset(self.text + self.size, 0, PADDING)
        self.lacks_line_end = self.size > 0 and not is_line_end(self.text[self.size - 1])
        if self.lacks_line_end:
            self.text[self.size] = b"\n"
            self.size += 1

    def read_record(self, int32_t min_cells):
        """Return the next record's cells: none if it is blank or a table border, and None at the end.

        Words that may be either a date or cells are joined only if `min_cells` remain.
        """
        if self.position >= self.size:
            return None
        cdef int32_t i, count = self.scan_record(NULL)
        if self.on_whitespace and count > 1:
            count = self.keep_dates_whole(count, min_cells, ABSENT)
        if count == INCOMPLETE:
            return None
        if count == TOO_MANY_CELLS:
            raise TooManyCells
        if count == UNCLOSED_QUOTE:
            line = self.decode(self.position, self.record_end).strip()
            cells = line.split(None if self.on_whitespace else self.delimiter_bytes.decode())
        elif is_table_border(self.text + self.position) or self.all_empty(0, count):
            cells = []
        else:
            cells = [self.decode(self.cell(i).start, self.cell(i).end) for i in range(count)]
        self.advance()
        return cells

    def read_rows(self, positions, *, header, int32_t width, time_position, int32_t max_rows, optional=()):
        """Return the Cells at each of `positions`, the rows' flags and their line numbers.

        `header` has the names of some of the positions: a record that repeats them all is not a row. `width` is
        how many cells a row usually has. `time_position`, which may be None, helps to tell rows from comments.
        A row need not reach the `optional` ones among the positions, which lie within `width`: they are then empty.
        """
        max_rows = min(max_rows, self.size - self.position)
        starts = {position: scratch("i", max_rows) for position in positions}
        ends = {position: scratch("i", max_rows) for position in positions}
        flags, lines = scratch("I", max_rows), scratch("q", max_rows)
        column_memory = scratch("B", len(positions) * sizeof(Column))
        cdef Layout layout = self.layout_for(positions, optional, column_memory, width, time_position)
        layout.name_count, layout.max_rows = len(header) if header else ABSENT, max_rows
        cdef int32_t k
        for k, position in enumerate(positions):
            layout.columns[k] = new_column(position, header.get(position), starts[position], ends[position])
            layout.columns[k].is_optional = position in optional
        rows = self.fill_rows(&layout, u32(flags), i64(lines))
        columns = {
            position: Cells(self.data, starts[position][:rows], ends[position][:rows]) for position in positions
        }
        return columns, flags[:rows], lines[:rows]

    def read_lines(self, lines, int32_t cell_count, *, positions, optional, int32_t width, time_position):
        """Return the buffer, and the starts and ends of each cell of the records that start on these lines.

        They are split as `read_rows` would, given the same arguments, but not trimmed. A cell that a record lacks
        starts at ABSENT. There are fewer records than lines if the block ends first.
        """
        cdef int32_t k, count, rows = 0, wanted = len(lines)
        column_memory = scratch("B", len(positions) * sizeof(Column))
        cdef Layout layout = self.layout_for(positions, optional, column_memory, width, time_position)
        for k, position in enumerate(positions):
            layout.columns[k].position = position
        starts, ends = scratch("i", wanted * cell_count), scratch("i", wanted * cell_count)
        cdef const int64_t* line = i64(lines)
        cdef int32_t* start = i32(starts)
        cdef int32_t* end = i32(ends)
        with nogil:
            while rows < wanted and self.skip_to(line[rows]):
                count = self.scan_record(&layout)
                if self.on_whitespace and count > 1:
                    count = self.keep_dates_whole(count, width, layout.time_position)
                if count == INCOMPLETE:
                    break
                for k in range(cell_count):
                    cell = self.cell_as_typed(k) if k < count else Cell(ABSENT, ABSENT, NONE)
                    start[k * wanted + rows], end[k * wanted + rows] = cell.start, cell.end
                rows += 1
                self.advance()
        spans = [slice(k * wanted, k * wanted + rows) for k in range(cell_count)]
        return self.data, [starts[span] for span in spans], [ends[span] for span in spans]

    cdef bint skip_to(self, int64_t line) noexcept nogil:
        """Returns False if the block ends first."""
        cdef int32_t at = self.position
        while self.line < line and at < self.size:
            at = next_stop(self.text, at, b"\n")
            if is_line_end(self.text[at]):
                at, self.line = past_line_end(self.text, at), self.line + 1
            else:
                at += 1
        self.position = at
        return at < self.size

    cdef Layout layout_for(self, positions, optional, column_memory, int32_t width, time_position) except *:
        """The caller fills its columns."""
        return Layout(
            columns=<Column*> u8(column_memory),
            column_count=len(positions),
            name_count=ABSENT,
            width=width,
            min_cells=max(set(positions).difference(optional)) + 1,
            time_position=ABSENT if time_position is None else time_position,
            max_rows=0,
            delimiter=self.delimiter[0],
            on_whitespace=self.on_whitespace,
        )

    cdef str decode(self, int32_t start, int32_t end):
        return self.text[start:end].decode("utf-8", "replace")

    # From records to rows

    cdef int32_t fill_rows(self, const Layout* layout, uint32_t* flags, int64_t* lines) except -1:
        cdef int32_t count, rows = 0
        cdef bint may_be_plain = self.delimiter_length == 1 and layout.min_cells <= layout.width <= self.max_cells
        with nogil:
            while rows < layout.max_rows and self.position < self.size:
                if may_be_plain:
                    rows = self.fill_plain_rows(layout, rows, flags, lines)
                    if rows == layout.max_rows or self.position == self.size:
                        break
                count = self.scan_record(layout)
                if self.on_whitespace and count > 1:
                    count = self.keep_dates_whole(count, layout.width, layout.time_position)
                if count == INCOMPLETE:
                    break
                if count == TOO_MANY_CELLS:
                    raise TooManyCells
                flags[rows], lines[rows] = self.record_flags(layout, count), self.line
                if self.store_record(layout, count, rows) and not self.is_decoration(layout, count):
                    if flags[rows] == _flags.RAGGED:
                        self.widest = max(self.widest, count)
                    rows += 1
                self.advance()
        return rows

    cdef inline int32_t fill_plain_rows(
        self, const Layout* layout, int32_t rows, uint32_t* flags, int64_t* lines
    ) noexcept nogil:
        """Add the plain rows from here on, and return the new number of rows."""
        cdef int32_t i, count
        cdef int64_t line = self.line
        count = read_plain_rows(self.text, &self.position, self.size, layout, rows, <int32_t*> self.cells)
        for i in range(count):
            flags[rows + i], lines[rows + i] = 0, line + i
        self.line += count
        return rows + count

    cdef inline uint32_t record_flags(self, const Layout* layout, int32_t count) noexcept nogil:
        if count == UNCLOSED_QUOTE:
            return _flags.UNCLOSED_QUOTE
        if count < layout.min_cells:
            return _flags.TOO_SHORT
        if count > layout.width and not self.all_empty(layout.width, count):
            return _flags.RAGGED
        if count < layout.width and (self.on_whitespace or self.lacks_line_end and self.record_end == self.size):
            return _flags.RAGGED  # a cell is missing somewhere, or the file is truncated
        if self.quoted_line_breaks and self.quotes_hide_rows(layout.width):
            return _flags.QUOTED_ROWS
        return _flags.STRAY_QUOTE if self.has_stray_quote else 0

    cdef bint quotes_hide_rows(self, int32_t width) noexcept nogil:
        """Whether each line of the record has as many delimiters as a whole row."""
        cdef int32_t at
        cdef int64_t delimiters = 0, lines = self.quoted_line_breaks + 1
        for at in range(self.position, self.record_end):
            delimiters += self.text[at] == self.delimiter[0]
        return not self.on_whitespace and delimiters >= lines * (width - 1)

    cdef inline bint store_record(self, const Layout* layout, int32_t count, int32_t row) noexcept nogil:
        """Store the wanted cells as this row. Returns False if the record is blank or a repeated header."""
        cdef const Column* column
        cdef int32_t k
        cdef bint any_empty = False, is_header = layout.name_count != ABSENT
        if count == UNCLOSED_QUOTE or count < layout.min_cells:
            self.store_excerpt(layout, count, row)
            return count == UNCLOSED_QUOTE or not self.all_empty(0, count)
        for k in range(layout.column_count):
            column = layout.columns + k
            cell = self.cell_or_empty(column.position, count)
            column.starts[row], column.ends[row] = cell.start, cell.end
            any_empty |= cell.start == cell.end
            if is_header and column.name:
                is_header = matches_name(self.text + cell.start, cell.end - cell.start, column.name, column.name_length)
        return not is_header and not (any_empty and self.all_empty(0, count))

    cdef void store_excerpt(self, const Layout* layout, int32_t count, int32_t row) noexcept nogil:
        """Let the start of an unreadable line stand in for its cells, so that a message can show it."""
        cdef int32_t k, start = self.position, end = min(self.record_end, self.position + EXCERPT_BYTES)
        trim(self.text, &start, &end)
        for k in range(layout.column_count):
            column = layout.columns + k
            cell = self.cell_or_empty(column.position, count) if column.is_optional else Cell(start, end, NONE)
            column.starts[row], column.ends[row] = cell.start, cell.end

    cdef inline bint is_decoration(self, const Layout* layout, int32_t count) noexcept nogil:
        """Whether the record is a comment or a table border. Its first byte rules most records out."""
        cdef uint8_t first = self.text[self.position]
        if first <= b"%" and self.is_comment(layout, count):
            return True
        return not is_digit(first) and is_table_border(self.text + self.position)

    cdef bint is_comment(self, const Layout* layout, int32_t count) noexcept nogil:
        """Whether the record starts with # or %, and is not a full row."""
        cdef int32_t at = self.past_blanks(self.position)
        if not is_comment_char(self.text[at]):
            return False
        while is_comment_char(self.text[at]):
            at += 1
        cdef bint spaced = is_blank(self.text[at])
        if count < layout.min_cells or spaced and self.on_whitespace:
            return True
        if layout.time_position == ABSENT or count == layout.width and not spaced:
            return False
        time = self.cell(layout.time_position)
        return not has_digit(self.text + time.start, time.end - time.start) or spaced and count != layout.width

    # The cells of the record that was scanned last

    cdef inline Cell cell(self, int32_t index) noexcept nogil:
        """Return a cell, unescaped in place and trimmed."""
        cdef Cell* cell = self.cells + index
        if cell.escapes != NONE:
            self.unescape(cell)
        trim(self.text, &cell.start, &cell.end)
        return cell[0]

    cdef inline Cell cell_or_empty(self, int32_t index, int32_t count) noexcept nogil:
        return self.cell(index) if index < count else Cell(0, 0, NONE)

    cdef inline Cell cell_as_typed(self, int32_t index) noexcept nogil:
        """Return a cell, unescaped in place, with any blanks that the scan passed over."""
        cdef Cell* cell = self.cells + index
        cdef uint8_t before = self.delimiter[self.delimiter_length - 1]
        if cell.escapes != NONE:
            self.unescape(cell)
        while not self.on_whitespace and cell.start > self.position:
            if not is_blank(self.text[cell.start - 1]) or self.text[cell.start - 1] == before:
                break
            cell.start -= 1
        return cell[0]

    cdef void unescape(self, Cell* cell) noexcept nogil:
        cdef int32_t read = cell.start, write = cell.start
        cdef uint8_t escape = escape_char(cell.escapes)
        while read < cell.end:
            read += is_escape(self.text + read, escape)
            self.text[write] = self.text[read]
            read += 1
            write += 1
        cell.end, cell.escapes = write, NONE

    cdef bint all_empty(self, int32_t first, int32_t stop) noexcept nogil:
        cdef int32_t i, length
        for i in range(first, stop):
            cell = self.cell(i)
            length = cell.end - cell.start
            if length > 1 or length == 1 and self.text[cell.start] != CTRL_Z:
                return False
        return True

    cdef inline void advance(self) noexcept nogil:
        self.position = self.record_end
        self.line += 1 + self.quoted_line_breaks

    # From text to records

    cdef inline int32_t keep_dates_whole(self, int32_t count, int32_t width, int32_t time_position) noexcept nogil:
        return join_dates(Words(self.text, self.cells, count, count - width, self.pattern), time_position)

    cdef inline int32_t scan_record(self, const Layout* layout) noexcept nogil:
        """Find the cells and the end of the record at `position`, and return how many cells there are.

        Its quotes are read in the way that fits `layout` best, which is NULL if it is not yet known.
        """
        self.has_backslashed_quote = self.has_stray_quote = False
        cdef int32_t count = self.scan_as(STANDARD)
        if self.has_backslashed_quote:
            count = self.rescan_if_escaped(layout, count)
        if self.may_be_unquoted and layout and count != INCOMPLETE:
            if self.quotes_hide_rows(layout.width) if self.quoted_line_breaks else count < layout.width:
                count = self.rescan_if_literal(layout, count)
        return count

    cdef int32_t rescan_if_escaped(self, const Layout* layout, int32_t count) noexcept nogil:
        r"""Tell "5\", black" from "C:\dir\",b by which reading of the record has less against it."""
        cdef int standard = self.doubts(layout, count)
        if not standard:
            return count
        cdef int32_t other = self.scan_as(ESCAPED)
        cdef int escaped = self.doubts(layout, other)
        if escaped and INCOMPLETE in (count, other):
            return INCOMPLETE
        return other if escaped < standard else self.scan_as(STANDARD)

    cdef int doubts(self, const Layout* layout, int32_t count) noexcept nogil:
        """What speaks against the last scan."""
        cdef int32_t i
        cdef int found = SPANS_LINES if self.quoted_line_breaks else 0
        if count < 0:
            return IS_UNREADABLE
        if layout and count != layout.width:
            found |= HAS_WRONG_WIDTH
        for i in range(count):
            cell = self.cells[i]
            if cell.escapes == NONE and memchr(self.text + cell.start, b'"', cell.end - cell.start):
                found |= HAS_LOOSE_QUOTE
        return found

    cdef int32_t rescan_if_literal(self, const Layout* layout, int32_t count) noexcept nogil:
        """Take lone quotes as text, if that gives a full row and none of them opens a wanted cell."""
        cdef bint spanned_lines = self.quoted_line_breaks
        if self.scan_as(LITERAL) == layout.width and not self.wants_open_quote(layout):
            self.has_stray_quote = spanned_lines
            return layout.width
        count = self.scan_as(STANDARD)
        return self.rescan_if_escaped(layout, count) if self.has_backslashed_quote else count

    cdef bint wants_open_quote(self, const Layout* layout) noexcept nogil:
        cdef int32_t k
        if layout.min_cells > layout.width:
            return True
        for k in range(layout.column_count):
            cell = self.cells[layout.columns[k].position]
            if cell.escapes == NONE and cell.start < cell.end and self.text[cell.start] == b'"':
                if not memchr(self.text + cell.start + 1, b'"', cell.end - cell.start - 1):
                    return True
        return False

    cdef inline int32_t scan_as(self, Quoting quoting) noexcept nogil:
        cdef const uint8_t* text = self.text
        cdef Cell* cells = self.cells
        cdef int32_t at = self.position, count = 0
        cdef bint on_whitespace = self.on_whitespace
        self.quoted_line_breaks = 0
        while True:
            if text[at] <= b" ":
                at = self.past_blanks(at)
                if on_whitespace and is_line_end(text[at]):
                    break
            at = self.scan_cell(at, cells + count, quoting)
            if at < 0:
                return self.abandon_line() if at == UNCLOSED_QUOTE else at
            count += 1
            if is_line_end(text[at]):
                break
            if count == self.max_cells:
                return TOO_MANY_CELLS
            at += self.delimiter_length
        self.record_end = past_line_end(text, at)
        return count

    cdef int32_t abandon_line(self) noexcept nogil:
        """End the record with its first line, so that an unclosed quote costs one row at most."""
        cdef int32_t at = self.position
        while not is_line_end(self.text[at]):
            at += 1
        self.record_end, self.quoted_line_breaks = past_line_end(self.text, at), 0
        return UNCLOSED_QUOTE

    cdef inline int32_t scan_cell(self, int32_t start, Cell* cell, Quoting quoting) noexcept nogil:
        """Return the position of the delimiter or line end after the cell."""
        cdef int32_t at
        if self.text[start] == b'"' and (quoting != LITERAL or self.closes_in_field(start)):
            at = self.scan_quoted(start, cell, BACKSLASHED if quoting == ESCAPED else DOUBLED)
            if at != NOT_QUOTED:
                return at
        at = self.field_end(start)
        cell[0] = Cell(start, at, NONE)
        return at

    cdef inline int32_t field_end(self, int32_t start) noexcept nogil:
        cdef int32_t at = next_stop(self.text, start, self.delimiter[0])
        while not self.ends_cell(at):
            at = next_stop(self.text, at + 1, self.delimiter[0])
        return at

    cdef bint closes_in_field(self, int32_t opening) noexcept nogil:
        """Whether the quotes from here to the next delimiter or line end come in pairs."""
        cdef int32_t at, quotes = 0
        for at in range(opening, self.field_end(opening)):
            quotes += self.text[at] == b'"'
        return quotes % 2 == 0

    cdef int32_t scan_quoted(self, int32_t opening, Cell* cell, Escapes style) noexcept nogil:
        cdef const uint8_t* text = self.text
        cdef int32_t at = opening + 1, after, line_breaks = 0
        cell.escapes = NONE
        while True:
            if style == DOUBLED and at < self.size:
                at = next_stop(text, at, b'"')
            if at >= self.size:
                return UNCLOSED_QUOTE if self.final or at - self.position > self.max_record_bytes else INCOMPLETE
            if text[at - 1] == b"\\" and text[at] == b'"':
                self.has_backslashed_quote = True
            if is_escape(text + at, escape_char(style)):
                cell.escapes = style
                at += 2
            elif text[at] == b'"':
                break
            else:
                line_breaks += text[at] == b"\n" or text[at] == b"\r" and text[at + 1] != b"\n"
                at += 1
        if at - self.position > self.max_record_bytes:
            return UNCLOSED_QUOTE
        after = at + 1 if self.on_whitespace else self.past_blanks(at + 1)
        if self.ends_cell(after):
            cell.start, cell.end = opening + 1, at
            self.quoted_line_breaks += line_breaks
            return after
        if style == DOUBLED and text[at - 1] == b"\\":
            return self.scan_quoted(opening, cell, BACKSLASHED)
        if line_breaks or memchr(text + opening, self.delimiter[0], at - opening):
            return UNCLOSED_QUOTE
        return NOT_QUOTED

    cdef inline bint ends_cell(self, int32_t at) noexcept nogil:
        """Whether a line end or the delimiter is here."""
        if is_line_end(self.text[at]):
            return True
        if self.on_whitespace:
            return is_blank(self.text[at])
        return self.text[at] == self.delimiter[0] and (
            self.delimiter_length == 1
            or at + self.delimiter_length <= self.size
            and memcmp(self.text + at, self.delimiter, self.delimiter_length) == 0
        )

    cdef inline int32_t past_blanks(self, int32_t at) noexcept nogil:
        while self.text[at] == b" " or self.text[at] == b"\t" and self.delimiter[0] != b"\t":
            at += 1
        return at
