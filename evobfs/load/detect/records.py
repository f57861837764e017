"""The first records of a text file, as one delimiter would cut them."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from evobfs.base.options import ReadOptions
from evobfs.load.detect.sample import readable
from evobfs.load.tokenizer._tokenizer import Splitter
from evobfs.times.notation import Notation

_RECORDS = 200
_TIME_SHAPED = r"[-+.]?\d|(?i:NA|N/A|NaN|NaT|null|None)$"


class Head(NamedTuple):
    """The start of a file, after the blank lines and comments that open it."""

    text: bytes
    line: int
    is_whole: bool
    comments: list[str]
    declared_delimiter: str | None


class Record(NamedTuple):
    line: int
    offset: int  # in the head
    cells: list[str]

    @property
    def width(self) -> int:
        """The number of cells, less any empty ones at the end."""
        return max(index + 1 for index, cell in enumerate(self.cells) if cell)

    @property
    def filled(self) -> int:
        return sum(map(bool, self.cells))

    @property
    def is_marked(self) -> bool:
        return self.cells[0].startswith(("#", "%"))


def usual_width(records: Sequence[Record]) -> int:
    """The commonest width; on a tie the later, since titles come first."""
    widths = Counter(record.width for record in reversed(records))
    return widths.most_common(1)[0][0] if widths else 0


class Records:
    """An empty `delimiter` is white space. `needed` is how many cells a row must have."""

    def __init__(self, head: Head, delimiter: str, options: ReadOptions, notation: Notation, needed: int) -> None:
        self.head, self.delimiter, self.options, self.notation, self.needed = (
            head,
            delimiter,
            options,
            notation,
            needed,
        )
        splitter = Splitter(delimiter.encode(), head.line)
        splitter.feed(head.text, head.is_whole)
        self.all: list[Record] = []
        while len(self.all) < _RECORDS:
            line, offset, cells = splitter.line, splitter.position, splitter.record()
            if cells is None:
                break
            if any(cells):
                self.all.append(Record(line, offset, cells))
        self.end = Record(splitter.line, splitter.position, [])
        self.full = [record for record in self.all if len(record.cells) >= needed]
        self.width = usual_width([record for record in self.full if not record.is_marked] or self.all)
        self.time_columns = [column for column in range(min(self.width, 40)) if self._holds_times(column)]

    def _holds_times(self, column: int) -> bool:
        cells = [cell for record in self.full[-20:] for cell in record.cells[column : column + 1] if cell]
        return 3 * sum(readable(cells, self.notation)) >= max(len(cells), 1)

    def time_shaped(self, cells: Sequence[str]) -> list[bool]:
        """Whether each cell is a time, or a try at one."""
        times = readable(cells, self.notation)
        return [time or bool(re.match(_TIME_SHAPED, cell)) for time, cell in zip(times, cells, strict=True)]

    def is_row(self, record: Record) -> bool:
        """Whether a record looks like data, not a title or a header."""
        if len(record.cells) < self.needed or record.is_marked:
            return False
        wanted = self.options.columns[2] if self.options.columns else ""
        columns = [int(wanted) - 1] if re.fullmatch("[1-9][0-9]{0,5}", wanted) else self.time_columns
        if self.notation.is_label or not columns:
            return record.width == self.width or (bool(self.delimiter) and record.width >= self.needed)
        if record.filled < self.needed - 1:
            return False
        cells = [record.cells[column] for column in columns if column < len(record.cells)]
        shaped = self.time_shaped(cells)
        if record.width == self.width:
            return any(shaped) or not any(cells)
        fits = all(is_time or not cell for is_time, cell in zip(shaped, cells, strict=True))
        return bool(cells) and fits and (record.width >= self.needed or len(record.cells) >= self.width)

    def first_row(self) -> int:
        return next((index for index, record in enumerate(self.all) if self.is_row(record)), 0)
