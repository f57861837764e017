"""Find the shape of a text table from its first lines: the delimiter, titles, the header and the data."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from evobfs.errors import InputError, UsageError
from evobfs.load import column_names
from evobfs.load._split import Splitter, TooManyCells
from evobfs.load.sample import readable
from evobfs.options import ReadOptions
from evobfs.times.notation import Notation
from evobfs.wording import quote

WHITE_SPACE = ""
DELIMITER_NAMES = {"\t": "tab", ";": "semicolon", "|": "bar", ",": "comma", WHITE_SPACE: "space"}
_RECORDS = 200
_MOST_TITLES = 50
_TIME_SHAPED = r"[-+.]?\d|(?i:NA|N/A|NaN|NaT|null|None)$"


class Record(NamedTuple):
    line: int
    offset: int
    cells: list[str]

    @property
    def width(self) -> int:
        """The number of cells, less any empty ones at the end."""
        return max(index + 1 for index, cell in enumerate(self.cells) if cell)


@dataclass
class Dialect:
    delimiter: str
    names: list[str] | None  # the header, lined up with the rows
    width: int  # of most rows
    offset: int  # where the data starts in the head
    line: int  # and on which line of the file
    titles: list[Record] = field(default_factory=list)
    header_line: int | None = None
    header_is_guess: bool = False


class Head(NamedTuple):
    """The start of a file, after the blank lines and comments that open it."""

    text: bytes
    line: int
    is_whole: bool
    comments: list[str]
    declared_delimiter: str | None


def parse_delimiter(text: str) -> str:
    by_name = {name: mark for mark, name in DELIMITER_NAMES.items()}
    by_name |= {"\\t": "\t", "pipe": "|", " ": WHITE_SPACE, "whitespace": WHITE_SPACE}
    if text not in by_name and (not text or text[0] == " " or re.search('["\r\n\0\ud800-\udfff]', text)):
        raise UsageError(f"--delimiter {quote(text)} cannot part cells.\nGive a character, tab or space.")
    return by_name.get(text, text)


def detect_dialect(head: Head, options: ReadOptions, notation: Notation, needed: int, name: str) -> Dialect:
    """`needed` is how many cells a row must have: three, less any that a partition gives."""
    given = head.declared_delimiter if options.delimiter is None else parse_delimiter(options.delimiter)
    if given is not None:
        return _Trial(head, given, options, notation, needed).dialect(name)
    trials = {}
    for delimiter in DELIMITER_NAMES:
        try:
            if delimiter.encode() in head.text:
                trials[delimiter] = _Trial(head, delimiter, options, notation, needed)
        except TooManyCells:
            if delimiter:  # a long cell of prose has many words
                raise
    spaced = trials.pop(WHITE_SPACE, None)
    best = max(trials.values(), key=_Trial.score, default=None)
    if best is None and spaced is None:
        raise TooManyCells
    if best is None or (spaced and spaced.beats(best)):
        best = spaced
    assert best is not None
    return best.dialect(name)


class _Trial:
    """The first records as one delimiter would cut them."""

    def __init__(
        self, head: Head, delimiter: str, options: ReadOptions, notation: Notation, needed: int
    ) -> None:
        self.delimiter, self._head, self._options, self._notation = delimiter, head, options, notation
        self._needed = needed
        self._comments = list(head.comments)
        self.records = self._read_records()
        self.full = [record for record in self.records if len(record.cells) >= needed]
        widths = Counter(record.width for record in reversed(self.full or self.records))
        self.width = widths.most_common(1)[0][0] if widths else 0
        self.time_columns = self._find_time_columns()
        self.header = None if options.header is False else self._find_named_header()

    def _read_records(self) -> list[Record]:
        splitter = Splitter(self.delimiter.encode(), self._head.line)
        splitter.feed(self._head.text, self._head.is_whole)
        records: list[Record] = []
        while len(records) < _RECORDS:
            line, offset, cells = splitter.line, splitter.position, splitter.record()
            if cells is None:
                break
            if any(cells):
                records.append(Record(line, offset, cells))
        self._end = Record(splitter.line, splitter.position, [])
        return records

    def _find_time_columns(self) -> list[int]:
        rows = self.full[-20:]
        columns = range(min(self.width, 40))
        cells = [[row.cells[c] for row in rows if c < len(row.cells) and row.cells[c]] for c in columns]
        return [c for c in columns if 3 * sum(readable(cells[c], self._notation)) >= max(len(cells[c]), 1)]

    def score(self) -> tuple[bool, bool, float, int]:
        marks = sum(len(record.cells) - 1 for record in self.records)
        if self.delimiter == ",":  # a comma before a space is as likely prose
            marks -= self._head.text.count(b", ", 0, self._end.offset)
        share = len(self.full) / max(len(self.records), 1)
        return self.header is not None, bool(self.time_columns) and share >= 0.3, round(share, 1), marks

    def beats(self, other: "_Trial") -> bool:
        """Whether white space, which can cut almost any line, reads the file better than a real delimiter."""
        if self.score()[:2] != other.score()[:2]:
            return self.score()[:2] > other.score()[:2]
        if not other.full:
            return bool(self.full)
        if other.delimiter != "\t":
            return False
        return len({len(record.cells) for record in self._body()}) == 1 and (
            len({record.width for record in other._body()}) > 1 or other.width < self._needed
        )

    def _body(self) -> list[Record]:
        start = self._first_row() if self.header is None else self.header
        return [record for record in self.records[start:] if not record.cells[0].startswith(("#", "%"))]

    def _time_shaped(self, cells: Sequence[str]) -> list[bool]:
        times = readable(cells, self._notation)
        return [time or bool(re.match(_TIME_SHAPED, cell)) for time, cell in zip(times, cells, strict=True)]

    def _is_row(self, record: Record) -> bool:
        if len(record.cells) < self._needed or record.cells[0].startswith(("#", "%")):
            return False
        wanted = self._options.columns[2] if self._options.columns else ""
        columns = [int(wanted) - 1] if wanted.isdecimal() and len(wanted) < 9 and int(wanted) else None
        cells = [record.cells[c] for c in columns or self.time_columns if c < len(record.cells)]
        if self._notation.is_label or not (columns or self.time_columns):
            return record.width >= min(self.width, self._needed) and (
                bool(self.delimiter) or record.width == self.width
            )
        if sum(map(bool, record.cells)) < self._needed - 1:
            return False
        shaped = self._time_shaped(cells)
        if record.width == self.width:
            return any(shaped) or not any(cells)
        return (
            bool(cells)
            and all(fits or not cell for fits, cell in zip(shaped, cells, strict=True))
            and (record.width >= self._needed or len(record.cells) >= self.width)
        )

    def _first_row(self) -> int:
        return next((i for i, record in enumerate(self.records) if self._is_row(record)), 0)

    def _naming(self, cells: Sequence[str]) -> int:
        """How surely these cells are a header: 0 if not by their names."""
        wanted = {text.casefold() for text in self._options.columns or () if not text.isdecimal()}
        if wanted and wanted <= {cell.casefold() for cell in cells}:
            return 4
        if len(cells) < self._needed or (not self.delimiter and abs(len(cells) - self.width) > 1):
            return 0
        score = column_names.header_score(cells)
        if any(self._time_shaped(cells)) or self._notation.is_label:
            return (
                score
                if (
                    score >= 2
                    and sum(column_names.role(cell) is not None for cell in cells) > 1
                    and (score == 3 or self._notation.is_label)
                )
                or (score == 3 and self._notation.is_label)
                else 0
            )
        return score if score >= 2 else 0

    def _find_named_header(self) -> int | None:
        best, best_score, rows = None, 0, 0
        for index, record in enumerate(self.records[:_MOST_TITLES]):
            score = self._naming(_uncommented(record.cells))
            if score > best_score:
                best, best_score = index, score
            elif self._is_row(record):
                rows += 1
                # A title may look like a row, but three of them are data.
                if best is not None or rows == 3:
                    break
        return best

    def _header_in_comment(self, comments: Sequence[str]) -> list[str] | None:
        comment = next((text for text in reversed(comments) if re.search(r"\w", text)), "")
        comment = re.sub(r"^[#%\s]+([\w ]+:\s+)?", "", comment).strip()
        for mark in (self.delimiter or None, "\t", ",", None):
            cells = [cell.strip(' "<>') for cell in comment.split(mark)]
            if len(cells) == self.width and (self._naming(cells) >= 3 or self._options.header):
                return cells
        return None

    def _unnamed_header(self) -> tuple[int | None, int]:
        """Return the record that is a header of unknown names, if any, and the first record of data."""
        start = self._first_row()
        if self._options.header:
            start = next((i for i, record in enumerate(self.records) if record.width >= self._needed), 0)
            return start, start + 1
        if self._options.header is None and self._numbered_by_pandas(start):
            return start, start + 1
        # A line that shares a name with the rows is a row too, if a bad one.
        seen = {cell for record in self.records[start:] for cell in record.cells[:3]} - {""}
        while (
            start and len(self.records[start - 1].cells) > 1 and seen & set(self.records[start - 1].cells[:2])
        ):
            if not self.delimiter and self.records[start - 1].width > self.width:
                break
            start -= 1
        above = self.records[start - 1] if start else None
        if (
            above is None
            or above.cells[0].startswith(("#", "%"))
            or sum(map(bool, above.cells)) < self._needed
        ):
            return None, start
        if not self.delimiter and not 0 <= self.width - above.width <= 1:
            return None, start
        return (None, start - 1) if self._options.header is False else (start - 1, start)

    def _numbered_by_pandas(self, start: int) -> bool:
        """Whether this record is the 0,1,2 that pandas writes for columns without names."""
        cells = self.records[start].cells
        numbers = cells if cells[0] else cells[1:]
        if len(numbers) < 3 or numbers != [str(n) for n in range(len(numbers))]:
            return False
        rows = self.records[start + 1 :]
        return not cells[0] or (
            len(rows) > 1
            and not any(row.cells[0].isdigit() and row.cells[1:2] and row.cells[1].isdigit() for row in rows)
        )

    def dialect(self, name: str) -> Dialect:
        header, start = self.header, (self.header or 0) + 1
        names = None
        if header is None:
            start = self._first_row()
            comments = [(self.delimiter or " ").join(record.cells) for record in self.records[:start]]
            if self._options.header is not False:
                names = self._header_in_comment(
                    [c for c in self._comments + comments[-1:] if c[:1] in "#%"]
                    if not comments or comments[-1][:1] in "#%"
                    else []
                )
            if names is None and self.records:
                header, start = self._unnamed_header()
        rows = self.records[start:]
        widths = Counter(row.width for row in rows if len(row.cells) >= self._needed or not self.full)
        width = widths.most_common(1)[0][0] if widths else 0
        if header is not None:
            record = self.records[header]
            names = self._lined_up(_uncommented(record.cells[: record.width]), rows, width, name)
        first = rows[0] if rows else self._end
        return Dialect(
            self.delimiter,
            names,
            max(width, len(names or ())),
            first.offset,
            first.line,
            self.records[: start if header is None else header],
            None if header is None else self.records[header].line,
            header is not None and self.header is None and not self._options.header,
        )

    def _lined_up(self, names: list[str], rows: list[Record], width: int, name: str) -> list[str]:
        """Mend a header that is one cell off the rows."""
        ranks = [column_names.time_rank(text) for text in names]
        if not self.delimiter and width == len(names) - 1:
            # In the rows, the splitter has joined each date with its clock time.
            for index in range(1, len(names)):
                if ranks[index] == 0 and ranks[index - 1] is not None:
                    return names[:index] + names[index + 1 :]
        if (
            width != len(names) + 1
            or not names[0]
            or any(row.width != width for row in rows[:-1] if len(row.cells) > len(names) and row.cells[-1])
        ):
            return names
        # R leaves its column of row names out of the header. But an unnamed last column looks the same.
        firsts = [row.cells[0] for row in rows]
        if len(set(firsts)) < len(firsts):
            return names
        time = (
            min((rank, c) for c, rank in enumerate(ranks) if rank is not None)[1]
            if any(r is not None for r in ranks)
            else len(names) - 1
        )
        if time + 1 not in self.time_columns:
            return names
        quoted = self._head.text[rows[0].offset : rows[0].offset + 1] == b'"'
        if time not in self.time_columns or (quoted and all(map(str.isdecimal, firsts))):
            return ["", *names]
        positions = all(map(str.isdecimal, self._options.columns or ["?"]))
        if firsts != [str(n + 1) for n in range(len(firsts))] or len(firsts) < 3 or positions:
            return names
        raise InputError(
            f"{name}: the rows have one cell more than the header, which may be R's row number in front or "
            "an unnamed column behind.\nGive positions: --columns 2,3,4 for the first, 1,2,3 for the second."
        )


def _uncommented(cells: list[str]) -> list[str]:
    """A header's cells without the # or % in front."""
    first = cells[0].lstrip("#% ")
    return [first, *cells[1:]] if first else cells
